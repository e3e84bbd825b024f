//! What a strategy is: its row of the table, and the two traits that it may offer.

use std::ops::ControlFlow;

use super::draft::Drafts;
use super::effort::Effort;
use super::problem::{Problem, Request};
use crate::engines::AutoTraits;
use crate::engines::witness::QuickSearch;
use crate::explain::Method;
use crate::kind::KINDS;
use crate::plan::{Order, Subplan};
use crate::run::Worker;
use crate::solution::Marks;
use crate::weight::Cost;
use crate::work::Work;
use crate::{Count, Engine, Error, SweepShape};

/// One way to answer a question.
pub(super) struct Strategy {
    /// What `--explain` calls it while it is weighed or tried. That begins with the name of its method.
    pub name: &'static str,
    /// What a progress line says that it is trying.
    pub activity: &'static str,
    pub method: Method,
    /// The value of `--shape` that goes with it, or `Auto` if any does.
    pub shape: SweepShape,
    /// Why it cannot take a problem, if that is plain without any work.
    pub refusal: fn(&Problem) -> Option<&'static str>,
    /// It is drafted only if the best estimate so far is above this, and it joins a race only at a turn of
    /// this length. So a cheap question never pays for a costly start.
    pub least_work: fn(&Problem) -> Work,
    pub candidate: Option<fn() -> Box<dyn Candidate>>,
    pub attempt: Option<NewAttempt>,
}

pub(super) type NewAttempt = for<'a> fn(&Problem<'a>) -> Box<dyn Attempt<'a> + 'a>;

impl Strategy {
    /// Whether it goes with [what the options choose](Problem::chosen).
    #[inline]
    pub fn is_allowed_by(&self, (engine, shape): (Engine, SweepShape)) -> bool {
        (engine == Engine::Auto || self.method == Method::Engine(engine))
            && (shape == SweepShape::Auto || self.shape == SweepShape::Auto || shape == self.shape)
    }
}

/// A plan under consideration. One is made for each strategy, and keeps its memory from problem to problem.
///
/// Its methods fail with [`Error::Unsupported`] or [`Error::TooWide`] if the work so far has shown that it
/// cannot answer. That ends only this candidate.
pub(super) trait Candidate: AutoTraits {
    /// Makes a first draft, and returns its estimate. `None` if it has nothing to work on here.
    fn draft(&mut self, problem: &Problem, space: &mut Workspace) -> Result<Option<Work>, Error>;

    /// Improves the draft for as long as the effort allows. It returns the new estimate, if there is one.
    fn refine(&mut self, _: &Problem, _: &mut Workspace) -> Result<Option<Work>, Error> {
        Ok(None)
    }

    /// Turns the draft into a subplan. If that follows an order other than the given one, it is left in `order`.
    fn commit(
        &mut self,
        problem: &Problem,
        space: &mut Workspace,
        order: &mut Order,
    ) -> Result<Proposal, Error>;
}

/// What a candidate works with.
pub(super) struct Workspace<'a> {
    pub drafts: &'a mut Drafts,
    pub effort: Effort<'a>,
    /// The order that an earlier kind follows on this graph. A plan has only one order for each graph.
    pub given_order: Option<&'a Order>,
}

/// A candidate that has been chosen.
pub(super) struct Proposal {
    pub subplan: Subplan,
    pub reliability: Reliability,
    /// The shortest trial in a race that could plausibly finish it, or for a list, show its first solutions.
    /// `None` if a trial would show nothing that its estimate does not.
    pub least_trial: Option<Work>,
}

/// How far an estimate can be trusted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reliability {
    /// The work is not far above it.
    Bound,
    /// The work may be far above it, so the subplan gets a budget.
    Rough,
    /// It says nothing, so the subplan is taken only once it has finished a trial.
    Guess,
}

/// A search that runs for a turn, and can then go on.
pub(super) trait Attempt<'a> {
    /// Searches on for about `turn` more work, or until it has a solution. After one, it looks for others.
    fn advance(&mut self, shared: &mut Shared<'a>, turn: Work) -> Result<Advance, Error>;
}

/// What the attempts of a race share.
pub(super) struct Shared<'a> {
    /// It changes once, when the graph is reduced.
    pub problem: Problem<'a>,
    pub worker: &'a mut Worker,
    pub searches: &'a mut QuickSearches,
    /// The solution that was found last, on the user's graph.
    pub marks: &'a mut Marks,
    /// The turn of this round, the work of all turns so far, and the solutions that they have given out.
    pub turn: Work,
    pub spent: Work,
    pub solutions: u64,
    pub bounds: Bounds,
    /// The memory that would have kept the last entrant that left for a lack of it.
    pub lacking_memory: Option<u64>,
}

/// What a race knows of the least cost. Where weights are ignored, every solution costs 0.
#[derive(Default)]
pub(super) struct Bounds {
    /// No solution costs less than `least`, and none that costs more than `most` is wanted.
    pub least: Cost,
    pub most: Cost,
    /// A solution that costs 1 more than `most`, if one was found.
    best: Option<Marks>,
}

impl Bounds {
    #[inline]
    pub fn new(problem: &Problem) -> Self {
        problem.with_palette().map_or_else(Self::default, |all| Self {
            least: problem.request.least_cost,
            most: all.bound.unwrap_or(all.highest_cost()),
            best: None,
        })
    }
}

/// What came of a turn, and the work that it took.
pub(super) struct Advance {
    pub progress: Progress,
    pub work: Work,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Progress {
    /// It has left a solution in the marks. It may be one that it has found before.
    Found,
    /// There is no solution but those that it has found.
    Exhausted,
    /// The turn is over.
    Paused,
    /// It cannot go on, and leaves the race.
    Beaten,
    /// It is a plan, and the better way to go on. That ends the race.
    TakesOver,
}

/// The quick search of each kind that has come up. It keeps its memory for the next graph.
#[derive(Default)]
pub(super) struct QuickSearches([Option<Box<dyn QuickSearch>>; KINDS]);

impl QuickSearches {
    #[inline]
    pub fn of(&mut self, problem: &Problem) -> Option<&mut dyn QuickSearch> {
        let new = problem.definition.listing().quick_search?;
        Some(&mut **self.0[problem.kind as usize].get_or_insert_with(new))
    }
}

impl Shared<'_> {
    /// Hears that no solution costs less than `least`.
    pub fn raise_least(&mut self, least: Cost) {
        let Request { graph, question, control, .. } = *self.problem.request;
        let Some((palette, optimum)) = question.palette.as_ref().zip(question.cheap_end()) else {
            return self.bounds.least = self.bounds.least.max(least);
        };
        let least = palette.raise_least_cost(graph, optimum, least);
        if least > self.bounds.least {
            self.bounds.least = least;
            if control.is_explained() && least <= self.bounds.most {
                let weight = palette.costs(optimum).scale.weight(least, graph.edge_count());
                control.explain(&format!("  no solution has a better weight than {weight}"));
            }
        }
    }

    /// Hears that no solution costs `bound` or less. Returns how the race ends, if that ends it.
    pub fn refute(&mut self, bound: Cost) -> Option<Progress> {
        self.raise_least(bound + 1);
        (self.bounds.least > self.bounds.most).then(|| {
            self.bounds.best.take().map_or(Progress::Exhausted, |best| {
                *self.marks = best;
                Progress::Found
            })
        })
    }

    /// Hears that the marks have a solution of this cost. It has been found only if none is cheaper.
    pub fn offer(&mut self, cost: Cost) -> Option<Progress> {
        if cost <= self.bounds.least {
            return Some(Progress::Found);
        }
        (self.bounds.most, self.bounds.best) = (cost - 1, Some(self.marks.clone()));
        None
    }

    /// Turns the marks from a solution of the problem's graph into one of the user's. Where it stands for
    /// several, `rank` says which.
    #[inline]
    pub fn expand(&mut self, rank: Count) -> Result<(), Error> {
        let Problem { request, kind, contraction: Some(contraction), .. } = self.problem else {
            return Ok(());
        };
        let context =
            self.worker.context_of(request.graph, request.options.memory, request.control);
        let mut contracted = self.marks.clone();
        let keep = &mut |whole: &mut Marks| {
            self.marks.copy_from(whole);
            ControlFlow::Break(())
        };
        let expansion = self.worker.expansion(&context, kind, contraction)?;
        expansion.list(rank, keep, |_, sink| _ = sink(&mut contracted))
    }
}
