//! Planning a backtracking search, whose size is estimated from random descents.
//!
//! This is Knuth's estimator. A descent that had two live ways at k of its choices stands for 2^k like
//! it. The mean over many descents is the size of the tree, with no model of the graph.

use super::planner::Request;
use super::{Branching, Goal, Subplan};
use crate::partial_cycle::PartialCycle;
use crate::question::Pin;
use crate::random::Random;
use crate::tuning::backtrack::{
    DESCENTS, HOPELESS_SECONDS, MOST_DEPTH, STEP_SECONDS, TASK_SECONDS,
};
use crate::tuning::search::TASKS_PER_SHARD;
use crate::{Error, Graph, Kind};

/// The estimated seconds. The descents end early if their mean must be above `other_engine`.
pub(super) fn seconds(
    request: Request,
    graph: &Graph,
    pins: &[Pin],
    other_engine: f64,
) -> Result<f64, Error> {
    let (mut cycle, mut random) = (PartialCycle::default(), Random::default());
    if graph.vertex_count() < 2 || cycle.start(graph, pins).is_err() {
        return Ok(0.0);
    }
    let (root, mut sum, mut descents) = (cycle.now(), 0.0, 0.0);
    loop {
        sum += STEP_SECONDS * descend(&mut cycle, &mut random);
        descents += 1.0;
        cycle.undo(root);
        let (spent, mean) = (cycle.steps as f64 * STEP_SECONDS, sum / descents);
        let has_enough = descents >= DESCENTS[0]
            && !request.allows_effort(4.0 * spent, mean.min(other_engine))?;
        if has_enough
            || descents >= DESCENTS[1]
            || sum > other_engine.min(HOPELESS_SECONDS) * DESCENTS[1]
        {
            return Ok(mean);
        }
    }
}

/// An estimate of the steps in the tree below. It ends early if they are far beyond reach.
fn descend(cycle: &mut PartialCycle, random: &mut Random) -> f64 {
    let (mut like_it, mut steps) = (1.0, 0.0);
    while let Some(port) = cycle.next_choice().filter(|_| like_it < 1e30) {
        let (moment, before, mark) = (cycle.now(), cycle.steps, random.below(2) as u8);
        let other_lives = cycle.decide(port, 1 - mark).is_ok();
        cycle.undo(moment);
        let own_lives = cycle.decide(port, mark).is_ok();
        steps += like_it * (cycle.steps - before) as f64;
        match (own_lives, other_lives) {
            (true, true) => like_it *= 2.0,
            (true, false) => {}
            (false, true) => {
                cycle.undo(moment);
                _ = cycle.decide(port, 1 - mark);
            }
            (false, false) => break,
        }
    }
    steps
}

/// How many choices a task fixes, and how many of them decide its shard.
pub(super) fn depths(seconds: f64, shards: u64) -> (usize, usize) {
    let enough = |tasks: f64| ((tasks as u64).max(1).ilog2() as usize).min(MOST_DEPTH);
    let shard_depth = if shards > 1 { enough(TASKS_PER_SHARD * shards as f64) } else { 0 };
    (enough(seconds / TASK_SECONDS).max(shard_depth), shard_depth)
}

pub(super) fn subplan(request: Request, kind: Kind, pins: Vec<Pin>, seconds: f64) -> Subplan {
    let (depth, shard_depth) = depths(seconds, request.shard.count);
    let bytes = if request.goal == Goal::Rank { 1e7 } else { 1e6 };
    Subplan { depth, shard_depth, seconds, bytes, ..Subplan::new(kind, pins, Branching::Backtrack) }
}
