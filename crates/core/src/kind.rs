//! The kinds of solution, by name. The `kinds` folder has what each of them means.

use std::fmt;
use std::ops::RangeInclusive;

use arrayvec::ArrayVec;
use serde::{Deserialize, Serialize};

macro_rules! kinds {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// A kind of solution.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        #[non_exhaustive]
        pub enum Kind {
            $($(#[$doc])* $variant,)*
        }

        impl Kind {
            /// All kinds. Later releases may add more.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name in lower case, such as `"cycles"`.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }
        }
    };
}

kinds! {
    /// Proper 3-edge colorings, up to renaming of the colors.
    Colorings = "colorings",
    /// Hamiltonian cycles, as sets of edges. A loop lies on none.
    Cycles = "cycles",
    /// Perfect matchings.
    Matchings = "matchings",
    /// Hamiltonian paths, as sets of edges. One vertex alone has one.
    Paths = "paths",
}

/// The number of kinds.
pub(crate) const KINDS: usize = Kind::ALL.len();

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// How the solutions of a kind use the edges.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Coverage {
    /// Each gives every edge a color.
    EveryEdge,
    /// Each is a set of edges, with one at every vertex.
    OneAtEachVertex,
    /// Each is a set of edges, with two at every vertex.
    TwoAtEachVertex,
    /// Each is a set of edges, with two at every vertex but its two ends.
    Path,
    /// Each gives every edge a color of a palette. That has no marks, and knows its own patterns.
    Palette,
}

/// The marks of the edges at a vertex, or of a cut of up to three edges.
pub(crate) type Pattern = ArrayVec<u8, 3>;

impl Coverage {
    /// Whether a tree of cuts has states for it. Pieces are counted by a tree, so they too need this.
    pub fn takes_trees(self) -> bool {
        self != Self::Path
    }

    /// The marks that an edge can have.
    pub fn marks(self) -> RangeInclusive<u8> {
        if self == Self::EveryEdge { 1..=3 } else { 0..=1 }
    }

    /// How many edges a solution uses at each vertex, if that is the same at all.
    pub fn degree(self) -> Option<usize> {
        match self {
            Self::EveryEdge | Self::Path | Self::Palette => None,
            Self::OneAtEachVertex => Some(1),
            Self::TwoAtEachVertex => Some(2),
        }
    }

    /// The ways to mark the edges of a vertex, some of which are fixed. Saved lists depend on their order.
    pub fn patterns(self, fixed: &[Option<u8>]) -> ArrayVec<Pattern, 6> {
        let all: &[[u8; 3]] = match (self, fixed.len()) {
            (Self::EveryEdge, 0) => &[[1, 2, 3]],
            (Self::EveryEdge, 1) => &[[1, 2, 3], [2, 1, 3], [3, 1, 2]],
            (Self::EveryEdge, _) => {
                &[[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]]
            }
            (Self::OneAtEachVertex, degree) => &[[1, 0, 0], [0, 1, 0], [0, 0, 1]][..degree],
            (Self::TwoAtEachVertex, 3) => &[[1, 1, 0], [1, 0, 1], [0, 1, 1]],
            (Self::TwoAtEachVertex, 2) => &[[1, 1, 0]],
            (Self::TwoAtEachVertex | Self::Path | Self::Palette, _) => &[],
        };
        let fits =
            |marks: &&[u8; 3]| fixed.iter().zip(*marks).all(|(f, &m)| f.is_none_or(|f| f == m));
        all.iter()
            .filter(fits)
            .map(|marks| marks.iter().copied().take(fixed.len()).collect())
            .collect()
    }
}
