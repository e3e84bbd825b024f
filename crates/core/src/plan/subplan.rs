//! The work for one kind of solution: its graph, its engine and its tasks.

use std::sync::Arc;

use arrayvec::ArrayVec;

use super::{Contraction, Forest, Layout, MAX_WIDTH, Scheme};
use crate::method::FirstRun;
use crate::question::Pin;
use crate::tuning::backtrack::MOST_DEPTH;
use crate::work::Work;
use crate::{Edge, Engine, Graph, Kind, Vertex};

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
    /// If there is one, the engine runs on its contracted graph, and all edges here are that graph's.
    pub reduced: Option<Reduced>,
    /// Marks that all tasks share.
    pub pins: Vec<Pin>,
    pub setup: EngineSetup,
    pub branching: Branching,
    /// The estimated time of all tasks on one thread, and the memory of one.
    pub seconds: f64,
    pub bytes: f64,
    /// A count that takes more work than this is planned again. A checkpoint does not keep it.
    pub budget: Work,
}

#[derive(Clone, Debug)]
pub(crate) struct Reduced {
    pub contraction: Arc<Contraction>,
    /// An order of the contracted graph. It is empty if the engine follows none.
    pub order: Arc<Order>,
}

/// The engine of a subplan, with what only that engine needs.
#[derive(Clone, Debug)]
pub(crate) enum EngineSetup {
    /// `paper` or `search`. A search for cycles can count the colorings on its way.
    Search {
        with_colorings: bool,
    },
    /// A sweep along an order. By symmetry, each solution that obeys the pins stands for `multiplicity`.
    Order {
        multiplicity: u64,
    },
    Tree(Arc<Forest>),
    Backtrack,
    Pfaffian,
    /// It lists in one task, in which the quick search may take turns with the solver.
    Sat {
        with_quick_search: bool,
    },
}

/// How the work divides into tasks: each fixes the marks of the first few edges of a list.
#[derive(Clone, Debug, Default)]
pub(crate) struct Branching {
    /// It says which marks an edge can take.
    pub scheme: Scheme,
    /// The list, best first. A search has none, and takes the edges in painting order. For `backtrack`,
    /// each choice is at the first of these that is still open, and a fixed rule chooses when none is.
    pub edges: ArrayVec<Edge, 32>,
    pub depths: Depths,
}

/// How many marks a task fixes, and how many of them decide its shard.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Depths {
    pub task: usize,
    pub shard: usize,
}

impl Branching {
    /// A bound on the number of tasks.
    pub fn most_tasks(&self) -> usize {
        usize::from(self.scheme.ways()).saturating_pow(self.depths.task.min(64) as u32)
    }
}

impl EngineSetup {
    /// `Search` also stands for `Paper`, which only the plan tells from it.
    pub fn engine(&self) -> Engine {
        match self {
            Self::Search { .. } => Engine::Search,
            Self::Order { .. } | Self::Tree(_) => Engine::Sweep,
            Self::Backtrack => Engine::Backtrack,
            Self::Pfaffian => Engine::Pfaffian,
            Self::Sat { .. } => Engine::Sat,
        }
    }

    /// Whether its tasks are the partial colorings of the first edges that have no conflict.
    pub fn paints(&self) -> bool {
        matches!(self, Self::Search { .. })
    }

    /// Whether a task numbers its solutions in order to list them. If not, it lists them as it goes.
    pub fn sweeps(&self) -> bool {
        matches!(self, Self::Order { .. } | Self::Tree(_))
    }

    pub fn follows_an_order(&self) -> bool {
        matches!(self, Self::Search { .. } | Self::Order { .. })
    }

    /// Whether it runs on the user's graph even where pieces could be contracted.
    pub fn holds_its_pieces(&self) -> bool {
        matches!(self, Self::Tree(_))
    }

    pub fn can_count(&self) -> bool {
        !matches!(self, Self::Sat { .. })
    }

    pub fn multiplicity(&self) -> u64 {
        if let Self::Order { multiplicity } = *self { multiplicity } else { 1 }
    }
}

impl Subplan {
    /// One task, on the graph itself. A sweep must still be given its scheme.
    pub fn new(kind: Kind, pins: Vec<Pin>, setup: EngineSetup) -> Self {
        let scheme = match setup {
            EngineSetup::Search { .. } => Scheme::Labelled,
            EngineSetup::Backtrack => Scheme::Pairings,
            _ => Scheme::EdgeSets,
        };
        let branching = Branching { scheme, ..Branching::default() };
        let (reduced, seconds, bytes) = Default::default();
        Self { kind, reduced, pins, setup, branching, seconds, bytes, budget: Work::MAX }
    }

    /// Whether it counts the solutions of a kind.
    pub fn counts(&self, kind: Kind) -> bool {
        kind == self.kind
            || kind == Kind::Colorings
                && matches!(self.setup, EngineSetup::Search { with_colorings: true })
    }

    pub fn contraction(&self) -> Option<&Arc<Contraction>> {
        self.reduced.as_ref().map(|reduced| &reduced.contraction)
    }

    /// The graph that the engine runs on, given the user's.
    pub fn graph<'a>(&'a self, graph: &'a Graph) -> &'a Graph {
        self.contraction().map_or(graph, |contraction| &contraction.graph)
    }

    /// The most marks that a task can be split to fix, for lack of memory.
    pub fn most_depth(&self) -> usize {
        match self.setup {
            EngineSetup::Backtrack => MOST_DEPTH,
            _ => self.branching.edges.len(),
        }
    }
}

impl Order {
    /// Makes it empty, and keeps its memory.
    pub fn clear(&mut self) {
        self.vertices.clear();
        self.run.turns.clear();
        self.run.edges.clear();
        self.layout.halves.iter_mut().for_each(Vec::clear);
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
