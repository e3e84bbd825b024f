//! NEON, which every 64-bit ARM processor has.

use std::arch::aarch64::*;

use bytemuck::cast;

use super::bytes::{Bytes, Kernel, Part, intrinsics};

#[inline(never)]
#[target_feature(enable = "neon")]
pub(super) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    work()
}

#[inline(never)]
#[target_feature(enable = "neon")]
pub(super) fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(Neon(vdupq_n_u8(0)))
}

/// The top bit of each byte.
#[inline(always)]
pub(crate) fn top_bits(part: Part) -> u32 {
    Neon(cast(part)).top_bits() as u32
}

#[derive(Clone, Copy)]
struct Neon(uint8x16_t);

/// The bit of each byte in its half of a mask.
const BITS: Part = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

impl Bytes for Neon {
    const PARTS: usize = 1;

    #[inline(always)]
    fn gather(self, part: impl Fn(usize) -> Part) -> Self {
        Self(cast(part(0)))
    }

    #[inline(always)]
    fn part(self, _: usize) -> Part {
        cast(self.0)
    }

    intrinsics! {
        fn splat(self, byte: u8) -> Self = Self(vdupq_n_u8(byte));
        fn and(self, other: Self) -> Self = Self(vandq_u8(self.0, other.0));
        fn or(self, other: Self) -> Self = Self(vorrq_u8(self.0, other.0));
        fn xor(self, other: Self) -> Self = Self(veorq_u8(self.0, other.0));
        fn min(self, other: Self) -> Self = Self(vminq_u8(self.0, other.0));
        fn eq(self, other: Self) -> Self = Self(vceqq_u8(self.0, other.0));
        fn select(self, if_set: Self, if_clear: Self) -> Self =
            Self(vbslq_u8(vcltzq_s8(cast(self.0)), if_set.0, if_clear.0));
        fn zip(self, other: Self) -> [Self; 2] =
            [Self(vzip1q_u8(self.0, other.0)), Self(vzip2q_u8(self.0, other.0))];
        fn look_up(self, table: Self) -> Self = Self(vqtbl1q_u8(table.0, self.and(self.splat(15)).0));
        fn look_up_in_two(self, tables: [Self; 2]) -> Self =
            Self(vqtbl2q_u8(uint8x16x2_t(tables[0].0, tables[1].0), self.and(self.splat(31)).0));
        fn clear_parts(self) -> Self =
            Self(cast(vceqzq_u64(cast(vorrq_u8(self.0, vextq_u8::<8>(self.0, self.0))))));
        fn add_words(self, other: Self) -> Self = Self(cast(vaddq_u64(cast(self.0), cast(other.0))));
        fn top_bits(self) -> u64 = {
            let bits = vandq_u8(vcltzq_s8(cast(self.0)), cast(BITS));
            u64::from(vaddv_u8(vget_low_u8(bits))) | u64::from(vaddv_u8(vget_high_u8(bits))) << 8
        };
    }
}
