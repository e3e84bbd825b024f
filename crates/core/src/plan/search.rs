//! Planning a search: the size of its tree, a better order, and the depth of its tasks.

use super::orderer::{Draft, Orderer};
use super::planner::Request;
use super::{Goal, Shard};
use crate::method::{FirstRun, Painter};
use crate::plan::{Model, order::Objective};
use crate::random::Random;
use crate::tuning::search::{
    CYCLE_TEST, DESCENTS, LANE_NODE, SCALAR_NODE, TASK_SECONDS, TASK_SOLUTIONS, TASKS_PER_SHARD,
};
use crate::{Engine, Error, Graph};

/// The estimated seconds of a search that follows `run`.
pub(super) fn seconds(graph: &Graph, run: &FirstRun, engine: Engine, tests_cycles: bool) -> f64 {
    let model = Model::search(graph);
    let nodes: f64 =
        (1..).zip(&run.turns).map(|(done, turn)| model.paths(done, turn.cut as usize)).sum();
    let tests = if tests_cycles { CYCLE_TEST * model.paths(run.turns.len(), 0) } else { 0.0 };
    nodes * node_seconds(graph, engine) + tests
}

/// The seconds of the search's nodes by Knuth's estimator, which needs no model of the graph.
pub(super) fn sampled_seconds(graph: &Graph, run: &FirstRun) -> f64 {
    let (mut painter, mut random) = (Painter::default(), Random::default());
    painter.start(graph, run, &[], 0);
    let edges: f64 = (0..DESCENTS).map(|_| painter.probe(&mut random)).sum();
    // The painter's nodes are edges, and there are three of those for two vertices.
    edges / DESCENTS as f64 / 1.5 * node_seconds(graph, Engine::Search)
}

fn node_seconds(graph: &Graph, engine: Engine) -> f64 {
    if engine != Engine::Paper && graph.is_cubic() { LANE_NODE } else { SCALAR_NODE }
}

/// Improves `best`, widening the beam for as long as that costs a small share of the search, or of the
/// seconds of another engine.
pub(super) fn improve(
    best: &mut Draft,
    orderer: &mut Orderer,
    request: Request,
    tests_cycles: bool,
    other_engine: f64,
) -> Result<(), Error> {
    let (graph, model) = (request.graph, Model::search(request.graph));
    let objective = Objective { model, from_both_ends: false, wanted_early: &[], penalty: 1.0 };
    let mut width = 4;
    orderer.begin();
    while orderer.is_worthwhile(width, best, other_engine, request)? {
        orderer.draft_by_beam(&objective, width);
        let draft = &mut orderer.draft;
        draft.run.compile(graph, &draft.order);
        draft.seconds = seconds(graph, &draft.run, Engine::Search, tests_cycles);
        if draft.seconds < best.seconds {
            std::mem::swap(best, draft);
        }
        width = orderer.widen(width);
    }
    Ok(())
}

/// How many edges a task of a search of so many seconds fixes, and how many of them decide its shard.
/// They are the edges up to the first k soft vertices, where `split_depth` is the user's k.
pub(super) fn depths(
    graph: &Graph,
    (run, engine): (&FirstRun, Engine),
    (goal, shard): (Goal, Shard),
    seconds: f64,
    split_depth: Option<usize>,
) -> (usize, usize) {
    let (shards, lists) = (shard.count, goal != Goal::Count);
    if seconds < TASK_SECONDS && !lists && shards == 1 && split_depth.is_none() {
        return (0, 0);
    }
    let model = Model::search(graph);
    // How much the tree grows at a turn. Unlike its size, that does not overflow in a long graph.
    let growth = |turn: usize| {
        model.paths(1, 3 + run.cut_after(turn + 1).min(100))
            / model.paths(0, 3 + run.cut_after(turn).min(100))
    };
    let most_nodes = TASK_SECONDS / node_seconds(graph, engine);
    let (mut nodes, mut leaves, mut first) = (0.0, 1.0, run.turns.len());
    while first > 0 && nodes < most_nodes && !(lists && leaves > TASK_SOLUTIONS) {
        first -= 1;
        (nodes, leaves) = ((nodes + 1.0) * growth(first), leaves * growth(first));
    }
    let soft_before = |turn: usize| run.turns[..turn].iter().filter(|turn| turn.is_soft()).count();
    let own_depth = if first == 0 { 0 } else { run.painted_by(soft_before(first)) };
    let mut shard_depth = 0;
    if shards > 1 {
        let size = |turn: &usize| model.paths(*turn, run.cut_after(*turn));
        let enough =
            (0..run.turns.len()).find(|turn| size(turn) >= TASKS_PER_SHARD * shards as f64);
        let widest = || (0..run.turns.len()).max_by(|a, b| size(a).total_cmp(&size(b)));
        shard_depth = run.painted_by(soft_before(enough.or_else(widest).unwrap_or(0)));
    }
    (split_depth.map_or(own_depth, |soft| run.painted_by(soft)).max(shard_depth), shard_depth)
}
