//! The kernels in plain Rust.

use std::array::from_fn;
use std::hint::select_unpredictable;

use crate::engines::sweep::mates::{Mates, ODD};
use crate::engines::sweep::pairs::Pairs;
use crate::plan::Slots;

/// A walk over one path of each side in turn must first come home after the last path. Several pairs
/// walk together, as each step waits for the one before.
pub(super) fn weigh_cycles(states: [&[Mates]; 2], pairs: &mut Pairs) {
    pairs.weigh_abreast::<_, 4>(states, |left, right| {
        let used = left.map(Mates::used);
        let starts = used.map(|used| used.trailing_zeros() as u8);
        // Bit i says that the walk was at its start after the i-th path from the end.
        let (mut ends, mut returns) = (starts, [0u32; 4]);
        let paths: [u32; 4] = used.map(count_paths);
        let steps = paths.into_iter().max().unwrap_or(0).saturating_sub(1);
        for _ in 0..steps {
            for pair in 0..4 {
                ends[pair] = right[pair].mate(left[pair].mate(ends[pair]));
                returns[pair] += returns[pair] + u32::from(ends[pair] == starts[pair]);
            }
        }
        from_fn(|pair| {
            let is_early = returns[pair] >> (steps + 1 - paths[pair]) != 0;
            u32::from(!is_early & (used[pair] != 0) & (used[pair] == right[pair].used()))
        })
    });
}

#[inline(always)]
fn count_paths(used: Slots) -> u32 {
    used.count_ones() / 2
}

pub(super) fn weigh_factors(states: [&[Mates]; 2], pairs: &mut Pairs) {
    pairs.weigh(states, |left, right| {
        let mut unvisited = left.used();
        if unvisited != right.used() {
            return 0;
        }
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
    });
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
