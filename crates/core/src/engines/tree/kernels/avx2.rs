//! The kernels for AVX2, which AVX-512 shares.

use std::arch::x86_64::*;

use bytemuck::cast;

use super::{END, PathEnds, Renaming, Unions};
use crate::engines::sweep::mates::{Mates, UNUSED};
use crate::plan::Slots;

#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn path_ends(state: &Mates, Renaming { names, seam, cut }: &Renaming) -> PathEnds {
    // A shuffle gives 0 for an index with its top bit set, so the flags must go first.
    let get = |slots: __m256i, table: __m256i| {
        look_up(_mm256_and_si256(slots, _mm256_set1_epi8(31)), table)
    };
    let named = get(cast(*state), cast(*names));
    PathEnds { from_seam: cast(get(cast(*seam), named)), from_cut: cast(get(cast(*cut), named)) }
}

/// It takes at most 16 shared slots.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
pub(super) fn follow_paths(
    _: Slots,
    own: &PathEnds,
    others: &[PathEnds],
    unions: &mut Unions<Mates>,
) {
    let (own_seam, own_cut) = (cast(own.from_seam), cast(own.from_cut));
    for (place, other) in (0..).zip(others) {
        // The low half goes through the other part and back through this one, and the high half the
        // other way round. Eight such rounds cross all 16 slots.
        let there = _mm256_permute2x128_si256::<0x20>(cast(other.from_seam), own_seam);
        let back = _mm256_permute2x128_si256::<0x20>(own_seam, cast(other.from_seam));
        let ends = (0..3).fold(follow(there, back), |rounds, _| follow(rounds, rounds));
        let from_own = follow(own_cut, _mm256_permute2x128_si256::<0x00>(ends, ends));
        let from_other =
            follow(cast(other.from_cut), _mm256_permute2x128_si256::<0x11>(ends, ends));
        let union = _mm256_min_epu8(from_own, from_other);
        let is_unused = _mm256_cmpeq_epi8(union, _mm256_set1_epi8(UNUSED as i8));
        let flags = _mm256_andnot_si256(is_unused, _mm256_set1_epi8(END as i8));
        // A slot on a cycle never reaches an end.
        unions.offer(place, cast(_mm256_xor_si256(union, flags)), _mm256_movemask_epi8(ends) == -1);
    }
}

/// Moves each shared slot on by a table, and leaves each end as it is.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn follow(slots: __m256i, table: __m256i) -> __m256i {
    _mm256_blendv_epi8(_mm256_shuffle_epi8(table, slots), slots, slots)
}

/// A lookup in 32 bytes, made of two in 16.
#[inline]
#[target_feature(enable = "avx2,bmi1,bmi2,lzcnt,popcnt")]
fn look_up(index: __m256i, table: __m256i) -> __m256i {
    let near = _mm256_shuffle_epi8(table, index);
    let far = _mm256_shuffle_epi8(_mm256_permute4x64_epi64::<0b01_00_11_10>(table), index);
    // Bit 4 of this says that the entry is in the other half. A blend reads bit 7.
    let sides = _mm256_xor_si256(index, cast(const { Mates::multiples(1) }));
    _mm256_blendv_epi8(near, far, _mm256_slli_epi16::<3>(sides))
}
