//! The kernel for AVX2.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{portable, with_unrolled_folds};
use crate::engines::search::{Fold, Stage};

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
            let moved = _mm256_srlv_epi64(lanes, all(fold.shift));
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
