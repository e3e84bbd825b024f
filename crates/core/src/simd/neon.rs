//! NEON, which every 64-bit ARM processor has.

use std::arch::aarch64::*;

use super::bytes::{Bytes, half, intrinsics};

#[inline(never)]
#[target_feature(enable = "neon")]
pub(super) fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    work()
}

/// Half of one row.
#[derive(Clone, Copy)]
pub(crate) struct Neon(uint8x16_t);

/// The bit of each byte in its half of a mask.
const BITS: [u8; 16] = [1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128];

impl Bytes for Neon {
    const ROWS: usize = 1;
    const PART: usize = 16;

    #[inline(always)]
    unsafe fn load(rows: &[&[u8; 32]], part: usize) -> Self {
        Self(half(rows[0], part))
    }

    intrinsics! {
        fn splat(self, byte: u8) -> Self = Self(vdupq_n_u8(byte));
        fn and(self, other: Self) -> Self = Self(vandq_u8(self.0, other.0));
        fn or(self, other: Self) -> Self = Self(vorrq_u8(self.0, other.0));
        fn xor(self, other: Self) -> Self = Self(veorq_u8(self.0, other.0));
        fn min(self, other: Self) -> Self = Self(vminq_u8(self.0, other.0));
        fn eq(self, other: Self) -> Self = Self(vceqq_u8(self.0, other.0));
        fn look_up(self, table: Self) -> Self = Self(vqtbl1q_u8(table.0, self.and(self.splat(15)).0));
        fn look_up_in_two(self, table: [Self; 2]) -> Self =
            Self(vqtbl2q_u8(uint8x16x2_t(table[0].0, table[1].0), self.and(self.splat(31)).0));
        fn top_bits(self) -> u64 = {
            let bits = vandq_u8(vcltzq_s8(vreinterpretq_s8_u8(self.0)), bytemuck::cast(BITS));
            u64::from(vaddv_u8(vget_low_u8(bits))) | u64::from(vaddv_u8(vget_high_u8(bits))) << 8
        };
    }
}
