//! The shapes that a sweep's states can have.

use crate::question::Mark;
use crate::tuning::sizes::LIKELIER_MARK;

/// The widest cut that a state can hold.
pub(crate) const MAX_WIDTH: usize = 31;

/// What a state says about the edges of a cut. It decides how many states to expect, and which marks a
/// task can fix. Each kind of solution names the schemes that it has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scheme {
    /// Their colors.
    #[default]
    Labelled,
    /// Their colors, up to renaming.
    Renamed,
    /// How paths pair them, and the parity of each path.
    EvenFactors,
    /// How paths pair them.
    Pairings,
    /// Which of them are used.
    EdgeSets,
    /// How paths pair them and the two ends of the whole path.
    OpenPairings,
    /// Their colors in a palette. A task of a tree fixes single bits of the colors' numbers, so it may name an edge
    /// several times. A task of `backtrack` halves the colors that are left.
    ColorBits,
}

impl Scheme {
    /// The marks that an edge may take after `before`, in the order of the tasks, each with the share
    /// of the solutions that it is expected to get.
    pub fn choices(self, before: &[Mark]) -> &'static [(Mark, f64)] {
        const THIRD: f64 = 1.0 / 3.0;
        match self {
            Self::Pairings | Self::EvenFactors | Self::OpenPairings => {
                &[(1, LIKELIER_MARK), (0, 1.0 - LIKELIER_MARK)]
            }
            Self::EdgeSets => &[(0, LIKELIER_MARK), (1, 1.0 - LIKELIER_MARK)],
            Self::ColorBits => &[(0, 0.5), (1, 0.5)],
            // Up to renaming, a color comes only after those below it.
            Self::Renamed if before.is_empty() => &[(1, 1.0)],
            Self::Renamed if !before.contains(&2) => &[(1, THIRD), (2, 2.0 * THIRD)],
            Self::Renamed | Self::Labelled => &[(1, THIRD), (2, THIRD), (3, THIRD)],
        }
    }

    /// The number of marks.
    pub fn ways(self) -> u8 {
        if matches!(self, Self::Renamed | Self::Labelled) { 3 } else { 2 }
    }

    /// The widest cut that a sweep takes. The two ends of a path need a slot of their own.
    pub fn most_width(self) -> usize {
        MAX_WIDTH - usize::from(self == Self::OpenPairings)
    }

    /// Whether its states pair the ends of paths, and are not single words.
    pub fn pairs_paths(self) -> bool {
        matches!(self, Self::Pairings | Self::EvenFactors | Self::OpenPairings)
    }
}
