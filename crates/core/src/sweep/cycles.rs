//! Hamiltonian cycles. A state says which cut edges are in use, and how paths pair them.
//!
//! Both halves of a sweep have vertices, so a path that closes inside one is never a solution.

use std::hint::select_unpredictable as select;

use arrayvec::ArrayVec;
use bytemuck::{Pod, Zeroable};

use super::join::Pair;
use super::layout::{Planes, Slot, Slots, Step};
use super::problem::{Children, Problem};
use crate::question::Mark;
use crate::simd::Lanes;

/// The mate of an unused slot. Byte shuffles read its low bits, and byte masks its top bit.
const UNUSED: Slot = 0x80 | 31;

/// For each slot, the slot at the other end of its path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, align(32))]
pub(crate) struct Mates([Slot; 32]);

impl Mates {
    pub const EMPTY: Self = Self([UNUSED; 32]);

    /// Each slot's own number.
    #[cfg(target_arch = "x86_64")]
    pub const SLOTS: Self = {
        let (mut slots, mut slot) = (Self::EMPTY, 0);
        while slot < 32 {
            slots.0[slot] = slot as Slot;
            slot += 1;
        }
        slots
    };

    #[inline(always)]
    pub fn mate(&self, slot: Slot) -> Slot {
        self.0[usize::from(slot % 32)]
    }

    #[inline(always)]
    fn set(&mut self, slot: Slot, mate: Slot) {
        self.0[usize::from(slot % 32)] = mate;
    }

    #[inline(always)]
    pub fn join(&mut self, a: Slot, b: Slot) {
        self.set(a, b);
        self.set(b, a);
    }

    #[inline(always)]
    pub fn used(&self) -> Slots {
        // The product moves the top bit of byte i to bit 56 + i.
        let tops = |&bytes: &[u8; 8]| {
            let tops = u64::from_le_bytes(bytes) & 0x8080_8080_8080_8080;
            (tops.wrapping_mul(0x0002_0408_1020_4081) >> 56) as Slots
        };
        !self.0.as_chunks().0.iter().rev().fold(0, |unused, bytes| unused << 8 | tops(bytes))
    }
}

pub(crate) struct Cycles;

impl Problem for Cycles {
    type State = Mates;

    const EMPTY: Mates = Mates::EMPTY;

    #[inline(always)]
    fn expand(step: &Step, states: &[Mates], children: &mut Children<Mates>) {
        match (step.ins.as_slice(), step.outs.as_slice()) {
            (&[old], &[_, new]) => {
                for (parent, state) in (0..).zip(states) {
                    // A path that arrives goes on along either edge. Otherwise one starts here.
                    let mate = state.mate(old);
                    let arrives = mate != UNUSED;
                    let child = children.offer(parent, true, *state);
                    child.set(old, select(arrives, mate, new));
                    child.set(new, select(arrives, UNUSED, old));
                    let child = children.offer(parent, arrives, *state);
                    child.set(old, UNUSED);
                    child.join(new, mate);
                }
            }
            (&[kept, gone], &[_]) => {
                for (parent, state) in (0..).zip(states) {
                    // Two paths that arrive become one. A single one goes on along the new edge.
                    let (a, b) = (state.mate(kept), state.mate(gone));
                    let child = children.offer(parent, (a != b) & (a != gone), *state);
                    child.set(kept, UNUSED);
                    child.set(gone, UNUSED);
                    child.join(select(a == UNUSED, kept, a), select(b == UNUSED, kept, b));
                }
            }
            _ => (0..).zip(states).for_each(|(parent, s)| expand_any(step, parent, s, children)),
        }
    }

    #[inline(always)]
    fn marks(state: &Mates) -> Planes {
        state.used().into()
    }

    #[inline(always)]
    fn mark(state: &Mates, slot: Slot) -> Mark {
        Mark::from(state.mate(slot) != UNUSED)
    }

    #[inline(always)]
    fn keep_solutions(lanes: Lanes, left: &[Mates], right: &[Mates], pairs: &mut [Pair]) -> usize {
        lanes.keep_cycles(left, right, pairs)
    }
}

/// Uses two edges of any vertex, in every way: those on which paths arrive, and enough new ones.
#[inline(always)]
fn expand_any(step: &Step, parent: u32, state: &Mates, children: &mut Children<Mates>) {
    let mut ends = ArrayVec::<Slot, 6>::new();
    ends.extend(step.ins.iter().map(|&slot| state.mate(slot)).filter(|&mate| mate != UNUSED));
    let arrived = ends.len();
    if arrived > 2 || ends.iter().any(|end| step.ins.contains(end)) {
        return;
    }
    ends.extend(step.outs.iter().copied());
    for second in 1..ends.len() {
        // The ends that arrived come first, and must be among the two.
        for first in (0..second).filter(|&first| (0..arrived).all(|i| i == first || i == second)) {
            let child = children.offer(parent, true, *state);
            step.ins.iter().for_each(|&slot| child.set(slot, UNUSED));
            child.join(ends[first], ends[second]);
        }
    }
}
