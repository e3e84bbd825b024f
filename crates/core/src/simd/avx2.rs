//! The kernels for AVX2.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{doubling, portable, with_unrolled_folds};
use crate::search::{Fold, Stage};
use crate::sweep::{Mates, Pairs};

pub(super) fn is_present() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("lzcnt")
        && is_x86_feature_detected!("popcnt")
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// For each set of dead lanes, the 32-bit halves of the others: 0b0101 gives 2, 3, 6, 7.
static SURVIVORS: [[u32; 8]; 16] = {
    let mut table = [[0; 8]; 16];
    let mut dead = 0;
    while dead < 16 {
        let (mut half, mut count) = (0, 0);
        while half < 8 {
            table[dead][count] = half;
            count += !dead >> (half / 2) & 1;
            half += 1;
        }
        dead += 1;
    }
    table
};

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn run_stage(stage: &Stage, parents: &[u64], children: &mut [u64]) -> usize {
    with_unrolled_folds!(run_folds(stage, parents, children))
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn run_folds(
    stage: &Stage,
    folds: impl IntoIterator<Item = Fold> + Clone,
    parents: &[u64],
    children: &mut [u64],
) -> usize {
    let all = |value: u64| _mm256_set1_epi64x(value as i64);
    let zero = _mm256_setzero_si256();
    // Both children of a parent of each color, side by side.
    let paint: [__m128i; 4] = std::array::from_fn(|c| cast([stage.paint[c], stage.paint[4 + c]]));
    let (twos, rest) = parents.as_chunks::<2>();
    let mut count = 0;
    for &two in twos {
        let [first, second] = two.map(|parent| paint[(parent >> stage.shift & 3) as usize]);
        let twice = _mm256_permute4x64_epi64::<0b01_01_00_00>(_mm256_castsi128_si256(cast(two)));
        let kept = _mm256_and_si256(twice, all(stage.keep));
        let mut lanes = _mm256_or_si256(kept, _mm256_set_m128i(second, first));
        let mut dead = zero;
        for fold in folds.clone() {
            let moved = _mm256_or_si256(
                _mm256_sllv_epi64(lanes, all(fold.rotation)),
                _mm256_srlv_epi64(lanes, all(64 - fold.rotation)),
            );
            lanes = _mm256_xor_si256(lanes, _mm256_and_si256(moved, all(fold.target)));
            let color = _mm256_and_si256(lanes, all(fold.target));
            dead = _mm256_or_si256(dead, _mm256_cmpeq_epi64(color, zero));
        }
        let dead = _mm256_movemask_pd(_mm256_castsi256_pd(dead)) as usize;
        let survivors = _mm256_permutevar8x32_epi32(lanes, cast(SURVIVORS[dead]));
        children[count..count + 4].copy_from_slice(&cast::<_, [u64; 4]>(survivors));
        count += 4 - dead.count_ones() as usize;
    }
    count + portable::run_stage(stage, rest, &mut children[count..])
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn weigh_cycles(states: [&[Mates]; 2], pairs: &mut Pairs) {
    pairs.weigh_abreast::<_, 2>(states, |left, right| {
        doubling::cycle(left, right, |index, table| look_up(index, table))
    });
}

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn weigh_factors(states: [&[Mates]; 2], pairs: &mut Pairs) {
    pairs.weigh_abreast::<_, 2>(states, |left, right| {
        doubling::factor(left, right, |index, table| look_up(index, table))
    });
}

/// A lookup in 32 bytes, made of two in 16.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn look_up(index: __m256i, table: __m256i) -> __m256i {
    let near = _mm256_shuffle_epi8(table, index);
    let far = _mm256_shuffle_epi8(_mm256_permute4x64_epi64::<0b01_00_11_10>(table), index);
    // Bit 4 of this says that the entry is in the other half. A blend reads bit 7.
    let sides = _mm256_xor_si256(index, cast(Mates::SLOTS));
    _mm256_blendv_epi8(near, far, _mm256_slli_epi16::<3>(sides))
}
