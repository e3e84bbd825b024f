//! AVX2, with the scalar instructions that came with it.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::bytes::{Bytes, Kernel, Part, intrinsics};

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

#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Avx2(_mm256_setzero_si256()))
}

#[derive(Clone, Copy)]
struct Avx2(__m256i);

impl Bytes for Avx2 {
    const PARTS: usize = 2;

    #[inline(always)]
    fn part(self, index: usize) -> Part {
        cast::<_, [Part; 2]>(self.0)[index]
    }

    intrinsics! {
        fn gather(self, part: impl Fn(usize) -> Part) -> Self =
            Self(_mm256_set_m128i(cast(part(1)), cast(part(0))));
        fn splat(self, byte: u8) -> Self = Self(_mm256_set1_epi8(byte as i8));
        fn and(self, other: Self) -> Self = Self(_mm256_and_si256(self.0, other.0));
        fn or(self, other: Self) -> Self = Self(_mm256_or_si256(self.0, other.0));
        fn xor(self, other: Self) -> Self = Self(_mm256_xor_si256(self.0, other.0));
        fn min(self, other: Self) -> Self = Self(_mm256_min_epu8(self.0, other.0));
        fn eq(self, other: Self) -> Self = Self(_mm256_cmpeq_epi8(self.0, other.0));
        fn select(self, if_set: Self, if_clear: Self) -> Self =
            Self(_mm256_blendv_epi8(if_clear.0, if_set.0, self.0));
        fn zip(self, other: Self) -> [Self; 2] =
            [Self(_mm256_unpacklo_epi8(self.0, other.0)), Self(_mm256_unpackhi_epi8(self.0, other.0))];
        fn look_up(self, table: Self) -> Self = Self(_mm256_shuffle_epi8(table.0, self.0));
        // The shift moves bit 4 to the top.
        fn look_up_in_two(self, tables: [Self; 2]) -> Self =
            Self(_mm256_slli_epi16::<3>(self.0)).select(self.look_up(tables[1]), self.look_up(tables[0]));
        fn clear_parts(self) -> Self = {
            let both_words = _mm256_or_si256(self.0, _mm256_shuffle_epi32::<0b01_00_11_10>(self.0));
            Self(_mm256_cmpeq_epi64(both_words, _mm256_setzero_si256()))
        };
        fn add_words(self, other: Self) -> Self = Self(_mm256_add_epi64(self.0, other.0));
        fn top_bits(self) -> u64 = u64::from(_mm256_movemask_epi8(self.0) as u32);
    }
}
