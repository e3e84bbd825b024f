//! One entrant of a race: its attempt, and the record of what that has done.

use arrayvec::ArrayVec;

use super::problem::Problem;
use super::strategies::STRATEGIES;
use super::strategy::{Attempt, NewAttempt, Progress, Strategy};
use crate::control::Control;
use crate::explain::{Entry, Method};
use crate::work::Work;

/// The strategies that offer an attempt, and the three entrants that are no strategy.
pub(super) type Entrants<'a, 'b> = ArrayVec<Entrant<'a, 'b>, { STRATEGIES.len() + 3 }>;

pub(super) struct Entrant<'a, 'b> {
    /// These three are as in a [`Strategy`].
    name: &'static str,
    pub activity: &'static str,
    pub least_work: Work,
    /// What has answered if it wins. `None` if the attempt notes that itself.
    pub method: Option<Method>,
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
    pub work: Work,
    pub solutions: u64,
}

/// Enters each strategy that has an attempt for the problem, and whose `least_work` is wanted.
#[inline(always)]
pub(super) fn enter_strategies(
    problem: &Problem,
    is_wanted: impl Fn(Work) -> bool,
    entrants: &mut Entrants,
) {
    for strategy @ &Strategy { name, activity, method, refusal, least_work, attempt, .. } in
        &STRATEGIES
    {
        let Some(attempt) = attempt.filter(|_| refusal(problem).is_none()) else { continue };
        let least_work = least_work(problem);
        if is_wanted(least_work) && strategy.is_allowed_by(problem.chosen()) {
            let (method, attempt, record) =
                (Some(method), Source::Unmade(attempt), Record::default());
            entrants.push(Entrant { name, activity, method, least_work, attempt, record });
        }
    }
}

impl<'a, 'b> Entrant<'a, 'b> {
    /// An entrant that is no strategy. Its name also serves in a progress line.
    pub fn lent(name: &'static str, attempt: &'b mut dyn Attempt<'a>) -> Self {
        let (attempt, record) = (Source::Lent(attempt), Record::default());
        Self { name, activity: name, method: None, least_work: Work::ZERO, attempt, record }
    }

    /// The same, but it joins only at a turn of `least_work`, and answers as `method`.
    pub fn joining(self, least_work: Work, method: Method) -> Self {
        Self { least_work, method: Some(method), ..self }
    }

    /// Tells what came of a turn. The reductions tell that themselves.
    #[cold]
    pub fn explain(&self, work: Work, progress: Progress, found: u64, control: &dyn Control) {
        if work > Work::ZERO && self.method != Some(Method::Reduction) {
            let outcome = &describe(progress, found);
            Entry { name: &self.name, estimate: None, work, outcome }.tell(control);
        }
    }
}

impl Record {
    /// Whether it has found more solutions for its work.
    pub fn beats(&self, other: &Self) -> bool {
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
