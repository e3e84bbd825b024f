//! Paths through the finished vertices, as the cut sees them.

use arrayvec::ArrayVec;
use bytemuck::{Pod, Zeroable};

use super::problem::Children;
use crate::plan::{Slot, Slots, Step};
use crate::simd::Part;

/// The mate of an unused slot. Byte shuffles read its low bits, and byte masks its top bit.
pub(crate) const UNUSED: u8 = 0x80 | 31;

/// Set at both ends of a path with an odd number of vertices, in a problem that cares.
pub(crate) const ODD: u8 = 0x20;

/// For each slot, the slot at the other end of its path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(C, align(32))]
pub(crate) struct Mates([u8; 32]);

impl Mates {
    pub const EMPTY: Self = Self([UNUSED; 32]);

    /// Each slot's own number, times a factor.
    pub const fn multiples(factor: u8) -> Self {
        let (mut slots, mut slot) = (Self::EMPTY, 0);
        while slot < 32 {
            slots.0[slot] = slot as Slot * factor;
            slot += 1;
        }
        slots
    }

    #[inline(always)]
    pub fn half(&self, half: usize) -> Part {
        self.0.as_chunks().0[half]
    }

    #[inline(always)]
    pub fn set_half(&mut self, half: usize, mates: Part) {
        self.0.as_chunks_mut().0[half] = mates;
    }

    /// Like all methods here, it ignores the flags on a slot's number.
    #[inline(always)]
    pub fn mate(&self, slot: Slot) -> u8 {
        self.0[usize::from(slot % 32)]
    }

    #[inline(always)]
    pub fn set(&mut self, slot: Slot, mate: u8) {
        self.0[usize::from(slot % 32)] = mate;
    }

    /// Makes one path of two that end here, or start here, through a new vertex. With `PARITY` at
    /// [`ODD`] and not 0, their parities and the vertex's own add up.
    #[inline(always)]
    pub fn join<const PARITY: u8>(&mut self, a: u8, b: u8) {
        self.set(a, b ^ !a & PARITY);
        self.set(b, a ^ !b & PARITY);
    }

    /// The state without the slots that a step closes, and the far ends of the paths that arrive in them.
    #[inline(always)]
    pub fn close(&self, step: &Step) -> (Self, ArrayVec<u8, 6>) {
        let (mut rest, mut ends) = (*self, ArrayVec::new());
        for &slot in &step.ins {
            ends.extend(Some(self.mate(slot)).filter(|&mate| mate != UNUSED));
            rest.set(slot, UNUSED);
        }
        (rest, ends)
    }

    #[inline(always)]
    pub fn used(&self) -> Slots {
        !super::kernels::top_bits(self.0)
    }
}

/// Uses two edges of a vertex in every way: those on which paths arrive, and enough new ones.
///
/// With `PARITY` at 0, a path that closes is a dead end. At [`ODD`], one that closes an even cycle
/// has two children, for the cycle's two colorings.
#[inline(always)]
pub(crate) fn expand<const PARITY: u8>(
    step: &Step,
    states: &[Mates],
    children: &mut Children<Mates>,
) {
    use std::hint::select_unpredictable as select;

    match (step.ins.as_slice(), step.outs.as_slice()) {
        (&[old], &[_, new]) => {
            for (parent, state) in (0..).zip(states) {
                // A path that arrives goes on along either edge. Otherwise one starts here.
                let mate = state.mate(old);
                let arrives = mate != UNUSED;
                let [first, second] = children.offer_two(parent, arrives, state);
                first.join::<PARITY>(old, select(arrives, mate, new));
                second.set(old, UNUSED);
                second.join::<PARITY>(new, mate);
            }
        }
        (&[kept, gone], &[_]) => {
            for (parent, state) in (0..).zip(states) {
                // Two paths that arrive become one. A single one goes on along the new edge.
                let (a, b) = (state.mate(kept), state.mate(gone));
                if PARITY != 0 && a == gone | ODD {
                    expand_any::<PARITY>(step, parent, state, children);
                    continue;
                }
                let child = children.offer(parent, (a & b != UNUSED) & (a != gone), state);
                child.set(kept, UNUSED);
                child.set(gone, UNUSED);
                child.join::<PARITY>(select(a == UNUSED, kept, a), select(b == UNUSED, kept, b));
            }
        }
        _ => (0..)
            .zip(states)
            .for_each(|(parent, state)| expand_any::<PARITY>(step, parent, state, children)),
    }
}

#[inline(always)]
fn expand_any<const PARITY: u8>(
    step: &Step,
    parent: u32,
    state: &Mates,
    children: &mut Children<Mates>,
) {
    let (rest, mut ends) = state.close(step);
    let arrived = ends.len();
    if arrived > 2 {
        return;
    }
    if ends.first().is_some_and(|end| step.ins.contains(&(end & !ODD))) {
        // An odd path and this vertex make an even cycle.
        children.offer(parent, ends[0] & PARITY != 0, &rest);
        children.offer(parent, ends[0] & PARITY != 0, &rest);
        return;
    }
    ends.extend(step.outs.iter().copied());
    for second in 1..ends.len() {
        // The ends that arrived come first, and must be among the two.
        for first in (0..second).filter(|&first| (0..arrived).all(|i| i == first || i == second)) {
            children.offer(parent, true, &rest).join::<PARITY>(ends[first], ends[second]);
        }
    }
}
