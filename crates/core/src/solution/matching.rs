//! A perfect matching as users see it.

use std::fmt;

use super::Marks;
use crate::{Edge, Graph, Vertex};

/// A perfect matching. It is displayed as the ends of its edges, such as `0-1 2-3`.
#[derive(Clone, Copy, Debug)]
pub struct Matching<'a> {
    pub(super) graph: &'a Graph,
    pub(super) marks: &'a Marks,
}

impl<'a> Matching<'a> {
    /// Whether the matching has an edge of the graph.
    #[inline]
    pub fn contains(&self, edge: Edge) -> bool {
        self.marks.get(edge) == 1
    }

    /// Its edges, in order.
    pub fn edges(&self) -> impl Iterator<Item = Edge> + use<'a> {
        let matching = *self;
        self.graph.edges().filter(move |&edge| matching.contains(edge))
    }

    /// The ends of each of its [`edges`](Self::edges), the smaller first.
    pub fn pairs(&self) -> impl Iterator<Item = [Vertex; 2]> + use<'a> {
        let graph = self.graph;
        self.edges().map(|edge| graph.ends(edge))
    }
}

impl fmt::Display for Matching<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_pairs(f, self.pairs())
    }
}

pub(super) fn write_pairs(
    f: &mut fmt::Formatter<'_>,
    pairs: impl Iterator<Item = [Vertex; 2]>,
) -> fmt::Result {
    (0..)
        .zip(pairs)
        .try_for_each(|(place, [u, v])| write!(f, "{}{u}-{v}", if place == 0 { "" } else { " " }))
}
