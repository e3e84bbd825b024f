//! What the sweep needs to know about a kind of solution.

use bytemuck::Pod;

use super::pairs::Pairs;
use super::route::{Planes, planes_of};
use crate::engines::AutoTraits;
use crate::plan::{Scheme, Slots, Step};
use crate::random::GOLDEN;
use crate::simd::Lanes;

/// States and their transitions. Implementations are inlined into vectorized loops.
pub(crate) trait Problem: 'static {
    /// All that the finished vertices pass on to the others.
    type State: Pod + Eq + AutoTraits;

    /// The state of the empty cut.
    const EMPTY: Self::State;

    /// Its name in a plan.
    const SCHEME: Scheme;

    /// Whether `rename` does anything.
    const RENAMES: bool = false;

    /// If the states are [`Mates`](super::mates::Mates), the parity with which they are expanded.
    const PARITY: Option<u8> = None;

    /// Whether such states take just the steps of `mates::expand`, which the kernels in columns have too.
    const STEPS_IN_COLUMNS: bool = true;

    /// The most children of a state, by the number of edges that a step closes.
    const MOST_CHILDREN: [usize; 4] = [6, 2, 1, 1];

    /// Offers each child of each state, parents in order.
    fn expand(step: &Step, states: &[Self::State], children: &mut Children<Self::State>);

    /// The marks of the cut's edges.
    fn marks(state: &Self::State) -> Planes;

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

    /// Says how many solutions each pair of states makes.
    fn weigh(_: Lanes, states: [&[Self::State]; 2], pairs: &mut Pairs) {
        pairs.weigh(states, |left, right| (left == right).into());
    }

    /// States that differ in this can neither merge nor join while these slots stay in the cut.
    #[inline(always)]
    fn signature(state: &Self::State, slots: Slots) -> Planes {
        Self::rename(Self::marks(state) & planes_of(slots))
    }
}

/// A hash of a state, to be read from its top bits.
#[inline(always)]
pub(crate) fn hash<S: Pod>(state: &S) -> u64 {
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
    pub fn offer(&mut self, parent: u32, alive: bool, state: &S) -> &mut S {
        self.parents[self.len] = parent;
        let child = &mut self.states[self.len];
        *child = *state;
        self.len += usize::from(alive);
        child
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Gives the children from `first` on this parent, lets `keep` change them, and drops those that it refuses.
    #[inline(always)]
    pub fn revise(&mut self, first: usize, parent: u32, keep: impl Fn(&mut S) -> bool) {
        for index in first..std::mem::replace(&mut self.len, first) {
            let (is_kept, child) = (keep(&mut self.states[index]), self.len);
            if child != index {
                self.states[child] = self.states[index];
            }
            self.parents[child] = parent;
            self.len += usize::from(is_kept);
        }
    }

    /// Adds a child, and a second if that is `alive`.
    #[inline(always)]
    pub fn offer_two(&mut self, parent: u32, alive: bool, state: &S) -> [&mut S; 2] {
        let two = self.len..self.len + 2;
        self.parents[two.clone()].fill(parent);
        let [first, second] = &mut self.states[two] else {
            unreachable!("the range has two places")
        };
        (*first, *second) = (*state, *state);
        self.len += 1 + usize::from(alive);
        [first, second]
    }
}
