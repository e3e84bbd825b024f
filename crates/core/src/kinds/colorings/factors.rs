//! Colorings of a cubic graph, by way of their Tait cycles.
//!
//! The edges that are not blue form cycles of even length, and each cycle can be painted red and
//! green in two ways. So the colorings with named colors number the sum of 2^cycles over all such
//! factors. Where few states merge, a cut has far fewer partial factors than partial colorings.

use crate::engines::sweep::kernels;
use crate::engines::sweep::mates::{self, Mates, ODD};
use crate::engines::sweep::pairs::Pairs;
use crate::engines::sweep::problem::{Children, Problem};
use crate::engines::sweep::route::Planes;
use crate::plan::{Scheme, Step};
use crate::simd::Lanes;
use crate::{Count, Error};

/// The plan pins one edge as blue, which leaves two namings of each coloring.
pub(crate) struct EvenFactors;

impl Problem for EvenFactors {
    type State = Mates;

    const EMPTY: Mates = Mates::EMPTY;
    const SCHEME: Scheme = Scheme::EvenFactors;
    const PARITY: Option<u8> = Some(ODD);
    const MOST_CHILDREN: [usize; 4] = [6, 2, 2, 2];

    #[inline(always)]
    fn expand(step: &Step, states: &[Mates], children: &mut Children<Mates>) {
        mates::expand::<ODD>(step, states, children);
    }

    #[inline(always)]
    fn marks(state: &Mates) -> Planes {
        state.used().into()
    }

    fn weigh(lanes: Lanes, states: [&[Mates]; 2], pairs: &mut Pairs) {
        kernels::weigh_factors(lanes, states, pairs);
    }
}

impl EvenFactors {
    /// The colorings up to renaming, from the weighted sum of a task. Every factor has a cycle, so
    /// even one task's sum is even.
    pub fn colorings(sum: Count) -> Result<Count, Error> {
        sum.divide_exactly(2)
    }
}
