//! A plan: an engine, an order of the vertices, and the way its work divides into tasks.

mod gauge;
mod halves;
mod orderer;
mod planner;
mod split;
mod sweeps;
mod tasks;
mod tree;

use arrayvec::ArrayVec;
use serde::{Deserialize, Serialize};

pub use gauge::Gauge;
pub(crate) use planner::{Planner, Request, is_plainly_empty};
pub use tasks::{Shard, Task, Tasks};

use crate::first_run::FirstRun;
use crate::question::Pin;
use crate::sweep::{Layout, MAX_WIDTH, Scheme};
use crate::worker::LEAST_MEMORY;
use crate::{Count, Edge, Engine, Error, Graph, Kind, Question, Tally, Vertex};

/// What a plan is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Goal {
    /// The number of solutions.
    Count,
    /// All solutions, the first of them soon.
    List,
    /// One solution, where there may well be none.
    Find,
    /// Solutions by rank, or counts by edge. Only a sweep has these.
    Rank,
}

/// The work for one kind of solution. In a search, the part for cycles counts colorings too.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Part {
    pub kind: Kind,
    /// A search has `Labelled`, as its tasks fix named colors.
    pub scheme: Scheme,
    /// Marks that all tasks share.
    pub pins: Vec<Pin>,
    /// The edges whose marks tell a sweep's tasks apart, best first. A search uses its first edges.
    pub split: ArrayVec<Edge, 32>,
    /// How many edges a task fixes, and how many of them decide its shard.
    pub depth: usize,
    pub shard_depth: usize,
    /// The estimated time of all tasks on one thread, and the memory of one.
    pub seconds: f64,
    pub bytes: f64,
}

impl Part {
    fn new(kind: Kind, pins: &[Pin]) -> Self {
        let (pins, split) = (pins.to_vec(), ArrayVec::new());
        Self {
            kind,
            scheme: Scheme::plain(kind),
            pins,
            split,
            depth: 0,
            shard_depth: 0,
            seconds: 0.0,
            bytes: 0.0,
        }
    }
}

/// The paper's first run: an order of the vertices, each rigid or soft, and the engine to run it.
///
/// A plan depends only on the graph, the question and the engine option.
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
    pub(crate) spec: Blueprint,
    pub(crate) run: FirstRun,
    pub(crate) layout: Layout,
}

/// The decisions in a plan, without what follows from them. Checkpoints hold this.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Blueprint {
    pub(crate) question: Question,
    pub(crate) goal: Goal,
    pub(crate) shard: Shard,
    /// Never `Auto`.
    pub(crate) engine: Engine,
    pub(crate) order: Vec<Vertex>,
    /// How many vertices the first half of a sweep takes.
    pub(crate) middle: usize,
    /// A kind that plainly has no solution has no part.
    pub(crate) parts: ArrayVec<Part, 3>,
}

impl Blueprint {
    /// Whether this is a plan for that question and goal.
    pub fn is_for(&self, question: &Question, goal: Goal) -> bool {
        self.question == *question && self.goal == goal
    }

    /// Whether the shards of two plans are parts of the same whole.
    pub fn divides_like(&self, other: &Self) -> bool {
        let shared = |spec: &Self| -> Vec<_> {
            let split = |part: &Part| part.split.iter().take(part.shard_depth).copied().collect();
            let key = |part: &Part| -> (_, _, _, Vec<Edge>) {
                (part.scheme, part.pins.clone(), part.shard_depth, split(part))
            };
            spec.parts.iter().map(key).collect()
        };
        self.is_for(&other.question, other.goal)
            && (self.engine, &self.order, self.shard.count)
                == (other.engine, &other.order, other.shard.count)
            && shared(self) == shared(other)
    }

    /// Compiles a saved plan, after checking that it is one for a graph like this.
    pub fn into_plan(self, graph: &Graph) -> Result<Plan, Error> {
        const MISFIT: Error = Error::Inconsistent("the saved plan does not fit the graph");
        let mut sorted = self.order.clone();
        sorted.sort_unstable();
        if !sorted.into_iter().eq(graph.vertices()) || self.middle > self.order.len() {
            return Err(MISFIT);
        }
        let mut plan = Plan { spec: self, ..Plan::empty() };
        plan.run.compile(graph, &plan.spec.order);
        let sweeps = plan.sweeps() && !plan.spec.parts.is_empty();
        let fits = |part: &Part| {
            let mut edges = part.split.iter().chain(part.pins.iter().map(|(edge, _)| edge));
            let deepest = if sweeps { part.split.len() } else { plan.run.edges.len() };
            edges.all(|edge| edge.index() < graph.edge_count())
                && (part.shard_depth..=deepest).contains(&part.depth)
        };
        if !plan.spec.parts.iter().all(fits)
            || sweeps && plan.width() > MAX_WIDTH
            || plan.spec.shard.count == 0
        {
            return Err(MISFIT);
        }
        if sweeps {
            plan.layout.compile(&plan.run, graph.edge_count(), plan.spec.middle);
        }
        Ok(plan)
    }
}

impl Plan {
    pub(crate) fn empty() -> Self {
        let spec = Blueprint {
            question: Question::new(Kind::Colorings),
            goal: Goal::Count,
            shard: Shard::WHOLE,
            engine: Engine::Search,
            order: Vec::new(),
            middle: 0,
            parts: ArrayVec::new(),
        };
        Self { spec, run: FirstRun::default(), layout: Layout::default() }
    }

    /// The engine that runs the plan. It is never [`Engine::Auto`].
    pub fn engine(&self) -> Engine {
        self.spec.engine
    }

    /// The soft vertices, in order: one painted edge meets each, and leaves it a choice.
    pub fn soft(&self) -> impl Iterator<Item = Vertex> + '_ {
        self.run.turns.iter().filter(|turn| turn.is_soft()).map(|turn| turn.vertex)
    }

    /// The other vertices, in order.
    pub fn rigid(&self) -> impl Iterator<Item = Vertex> + '_ {
        self.run.turns.iter().filter(|turn| !turn.is_soft()).map(|turn| turn.vertex)
    }

    /// The edges in painting order. Loops are left out.
    pub fn edges(&self) -> &[Edge] {
        &self.run.edges
    }

    /// The size of the widest cut.
    pub fn width(&self) -> usize {
        self.run.width()
    }

    /// A rough estimate of the time on one thread, in seconds.
    pub fn expected_seconds(&self) -> f64 {
        self.spec.parts.iter().map(|part| part.seconds).fold(0.0, |sum, seconds| sum + seconds)
    }

    /// A rough estimate of the memory of one task, in bytes.
    pub fn expected_bytes(&self) -> f64 {
        self.spec.parts.iter().map(|part| part.bytes).fold(0.0, f64::max)
    }

    pub(crate) fn sweeps(&self) -> bool {
        self.spec.engine == Engine::Sweep
    }
}

/// For `tait-parallel`; see [`machinery`](crate::machinery).
#[doc(hidden)]
impl Plan {
    pub fn blueprint(&self) -> &Blueprint {
        &self.spec
    }

    /// A bound on the number of tasks.
    pub fn most_tasks(&self) -> usize {
        let tasks =
            |part: &Part| usize::from(part.scheme.ways()).saturating_pow(part.depth.min(64) as u32);
        self.spec.parts.iter().map(tasks).fold(0, usize::saturating_add)
    }

    /// Zero of each kind that is asked for.
    pub fn empty_tally(&self) -> Tally {
        let mut tally = Tally::default();
        self.spec.question.kinds().for_each(|kind| tally.add(kind, &Count::ZERO));
        tally
    }

    /// The error to give when tasks, however split, stopped short at up to so many bytes.
    pub fn lack_of_memory(&self, reached: u64) -> Error {
        let reached = reached.max(LEAST_MEMORY) as f64;
        Error::Memory { needed: (2.0 * self.expected_bytes().max(reached)) as u64 }
    }

    /// Splits this task, and all later ones of its kind, at one more edge. Fails if there is none.
    pub fn deepen(&mut self, task: &Task) -> bool {
        let part = &mut self.spec.parts[task.part];
        let can = part.depth < part.split.len();
        part.depth += usize::from(can);
        can
    }
}
