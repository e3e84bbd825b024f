//! Drawing a graph in the plane without crossings, by the left-right test.
//!
//! This follows Brandes, *The left-right planarity test*. In a depth-first tree, each back edge returns
//! on the left or on the right of the tree. Back edges that overlap must return on opposite sides, and
//! some others on the same side. The graph is planar just if all these constraints can be met.
//!
//! An edge is *low* if it, or a back edge from the subtree below it, returns near the root. Nodes are
//! numbered from the root down, so the lowest return has the smallest number.

use arrayvec::ArrayVec;

use super::{DepthFirstForest, Edge, Graph, Vertex};

/// The faces of a drawing. Each component has its own outer face.
pub(crate) struct Faces {
    pub count: usize,
    /// For each edge, the face whose boundary runs along it from its smaller end, and the other one.
    pub beside: Vec<[usize; 2]>,
}

impl Graph {
    /// `None` if the graph is not planar. It has no loop.
    pub(crate) fn faces(&self) -> Option<Faces> {
        let forest = DepthFirstForest::new(self.vertex_count(), &self.edge_list(|_| true));
        let mut test = LeftRight::new(&forest, self.edge_count());
        test.walk(|test, node, edge| test.constrain(node, edge))?;
        let around = test.arrange();
        let mut faces = Faces { count: 0, beside: vec![[usize::MAX; 2]; self.edge_count()] };
        for (mut edge, mut from) in self.edges().flat_map(|edge| [(edge, 0), (edge, 1)]) {
            let face = faces.count;
            while faces.beside[edge][from] == usize::MAX {
                (faces.beside[edge][from], faces.count) = (face, face + 1);
                let vertex = self.ends(edge)[1 - from];
                let edges = &around[forest.nodes[vertex]];
                edge = edges[(position(edges, edge) + 1) % edges.len()];
                from = usize::from(self.ends(edge)[0] != vertex);
            }
        }
        // Euler's formula proves the drawing, whatever the test did.
        let is_drawn = |node: &usize| !self.links(Vertex(forest.vertices[*node])).is_empty();
        let drawn = (0..self.vertex_count()).filter(is_drawn).count();
        let components = forest.roots().filter(is_drawn).count();
        (drawn + faces.count == self.edge_count() + 2 * components).then_some(faces)
    }
}

fn position(edges: &[Edge], edge: Edge) -> usize {
    edges.iter().take_while(|&&other| other != edge).count()
}

/// An edge, directed down the tree or, if it is a back edge, up.
#[derive(Clone, Copy, Default)]
struct Directed {
    target: usize,
    /// The lowest node that it returns to, and the second lowest. Both are at most its source.
    lowest: [usize; 2],
    /// A back edge that returns to the lowest.
    lowest_edge: Edge,
    /// The height of the stack before it was entered.
    stack_bottom: usize,
    /// It is on the side of this edge, or if `is_flipped`, on the other. With no edge, on the right.
    reference: Option<Edge>,
    is_flipped: bool,
}

/// Back edges that return on one side: the lowest and the highest. Each refers to the next lower one.
type Interval = Option<[Edge; 2]>;

struct LeftRight<'a> {
    forest: &'a DepthFirstForest,
    edges: Vec<Directed>,
    /// The edges that leave each node. Those that must enclose others come first.
    leaving: Vec<ArrayVec<Edge, 3>>,
    /// Pairs of intervals that must be on opposite sides.
    stack: Vec<[Interval; 2]>,
}

impl<'a> LeftRight<'a> {
    fn new(forest: &'a DepthFirstForest, edge_count: usize) -> Self {
        let mut edges = vec![Directed::default(); edge_count];
        let mut leaving = vec![ArrayVec::<Edge, 3>::new(); forest.parents.len()];
        for back in &forest.back_edges {
            let (lowest, lowest_edge) = ([back.upper, back.lower], back.edge);
            edges[back.edge] =
                Directed { target: back.upper, lowest, lowest_edge, ..edges[back.edge] };
            leaving[back.lower].push(back.edge);
        }
        for (node, parent, edge) in forest.tree_edges().rev() {
            let returns = || leaving[node].iter().flat_map(|&below| edges[below].lowest);
            let lowest = returns().fold(parent, usize::min);
            let second = returns().filter(|&other| other > lowest).fold(parent, usize::min);
            (edges[edge].target, edges[edge].lowest) = (node, [lowest, second]);
            leaving[parent].push(edge);
        }
        for (node, leaving) in leaving.iter_mut().enumerate() {
            leaving.sort_by_key(|&edge| edges[edge].nesting(node));
        }
        Self { forest, edges, leaving, stack: Vec::new() }
    }

    /// Goes depth first, in the order of `leaving`, and visits each edge with its source on the way back.
    fn walk(&mut self, mut visit: impl FnMut(&mut Self, usize, Edge) -> Option<()>) -> Option<()> {
        let mut path: Vec<_> = self.forest.roots().map(|root| (root, 0)).collect();
        while let Some((node, next)) = path.pop() {
            if let Some(&edge) = self.leaving[node].get(next) {
                path.push((node, next + 1));
                self.edges[edge].stack_bottom = self.stack.len();
                match self.edges[edge].target {
                    child if child > node => path.push((child, 0)),
                    _ => visit(self, node, edge)?,
                }
            } else if let Some((parent, edge)) = self.forest.parents[node] {
                visit(self, parent, edge)?;
            }
        }
        Some(())
    }

    fn lowest(&self, edge: Edge) -> usize {
        self.edges[edge].lowest[0]
    }

    /// Sets the back edges that return through an edge against those of the node's earlier edges.
    fn constrain(&mut self, node: usize, edge: Edge) -> Option<()> {
        match self.edges[edge].target < node {
            true => self.stack.push([None, Some([edge; 2])]),
            false => self.drop_returns_to(node, edge),
        }
        let Some((_, above)) = self.forest.parents[node].filter(|_| self.lowest(edge) < node)
        else {
            return Some(());
        };
        if edge == self.leaving[node][0] {
            self.edges[above].lowest_edge = self.edges[edge].lowest_edge;
            return Some(());
        }
        let [mut left, mut right] = [None; 2];
        while self.stack.len() > self.edges[edge].stack_bottom {
            let ([None, Some(own)] | [Some(own), None]) = self.stack.pop()? else { return None };
            match self.lowest(own[0]) > self.lowest(above) {
                true => self.extend(&mut right, Some(own)),
                false => self.edges[own[0]].reference = Some(self.edges[above].lowest_edge),
            }
        }
        while let Some(&pair) = self.stack.last() {
            let overlaps = |[_, high]: [Edge; 2]| self.lowest(high) > self.lowest(edge);
            let [overlapping, other] = match pair.map(|side| side.is_some_and(overlaps)) {
                [false, false] => break,
                [true, true] => return None,
                [true, false] => pair,
                [false, true] => [pair[1], pair[0]],
            };
            self.stack.pop();
            self.extend(&mut right, other);
            self.extend(&mut left, overlapping);
        }
        self.stack.extend(left.or(right).map(|_| [left, right]));
        Some(())
    }

    /// Adds lower back edges to an interval.
    fn extend(&mut self, interval: &mut Interval, lower: Interval) {
        match (interval.as_mut(), lower) {
            (Some([low, _]), Some([lowest, high])) => {
                self.edges[std::mem::replace(low, lowest)].reference = Some(high);
            }
            _ => *interval = interval.or(lower),
        }
    }

    /// Takes the back edges that end at a node off the stack, when its tree edge is done.
    fn drop_returns_to(&mut self, node: usize, tree_edge: Edge) {
        while let Some(mut pair) = self.stack.pop() {
            if pair.iter().flatten().all(|&[low, _]| self.lowest(low) == node) {
                pair[0].inspect(|&[low, _]| self.edges[low].is_flipped = true);
                continue;
            }
            for side in 0..2 {
                let Some([low, high]) = pair[side] else { continue };
                let rest = std::iter::successors(Some(high), |&edge| self.edges[edge].reference)
                    .find(|&edge| self.edges[edge].target != node);
                pair[side] = rest.filter(|_| self.lowest(low) != node).map(|high| [low, high]);
                if pair[side].is_none() {
                    self.edges[low].reference = pair[1 - side].map(|[low, _]| low);
                    self.edges[low].is_flipped = true;
                }
            }
            self.stack.push(pair);
            // The tree edge is on the side of its highest back edge.
            if self.lowest(tree_edge) < node {
                let highs = pair.into_iter().flatten().map(|[_, high]| high);
                self.edges[tree_edge].reference = highs.max_by_key(|&high| self.lowest(high));
            }
            return;
        }
    }

    /// The edges around each node, in clockwise order.
    fn arrange(mut self) -> Vec<ArrayVec<Edge, 3>> {
        self.resolve_sides();
        let mut around = Vec::new();
        for (node, leaving) in self.leaving.iter_mut().enumerate() {
            leaving.sort_by_key(|&edge| {
                self.edges[edge].nesting(node) as i64
                    * if self.edges[edge].is_flipped { -1 } else { 1 }
            });
            let above = self.forest.parents[node].map(|(_, edge)| edge);
            around.push(above.into_iter().chain(leaving.clone()).collect::<ArrayVec<_, 3>>());
        }
        // A back edge comes in beside the tree edge that it returns along. On the right, later ones are
        // nearer to that edge, and on the left farther from it.
        let (mut arriving, forest) = (vec![ArrayVec::<Edge, 3>::new(); around.len()], self.forest);
        self.walk(|test, node, edge| {
            let target = test.edges[edge].target;
            if !forest.is_in_subtree(target, node) {
                arriving[target].push(edge);
                return Some(());
            }
            let mut leftmost = edge;
            for back in arriving[node].take() {
                let place = match test.edges[back].is_flipped {
                    true => position(&around[node], std::mem::replace(&mut leftmost, back)),
                    false => position(&around[node], edge) + 1,
                };
                around[node].insert(place, back);
            }
            Some(())
        });
        around
    }

    /// Follows the references, until `is_flipped` says whether an edge is on the left.
    fn resolve_sides(&mut self) {
        let mut chain = Vec::new();
        for mut edge in (0..self.edges.len() as u32).map(Edge) {
            while let Some(reference) = self.edges[edge].reference.take() {
                chain.push((edge, reference));
                edge = reference;
            }
            for (edge, reference) in chain.drain(..).rev() {
                self.edges[edge].is_flipped ^= self.edges[reference].is_flipped;
            }
        }
    }
}

impl Directed {
    /// Of two edges from a node, the one with the smaller value must enclose the other.
    fn nesting(&self, source: usize) -> usize {
        1 + 2 * self.lowest[0] + usize::from(self.lowest[1] < source)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;

    /// Tries both orders of the edges around each vertex.
    fn most_faces(graph: &Graph) -> usize {
        let faces = |turns: u32| {
            let (mut seen, mut faces) = (std::collections::HashSet::new(), 0);
            for (mut edge, mut to) in graph.edges().flat_map(|e| graph.ends(e).map(|to| (e, to))) {
                faces += usize::from(!seen.contains(&(edge, to)));
                while seen.insert((edge, to)) {
                    let links = graph.links(to);
                    let step = if turns >> to.0 & 1 == 1 { 1 } else { links.len() - 1 };
                    let here = links.iter().position(|link| link.edge == edge).unwrap();
                    let link = links[(here + step) % links.len()];
                    (edge, to) = (link.edge, link.to);
                }
            }
            faces
        };
        (0..1 << graph.vertex_count()).map(faces).max().unwrap()
    }

    #[test]
    fn a_graph_is_drawn_just_if_some_rotation_is_planar() {
        let (mut random, mut verdicts) = (Random(3), [0; 2]);
        for round in 0..600 {
            let mut ends: Vec<u32> = (0..30).map(|end| end / 3).collect();
            let mut take = || ends.swap_remove(random.below(ends.len()));
            let edges: Vec<_> = (round % 4..15).map(|_| (take(), take())).collect();
            let graph = Graph::from_edges(10, edges.into_iter().filter(|(u, v)| u != v)).unwrap();
            let sizes = graph.components().into_iter().map(|c| c.len()).filter(|&size| size > 1);
            let planar_faces = sizes.fold(graph.edge_count(), |faces, size| faces + 2 - size);
            assert_eq!(graph.faces().is_some(), most_faces(&graph) == planar_faces, "{graph:?}");
            verdicts[usize::from(graph.faces().is_some())] += 1;
        }
        assert!(verdicts.iter().all(|&graphs| graphs > 20), "{verdicts:?}");
    }
}
