//! Cycles depth first, following all that each choice forces. It wins where many edges are forced.
//!
//! In a graph with vertices of degree 2 it is often over before anything else could be drafted. So its
//! first estimate is just a guess that this is so, which a trial then tests. If that fails, random descents
//! estimate the size of its tree.

use arrayvec::ArrayVec;

use crate::explain::Method;
use crate::graph::Masks;
use crate::plan::{Depths, EngineSetup, Goal, Order, Subplan};
use crate::planner::draft::backtrack;
use crate::planner::problem::Problem;
use crate::planner::strategy::{Candidate, Proposal, Reliability, Strategy, Workspace};
use crate::tuning::hand_over::ESTIMATE_GROWTH;
use crate::tuning::reduction::WORTHWHILE_PER_VERTEX;
use crate::tuning::sweep::LEAST_PER_VERTEX;
use crate::work::Work;
use crate::{Edge, Engine, Error, Kind, SweepShape};

pub(super) const STRATEGY: Strategy = Strategy {
    name: "backtrack",
    activity: "backtracking",
    method: Method::Engine(Engine::Backtrack),
    shape: SweepShape::Auto,
    refusal,
    least_work: |problem| {
        if is_guessed(problem) { Work::ZERO } else { WORTHWHILE_PER_VERTEX * problem.vertices() }
    },
    candidate: Some(|| Box::<Backtrack>::default()),
    attempt: None,
};

fn is_chosen(problem: &Problem) -> bool {
    problem.request.options.engine == Engine::Backtrack
}

fn refusal(problem: &Problem) -> Option<&'static str> {
    if problem.kind != Kind::Cycles {
        return Some("the backtrack engine takes only cycles, and colorings by a palette");
    }
    if is_chosen(problem) {
        None
    } else if problem.request.is_decision {
        Some("the quick search of the race is this engine with restarts")
    } else if problem.pins.is_empty() && problem.graph.is_cubic() {
        Some("with no edge forced, a search or a sweep is faster")
    } else {
        // A low estimate that is wrong must not keep the reductions from showing a better way.
        (!problem.is_reduced && !is_guessed(problem))
            .then_some("its estimate waits for the reductions")
    }
}

/// If it is chosen by name, no trial tests the guess, so it is made only for a small graph.
fn is_guessed(problem: &Problem) -> bool {
    match is_chosen(problem) {
        true => problem.graph.vertex_count() <= Masks::MOST_VERTICES,
        false => problem.overrun == Work::ZERO && !problem.is_reduced && !problem.graph.is_cubic(),
    }
}

#[derive(Default)]
struct Backtrack {
    /// The edges to choose first.
    edges: ArrayVec<Edge, 32>,
    estimate: Work,
}

impl Candidate for Backtrack {
    fn draft(&mut self, problem: &Problem, space: &mut Workspace) -> Result<Option<Work>, Error> {
        (self.edges, self.estimate) = match is_guessed(problem) {
            true => (ArrayVec::new(), LEAST_PER_VERTEX * problem.vertices()),
            false => backtrack::estimate(problem, &mut space.effort)?,
        };
        self.estimate = self.estimate.max(problem.overrun * ESTIMATE_GROWTH);
        Ok(Some(self.estimate))
    }

    fn commit(
        &mut self,
        problem: &Problem,
        _: &mut Workspace,
        _: &mut Order,
    ) -> Result<Proposal, Error> {
        let (goal, seconds) = (problem.request.goal, self.estimate.seconds());
        let mut subplan = Subplan::new(problem.kind, problem.pins.to_vec(), EngineSetup::Backtrack);
        subplan.branching.edges = self.edges.take();
        subplan.branching.depths = Depths::of_backtrack(seconds, problem.request.shard);
        (subplan.seconds, subplan.bytes) = (seconds, if goal == Goal::Rank { 1e7 } else { 1e6 });
        let reliability = if is_guessed(problem) { Reliability::Guess } else { Reliability::Rough };
        // It gives out solutions as it goes, so a trial of any length may show some.
        let least_trial = (goal == Goal::List).then_some(Work::ZERO);
        Ok(Proposal { subplan, reliability, least_trial })
    }
}
