//! The kernel for AVX-512.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::with_unrolled_folds;
use crate::engines::search::{Fold, Stage};

#[target_feature(enable = "avx512bw,avx512vl,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn run_stage(stage: &Stage, parents: &[u64], children: &mut [u64]) -> usize {
    with_unrolled_folds!(run_folds(stage, parents, children))
}

#[target_feature(enable = "avx512bw,avx512vl,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
fn run_folds(
    stage: &Stage,
    folds: impl IntoIterator<Item = Fold> + Clone,
    parents: &[u64],
    children: &mut [u64],
) -> usize {
    // Truth tables for `ternarylogic`, with a = 0xf0, b = 0xcc and c = 0xaa.
    const A_AND_B_OR_C: i32 = 0xf0 & 0xcc | 0xaa;
    const A_AND_B_XOR_C: i32 = 0xf0 & 0xcc ^ 0xaa;
    let all = |value: u64| _mm512_set1_epi64(value as i64);
    let (shift, keep, paint) = (all(stage.shift), all(stage.keep), cast(stage.paint));
    let (twice, choices) = (cast([0u64, 0, 1, 1, 2, 2, 3, 3]), cast([[0u64, 4]; 4]));
    let mut count = 0;
    let mut branch = |four: __m256i, mut alive: __mmask8| {
        let lanes = _mm512_permutexvar_epi64(twice, _mm512_castsi256_si512(four));
        let colors = _mm512_srlv_epi64(lanes, shift);
        let row = _mm512_ternarylogic_epi64::<A_AND_B_OR_C>(colors, all(3), choices);
        let painted = _mm512_permutexvar_epi64(row, paint);
        let mut lanes = _mm512_ternarylogic_epi64::<A_AND_B_OR_C>(lanes, keep, painted);
        for fold in folds.clone() {
            let moved = _mm512_srlv_epi64(lanes, all(fold.shift));
            lanes = _mm512_ternarylogic_epi64::<A_AND_B_XOR_C>(moved, all(fold.target), lanes);
            alive = _mm512_mask_test_epi64_mask(alive, lanes, all(fold.target));
        }
        let survivors = _mm512_maskz_compress_epi64(alive, lanes);
        children[count..count + 8].copy_from_slice(&cast::<_, [u64; 8]>(survivors));
        count += alive.count_ones() as usize;
    };
    let (fours, rest) = parents.as_chunks::<4>();
    for &four in fours {
        branch(cast(four), 0xff);
    }
    // SAFETY: the mask reads only the `rest.len()` lanes that exist.
    let last = unsafe { _mm256_maskz_loadu_epi64((1 << rest.len()) - 1, rest.as_ptr().cast()) };
    branch(last, (1 << (2 * rest.len())) - 1);
    count
}
