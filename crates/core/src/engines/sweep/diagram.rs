//! A sweep that keeps every layer, and so can find the solution of any rank.
//!
//! Each state remembers its parents and its count. To find path 7 of a state whose parents count 5 and
//! 4, go to the second parent and ask it for path 2. Every state has a parent, so there is no dead end.

use std::ops::ControlFlow;

use super::Context;
use super::block::Block;
use super::buckets::Buckets;
use super::counts::Counts;
use super::cursor::{Cursor, Half, Level};
use super::join::Index;
use super::prefixes::PrefixTable;
use super::problem::Problem;
use super::route::{Route, mark_in};
use super::schedule::MergeSchedule;
use super::stepper::Stepper;
use crate::engines::ranked::RankedSolutions;
use crate::plan::{Goal, Model};
use crate::simd::Lanes;
use crate::solution::{Marks, RawSink};
use crate::tuning::sweep::{DIAGRAM_FORECAST_MARGIN, DIAGRAM_STATE_BYTES, WHOLE_STEP};
use crate::work::Work;
use crate::{Count, Error};

/// The right states from one running total to the next.
const STRIDE: usize = 64;

/// Solutions are ranked by right state, then left state, then right path, then left path.
pub(crate) struct Diagram<P: Problem> {
    lanes: Lanes,
    edges: usize,
    halves: [Half; 2],
    last: [Block<P::State>; 2],
    index: Index<P>,
    /// For each right state, the left paths that complete it.
    partners: Counts,
    /// The solutions before each stride of right states, and last, all of them.
    totals: Vec<Count>,
    work: Work,
}

impl<P: Problem> Diagram<P> {
    /// Only for [`Goal::Rank`] are counts exact. Otherwise they stop at `u64::MAX`, which saves memory
    /// and leaves all lower ranks right.
    pub fn build(context: &Context, routes: [Route; 2], goal: Goal) -> Result<Self, Error> {
        let edges = context.graph.edge_count();
        let (last, index, partners) = Default::default();
        let halves =
            [(); 2].map(|()| Half { prefixes: PrefixTable::root(edges), levels: Vec::new() });
        let totals = vec![Count::ZERO];
        let mut diagram = Self {
            lanes: context.lanes,
            edges,
            halves,
            last,
            index,
            partners,
            totals,
            work: Work::ZERO,
        };
        let (mut stepper, mut buckets, mut held) = (Stepper::<P>::default(), Buckets::default(), 0);
        for (half, route) in routes.into_iter().enumerate() {
            let (block, mut schedule) = (&mut diagram.last[half], MergeSchedule::default());
            block.start(P::EMPTY);
            for depth in 0..route.steps.len() {
                context.control.check()?;
                context
                    .control
                    .report((half as f64 + depth as f64 / route.steps.len() as f64) / 2.0);
                let stepped = stepper.stride(
                    &context.share(held, 1),
                    (route, depth..depth + 1),
                    block,
                    &mut schedule,
                );
                stepped.map_err(|error| {
                    let limbs = if goal == Goal::Rank { block.counts.limbs() } else { 0 };
                    let growth = Self::expected_growth(context, routes, (half, depth), limbs);
                    error.beside(held).scaled(DIAGRAM_FORECAST_MARGIN * growth)
                })?;
                if goal != Goal::Rank {
                    block.counts.saturate();
                }
                let level =
                    Self::record(context.lanes, route, depth, block, &stepper, &mut buckets);
                let Half { prefixes, levels } = &mut diagram.halves[half];
                match (goal == Goal::List && levels.is_empty())
                    .then(|| prefixes.grown(&level))
                    .flatten()
                {
                    Some(grown) => *prefixes = grown,
                    None => {
                        held += level.bytes();
                        levels.push(level);
                    }
                }
            }
            held += block.bytes() + diagram.halves[half].prefixes.bytes();
        }
        diagram.work = WHOLE_STEP * stepper.steps;
        drop((stepper, buckets));
        let blocks = diagram.last.each_ref();
        context.check_memory(held + 32 * (blocks[0].len() + blocks[1].len()))?;
        diagram.index.build(context.lanes, blocks.map(|block| &*block.states), 0);
        diagram.index.sum_partners(context, blocks, 1, &mut diagram.partners)?;
        let mut total = Count::ZERO;
        for first in (0..blocks[1].len()).step_by(STRIDE) {
            let places = (first..blocks[1].len()).take(STRIDE).map(|place| ([place; 2], 1));
            total += &diagram.partners.dot(&blocks[1].counts, places);
            diagram.totals.push(total.clone());
        }
        Ok(diagram)
    }

    /// By how much the levels up to this one are expected to grow, if counts have gained so many limbs.
    fn expected_growth(
        context: &Context,
        routes: [Route; 2],
        (half, depth): (usize, usize),
        limbs: usize,
    ) -> f64 {
        // Counts grow longer at an even rate.
        let (model, limbs_per_step) =
            (Model::sweep(context.graph, P::SCHEME), limbs as f64 / (depth + 1) as f64);
        let bytes = |(step, size): (usize, f64)| {
            size * (DIAGRAM_STATE_BYTES + 8.0 * limbs_per_step * step as f64)
        };
        let levels = || routes.iter().flat_map(|route| route.sizes(model).enumerate().map(bytes));
        levels().sum::<f64>() / levels().take(half * routes[0].steps.len() + depth + 1).sum::<f64>()
    }

    fn record(
        lanes: Lanes,
        route: Route,
        depth: usize,
        block: &Block<P::State>,
        stepper: &Stepper<P>,
        buckets: &mut Buckets,
    ) -> Level {
        let step = &route.steps[depth];
        let mut marks = vec![0; block.len()];
        lanes.vectorized(
            #[inline(always)]
            || {
                for (index, &slot) in step.outs.iter().enumerate() {
                    for (marks, state) in marks.iter_mut().zip(&*block.states) {
                        *marks |= mark_in(P::marks(state), slot) << (2 * index);
                    }
                }
            },
        );
        let (parents, starts) = match stepper.arcs() {
            (parents, Some(children)) if children.len() > block.len() => {
                buckets.sort(children, block.len());
                let arcs = &buckets.places[..parents.len()];
                (arcs.iter().map(|&arc| parents[arc as usize]).collect(), buckets.starts.to_vec())
            }
            (parents, _) => (parents.to_vec(), Vec::new()),
        };
        Level { edges: step.edges.clone(), marks, counts: block.counts.trimmed(), parents, starts }
    }

    /// The right state that holds a rank, and the rank among that state's solutions.
    fn locate(&self, mut rank: Count) -> (usize, Count) {
        let stride = self.totals.partition_point(|total| *total <= rank) - 1;
        rank.try_subtract(&self.totals[stride]);
        let (mut state, right) = (stride * STRIDE, &self.last[1]);
        while state < right.len()
            && rank.try_subtract(&(&self.partners.get(state) * &right.counts.get(state)))
        {
            state += 1;
        }
        (state.min(right.len()), rank)
    }
}

impl<P: Problem> RankedSolutions for Diagram<P> {
    fn work(&self) -> Work {
        self.work
    }

    fn total(&self) -> &Count {
        &self.totals[self.totals.len() - 1]
    }

    fn list(&self, rank: Count, sink: &mut RawSink) {
        let (first, mut rank) = self.locate(rank);
        let [mut left, mut right] =
            self.halves.each_ref().map(|half| Cursor::new(half, self.edges));
        let mut whole = Marks::default();
        whole.reset(self.edges);
        // The right state whose first path the cursor is on.
        let (mut resting, mut is_seeking) = (None, !rank.is_zero());
        let states = self.last.each_ref().map(|block| &*block.states);
        let _ = self.index.pairs(self.lanes, states, first, |pairs| {
            pairs.keep_solutions();
            for ([l, r], _) in pairs.iter() {
                let (lefts, rights) = (&self.last[0].counts, &self.last[1].counts);
                if !is_seeking {
                    left.first(l);
                    if resting != Some(r) {
                        right.first(r);
                    }
                } else if rank.try_subtract(&(&lefts.get(l) * &rights.get(r))) {
                    continue;
                } else {
                    let (right_rank, left_rank) = rank.div_rem(&lefts.get(l));
                    is_seeking = false;
                    left.seek(l, left_rank);
                    right.seek(r, right_rank);
                }
                resting = (rights.is_one(r)).then_some(r);
                loop {
                    let ([a, b], [c, d]) = (left.marks(), right.marks());
                    whole.set_union([a, b, c, d]);
                    sink(&mut whole)?;
                    if !lefts.is_one(l) && left.advance() {
                        continue;
                    }
                    if resting.is_some() || !right.advance() {
                        break;
                    }
                    left.first(l);
                }
            }
            ControlFlow::Continue(())
        });
    }

    /// An edge is in as many solutions as pass through the states that use it: for each, the paths
    /// that reach it times the ways to go on. The goal is `Rank`, so no level is in a prefix table.
    fn count_by_edge(&self, context: &Context) -> Result<Vec<Count>, Error> {
        let mut counts = vec![Count::ZERO; self.edges];
        let (mut onward, mut earlier) = (Counts::default(), Counts::default());
        for (half, Half { levels, .. }) in self.halves.iter().enumerate() {
            self.index.sum_partners(context, self.last.each_ref(), half, &mut onward)?;
            for (depth, level) in levels.iter().enumerate().rev() {
                context.control.check()?;
                for (index, &edge) in level.edges.iter().enumerate() {
                    let users =
                        level.marks.iter().enumerate().filter(|(_, m)| *m >> (2 * index) & 3 != 0);
                    counts[edge] =
                        level.counts.dot(&onward, users.map(|(state, _)| ([state; 2], 1)));
                }
                let parents = levels[..depth].last().map_or(1, |level| level.marks.len());
                let arcs = (0..level.marks.len()).flat_map(|state| {
                    level.parents[level.arcs(state)]
                        .iter()
                        .map(move |&parent| (state as u32, parent))
                });
                earlier.set_sums(parents, &onward, arcs);
                std::mem::swap(&mut onward, &mut earlier);
            }
        }
        Ok(counts)
    }
}
