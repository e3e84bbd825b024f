//! All pairs of two sets of states that use the same slots.
//!
//! There are seldom more than 16 of those. They are then first numbered from 0, so that a state fits 16 bytes.
//! A lookup is then one instruction, and serves as many pairs as a vector has parts.

use std::array::from_fn;

use bytemuck::cast;

use super::doubling::factor;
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

/// The counts of a few states. Each fills a part, with a 0 after it.
type CountParts = [[u64; 2]; ABREAST];

/// States of 16 bytes, and their counts. The last few may be padding, with the count 0.
#[derive(Default)]
pub(crate) struct Narrowed(Vec<([Part; ABREAST], CountParts)>);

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
        if self.slots == 0 && PARITY == 0 {
            return 0;
        } else if self.slots.count_ones() > 16 {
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
        let slots = (1 << self.slots.count_ones()) - 1;
        let sides = (self.sides[0].places.len(), &*few, &*many);
        // A constant lets the compiler unroll the walks of the usual lengths.
        match Sum::<B, 1, PARITY>::new(vector, slots) {
            sum @ Sum { steps: 2, .. } => Sum { steps: 2, ..sum }.of_narrowed(sides),
            sum @ Sum { steps: 3, .. } => Sum { steps: 3, ..sum }.of_narrowed(sides),
            sum @ Sum { steps: 4, .. } => Sum { steps: 4, ..sum }.of_narrowed(sides),
            sum => sum.of_narrowed(sides),
        }
    }
}

impl<const PARITY: u8> Product<'_, PARITY> {
    #[inline(always)]
    fn with_all_slots<B: Bytes>(self, vector: B) -> u128 {
        let ([few, many], mut total) = (self.sides, 0);
        let zero = Sum::<B, 2, PARITY>::new(vector, self.slots);
        for places in many.places.chunks(ABREAST) {
            let (others, counts) = many.abreast(places);
            let others = Rows::of(vector, others);
            for &place in few.places {
                let sum = zero.add(others.repeat(&few.states[place as usize]), others, &counts);
                total += sum.times(few.counts[place as usize]);
            }
        }
        total
    }
}

/// A sum of weights times counts, over pairs of states that all use the same slots.
///
/// For cycles, a *step* from a slot goes along one path of each side. Where k paths on each side close into
/// several cycles, one of those is at most k/2 steps long. So a pair weighs 1 if no walk from any slot is
/// back at its start by then.
#[derive(Clone, Copy)]
struct Sum<B, const HALVES: usize, const PARITY: u8> {
    vector: B,
    /// The number of each slot that is in use, and elsewhere a byte that no state has.
    starts: Rows<B, HALVES>,
    steps: u32,
    /// Cycles are added up in vectors, and factors in words.
    of_cycles: Rows<B, 1>,
    of_factors: [u64; ABREAST],
}

impl<B: Bytes, const HALVES: usize, const PARITY: u8> Sum<B, HALVES, PARITY> {
    #[inline(always)]
    fn new(vector: B, slots: Slots) -> Self {
        let name = |slot: usize| if slots >> slot & 1 == 1 { slot as u8 } else { 0x7f };
        let starts = Rows::gather(vector, |_, half| from_fn(|byte| name(16 * half + byte)));
        let (of_cycles, of_factors) = (Rows::gather(vector, |_, _| [0; 16]), [0; ABREAST]);
        Self { vector, starts, steps: slots.count_ones() / 4, of_cycles, of_factors }
    }

    #[inline(always)]
    fn add(mut self, left: Rows<B, HALVES>, right: Rows<B, HALVES>, counts: &CountParts) -> Self {
        if PARITY != 0 {
            let weights = factor(left, right);
            self.of_factors =
                from_fn(|row| self.of_factors[row] + u64::from(weights[row]) * counts[row][0]);
            return self;
        }
        let step = right.look_up(left);
        let (mut walk, mut is_back) = (step, step.splat(0));
        for _ in 0..self.steps {
            is_back = is_back.or(walk.eq(self.starts));
            walk = walk.look_up(step);
        }
        let terms = is_back.clear_rows().and(Rows::gather(self.vector, |row, _| cast(counts[row])));
        Self { of_cycles: self.of_cycles.add_words(terms), ..self }
    }

    #[inline(always)]
    fn times(self, count: u64) -> u128 {
        let mut sum = 0;
        for row in 0..ABREAST {
            sum += self.of_factors[row] + cast::<_, [u64; 2]>(self.of_cycles.row(row))[0];
        }
        u128::from(sum) * u128::from(count)
    }
}

impl<B: Bytes, const PARITY: u8> Sum<B, 1, PARITY> {
    /// The total for so many states of one side, and all of the other.
    #[inline(always)]
    fn of_narrowed(self, (len, few, many): (usize, &Narrowed, &Narrowed)) -> u128 {
        let mut total = 0;
        for index in 0..len {
            let ((states, counts), mut sum) = (&few.0[index / ABREAST], self);
            let own = Rows::gather(self.vector, |_, _| states[index % ABREAST]);
            for (others, counts) in &many.0 {
                sum = sum.add(own, Rows::gather(self.vector, |row, _| others[row]), counts);
            }
            total += sum.times(counts[index % ABREAST][0]);
        }
        total
    }
}

impl<'a> Members<'a> {
    /// The states at a few places, and their counts. The last is repeated, with the count 0.
    #[inline(always)]
    fn abreast(self, places: &[u32]) -> ([&'a Mates; ABREAST], CountParts) {
        let (mut states, mut counts) = ([&Mates::EMPTY; ABREAST], [[0; 2]; ABREAST]);
        for row in 0..ABREAST {
            let place = places[row.min(places.len() - 1)] as usize;
            states[row] = &self.states[place];
            counts[row][0] = self.counts[place] * u64::from(row < places.len());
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
