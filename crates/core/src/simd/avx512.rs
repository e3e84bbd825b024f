//! AVX-512 as Skylake has it. Later processors also have VBMI, which shuffles bytes across a whole vector.

use std::arch::x86_64::*;

use super::bytes::{Bytes, half, intrinsics};

pub(super) fn is_present() -> bool {
    super::avx2::is_present()
        && is_x86_feature_detected!("avx512bw")
        && is_x86_feature_detected!("avx512dq")
        && is_x86_feature_detected!("avx512vl")
}

pub(super) fn has_vbmi() -> bool {
    is_x86_feature_detected!("avx512vbmi") && is_x86_feature_detected!("avx512vbmi2")
}

#[target_feature(enable = "avx512bw,avx512vl,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// Half of each of four rows.
#[derive(Clone, Copy)]
pub(crate) struct Avx512(__m512i);

impl Bytes for Avx512 {
    const ROWS: usize = 4;
    const PART: usize = 16;

    #[inline(always)]
    unsafe fn load(rows: &[&[u8; 32]], part: usize) -> Self {
        let halves: [__m128i; 4] =
            [half(rows[0], part), half(rows[1], part), half(rows[2], part), half(rows[3], part)];
        Self(bytemuck::cast(halves))
    }

    intrinsics! {
        fn splat(self, byte: u8) -> Self = Self(_mm512_set1_epi8(byte as i8));
        fn and(self, other: Self) -> Self = Self(_mm512_and_si512(self.0, other.0));
        fn or(self, other: Self) -> Self = Self(_mm512_or_si512(self.0, other.0));
        fn xor(self, other: Self) -> Self = Self(_mm512_xor_si512(self.0, other.0));
        fn min(self, other: Self) -> Self = Self(_mm512_min_epu8(self.0, other.0));
        fn eq(self, other: Self) -> Self = Self(_mm512_movm_epi8(_mm512_cmpeq_epi8_mask(self.0, other.0)));
        fn look_up(self, table: Self) -> Self = Self(_mm512_shuffle_epi8(table.0, self.0));
        fn look_up_in_two(self, table: [Self; 2]) -> Self = Self(_mm512_mask_shuffle_epi8(
            self.look_up(table[0]).0,
            _mm512_test_epi8_mask(self.0, self.splat(16).0),
            table[1].0,
            self.0,
        ));
        fn top_bits(self) -> u64 = _mm512_movepi8_mask(self.0);
    }
}

/// One whole row.
#[derive(Clone, Copy)]
pub(crate) struct Vbmi(__m256i);

impl Bytes for Vbmi {
    const ROWS: usize = 1;
    const PART: usize = 32;

    #[inline(always)]
    unsafe fn load(rows: &[&[u8; 32]], _: usize) -> Self {
        Self(bytemuck::cast(*rows[0]))
    }

    intrinsics! {
        fn splat(self, byte: u8) -> Self = Self(_mm256_set1_epi8(byte as i8));
        fn and(self, other: Self) -> Self = Self(_mm256_and_si256(self.0, other.0));
        fn or(self, other: Self) -> Self = Self(_mm256_or_si256(self.0, other.0));
        fn xor(self, other: Self) -> Self = Self(_mm256_xor_si256(self.0, other.0));
        fn min(self, other: Self) -> Self = Self(_mm256_min_epu8(self.0, other.0));
        fn eq(self, other: Self) -> Self = Self(_mm256_cmpeq_epi8(self.0, other.0));
        fn look_up(self, table: Self) -> Self = Self(_mm256_permutexvar_epi8(self.0, table.0));
        fn look_up_in_two(self, table: [Self; 2]) -> Self =
            Self(_mm256_permutex2var_epi8(table[0].0, self.0, table[1].0));
        fn top_bits(self) -> u64 = u64::from(_mm256_movemask_epi8(self.0) as u32);
    }
}
