//! AVX2, with the scalar instructions that came with it.

use std::arch::x86_64::*;

use super::bytes::{Bytes, half, intrinsics};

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

/// Half of each of two rows.
#[derive(Clone, Copy)]
pub(crate) struct Avx2(__m256i);

impl Bytes for Avx2 {
    const ROWS: usize = 2;
    const PART: usize = 16;

    #[inline(always)]
    unsafe fn load(rows: &[&[u8; 32]], part: usize) -> Self {
        // SAFETY: the caller has made sure of the instructions.
        Self(unsafe { _mm256_set_m128i(half(rows[1], part), half(rows[0], part)) })
    }

    intrinsics! {
        fn splat(self, byte: u8) -> Self = Self(_mm256_set1_epi8(byte as i8));
        fn and(self, other: Self) -> Self = Self(_mm256_and_si256(self.0, other.0));
        fn or(self, other: Self) -> Self = Self(_mm256_or_si256(self.0, other.0));
        fn xor(self, other: Self) -> Self = Self(_mm256_xor_si256(self.0, other.0));
        fn min(self, other: Self) -> Self = Self(_mm256_min_epu8(self.0, other.0));
        fn eq(self, other: Self) -> Self = Self(_mm256_cmpeq_epi8(self.0, other.0));
        fn look_up(self, table: Self) -> Self = Self(_mm256_shuffle_epi8(table.0, self.0));
        // Bit 4 chooses the part, and a blend reads bit 7.
        fn look_up_in_two(self, table: [Self; 2]) -> Self = Self(_mm256_blendv_epi8(
            self.look_up(table[0]).0,
            self.look_up(table[1]).0,
            _mm256_slli_epi16::<3>(self.0),
        ));
        fn top_bits(self) -> u64 = u64::from(_mm256_movemask_epi8(self.0) as u32);
    }
}
