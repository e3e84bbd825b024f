//! The definitions of the kinds of solution, applied as plainly as can be.

use std::collections::HashMap;

use tait_core::{Edge, Vertex};
use tait_formats::{Entry, Label};
use tait_parallel::Error;

use super::claim::Claim;
use super::formula::{FormulaChecker, Subject};
use super::palette::{PaletteFormula, PaletteRules};
use crate::args::{Constraints, One};
use crate::status::refuse_graph;

pub struct Checker<'a> {
    entry: Entry,
    palette: Option<&'a PaletteRules>,
    /// The vertex of each label, unless the labels are consecutive numbers.
    vertices: HashMap<Label, Vertex>,
    constraints: Vec<([Vertex; 2], bool)>,
    /// The vertices at which a path must end.
    ends: Vec<Vertex>,
}

impl<'a> Checker<'a> {
    pub fn new(
        entry: Entry,
        constraints: &Constraints,
        palette: Option<&'a PaletteRules>,
    ) -> Result<Self, Error> {
        let needs_cubic = palette.is_some_and(|rules| rules.palette.is_only_for_cubic_graphs());
        if needs_cubic && !entry.graph.is_cubic() {
            return refuse_graph("this palette is only for cubic graphs")
                .map_err(|error| error.in_graph(&entry));
        }
        let ends = constraints
            .resolve_ends(&entry)
            .collect::<Result<_, _>>()
            .map_err(|error| error.in_graph(&entry))?;
        let constraints = constraints
            .resolve(&entry)
            .collect::<Result<_, _>>()
            .map_err(|error| error.in_graph(&entry))?;
        let named = entry.graph.vertices().filter(|_| entry.labels.first_number().is_none());
        let vertices = named.map(|vertex| (entry.labels.get(vertex), vertex)).collect();
        Ok(Self { entry, palette, vertices, constraints, ends })
    }

    /// For colorings or cycles.
    pub fn of_formulas(&self, what: One) -> FormulaChecker<'_> {
        let subject = match (what, self.palette) {
            (_, Some(rules)) => Subject::Palette(PaletteFormula::new(&self.entry.graph, rules)),
            (One::Coloring, _) => Subject::Coloring,
            _ => Subject::Cycle(&self.constraints),
        };
        FormulaChecker::new(&self.entry.graph, subject)
    }

    /// A mark for each edge, the same for all ways of writing one solution: its color from 0 in the order of
    /// first appearance, or in its palette; or 1 if the solution uses it. The error says what is wrong.
    pub fn check(&self, claim: &Claim) -> Result<Vec<u16>, String> {
        match claim {
            Claim::Coloring(letters) => self.check_coloring(letters),
            Claim::PaletteColoring { names, weight } => {
                self.palette.ok_or("there is no palette")?.check(&self.entry, names, *weight)
            }
            Claim::Edges { what, vertices, edges } => {
                let pairs = self.adjacent_pairs(*what, &self.each_vertex_once(vertices)?)?;
                self.check_edges(&pairs, edges.as_deref())
            }
        }
    }

    fn check_coloring(&self, letters: &str) -> Result<Vec<u16>, String> {
        let Entry { graph, labels, .. } = &self.entry;
        if let Some(stray) = letters.chars().find(|&letter| !"rgb".contains(letter)) {
            return Err(format!(
                "{stray:?} is not one of the colors r, g and b; other colors need --palette or --palette-file"
            ));
        }
        if letters.len() != graph.edge_count() {
            return Err(format!(
                "there are {} colors for {} edges",
                letters.len(),
                graph.edge_count()
            ));
        }
        let mut colors_at = vec![Vec::new(); graph.vertex_count()];
        for (edge, letter) in graph.edges().zip(letters.chars()) {
            for end in graph.ends(edge) {
                if colors_at[end].contains(&letter) {
                    return Err(format!(
                        "two edges at vertex {} have the color {letter}",
                        labels.get(end)
                    ));
                }
                colors_at[end].push(letter);
            }
        }
        let mut by_appearance = *b"rgb";
        by_appearance.sort_by_key(|&color| letters.find(char::from(color)).unwrap_or(usize::MAX));
        Ok(letters
            .bytes()
            .map(|letter| by_appearance.iter().take_while(|&&color| color != letter).count() as u16)
            .collect())
    }

    fn each_vertex_once(&self, names: &[Label]) -> Result<Vec<Vertex>, String> {
        let Entry { graph, labels, .. } = &self.entry;
        let mut tour = Vec::new();
        let mut is_visited = vec![false; graph.vertex_count()];
        for name in names {
            let vertex = self
                .vertices
                .get(name)
                .copied()
                .or_else(|| labels.find(name, graph.vertex_count()));
            let vertex = vertex.ok_or_else(|| format!("there is no vertex {name}"))?;
            if std::mem::replace(&mut is_visited[vertex], true) {
                return Err(format!("vertex {name} comes twice"));
            }
            tour.push(vertex);
        }
        if let Some(missed) = graph.vertices().find(|&vertex| !is_visited[vertex]) {
            return Err(format!("vertex {} is left out", labels.get(missed)));
        }
        Ok(tour)
    }

    /// The ends of each edge of a solution that lists the vertices in this order.
    fn adjacent_pairs(&self, what: One, order: &[Vertex]) -> Result<Vec<[Vertex; 2]>, String> {
        let steps = order.windows(2).map(|pair| [pair[0], pair[1]]);
        match (what, order) {
            (One::Matching, _) => Ok(steps.step_by(2).collect()),
            (One::Cycle, &[first, .., last]) => Ok(steps.chain([[last, first]]).collect()),
            (One::Cycle, _) => Err("a cycle needs at least two vertices".into()),
            (_, []) => Err("a path needs a vertex".into()),
            _ => {
                let mut ends = vec![order[0], order[order.len() - 1]];
                for wanted in &self.ends {
                    let place = ends.iter().position(|end| end == wanted);
                    ends.remove(place.ok_or_else(|| {
                        format!("it lacks an end at {}", self.entry.labels.get(*wanted))
                    })?);
                }
                Ok(steps.collect())
            }
        }
    }

    fn check_edges(
        &self,
        pairs: &[[Vertex; 2]],
        edges: Option<&[usize]>,
    ) -> Result<Vec<u16>, String> {
        let Entry { graph, labels, .. } = &self.entry;
        if let Some(edges) = edges.filter(|edges| edges.len() != pairs.len()) {
            return Err(format!("there are {} numbers for {} edges", edges.len(), pairs.len()));
        }
        let mut uses = vec![0; graph.edge_count()];
        for (step, &[from, to]) in pairs.iter().enumerate() {
            let edge = self.edge_between(from, to, edges.map(|edges| edges[step]))?;
            if std::mem::replace(&mut uses[edge], 1) == 1 {
                return Err(format!("edge {edge} is used twice"));
            }
        }
        for &([u, v], is_required) in &self.constraints {
            if graph.links(u).iter().any(|link| link.to == v && uses[link.edge] == 1) != is_required
            {
                let fault = if is_required { "misses the required" } else { "uses the forbidden" };
                return Err(format!("it {fault} edge {}-{}", labels.get(u), labels.get(v)));
            }
        }
        Ok(uses)
    }

    fn edge_between(
        &self,
        from: Vertex,
        to: Vertex,
        stated: Option<usize>,
    ) -> Result<Edge, String> {
        let mut between =
            self.entry.graph.links(from).iter().filter(|link| link.to == to).map(|link| link.edge);
        let ends = || format!("{} and {}", self.entry.labels.get(from), self.entry.labels.get(to));
        match (stated, between.clone().count()) {
            (_, 0) => Err(format!("there is no edge between {}", ends())),
            (None, 2..) => Err(format!(
                "there are parallel edges between {}, so the edge numbers are needed",
                ends()
            )),
            _ => between
                .find(|edge| stated.is_none_or(|stated| stated == edge.index()))
                .ok_or_else(|| format!("the edge number between {} is wrong", ends())),
        }
    }
}
