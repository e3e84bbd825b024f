//! One step of one block: expand, check the pins, merge.

use super::Context;
use super::block::{Block, Buffer};
use super::layout::{Check, Route, Step};
use super::problem::{Children, Problem, hash};
use crate::Error;

/// When to merge. In a graph with few short cycles hardly any states are equal, so after each
/// merge that finds few, twice as many chances are passed over.
#[derive(Clone, Copy, Default)]
pub(super) struct Pace {
    wait: u32,
    gap: u32,
}

impl Pace {
    fn is_due(&mut self, step: &Step) -> bool {
        let is_cubic = step.ins.len() + step.outs.len() == 3;
        let due = step.merges && (self.wait == 0 || !is_cubic);
        self.wait -= u32::from(step.merges && !due);
        due
    }

    fn record(&mut self, before: usize, after: usize) {
        let poor = before > 64 && (before - after) * 16 < before;
        self.gap = if poor { (2 * self.gap + 1).min(7) } else { 0 };
        self.wait = self.gap;
    }
}

pub(super) struct Stepper<P: Problem> {
    next: Block<P::State>,
    /// The parent of each child of the last step.
    parents: Buffer<u32>,
    /// If that step merged, the state that each child became.
    merged: Buffer<u32>,
    did_merge: bool,
    table: Buffer<u32>,
    /// States expanded so far.
    pub steps: u64,
}

impl<P: Problem> Default for Stepper<P> {
    fn default() -> Self {
        let (next, [parents, merged, table]) = Default::default();
        Self { next, parents, merged, did_merge: false, table, steps: 0 }
    }
}

impl<P: Problem> Stepper<P> {
    pub fn bytes(&self) -> usize {
        self.next.bytes() + self.parents.bytes() + self.merged.bytes() + self.table.bytes()
    }

    /// The arcs of the last step: each one's parent and, unless that is its own place, its child.
    pub fn arcs(&self) -> (&[u32], Option<&[u32]>) {
        (&self.parents, self.did_merge.then_some(&self.merged))
    }

    /// Takes `block` through a step of the route.
    pub fn step(
        &mut self,
        context: &Context,
        (route, index): (Route, usize),
        block: &mut Block<P::State>,
        pace: &mut Pace,
    ) -> Result<(), Error> {
        let (step, check) = (&route.steps[index], &route.checks[index]);
        let room = block.len() * [6, 2, P::RIGID_CHILDREN, P::RIGID_CHILDREN][step.ins.len()] + 2;
        let tables = self.next.states.bytes_at(room)
            + self.next.counts.bytes_at(room, &block.counts)
            + 4 * self.parents.bytes_at(room);
        // Places are 32-bit numbers.
        context.afford(if room >> 31 == 0 { block.bytes() + tables } else { usize::MAX })?;
        self.steps += block.len() as u64;
        self.did_merge = pace.is_due(step);
        // Each loop is compiled on its own, which leaves it enough registers.
        let lanes = context.lanes;
        lanes.vectorized(
            #[inline(always)]
            || self.expand(step, check, &block.states, room),
        );
        if self.did_merge {
            lanes.vectorized(
                #[inline(always)]
                || self.merge(),
            );
            pace.record(self.parents.len(), self.next.len());
            let arcs = self.parents.iter().copied().zip(self.merged.iter().copied());
            self.next.counts.set_sums(self.next.states.len(), &block.counts, arcs);
        } else {
            self.next.counts.gather(&block.counts, &self.parents);
        }
        std::mem::swap(block, &mut self.next);
        Ok(())
    }

    #[inline(always)]
    fn expand(&mut self, step: &Step, check: &Check, states: &[P::State], room: usize) {
        let mut children = Children {
            states: self.next.states.set_len(room),
            parents: self.parents.set_len(room),
            len: 0,
        };
        P::expand(step, states, &mut children);
        if check.pinned & step.opened() != 0 {
            let wanted = P::rename(check.marks);
            for index in 0..std::mem::take(&mut children.len) {
                let (parent, state) = (children.parents[index], children.states[index]);
                children.offer(parent, P::signature(&state, check.pinned) == wanted, &state);
            }
        }
        let len = children.len;
        self.next.states.set_len(len);
        self.parents.set_len(len);
    }

    /// Each hash remembers only its latest state. That needs no branch, and a pair that it misses
    /// costs a little time, never an answer: the two are merged at a later step, or both joined.
    #[inline(always)]
    fn merge(&mut self) {
        let states = &mut *self.next.states;
        if P::RENAMES {
            states.iter_mut().for_each(|state| *state = P::representative(*state));
        }
        let bits = (states.len() * 3 / 2).max(32).next_power_of_two().ilog2();
        let merged = self.merged.set_len(states.len());
        for (key, state) in merged.iter_mut().zip(&*states) {
            *key = (hash(state) >> (64 - bits)) as u32;
        }
        let table = self.table.set_len(1 << bits);
        table.fill(0);
        // The first state stays where it is, and every empty entry points at it.
        let mut len = 0;
        for (index, entry) in merged.iter_mut().enumerate() {
            let (state, latest) = (states[index], &mut table[*entry as usize]);
            let known = (states[*latest as usize] == state) & (index != 0);
            *latest = std::hint::select_unpredictable(known, *latest, len as u32);
            *entry = *latest;
            states[len] = state;
            len += usize::from(!known);
        }
        self.next.states.set_len(len);
    }
}
