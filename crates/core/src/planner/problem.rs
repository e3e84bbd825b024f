//! What is to be planned.

use std::sync::Arc;

use crate::control::Control;
use crate::kinds::Definition;
use crate::palette::PaletteProblem;
use crate::plan::{Contraction, Goal, Scheme, Shard};
use crate::question::{Pin, Weighing};
use crate::run::Threads;
use crate::weight::Cost;
use crate::work::Work;
use crate::{Engine, Error, Graph, Kind, Options, Question, SweepShape};

pub(super) const NO_ORDER: &str =
    "a sweep takes a palette only over a tree, and not along an order";

/// A whole question, and what it is asked for.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub graph: &'a Graph,
    pub question: &'a Question,
    pub goal: Goal,
    pub shard: Shard,
    pub options: &'a Options,
    /// Whether it is a list that is known to have a solution. Repeating work for an early start then pays.
    pub has_solution: bool,
    /// Whether the plan would only replace a race for one solution.
    pub is_decision: bool,
    /// No solution costs less. If that is *settled*, some solution costs just that.
    pub least_cost: Cost,
    pub is_cost_settled: bool,
    pub control: &'a dyn Control,
    pub pool: Option<&'a dyn Threads>,
}

impl Request<'_> {
    /// Fails if the parts of its question do not go together, or with the options.
    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        match self.question.palette.is_some() && self.options.sweep_shape == SweepShape::Order {
            true => Err(Error::Unsupported(NO_ORDER)),
            false => self.question.check(self.graph),
        }
    }

    pub fn settled(&self, best_cost: Cost) -> Self {
        Self { least_cost: best_cost, is_cost_settled: true, ..*self }
    }

    /// The cost of the best solutions, once that is known.
    pub fn best_cost(&self) -> Option<Cost> {
        self.is_cost_settled.then_some(self.least_cost)
    }

    /// Whether only the best solutions count, and their cost is yet to be found.
    #[inline]
    pub fn seeks_best_cost(&self) -> bool {
        matches!(self.question.weighing, Weighing::Best(_)) && !self.is_cost_settled
    }
}

/// One kind of a request, as a strategy sees it.
#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    pub request: &'a Request<'a>,
    pub kind: Kind,
    pub definition: &'a dyn Definition,
    /// The graph to run on, and the pins on it. It is the user's unless there is a contraction.
    pub graph: &'a Graph,
    pub pins: &'a [Pin],
    pub contraction: Option<&'a Arc<Contraction>>,
    /// Whether the reductions have been tried.
    pub is_reduced: bool,
    /// The largest budget that this strategy has used up on this problem without an answer.
    pub overrun: Work,
}

impl<'a> Problem<'a> {
    /// On the graph as it is. `pins` are what the constraints come to.
    pub fn new(request: &'a Request<'a>, kind: Kind, pins: &'a [Pin]) -> Self {
        let (definition, graph) = (request.question.definition(kind), request.graph);
        Self {
            request,
            kind,
            definition,
            graph,
            pins,
            contraction: None,
            is_reduced: false,
            overrun: Work::ZERO,
        }
    }

    pub fn vertices(&self) -> u64 {
        self.graph.vertex_count() as u64
    }

    /// The colorings that it asks for, if it has a palette.
    #[inline]
    pub fn with_palette(&self) -> Option<PaletteProblem<'a>> {
        let all = self.request.question.palette_problem(self.graph)?;
        Some(PaletteProblem { bound: self.request.best_cost(), ..all })
    }

    /// The engine and the shape that the options choose. A choice that has nothing to work on here is left
    /// open: a tree for paths or for one vertex, and a search where no two edges meet.
    #[inline]
    pub fn chosen(&self) -> (Engine, SweepShape) {
        let Options { engine, sweep_shape, .. } = *self.request.options;
        let is_trivial = |graph: &Graph| graph.branching_vertex().is_none();
        let has_tree =
            || self.definition.coverage().takes_trees() && !is_trivial(self.request.graph);
        let has_palette = self.request.question.palette.is_some();
        match engine {
            Engine::Sweep if has_palette && self.vertices() < 2 => {
                (Engine::Backtrack, SweepShape::Auto)
            }
            _ if has_palette => (engine, sweep_shape),
            Engine::Auto | Engine::Sweep if sweep_shape != SweepShape::Tree || has_tree() => {
                (engine, sweep_shape)
            }
            Engine::Search if is_trivial(self.graph) => (Engine::Sweep, SweepShape::Order),
            Engine::Sat if is_trivial(self.request.graph) => (Engine::Sweep, SweepShape::Order),
            _ => (engine, SweepShape::Auto),
        }
    }

    /// The schemes that a sweep along an order may choose among.
    pub fn schemes(&self) -> &'static [Scheme] {
        self.definition.schemes(self.graph, self.request.goal)
    }
}
