//! The kernels in plain Rust.

use std::hint::select_unpredictable;

use super::Members;
use crate::engines::sweep::mates::{Mates, ODD};
use crate::plan::Slots;

/// The weight of two states that use these slots.
#[inline(always)]
pub(super) fn weigh<const PARITY: u8>(slots: Slots, left: &Mates, right: &Mates) -> u32 {
    if PARITY == 0 { cycle(slots, left, right) } else { factor(slots, left, right) }
}

pub(super) fn product<const PARITY: u8>(slots: Slots, [few, many]: [Members; 2]) -> u128 {
    let with = |own: &Mates| {
        let term = |&place: &u32| {
            let place = place as usize;
            u64::from(weigh::<PARITY>(slots, own, &many.states[place])) * many.counts[place]
        };
        u128::from(many.places.iter().map(term).sum::<u64>())
    };
    let places = few.places.iter().map(|&place| place as usize);
    places.map(|place| with(&few.states[place]) * u128::from(few.counts[place])).sum()
}

/// A walk over one path of each side in turn must not come back to the first slot before the last path.
#[inline(always)]
fn cycle(slots: Slots, left: &Mates, right: &Mates) -> u32 {
    let start = slots.trailing_zeros() as u8;
    let (mut end, mut lowest) = (start, u8::MAX);
    for _ in 1..slots.count_ones() / 2 {
        end = right.mate(left.mate(end));
        lowest = lowest.min(end);
    }
    u32::from((lowest != start) & (slots != 0))
}

#[inline(always)]
fn factor(mut unvisited: Slots, left: &Mates, right: &Mates) -> u32 {
    let (mut weight, mut parity, mut end) = (1, 0, unvisited.trailing_zeros() as u8);
    for _ in 0..unvisited.count_ones() / 2 {
        let across = left.mate(end);
        unvisited &= !(1 << (end % 32) | 1 << (across % 32));
        end = right.mate(across);
        parity ^= (across ^ end) & ODD;
        // At the end of a cycle, go on to the next.
        let is_closed = unvisited >> (end % 32) & 1 == 0;
        weight = select_unpredictable(is_closed, weight * 2 * u32::from(parity == 0), weight);
        end = select_unpredictable(is_closed, unvisited.trailing_zeros() as u8, end);
    }
    weight
}

#[cfg(any(test, not(any(target_arch = "x86_64", target_arch = "aarch64"))))]
#[inline(always)]
pub(super) fn top_bits(bytes: [u8; 32]) -> u32 {
    // The product moves the top bit of byte i to bit 56 + i.
    let of_eight = |&bytes: &[u8; 8]| {
        ((u64::from_le_bytes(bytes) & 0x8080_8080_8080_8080).wrapping_mul(0x0002_0408_1020_4081)
            >> 56) as u32
    };
    bytes.as_chunks().0.iter().rev().fold(0, |bits, eight| bits << 8 | of_eight(eight))
}
