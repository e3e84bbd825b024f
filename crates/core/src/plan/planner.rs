//! Choosing the engine, and spending on its order in proportion to the work at stake.

use arrayvec::ArrayVec;

use super::split::{Demand, Splitter};
use super::{Goal, Part, Plan, Shard, tree};
use crate::first_run::{FirstRun, published_order};
use crate::graph::Bridges;
use crate::host::Host;
use crate::order::{Beam, Bisection, Frontier, Greedy};
use crate::question::Pin;
use crate::random::Random;
use crate::sweep::{MAX_WIDTH, Scheme};
use crate::witness::Witness;
use crate::{Engine, Error, Graph, Kind, Options, Question, Vertex};

/// A search of fewer seconds than this is over before a sweep could be planned.
const QUICK_SEARCH: f64 = 150e-6;
/// The most seconds that planning may take.
const MOST_EFFORT: f64 = 3.0;
/// Seconds for each candidate that a beam tries.
const CANDIDATE: f64 = 45e-9;

/// The seconds of planning that work of so many seconds deserves: a fifth of a small job, and a
/// fiftieth of a large one, whose other threads wait meanwhile.
fn effort(seconds: f64) -> f64 {
    (0.02 * seconds.sqrt()).max(0.02 * seconds).min(0.2 * seconds)
}

/// An order under consideration.
#[derive(Clone, Default)]
pub(super) struct Draft {
    pub order: Vec<Vertex>,
    pub run: FirstRun,
    pub scheme: Scheme,
    pub middle: usize,
    pub seconds: f64,
    /// Scratch space for `appraise`.
    pub ahead: Vec<f64>,
}

/// The tools that improve orders. `tree.rs` and `halves.rs` put them to work.
#[derive(Default)]
pub(super) struct Orderer {
    pub frontier: Frontier,
    pub beam: Beam,
    pub bisection: Bisection,
    pub random: Random,
    pub draft: Draft,
    pub half: Vec<Vertex>,
    /// The widest beam that was worth its time.
    pub width: usize,
    /// The most seconds to spend.
    budget: f64,
}

impl Orderer {
    pub fn begin(&mut self) {
        (self.beam.work, self.random, self.width) = (0, Random::default(), 1);
    }

    /// Whether a round with beams of this total width is worth its time, given the best order so far
    /// and the seconds of another engine.
    pub fn affords(
        &self,
        width: usize,
        best: &Draft,
        rival: f64,
        host: &dyn Host,
    ) -> Result<bool, Error> {
        // There are n / 2 choices, each among the edges of a cut.
        let (cut, seconds) = (best.run.width().max(4), best.seconds.min(rival));
        let round = width as u64 * cut as u64 * (best.order.len() as u64 / 2 + 1);
        let spent = (self.beam.work + round) as f64 * CANDIDATE;
        let affords = spent < effort(seconds).min(self.budget);
        host.check()?;
        if affords && spent > effort(host.patience()) { Err(Error::Cancelled) } else { Ok(affords) }
    }
}

/// What is to be planned.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub graph: &'a Graph,
    pub question: &'a Question,
    pub goal: Goal,
    pub shard: Shard,
    pub options: &'a Options,
    /// The most seconds to spend on planning, if less than usual.
    pub budget: f64,
}

#[derive(Default)]
pub(crate) struct Planner {
    orderer: Orderer,
    greedy: Greedy,
    splitter: Splitter,
    bridges: Bridges,
    search: Draft,
    sweep: Draft,
    pins: Vec<Pin>,
}

impl Planner {
    /// Overwrites `plan`. For a small graph this allocates nothing.
    pub fn plan(
        &mut self,
        request: Request,
        plan: &mut Plan,
        host: &dyn Host,
    ) -> Result<(), Error> {
        let Request { graph, question, goal, options, .. } = request;
        if goal != Goal::Count && question.single_kind()? == Kind::Matchings && goal != Goal::Rank {
            return Err(Error::Unsupported("matchings can only be counted"));
        }
        let can_search = self.check_engine(request)?;
        plan.spec.question.assign(question);
        (plan.spec.goal, plan.spec.shard) = (goal, request.shard);
        plan.spec.parts.clear();
        for kind in question.kinds() {
            if question.pin_edges(graph, kind, &mut self.pins)? && !is_plainly_empty(graph, kind) {
                plan.spec.parts.push(Part::new(kind, &self.pins));
            }
        }
        self.first_order(graph, options.engine);
        let tests_cycles = question.asks(Kind::Cycles);
        let engine = if options.engine == Engine::Paper { Engine::Paper } else { Engine::Search };
        self.search.seconds = tree::seconds(graph, &self.search.run, engine, tests_cycles);
        self.orderer.budget = request.budget.min(MOST_EFFORT);

        let is_quick = can_search && self.search.seconds < QUICK_SEARCH;
        if options.engine == Engine::Auto && !is_quick {
            self.drop_obstructed(graph, &mut plan.spec.parts);
        }
        let mut rival = f64::INFINITY;
        if !can_search || options.engine == Engine::Auto && !is_quick {
            let search = if can_search { self.search.seconds } else { f64::INFINITY };
            match self.plan_sweep(request, search, &mut plan.spec.parts, host) {
                Ok(seconds) => rival = seconds,
                Err(Error::TooWide { .. }) if can_search => {}
                Err(error) => return Err(error),
            }
        }
        // A better order can make a search some dozen times faster, but no more.
        if can_search && engine == Engine::Search && self.search.seconds < 16.0 * rival {
            self.orderer.improve_search(graph, tests_cycles, rival, &mut self.search, host)?;
        }
        let searches = can_search && (self.search.seconds < rival || rival == f64::INFINITY);
        let draft = if searches { &mut self.search } else { &mut self.sweep };
        std::mem::swap(&mut plan.spec.order, &mut draft.order);
        std::mem::swap(&mut plan.run, &mut draft.run);
        (plan.spec.engine, plan.spec.middle) =
            if searches { (engine, 0) } else { (Engine::Sweep, draft.middle) };
        if let Some(last) = plan.spec.parts.last().filter(|_| searches) {
            let pins = if last.kind == Kind::Cycles { last.pins.as_slice() } else { &[] };
            let mut part = Part {
                scheme: Scheme::Labelled,
                seconds: draft.seconds,
                bytes: 1e6,
                ..Part::new(last.kind, pins)
            };
            tree::split(graph, plan, options.split_depth, &mut part);
            plan.spec.parts = [part].into_iter().collect();
        } else if !plan.spec.parts.is_empty() {
            plan.layout.compile(&plan.run, graph.edge_count(), plan.spec.middle);
        }
        Ok(())
    }

    /// Refuses what the chosen engine cannot do, and says whether a search may run.
    fn check_engine(
        &mut self,
        Request { graph, question, goal, options, .. }: Request,
    ) -> Result<bool, Error> {
        let refusal = if question.asks(Kind::Matchings) {
            Some("the paper and search engines visit colorings, and cannot count matchings")
        } else if question.asks(Kind::Cycles) && !graph.is_cubic() {
            Some("the paper and search engines find cycles only in cubic graphs")
        } else if goal == Goal::Rank {
            Some("only the sweep engine can sample and count by edge")
        } else if options.engine == Engine::Paper
            && (!graph.is_cubic() || graph.has_loop() || self.bridges.survey(graph).components != 1)
        {
            Some("the paper engine takes only connected cubic graphs without loops")
        } else {
            None
        };
        match (options.engine, refusal) {
            (Engine::Paper | Engine::Search, Some(reason)) => Err(Error::Unsupported(reason)),
            (Engine::Sweep, _) | (_, Some(_)) => Ok(false),
            // Where no two edges meet there is no tree, and a sweep has nothing to merge.
            _ => Ok(graph.branching_vertex().is_some()),
        }
    }

    fn first_order(&mut self, graph: &Graph, engine: Engine) {
        let Draft { order, run, .. } = &mut self.search;
        if engine == Engine::Paper {
            published_order(graph, order);
        } else {
            order.clear();
            self.orderer.frontier.load(graph);
            let start = graph.branching_vertex().unwrap_or_default();
            self.greedy.extend(&mut self.orderer.frontier, start, order);
        }
        run.compile(graph, order);
    }

    /// No cycle crosses a bridge or a gap. By parity, a bridge of a cubic graph can have no color.
    pub fn is_obstructed(&mut self, graph: &Graph, kind: Kind) -> bool {
        let found = self.bridges.survey(graph);
        match kind {
            Kind::Colorings => found.has_bridge && graph.is_cubic(),
            Kind::Cycles => found.has_bridge || found.components > 1,
            Kind::Matchings => false,
        }
    }

    fn drop_obstructed(&mut self, graph: &Graph, parts: &mut ArrayVec<Part, 3>) {
        parts.retain(|part| !self.is_obstructed(graph, part.kind));
    }

    /// Leaves an order in `self.sweep`, splits the parts for it, and returns their time.
    fn plan_sweep(
        &mut self,
        Request { graph, goal, shard, .. }: Request,
        rival: f64,
        parts: &mut [Part],
        host: &dyn Host,
    ) -> Result<f64, Error> {
        self.sweep.order.clone_from(&self.search.order);
        self.sweep.run.compile(graph, &self.sweep.order);
        // The first kind has the most states, so the order is made for it.
        let Some(kind) = parts.first().map(|part| part.kind) else {
            self.sweep.middle = 0;
            return Ok(0.0);
        };
        let schemes: &[Scheme] = match (kind, goal) {
            (Kind::Colorings, Goal::Count) if graph.is_cubic() && graph.edge_count() > 0 => {
                &[Scheme::Renamed, Scheme::EvenFactors]
            }
            (Kind::Colorings, Goal::Count) => &[Scheme::Renamed],
            _ => &[Scheme::plain(kind)],
        };
        self.sweep.appraise(graph, schemes);
        self.orderer.improve_sweep(graph, schemes, rival, &mut self.sweep, host)?;
        parts[0].scheme = self.sweep.scheme;
        let width = self.sweep.run.width();
        if width > MAX_WIDTH {
            return Err(Error::TooWide { width });
        }
        let is_fertile = goal == Goal::List
            && self.sweep.seconds > 0.01
            && Witness::default().exists(graph, kind, &parts[0].pins, host)?;
        if self.sweep.scheme == Scheme::Labelled {
            self.name_colors(graph, &mut parts[0].pins);
        }
        let demand = Demand { goal, shards: shard.count, is_fertile };
        self.splitter.split(graph, &self.sweep, demand, &mut parts[0]);
        if !is_fertile || self.sweep.seconds < 1.0 && graph.vertex_count() < 150 {
            self.hasten_split(graph, demand, &mut parts[0]);
        }
        parts[1..]
            .iter_mut()
            .for_each(|part| self.splitter.split(graph, &self.sweep, demand, part));
        // A list that is split for an early start repeats work, which its output then dwarfs.
        Ok(if is_fertile {
            self.sweep.seconds
        } else {
            parts.iter().map(|part| part.seconds).sum()
        })
    }

    /// Pins two edges that meet. If one is in the middle cut, it spares work in both halves.
    fn name_colors(&self, graph: &Graph, pins: &mut Vec<Pin>) {
        let Draft { order, run, middle, .. } = &self.sweep;
        let crosses = |link: &&crate::Link| run.position[link.to] as usize >= *middle;
        let on_the_cut = order[..*middle].iter().find_map(|&vertex| {
            let first = graph.links(vertex).iter().find(crosses)?;
            Some([first, graph.links(vertex).iter().find(|link| link.edge != first.edge)?])
        });
        let anywhere = || graph.branching_vertex().map(|v| [0, 1].map(|i| &graph.links(v)[i]));
        if let Some([first, second]) = on_the_cut.or_else(anywhere) {
            pins.extend([(first.edge, 1), (second.edge, 2)]);
        }
    }

    /// Reorders the halves to reach the split's edges sooner, so that its tasks repeat less.
    fn hasten_split(&mut self, graph: &Graph, demand: Demand, part: &mut Part) {
        for extra in [2, 1] {
            if part.depth == 0 {
                return;
            }
            let edges = part
                .pins
                .iter()
                .map(|pin| &pin.0)
                .chain(part.split.iter().take(part.depth + extra))
                .take(32);
            let early: ArrayVec<Vertex, 64> = edges.flat_map(|&edge| graph.ends(edge)).collect();
            self.orderer.hasten(graph, &self.sweep, &early);
            let (draft, mut trial) = (
                &mut self.orderer.draft,
                Part { scheme: part.scheme, ..Part::new(part.kind, &part.pins) },
            );
            self.splitter.split(graph, draft, demand, &mut trial);
            if trial.seconds < part.seconds && draft.run.width() <= MAX_WIDTH {
                std::mem::swap(&mut self.sweep, draft);
                *part = trial;
            }
        }
    }
}

/// Whether there is no solution, for a reason that the engines do not look for.
pub(crate) fn is_plainly_empty(graph: &Graph, kind: Kind) -> bool {
    match kind {
        Kind::Colorings => graph.has_loop(),
        Kind::Cycles => graph.vertex_count() < 2 || graph.is_cubic() && graph.has_loop(),
        Kind::Matchings => graph.vertex_count() % 2 == 1,
    }
}
