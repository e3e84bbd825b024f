//! Counting: sweep both halves, keeping only their last layers, and join them.

use std::sync::Mutex;

use super::Context;
use super::buckets::Keying;
use super::layer::{Layer, Scratch, ScratchPool};
use super::problem::Problem;
use super::route::Route;
use super::snapshot::{Joined, SavedSweep};
use super::unmerged::Unmerged;
use crate::control::lock;
use crate::engines::{AutoTraits, Counted, Snapshot};
use crate::plan::{Model, Slots, SmallPlan};
use crate::simd::Lanes;
use crate::tuning::sizes::REAL_GROWTH;
use crate::tuning::sweep::{JOIN_SHARE, LIMBS_PER_STEP, WHOLE_STEP};
use crate::work::Work;
use crate::{Count, Error};

pub(crate) struct Counter<P: Problem> {
    layers: [Layer<P>; 2],
    joined: Joined,
    scratch_pool: ScratchPool<P>,
    unmerged: Unmerged<P>,
}

impl<P: Problem> Default for Counter<P> {
    fn default() -> Self {
        Self {
            layers: Default::default(),
            joined: Joined::default(),
            scratch_pool: ScratchPool(Mutex::default()),
            unmerged: Unmerged::default(),
        }
    }
}

/// A counter of any problem.
pub(crate) trait AnyCounter: AutoTraits {
    /// The weighted sum over the solutions of a task, or 0 if the budget ends before the join. A step is a
    /// state that was expanded.
    fn count(
        &mut self,
        context: &Context,
        routes: [Route; 2],
        resume: Option<SavedSweep>,
        budget: Work,
    ) -> Result<Counted, Error>;

    /// See [`Unmerged::count`].
    fn count_small(&mut self, lanes: Lanes, plan: &SmallPlan, steps: &mut u64) -> Option<u64>;
}

impl<P: Problem> AnyCounter for Counter<P> {
    fn count(
        &mut self,
        context: &Context,
        routes: [Route; 2],
        resume: Option<SavedSweep>,
        budget: Work,
    ) -> Result<Counted, Error> {
        self.layers.iter_mut().for_each(Layer::start);
        self.joined = Joined::default();
        if let Some(snapshot) = resume {
            self.joined = snapshot.restore(routes, &mut self.layers)?;
        }
        let mut counted = Counted { count: Count::ZERO, steps: 0, work: Work::ZERO };
        let result = self
            .sweep(context, routes, budget, &mut counted)
            .map_err(|error| error.scaled(self.expected_growth(context, routes)))
            .and_then(
                |()| if counted.work > budget { Ok(Count::ZERO) } else { self.join(context) },
            );
        // Scratch memory is kept for the next task, unless it would leave that task too little.
        if result.is_err() || self.bytes() > (context.memory / 8).min(32 << 20) {
            *self = Self::default();
        }
        Ok(Counted { count: result?, ..counted })
    }

    fn count_small(&mut self, lanes: Lanes, plan: &SmallPlan, steps: &mut u64) -> Option<u64> {
        self.unmerged.count(lanes, &plan.halves, steps)
    }
}

impl<P: Problem> Counter<P> {
    fn bytes(&self) -> usize {
        self.layers.iter().map(Layer::bytes).sum::<usize>() + self.scratch_pool.bytes()
    }

    /// By how much the tables are expected to grow from here to the largest layer of either half.
    fn expected_growth(&self, context: &Context, routes: [Route; 2]) -> f64 {
        let half = usize::from(self.layers[0].done == routes[0].steps.len());
        let (layer, route) = (&self.layers[half], routes[half]);
        let model = Model::sweep(context.graph, P::SCHEME);
        let sizes = || routes.iter().flat_map(|route| route.sizes(model));
        let reached =
            sizes().take(half * routes[0].steps.len() + layer.done + 1).fold(1.0, f64::max);
        let widest = sizes().fold(1.0, f64::max);
        // Counts grow longer at an even rate. Their last limb is half full, on average.
        let (state, limbs) = (size_of::<P::State>() as f64, layer.blocks[0].counts.limbs() as f64);
        let last_limbs = 1.0 + (limbs - 1.0) * route.steps.len() as f64 / (layer.done + 1) as f64;
        (widest / reached).powf(REAL_GROWTH) * (state + 8.0 * last_limbs) / (state + 8.0 * limbs)
    }

    /// Takes both layers to the middle, unless the budget ends first. It adds its work to `counted`.
    fn sweep(
        &mut self,
        context: &Context,
        routes: [Route; 2],
        budget: Work,
        counted: &mut Counted,
    ) -> Result<(), Error> {
        let total = routes[0].steps.len() + routes[1].steps.len();
        while counted.work <= budget {
            let left = [0, 1].map(|half| routes[half].steps.len() - self.layers[half].done);
            let Some(half) = left.iter().position(|&steps| steps > 0) else { return Ok(()) };
            if left[0] + left[1] < total && total > 256 || !self.layers[half].is_small() {
                let swept = 1.0 - (left[0] + left[1]) as f64 / total as f64;
                self.pause(context, swept * (1.0 - JOIN_SHARE))?;
            }
            context.control.check()?;
            // A large layer has work for all threads. Two long, small ones can at least use two.
            let side_by_side = context.control.threads() > 1
                && left.iter().all(|&steps| steps > 64)
                && self.layers.iter().all(Layer::is_small);
            if side_by_side {
                let layers = self.layers.each_mut().map(Mutex::new);
                context.control.try_map(2, |half| {
                    lock(&layers[half]).advance(
                        &context.share(0, 2),
                        routes[half],
                        &self.scratch_pool,
                    )
                })?;
            } else {
                let other = self.layers[1 - half].bytes();
                let advanced = self.layers[half].advance(
                    &context.share(other, 1),
                    routes[half],
                    &self.scratch_pool,
                );
                advanced.map_err(|error| error.beside(other))?;
            }
            let take_steps = |scratch: &mut Scratch<P>| std::mem::take(&mut scratch.stepper.steps);
            let steps: u64 = lock(&self.scratch_pool.0).iter_mut().map(take_steps).sum();
            counted.steps += steps;
            // The counts have been half as long on average. Where the sweep has paused must not matter, as that
            // depends on the threads and the vector instructions.
            let limbs = self
                .layers
                .iter()
                .flat_map(|layer| layer.blocks.first())
                .map(|block| block.counts.limbs());
            let mean_limbs = limbs.max().unwrap_or(0) as u64 / 2;
            counted.work = WHOLE_STEP * counted.steps * (1 + mean_limbs / LIMBS_PER_STEP);
        }
        Ok(())
    }

    fn join(&mut self, context: &Context) -> Result<Count, Error> {
        let held: usize = self.layers.iter().map(Layer::bytes).sum();
        if self.layers.iter().all(Layer::is_small) {
            let blocks = self.layers.each_mut().map(|layer| &*Layer::<P>::unite(&mut layer.blocks));
            let total = self
                .scratch_pool
                .with(|scratch| scratch.index.total(&context.share(held, 1), blocks, 0));
            return total.map_err(|error| error.beside(held));
        }
        if self.joined.parts == 0 {
            self.joined.bits =
                Layer::<P>::part_bits(self.layers.iter().map(Layer::live_bytes).sum::<usize>() / 2);
        }
        let keying = Keying { slots: Slots::MAX, skip: 0, bits: self.joined.bits };
        let [left, right] =
            self.layers.each_mut().map(|layer| layer.divide(context, keying, &self.scratch_pool));
        let divisions = [left?, right?];
        let threads = context.control.threads();
        while self.joined.parts < keying.groups() {
            let first = self.joined.parts;
            let round = (keying.groups() - first).min(32 * threads);
            let sums = context.control.try_map(round, |part| {
                self.scratch_pool.with(|Scratch { blocks, index, .. }| {
                    for half in 0..2 {
                        self.layers[half].collect(
                            &divisions[half],
                            first + part,
                            &mut blocks[half],
                        );
                    }
                    index.total(&context.share(held, threads), blocks.each_ref(), keying.bits)
                })
            });
            sums.map_err(|error| error.beside(held))?.iter().for_each(|sum| self.joined.sum += sum);
            self.joined.parts += round;
            let undone = 1.0 - self.joined.parts as f64 / keying.groups() as f64;
            self.pause(context, 1.0 - undone * JOIN_SHARE)?;
        }
        Ok(std::mem::take(&mut self.joined.sum))
    }

    /// Reports progress, and offers the tables to a checkpoint.
    fn pause(&self, context: &Context, fraction: f64) -> Result<(), Error> {
        context.control.report(fraction);
        (context.offer_tables)(&|| Snapshot::Order(SavedSweep::of(&self.layers, &self.joined)));
        context.control.check()
    }
}
