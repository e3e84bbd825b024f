//! Steps in columns, for any vectors. Each part of a vector is a tile of 16 children, packed on its own.

use super::{Columns, LANES, ORIGIN, SECOND, Table, obeys, ramp, slots};
use crate::engines::sweep::mates::{Mates, UNUSED};
use crate::engines::sweep::route::{Check, Route};
use crate::plan::{Slots, Step};
use crate::simd::{Bytes, Kernel, Part};

const TILE: usize = size_of::<Part>();
/// The parent of each lane in a tile, if each has one lane, and if each has two.
const SINGLE: Part = ramp(0, 2);
const DOUBLE: Part = ramp(0, 1);

/// The numbers of the set bits of each byte, a byte for each: 0b1010 gives 0x0301.
static SET_BITS: [u64; 256] = {
    let (mut table, mut bits) = ([0; 256], 1usize);
    while bits < 256 {
        table[bits] = table[bits & (bits - 1)] << 8 | bits.trailing_zeros() as u64;
        bits += 1;
    }
    table
};

/// See [`Columns::run`].
pub(super) struct Stride<'a, const PARITY: u8> {
    pub columns: &'a mut Columns,
    pub route: Route<'a>,
    pub states: &'a [Mates],
}

impl<const PARITY: u8> Kernel for Stride<'_, PARITY> {
    type Output = (usize, usize);

    #[inline(always)]
    fn run<B: Bytes>(self, vector: B) -> (usize, usize) {
        let (Columns { table, next, .. }, mut stepped) = (self.columns, 0);
        load(vector, table, self.states);
        for (step, check) in self.route.steps.iter().zip(self.route.checks) {
            stepped += table.len;
            next.make_room(2 * table.len);
            match step.is_soft() {
                true => soft::<B, PARITY>(vector, (step, check), table, next),
                false => rigid::<B, PARITY>(vector, (step, check), table, next),
            }
            std::mem::swap(table, next);
        }
        (table.len, stepped)
    }
}

/// Writes out the states of a table that has this cut.
pub(super) struct Unload<'a> {
    pub table: &'a Table,
    pub cut: Slots,
    pub states: &'a mut [Mates],
}

impl Kernel for Unload<'_> {
    type Output = ();

    #[inline(always)]
    fn run<B: Bytes>(self, vector: B) {
        let mut last = [Mates::EMPTY; LANES];
        for (first, states) in
            (0..).step_by(TILE * B::PARTS).zip(self.states.chunks_mut(TILE * B::PARTS))
        {
            let is_whole = states.len() == TILE * B::PARTS;
            let rows = if is_whole { &mut *states } else { &mut last[..TILE * B::PARTS] };
            for half in 0..2 {
                let mut columns = [vector.splat(UNUSED); TILE];
                if self.cut >> (TILE * half) == 0 {
                    rows.iter_mut().for_each(|row| row.set_half(half, [UNUSED; TILE]));
                    continue;
                }
                for slot in slots(self.cut >> (TILE * half) & 0xffff) {
                    columns[slot % TILE] =
                        read(vector, self.table, (TILE * half + slot, first), TILE);
                }
                for (row, halves) in transposed(columns).into_iter().enumerate() {
                    (0..B::PARTS)
                        .for_each(|tile| rows[TILE * tile + row].set_half(half, halves.part(tile)));
                }
            }
            if !is_whole {
                states.copy_from_slice(&last[..states.len()]);
            }
        }
    }
}

#[inline(always)]
fn load<B: Bytes>(vector: B, table: &mut Table, states: &[Mates]) {
    table.make_room(states.len());
    for states in states.chunks(TILE * B::PARTS) {
        for half in 0..2 {
            let mut rows = [vector; TILE];
            for (row, halves) in rows.iter_mut().enumerate() {
                *halves = vector
                    .gather(|tile| states[(TILE * tile + row).min(states.len() - 1)].half(half));
            }
            for (slot, column) in transposed(rows).into_iter().enumerate() {
                let place = (TILE * half + slot) * table.stride + table.len;
                let parts = table.bytes[place..][..TILE * B::PARTS].as_chunks_mut().0;
                (0..B::PARTS).for_each(|tile| parts[tile] = column.part(tile));
            }
        }
        table.len += states.len();
    }
    let origins = &mut table.bytes[ORIGIN * table.stride..][..table.len];
    origins.copy_from_slice(&const { ramp::<{ Columns::CHUNK }>(0, 2) }[..table.len]);
}

/// A byte's place in a tile has 4 bits for its vector and 4 for its lane. Each round rotates them by one.
#[inline(always)]
fn transposed<B: Bytes>(mut vectors: [B; TILE]) -> [B; TILE] {
    for _ in 0..4 {
        let before = vectors;
        for (index, pair) in vectors.as_chunks_mut().0.iter_mut().enumerate() {
            *pair = before[index].zip(before[index + TILE / 2]);
        }
    }
    vectors
}

/// The entries of a column from some state on, for tiles that each have so many parents.
#[inline(always)]
fn read<B: Bytes>(vector: B, table: &Table, (column, first): (usize, usize), parents: usize) -> B {
    let bytes = &table.bytes[column * table.stride + first..][..LANES];
    vector.gather(|tile| *bytes[tile * parents..].first_chunk().unwrap_or(&SINGLE))
}

/// The children that survive in the tiles of one vector.
struct Survivors<B> {
    /// The first of their parents, and how many parents each tile has.
    first: usize,
    parents_each: usize,
    /// The lane of each before they were packed, and its parent within its tile.
    picks: B,
    parents: B,
    /// Where those of each tile go in the next table, and where they end.
    places: [usize; 5],
}

impl<B: Bytes> Survivors<B> {
    #[inline(always)]
    fn new(
        vector: B,
        alive: u64,
        (first, parents_each): (usize, usize),
        [table, next]: [&Table; 2],
    ) -> Self {
        let lanes = ((table.len - first) * (TILE / parents_each)).min(LANES);
        let (alive, mut places) = (alive & u64::MAX >> (LANES - lanes), [next.len; 5]);
        let of_tile = |tile: usize| (alive >> (TILE * tile)) as u16;
        (0..B::PARTS)
            .for_each(|tile| places[tile + 1] = places[tile] + of_tile(tile).count_ones() as usize);
        let picks = vector.gather(|tile| {
            let [low, high] = of_tile(tile).to_le_bytes();
            let upper = u128::from(SET_BITS[usize::from(high)] | 0x0808_0808_0808_0808);
            (u128::from(SET_BITS[usize::from(low)]) | upper << (8 * low.count_ones())).to_le_bytes()
        });
        let parents =
            if parents_each == TILE { picks } else { picks.look_up(vector.repeat(DOUBLE)) };
        Self { first, parents_each, picks, parents, places }
    }

    #[inline(always)]
    fn write(&self, next: &mut Table, column: usize, entries: B) {
        for tile in 0..B::PARTS {
            let place = column * next.stride + self.places[tile];
            next.bytes[place..][..TILE].copy_from_slice(&entries.part(tile));
        }
    }

    /// Copies the parents' entries in other columns. An entry that points at a closed slot is replaced.
    #[inline(always)]
    fn carry<const PARITY: u8, const N: usize>(
        &self,
        (table, next): (&Table, &mut Table),
        columns: Slots,
        closed: [(u8, B); N],
    ) {
        let Self { first, parents_each, parents, places, .. } = *self;
        self.write(
            next,
            ORIGIN,
            parents.look_up(read(parents, table, (ORIGIN, first), parents_each)),
        );
        let (from, to) = (table.bytes[first..].as_ptr(), next.bytes.as_mut_ptr());
        let strides = (table.stride, next.stride);
        for column in slots(columns) {
            // SAFETY: the same places in column 31 were just read and written, and these are no later.
            let part = |tile| unsafe { *from.add(column * strides.0 + tile * parents_each).cast() };
            let mut entries = parents.look_up(parents.gather(part));
            let targets = entries.and(entries.splat(!PARITY));
            for (slot, replacement) in closed {
                entries = targets.eq(entries.splat(slot)).select(replacement, entries);
            }
            for (tile, place) in places.into_iter().enumerate().take(B::PARTS) {
                // SAFETY: as for the reads.
                unsafe { *to.add(column * strides.1 + place).cast() = entries.part(tile) };
            }
        }
        next.len = places[B::PARTS];
    }
}

/// Lane `2 * i` is the child of parent `i` that keeps the old slot, and the next lane the other.
#[inline(always)]
fn soft<B: Bytes, const PARITY: u8>(
    vector: B,
    (step, check): (&Step, &Check),
    table: &Table,
    next: &mut Table,
) {
    let (old, new, unused) = (step.outs[0], step.outs[1], vector.splat(UNUSED));
    for first in (0..table.len).step_by(TILE / 2 * B::PARTS) {
        let mates = read(vector, table, (old.into(), first), TILE / 2);
        let arrives = !vector.repeat(DOUBLE).look_up(mates).top_bits();
        let alive =
            (arrives | !SECOND) & obeys(check, old, !SECOND) & obeys(check, new, SECOND | !arrives);
        let children = Survivors::new(vector, alive, (first, TILE / 2), [table, next]);
        let is_second = children.picks.and(vector.splat(1)).eq(vector.splat(1));
        // A mate's top bit says that no path arrives, so that one starts here.
        let mate = children.parents.look_up(mates);
        let longer = mate.xor(vector.splat(PARITY));
        children.write(
            next,
            old.into(),
            is_second.select(unused, mate.select(vector.splat(new | PARITY), longer)),
        );
        children.write(
            next,
            new.into(),
            is_second.select(longer, mate.select(vector.splat(old | PARITY), unused)),
        );
        let end = is_second.select(vector.splat(new), vector.splat(old));
        let closed = [(old, seen_from::<B, PARITY>(mate, end))];
        children.carry::<PARITY, 1>((table, next), check.cut & !step.opened(), closed);
    }
}

/// With a parity, a parent that closes an even cycle has two children, so each has two lanes.
#[inline(always)]
fn rigid<B: Bytes, const PARITY: u8>(
    vector: B,
    (step, check): (&Step, &Check),
    table: &Table,
    next: &mut Table,
) {
    let (kept, gone) = (step.ins[0], step.ins[1]);
    let (parents_each, parent_of) = if PARITY == 0 { (TILE, SINGLE) } else { (TILE / 2, DOUBLE) };
    for first in (0..table.len).step_by(parents_each * B::PARTS) {
        let a = vector.repeat(parent_of).look_up(read(
            vector,
            table,
            (kept.into(), first),
            parents_each,
        ));
        let b = vector.repeat(parent_of).look_up(read(
            vector,
            table,
            (gone.into(), first),
            parents_each,
        ));
        let mut alive = !a.and(b).or(a.eq(vector.splat(gone))).top_bits()
            & obeys(check, kept, a.or(b).top_bits());
        if PARITY != 0 {
            alive &= !SECOND | a.eq(vector.splat(gone | PARITY)).top_bits();
        }
        let children = Survivors::new(vector, alive, (first, parents_each), [table, next]);
        // Again the top bits say which are unused.
        let (a, b) = (children.picks.look_up(a), children.picks.look_up(b));
        let (a_end, b_end) = (a.select(vector.splat(kept), a), b.select(vector.splat(kept), b));
        let (for_a, for_b) =
            (seen_from::<B, PARITY>(a_end, b_end), seen_from::<B, PARITY>(b_end, a_end));
        children.write(next, kept.into(), a.select(for_a, b.select(for_b, vector.splat(UNUSED))));
        children.carry::<PARITY, 2>(
            (table, next),
            check.cut & !step.opened(),
            [(kept, for_a), (gone, for_b)],
        );
    }
}

/// The new entry at end `a` when it is joined to `b`, as in [`Mates::join`].
#[inline(always)]
fn seen_from<B: Bytes, const PARITY: u8>(a: B, b: B) -> B {
    b.xor(a.and(a.splat(PARITY)).xor(a.splat(PARITY)))
}
