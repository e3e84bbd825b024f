//! AVX-512 as Skylake has it. Later processors also have VBMI, which shuffles bytes across a whole vector.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::bytes::{Bytes, Kernel, Part, intrinsics};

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

#[target_feature(enable = "avx512bw,avx512vl,avx512dq,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Avx512(_mm512_setzero_si512()))
}

#[derive(Clone, Copy)]
struct Avx512(__m512i);

impl Bytes for Avx512 {
    const PARTS: usize = 4;

    #[inline(always)]
    fn gather(self, part: impl Fn(usize) -> Part) -> Self {
        Self(cast([part(0), part(1), part(2), part(3)]))
    }

    #[inline(always)]
    fn part(self, index: usize) -> Part {
        cast::<_, [Part; 4]>(self.0)[index]
    }

    intrinsics! {
        fn splat(self, byte: u8) -> Self = Self(_mm512_set1_epi8(byte as i8));
        fn and(self, other: Self) -> Self = Self(_mm512_and_si512(self.0, other.0));
        fn or(self, other: Self) -> Self = Self(_mm512_or_si512(self.0, other.0));
        fn xor(self, other: Self) -> Self = Self(_mm512_xor_si512(self.0, other.0));
        fn min(self, other: Self) -> Self = Self(_mm512_min_epu8(self.0, other.0));
        fn eq(self, other: Self) -> Self = Self(_mm512_movm_epi8(_mm512_cmpeq_epi8_mask(self.0, other.0)));
        fn select(self, if_set: Self, if_clear: Self) -> Self =
            Self(_mm512_mask_blend_epi8(self.top_bits(), if_clear.0, if_set.0));
        fn zip(self, other: Self) -> [Self; 2] =
            [Self(_mm512_unpacklo_epi8(self.0, other.0)), Self(_mm512_unpackhi_epi8(self.0, other.0))];
        fn look_up(self, table: Self) -> Self = Self(_mm512_shuffle_epi8(table.0, self.0));
        // The shift moves bit 4 to the top.
        fn look_up_in_two(self, tables: [Self; 2]) -> Self =
            Self(_mm512_slli_epi16::<3>(self.0)).select(self.look_up(tables[1]), self.look_up(tables[0]));
        fn clear_parts(self) -> Self = {
            let both_words = _mm512_or_si512(self.0, _mm512_shuffle_epi32::<0b01_00_11_10>(self.0));
            Self(_mm512_movm_epi64(_mm512_testn_epi64_mask(both_words, both_words)))
        };
        fn add_words(self, other: Self) -> Self = Self(_mm512_add_epi64(self.0, other.0));
        fn top_bits(self) -> u64 = _mm512_movepi8_mask(self.0);
    }
}
