//! Planning the engines that follow an order of the vertices: `paper`, `search` and `sweep`.

use arrayvec::ArrayVec;

use super::order::Greedy;
use super::orderer::{Draft, Orderer};
use super::planner::{Request, Wanted};
use super::sweep::SweepPlanner;
use super::{Branching, Goal, Order, Searched, Subplan, search};
use crate::kind::KINDS;
use crate::method::published_order;
use crate::tuning::effort::{FIRST_HOPE, HOPELESS_SECONDS};
use crate::tuning::hand_over::{BUDGET_SHARE, MOST_OVERESTIMATE, MOST_TRIAL_SECONDS};
use crate::tuning::search::{MOST_IMPROVEMENT, QUICK_SEARCH};
use crate::tuning::sweep::{LEAST_VERTEX_SECONDS, ROUGH_SLOWDOWN};
use crate::{Engine, Error};

#[derive(Default)]
pub(super) struct LinearPlanner {
    orderer: Orderer,
    greedy: Greedy,
    /// Its time is infinite if a search cannot run.
    search: Draft,
    tests_cycles: bool,
    sweep: SweepPlanner,
    /// Whether the sweep has been estimated, and about what it takes on the quick order.
    has_sweep: bool,
    rough_sweep: f64,
}

/// What an order is to be planned against.
#[derive(Clone, Copy)]
pub(super) struct Rivalry {
    /// The seconds of the best way that follows no order.
    pub seconds: f64,
    /// Whether one search may count both colorings and cycles.
    pub shares_search: bool,
}

impl LinearPlanner {
    /// Drafts a quick order, unless `known` is one, and returns about how long the best engine takes on it.
    pub fn begin(&mut self, request: Request, wanted: &[Wanted], known: Option<&mut Order>) -> f64 {
        let Request { graph, options, rules_of, .. } = request;
        let Draft { order, run, .. } = &mut self.search;
        if let Some(known) = known {
            std::mem::swap(order, &mut known.vertices);
            std::mem::swap(run, &mut known.run);
        } else {
            if options.engine == Engine::Paper {
                published_order(graph, order);
            } else {
                order.clear();
                self.orderer.frontier.load(graph);
                self.greedy.extend(&mut self.orderer.frontier, order);
            }
            run.compile(graph, order);
        }
        let kinds = || wanted.iter().map(|&(kind, _)| kind);
        self.tests_cycles =
            kinds().any(|kind| rules_of(kind).searched() == Ok(Searched::ConnectedFactors));
        // Where no two edges meet there is no tree, and a sweep has nothing to merge.
        let can_search = matches!(options.engine, Engine::Auto | Engine::Paper | Engine::Search)
            && request.refuses_search(kinds()).is_none()
            && graph.branching_vertex().is_some();
        self.search.seconds = match can_search {
            true => search::seconds(graph, run, options.engine, self.tests_cycles),
            false => f64::INFINITY,
        };
        let floor = LEAST_VERTEX_SECONDS * (graph.vertex_count() * wanted.len()) as f64;
        self.has_sweep = !can_search
            || options.engine == Engine::Auto
                && (self.search.seconds > floor || request.overrun > 0.0);
        self.rough_sweep = match (self.has_sweep, options.engine) {
            (true, _) => {
                floor
                    + ROUGH_SLOWDOWN
                        * self.sweep.begin(request, &self.search, wanted)
                        * wanted.len() as f64
            }
            (false, Engine::Auto) => floor,
            (false, _) => f64::INFINITY,
        };
        self.search.seconds.min(self.rough_sweep)
    }

    /// Improves the order that [`begin`](Self::begin) has drafted, and leaves it in `order`. It adds the
    /// subplans of the faster engine, and returns that engine with its time.
    ///
    /// A quick search is taken with no sweep planned, and its budget guards against a wrong estimate. Else
    /// both are planned. After an overrun, a search is taken only if no sweep is narrow enough.
    pub fn finish(
        &mut self,
        request: Request,
        (wanted, rival): (&[Wanted], Rivalry),
        order: &mut Order,
        subplans: &mut ArrayVec<Subplan, KINDS>,
    ) -> Result<(Engine, f64), Error> {
        let (mut swept, can_search) = (ArrayVec::new(), self.search.seconds.is_finite());
        let has_overrun = request.overrun > 0.0;
        let is_quick = self.search.seconds < QUICK_SEARCH.min(MOST_OVERESTIMATE * self.rough_sweep)
            && !has_overrun;
        let mut sweep = None;
        if self.has_sweep && !is_quick {
            let other =
                if has_overrun { rival.seconds } else { rival.seconds.min(self.search.seconds) };
            match self.sweep.finish(request, &mut self.orderer, other, wanted, &mut swept) {
                Err(Error::TooWide { .. }) if can_search => {}
                seconds => sweep = Some(seconds?),
            }
        }
        let unplanned = if is_quick { self.rough_sweep } else { f64::INFINITY };
        let next_best = sweep.unwrap_or(unplanned).min(rival.seconds);
        let is_ruled_out = |sweep| has_overrun || self.search.seconds > MOST_IMPROVEMENT * sweep;
        let is_hopeless = request.options.engine == Engine::Auto
            && self.search.seconds > FIRST_HOPE * HOPELESS_SECONDS;
        if can_search && !is_hopeless && !sweep.is_some_and(is_ruled_out) {
            self.improve_search(request, next_best)?;
        }
        let Some(sweep) = sweep.filter(|&sweep| has_overrun || sweep <= self.search.seconds) else {
            let engine = if request.options.engine == Engine::Paper {
                Engine::Paper
            } else {
                Engine::Search
            };
            Self::take_order(&mut self.search, 0, order);
            let budget = BUDGET_SHARE * next_best;
            let budget = if has_overrun { f64::INFINITY } else { budget };
            self.add_searches(
                request,
                (wanted, rival.shares_search),
                (order, engine),
                budget,
                subplans,
            );
            return Ok((engine, self.search.seconds));
        };
        let middle = self.sweep.draft.middle;
        Self::take_order(&mut self.sweep.draft, middle, order);
        if !swept.is_empty() {
            order.layout.compile(&order.run, request.graph.edge_count(), middle);
        }
        subplans.extend(swept);
        Ok((Engine::Sweep, sweep))
    }

    fn take_order(draft: &mut Draft, middle: usize, order: &mut Order) {
        std::mem::swap(&mut order.vertices, &mut draft.order);
        std::mem::swap(&mut order.run, &mut draft.run);
        order.middle = middle;
    }

    fn improve_search(&mut self, request: Request, other_engine: f64) -> Result<(), Error> {
        if request.options.engine != Engine::Paper {
            search::improve(
                &mut self.search,
                &mut self.orderer,
                request,
                self.tests_cycles,
                other_engine,
            )?;
        }
        // A list or a shard cannot hand over once it has begun, and this one is too long to be tried first.
        let is_final = request.goal != Goal::Count || request.shard.count > 1;
        if is_final
            && (MOST_TRIAL_SECONDS..f64::INFINITY).contains(&other_engine)
            && self.search.seconds < other_engine
        {
            self.search.seconds =
                self.search.seconds.max(search::sampled_seconds(request.graph, &self.search.run));
        }
        Ok(())
    }

    /// A search for cycles walks through the colorings, so one subplan can count both.
    fn add_searches(
        &self,
        Request { graph, goal, shard, options, .. }: Request,
        (wanted, is_shared): (&[Wanted], bool),
        (order, engine): (&Order, Engine),
        budget: f64,
        subplans: &mut ArrayVec<Subplan, KINDS>,
    ) {
        let (seconds, with_colorings) = (self.search.seconds, is_shared && wanted.len() > 1);
        let (depth, shard_depth) = search::depths(
            graph,
            (&order.run, engine),
            (goal, shard),
            seconds,
            options.split_depth,
        );
        for (kind, pins) in &wanted[usize::from(with_colorings)..] {
            let subplan = Subplan::new(*kind, pins.clone(), Branching::Search { with_colorings });
            // Its queues take about a megabyte, whatever the graph.
            subplans.push(Subplan { depth, shard_depth, seconds, bytes: 1e6, budget, ..subplan });
        }
    }
}
