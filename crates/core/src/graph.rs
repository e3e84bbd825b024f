//! Multigraphs of degree at most 3.

mod automorphism;
mod cuts;
mod depth_first;
mod disjoint_sets;
mod filar;
mod masks;
pub mod named;
mod planar;
mod structure;
mod subgraph;

use std::fmt;
use std::ops::{Index, IndexMut};

use serde::{Deserialize, Serialize};

pub(crate) use automorphism::Marked;
pub(crate) use cuts::small_cuts;
pub(crate) use depth_first::{BackEdge, DepthFirstForest};
pub(crate) use disjoint_sets::DisjointSets;
pub use filar::Filar;
pub(crate) use masks::{Masks, VertexSet, members};
pub(crate) use planar::Faces;
pub use subgraph::Subgraph;

macro_rules! number {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(Serialize, Deserialize)]
        pub struct $name(pub u32);

        impl $name {
            /// The number, as an index.
            #[inline]
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.0.fmt(f)
            }
        }

        number!(@index $name, Vec<T>);
        number!(@index $name, [T]);
    };
    (@index $name:ident, $table:ty) => {
        impl<T> Index<$name> for $table {
            type Output = T;
            #[inline]
            fn index(&self, at: $name) -> &T {
                &self[at.index()]
            }
        }

        impl<T> IndexMut<$name> for $table {
            #[inline]
            fn index_mut(&mut self, at: $name) -> &mut T {
                &mut self[at.index()]
            }
        }
    };
}

number! {
    /// A vertex, numbered from 0. It can index a slice.
    Vertex
}
number! {
    /// An edge, numbered from 0 in the order of (smaller end, larger end). It can index a slice.
    Edge
}

/// An edge as one of its ends sees it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Link {
    /// The other end.
    pub to: Vertex,
    /// The edge that leads there.
    pub edge: Edge,
}

/// Why a [`Graph`] cannot be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// There are more than [`Graph::MAX_VERTICES`] vertices.
    #[error("{0} vertices are more than the limit of {max}", max = Graph::MAX_VERTICES)]
    TooLarge(usize),
    /// The end of an edge, or a vertex that is to be removed, is not in the graph.
    #[error("there is no vertex {0}")]
    NoSuchVertex(Vertex),
    /// A vertex has more than three edges, a loop counting twice.
    #[error("vertex {0} has degree above 3")]
    Degree(Vertex),
    /// An edge that is to be removed is not in the graph.
    #[error("there is no edge number {0}")]
    NoSuchEdge(Edge),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Star {
    links: [Link; 3],
    degree: u32,
}

/// An undirected graph with every degree at most 3. Loops and parallel edges are allowed.
///
/// ```
/// use tait_core::{Edge, Graph, Vertex};
///
/// let triangle = Graph::from_edges(3, [(1, 2), (2, 0), (0, 1)])?;
/// assert_eq!(triangle.ends(Edge(1)), [Vertex(0), Vertex(2)]);
/// # Ok::<(), tait_core::GraphError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    stars: Vec<Star>,
    ends: Vec<[Vertex; 2]>,
}

impl Graph {
    /// The largest number of vertices.
    pub const MAX_VERTICES: usize = 1 << 24;

    /// The graph on vertices `0..vertices` with the given edges, in any order.
    pub fn from_edges(
        vertices: usize,
        edges: impl IntoIterator<Item = (u32, u32)>,
    ) -> Result<Self, GraphError> {
        let mut graph = Self::default();
        graph.assign(vertices, edges)?;
        Ok(graph)
    }

    /// As [`from_edges`](Self::from_edges), reusing this graph's memory. An error leaves it empty.
    pub fn assign(
        &mut self,
        vertices: usize,
        edges: impl IntoIterator<Item = (u32, u32)>,
    ) -> Result<(), GraphError> {
        self.ends.clear();
        self.stars.clear();
        let count = self.gather(vertices, edges).inspect_err(|_| self.stars.clear())?;
        self.number_edges(count);
        Ok(())
    }

    /// Copies another graph into this one's memory.
    pub(crate) fn copy_from(&mut self, other: &Self) {
        self.stars.clone_from(&other.stars);
        self.ends.clone_from(&other.ends);
    }

    /// Leaves each vertex with its larger neighbours, sorted, and returns the number of edges.
    fn gather(
        &mut self,
        vertices: usize,
        edges: impl IntoIterator<Item = (u32, u32)>,
    ) -> Result<usize, GraphError> {
        if vertices > Self::MAX_VERTICES {
            return Err(GraphError::TooLarge(vertices));
        }
        self.stars.resize(vertices, Star { links: [Self::VACANT; 3], degree: 0 });
        let (mut count, stars) = (0, self.stars.as_mut_slice());
        for (u, v) in edges {
            let (low, mut high) = (Vertex(u.min(v)), Vertex(u.max(v)));
            if high.index() >= stars.len() {
                return Err(GraphError::NoSuchVertex(high));
            }
            for end in [low, high] {
                stars[end].degree += 1;
                if stars[end].degree > 3 {
                    return Err(GraphError::Degree(end));
                }
            }
            for link in &mut stars[low].links {
                (link.to, high) = (link.to.min(high), link.to.max(high));
            }
            count += 1;
        }
        Ok(count)
    }

    const VACANT: Link = Link { to: Vertex(u32::MAX), edge: Edge(0) };

    /// Turns the lists of `gather` into numbered edges and links, with no branch on the data.
    fn number_edges(&mut self, count: usize) {
        self.ends.resize(count + 1, [Vertex(0); 2]);
        // Through slices, the compiler need not read the vectors' lengths again after each write.
        let (mut next, ends, stars) = (0, self.ends.as_mut_slice(), self.stars.as_mut_slice());
        for (low, star) in (0..stars.len() as u32).map(Vertex).zip(&mut *stars) {
            for link in std::mem::take(star).links {
                ends[next] = [low, link.to];
                next += usize::from(link.to != Self::VACANT.to);
            }
        }
        for (edge, &[low, high]) in (0..count as u32).map(Edge).zip(&*ends) {
            for (from, to) in [(low, high), (high, low)] {
                let star = &mut stars[from];
                star.links[star.degree as usize] = Link { to, edge };
                star.degree += 1;
            }
        }
        self.ends.truncate(count);
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.stars.len()
    }

    /// The number of edges.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.ends.len()
    }

    /// The vertices, in order.
    pub fn vertices(&self) -> impl DoubleEndedIterator<Item = Vertex> + ExactSizeIterator + use<> {
        (0..self.stars.len() as u32).map(Vertex)
    }

    /// The edges, in order.
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = Edge> + ExactSizeIterator + use<> {
        (0..self.ends.len() as u32).map(Edge)
    }

    /// The ends of an edge, the smaller first. Like a slice, it panics on an edge out of range.
    #[inline]
    pub fn ends(&self, edge: Edge) -> [Vertex; 2] {
        self.ends[edge]
    }

    /// The edges at a vertex, in order; a loop comes twice. It panics on a vertex out of range.
    #[inline]
    pub fn links(&self, vertex: Vertex) -> &[Link] {
        let star = &self.stars[vertex];
        &star.links[..star.degree as usize]
    }

    /// Whether every vertex has degree 3.
    pub fn is_cubic(&self) -> bool {
        2 * self.edge_count() == 3 * self.vertex_count()
    }

    /// Whether some edge joins a vertex to itself.
    pub fn has_loop(&self) -> bool {
        self.ends.iter().fold(false, |found, [u, v]| found | (u == v))
    }

    /// Whether two edges have the same ends.
    pub fn has_parallel_edges(&self) -> bool {
        let later = self.ends.iter().skip(1);
        self.ends
            .iter()
            .zip(later)
            .fold(false, |found, ([a, b], [c, d])| found | (a == c) & (b == d))
    }

    /// The wanted edges that are no loops, each with the numbers of its ends.
    pub(crate) fn edge_list(&self, is_wanted: impl Fn(Edge) -> bool) -> Vec<(Edge, [u32; 2])> {
        let edges = self.edges().map(|edge| (edge, self.ends(edge).map(|end| end.0)));
        edges.filter(|&(edge, [u, v])| u != v && is_wanted(edge)).collect()
    }

    /// A vertex with two edges or more. Fixing their colors picks one of the six renamings.
    pub(crate) fn branching_vertex(&self) -> Option<Vertex> {
        self.vertices().find(|&vertex| self.links(vertex).len() >= 2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_and_links_are_sorted() {
        let graph = Graph::from_edges(4, [(3, 3), (2, 0), (3, 0), (0, 2), (1, 2)]).unwrap();
        let ends: Vec<_> = graph.edges().map(|edge| graph.ends(edge).map(|end| end.0)).collect();
        assert_eq!(ends, [[0, 2], [0, 2], [0, 3], [1, 2], [3, 3]]);
        let links: Vec<_> = graph.links(Vertex(3)).iter().map(|l| (l.to.0, l.edge.0)).collect();
        assert_eq!(links, [(0, 2), (3, 4), (3, 4)]);
        assert!(graph.has_loop() && graph.has_parallel_edges() && !graph.is_cubic());
    }

    #[test]
    fn bad_edges_are_refused() {
        assert_eq!(Graph::from_edges(2, [(0, 2)]), Err(GraphError::NoSuchVertex(Vertex(2))));
        assert_eq!(Graph::from_edges(2, [(1, 1), (1, 1)]), Err(GraphError::Degree(Vertex(1))));
        assert_eq!(Graph::from_edges(usize::MAX, []), Err(GraphError::TooLarge(usize::MAX)));
    }
}
