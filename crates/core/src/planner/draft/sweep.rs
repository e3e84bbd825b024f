//! Planning a sweep along an order: its scheme, its order, and the split of its work.

mod halves;
mod split;
mod symmetry;

use arrayvec::ArrayVec;

use super::orderer::{Draft, Orderer};
use crate::kinds::definition;
use crate::plan::{EngineSetup, Goal, Model, Order, Scheme, Subplan};
use crate::planner::effort::Effort;
use crate::planner::problem::{Problem, Request};
use crate::question::Pin;
use crate::tuning::sweep::{MOST_SYMMETRY_VERTICES, SLOW_START, SYMMETRY_VERTEX_SECONDS};
use crate::{Edge, Error, Graph, Link, Reduction, Vertex};
use split::{Demand, Splitter};
use symmetry::Symmetry;

#[derive(Default)]
pub(in crate::planner) struct SweepPlanner {
    /// The best order so far.
    pub draft: Draft,
    splitter: Splitter,
    /// Whether the work is a count that takes long enough to repay looking for automorphisms.
    uses_symmetry: bool,
}

impl SweepPlanner {
    /// Begins with a quick order, and returns the seconds of the bare steps along it.
    pub fn begin(&mut self, problem: &Problem, quick: &Draft) -> f64 {
        self.draft.copy_order(&quick.order, &quick.run);
        self.estimate(problem, None)
    }

    /// The same for the order of an earlier kind. If that is swept, the halves must meet where they do there.
    pub fn adopt(&mut self, problem: &Problem, given: &Order) -> f64 {
        self.draft.copy_order(&given.vertices, &given.run);
        self.estimate(problem, Some(given.middle).filter(|&middle| middle > 0))
    }

    fn estimate(&mut self, problem: &Problem, given_middle: Option<usize>) -> f64 {
        let (Request { goal, options, .. }, vertices) =
            (*problem.request, problem.graph.vertex_count());
        self.draft.estimate(problem, given_middle);
        let is_long = self.draft.seconds > SYMMETRY_VERTEX_SECONDS * vertices as f64;
        self.uses_symmetry = goal == Goal::Count
            && problem.pins.is_empty()
            && (1..=MOST_SYMMETRY_VERTICES).contains(&vertices)
            && options.reduces(Reduction::Symmetry)
            && (is_long || options.reductions.is_some());
        self.draft.seconds
    }

    /// The factor by which symmetry is expected to divide the work.
    pub fn expected_gain(&self, problem: &Problem) -> f64 {
        if self.uses_symmetry {
            symmetry::expected_gain(problem.graph, problem.schemes())
        } else {
            1.0
        }
    }

    pub fn improve(
        &mut self,
        problem: &Problem,
        orderer: &mut Orderer,
        gain: f64,
        effort: &mut Effort,
    ) -> Result<(), Error> {
        halves::improve(&mut self.draft, orderer, problem, gain, effort)
    }

    pub fn check_width(&self) -> Result<(), Error> {
        let (width, most) = (self.draft.run.width(), self.draft.scheme.most_width());
        if width > most { Err(Error::TooWide { width, most }) } else { Ok(()) }
    }

    /// Splits the work into tasks. With an orderer, it may also reorder the halves to suit them.
    pub fn split(&mut self, problem: &Problem, mut orderer: Option<&mut Orderer>) -> Subplan {
        let (Problem { request, kind, graph, .. }, scheme) = (*problem, self.draft.scheme);
        let has_solution = request.has_solution && self.draft.seconds > SLOW_START;
        // Colors join cheaply at any cut, and paths do not. So a later kind with paths chooses where the halves meet.
        let pairs_paths =
            |kind| definition(kind).schemes(graph, request.goal)[0] == Scheme::Pairings;
        if scheme == Scheme::Renamed
            && orderer.is_some()
            && request.question.kinds().any(pairs_paths)
        {
            self.draft.middle =
                self.draft.best_middle(&Model::sweep(graph, Scheme::Pairings), None).0;
        }
        let color_pins = if scheme == Scheme::Labelled { self.color_pins(graph) } else { None };
        let pins = color_pins.as_ref().map_or(problem.pins, |pins| pins);
        let demand = Demand {
            kind,
            scheme,
            pins,
            goal: request.goal,
            shards: request.shard.count,
            has_solution,
        };
        let mut subplan = self.splitter.split(graph, &mut self.draft, demand);
        if self.uses_symmetry
            && let Some(edge) = self.splitter.best_first_edge(graph, &self.draft, scheme)
        {
            self.use_symmetry(problem, orderer.as_deref_mut(), (demand, edge), &mut subplan);
        }
        if let Some(orderer) =
            orderer.filter(|_| !has_solution && subplan.setup.multiplicity() == 1)
        {
            self.reorder_for_split(graph, orderer, demand, &mut subplan);
        }
        subplan
    }

    /// Counts by the symmetry around an edge, if that is faster. With an orderer, it may also reorder.
    fn use_symmetry(
        &mut self,
        &Problem { request, graph, .. }: &Problem,
        orderer: Option<&mut Orderer>,
        (demand, edge): (Demand, Edge),
        subplan: &mut Subplan,
    ) {
        let Some(Symmetry { pins, multiplicity }) = Symmetry::around(graph, demand.scheme, edge)
        else {
            return;
        };
        let demand = Demand { pins: &pins, ..demand };
        let mut trial = self.splitter.split(graph, &mut self.draft, demand);
        if trial.seconds < subplan.seconds || request.options.reductions.is_some() {
            orderer
                .into_iter()
                .for_each(|orderer| self.reorder_for_split(graph, orderer, demand, &mut trial));
            *subplan = Subplan { setup: EngineSetup::Order { multiplicity }, ..trial };
        }
    }

    /// Pins for two edges that meet. If one is in the middle cut, it spares work in both halves.
    fn color_pins(&self, graph: &Graph) -> Option<[Pin; 2]> {
        let Draft { order, run, middle, .. } = &self.draft;
        let crosses = |link: &&Link| run.position[link.to] as usize >= *middle;
        let on_the_cut = order[..*middle].iter().find_map(|&vertex| {
            let first = graph.links(vertex).iter().find(crosses)?;
            Some([first, graph.links(vertex).iter().find(|link| link.edge != first.edge)?])
        });
        let anywhere = || graph.branching_vertex().map(|v| [0, 1].map(|i| &graph.links(v)[i]));
        on_the_cut.or_else(anywhere).map(|[first, second]| [(first.edge, 1), (second.edge, 2)])
    }

    /// Reorders the halves to reach the fixed edges sooner, so that tasks repeat less.
    fn reorder_for_split(
        &mut self,
        graph: &Graph,
        orderer: &mut Orderer,
        demand: Demand,
        subplan: &mut Subplan,
    ) {
        for spare in [2, 1] {
            // The two pins that name the colors are on the middle cut already.
            if subplan.branching.depths.task == 0 && demand.pins.len() <= 2 {
                return;
            }
            let pinned = subplan.pins.iter().map(|pin| pin.0);
            let fixed = pinned.chain(
                subplan.branching.edges.iter().copied().take(subplan.branching.depths.task + spare),
            );
            let early: ArrayVec<Vertex, 64> = fixed.take(32).flat_map(|e| graph.ends(e)).collect();
            halves::draft_reaching(&early, &self.draft, orderer, graph);
            let trial = self.splitter.split(graph, &mut orderer.draft, demand);
            if trial.seconds < subplan.seconds
                && orderer.draft.run.width()
                    <= self.draft.run.width().max(demand.scheme.most_width() - 1)
            {
                std::mem::swap(&mut self.draft, &mut orderer.draft);
                *subplan = trial;
            }
        }
    }
}
