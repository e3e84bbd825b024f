//! All pairs of two sets of states that use the same slots.
//!
//! There are seldom more than 16 of those. They are then first numbered from 0, so that a state fits 16 bytes.
//! A lookup is then one instruction, and serves as many pairs as a vector has parts.

use super::doubling::weigh;
use super::rows::{ABREAST, Rows};
use crate::engines::sweep::mates::{Mates, ODD, UNUSED};
use crate::plan::{Slot, Slots};
use crate::simd::{Bytes, Kernel, Part};

/// Some states of a block, by their places.
#[derive(Clone, Copy)]
pub(crate) struct Members<'a> {
    pub states: &'a [Mates],
    pub counts: &'a [u64],
    pub places: &'a [u32],
}

/// States of 16 bytes, and their counts. The last few may be padding, with the count 0.
#[derive(Default)]
pub(crate) struct Narrowed(Vec<([Part; ABREAST], [u64; ABREAST])>);

/// The sum over all pairs of the weight times both counts.
pub(super) struct Product<'a, const PARITY: u8> {
    pub slots: Slots,
    /// The fewer states come first.
    pub sides: [Members<'a>; 2],
    pub scratch: &'a mut [Narrowed; 2],
}

impl<const PARITY: u8> Kernel for Product<'_, PARITY> {
    type Output = u128;

    #[inline(always)]
    fn run<B: Bytes>(self, vector: B) -> u128 {
        if self.slots.count_ones() > 16 {
            return self.with_all_slots(vector);
        }
        // The old slot of each new one, and the new slot of each old one. The spare slot is never in use.
        let (mut old, mut new, mut left) = ([UNUSED % 32; 16], Mates::EMPTY, self.slots);
        for (place, old) in (0..self.slots.count_ones() as Slot).zip(&mut old) {
            *old = left.trailing_zeros() as Slot;
            new.set(*old, place);
            left &= left - 1;
        }
        let renaming = (Rows::gather(vector, |_, _| old), Rows::of(vector, [&new; ABREAST]));
        let [few, many] = self.scratch;
        few.fill(vector, renaming, self.sides[0]);
        many.fill(vector, renaming, self.sides[1]);
        let mut total = 0;
        for index in 0..self.sides[0].places.len() {
            let (states, counts) = &few.0[index / ABREAST];
            let (own, mut sums) =
                (Rows::<B, 1>::gather(vector, |_, _| states[index % ABREAST]), [0; ABREAST]);
            for (others, counts) in &many.0 {
                let weights =
                    weigh::<B, 1, PARITY>(own, Rows::gather(vector, |row, _| others[row]));
                for row in 0..ABREAST {
                    sums[row] += u64::from(weights[row]) * counts[row];
                }
            }
            total += u128::from(sums.iter().sum::<u64>()) * u128::from(counts[index % ABREAST]);
        }
        total
    }
}

impl<const PARITY: u8> Product<'_, PARITY> {
    #[inline(always)]
    fn with_all_slots<B: Bytes>(self, vector: B) -> u128 {
        let ([few, many], mut total) = (self.sides, 0);
        for places in many.places.chunks(ABREAST) {
            let (others, counts) = many.abreast(places);
            let others = Rows::<B, 2>::of(vector, others);
            for &place in few.places {
                let weights =
                    weigh::<B, 2, PARITY>(others.repeat(&few.states[place as usize]), others);
                total += u128::from(dot(weights, &counts)) * u128::from(few.counts[place as usize]);
            }
        }
        total
    }
}

#[inline(always)]
fn dot(weights: [u32; ABREAST], counts: &[u64; ABREAST]) -> u64 {
    weights.into_iter().zip(counts).map(|(weight, count)| u64::from(weight) * count).sum()
}

impl<'a> Members<'a> {
    /// The states at a few places, and their counts. The last is repeated, with the count 0.
    #[inline(always)]
    fn abreast(self, places: &[u32]) -> ([&'a Mates; ABREAST], [u64; ABREAST]) {
        let (mut states, mut counts) = ([&Mates::EMPTY; ABREAST], [0; ABREAST]);
        for row in 0..ABREAST {
            let place = places[row.min(places.len() - 1)] as usize;
            states[row] = &self.states[place];
            counts[row] = self.counts[place] * u64::from(row < places.len());
        }
        (states, counts)
    }
}

impl Narrowed {
    pub fn bytes(&self) -> usize {
        size_of_val(self.0.as_slice())
    }

    #[inline(always)]
    fn fill<B: Bytes>(
        &mut self,
        vector: B,
        (old, new): (Rows<B, 1>, Rows<B, 2>),
        members: Members,
    ) {
        self.0.clear();
        for places in members.places.chunks(ABREAST) {
            let (states, counts) = members.abreast(places);
            let mates = old.look_up(Rows::<B, 2>::of(vector, states));
            let flags = mates.and(mates.splat(ODD | 0x80));
            let rows = mates.look_up(new).and(mates.splat(15)).or(flags);
            self.0.push(([rows.row(0), rows.row(1), rows.row(2), rows.row(3)], counts));
        }
    }
}
