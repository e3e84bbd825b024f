//! The cycles that two sets of paths close into, found by pointer doubling on 32 bytes at once.
//!
//! Each end takes the smallest name within 2, 4, 8 and then 16 paths along its cycle. So on each
//! cycle just one end, the leader, keeps its own. `look_up(index, table)` is a byte shuffle; what it
//! gives at unused slots does not matter.

use std::arch::x86_64::*;

use bytemuck::cast;

use crate::sweep::{Mates, ODD};

/// 1 if there is just one cycle.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn cycle(
    left: &Mates,
    right: &Mates,
    look_up: impl Fn(__m256i, __m256i) -> __m256i,
) -> u32 {
    let [left, right, slots]: [__m256i; 3] = [cast(*left), cast(*right), cast(Mates::SLOTS)];
    let (mut jump, mut names) = (look_up(left, right), _mm256_min_epu8(slots, left));
    for _ in 0..4 {
        names = _mm256_min_epu8(names, look_up(jump, names));
        jump = look_up(jump, jump);
    }
    let unused = _mm256_movemask_epi8(left);
    let leaders = _mm256_movemask_epi8(_mm256_cmpeq_epi8(names, slots)) & !unused;
    u32::from((leaders.count_ones() == 1) & (unused == _mm256_movemask_epi8(right)))
}

/// 2 to the number of cycles, or 0 if one is odd.
///
/// A name is twice a slot, plus the parity of the way there. Only on an even cycle can each end's
/// name agree with that of the next.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn factor(
    left: &Mates,
    right: &Mates,
    look_up: impl Fn(__m256i, __m256i) -> __m256i,
) -> u32 {
    let [left, right, slots]: [__m256i; 3] = [cast(*left), cast(*right), cast(Mates::SLOTS)];
    let all = |byte: u8| _mm256_set1_epi8(byte as i8);
    let then =
        |first, second| _mm256_xor_si256(look_up(first, second), _mm256_and_si256(first, all(ODD)));
    let name_at = |jump, names| {
        let parity = _mm256_and_si256(_mm256_srli_epi16::<{ ODD.ilog2() as i32 }>(jump), all(1));
        _mm256_xor_si256(look_up(jump, names), parity)
    };
    let (step, own) = (then(left, right), _mm256_add_epi8(slots, slots));
    let (mut jump, mut names) = (step, _mm256_min_epu8(own, name_at(left, own)));
    for _ in 0..4 {
        names = _mm256_min_epu8(names, name_at(jump, names));
        jump = then(jump, jump);
    }
    let unused = _mm256_movemask_epi8(left);
    let leaders = _mm256_movemask_epi8(_mm256_cmpeq_epi8(names, own)) & !unused;
    let are_even =
        _mm256_movemask_epi8(_mm256_cmpeq_epi8(names, name_at(step, names))) | unused == -1;
    u32::from(are_even & (unused == _mm256_movemask_epi8(right))) << leaders.count_ones()
}
