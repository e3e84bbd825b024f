//! A walk through all colorings, along a tuned order. It wins where they are few.
//!
//! Its estimate comes from a model of random graphs, and can be far too low for any other.

use crate::explain::Method;
use crate::plan::{Goal, Order};
use crate::planner::draft::{Draft, search};
use crate::planner::problem::Problem;
use crate::planner::strategy::{Candidate, Proposal, Reliability, Strategy, Workspace};
use crate::tuning::effort::{HOPELESS, deserved};
use crate::tuning::hand_over::MOST_TRIAL;
use crate::tuning::search::MOST_IMPROVEMENT;
use crate::work::Work;
use crate::{Engine, Error, Shard, SweepShape};

pub(super) const STRATEGY: Strategy = Strategy {
    name: "search",
    activity: "a search through the colorings",
    method: Method::Engine(Engine::Search),
    shape: SweepShape::Order,
    refusal: search::refusal,
    least_work: |_| Work::ZERO,
    candidate: Some(|| Box::<Search>::default()),
    attempt: None,
};

#[derive(Default)]
struct Search(Draft);

impl Search {
    fn estimate(&self) -> Work {
        Work::of_seconds(self.0.seconds)
    }
}

impl Candidate for Search {
    fn draft(&mut self, problem: &Problem, space: &mut Workspace) -> Result<Option<Work>, Error> {
        let graph = problem.graph;
        // Where no two edges meet there is no tree to search.
        if graph.branching_vertex().is_none() {
            return Ok(None);
        }
        match space.given_order {
            Some(given) if !given.run.begins_at_a_branch(graph) => return Ok(None),
            Some(given) => self.0.copy_order(&given.vertices, &given.run),
            None => {
                let quick = space.drafts.quick_order(graph);
                self.0.copy_order(&quick.order, &quick.run);
            }
        }
        self.0.seconds = search::seconds(problem, &self.0.run, Engine::Search);
        // It includes the cost of its further planning, as a sweep's first estimate does.
        Ok(Some(self.estimate() + deserved(self.0.seconds)))
    }

    fn refine(&mut self, problem: &Problem, space: &mut Workspace) -> Result<Option<Work>, Error> {
        let (request, rival) = (problem.request, space.effort.rival);
        if space.given_order.is_none() && self.estimate() <= rival.min(HOPELESS) * MOST_IMPROVEMENT
        {
            search::improve(&mut self.0, &mut space.drafts.orderer, problem, &mut space.effort)?;
        }
        // Only a whole count can be planned again once it has begun. Any other job that is too long for a
        // trial gets a second estimate.
        let is_final = (request.goal, request.shard) != (Goal::Count, Shard::WHOLE);
        if is_final && (MOST_TRIAL..Work::MAX).contains(&rival) && self.estimate() < rival {
            self.0.seconds =
                self.0.seconds.max(search::sampled_seconds(problem.graph, &self.0.run));
        }
        Ok(Some(self.estimate()))
    }

    fn commit(
        &mut self,
        problem: &Problem,
        space: &mut Workspace,
        order: &mut Order,
    ) -> Result<Proposal, Error> {
        let subplan = search::subplan(problem, &self.0, Engine::Search);
        if space.given_order.is_none() {
            self.0.move_to(order, 0);
        }
        // It gives out solutions as it goes, so a trial of any length may show some.
        let least_trial = (problem.request.goal == Goal::List).then_some(Work::ZERO);
        Ok(Proposal { subplan, reliability: Reliability::Rough, least_trial })
    }
}
