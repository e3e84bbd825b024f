//! Planning a backtracking search: the edges to choose first, and the size of its tree.
//!
//! The size comes from Knuth's estimator. A random descent that had two live ways at k of its choices
//! stands for 2^k like it. The mean over many descents needs no model of the graph.

use arrayvec::ArrayVec;

use crate::partial_cycle::{PartialCycle, Port};
use crate::planner::effort::Effort;
use crate::planner::problem::Problem;
use crate::question::Mark;
use crate::random::Random;
use crate::tuning::backtrack::{CHOICE_DECAY, DESCENTS, LEAST_CHOICE_WEIGHT, MOST_SURVEYS, STEP};
use crate::tuning::effort::HOPELESS;
use crate::work::Work;
use crate::{Edge, Error, Graph};

/// The edges to choose first, and the work of the search.
pub(in crate::planner) fn estimate(
    problem: &Problem,
    effort: &mut Effort,
) -> Result<(ArrayVec<Edge, 32>, Work), Error> {
    let (graph, mut sampler) = (problem.graph, Sampler::default());
    if sampler.cycle.start(graph, problem.pins).is_err() {
        return Ok((ArrayVec::new(), sampler.spent()));
    }
    let estimate = sampler.estimate(effort)?;
    let mut scores = vec![0.0; graph.edge_count()];
    // The estimate has had half of the effort at most. A good start saves about a third of the work.
    for _ in 0..MOST_SURVEYS {
        if estimate > effort.rival.min(HOPELESS)
            || !effort.allows(sampler.spent(), estimate.seconds())?
        {
            break;
        }
        sampler.survey(graph, &mut scores);
    }
    effort.spent = sampler.spent();
    let mut edges = Vec::from_iter(graph.edges().filter(|&edge| scores[edge] > 0.0));
    edges.sort_by(|&a, &b| scores[b].total_cmp(&scores[a]));
    Ok((edges.into_iter().take(32).collect(), estimate))
}

#[derive(Default)]
struct Sampler {
    cycle: PartialCycle,
    random: Random,
}

impl Sampler {
    fn spent(&self) -> Work {
        STEP * self.cycle.steps
    }

    /// The descents end early if their mean is far above the rival.
    fn estimate(&mut self, effort: &mut Effort) -> Result<Work, Error> {
        let (start, mut sum, mut descents) = (self.spent(), 0.0, 0.0);
        loop {
            let root = self.cycle.remember();
            (sum, descents) = (sum + STEP.seconds() * self.descend(), descents + 1.0);
            self.cycle.undo(root);
            let (mean, [fewest, most]) = (sum / descents, DESCENTS);
            let may_go_on = effort.allows(self.spent() * 2, mean)?;
            if descents >= if may_go_on { most } else { fewest }
                || sum > effort.rival.min(HOPELESS).seconds() * most
            {
                return Ok(start + Work::of_seconds(mean));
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
