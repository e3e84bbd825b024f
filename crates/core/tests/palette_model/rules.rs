//! What a palette asks of the colors of one graph.

use super::{Billionths, Color, Model, Partial};

pub struct Rules<'a> {
    model: &'a Model,
    /// Each has its smaller end first.
    edges: &'a [[usize; 2]],
    /// For each vertex, its edges, each with whether this is its larger end. A loop comes once each way.
    links: Vec<Vec<(usize, bool)>>,
}

impl<'a> Rules<'a> {
    pub fn new(model: &'a Model, vertices: usize, edges: &'a [[usize; 2]]) -> Self {
        let mut links = vec![Vec::new(); vertices];
        for (edge, &[smaller, larger]) in edges.iter().enumerate() {
            links[smaller].push((edge, false));
            links[larger].push((edge, true));
        }
        Self { model, edges, links }
    }

    /// The coloring of no edge, unless some vertex has no triple at all.
    pub fn start(&self) -> Option<Partial> {
        let blank = vec![None; self.edges.len()];
        (0..self.links.len()).all(|vertex| self.holds_at(vertex, &blank)).then_some(blank)
    }

    /// The edges, in an order that keeps neighbours together, and so meets conflicts early.
    pub fn order(&self) -> Vec<usize> {
        let mut order = Vec::new();
        loop {
            let urgency = |&edge: &usize| {
                let places = self.around(edge).filter_map(|e| order.iter().position(|&o| o == e));
                let [u, v] = self.edges[edge];
                (u == v, places.clone().count(), places.max())
            };
            let left = (0..self.edges.len()).filter(|edge| !order.contains(edge));
            let Some(next) = left.max_by_key(urgency) else { return order };
            order.push(next);
        }
    }

    /// The edges whose colors may decide which colors this one can have.
    pub fn bearing_on(&self, edge: usize) -> Vec<usize> {
        match self.model.is_normal {
            true => self.around(edge).flat_map(|near| self.around(near)).collect(),
            false => self.around(edge).collect(),
        }
    }

    /// The edges at the two ends of an edge. It is among them.
    fn around(&self, edge: usize) -> impl Iterator<Item = usize> + Clone {
        self.edges[edge].iter().flat_map(|&end| &self.links[end]).map(|&(edge, _)| edge)
    }

    /// Each way to color one more edge that breaks no rule, with the weight that it adds.
    pub fn extensions(&self, partial: &Partial, edge: usize) -> Vec<(Partial, Billionths)> {
        let mut longer = partial.clone();
        let with_color = |(color, Color { weight, .. }): (u16, &Color)| {
            longer[edge] = Some(color);
            self.holds_near(edge, &longer).then(|| (longer.clone(), *weight))
        };
        (0..).zip(&self.model.colors).filter_map(with_color).collect()
    }

    /// The weight of a coloring as `tait` writes it, or `None` if the text is no coloring.
    pub fn weigh(&self, text: &str) -> Option<Billionths> {
        let colors = &self.model.colors;
        let names = text.split(' ').filter(|_| !text.is_empty());
        let numbers = names.map(|name| colors.iter().position(|color| color.name == name));
        let numbers: Vec<usize> = numbers.collect::<Option<_>>()?;
        let coloring = Vec::from_iter(numbers.iter().map(|&color| Some(color as u16)));
        let is_coloring = coloring.len() == self.start()?.len()
            && (0..coloring.len()).all(|edge| self.holds_near(edge, &coloring));
        is_coloring.then(|| numbers.iter().map(|&color| colors[color].weight).sum())
    }

    /// Whether the rules hold that this edge's color takes part in.
    fn holds_near(&self, edge: usize, partial: &Partial) -> bool {
        self.edges[edge].iter().all(|&end| self.holds_at(end, partial))
            && (!self.model.is_normal || self.around(edge).all(|e| self.may_be_normal(e, partial)))
    }

    fn holds_at(&self, vertex: usize, partial: &Partial) -> bool {
        let seen = |i: usize| {
            let &(edge, is_larger_end) = self.links[vertex].get(i)?;
            let color = usize::from(partial[edge]?);
            Some(if is_larger_end { self.model.colors[color].opposite } else { color })
        };
        self.model.may_meet[self.model.place([0, 1, 2].map(seen))]
    }

    fn may_be_normal(&self, edge: usize, partial: &Partial) -> bool {
        let colors = self.around(edge).try_fold(0u32, |set, e| Some(set | 1 << partial[e]?));
        colors.is_none_or(|set| matches!(set.count_ones(), 3 | 5))
    }
}
