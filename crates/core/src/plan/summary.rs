//! A plan as users see it: the reductions and the method for each kind.

use super::{Branching, Forest, Plan, Subplan};
use crate::{Engine, Graph, Kind, Vertex};

/// How one kind of solution will be counted.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct KindPlan {
    /// The kind.
    pub kind: Kind,
    /// `None` if no engine needs to run, as there is no solution.
    pub engine: Option<Engine>,
    /// Why there is no solution, if a reduction has shown that.
    pub obstruction: Option<&'static str>,
    /// How many edges are known to be in every cycle or matching.
    pub used_edges: usize,
    /// How many edges are known to be in none.
    pub unused_edges: usize,
    /// How many pieces were contracted behind cuts of 0, 1, 2 and 3 edges.
    pub pieces: [usize; 4],
    /// By symmetry, each solution that is counted stands for so many.
    pub multiplicity: u64,
    /// The vertices of the graph that the engine runs on.
    pub vertices: usize,
    /// The widest cut, if the engine follows an order or a tree.
    pub width: Option<usize>,
    /// The merges of a tree of cuts, children first. It is empty for any other method.
    pub tree: Vec<Merge>,
}

/// A node of a tree of cuts. In a graph of n vertices, part `v` is the vertex `v`, and part `n + i` is
/// what merge `i` makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Merge {
    /// The two parts that it joins.
    pub parts: [usize; 2],
    /// How many edges leave their union, but for those that no solution uses.
    pub cut: usize,
}

impl Plan {
    /// Works out what [`kinds`](Self::kinds) shows, and an order of the whole graph if there is none.
    pub(crate) fn describe(&mut self, graph: &Graph) {
        self.kinds =
            self.spec.question.kinds().map(|kind| self.describe_kind(graph, kind)).collect();
        let slowest = self.spec.subplans.iter().max_by(|a, b| a.seconds.total_cmp(&b.seconds));
        let is_followed =
            |subplan: &Subplan| subplan.reduced.is_none() && subplan.branching.follows_an_order();
        if self.order.vertices.is_empty()
            || slowest.is_some() && !self.spec.subplans.iter().any(is_followed)
        {
            self.order.vertices =
                slowest.map_or(graph.vertices().collect(), |subplan| order_reached(graph, subplan));
            self.order.run.compile(graph, &self.order.vertices);
        }
    }

    fn describe_kind(&self, graph: &Graph, kind: Kind) -> KindPlan {
        let obstruction =
            self.obstructions.iter().find(|entry| entry.0 == kind).map(|entry| entry.1);
        let (engine, used_edges, unused_edges, pieces, width, tree) = Default::default();
        let vertices = graph.vertex_count();
        let mut shown = KindPlan {
            kind,
            engine,
            obstruction,
            used_edges,
            unused_edges,
            pieces,
            multiplicity: 1,
            vertices,
            width,
            tree,
        };
        let Some(subplan) = self.spec.subplans.iter().find(|subplan| subplan.counts(kind)) else {
            return shown;
        };
        (shown.engine, shown.vertices) =
            (Some(self.engine_of(subplan)), subplan.graph(graph).vertex_count());
        let kernel = subplan.reduced.as_ref().map(|reduced| &reduced.kernel);
        shown.multiplicity = subplan.multiplicity;
        // The pins of a coloring only choose the names of the colors, and those of a symmetry some solutions.
        let are_forced = kernel.is_some() || subplan.multiplicity == 1;
        if kind == subplan.kind && kind != Kind::Colorings && are_forced {
            let pins = kernel.map_or(&subplan.pins, |kernel| &kernel.pins);
            shown.used_edges = pins.iter().filter(|&&(_, mark)| mark == 1).count();
            shown.unused_edges = pins.len() - shown.used_edges;
        }
        if let Some(pieces) = kernel.map(|kernel| &kernel.pieces) {
            pieces.roots.iter().for_each(|&root| shown.pieces[pieces.cut(root).len()] += 1);
        }
        match &subplan.branching {
            Branching::Tree { forest, .. } => {
                (shown.width, shown.tree) = (Some(forest.width()), merges(graph, forest))
            }
            other => {
                shown.width = other.follows_an_order().then(|| self.order_of(subplan).run.width())
            }
        }
        shown
    }
}

fn merges(graph: &Graph, forest: &Forest) -> Vec<Merge> {
    let (mut merges, mut numbers) = (Vec::new(), Vec::new());
    for (index, node) in forest.nodes.iter().enumerate() {
        numbers.push(node.vertex.map_or(graph.vertex_count() + merges.len(), Vertex::index));
        if let Some(children) = forest.children(index) {
            merges.push(Merge {
                parts: children.map(|child| numbers[child]),
                cut: forest.cut(index).len(),
            });
        }
    }
    merges
}

/// The user's vertices, in the order in which a subplan reaches them.
fn order_reached(graph: &Graph, subplan: &Subplan) -> Vec<Vertex> {
    if let Branching::Tree { forest, .. } = &subplan.branching {
        return forest.postfix().into_iter().flatten().collect();
    }
    let mut order = Vec::from_iter(graph.vertices());
    if let Some(reduced) = &subplan.reduced {
        let turn = |vertex: Vertex| reduced.order.run.position.get(vertex.index());
        order.sort_by_key(|&vertex| reduced.kernel.vertices[vertex].map(turn));
    }
    order
}
