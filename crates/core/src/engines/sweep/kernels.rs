//! The sweep's kernels: steps on paths in [`Columns`], and the join's test of how paths close.
//!
//! Each half of a join pairs the used edges of the middle cut by paths. If the left half pairs them as
//! (0 1)(2 3) and the right as (1 2)(3 0), they close into one cycle; against (0 1)(2 3) they close into
//! two. The portable twins walk along the paths, and the others use `doubling.rs`.

#![allow(unsafe_code)]

#[cfg_attr(not(target_arch = "x86_64"), path = "kernels/no_columns.rs")]
mod columns;
#[cfg(any(target_arch = "x86_64", target_arch = "aarch64"))]
mod doubling;
mod portable;

use super::mates::{Mates, ODD};
use super::pairs::Pairs;
use crate::Simd;
use crate::simd::{self, Lanes};
pub(super) use columns::Columns;

/// A pair weighs 1 if its paths close into one cycle.
pub(crate) fn weigh_cycles(lanes: Lanes, states: [&[Mates]; 2], pairs: &mut Pairs) {
    weigh::<0>(lanes, states, pairs);
}

/// A pair weighs 2^cycles if its paths close into cycles that are all even.
pub(crate) fn weigh_factors(lanes: Lanes, states: [&[Mates]; 2], pairs: &mut Pairs) {
    weigh::<ODD>(lanes, states, pairs);
}

/// Runs the kernel of `doubling.rs` on one type of vector, compiled for these instructions.
macro_rules! weigh_with {
    ($vector:ty, $features:literal, $states:ident, $pairs:ident) => {{
        #[target_feature(enable = $features)]
        fn kernel<const PARITY: u8>(states: [&[Mates]; 2], pairs: &mut Pairs) {
            // SAFETY: this function has the instructions.
            unsafe { doubling::weigh::<$vector, PARITY>(states, pairs) }
        }
        // SAFETY: `Lanes` has found the instructions on the processor.
        unsafe { kernel::<PARITY>($states, $pairs) }
    }};
}

fn weigh<const PARITY: u8>(lanes: Lanes, states: [&[Mates]; 2], pairs: &mut Pairs) {
    match lanes.simd() {
        // With only 16 slots, four states fill a vector.
        #[cfg(target_arch = "x86_64")]
        Simd::Avx512 if lanes.has_vbmi() && pairs.slots >> 16 != 0 => {
            weigh_with!(simd::Vbmi, "avx512vbmi,avx512vl,bmi1,bmi2,popcnt", states, pairs)
        }
        #[cfg(target_arch = "x86_64")]
        Simd::Avx512 => {
            weigh_with!(simd::Avx512, "avx512bw,avx512vl,bmi1,bmi2,popcnt", states, pairs)
        }
        #[cfg(target_arch = "x86_64")]
        Simd::Avx2 => weigh_with!(simd::Avx2, "avx2,bmi1,bmi2,popcnt", states, pairs),
        #[cfg(target_arch = "aarch64")]
        Simd::Neon => weigh_with!(simd::Neon, "neon", states, pairs),
        _ if PARITY == 0 => portable::weigh_cycles(states, pairs),
        _ => portable::weigh_factors(states, pairs),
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
        use simd::Bytes;
        // SAFETY: every 64-bit ARM processor has NEON.
        let [low, high] =
            [0, 1].map(|part| unsafe { simd::Neon::load(&[&bytes], part) }.top_bits());
        (low | high << 16) as u32
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    portable::top_bits(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;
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

    #[test]
    fn weights_agree() {
        check_weights::<0>(weigh_cycles);
        check_weights::<ODD>(weigh_factors);
    }
}
