//! The `sweep` engine: breadth first, merging partial solutions that agree on the cut.
//!
//! It takes the vertices in the plan's order, and keeps a *layer*: each *state* that the cut can be in,
//! with the number of partial solutions that lead to it. For perfect matchings, a state is the set of
//! cut edges in use. In the square a b c d, after a there are the states {ab} and {ad}, and after b
//! there are {} and {ad, bc}. Equal states are merged by adding their numbers, so the work follows the
//! width of the cut and not the number of solutions.
//!
//! The sweep starts at both ends of the order, and [joins](join) the two last layers across the middle
//! cut. From d and c the other half reaches {} and {ad, bc} too, so there are 1·1 + 1·1 matchings.
//!
//! A [`Problem`](problem::Problem) says what a state is and how a vertex changes it. A [`Counter`] keeps
//! only the present layers. A [`Diagram`] keeps them all, to list and to sample without dead ends.

mod block;
pub(super) mod buckets;
mod counter;
mod counts;
mod cursor;
mod diagram;
mod groups;
mod join;
pub(crate) mod kernels;
mod layer;
pub(crate) mod mates;
pub(crate) mod pairs;
mod prefixes;
pub(crate) mod problem;
pub(crate) mod route;
mod schedule;
mod snapshot;
mod stepper;
mod unmerged;

pub(crate) use counter::{AnyCounter, Counter};
pub(super) use counts::add_multiple;
pub(crate) use diagram::Diagram;
pub(crate) use route::Routes;
pub(crate) use snapshot::{Joined, SavedBlock, SavedLayer, SavedSweep};

use super::Snapshot;
use crate::control::Control;
use crate::simd::Lanes;
use crate::{Error, Graph};

/// Is called when a count is between two steps. Calling its argument copies the count's tables.
pub(crate) type OfferTables<'a> = dyn Fn(&dyn Fn() -> Snapshot) + Sync + 'a;

/// What one task's sweep runs with.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub graph: &'a Graph,
    pub lanes: Lanes,
    pub control: &'a dyn Control,
    /// Hears when a count could be saved.
    pub offer_tables: &'a OfferTables<'a>,
    /// The most bytes that its tables may take.
    pub memory: usize,
}

impl Context<'_> {
    /// Fails if so many bytes are too many.
    #[inline]
    pub fn check_memory(&self, bytes: usize) -> Result<(), Error> {
        if bytes <= self.memory { Ok(()) } else { Err(Error::Memory { needed: bytes as u64 }) }
    }

    /// This context, with so many bytes in use elsewhere and the rest shared among `users`.
    pub(super) fn share(&self, taken: usize, users: usize) -> Self {
        Self { memory: self.memory.saturating_sub(taken) / users, ..*self }
    }
}
