//! A plan as users see it: the reductions and the method for each kind.

use super::{EngineSetup, Forest, Order, Subplan};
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
    /// How many solutions each one that is counted stands for, by symmetry.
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

impl KindPlan {
    pub(super) fn without_engine(
        graph: &Graph,
        kind: Kind,
        obstruction: Option<&'static str>,
    ) -> Self {
        let (engine, used_edges, unused_edges, pieces, width, tree) = Default::default();
        let (multiplicity, vertices) = (1, graph.vertex_count());
        Self {
            kind,
            engine,
            obstruction,
            used_edges,
            unused_edges,
            pieces,
            multiplicity,
            vertices,
            width,
            tree,
        }
    }

    /// Adds what the subplan that counts this kind does. `order` is the one that it may follow.
    pub(super) fn with(
        mut self,
        graph: &Graph,
        subplan: &Subplan,
        engine: Engine,
        order: &Order,
    ) -> Self {
        let contraction = subplan.contraction();
        (self.engine, self.vertices) = (Some(engine), subplan.graph(graph).vertex_count());
        self.multiplicity = subplan.setup.multiplicity();
        // The pins of a coloring only choose the names of the colors, and those of a symmetry some solutions.
        let are_forced = contraction.is_some() || self.multiplicity == 1;
        if self.kind != Kind::Colorings && are_forced {
            let pins = contraction.map_or(&subplan.pins, |contraction| &contraction.pins);
            self.used_edges = pins.iter().filter(|&&(_, mark)| mark == 1).count();
            self.unused_edges = pins.len() - self.used_edges;
        }
        if let Some(pieces) = contraction.map(|contraction| &contraction.pieces) {
            pieces.roots.iter().for_each(|&root| self.pieces[pieces.cut(root).len()] += 1);
        }
        match &subplan.setup {
            EngineSetup::Tree(forest) => {
                (self.width, self.tree) = (Some(forest.width()), merges(graph, forest))
            }
            other => self.width = other.follows_an_order().then(|| order.run.width()),
        }
        self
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
pub(super) fn order_reached(graph: &Graph, subplan: &Subplan) -> Vec<Vertex> {
    if let EngineSetup::Tree(forest) = &subplan.setup {
        return forest.postfix().into_iter().flatten().collect();
    }
    let mut order = Vec::from_iter(graph.vertices());
    if let Some(reduced) = &subplan.reduced {
        let turn = |vertex: Vertex| reduced.order.run.position.get(vertex.index());
        order.sort_by_key(|&vertex| reduced.contraction.vertices[vertex].map(turn));
    }
    order
}
