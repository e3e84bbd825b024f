//! What the sweep needs to know about a kind of solution.

use bytemuck::Pod;

use super::join::{Pair, keep_pairs};
use super::layout::{Planes, Slot, Slots, Step, mark_in, planes_of};
use crate::Count;
use crate::question::Mark;
use crate::random::GOLDEN;
use crate::simd::Lanes;

/// States and their transitions. Implementations are inlined into vectorized loops.
pub(crate) trait Problem: 'static {
    /// All that the finished vertices pass on to the others.
    type State: Pod + Eq + Send + Sync;

    /// The state of the empty cut.
    const EMPTY: Self::State;

    /// Whether `rename` does anything.
    const RENAMES: bool = false;

    /// Offers each child of each state, parents in order.
    fn expand(step: &Step, states: &[Self::State], children: &mut Children<Self::State>);

    /// The marks of the cut's edges.
    fn marks(state: &Self::State) -> Planes;

    /// The mark of one edge.
    #[inline(always)]
    fn mark(state: &Self::State, slot: Slot) -> Mark {
        mark_in(Self::marks(state), slot)
    }

    /// Makes marks equal if they differ only by a symmetry of the problem.
    #[inline(always)]
    fn rename(marks: Planes) -> Planes {
        marks
    }

    /// The state that stands for all its renamings.
    #[inline(always)]
    fn representative(state: Self::State) -> Self::State {
        state
    }

    /// Moves to the front the pairs of states that make a solution, and returns how many there are.
    #[inline(always)]
    fn keep_solutions(
        _: Lanes,
        left: &[Self::State],
        right: &[Self::State],
        pairs: &mut [Pair],
    ) -> usize {
        keep_pairs(left, right, pairs, |&a, &b| Self::representative(a) == Self::representative(b))
    }

    /// How much a pair that meets in this state adds to a sum.
    #[inline(always)]
    fn weight(_: &Self::State) -> u64 {
        1
    }

    /// The number of solutions, from the weighted sum over all pairs.
    fn finish(sum: Count) -> Count {
        sum
    }

    /// States that differ in this can neither merge nor join while these slots stay in the cut.
    #[inline(always)]
    fn signature(state: &Self::State, slots: Slots) -> Planes {
        Self::rename(Self::marks(state) & planes_of(slots))
    }
}

/// A hash of a state, or of a signature, to be read from its top bits.
#[inline(always)]
pub(super) fn hash<S: Pod>(state: &S) -> u64 {
    let words = bytemuck::bytes_of(state).as_chunks().0.iter().map(|&w| u64::from_le_bytes(w));
    let sum = words.fold(0, |sum: u64, word| (sum.rotate_left(23) ^ word).wrapping_mul(GOLDEN));
    (sum ^ sum >> 32).wrapping_mul(GOLDEN)
}

/// The next layer, as it is written.
pub(crate) struct Children<'a, S> {
    pub(super) states: &'a mut [S],
    pub(super) parents: &'a mut [u32],
    pub(super) len: usize,
}

impl<S: Copy> Children<'_, S> {
    /// Adds a child if it is `alive`. It is written either way, which saves a hard branch.
    #[inline(always)]
    pub fn offer(&mut self, parent: u32, alive: bool, state: S) -> &mut S {
        self.parents[self.len] = parent;
        let child = &mut self.states[self.len];
        *child = state;
        self.len += usize::from(alive);
        child
    }
}
