//! Solutions that outlive their engine.

use std::fmt;

use super::{Color, Solution};
use crate::{Edge, Vertex, Weight};

/// A solution that borrows nothing. It is displayed as the borrowed one is.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum OwnedSolution {
    /// The color of each edge.
    Coloring(Vec<Color>),
    /// A Hamiltonian cycle.
    #[non_exhaustive]
    Cycle {
        /// Each vertex once, from vertex 0 towards the smaller of its two neighbours.
        vertices: Vec<Vertex>,
        /// The edge that leaves each of them.
        edges: Vec<Edge>,
    },
    /// A perfect matching.
    #[non_exhaustive]
    Matching {
        /// The ends of each of its edges, the smaller first.
        pairs: Vec<[Vertex; 2]>,
        /// Those edges, in order.
        edges: Vec<Edge>,
    },
    /// A Hamiltonian path.
    #[non_exhaustive]
    Path {
        /// Each vertex once, from the smaller end.
        vertices: Vec<Vertex>,
        /// The edges between them.
        edges: Vec<Edge>,
    },
    /// A coloring by a palette.
    #[non_exhaustive]
    PaletteColoring {
        /// The name of each edge's color, at its smaller end.
        colors: Vec<String>,
        /// The sum of their weights.
        weight: Weight,
    },
}

impl Solution<'_> {
    /// A copy that can be kept.
    pub fn into_owned(self) -> OwnedSolution {
        match self {
            Self::Coloring(coloring) => OwnedSolution::Coloring(
                coloring.graph.edges().map(|edge| coloring.color(edge)).collect(),
            ),
            Self::Cycle(cycle) => OwnedSolution::Cycle {
                vertices: cycle.vertices().collect(),
                edges: cycle.edges().collect(),
            },
            Self::Matching(matching) => OwnedSolution::Matching {
                pairs: matching.pairs().collect(),
                edges: matching.edges().collect(),
            },
            Self::Path(path) => OwnedSolution::Path {
                vertices: path.vertices().collect(),
                edges: path.edges().collect(),
            },
            Self::PaletteColoring(coloring) => OwnedSolution::PaletteColoring {
                colors: coloring.names().map(String::from).collect(),
                weight: coloring.weight(),
            },
        }
    }
}

impl fmt::Display for OwnedSolution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Coloring(colors) => colors.iter().try_for_each(|color| color.letter().fmt(f)),
            Self::PaletteColoring { colors, .. } => f.write_str(&colors.join(" ")),
            Self::Matching { pairs, .. } => super::matching::write_pairs(f, pairs.iter().copied()),
            Self::Cycle { vertices, .. } | Self::Path { vertices, .. } => {
                super::cycle::write_vertices(f, vertices.iter().copied())
            }
        }
    }
}
