//! Planning a backtracking search: the edges to choose first, and the size of its tree.
//!
//! The size comes from Knuth's estimator. A random descent that had two live ways at k of its choices
//! stands for 2^k like it. The mean over many descents needs no model of the graph.

use arrayvec::ArrayVec;

use super::planner::{Request, Wanted};
use super::{Branching, Goal, Subplan};
use crate::partial_cycle::{PartialCycle, Port};
use crate::question::{Mark, Pin};
use crate::random::Random;
use crate::tuning::backtrack::{
    CHOICE_DECAY, DESCENTS, LEAST_CHOICE_WEIGHT, MOST_DEPTH, MOST_SURVEYS, STEP_SECONDS,
    TASK_SECONDS,
};
use crate::tuning::effort::HOPELESS_SECONDS;
use crate::tuning::search::TASKS_PER_SHARD;
use crate::{Edge, Error, Graph};

/// The edges to choose first, and the seconds of the search. `other_engine` is the time to beat.
pub(super) fn estimate(
    request: Request,
    pins: &[Pin],
    other_engine: f64,
) -> Result<(ArrayVec<Edge, 32>, f64), Error> {
    let (graph, mut sampler) = (request.graph, Sampler::default());
    if sampler.cycle.start(graph, pins).is_err() {
        return Ok((ArrayVec::new(), sampler.spent()));
    }
    let seconds = sampler.seconds(request, other_engine)?;
    let mut scores = vec![0.0; graph.edge_count()];
    // The estimate has had half of the effort at most. A good start saves about a third of the work.
    for _ in 0..MOST_SURVEYS {
        if seconds > other_engine.min(HOPELESS_SECONDS)
            || !request.allows_effort(sampler.spent(), seconds, other_engine)?
        {
            break;
        }
        sampler.survey(graph, &mut scores);
    }
    let mut edges = Vec::from_iter(graph.edges().filter(|&edge| scores[edge] > 0.0));
    edges.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
    Ok((edges.into_iter().take(32).collect(), seconds))
}

#[derive(Default)]
struct Sampler {
    cycle: PartialCycle,
    random: Random,
}

impl Sampler {
    fn spent(&self) -> f64 {
        self.cycle.steps as f64 * STEP_SECONDS
    }

    /// The descents end early if their mean is far above `other_engine`.
    fn seconds(&mut self, request: Request, other_engine: f64) -> Result<f64, Error> {
        let (start, mut sum, mut descents) = (self.spent(), 0.0, 0.0);
        loop {
            let root = self.cycle.remember();
            (sum, descents) = (sum + STEP_SECONDS * self.descend(), descents + 1.0);
            self.cycle.undo(root);
            let (mean, [fewest, most]) = (sum / descents, DESCENTS);
            let may_go_on = request.allows_effort(2.0 * self.spent(), mean, other_engine)?;
            if descents >= if may_go_on { most } else { fewest }
                || sum > other_engine.min(HOPELESS_SECONDS) * most
            {
                return Ok(start + mean);
            }
        }
    }

    /// An estimate of the steps in the tree. It ends early if they are far beyond reach.
    fn descend(&mut self) -> f64 {
        let (mut like_it, mut steps) = (1.0, 0.0);
        while let Some(port) = self.cycle.next_choice(&[]).filter(|_| like_it < 1e30) {
            let before = self.cycle.steps;
            let live_ways = self.choose(port);
            steps += like_it * (self.cycle.steps - before) as f64;
            like_it *= f64::from(live_ways);
            if live_ways == 0 {
                break;
            }
        }
        steps
    }

    /// Gives an edge a random one of the marks that lead to no conflict, and says how many those are.
    fn choose(&mut self, port: Port) -> u8 {
        let mark = self.random.below(2) as Mark;
        let other_lives = self.forced_by(port, 1 - mark).is_some();
        let moment = self.cycle.remember();
        if self.cycle.decide(port, mark).is_ok() {
            return 1 + u8::from(other_lives);
        }
        self.cycle.undo(moment);
        u8::from(other_lives && self.cycle.decide(port, 1 - mark).is_ok())
    }

    /// Descends by the edges that force most either way, and adds to their scores.
    fn survey(&mut self, graph: &Graph, scores: &mut [f64]) {
        let (root, mut weight) = (self.cycle.remember(), 1.0);
        while weight > LEAST_CHOICE_WEIGHT {
            // Before any edge is in use, no path has an end.
            let any = self.cycle.next_choice(&[]);
            let ports = Vec::from_iter(self.cycle.choices().chain(any));
            let best = ports.into_iter().max_by_key(|&port| {
                // A conflict counts as very many edges.
                [0, 1]
                    .map(|mark| self.forced_by(port, mark).unwrap_or(1 << 26))
                    .iter()
                    .product::<u64>()
            });
            let Some(port) = best.filter(|&port| self.choose(port) > 0) else { break };
            scores[port.edge(graph)] += weight;
            weight *= CHOICE_DECAY;
        }
        self.cycle.undo(root);
    }

    /// How many edges a mark decides, unless it leads to a conflict.
    fn forced_by(&mut self, port: Port, mark: Mark) -> Option<u64> {
        let (moment, before) = (self.cycle.remember(), self.cycle.steps);
        let lives = self.cycle.decide(port, mark).is_ok();
        self.cycle.undo(moment);
        lives.then_some(self.cycle.steps - before)
    }
}

/// How many choices a task fixes, and how many of them decide its shard.
pub(super) fn depths(seconds: f64, shards: u64) -> (usize, usize) {
    let enough = |tasks: f64| ((tasks as u64).max(1).ilog2() as usize).min(MOST_DEPTH);
    let shard_depth = if shards > 1 { enough(TASKS_PER_SHARD * shards as f64) } else { 0 };
    (enough(seconds / TASK_SECONDS).max(shard_depth), shard_depth)
}

pub(super) fn subplan(
    request: Request,
    (kind, pins): Wanted,
    edges: ArrayVec<Edge, 32>,
    seconds: f64,
) -> Subplan {
    let (depth, shard_depth) = depths(seconds, request.shard.count);
    let bytes = if request.goal == Goal::Rank { 1e7 } else { 1e6 };
    Subplan {
        depth,
        shard_depth,
        seconds,
        bytes,
        ..Subplan::new(kind, pins, Branching::Backtrack { edges })
    }
}
