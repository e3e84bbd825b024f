//! The search as a plan. It visits every coloring, which needs next to no memory.

use crate::Error;
use crate::engines::consistency;
use crate::plan::{Depths, EngineSetup, Goal, Order, Scheme, Subplan};
use crate::planner::problem::Problem;
use crate::planner::strategy::{Candidate, Proposal, Reliability, Workspace};
use crate::run::table_bytes;
use crate::tuning::consistency::MOST_SPLIT_SECONDS;
use crate::work::Work;

#[derive(Default)]
pub(super) struct Visit {
    estimate: Work,
}

impl Candidate for Visit {
    fn draft(&mut self, problem: &Problem, _: &mut Workspace) -> Result<Option<Work>, Error> {
        let request = problem.request;
        // Where one solution is enough, it is already in the race.
        let is_wanted = !request.is_decision || problem.vertices() < 2;
        let Some(colorings) = problem.with_palette().filter(|_| is_wanted) else { return Ok(None) };
        colorings.check_memory(table_bytes(request.options.memory))?;
        self.estimate = consistency::estimate(colorings, request.control)?;
        Ok(Some(self.estimate))
    }

    fn commit(
        &mut self,
        problem: &Problem,
        _: &mut Workspace,
        _: &mut Order,
    ) -> Result<Proposal, Error> {
        let (request, seconds) = (problem.request, self.estimate.seconds());
        let mut subplan = Subplan::new(problem.kind, Vec::new(), EngineSetup::Backtrack);
        subplan.branching.scheme = Scheme::ColorBits;
        subplan.branching.depths =
            Depths::of_backtrack(seconds.min(MOST_SPLIT_SECONDS), request.shard);
        (subplan.seconds, subplan.bytes) =
            (seconds, if request.goal == Goal::Rank { 1e7 } else { 1e6 });
        // It gives out solutions as it goes, so a trial of any length may show some.
        let least_trial = (request.goal == Goal::List).then_some(Work::ZERO);
        Ok(Proposal { subplan, reliability: Reliability::Rough, least_trial })
    }
}
