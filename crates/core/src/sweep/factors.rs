//! Colorings of a cubic graph, by way of their Tait cycles.
//!
//! The edges that are not blue form cycles of even length, and each cycle can be painted red and
//! green in two ways. So the colorings with named colors number the sum of 2^cycles over all such
//! factors. Where few states merge, a cut has far fewer partial factors than partial colorings.

use super::layout::{Planes, Step};
use super::mates::{self, Mates, ODD};
use super::pairs::Pairs;
use super::problem::{Children, Problem};
use crate::Count;
use crate::simd::Lanes;

/// The plan pins one edge as blue, which leaves two namings of each coloring.
pub(crate) struct EvenFactors;

impl Problem for EvenFactors {
    type State = Mates;

    const EMPTY: Mates = Mates::EMPTY;
    const PARITY: Option<u8> = Some(ODD);

    #[inline(always)]
    fn expand(step: &Step, states: &[Mates], children: &mut Children<Mates>) {
        mates::expand::<ODD>(step, states, children);
    }

    #[inline(always)]
    fn marks(state: &Mates) -> Planes {
        state.used().into()
    }

    fn weigh(lanes: Lanes, states: [&[Mates]; 2], pairs: &mut Pairs) {
        lanes.weigh_factors(states, pairs);
    }

    /// Every factor has a cycle, so even one task's sum is even.
    fn finish(sum: Count) -> Count {
        sum.div_rem(&2.into()).0
    }
}
