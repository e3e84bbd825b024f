//! Making a search that answers "is there one within this cost?" into an attempt that finds the least cost.
//!
//! It first aims at the lower bound, which is often right. Each refutation raises that bound for all entrants, and
//! makes this one aim further above it. Each solution lowers the upper bound, and it then aims halfway between
//! the two. Where weights are ignored, both bounds are 0, and the first answer is the last.

use super::problem::Request;
use super::strategy::{Advance, Attempt, Progress, Shared};
use crate::Error;
use crate::engines::witness::SearchResult;
use crate::palette::PaletteProblem;
use crate::run::advised_limit;
use crate::weight::Cost;
use crate::work::Work;

pub(super) trait BoundedSearch<'a> {
    /// Searches on for about `turn`, for a solution within the problem's bound. It returns what came of that, and the
    /// work. A solution is left in the marks. `None` if it cannot go on.
    fn search(
        &mut self,
        problem: PaletteProblem<'a>,
        shared: &mut Shared<'a>,
        turn: Work,
    ) -> Result<Option<(SearchResult, Work)>, Error>;
}

#[derive(Default)]
pub(super) struct Tightening<S> {
    search: S,
    /// How far it aims above the lower bound.
    gap: Cost,
}

impl<'a, S: BoundedSearch<'a>> Attempt<'a> for Tightening<S> {
    fn advance(&mut self, shared: &mut Shared<'a>, turn: Work) -> Result<Advance, Error> {
        let mut work = Work::ZERO;
        while let Some(problem) = shared.problem.with_palette() {
            let bound = shared.bounds.most.min(shared.bounds.least + self.gap);
            let problem = PaletteProblem { bound: Some(bound), ..problem };
            let searched = self.search.search(problem, shared, turn - work);
            let Some((result, taken)) = unless_lacking_memory(searched, shared)? else { break };
            work += taken;
            let verdict = match result {
                SearchResult::GaveUp => Some(Progress::Paused),
                SearchResult::Refuted => {
                    self.gap += self.gap / 2 + 1;
                    shared.refute(bound)
                }
                SearchResult::Found => {
                    let verdict = shared.offer(problem.cost_of(shared.marks));
                    self.gap = (shared.bounds.most - shared.bounds.least) / 2;
                    verdict
                }
            };
            if let Some(progress) = verdict.or((work >= turn).then_some(Progress::Paused)) {
                return Ok(Advance { progress, work });
            }
        }
        Ok(Advance { progress: Progress::Beaten, work })
    }
}

/// A search that lacks memory leaves the race to its rivals, and fails if it has none.
fn unless_lacking_memory<T>(
    searched: Result<Option<T>, Error>,
    shared: &mut Shared,
) -> Result<Option<T>, Error> {
    let Err(Error::Memory { needed }) = searched else { return searched };
    let Request { options, control, .. } = *shared.problem.request;
    let needed = advised_limit(options.memory, needed);
    shared.lacking_memory = Some(needed);
    match options.leaves_the_engine_open() {
        true => control.unless_out_of_memory(Err(Error::Memory { needed })),
        false => Err(Error::Memory { needed }),
    }
}
