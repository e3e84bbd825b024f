//! The race: each entrant gets a turn of work, and the turns grow from round to round.
//!
//! Say that one entrant alone would need the work W. The race ends by the first round whose turn is W, and
//! all rounds up to that give each entrant under 16/3 W. So it is never worse than a constant times its best
//! entrant, and nobody has to guess which that is.
//!
//! In a list, the race goes on after the first solution. It gives out each new one at once, until the plan
//! takes over. The entrant that has found most for its work keeps the whole turn, and the others get a part.

use std::ops::ControlFlow;

use super::entrant::{Entrant, Entrants, Record, Source};
use super::finder::check;
use super::problem::Problem;
use super::strategy::{Advance, Attempt, Progress, Shared};
use crate::Error;
use crate::run::table_bytes;
use crate::solution::{Marks, MarksSet};
use crate::tuning::race::{GROWTH, TRAILING_DIVISOR};
use crate::work::Work;

/// Takes each new solution, which has been checked.
pub(crate) type Emit<'a> = dyn FnMut(&mut Marks) -> Result<ControlFlow<()>, Error> + 'a;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome {
    /// The receiver of the solutions has had enough.
    Enough,
    /// There is no solution but those that were given out.
    Exhausted,
    /// The plan is now the best way to go on.
    Planned,
    /// The last turn has passed.
    Undecided,
}

pub(super) struct Race<'a, 'b> {
    pub shared: Shared<'a>,
    /// The problem before any reduction. Solutions are checked against it.
    original: Problem<'a>,
    scratch: &'b mut Vec<u8>,
    seen: MarksSet,
}

impl<'a, 'b> Race<'a, 'b> {
    pub fn new(shared: Shared<'a>, scratch: &'b mut Vec<u8>) -> Self {
        Self { original: shared.problem, shared, scratch, seen: MarksSet::default() }
    }

    /// Runs rounds from the turn in `shared` up to `last_turn`. Most races end with the first turn of the first
    /// `entrants`, so the `others` are made only after that.
    pub fn run<'e>(
        &mut self,
        entrants: &mut Entrants<'a, 'e>,
        last_turn: Work,
        emit: &mut Emit,
        others: impl FnOnce() -> Entrants<'a, 'e>,
    ) -> Result<Outcome, Error> {
        let mut others = Some(others);
        while self.shared.turn <= last_turn {
            let is_unlimited = self.shared.turn == Work::MAX;
            for index in 0.. {
                if let Some(others) = others.take_if(|_| index == entrants.len()) {
                    entrants.extend(others());
                }
                let Some(own) = entrants.get(index) else { break };
                let is_trailing = self.shared.solutions > 0
                    && entrants.iter().any(|other| other.record.beats(&own.record));
                let turn = if is_trailing {
                    self.shared.turn / TRAILING_DIVISOR
                } else {
                    self.shared.turn
                };
                if self.shared.turn >= own.least_work
                    && let Some(outcome) = self.give_turn(&mut entrants[index], turn, emit)?
                {
                    return Ok(outcome);
                }
            }
            if is_unlimited {
                let stalled = Error::Inconsistent("no entrant of the race can go on");
                return Err(self
                    .shared
                    .lacking_memory
                    .map_or(stalled, |needed| Error::Memory { needed }));
            }
            self.shared.turn = self.shared.turn * GROWTH;
        }
        Ok(Outcome::Undecided)
    }

    fn give_turn(
        &mut self,
        entrant: &mut Entrant<'a, '_>,
        turn: Work,
        emit: &mut Emit,
    ) -> Result<Option<Outcome>, Error> {
        let (control, mut work) = (self.original.request.control, Work::ZERO);
        if let Source::Unmade(new) = entrant.attempt {
            entrant.attempt = Source::Made(new(&self.shared.problem));
        }
        let attempt: &mut dyn Attempt = match &mut entrant.attempt {
            // Once the solutions fill the memory, the turn has no limit, and is only for the plan.
            _ if turn == Work::MAX && entrant.method.is_some() => return Ok(None),
            Source::Made(attempt) => &mut **attempt,
            Source::Lent(attempt) => &mut **attempt,
            Source::Unmade(_) | Source::Beaten => return Ok(None),
        };
        if self.shared.problem.is_reduced {
            control.report_activity(Some(entrant.activity));
        }
        let before = entrant.record.solutions;
        let progress = loop {
            let Advance { progress, work: taken } =
                attempt.advance(&mut self.shared, turn - work)?;
            work += taken;
            if progress != Progress::Found || self.offer(&mut entrant.record, emit)?.is_break() {
                break progress;
            } else if work >= turn || self.shared.turn == Work::MAX {
                break Progress::Paused;
            }
        };
        entrant.record.work += work;
        self.shared.spent += work;
        let found = entrant.record.solutions - before;
        if let Some(method) =
            entrant.method.filter(|_| found > 0 || progress == Progress::Exhausted)
        {
            self.shared.worker.stats.answered.insert(method);
        }
        if control.is_explained() {
            entrant.explain(work, progress, found, control);
        }
        if progress == Progress::Beaten {
            entrant.attempt = Source::Beaten;
        }
        Ok(match progress {
            Progress::Found => Some(Outcome::Enough),
            Progress::Exhausted => Some(Outcome::Exhausted),
            Progress::TakesOver => Some(Outcome::Planned),
            Progress::Paused | Progress::Beaten => None,
        })
    }

    /// Checks the solution in the marks, and gives it out if it is new.
    fn offer(&mut self, record: &mut Record, emit: &mut Emit) -> Result<ControlFlow<()>, Error> {
        let (Problem { request, pins, definition, .. }, marks) =
            (self.original, &mut *self.shared.marks);
        check(request.graph, request.question, pins, marks, self.scratch)?;
        definition.normalize(marks);
        if self.seen.contains(marks) {
            return request.control.check().map(ControlFlow::Continue);
        }
        record.solutions += 1;
        self.shared.solutions += 1;
        if emit(marks)?.is_break() {
            return Ok(ControlFlow::Break(()));
        }
        self.seen.insert(marks.clone());
        // The receiver keeps a copy of each, and a checkpoint makes another.
        let most = Marks::fitting_in(
            table_bytes(request.options.memory) / 4,
            request.graph,
            request.question,
        );
        if self.seen.len() >= most {
            request.control.unless_out_of_memory::<()>(Err(Error::Memory { needed: u64::MAX }))?;
            self.shared.turn = Work::MAX;
        }
        request.control.check().map(ControlFlow::Continue)
    }
}
