//! Taking one block through some steps: expand, check the pins, merge.

use std::ops::Range;

use bytemuck::{cast_slice, cast_slice_mut};

use super::Context;
use super::block::{Block, Buffer};
use super::kernels::Columns;
use super::problem::{Children, Problem, hash};
use super::route::{Check, Route};
use super::schedule::MergeSchedule;
use crate::Error;
use crate::plan::Step;
use crate::tuning::sweep::{FEWEST_IN_COLUMNS, STRIDE_LENGTH, STRIDE_WIDENING};

pub(super) struct Stepper<P: Problem> {
    next: Block<P::State>,
    /// The state before the last stride that each child comes from.
    parents: Buffer<u32>,
    /// If that stride merged, the state that each child became.
    merged: Buffer<u32>,
    did_merge: bool,
    table: Buffer<u32>,
    columns: Option<Columns>,
    /// States expanded so far.
    pub steps: u64,
}

impl<P: Problem> Default for Stepper<P> {
    fn default() -> Self {
        let (next, columns, [parents, merged, table]) = Default::default();
        Self { next, parents, merged, did_merge: false, table, columns, steps: 0 }
    }
}

impl<P: Problem> Stepper<P> {
    pub fn bytes(&self) -> usize {
        let tables = self.parents.bytes() + self.merged.bytes() + self.table.bytes();
        self.next.bytes() + tables + self.columns.as_ref().map_or(0, Columns::bytes)
    }

    /// The arcs of the last stride: each one's parent and, unless that is its own place, its child.
    pub fn arcs(&self) -> (&[u32], Option<&[u32]>) {
        (&self.parents, self.did_merge.then_some(&self.merged))
    }

    /// Takes `block` through the first of these steps, and as many more as suit the vector kernel, up to
    /// the next merge. Returns the step to go on from. The states that come out, and their order, do not
    /// depend on how steps are grouped into strides.
    pub fn stride(
        &mut self,
        context: &Context,
        (route, steps): (Route, Range<usize>),
        block: &mut Block<P::State>,
        schedule: &mut MergeSchedule,
    ) -> Result<usize, Error> {
        let lanes = context.lanes;
        let is_regular = |index: usize| {
            matches!((route.steps[index].ins.len(), route.steps[index].outs.len()), (1, 2) | (2, 1))
        };
        let suits_columns =
            block.len() >= FEWEST_IN_COLUMNS && steps.len() > 1 && is_regular(steps.start);
        let parity = P::PARITY.filter(|_| P::STEPS_IN_COLUMNS && suits_columns);
        let columns = parity.and_then(|_| self.columns.take().or_else(|| Columns::new(lanes)));
        let (mut end, mut widening) = (steps.start, 0);
        loop {
            self.did_merge = schedule.is_due(&route.steps[end], route.steps.len() - end - 1);
            widening += if route.steps[end].is_soft() { 1 } else { -1 };
            end += 1;
            let is_full =
                widening == STRIDE_WIDENING || end == steps.end.min(steps.start + STRIDE_LENGTH);
            if columns.is_none() || self.did_merge || is_full || !is_regular(end) {
                break;
            }
        }
        if let Some((mut columns, parity)) = columns.zip(parity) {
            let stride = Route {
                steps: &route.steps[steps.start..end],
                checks: &route.checks[steps.start..end],
            };
            self.expand_in_columns(context, (&mut columns, parity), stride, block)?;
            self.columns = Some(columns);
        } else {
            let (step, check) = (&route.steps[steps.start], &route.checks[steps.start]);
            let room = block.len() * P::MOST_CHILDREN[step.ins.len()] + 2;
            self.check_memory(context, block, room)?;
            self.steps += block.len() as u64;
            // Each loop is compiled on its own, which leaves it enough registers.
            lanes.vectorized(
                #[inline(always)]
                || self.expand(step, check, &block.states, room),
            );
        }
        if self.did_merge {
            lanes.vectorized(
                #[inline(always)]
                || self.merge(),
            );
            schedule.record(self.parents.len(), self.next.len());
            let arcs = self.parents.iter().copied().zip(self.merged.iter().copied());
            self.next.counts.set_sums(self.next.states.len(), &block.counts, arcs);
        } else {
            self.next.counts.gather(&block.counts, &self.parents);
        }
        std::mem::swap(block, &mut self.next);
        Ok(end)
    }

    /// Fails unless there is memory for `block` and so many children.
    fn check_memory(
        &self,
        context: &Context,
        block: &Block<P::State>,
        children: usize,
    ) -> Result<(), Error> {
        let next = self.next.states.bytes_at(children)
            + self.next.counts.bytes_at(children, &block.counts);
        let tables = next + 4 * self.parents.bytes_at(children);
        // Places are 32-bit numbers.
        context.check_memory(if children >> 31 == 0 { block.bytes() + tables } else { usize::MAX })
    }

    fn expand_in_columns(
        &mut self,
        context: &Context,
        (columns, parity): (&mut Columns, u8),
        stride: Route,
        block: &Block<P::State>,
    ) -> Result<(), Error> {
        let (mut len, last) = (0, &stride.checks[stride.checks.len() - 1]);
        for (first, chunk) in (0..).step_by(Columns::CHUNK).zip(block.states.chunks(Columns::CHUNK))
        {
            let (children, stepped) = columns.run(stride, cast_slice(chunk), parity);
            let taken = columns.bytes();
            self.check_memory(&context.share(taken, 1), block, len + children)
                .map_err(|error| error.beside(taken))?;
            let states = cast_slice_mut(&mut self.next.states.set_len(len + children)[len..]);
            let parents = &mut self.parents.set_len(len + children)[len..];
            columns.unload(last, states, parents, first);
            (len, self.steps) = (len + children, self.steps + stepped as u64);
        }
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Limits;
    use crate::engines::sweep::{Routes, mates::Mates};
    use crate::kinds::{Cycles, EvenFactors};
    use crate::simd::Lanes;
    use crate::{Engine, Kind, Options, Question, Solver, named};

    /// The last layer of a route, and whether any of its strides ran in columns.
    fn last_layer<P: Problem<State = Mates>>(
        lanes: Lanes,
        route: Route,
    ) -> (Vec<Mates>, Vec<u64>, bool) {
        let context = Context {
            graph: &crate::Graph::default(),
            lanes,
            control: &Limits::default(),
            offer_tables: &|_| {},
            memory: usize::MAX,
        };
        let (mut stepper, mut block, mut schedule) =
            (Stepper::<P>::default(), Block::default(), MergeSchedule::default());
        block.start(P::EMPTY);
        let mut done = 0;
        while done < route.steps.len() {
            done = stepper
                .stride(&context, (route, done..route.steps.len()), &mut block, &mut schedule)
                .unwrap();
        }
        (block.states.to_vec(), block.counts.words().to_vec(), stepper.columns.is_some())
    }

    fn check_twins<P: Problem<State = Mates>>(route: Route) {
        let (states, counts, _) =
            last_layer::<P>(Lanes::new(crate::Simd::Portable).unwrap(), route);
        assert!(states.len() > 100);
        for lanes in Lanes::all_for_test() {
            let expected = (states.clone(), counts.clone(), Columns::new(lanes).is_some());
            assert!(last_layer::<P>(lanes, route) == expected, "{lanes:?}");
        }
    }

    #[test]
    fn steps_in_columns_agree_with_their_portable_twin() {
        let mut solver = Solver::with_options(Options::default().engine(Engine::Sweep)).unwrap();
        for name in ["harries", "gp:40,4"] {
            let graph = named::graph(name).unwrap();
            let plan = solver.plan(&graph, &Question::new(Kind::Cycles)).unwrap();
            for pinned in [0, 3] {
                let pins =
                    plan.edges().iter().copied().skip(20).step_by(25).zip([1, 0, 1]).take(pinned);
                for route in Routes::default().of(&plan.order.layout, pins, &Default::default()) {
                    check_twins::<Cycles>(route);
                    check_twins::<EvenFactors>(route);
                }
            }
        }
    }
}
