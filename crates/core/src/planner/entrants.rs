//! The entrants of a race that are no strategy: the best plan, and the reductions. The third, which is a
//! race of its own, is in `state.rs`.

use std::cell::OnceCell;

use super::choose::{Choice, Chooser, Limits};
use super::draft::Drafts;
use super::problem::Request;
use super::reduce::{self, Purpose, Simplified};
use super::strategy::{Advance, Attempt, Progress, Shared};
use super::trial;
use crate::Error;
use crate::explain::Entry;
use crate::plan::Plan;
use crate::tuning::race::{GROWTH, HAND_OVER, INSTANT, LIST_TRIAL_TURNS, TRIAL_TURNS};
use crate::work::Work;

/// Plans for the length of a turn. The plan takes over, with all threads, once it is expected to take only a
/// few turns. Before that it may prove itself in a trial, as an estimate can be far too high.
pub(super) struct BestPlan<'a> {
    request: Request<'a>,
    chooser: &'a mut Chooser,
    plan: &'a mut Plan,
    choice: Option<Choice>,
    /// The planning that the present plan was allowed. It is the most if more would not change it.
    planned_with: Work,
    /// The budget of its last trial.
    tried_with: Work,
}

impl<'a> BestPlan<'a> {
    pub fn new(request: Request<'a>, chooser: &'a mut Chooser, plan: &'a mut Plan) -> Self {
        Self {
            request,
            chooser,
            plan,
            choice: None,
            planned_with: Work::ZERO,
            tried_with: Work::ZERO,
        }
    }

    /// Plans anew if `limits` may give a better plan. Returns whether it is now cheap enough to take over.
    pub fn improve(&mut self, limits: Limits, shared: &mut Shared) -> Result<bool, Error> {
        let is_useful = |choice: &Choice| choice.estimate <= limits.useful;
        if limits.planning > self.planned_with
            || self.choice.filter(is_useful).is_some_and(|it| it.owes_trial)
        {
            if self.planned_with == Work::ZERO && !self.request.has_solution {
                self.chooser.forget_overruns();
            }
            let chosen = self.chooser.choose(&self.request, limits, shared.worker, self.plan);
            self.planned_with = if self.chooser.was_limited { limits.planning } else { Work::MAX };
            self.tried_with = Work::ZERO;
            self.choice = match chosen {
                Ok(None) => {
                    self.choice = None;
                    return Ok(true);
                }
                Err(Error::TooWide { .. }) => None,
                chosen => chosen?,
            };
        }
        Ok(self.choice.as_ref().is_some_and(is_useful))
    }

    /// What a trial of the plan shows. It takes over if it finishes, or meets solutions faster than the race has.
    fn try_out(
        &mut self,
        choice: Choice,
        shared: &mut Shared,
        budget: Work,
    ) -> Result<Progress, Error> {
        if !self.plan.spec.subplans.iter().all(|subplan| subplan.setup.can_count()) {
            // It cannot be tried, and was chosen because nothing else would ever end.
            return Ok(if self.planned_with == Work::MAX {
                Progress::TakesOver
            } else {
                Progress::Paused
            });
        } else if choice.least_trial.is_none_or(|least| least > budget) || self.tried_with >= budget
        {
            return Ok(Progress::Paused);
        }
        self.tried_with = budget;
        let trial =
            trial::run(&self.request, self.plan, shared.worker, choice.strategy.name, budget)?;
        let met = trial.tally.iter().map(|(_, count)| count.saturating_u64()).max().unwrap_or(0);
        let is_faster = shared.spent * met > trial.work * shared.solutions;
        if let Some(first) = trial.first {
            *shared.marks = first;
            shared.worker.stats.note_plan(self.plan.methods());
            return Ok(Progress::Found);
        } else if trial.is_complete {
            self.chooser.counted = trial.tally;
        }
        Ok(if trial.is_complete || is_faster { Progress::TakesOver } else { Progress::Paused })
    }

    /// Hears that the output of a list has begun. Unless the plan is final and starts soon, it is made once
    /// more, and then split so that its first tasks are short.
    fn note_solution(&mut self, prompt: Work) {
        let starts_soon =
            self.choice.and_then(|choice| choice.least_trial).is_some_and(|least| least <= prompt);
        let is_kept = self.request.has_solution || starts_soon && self.planned_with == Work::MAX;
        self.request.has_solution = true;
        if !is_kept {
            self.planned_with = Work::ZERO;
        }
    }
}

impl<'a> Attempt<'a> for BestPlan<'_> {
    fn advance(&mut self, shared: &mut Shared<'a>, turn: Work) -> Result<Advance, Error> {
        let (first_turn, useful) =
            (self.request.options.first_list_turn(), shared.turn * HAND_OVER);
        let (planning, useful, budget) = if self.request.is_decision {
            (turn, useful.max(INSTANT), turn * TRIAL_TURNS)
        } else if shared.solutions == 0 {
            // A whole list needs the plan in the end, so that takes over a round sooner.
            (turn, useful * GROWTH, turn * TRIAL_TURNS)
        } else {
            let least_trial = first_turn * LIST_TRIAL_TURNS;
            self.note_solution(least_trial);
            (Work::MAX, useful * GROWTH, least_trial.max(turn * TRIAL_TURNS))
        };
        let progress = match (self.improve(Limits { planning, useful }, shared)?, self.choice) {
            (true, _) => Progress::TakesOver,
            (false, Some(choice)) => self.try_out(choice, shared, budget)?,
            (false, None) => Progress::Paused,
        };
        if let Some(Choice { strategy, estimate, .. }) =
            self.choice.filter(|_| progress == Progress::TakesOver)
        {
            let (name, outcome) = (&strategy.name, &"takes over from the race");
            Entry { name, estimate: Some(estimate), work: Work::ZERO, outcome }
                .tell(self.request.control);
        }
        // Its planning and its trials have lines of their own.
        Ok(Advance { progress, work: Work::ZERO })
    }
}

/// Reduces the graph, once. The searches then go on with what is left.
pub(super) struct Reductions<'a>(pub &'a OnceCell<Simplified>);

impl<'a> Attempt<'a> for Reductions<'a> {
    fn advance(&mut self, shared: &mut Shared<'a>, _: Work) -> Result<Advance, Error> {
        let (problem, work) = (shared.problem, reduce::work(&shared.problem));
        if reduce::least_work(&problem) == Work::MAX {
            return Ok(Advance { progress: Progress::Beaten, work: Work::ZERO });
        }
        let verdict = reduce::reduce(&problem, Purpose::Searches, &mut Drafts::default())?;
        let Ok(simplified) = verdict else {
            return Ok(Advance { progress: Progress::Exhausted, work });
        };
        shared.problem = self.0.get_or_init(|| simplified).problem(&problem);
        Ok(Advance { progress: Progress::Beaten, work })
    }
}
