//! The sweep's kernels: steps on paths in [`Columns`], and the join's test of how paths close.
//!
//! Each half of a join pairs the used edges of the middle cut by paths. If the left half pairs them as
//! (0 1)(2 3) and the right as (1 2)(3 0), they close into one cycle; against (0 1)(2 3) they close into
//! two. The portable twins walk along the paths, and the others use `doubling.rs`.

#![allow(unsafe_code)]

mod columns;
mod doubling;
mod portable;
mod product;
mod rows;

use super::mates::{Mates, ODD};
use super::pairs::Pairs;
use crate::plan::Slots;
use crate::simd::Lanes;
pub(super) use columns::Columns;
use doubling::WeighPairs;
use product::Product;
pub(super) use product::{Members, Narrowed};

/// A pair weighs 1 if its paths close into one cycle.
pub(crate) fn weigh_cycles(lanes: Lanes, states: [&[Mates]; 2], pairs: &mut Pairs) {
    weigh::<0>(lanes, states, pairs);
}

/// A pair weighs 2^cycles if its paths close into cycles that are all even.
pub(crate) fn weigh_factors(lanes: Lanes, states: [&[Mates]; 2], pairs: &mut Pairs) {
    weigh::<ODD>(lanes, states, pairs);
}

fn weigh<const PARITY: u8>(lanes: Lanes, states: [&[Mates]; 2], pairs: &mut Pairs) {
    if lanes.run(WeighPairs::<PARITY>(states, pairs)).is_none() {
        pairs.weigh(states, |left, right| match left.used() {
            slots if slots == right.used() => portable::weigh::<PARITY>(slots, left, right),
            _ => 0,
        });
    }
}

/// The sum, over all pairs of two sets of states that use these slots, of the weight times both counts.
/// Pairs are weighed as cycles if the parity is 0, and else as factors.
pub(super) fn sum_products(
    lanes: Lanes,
    (slots, parity): (Slots, u8),
    sides: [Members; 2],
    scratch: &mut [Narrowed; 2],
) -> u128 {
    match parity {
        0 => lanes
            .run(Product::<0> { slots, sides, scratch })
            .unwrap_or_else(|| portable::product::<0>(slots, sides)),
        _ => lanes
            .run(Product::<ODD> { slots, sides, scratch })
            .unwrap_or_else(|| portable::product::<ODD>(slots, sides)),
    }
}

/// The top bit of each byte.
#[inline(always)]
pub(super) fn top_bits(bytes: [u8; 32]) -> u32 {
    #[cfg(target_arch = "x86_64")]
    {
        let halves: [std::arch::x86_64::__m128i; 2] = bytemuck::cast(bytes);
        // SAFETY: every x86-64 processor has SSE2.
        let [low, high] =
            halves.map(|half| unsafe { std::arch::x86_64::_mm_movemask_epi8(half) } as u32);
        low | high << 16
    }
    #[cfg(target_arch = "aarch64")]
    {
        let [low, high] = bytemuck::cast::<_, [_; 2]>(bytes).map(crate::simd::neon::top_bits);
        low | high << 16
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    portable::top_bits(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simd;
    use crate::random::Random;

    /// A random pairing of the last so many slots of a cut.
    fn random_mates<const PARITY: u8>(ends: u8, width: u8, random: &mut Random) -> Mates {
        let (mut slots, mut mates): (Vec<u8>, _) = ((width - ends..width).collect(), Mates::EMPTY);
        while let Some(slot) = slots.pop() {
            let flag = random.next() as u8 & PARITY;
            mates.join::<PARITY>(slot, slots.swap_remove(random.below(slots.len())) | flag);
        }
        mates
    }

    fn check_weights<const PARITY: u8>(weigh: fn(Lanes, [&[Mates]; 2], &mut Pairs)) {
        let mut random = Random(2);
        for (ends, width) in [16, 31].into_iter().flat_map(|w| (0..=w).step_by(2).zip([w; 16])) {
            // A few states use other slots.
            let ends = |index| if index % 50 == 49 { width / 2 * 2 - ends } else { ends };
            let states: Vec<_> =
                (0..500).map(|i| random_mates::<PARITY>(ends(i), width, &mut random)).collect();
            let run = |lanes: Lanes| {
                let mut pairs = Pairs::new();
                pairs.left = std::array::from_fn(|index| index as u32 % 500);
                pairs.right = std::array::from_fn(|index| index as u32 * 7 % 500);
                (pairs.len, pairs.slots) = (Pairs::CAPACITY, (1 << width) - 1);
                weigh(lanes, [&states; 2], &mut pairs);
                pairs.keep_solutions();
                pairs.iter().collect::<Vec<_>>()
            };
            let expected = run(Lanes::new(Simd::Portable).unwrap());
            assert!(ends(0) == 0 || !expected.is_empty());
            Lanes::all_for_test().for_each(|lanes| assert_eq!(run(lanes), expected));
            states
                .iter()
                .map(|&state| bytemuck::cast(state))
                .for_each(|bytes| assert_eq!(top_bits(bytes), portable::top_bits(bytes)));
        }
    }

    fn check_products<const PARITY: u8>() {
        let mut random = Random(3);
        for (ends, width) in (0..=30).step_by(2).flat_map(|ends| [(ends, 31), (ends, ends.max(19))])
        {
            let states =
                Vec::from_iter((0..40).map(|_| random_mates::<PARITY>(ends, width, &mut random)));
            let counts = &Vec::from_iter((0..40).map(|_| random.next() % 1000));
            let places = Vec::from_iter((0..40).rev());
            let sides = <[_; 2]>::from(places.split_at(3 + usize::from(ends) / 2));
            let sides = sides.map(|places| Members { states: &states, counts, places });
            let expected = portable::product::<PARITY>(states[0].used(), sides);
            assert!(ends == 0 || expected > 0);
            for lanes in Lanes::all_for_test() {
                let found =
                    sum_products(lanes, (states[0].used(), PARITY), sides, &mut Default::default());
                assert_eq!(found, expected, "{ends} ends with {lanes:?}");
            }
        }
    }

    #[test]
    fn products_agree() {
        check_products::<0>();
        check_products::<ODD>();
    }

    #[test]
    fn weights_agree() {
        check_weights::<0>(weigh_cycles);
        check_weights::<ODD>(weigh_factors);
    }
}
