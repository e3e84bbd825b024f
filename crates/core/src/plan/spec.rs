//! The decisions in a plan, which a checkpoint keeps.

use std::sync::Arc;

use arrayvec::ArrayVec;

use super::{Forest, Kernel, Layout, MAX_WIDTH, Plan, RulesOf, Scheme, Searched, Shard};
use super::{backtrack, search, sweep};
use crate::kind::KINDS;
use crate::method::FirstRun;
use crate::question::Pin;
use crate::tuning::backtrack::MOST_DEPTH;
use crate::{Edge, Engine, Graph, Kind, Question, Vertex};

/// What a plan is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Goal {
    /// The number of solutions.
    Count,
    /// All solutions, the first of them soon.
    List,
    /// One solution, where there may well be none.
    Find,
    /// Solutions by rank, or counts by edge. Only a sweep has these.
    Rank,
}

/// What a plan is for, and its work.
#[derive(Clone, Debug)]
pub(crate) struct PlanSpec {
    pub question: Question,
    pub goal: Goal,
    pub shard: Shard,
    /// The engine that the plan's own order was made for: `Paper`, `Search` or `Sweep`.
    pub engine: Engine,
    /// There is no subplan for a kind that plainly has no solution.
    pub subplans: ArrayVec<Subplan, KINDS>,
}

/// An order of the vertices, and what is compiled from it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Order {
    pub vertices: Vec<Vertex>,
    /// How many vertices the first half of a sweep takes.
    pub middle: usize,
    pub run: FirstRun,
    /// Only a sweep needs this.
    pub layout: Layout,
}

/// The work for one kind of solution.
#[derive(Clone, Debug)]
pub(crate) struct Subplan {
    pub kind: Kind,
    /// If there is one, the engine runs on its kernel, and all edges here are the kernel's.
    pub reduced: Option<Reduced>,
    /// Marks that all tasks share.
    pub pins: Vec<Pin>,
    /// Each solution that obeys the pins stands for so many, by symmetry. Only a count by a sweep along an
    /// order can have more than 1.
    pub multiplicity: u64,
    pub branching: Branching,
    /// How many edges a task fixes, and how many of them decide its shard.
    pub depth: usize,
    pub shard_depth: usize,
    /// The estimated time of all tasks on one thread, and the memory of one.
    pub seconds: f64,
    pub bytes: f64,
    /// A depth-first engine hands over after the work of so many seconds. A checkpoint does not keep it.
    pub budget: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Reduced {
    pub kernel: Arc<Kernel>,
    /// An order of the kernel. It is empty if the engine follows none.
    pub order: Arc<Order>,
}

/// The engine, and the edges whose marks tell its tasks apart.
#[derive(Clone, Debug)]
pub(crate) enum Branching {
    /// The first edges in painting order, with the colors that leave no conflict. A search for cycles
    /// can count the colorings on its way.
    Search {
        with_colorings: bool,
    },
    /// These edges, best first, with the marks of this scheme.
    Sweep {
        scheme: Scheme,
        edges: ArrayVec<Edge, 32>,
    },
    Tree {
        forest: Arc<Forest>,
        scheme: Scheme,
        edges: ArrayVec<Edge, 32>,
    },
    /// A task fixes its first choices. Each choice is at the first of these edges that is still open, so
    /// all of them bear on what a task holds. When none is open, a fixed rule chooses.
    Backtrack {
        edges: ArrayVec<Edge, 32>,
    },
    /// It has one task.
    Pfaffian,
    /// It has one task, in which the quick search may take turns with the solver.
    Sat {
        with_quick_search: bool,
    },
}

impl Branching {
    /// The scheme whose marks the tasks fix.
    pub fn scheme(&self) -> Scheme {
        match self {
            Self::Search { .. } => Scheme::Labelled,
            Self::Sweep { scheme, .. } | Self::Tree { scheme, .. } => *scheme,
            Self::Backtrack { .. } => Scheme::Paths,
            Self::Pfaffian | Self::Sat { .. } => Scheme::EdgeSets,
        }
    }

    /// The edges that tasks may fix. A search has none of its own.
    pub fn edges(&self) -> &[Edge] {
        match self {
            Self::Sweep { edges, .. } | Self::Tree { edges, .. } | Self::Backtrack { edges } => {
                edges
            }
            Self::Search { .. } | Self::Pfaffian | Self::Sat { .. } => &[],
        }
    }

    /// Whether a task numbers its solutions in order to list them. If not, it lists them as it goes.
    pub fn sweeps(&self) -> bool {
        matches!(self, Self::Sweep { .. } | Self::Tree { .. })
    }

    pub fn follows_an_order(&self) -> bool {
        matches!(self, Self::Search { .. } | Self::Sweep { .. })
    }
}

impl Subplan {
    /// One task, on the graph itself.
    pub fn new(kind: Kind, pins: Vec<Pin>, branching: Branching) -> Self {
        let (reduced, depth, shard_depth, seconds, bytes) = Default::default();
        Self {
            kind,
            reduced,
            pins,
            multiplicity: 1,
            branching,
            depth,
            shard_depth,
            seconds,
            bytes,
            budget: f64::INFINITY,
        }
    }

    /// Whether it counts the solutions of a kind.
    pub fn counts(&self, kind: Kind) -> bool {
        kind == self.kind
            || kind == Kind::Colorings
                && matches!(self.branching, Branching::Search { with_colorings: true })
    }

    /// The graph that the engine runs on, given the user's.
    pub fn graph<'a>(&'a self, graph: &'a Graph) -> &'a Graph {
        self.reduced.as_ref().map_or(graph, |reduced| &reduced.kernel.graph)
    }
}

impl Order {
    /// Makes it empty, and keeps its memory.
    pub fn clear(&mut self) {
        self.vertices.clear();
        self.middle = 0;
    }

    /// Compiles a saved order. `None` unless it is empty, or an order of this graph.
    pub fn compile(graph: &Graph, vertices: Vec<Vertex>, middle: usize) -> Option<Self> {
        let mut sorted = vertices.clone();
        sorted.sort_unstable();
        if !(vertices.is_empty() || sorted.into_iter().eq(graph.vertices()))
            || middle > vertices.len()
        {
            return None;
        }
        let mut order = Self { vertices, middle, ..Self::default() };
        order.run.compile(graph, &order.vertices);
        if order.run.width() <= MAX_WIDTH {
            order.layout.compile(&order.run, graph.edge_count(), middle);
        }
        Some(order)
    }
}

impl Plan {
    /// Whether a saved plan is one that can run on a graph like this.
    pub(crate) fn fits(&self, graph: &Graph, rules_of: RulesOf) -> bool {
        self.spec.subplans.iter().all(|subplan| {
            let (rules, graph, order) =
                (rules_of(subplan.kind), subplan.graph(graph), self.order_of(subplan));
            let has_scheme =
                |goal| rules.schemes(graph, goal).contains(&subplan.branching.scheme());
            let is_own_engine = rules.own_engine() == Some(self.engine_of(subplan));
            let (can_run, deepest) = match &subplan.branching {
                Branching::Search { .. } => {
                    let is_met = |searched| searched == Searched::Colorings || graph.is_cubic();
                    (!graph.has_loop() && rules.searched().is_ok_and(is_met), order.run.edges.len())
                }
                Branching::Sweep { edges, .. } => (
                    has_scheme(self.spec.goal)
                        && order.run.width()
                            <= MAX_WIDTH - usize::from(subplan.kind == Kind::Paths),
                    edges.len(),
                ),
                Branching::Tree { forest, edges, .. } => (
                    has_scheme(Goal::Rank) && subplan.kind != Kind::Paths && forest.spans(graph),
                    edges.len(),
                ),
                Branching::Backtrack { .. } => {
                    (is_own_engine && graph.vertex_count() >= 2, MOST_DEPTH)
                }
                Branching::Pfaffian => (is_own_engine, 0),
                Branching::Sat { .. } => {
                    (self.spec.goal == Goal::List && graph.branching_vertex().is_some(), 0)
                }
            };
            can_run
                && (subplan.multiplicity == 1
                    || subplan.multiplicity > 1 && self.spec.goal == Goal::Count)
                && (!subplan.branching.follows_an_order()
                    || order.vertices.len() == graph.vertex_count())
                && self.spec.question.asks(subplan.kind)
                && subplan.branching.edges().iter().all(|edge| edge.index() < graph.edge_count())
                && (subplan.shard_depth..=deepest).contains(&subplan.depth)
        })
    }
}

/// Makes a plan one for another shard. Among as many shards as before, it deals its tasks as before.
pub(crate) fn move_to_shard(plan: &mut Plan, graph: &Graph, shard: Shard) {
    if std::mem::replace(&mut plan.spec.shard, shard).count == shard.count {
        return;
    }
    for index in 0..plan.spec.subplans.len() {
        let subplan = &plan.spec.subplans[index];
        let depths = match &subplan.branching {
            Branching::Search { .. } => {
                let way = (&plan.order_of(subplan).run, plan.engine_of(subplan));
                search::depths(
                    subplan.graph(graph),
                    way,
                    (plan.spec.goal, shard),
                    subplan.seconds,
                    None,
                )
            }
            Branching::Sweep { scheme, edges } | Branching::Tree { scheme, edges, .. } => {
                let shard_depth = sweep::shard_depth(*scheme, shard.count).min(edges.len());
                (subplan.depth.max(shard_depth), shard_depth)
            }
            Branching::Backtrack { .. } => backtrack::depths(subplan.seconds, shard.count),
            Branching::Pfaffian | Branching::Sat { .. } => (0, 0),
        };
        let subplan = &mut plan.spec.subplans[index];
        (subplan.depth, subplan.shard_depth) = depths;
    }
}
