//! The published method, with the published order. It runs only when it is chosen by name.

use crate::explain::Method;
use crate::method::published_order;
use crate::plan::Order;
use crate::planner::draft::{Draft, search};
use crate::planner::problem::Problem;
use crate::planner::strategy::{Candidate, Proposal, Reliability, Strategy, Workspace};
use crate::work::Work;
use crate::{Engine, Error, SweepShape};

pub(super) const STRATEGY: Strategy = Strategy {
    name: "paper",
    activity: "the published method",
    method: Method::Engine(Engine::Paper),
    shape: SweepShape::Order,
    refusal,
    least_work: |_| Work::ZERO,
    candidate: Some(|| Box::<Paper>::default()),
    attempt: None,
};

const NOT_TAKEN: &str = "the paper engine takes only connected cubic graphs without loops";

fn refusal(problem: &Problem) -> Option<&'static str> {
    let graph = problem.graph;
    if problem.request.options.engine != Engine::Paper {
        return Some("the paper engine runs only when it is chosen");
    }
    search::refusal(problem)
        .or_else(|| (!graph.is_cubic() || graph.has_loop()).then_some(NOT_TAKEN))
}

#[derive(Default)]
struct Paper(Draft);

impl Candidate for Paper {
    fn draft(&mut self, problem: &Problem, _: &mut Workspace) -> Result<Option<Work>, Error> {
        if !problem.graph.is_connected() {
            return Err(Error::Unsupported(NOT_TAKEN));
        }
        let Draft { order, run, seconds, .. } = &mut self.0;
        published_order(problem.graph, order);
        run.compile(problem.graph, order);
        *seconds = search::seconds(problem, run, Engine::Paper);
        Ok(Some(Work::of_seconds(*seconds)))
    }

    fn commit(
        &mut self,
        problem: &Problem,
        _: &mut Workspace,
        order: &mut Order,
    ) -> Result<Proposal, Error> {
        let subplan = search::subplan(problem, &self.0, Engine::Paper);
        self.0.move_to(order, 0);
        Ok(Proposal { subplan, reliability: Reliability::Rough, least_trial: None })
    }
}
