//! A plan: for each kind of solution, a reduced graph, an engine, and the way its work divides into tasks.
//!
//! The [`Planner`] reduces the graph, drafts a way for each engine that can answer, estimates their times,
//! and keeps the fastest. It knows a kind of solution only by its [`Rules`]. What it makes is data, from
//! which [`Tasks`] yields the pieces of work in order.

mod backtrack;
mod contest;
mod effort;
mod forest;
mod kernel;
mod layout;
mod linear;
mod model;
mod order;
mod orderer;
mod pfaffian;
mod planner;
mod progress;
mod reduce;
mod rules;
mod scheme;
mod search;
mod small;
mod spec;
mod summary;
mod sweep;
mod tasks;
mod tree;

use arrayvec::ArrayVec;

pub(crate) use forest::{Forest, Postfix};
pub(crate) use kernel::{Kernel, PieceTable};
pub(crate) use layout::{Ending, Layout, MAX_WIDTH, Slot, Slots, Step};
pub(crate) use model::Model;
pub(crate) use pfaffian::open_part;
pub(crate) use planner::{Planner, Request};
pub(crate) use progress::ProgressEstimator;
pub(crate) use rules::{Rules, RulesOf, Searched};
pub(crate) use scheme::Scheme;
pub(crate) use small::SmallPlan;
pub(crate) use spec::{Branching, Goal, Order, PlanSpec, Reduced, Subplan, move_to_shard};
pub use summary::{KindPlan, Merge};
pub use tasks::Shard;
pub(crate) use tasks::{Task, Tasks};

use crate::kind::KINDS;
use crate::tuning::backtrack::MOST_DEPTH;
use crate::{Edge, Engine, Graph, Kind, Question, Vertex};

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
    obstructions: ArrayVec<(Kind, reduce::Obstruction), KINDS>,
    /// Empty unless the plan was made to be shown.
    kinds: Vec<KindPlan>,
}

impl Plan {
    pub(crate) fn new(spec: PlanSpec, order: Order) -> Self {
        Self { spec, order, obstructions: ArrayVec::new(), kinds: Vec::new() }
    }

    pub(crate) fn empty() -> Self {
        let spec = PlanSpec {
            question: Question::new(Kind::Colorings),
            goal: Goal::Count,
            shard: Shard::WHOLE,
            engine: Engine::Search,
            subplans: Default::default(),
        };
        Self::new(spec, Order::default())
    }

    /// The engine that runs the plan, or its slowest part. It is never [`Engine::Auto`].
    pub fn engine(&self) -> Engine {
        let slowest = self.spec.subplans.iter().max_by(|a, b| a.seconds.total_cmp(&b.seconds));
        slowest.map_or(self.spec.engine, |subplan| self.engine_of(subplan))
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

    /// Whether a reduction has shown that some kind has no solution.
    pub(crate) fn has_obstruction(&self) -> bool {
        !self.obstructions.is_empty()
    }

    pub(crate) fn engine_of(&self, subplan: &Subplan) -> Engine {
        match subplan.branching {
            Branching::Search { .. } if self.spec.engine == Engine::Paper => Engine::Paper,
            Branching::Search { .. } => Engine::Search,
            Branching::Sweep { .. } | Branching::Tree { .. } => Engine::Sweep,
            Branching::Backtrack { .. } => Engine::Backtrack,
            Branching::Pfaffian => Engine::Pfaffian,
            Branching::Sat { .. } => Engine::Sat,
        }
    }

    /// The order that a search or a sweep of an order follows.
    pub(crate) fn order_of<'a>(&'a self, subplan: &'a Subplan) -> &'a Order {
        subplan.reduced.as_ref().map_or(&self.order, |reduced| &reduced.order)
    }

    /// Whether running it would miss or repeat colorings. Release 1.0 made such plans, and a
    /// checkpoint can hold one.
    pub(crate) fn miscounts(&self, graph: &Graph) -> bool {
        self.spec.subplans.iter().any(|subplan| match subplan.branching {
            Branching::Search { .. } => {
                !self.order_of(subplan).run.begins_at_a_branch(subplan.graph(graph))
            }
            Branching::Sweep { scheme, .. } => {
                scheme == Scheme::Labelled && subplan.pins.is_empty() && subplan.depth > 0
            }
            _ => false,
        })
    }

    /// A rough estimate of the time of this shard, on so many threads.
    pub(crate) fn expected_seconds_on(&self, threads: usize) -> f64 {
        self.expected_seconds() / threads as f64 / self.spec.shard.count() as f64
    }

    /// A bound on the number of tasks.
    pub(crate) fn most_tasks(&self) -> usize {
        let tasks = |subplan: &Subplan| {
            usize::from(subplan.branching.scheme().ways())
                .saturating_pow(subplan.depth.min(64) as u32)
        };
        self.spec.subplans.iter().map(tasks).fold(0, usize::saturating_add)
    }

    /// Splits this task, and all later ones of its kind, at one more edge. Fails if there is none.
    pub(crate) fn deepen(&mut self, task: &Task) -> bool {
        let subplan = &mut self.spec.subplans[task.subplan];
        let can = match subplan.branching {
            Branching::Backtrack { .. } => subplan.depth < MOST_DEPTH,
            _ => subplan.depth < subplan.branching.edges().len(),
        };
        subplan.depth += usize::from(can);
        can
    }
}
