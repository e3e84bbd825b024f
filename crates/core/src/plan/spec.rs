//! The plan of a whole question.

use arrayvec::ArrayVec;

use super::summary::order_reached;
use super::{Depths, EngineSetup, Goal, KindPlan, Order, Scheme, Shard, Subplan};
use crate::explain::{Method, Methods};
use crate::kind::KINDS;
use crate::weight::Cost;
use crate::{Edge, Engine, Graph, Kind, Question, Vertex};

/// Why there is no solution.
pub(crate) type Obstruction = &'static str;

/// What a plan is for, and its work.
#[derive(Clone, Debug)]
pub(crate) struct PlanSpec {
    pub question: Question,
    pub goal: Goal,
    pub shard: Shard,
    /// The least cost of a solution, if the question keeps only the best.
    pub best_cost: Option<Cost>,
    /// The engine that the plan's own order was made for: `Paper`, `Search` or `Sweep`.
    pub engine: Engine,
    /// There is no subplan for a kind that is known to have no solution.
    pub subplans: ArrayVec<Subplan, KINDS>,
}

/// The paper's first run: an order of the vertices, each rigid or soft, and the engine to run it.
///
/// A plan depends only on the graph, the question and the options that choose a method. Where it follows
/// no order of the whole graph, the order is that in which it reaches the vertices; [`kinds`](Self::kinds)
/// tells more.
///
/// ```
/// use tait_core::{Engine, Kind, Options, Question, Solver, Vertex, named};
///
/// let mut solver = Solver::with_options(Options::default().engine(Engine::Paper))?;
/// let plan = solver.plan(&named::graph("cube")?, &Question::new(Kind::Colorings))?;
/// assert!(plan.soft().eq([1, 2, 4].map(Vertex)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Plan {
    pub(crate) spec: PlanSpec,
    /// The order of the subplans that run on the graph itself. It may be empty if none follows one.
    pub(crate) order: Order,
    /// The kinds that reductions have shown to have no solution, with the reason.
    pub(crate) obstructions: ArrayVec<(Kind, Obstruction), KINDS>,
    /// Empty unless the plan was made to be shown.
    kinds: Vec<KindPlan>,
    /// Whether a count would take the short way for small graphs, which is a sweep.
    pub(crate) is_small: bool,
}

impl Plan {
    pub(crate) fn new(spec: PlanSpec, order: Order) -> Self {
        Self { spec, order, obstructions: ArrayVec::new(), kinds: Vec::new(), is_small: false }
    }

    pub(crate) fn without_subplans(question: &Question, goal: Goal, shard: Shard) -> Self {
        let (question, subplans) = (question.clone(), ArrayVec::new());
        Self::new(
            PlanSpec { question, goal, shard, best_cost: None, engine: Engine::Sweep, subplans },
            Order::default(),
        )
    }

    /// Makes it a plan with no subplan for this job, and keeps its memory.
    pub(crate) fn reset(&mut self, question: &Question, goal: Goal, shard: Shard) {
        self.spec.question.assign(question);
        (self.spec.goal, self.spec.shard, self.spec.engine) = (goal, shard, Engine::Sweep);
        self.spec.best_cost = None;
        self.spec.subplans.clear();
        self.order.clear();
        self.obstructions.clear();
        self.kinds.clear();
        self.is_small = false;
    }

    /// The engine that runs the plan, or its slowest part. It is never [`Engine::Auto`].
    pub fn engine(&self) -> Engine {
        self.slowest().map_or(self.spec.engine, |subplan| self.engine_of(subplan))
    }

    /// The name of [that engine](Self::engine), or `"reduction"` if none needs to run. It is one of the
    /// names that [`Stats::answered_by`](crate::Stats::answered_by) gives after the count.
    pub fn method(&self) -> &'static str {
        match self.slowest().is_some() || self.is_small {
            true => self.engine().name(),
            false => Method::Reduction.name(),
        }
    }

    /// The reductions and the method for each kind that is asked for.
    pub fn kinds(&self) -> &[KindPlan] {
        &self.kinds
    }

    /// The soft vertices, in order: one painted edge meets each, and leaves it a choice.
    pub fn soft(&self) -> impl Iterator<Item = Vertex> + '_ {
        self.order.run.turns.iter().filter(|turn| turn.is_soft()).map(|turn| turn.vertex)
    }

    /// The other vertices, in order.
    pub fn rigid(&self) -> impl Iterator<Item = Vertex> + '_ {
        self.order.run.turns.iter().filter(|turn| !turn.is_soft()).map(|turn| turn.vertex)
    }

    /// The edges in painting order. Loops are left out.
    pub fn edges(&self) -> &[Edge] {
        &self.order.run.edges
    }

    /// The size of the widest cut.
    pub fn width(&self) -> usize {
        self.kinds.iter().filter_map(|kind| kind.width).max().unwrap_or(self.order.run.width())
    }

    /// A rough estimate of the time on one thread, in seconds.
    pub fn expected_seconds(&self) -> f64 {
        self.spec
            .subplans
            .iter()
            .map(|subplan| subplan.seconds)
            .fold(0.0, |sum, seconds| sum + seconds)
    }

    /// A rough estimate of the memory of one task, in bytes.
    pub fn expected_bytes(&self) -> f64 {
        self.spec.subplans.iter().map(|subplan| subplan.bytes).fold(0.0, f64::max)
    }

    fn slowest(&self) -> Option<&Subplan> {
        self.spec.subplans.iter().max_by(|a, b| a.seconds.total_cmp(&b.seconds))
    }

    pub(crate) fn engine_of(&self, subplan: &Subplan) -> Engine {
        match subplan.setup.engine() {
            Engine::Search if self.spec.engine == Engine::Paper => Engine::Paper,
            engine => engine,
        }
    }

    /// What answers each kind that is asked for.
    pub(crate) fn methods(&self) -> Methods {
        let method = |kind| match self.subplan_of(kind) {
            Some(subplan) => Method::Engine(self.engine_of(subplan)),
            None if self.is_small => Method::Engine(Engine::Sweep),
            None => Method::Reduction,
        };
        self.spec.question.kinds().map(method).collect()
    }

    pub(crate) fn subplan_of(&self, kind: Kind) -> Option<&Subplan> {
        self.spec.subplans.iter().find(|subplan| subplan.counts(kind))
    }

    /// The order that some subplan follows on a graph that is equal to `contracted`, or else on the
    /// user's graph.
    pub(crate) fn order_on(&self, contracted: Option<&Graph>) -> Option<&Order> {
        let is_on_it = |subplan: &&Subplan| {
            subplan.setup.follows_an_order()
                && subplan.contraction().map(|contraction| &contraction.graph) == contracted
        };
        self.spec.subplans.iter().find(is_on_it).map(|subplan| self.order_of(subplan))
    }

    /// The order that a search or a sweep of an order follows.
    pub(crate) fn order_of<'a>(&'a self, subplan: &'a Subplan) -> &'a Order {
        subplan.reduced.as_ref().map_or(&self.order, |reduced| &reduced.order)
    }

    /// Whether running it would miss or repeat colorings. Release 1.0 made such plans, and a
    /// checkpoint can hold one.
    pub(crate) fn miscounts(&self, graph: &Graph) -> bool {
        self.spec.subplans.iter().any(|subplan| match subplan.setup {
            EngineSetup::Search { .. } => {
                !self.order_of(subplan).run.begins_at_a_branch(subplan.graph(graph))
            }
            EngineSetup::Order { .. } => {
                subplan.branching.scheme == Scheme::Labelled
                    && subplan.pins.is_empty()
                    && subplan.branching.depths.task > 0
            }
            _ => false,
        })
    }

    /// A rough estimate of the time of this shard, on `threads` threads.
    pub(crate) fn expected_seconds_on(&self, threads: usize) -> f64 {
        self.expected_seconds() / threads as f64 / self.spec.shard.count() as f64
    }

    /// A bound on the number of tasks.
    pub(crate) fn most_tasks(&self) -> usize {
        let tasks = self.spec.subplans.iter().map(|subplan| subplan.branching.most_tasks());
        tasks.fold(0, usize::saturating_add)
    }

    /// Splits the tasks of a subplan that are still to come at one more edge. Fails if there is none.
    pub(crate) fn deepen(&mut self, subplan: usize) -> bool {
        let subplan = &mut self.spec.subplans[subplan];
        let can = subplan.branching.depths.task < subplan.most_depth();
        subplan.branching.depths.task += usize::from(can);
        can
    }

    /// Makes it a plan for another shard. Among as many shards as before, it deals its tasks as before.
    pub(crate) fn move_to_shard(&mut self, graph: &Graph, shard: Shard) {
        if std::mem::replace(&mut self.spec.shard, shard).count == shard.count {
            return;
        }
        for index in 0..self.spec.subplans.len() {
            let subplan @ Subplan { branching, seconds, .. } = &self.spec.subplans[index];
            self.spec.subplans[index].branching.depths = match subplan.setup {
                EngineSetup::Search { .. } => {
                    let way = (&self.order_of(subplan).run, self.engine_of(subplan));
                    let job = (self.spec.goal, shard);
                    Depths::of_search(subplan.graph(graph), way, job, *seconds, None)
                }
                EngineSetup::Backtrack => Depths::of_backtrack(*seconds, shard),
                _ => {
                    let least = Depths::of_sweep(branching.scheme, shard.count).shard;
                    let shard = least.min(branching.edges.len());
                    Depths { task: branching.depths.task.max(shard), shard }
                }
            };
        }
    }

    /// Works out what [`kinds`](Self::kinds) shows, and an order of the whole graph if there is none.
    pub(crate) fn describe(&mut self, graph: &Graph) {
        let describe = |kind| {
            let obstruction = self.obstructions.iter().find(|entry| entry.0 == kind);
            let unsolved = KindPlan::without_engine(graph, kind, obstruction.map(|entry| entry.1));
            match self.subplan_of(kind) {
                Some(subplan) => {
                    unsolved.with(graph, subplan, self.engine_of(subplan), self.order_of(subplan))
                }
                None if self.is_small => KindPlan { engine: Some(Engine::Sweep), ..unsolved },
                None => unsolved,
            }
        };
        self.kinds = self.spec.question.kinds().map(describe).collect();
        if self.order_on(None).is_none() {
            let reached = self.slowest().map(|subplan| order_reached(graph, subplan));
            self.order.vertices = reached.unwrap_or_else(|| graph.vertices().collect());
            self.order.run.compile(graph, &self.order.vertices);
        }
    }
}
