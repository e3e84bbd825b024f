//! The join: finding the pairs of states, one from each half, that make a solution.
//!
//! Two states can fit only if they give the middle cut the same marks. So the left states are grouped by
//! a hash of their marks, and each right state is tried against one group, in batches of [`Pairs`].

use std::marker::PhantomData;
use std::ops::ControlFlow;

use super::Context;
use super::block::{Block, Buffer};
use super::buckets::{Buckets, Keying, group};
use super::counts::Counts;
use super::groups::Groups;
use super::pairs::Pairs;
use super::problem::Problem;
use crate::plan::Slots;
use crate::simd::Lanes;
use crate::{Count, Error};

/// The left states, grouped by a hash of their marks, and the group that each right state faces.
pub(super) struct Index<P> {
    buckets: Buckets,
    keys: Buffer<u32>,
    /// The slots whose low mark bit is set in some state. For paths, those are the slots in use.
    slots: Slots,
    groups: Groups,
    problem: PhantomData<fn(P)>,
}

impl<P> Default for Index<P> {
    fn default() -> Self {
        let (buckets, keys, groups) = Default::default();
        Self { buckets, keys, slots: 0, groups, problem: PhantomData }
    }
}

impl<P: Problem> Index<P> {
    /// `skip` is the number of hash bits that all these states are known to share.
    pub fn build(&mut self, lanes: Lanes, [left, right]: [&[P::State]; 2], skip: u32) {
        let bits = (left.len() * 3 / 2).next_power_of_two().ilog2();
        let keying = Keying { slots: Slots::MAX, skip, bits };
        self.slots = keying.write::<P>(lanes, left, &mut self.keys);
        self.buckets.sort(&self.keys, keying.groups());
        self.slots |= keying.write::<P>(lanes, right, &mut self.keys);
    }

    /// How many pairs there are to be tried.
    pub fn candidates(&self) -> usize {
        self.keys.iter().map(|&key| group(&self.buckets.starts, key as usize).len()).sum()
    }

    pub fn bytes(&self) -> usize {
        self.buckets.bytes() + self.keys.bytes() + self.groups.bytes()
    }

    /// Visits, weighed and in order, the candidate pairs whose right state is at `first` or later.
    pub fn pairs<B>(
        &self,
        lanes: Lanes,
        states: [&[P::State]; 2],
        first: usize,
        mut visit: impl FnMut(&mut Pairs) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        let (mut pairs, mut next) = (Pairs { slots: self.slots, ..Pairs::new() }, (first, 0));
        while next.0 < self.keys.len() {
            next = lanes.vectorized(
                #[inline(always)]
                || self.gather(next, &mut pairs),
            );
            P::weigh(lanes, states, &mut pairs);
            visit(&mut pairs)?;
        }
        ControlFlow::Continue(())
    }

    /// Fills a batch, from a right state and a place in its group on. Returns where to go on.
    #[inline(always)]
    fn gather(&self, (first, mut skip): (usize, usize), pairs: &mut Pairs) -> (usize, usize) {
        const RUN: usize = Buckets::PADDING;
        let (starts, places, mut len) = (&*self.buckets.starts, &*self.buckets.places, 0);
        for (right, &key) in (first..).zip(&self.keys[first..]) {
            let group = group(starts, key as usize);
            let mut from = group.start + std::mem::take(&mut skip);
            // Most groups are short. Writing a fixed run of pairs for each saves a hard branch.
            loop {
                if len > Pairs::CAPACITY - RUN {
                    pairs.len = len;
                    return (right, from - group.start);
                }
                pairs.left[len..len + RUN].copy_from_slice(&places[from..from + RUN]);
                pairs.right[len..len + RUN].fill(right as u32);
                len += (group.end - from).min(RUN);
                from += RUN;
                if from >= group.end {
                    break;
                }
            }
        }
        pairs.len = len;
        (self.keys.len(), 0)
    }

    /// Visits all pairs, unless the run is stopped.
    fn all_pairs(
        &self,
        context: &Context,
        blocks: [&Block<P::State>; 2],
        mut visit: impl FnMut(&mut Pairs),
    ) -> Result<(), Error> {
        let flow = self.pairs(context.lanes, blocks.map(|block| &*block.states), 0, |pairs| {
            visit(pairs);
            context.control.check().map_or_else(ControlFlow::Break, ControlFlow::Continue)
        });
        flow.break_value().map_or(Ok(()), Err)
    }

    /// Sets, for each state of one `side`, the sum of the counts of its partners on the other.
    /// Every pair must weigh 1.
    pub fn sum_partners(
        &self,
        context: &Context,
        blocks: [&Block<P::State>; 2],
        side: usize,
        sums: &mut Counts,
    ) -> Result<(), Error> {
        sums.set_zeros(blocks[side].len());
        self.all_pairs(context, blocks, |pairs| {
            pairs.keep_solutions();
            let (to, from) =
                if side == 0 { (&pairs.left, &pairs.right) } else { (&pairs.right, &pairs.left) };
            sums.add(
                &blocks[1 - side].counts,
                from.iter().copied().zip(to.iter().copied()).take(pairs.len),
            );
        })
    }

    /// The weighted sum over all solutions.
    pub fn total(
        &mut self,
        context: &Context,
        mut blocks: [&Block<P::State>; 2],
        skip: u32,
    ) -> Result<Count, Error> {
        blocks.sort_by_key(|block| block.len());
        if let Some(total) = self.groups.total::<P>(context, blocks)? {
            return Ok(total);
        }
        context.check_memory(16 * blocks[0].len() + 4 * blocks[1].len())?;
        self.build(context.lanes, blocks.map(|block| &*block.states), skip);
        let (mut total, [left, right]) = (Count::ZERO, blocks.map(|block| &block.counts));
        // A weight is at most 2^15, so a batch of products of such counts stays within a word.
        let are_small = left.are_below(1 << 19) && right.are_below(1 << 19);
        self.all_pairs(context, blocks, |pairs| {
            if are_small {
                let (left, right) = (left.words(), right.words());
                let sum: u64 = pairs
                    .iter()
                    .map(|([l, r], weight)| left[l] * right[r] * u64::from(weight))
                    .sum();
                total += &u128::from(sum).into();
            } else {
                pairs.keep_solutions();
                total += &left.dot(right, pairs.iter());
            }
        })?;
        Ok(total)
    }
}
