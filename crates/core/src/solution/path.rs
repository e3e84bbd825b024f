//! A Hamiltonian path as users see it.

use std::fmt;
use std::iter::successors;

use super::Marks;
use super::cycle::write_vertices;
use crate::{Edge, Graph, Link, Vertex};

/// A Hamiltonian path. It is displayed as its vertices, such as `1 0 2 3`.
#[derive(Clone, Copy, Debug)]
pub struct Path<'a> {
    pub(super) graph: &'a Graph,
    pub(super) marks: &'a Marks,
}

impl<'a> Path<'a> {
    /// Whether the path uses an edge of the graph.
    #[inline]
    pub fn contains(&self, edge: Edge) -> bool {
        self.marks.get(edge) == 1
    }

    /// Each vertex once, from the smaller end.
    pub fn vertices(&self) -> impl Iterator<Item = Vertex> + use<'a> {
        self.start().into_iter().chain(self.steps().map(|link| link.to))
    }

    /// The edges between the [`vertices`](Self::vertices), in the same order.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + use<'a> {
        self.steps().map(|link| link.edge)
    }

    fn links(self, vertex: Vertex) -> impl Iterator<Item = Link> + use<'a> {
        self.graph.links(vertex).iter().copied().filter(move |link| self.contains(link.edge))
    }

    fn start(self) -> Option<Vertex> {
        self.graph.vertices().find(|&vertex| self.links(vertex).count() < 2)
    }

    fn steps(self) -> impl Iterator<Item = Link> + use<'a> {
        let first = self.start().and_then(|start| self.links(start).next());
        successors(first, move |last| self.links(last.to).find(|link| link.edge != last.edge))
    }
}

impl fmt::Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_vertices(f, self.vertices())
    }
}
