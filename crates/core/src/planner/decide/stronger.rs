//! An entrant that runs a race of its own, for a [stronger](crate::kinds::Definition::stronger) question.

use crate::Error;
use crate::kinds::Stronger;
use crate::planner::problem::{Problem, Request};
use crate::planner::state::Planner;
use crate::planner::strategy::{Advance, Attempt, Progress, Shared};
use crate::tuning::race::STRONGER_TURNS;
use crate::work::Work;

/// It gives one solution at most.
#[derive(Default)]
pub(super) struct StrongerRace(Option<Box<Planner>>);

impl<'a> Attempt<'a> for StrongerRace {
    fn advance(&mut self, shared: &mut Shared<'a>, turn: Work) -> Result<Advance, Error> {
        let Problem { request, definition, .. } = shared.problem;
        let is_wanted = shared.solutions == 0 && shared.bounds.least == 0;
        let stronger = definition.stronger(request.graph, request.question).filter(|_| is_wanted);
        let Some(Stronger { question, weaken, has_all_free_solutions }) = &stronger else {
            return Ok(Advance { progress: Progress::Beaten, work: Work::ZERO });
        };
        let planner = match &mut self.0 {
            Some(planner) => planner,
            None => self.0.insert(Box::new(Planner::new(*request.options)?)),
        };
        // A race cannot pause, so it begins anew in each of our rounds, and goes one round further.
        let own = &Request { question, is_cost_settled: false, ..*request };
        let found =
            request.control.unless_out_of_memory(planner.find(own, turn * STRONGER_TURNS))?;
        let mut stats = std::mem::take(&mut planner.executor.worker.stats);
        let progress = match found {
            Some(Some(true)) => {
                shared.marks.copy_from(&planner.marks);
                weaken(shared.marks);
                Progress::Found
            }
            Some(Some(false)) if *has_all_free_solutions => {
                shared.refute(0).unwrap_or(Progress::Beaten)
            }
            Some(Some(false)) | None => Progress::Beaten,
            Some(None) => Progress::Paused,
        };
        if matches!(progress, Progress::Beaten | Progress::Paused) {
            stats.answered = Default::default();
        }
        shared.worker.stats += stats;
        Ok(Advance { progress, work: planner.race_work })
    }
}
