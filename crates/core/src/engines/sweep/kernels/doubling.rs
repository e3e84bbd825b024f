//! The cycles that two sets of paths close into, found by pointer doubling on all slots at once.
//!
//! Each end takes the smallest name within 2, 4, 8 and then 16 paths along its cycle. So on each
//! cycle just one end, the leader, keeps its own. What a lookup gives at unused slots does not matter.

use super::rows::{ABREAST, Rows};
use crate::engines::sweep::mates::{Mates, ODD};
use crate::engines::sweep::pairs::Pairs;
use crate::simd::{Bytes, Kernel};

/// Sets the weight of each pair.
pub(super) struct WeighPairs<'a, const PARITY: u8>(pub [&'a [Mates]; 2], pub &'a mut Pairs);

impl<const PARITY: u8> Kernel for WeighPairs<'_, PARITY> {
    type Output = ();

    #[inline(always)]
    fn run<B: Bytes>(self, vector: B) {
        match self.1.slots >> 16 {
            0 => self.in_halves::<B, 1>(vector),
            _ => self.in_halves::<B, 2>(vector),
        }
    }
}

impl<const PARITY: u8> WeighPairs<'_, PARITY> {
    #[inline(always)]
    fn in_halves<B: Bytes, const HALVES: usize>(self, vector: B) {
        self.1.weigh_abreast::<_, ABREAST>(
            self.0,
            #[inline(always)]
            |left, right| {
                weigh::<B, HALVES, PARITY>(Rows::of(vector, left), Rows::of(vector, right))
            },
        );
    }
}

/// The weight of each pair: that of [`cycle`] if `PARITY` is 0, and else that of [`factor`].
#[inline(always)]
fn weigh<B: Bytes, const HALVES: usize, const PARITY: u8>(
    left: Rows<B, HALVES>,
    right: Rows<B, HALVES>,
) -> [u32; ABREAST] {
    if PARITY == 0 { cycle(left, right) } else { factor(left, right) }
}

/// Enough for half as many paths as there are slots.
const fn doublings(halves: usize) -> usize {
    2 + halves
}

/// For each pair, 1 if there is just one cycle.
#[inline(always)]
fn cycle<B: Bytes, const HALVES: usize>(
    left: Rows<B, HALVES>,
    right: Rows<B, HALVES>,
) -> [u32; ABREAST] {
    let own = left.repeat(&const { Mates::multiples(1) });
    let (mut jump, mut names) = (left.look_up(right), own.min(left));
    for _ in 0..doublings(HALVES) {
        names = names.min(jump.look_up(names));
        jump = jump.look_up(jump);
    }
    // Both sides use an even number of slots. So if those differ, they do in two or more.
    let leaders = names.eq(own).and(left.xor(left.splat(0xff)));
    leaders.or(left.xor(right)).top_bits().map(|bits| u32::from(bits.is_power_of_two()))
}

/// For each pair, 2 to the number of cycles, or 0 if one is odd.
///
/// A name is twice a slot, plus the parity of the way there. Only on an even cycle can each end's
/// name agree with that of the next.
#[inline(always)]
pub(super) fn factor<B: Bytes, const HALVES: usize>(
    left: Rows<B, HALVES>,
    right: Rows<B, HALVES>,
) -> [u32; ABREAST] {
    let (own, step) = (left.repeat(&const { Mates::multiples(2) }), then(left, right));
    let (mut jump, mut names) = (step, own.min(name_at(left, own)));
    for _ in 0..doublings(HALVES) {
        names = names.min(name_at(jump, names));
        jump = then(jump, jump);
    }
    let all = left.splat(0xff);
    let (used, disagree) = (left.xor(all), names.eq(name_at(step, names)).xor(all));
    let leaders = names.eq(own).and(used).top_bits();
    let faults = disagree.and(used).or(left.xor(right)).top_bits();
    std::array::from_fn(|pair| u32::from(faults[pair] == 0) << leaders[pair].count_ones())
}

/// Two jumps in a row, with their parities added.
#[inline(always)]
fn then<B: Bytes, const HALVES: usize>(
    first: Rows<B, HALVES>,
    second: Rows<B, HALVES>,
) -> Rows<B, HALVES> {
    first.look_up(second).xor(first.and(first.splat(ODD)))
}

/// The name at the end of a jump, as it is seen from its start.
#[inline(always)]
fn name_at<B: Bytes, const HALVES: usize>(
    jump: Rows<B, HALVES>,
    names: Rows<B, HALVES>,
) -> Rows<B, HALVES> {
    jump.look_up(names).xor(jump.and(jump.splat(ODD)).min(jump.splat(1)))
}
