//! Joining two tables on the edges that their parts share.
//!
//! The smaller table is grouped by the marks of those edges, so each state of the larger one meets just
//! the states that agree with it. The marks of its other edges are its *row*. They stay in the union, so
//! states of different rows never add to the same count. A chunk of rows is therefore summed alone: in
//! cache, and on any thread.
//!
//! Under a bound on the cost, each group is in the order of its costs. The partners of a state are then the
//! first few of its group.

use std::ops::Range;

use super::interner::Interner;
use super::number::Number;
use super::state::{Seam, State, Unions};
use super::table::{Sums, Table};
use crate::Error;
use crate::engines::sweep::Context;
use crate::engines::sweep::buckets::{Buckets, group};
use crate::engines::sweep::route::Planes;
use crate::random::GOLDEN;
use crate::simd::Lanes;
use crate::tuning::tree::{CHUNK_PAIRS, LEAST_CHUNKS};
use crate::weight::Cost;

pub(super) struct Join<'a, S: State> {
    lanes: Lanes,
    seam: Seam,
    /// Which of the two parts has the larger table.
    pub larger: usize,
    pub tables: [&'a Table<S>; 2],
    mover: S::Mover,
    /// The marks that the smaller table has on the shared edges, and its states grouped by them.
    keys: Interner<Planes>,
    groups: Buckets,
    grouped: Vec<S::Moved>,
    largest_group: usize,
    /// The most that a pair may cost, if there is a bound, and then the cost of each grouped state.
    most_cost: Option<Cost>,
    grouped_costs: Vec<Cost>,
}

/// The states of the larger table that have partners, in chunks.
#[derive(Default)]
pub(super) struct Chunks {
    pub places: Vec<u32>,
    /// A range of `places`, and the pairs that it has.
    pub ranges: Vec<(Range<usize>, usize)>,
    /// Whether two chunks can have the same state.
    pub splits_a_row: bool,
    /// The digits that are enough for any count of the union.
    pub limbs: usize,
}

impl<'a, S: State> Join<'a, S> {
    /// About the memory that a join of these tables takes beside them.
    pub fn bytes(tables: [&Table<S>; 2]) -> usize {
        let [a, b] = tables.map(|table| table.states.len());
        a.min(b) * (size_of::<S::Moved>() + 24 + if tables[0].costs.is_empty() { 0 } else { 16 })
            + a.max(b) * 16
    }

    pub fn new(
        lanes: Lanes,
        seam: Seam,
        tables: [&'a Table<S>; 2],
        most_cost: Option<Cost>,
    ) -> Self {
        let larger = usize::from(tables[1].states.len() > tables[0].states.len());
        let (smaller, shared) = (&tables[1 - larger].states, seam.packing.bits_of(seam.shared));
        let (mut keys, mut groups) =
            (Interner::with_capacity(smaller.len().min(64)), Buckets::default());
        let numbers: Vec<_> =
            smaller.iter().map(|state| keys.intern(&(state.marks() & shared))).collect();
        groups.sort(&numbers, keys.members.len());
        let (costs, mut grouped_costs) = (&tables[1 - larger].costs, Vec::new());
        if most_cost.is_some() {
            for key in 0..keys.members.len() {
                let places = &mut groups.places[group(&groups.starts, key)];
                places.sort_by_key(|&place| costs[place as usize]);
                grouped_costs.extend(places.iter().map(|&place| costs[place as usize]));
            }
        }
        let mover = S::mover(&seam, 1 - larger);
        let moved = |&place: &u32| smaller[place as usize].moved(lanes, &mover);
        let grouped = groups.places[..smaller.len()].iter().map(moved).collect();
        let sizes = groups.starts.windows(2).map(|ends| (ends[1] - ends[0]) as usize);
        let (largest_group, mover) = (sizes.max().unwrap_or(0), S::mover(&seam, larger));
        Self {
            lanes,
            seam,
            larger,
            tables,
            mover,
            keys,
            groups,
            grouped,
            largest_group,
            most_cost,
            grouped_costs,
        }
    }

    /// The key of an entry of the larger table, and its partners among the grouped states.
    #[inline(always)]
    fn partners(&self, entries: &Table<S>, place: usize) -> (Planes, Range<usize>) {
        let key = entries.states[place].marks() & self.seam.packing.bits_of(self.seam.shared);
        let mut partners =
            self.keys.get(&key).map_or(0..0, |number| group(&self.groups.starts, number as usize));
        if let Some(most) = self.most_cost {
            let (costs, left) =
                (&self.grouped_costs[partners.clone()], most - entries.costs[place]);
            partners.end = partners.start + costs.partition_point(|&cost| cost <= left);
        }
        (key, partners)
    }

    /// The chunks depend only on the tables, so the order of the result does not depend on the threads.
    pub fn chunks(&self) -> Chunks {
        let states = &self.tables[self.larger].states;
        let size = |place| self.partners(self.tables[self.larger], place).1.len() as u32;
        let sizes = Vec::from_iter((0..states.len()).map(size));
        let pairs: usize = sizes.iter().map(|&size| size as usize).sum();
        let bits = self.tables[0].bits() + self.tables[1].bits() + (pairs | 1).ilog2() as usize + 1;
        let mut chunks = Chunks { limbs: bits.div_ceil(64), ..Chunks::default() };
        if pairs <= CHUNK_PAIRS {
            chunks
                .places
                .extend((0..states.len() as u32).filter(|&place| sizes[place as usize] > 0));
            chunks.ranges.push((0..chunks.places.len(), pairs));
            return chunks;
        }
        // Rows go to buckets by a hash, and states with no partner to one more.
        let bits = (pairs.div_ceil(CHUNK_PAIRS).min(states.len()) | 1).ilog2() + 1;
        let (mut loads, mut buckets) = (vec![0; (1 << bits) + 1], Buckets::default());
        let unshared = self.seam.unshared_bits(self.larger);
        let bucket = |(state, &size): (&S, &u32)| {
            let row = state.marks() & unshared;
            let bucket =
                if size == 0 { 1 << bits } else { row.wrapping_mul(GOLDEN) >> (64 - bits) };
            loads[bucket as usize] += size as usize;
            bucket as u32
        };
        buckets.sort(&Vec::from_iter(states.iter().zip(&sizes).map(bucket)), loads.len());
        chunks.places = buckets.places[..buckets.starts[1 << bits] as usize].to_vec();
        let most_pairs = (pairs / LEAST_CHUNKS).max(8 * CHUNK_PAIRS);
        for (bucket, &load) in loads.iter().enumerate().filter(|&(_, &load)| load > 0) {
            let range = group(&buckets.starts, bucket);
            let step = range.len().div_ceil(load.div_ceil(most_pairs));
            chunks.splits_a_row |= step < range.len();
            for start in range.clone().step_by(step) {
                let part = start..range.end.min(start + step);
                let own = || {
                    chunks.places[part.clone()].iter().map(|&p| sizes[p as usize] as usize).sum()
                };
                chunks.ranges.push((part.clone(), if part == range { load } else { own() }));
            }
        }
        chunks
    }

    /// The table of one chunk.
    pub fn sum<N: Number>(
        &self,
        context: &Context,
        chunks: &Chunks,
        chunk: usize,
    ) -> Result<Table<S>, Error> {
        let (range, pairs) = chunks.ranges[chunk].clone();
        let (own, other) = (self.tables[self.larger], self.tables[1 - self.larger]);
        let mut sums =
            Sums::<S, N>::new((2 * range.len()).min(pairs).min(2 * CHUNK_PAIRS), chunks.limbs);
        context.lanes.vectorized(
            #[inline(always)]
            || {
                for places in self.batches(&chunks.places[range]) {
                    let own = own.gather(places);
                    self.visit(
                        &own,
                        #[inline(always)]
                        |state, [a, b]| {
                            let [a, b] = [a as usize, b as usize];
                            let cost = if N::HAS_COST { own.costs[a] + other.costs[b] } else { 0 };
                            sums.add(state, cost, own.digits(a), other.digits(b))
                        },
                    );
                    context.control.check()?;
                    context.check_memory(sums.bytes())?;
                }
                Ok(())
            },
        )?;
        Ok(sums.finish())
    }

    /// Divides states of the larger table into batches, after each of which the caller may stop.
    pub fn batches<'p>(&self, places: &'p [u32]) -> std::slice::Chunks<'p, u32> {
        places.chunks(1 + 2 * CHUNK_PAIRS / self.largest_group.max(1))
    }

    /// Visits each pair that lives, of these entries of the larger table. The visitor gets the state of
    /// the union, and the places among these entries and in the smaller table.
    #[inline(always)]
    pub fn visit(&self, entries: &Table<S>, mut visit: impl FnMut(&S, [u32; 2])) {
        let (lanes, mut unions) = (self.lanes, Unions::with_room(self.largest_group));
        for (place, state) in (0..).zip(&entries.states) {
            let ((key, partners), own) =
                (self.partners(entries, place as usize), state.moved(lanes, &self.mover));
            unions.len = 0;
            S::combine(lanes, (&self.seam, key), own, &self.grouped[partners.clone()], &mut unions);
            let others = &self.groups.places[partners];
            for (state, &other) in unions.states[..unions.len].iter().zip(&unions.places) {
                visit(state, [place, others[other as usize]]);
            }
        }
    }

    /// The bytes of a pair's states, by which pairs are put in order.
    pub fn order_of(&self, pair: [u32; 2]) -> [&[u8]; 2] {
        [0, 1].map(|side| bytemuck::bytes_of(&self.tables[side].states[pair[side] as usize]))
    }

    /// The states of the larger table that can lead to one of these states of the union.
    pub fn sources(&self, unions: &[S]) -> Vec<u32> {
        let own_slots = self.seam.packing.bits_of(self.seam.slots[self.larger]);
        let rows: Interner<Planes> = unions.iter().map(|state| state.marks() & own_slots).collect();
        let (mover, states) =
            (Planes::mover(&self.seam, self.larger), &self.tables[self.larger].states);
        let is_source = |&place: &u32| {
            rows.get(&states[place as usize].marks().moved(self.lanes, &mover)).is_some()
        };
        (0..states.len() as u32).filter(is_source).collect()
    }
}
