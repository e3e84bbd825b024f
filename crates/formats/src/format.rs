//! The formats, by name.

use std::fmt;

/// A way of writing graphs. Text formats may be in UTF-8, UTF-16 or Windows-1252.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// nauty's graph6. Lines of sparse6 may be mixed in.
    #[default]
    Graph6,
    /// nauty's sparse6, incremental or not. Lines of graph6 may be mixed in.
    Sparse6,
    /// plantri's binary code, in one or two bytes.
    PlanarCode,
    /// What `plantri -a` writes.
    PlantriAscii,
    /// The binary code of minibaum, snarkhunter and House of Graphs.
    MultiCode,
    /// An edge on each row, CSV included.
    Edges,
    /// An edge list with each edge in both directions.
    Arcs,
    /// An edge list after a line with the numbers of vertices and edges.
    SizedEdges,
    /// Rows of a vertex and its neighbours.
    Adjacency,
    /// Rows of neighbours alone, one for each vertex in turn.
    Neighbors,
    /// An adjacency matrix.
    Matrix,
    /// A Hamiltonian cycle problem of TSPLIB.
    Hcp,
    /// The DIMACS edge format.
    Dimacs,
}

impl Format {
    /// All formats.
    pub const ALL: &[Self] = &[
        Self::Graph6,
        Self::Sparse6,
        Self::PlanarCode,
        Self::PlantriAscii,
        Self::MultiCode,
        Self::Edges,
        Self::Arcs,
        Self::SizedEdges,
        Self::Adjacency,
        Self::Neighbors,
        Self::Matrix,
        Self::Hcp,
        Self::Dimacs,
    ];

    /// The name that `tait --format` takes.
    pub fn name(self) -> &'static str {
        match self {
            Self::Graph6 => "graph6",
            Self::Sparse6 => "sparse6",
            Self::PlanarCode => "planar_code",
            Self::PlantriAscii => "plantri-ascii",
            Self::MultiCode => "multi_code",
            Self::Edges => "edges",
            Self::Arcs => "arcs",
            Self::SizedEdges => "sized-edges",
            Self::Adjacency => "adjacency",
            Self::Neighbors => "neighbors",
            Self::Matrix => "matrix",
            Self::Hcp => "hcp",
            Self::Dimacs => "dimacs",
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
