//! The sweep's kernels: steps on paths in [`Columns`], and the join's test of how paths close.
//!
//! Each half of a join pairs the used edges of the middle cut by paths. If the left half pairs them as
//! (0 1)(2 3) and the right as (1 2)(3 0), they close into one cycle; against (0 1)(2 3) they close into
//! two. The portable twins walk along the paths, and the others use `doubling.rs`.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg_attr(not(target_arch = "x86_64"), path = "kernels/no_columns.rs")]
mod columns;
#[cfg(target_arch = "x86_64")]
mod doubling;
mod portable;

use super::mates::Mates;
use super::pairs::Pairs;
use crate::simd::{Lanes, dispatch};
#[cfg(target_arch = "x86_64")]
pub(crate) use avx2::look_up;
pub(super) use columns::Columns;

/// A pair weighs 1 if its paths close into one cycle.
pub(crate) fn weigh_cycles(lanes: Lanes, states: [&[Mates]; 2], pairs: &mut Pairs) {
    dispatch!(lanes, weigh_cycles(states, pairs));
}

/// A pair weighs 2^cycles if its paths close into cycles that are all even.
pub(crate) fn weigh_factors(lanes: Lanes, states: [&[Mates]; 2], pairs: &mut Pairs) {
    dispatch!(lanes, weigh_factors(states, pairs));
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
    #[cfg(not(target_arch = "x86_64"))]
    portable::top_bits(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Simd;
    use crate::engines::sweep::mates::ODD;
    use crate::random::Random;

    /// A random pairing of the last so many slots.
    fn random_mates<const PARITY: u8>(ends: u8, random: &mut Random) -> Mates {
        let (mut slots, mut mates): (Vec<u8>, _) = ((31 - ends..31).collect(), Mates::EMPTY);
        while let Some(slot) = slots.pop() {
            let flag = random.next() as u8 & PARITY;
            mates.join::<PARITY>(slot, slots.swap_remove(random.below(slots.len())) | flag);
        }
        mates
    }

    fn check_weights<const PARITY: u8>(weigh: fn(Lanes, [&[Mates]; 2], &mut Pairs)) {
        let mut random = Random(2);
        for ends in (0..=30).step_by(2) {
            // A few states use other slots.
            let ends = |index| if index % 50 == 49 { 30 - ends } else { ends };
            let states: Vec<_> =
                (0..500).map(|i| random_mates::<PARITY>(ends(i), &mut random)).collect();
            let run = |lanes: Lanes| {
                let mut pairs = Pairs::new();
                pairs.left = std::array::from_fn(|index| index as u32 % 500);
                pairs.right = std::array::from_fn(|index| index as u32 * 7 % 500);
                pairs.len = Pairs::CAPACITY;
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

    #[test]
    fn weights_agree() {
        check_weights::<0>(weigh_cycles);
        check_weights::<ODD>(weigh_factors);
    }
}
