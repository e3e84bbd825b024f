//! The kernels for AVX2.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::doubling;
use crate::engines::sweep::mates::Mates;
use crate::engines::sweep::pairs::Pairs;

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
pub(crate) fn look_up(index: __m256i, table: __m256i) -> __m256i {
    let near = _mm256_shuffle_epi8(table, index);
    let far = _mm256_shuffle_epi8(_mm256_permute4x64_epi64::<0b01_00_11_10>(table), index);
    // Bit 4 of this says that the entry is in the other half. A blend reads bit 7.
    let sides = _mm256_xor_si256(index, cast(Mates::SLOTS));
    _mm256_blendv_epi8(near, far, _mm256_slli_epi16::<3>(sides))
}
