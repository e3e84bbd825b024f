//! The join: finding the pairs of states, one from each half, that make a solution.

use std::marker::PhantomData;
use std::ops::ControlFlow;

use super::Context;
use super::block::{Block, Buffer};
use super::buckets::{Buckets, Keying, group};
use super::counts::Counts;
use super::layout::Slots;
use super::problem::Problem;
use crate::simd::Lanes;
use crate::{Count, Error};

/// Pairs are tested when so many have gathered.
const BATCH: usize = 512;

/// The places of two states.
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Pair {
    pub left: u32,
    pub right: u32,
}

/// Moves to the front the pairs whose states pass a test, and returns how many there are.
#[inline(always)]
pub(crate) fn keep_pairs<S>(
    left: &[S],
    right: &[S],
    pairs: &mut [Pair],
    test: impl Fn(&S, &S) -> bool,
) -> usize {
    let mut kept = 0;
    for index in 0..pairs.len() {
        let pair = pairs[index];
        pairs[kept] = pair;
        kept += usize::from(test(&left[pair.left as usize], &right[pair.right as usize]));
    }
    kept
}

/// The left states, grouped by a hash of their marks, and the group that each right state faces.
pub(super) struct Index<P> {
    buckets: Buckets,
    keys: Buffer<u32>,
    problem: PhantomData<fn(P)>,
}

impl<P> Default for Index<P> {
    fn default() -> Self {
        Self { buckets: Buckets::default(), keys: Buffer::default(), problem: PhantomData }
    }
}

impl<P: Problem> Index<P> {
    /// `skip` is the number of hash bits that all these states are known to share.
    pub fn build(&mut self, lanes: Lanes, [left, right]: [&[P::State]; 2], skip: u32) {
        let bits = (2 * left.len()).next_power_of_two().ilog2();
        let keying = Keying { slots: Slots::MAX, skip, bits };
        lanes.vectorized(
            #[inline(always)]
            || {
                keying.write::<P>(left, &mut self.keys);
                self.buckets.sort(&self.keys, keying.groups());
                keying.write::<P>(right, &mut self.keys);
            },
        );
    }

    pub fn bytes(&self) -> usize {
        self.buckets.bytes() + self.keys.bytes()
    }

    /// Visits, in batches and in order, the solutions whose right state is at `first` or later.
    #[inline(always)]
    pub fn solutions<B>(
        &self,
        lanes: Lanes,
        [left, right]: [&[P::State]; 2],
        first: usize,
        mut visit: impl FnMut(&[Pair]) -> ControlFlow<B>,
    ) -> ControlFlow<B> {
        const RUN: usize = Buckets::PADDING;
        let (starts, places) = (&*self.buckets.starts, &*self.buckets.places);
        let mut pairs = [Pair { left: 0, right: 0 }; BATCH + RUN];
        let mut len = 0;
        for (right_place, &key) in (first as u32..).zip(&self.keys[first..]) {
            // Most groups are short. Writing a fixed run of pairs for each saves a hard branch.
            let mut group = group(starts, key as usize);
            loop {
                for (pair, &left) in
                    pairs[len..][..RUN].iter_mut().zip(&places[group.start..][..RUN])
                {
                    *pair = Pair { left, right: right_place };
                }
                len += (group.end - group.start).min(RUN);
                group.start += RUN;
                if len >= BATCH {
                    let kept = P::keep_solutions(lanes, left, right, &mut pairs[..len]);
                    visit(&pairs[..kept])?;
                    len = 0;
                }
                if group.start >= group.end {
                    break;
                }
            }
        }
        let kept = P::keep_solutions(lanes, left, right, &mut pairs[..len]);
        visit(&pairs[..kept])
    }

    /// Sets, for each state of one `side`, the sum of the counts of its partners on the other.
    pub fn sum_partners(
        &self,
        context: &Context,
        blocks: [&Block<P::State>; 2],
        side: usize,
        sums: &mut Counts,
    ) -> Result<(), Error> {
        sums.set_zeros(blocks[side].len());
        let (states, terms) = (blocks.map(|block| &*block.states), &blocks[1 - side].counts);
        let mut batches = 0u32;
        let flow = context.lanes.vectorized(
            #[inline(always)]
            || {
                self.solutions(context.lanes, states, 0, |pairs| {
                    let places = pairs.iter().map(|pair| [pair.left, pair.right]);
                    sums.add(terms, places.map(|places| (places[1 - side], places[side])));
                    batches = batches.wrapping_add(1);
                    match batches.is_multiple_of(1024) && context.host.is_cancelled() {
                        true => ControlFlow::Break(()),
                        false => ControlFlow::Continue(()),
                    }
                })
            },
        );
        if flow.is_break() { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// The weighted sum over all solutions. `sums` is scratch space.
    pub fn total(
        &mut self,
        context: &Context,
        mut blocks: [&Block<P::State>; 2],
        skip: u32,
        sums: &mut Counts,
    ) -> Result<Count, Error> {
        blocks.sort_by_key(|block| block.len());
        let [small, large] = blocks;
        context.afford(
            20 * small.len() + 4 * large.len() + sums.bytes_at(small.len(), &large.counts),
        )?;
        self.build(context.lanes, blocks.map(|block| &*block.states), skip);
        self.sum_partners(context, blocks, 0, sums)?;
        Ok(context.lanes.vectorized(
            #[inline(always)]
            || sums.dot(&small.counts, small.states.iter().map(P::weight).enumerate()),
        ))
    }
}
