//! A tree of cuts, or several, compiled for the engine.
//!
//! Each leaf is a vertex of the graph, and each other node merges two parts into one. A node's *cut* is
//! the edges that leave its part. It lists first the edges that its parent closes, in the same order as
//! its sibling does, and then the others in the order of its parent's cut. Saved tables depend on this.

use std::ops::Range;

use super::{MAX_WIDTH, Slots};
use crate::question::{Pin, fixed_marks};
use crate::{Edge, Graph, Vertex};

/// A forest in postfix: a vertex, or `None` to merge the two parts before it.
pub(crate) type Postfix = Vec<Option<Vertex>>;

#[derive(Debug)]
pub(crate) struct Forest {
    /// Children come before their parent, and each subtree is a range.
    pub nodes: Vec<Node>,
    pub roots: Vec<usize>,
    cuts: Vec<Edge>,
}

#[derive(Debug, Default)]
pub(crate) struct Node {
    /// `None` for a merge.
    pub vertex: Option<Vertex>,
    /// The first node of its subtree.
    pub first: usize,
    cut: Range<usize>,
    /// For a merge: the number of edges that it closes, and the slots of its cut that each child has.
    pub shared: usize,
    pub slots: [Slots; 2],
}

impl Forest {
    /// Loops, and edges that are pinned as unused, are in no cut. `None` if this is no forest on distinct
    /// vertices of the graph, or if a cut is wider than [`MAX_WIDTH`].
    pub fn compile(graph: &Graph, pins: &[Pin], postfix: &[Option<Vertex>]) -> Option<Self> {
        let fixed = fixed_marks(graph, pins.iter().copied());
        let mut forest = Self { nodes: Vec::new(), roots: Vec::new(), cuts: Vec::new() };
        let mut leaves = vec![usize::MAX; graph.vertex_count()];
        let mut closed = Vec::with_capacity(postfix.len());
        for (index, &vertex) in postfix.iter().enumerate() {
            let (start, mut first) = (forest.cuts.len(), index);
            let mut shared = Vec::new();
            if let Some(vertex) = vertex {
                *leaves.get_mut(vertex.index()).filter(|leaf| **leaf == usize::MAX)? = index;
                let edges = graph.links(vertex).iter().map(|link| link.edge);
                forest.cuts.extend(edges.filter(|&edge| fixed[edge] != Some(0)));
            } else {
                let [second, child] = [forest.roots.pop()?, forest.roots.pop()?];
                first = forest.nodes[child].first;
                let is_inside = |end: &Vertex| (first..index).contains(&leaves[*end]);
                for place in forest.nodes[child].cut.clone().chain(forest.nodes[second].cut.clone())
                {
                    let edge = forest.cuts[place];
                    let is_closed = graph.ends(edge).iter().all(is_inside);
                    if is_closed { &mut shared } else { &mut forest.cuts }.push(edge);
                }
                // Each edge that is closed was met in both children.
                shared.truncate(shared.len() / 2);
            }
            let cut = Some(start..forest.cuts.len()).filter(|cut| cut.len() <= MAX_WIDTH)?;
            forest.nodes.push(Node { vertex, first, cut, shared: shared.len(), slots: [0; 2] });
            forest.roots.push(index);
            closed.push(shared);
        }
        forest.order_cuts(graph, &leaves, &closed);
        Some(forest)
    }

    /// Puts each cut in its order, from the roots down. `leaves` has the node of each vertex.
    fn order_cuts(&mut self, graph: &Graph, leaves: &[usize], closed: &[Vec<Edge>]) {
        for node in (0..self.nodes.len()).rev() {
            for (side, child) in self.children(node).into_iter().flatten().enumerate() {
                let (subtree, start) = (self.subtree(child), self.nodes[child].cut.start);
                let mut next = start + closed[node].len();
                self.cuts[start..next].copy_from_slice(&closed[node]);
                for (slot, place) in self.nodes[node].cut.clone().enumerate() {
                    let edge = self.cuts[place];
                    if graph.ends(edge).iter().any(|&end| subtree.contains(&leaves[end])) {
                        (self.cuts[next], next) = (edge, next + 1);
                        self.nodes[node].slots[side] |= 1 << slot;
                    }
                }
            }
        }
    }

    /// `None` for a leaf.
    #[inline]
    pub fn children(&self, node: usize) -> Option<[usize; 2]> {
        self.nodes[node].vertex.is_none().then(|| [self.nodes[node - 1].first - 1, node - 1])
    }

    #[inline]
    pub fn subtree(&self, node: usize) -> Range<usize> {
        self.nodes[node].first..node + 1
    }

    /// The number of vertices in a node's part.
    pub fn size(&self, node: usize) -> usize {
        self.subtree(node).len().div_ceil(2)
    }

    /// The vertices in a node's part.
    pub fn vertices(&self, node: usize) -> impl Iterator<Item = Vertex> + '_ {
        self.nodes[self.subtree(node)].iter().filter_map(|node| node.vertex)
    }

    #[inline]
    pub fn cut(&self, node: usize) -> &[Edge] {
        &self.cuts[self.nodes[node].cut.clone()]
    }

    /// The size of the widest cut.
    pub fn width(&self) -> usize {
        self.nodes.iter().map(|node| node.cut.len()).max().unwrap_or(0)
    }

    /// Whether it has each vertex of a graph.
    pub fn spans(&self, graph: &Graph) -> bool {
        self.nodes.len() + self.roots.len() == 2 * graph.vertex_count()
            && self.roots.iter().all(|&root| self.cut(root).is_empty())
    }

    pub fn postfix(&self) -> Postfix {
        self.nodes.iter().map(|node| node.vertex).collect()
    }
}
