//! Several steps of [`Mates`] at once, with a byte for each state in a vector, and a column for each slot.
//!
//! A step treats a column alike in all states: it keeps the entries of the surviving children, and
//! redirects those that pointed at the closed edges. That is a few instructions for each column.
//! `mates::expand` is the portable twin.
//!
//! `tiles.rs` does this for any vectors, whose parts each take 16 states. `vbmi.rs` takes 64 as one.

mod tiles;
#[cfg(target_arch = "x86_64")]
mod vbmi;

use crate::Simd;
use crate::engines::sweep::mates::{Mates, ODD};
use crate::engines::sweep::route::{Check, Route};
use crate::plan::Slots;
use crate::simd::Lanes;

/// The bytes of the longest vector.
const LANES: usize = 64;
/// No edge has the last slot. Its column says which of the first states each one comes from.
const ORIGIN: usize = 31;
/// The odd lanes.
const SECOND: u64 = 0xaaaa_aaaa_aaaa_aaaa;

/// The byte `first + lane * step / 2` in each lane.
const fn ramp<const N: usize>(first: u8, step: usize) -> [u8; N] {
    let (mut bytes, mut lane) = ([0; N], 0);
    while lane < N {
        bytes[lane] = first + (lane * step / 2) as u8;
        lane += 1;
    }
    bytes
}

/// States, slot by slot. A vector may be read or written at any place up to `len`.
#[derive(Default)]
struct Table {
    bytes: Vec<u8>,
    stride: usize,
    len: usize,
}

impl Table {
    fn make_room(&mut self, states: usize) {
        // An odd number of cache lines keeps the columns from crowding the same cache sets.
        self.stride = ((states / LANES + 2) | 1) * LANES;
        self.bytes.resize(self.bytes.len().max(32 * self.stride), 0);
        self.len = 0;
    }
}

/// The memory of a stride.
pub(crate) struct Columns {
    lanes: Lanes,
    table: Table,
    next: Table,
}

impl Columns {
    /// The most states that can be loaded at once: an origin is one byte.
    pub const CHUNK: usize = 256;

    /// `None` if there are no vectors.
    pub fn new(lanes: Lanes) -> Option<Self> {
        let (table, next) = Default::default();
        (lanes.simd() != Simd::Portable).then_some(Self { lanes, table, next })
    }

    pub fn bytes(&self) -> usize {
        self.table.bytes.len() + self.next.bytes.len()
    }

    /// Takes a chunk of states along a route of soft and rigid steps. Returns how many states come
    /// out, and how many met a step.
    pub fn run(&mut self, route: Route, states: &[Mates], parity: u8) -> (usize, usize) {
        match parity {
            0 => self.run_with::<0>(route, states),
            _ => self.run_with::<ODD>(route, states),
        }
    }

    fn run_with<const PARITY: u8>(&mut self, route: Route, states: &[Mates]) -> (usize, usize) {
        #[cfg(target_arch = "x86_64")]
        if self.lanes.has_vbmi() {
            // SAFETY: the processor has the instructions.
            return unsafe { self.run_in_vbmi::<PARITY>(route, states) };
        }
        self.lanes.run(tiles::Stride::<PARITY> { columns: self, route, states }).unwrap_or_default()
    }

    /// Writes out those states, and the place of each one's origin in its chunk plus `offset`.
    pub fn unload(&self, last: &Check, states: &mut [Mates], parents: &mut [u32], offset: u32) {
        let origins = &self.table.bytes[ORIGIN * self.table.stride..];
        for (parent, &origin) in parents.iter_mut().zip(origins) {
            *parent = offset + u32::from(origin);
        }
        #[cfg(target_arch = "x86_64")]
        if self.lanes.has_vbmi() {
            // SAFETY: the processor has the instructions.
            return unsafe { self.unload_in_vbmi(last, states) };
        }
        self.lanes.run(tiles::Unload { table: &self.table, cut: last.cut, states });
    }
}

#[inline(always)]
fn slots(mut set: Slots) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let slot = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        slot
    })
}

/// The lanes that a pin on a slot allows, given those that use it.
#[inline(always)]
fn obeys(check: &Check, slot: u8, uses: u64) -> u64 {
    match (check.pinned >> slot & 1, check.marks >> slot & 1) {
        (0, _) => u64::MAX,
        (_, 0) => !uses,
        _ => uses,
    }
}
