//! The entrants of a race that are no strategy: the best plan, and the reductions. The third, which is a
//! race of its own, is in `decide/stronger.rs`.

use std::cell::OnceCell;

use super::choose::{Allowance, Choice, Chooser};
use super::draft::Drafts;
use super::problem::{Problem, Request};
use super::reduce::{self, Purpose, Simplified};
use super::strategy::{Advance, Attempt, Progress, Shared};
use super::trial;
use crate::Error;
use crate::explain::Entry;
use crate::plan::Plan;
use crate::question::Pin;
use crate::tuning::race::{
    GROWTH, HAND_OVER, INSTANT, LIST_START_TRIALS, LIST_TRIAL_TURNS, LIST_WAIT_DIVISOR,
    SHORT_TRIAL_DIVISOR, TRIAL_TURNS,
};
use crate::work::Work;

/// Plans for the length of a turn. The plan takes over, with all threads, once it is expected to take only a
/// few turns. Before that it may prove itself in a trial, as an estimate can be far too high.
pub(super) struct BestPlan<'a> {
    request: Request<'a>,
    /// What the constraints come to, before any reduction.
    pins: &'a [Pin],
    chooser: &'a mut Chooser,
    plan: &'a mut Plan,
    choice: Option<Choice>,
    planning: Planning,
    /// The budget of its last trial.
    tried_with: Work,
    /// If a trial has met solutions faster than the race: the work of the race at which the plan takes over.
    takes_over_at: Option<Work>,
}

/// Whether more planning could change the present plan.
#[derive(Clone, Copy, PartialEq)]
enum Planning {
    /// There is no plan yet, or none that suits.
    Needed,
    /// It was cut short by this allowance.
    CutAt(Work),
    Final,
}

impl<'a> BestPlan<'a> {
    pub fn new(
        request: Request<'a>,
        pins: &'a [Pin],
        chooser: &'a mut Chooser,
        plan: &'a mut Plan,
    ) -> Self {
        chooser.forget_overruns();
        Self {
            request,
            pins,
            chooser,
            plan,
            choice: None,
            planning: Planning::Needed,
            tried_with: Work::ZERO,
            takes_over_at: None,
        }
    }

    /// Plans anew if `allowance` may give a better plan. Returns whether it is now cheap enough to take over.
    pub fn improve(&mut self, allowance: Allowance, shared: &mut Shared) -> Result<bool, Error> {
        let is_useful = |choice: &Choice| choice.estimate <= allowance.useful;
        let may_gain = match self.planning {
            Planning::Needed => true,
            Planning::CutAt(earlier) => allowance.planning > earlier,
            Planning::Final => false,
        };
        if may_gain || self.choice.filter(is_useful).is_some_and(|it| it.owes_trial) {
            let problem = &Problem::new(&self.request, shared.problem.kind, self.pins);
            let chosen = self.chooser.choose_within(problem, allowance, shared.worker, self.plan);
            self.planning = match self.chooser.was_limited {
                true => Planning::CutAt(allowance.planning),
                false => Planning::Final,
            };
            (self.choice, self.tried_with, self.takes_over_at) = (None, Work::ZERO, None);
            match chosen {
                // A plan with no subplan is over at once.
                Ok(None) => return Ok(true),
                Err(Error::TooWide { .. }) => {}
                chosen => self.choice = chosen?,
            }
        }
        Ok(self.choice.as_ref().is_some_and(is_useful))
    }

    /// Whether a plan that could take over might answer much sooner in a trial. That only counts, so it shows
    /// that there is no solution without the tables that finding one would need.
    fn is_worth_a_trial(&self, choice: &Choice) -> bool {
        self.request.is_decision
            && choice
                .least_trial
                .is_some_and(|least| least * SHORT_TRIAL_DIVISOR <= choice.estimate)
    }

    /// What a trial of the plan shows. It takes over at once if it finishes. If it meets solutions faster than
    /// the race has, it takes over a little later.
    fn try_out(
        &mut self,
        choice: Choice,
        shared: &mut Shared,
        budget: Work,
    ) -> Result<Progress, Error> {
        if !self.plan.spec.subplans.iter().all(|subplan| subplan.setup.can_count()) {
            // It cannot be tried, and was chosen because nothing else would ever end.
            return Ok(if self.planning == Planning::Final {
                Progress::TakesOver
            } else {
                Progress::Paused
            });
        } else if self.takes_over_at.is_some()
            || choice.least_trial.is_none_or(|least| least > budget)
            || self.tried_with >= budget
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
            return Ok(Progress::TakesOver);
        } else if is_faster {
            // A trial only counts, and the tables that list its solutions take far longer. A user may want
            // only a few, so searches that find some get as much work first, if that is small beside the plan.
            let wait = (trial.work * LIST_START_TRIALS).min(choice.estimate / LIST_WAIT_DIVISOR);
            self.takes_over_at = Some(if shared.solutions > 0 { wait } else { Work::ZERO });
        }
        Ok(Progress::Paused)
    }

    /// Hears that the output of a list has begun. Unless the plan is final and starts soon, it is made once
    /// more, and then split so that its first tasks are short.
    fn note_solution(&mut self, prompt: Work) {
        let starts_soon =
            self.choice.and_then(|choice| choice.least_trial).is_some_and(|least| least <= prompt);
        let is_kept = self.request.has_solution || starts_soon && self.planning == Planning::Final;
        self.request.has_solution = true;
        if !is_kept {
            self.planning = Planning::Needed;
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
        let is_cheap = self.improve(Allowance { planning, useful }, shared)?;
        let mut progress = Progress::Paused;
        if let Some(choice) =
            self.choice.filter(|choice| !is_cheap || self.is_worth_a_trial(choice))
        {
            progress = self.try_out(choice, shared, budget)?;
        }
        let is_due = self.takes_over_at.is_some_and(|work| shared.spent >= work);
        if (is_cheap || is_due) && progress == Progress::Paused {
            progress = Progress::TakesOver;
        }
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
