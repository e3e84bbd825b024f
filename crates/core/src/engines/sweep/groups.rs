//! The join of states that pair paths, where many of each half use the same slots.
//!
//! Both halves are sorted into groups by those slots. All pairs within a group are then weighed in one
//! kernel, with no list of pairs.

use std::hint::select_unpredictable;

use bytemuck::cast_slice;

use super::Context;
use super::block::{Block, Buffer};
use super::buckets::{Buckets, group};
use super::kernels::{Members, Narrowed, sum_products};
use super::mates::Mates;
use super::problem::Problem;
use super::route::Planes;
use crate::plan::Slots;
use crate::random::GOLDEN;
use crate::tuning::sweep::{FEWEST_GROUPED, PAIRS_BETWEEN_CHECKS};
use crate::{Count, Error};

/// With counts below this, the sum over one state's pairs stays within a word.
const COUNT_BOUND: u64 = 1 << 17;

#[derive(Default)]
pub(super) struct Groups {
    /// A hash table of the groups, numbered from 1. The marks of each; group 0 is for states with no partner.
    table: Buffer<u32>,
    marks: Buffer<Planes>,
    keys: Buffer<u32>,
    sides: [Buckets; 2],
    scratch: [Narrowed; 2],
}

impl Groups {
    pub fn bytes(&self) -> usize {
        let sides =
            self.sides.iter().map(Buckets::bytes).chain(self.scratch.iter().map(Narrowed::bytes));
        self.table.bytes() + self.marks.bytes() + self.keys.bytes() + sides.sum::<usize>()
    }

    /// The weighted sum over all solutions, if this join suits the blocks. The first is the smaller.
    pub fn total<P: Problem>(
        &mut self,
        context: &Context,
        blocks: [&Block<P::State>; 2],
    ) -> Result<Option<Count>, Error> {
        let are_small = || blocks.iter().all(|block| block.counts.are_below(COUNT_BOUND));
        let Some(parity) = P::PARITY.filter(|_| blocks[1].len() >= FEWEST_GROUPED && are_small())
        else {
            return Ok(None);
        };
        context.check_memory(48 * blocks[0].len() + 32 * blocks[1].len())?;
        let states: [&[Mates]; 2] = blocks.map(|block| cast_slice(&block.states));
        context.lanes.vectorized(
            #[inline(always)]
            || self.sort::<P>(blocks.map(|block| &*block.states)),
        );
        let (mut total, mut unchecked) = (0, 0);
        for (key, &marks) in self.marks.iter().enumerate().skip(1) {
            let mut sides = [0, 1].map(|side| {
                let Buckets { starts, places } = &self.sides[side];
                let counts = blocks[side].counts.words();
                Members { states: states[side], counts, places: &places[group(starts, key)] }
            });
            sides.sort_by_key(|side| side.places.len());
            let [few, many] = sides;
            for places in few.places.chunks(PAIRS_BETWEEN_CHECKS / many.places.len() + 64) {
                let sides = [Members { places, ..few }, many];
                total +=
                    sum_products(context.lanes, (marks as Slots, parity), sides, &mut self.scratch);
                unchecked += places.len() * many.places.len();
                if unchecked > PAIRS_BETWEEN_CHECKS {
                    context.control.check()?;
                    unchecked = 0;
                }
            }
        }
        Ok(Some(total.into()))
    }

    #[inline(always)]
    fn sort<P: Problem>(&mut self, states: [&[P::State]; 2]) {
        let bits = (2 * states[0].len()).max(2).next_power_of_two().ilog2();
        let table = self.table.set_len(1 << bits);
        table.fill(0);
        // There is room for a new group at each state, so that adding one takes no branch.
        let (known, mut groups) = (self.marks.set_len(states[0].len() + 2), 1);
        for (side, states) in states.into_iter().enumerate() {
            for (key, state) in self.keys.set_len(states.len()).iter_mut().zip(states) {
                let marks = P::marks(state);
                let mut place = (marks.wrapping_mul(GOLDEN) >> (64 - bits)) as usize;
                // An empty place seems to have these marks.
                known[0] = marks;
                while known[table[place] as usize] != marks {
                    place = (place + 1) & (table.len() - 1);
                }
                if side == 0 {
                    let is_new = table[place] == 0;
                    known[groups] = marks;
                    table[place] = select_unpredictable(is_new, groups as u32, table[place]);
                    groups += usize::from(is_new);
                }
                *key = table[place];
            }
            self.sides[side].sort(&self.keys, groups);
        }
        self.marks.set_len(groups);
    }
}
