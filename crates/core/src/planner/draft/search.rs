//! Planning a search: the size of its tree, a better order, and its subplan.

use super::order::Objective;
use super::orderer::{Draft, Orderer};
use crate::method::{FirstRun, Painter};
use crate::plan::{Depths, EngineSetup, Model, Subplan, node_price};
use crate::planner::effort::Effort;
use crate::planner::problem::Problem;
use crate::random::Random;
use crate::tuning::search::{CYCLE_TEST, DESCENTS};
use crate::{Engine, Error, Graph, Kind};

/// Why a walk through all colorings cannot answer a problem, if it cannot.
pub(in crate::planner) fn refusal(problem: &Problem) -> Option<&'static str> {
    match problem.kind {
        _ if problem.request.question.palette.is_some() => Some(
            "the paper and search engines know only three colors; a palette takes backtrack, sweep or sat",
        ),
        Kind::Cycles if !problem.graph.is_cubic() => {
            Some("the paper and search engines find cycles only in cubic graphs")
        }
        Kind::Matchings => {
            Some("the paper and search engines visit colorings, and cannot count matchings")
        }
        Kind::Paths => Some("the paper and search engines visit colorings, and cannot count paths"),
        Kind::Colorings | Kind::Cycles => (problem.request.goal == crate::plan::Goal::Rank)
            .then_some("the paper and search engines cannot sample or count by edge"),
    }
}

/// The estimated seconds of a search that follows `run`.
pub(in crate::planner) fn seconds(problem: &Problem, run: &FirstRun, engine: Engine) -> f64 {
    let model = Model::search(problem.graph);
    let nodes: f64 =
        (1..).zip(&run.turns).map(|(done, turn)| model.paths(done, turn.cut as usize)).sum();
    let tests = if tests_cycles(problem) { model.paths(run.turns.len(), 0) } else { 0.0 };
    nodes * node_price(problem.graph, engine).seconds() + tests * CYCLE_TEST.seconds()
}

/// The seconds of the search's nodes by Knuth's estimator, which needs no model of the graph.
pub(in crate::planner) fn sampled_seconds(graph: &Graph, run: &FirstRun) -> f64 {
    let (mut painter, mut random) = (Painter::default(), Random::default());
    painter.start(graph, run, &[], 0);
    let edges: f64 = (0..DESCENTS).map(|_| painter.probe(&mut random)).sum();
    // The painter's nodes are edges, and there are three of those for two vertices.
    edges / DESCENTS as f64 / 1.5 * node_price(graph, Engine::Search).seconds()
}

/// Improves `best`, widening the beam for as long as the effort allows.
pub(in crate::planner) fn improve(
    best: &mut Draft,
    orderer: &mut Orderer,
    problem: &Problem,
    effort: &mut Effort,
) -> Result<(), Error> {
    let (graph, model) = (problem.graph, Model::search(problem.graph));
    let objective = Objective { model, from_both_ends: false, wanted_early: &[], penalty: 1.0 };
    let mut width = 4;
    orderer.begin();
    while effort.allows(orderer.work_after_round(width, best), best.seconds)? {
        orderer.draft_by_beam(&objective, width);
        let draft = &mut orderer.draft;
        draft.run.compile(graph, &draft.order);
        draft.seconds = seconds(problem, &draft.run, Engine::Search);
        if draft.seconds < best.seconds {
            std::mem::swap(best, draft);
        }
        width = orderer.widen(width);
    }
    Ok(())
}

/// Whether the search looks for cycles. One for colorings does if those are asked for too, and then answers both.
fn tests_cycles(problem: &Problem) -> bool {
    problem.kind == Kind::Cycles
        || problem.request.question.asks(Kind::Cycles)
            && problem.contraction.is_none()
            && problem.graph.is_cubic()
}

pub(in crate::planner) fn subplan(problem: &Problem, draft: &Draft, engine: Engine) -> Subplan {
    let (request, seconds) = (problem.request, draft.seconds);
    let kind = if tests_cycles(problem) { Kind::Cycles } else { problem.kind };
    let setup = EngineSetup::Search { with_colorings: kind != problem.kind };
    let mut subplan = Subplan::new(kind, problem.pins.to_vec(), setup);
    let (job, split_depth) = ((request.goal, request.shard), request.options.split_depth);
    subplan.branching.depths =
        Depths::of_search(problem.graph, (&draft.run, engine), job, seconds, split_depth);
    // Its queues take about a megabyte, whatever the graph.
    Subplan { seconds, bytes: 1e6, ..subplan }
}
