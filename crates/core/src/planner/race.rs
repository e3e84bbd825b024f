//! The race: each entrant gets a turn of work, and the turns grow from round to round.
//!
//! Say that one entrant alone would need the work W. The race ends by the first round whose turn is W, and
//! all rounds up to that give each entrant under 16/3 W. So it is never worse than a constant times its best
//! entrant, and nobody has to guess which that is.
//!
//! In a list, the race goes on after the first solution. It gives out each new one at once, until the plan
//! takes over. The entrant that has found most for its work keeps the whole turn, and the others get a part.

use std::ops::ControlFlow;

use arrayvec::ArrayVec;

use super::finder::check;
use super::problem::Problem;
use super::strategies::STRATEGIES;
use super::strategy::{Advance, Attempt, NewAttempt, Progress, Shared};
use crate::Error;
use crate::explain::{Entry, Method};
use crate::run::table_bytes;
use crate::solution::{Marks, MarksSet};
use crate::tuning::race::{GROWTH, TRAILING_DIVISOR};
use crate::work::Work;

/// The strategies that offer an attempt, and three more.
pub(super) type Entrants<'a, 'b> = ArrayVec<Entrant<'a, 'b>, { STRATEGIES.len() + 3 }>;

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

/// Which rounds a race has.
#[derive(Clone, Copy)]
pub(crate) struct Turns {
    /// The first turn of a decision is at least this.
    pub least: Work,
    pub last: Work,
}

impl Turns {
    pub const ALL: Self = Self::up_to(Work::MAX);

    pub const fn up_to(last: Work) -> Self {
        Self { least: Work::ZERO, last }
    }
}

pub(super) struct Entrant<'a, 'b> {
    pub name: &'static str,
    pub activity: &'static str,
    /// What has answered if it wins. `None` if the attempt notes that itself.
    pub method: Option<Method>,
    /// The turn at which it joins in.
    pub least_work: Work,
    pub attempt: Source<'a, 'b>,
    pub record: Record,
}

pub(super) enum Source<'a, 'b> {
    /// It is made when its first turn comes.
    Unmade(NewAttempt),
    Made(Box<dyn Attempt<'a> + 'a>),
    Lent(&'b mut dyn Attempt<'a>),
    Beaten,
}

#[derive(Default)]
pub(super) struct Record {
    work: Work,
    solutions: u64,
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
        if control.is_explained() && work > Work::ZERO && entrant.method != Some(Method::Reduction)
        {
            Entry {
                name: &entrant.name,
                estimate: None,
                work,
                outcome: &describe(progress, found),
            }
            .tell(control);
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
        let most = Marks::fitting_in(table_bytes(request.options.memory) / 4, request.graph);
        if self.seen.len() >= most {
            request.control.unless_out_of_memory::<()>(Err(Error::Memory { needed: u64::MAX }))?;
            self.shared.turn = Work::MAX;
        }
        request.control.check().map(ControlFlow::Continue)
    }
}

impl Record {
    /// Whether it has found more solutions for its work.
    fn beats(&self, other: &Self) -> bool {
        self.solutions > 0
            && (other.solutions == 0 || other.work * self.solutions > self.work * other.solutions)
    }
}

fn describe(progress: Progress, found: u64) -> String {
    let ending = match progress {
        Progress::Found => "done",
        Progress::Exhausted if found == 0 => "there is no solution left",
        Progress::Exhausted => "there is no other",
        Progress::Paused => "paused",
        Progress::Beaten => "leaves the race",
        Progress::TakesOver => "takes over",
    };
    match found {
        0 => ending.into(),
        1 => format!("found a solution, {ending}"),
        _ => format!("found {found} solutions, {ending}"),
    }
}
