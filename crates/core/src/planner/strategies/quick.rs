//! The quick search of the kind, from `engines/witness`. It finds a solution where there are many.
//!
//! It runs for a budget, which grows with each failure. After a solution, it begins afresh with another seed.

use crate::engines::witness::SearchResult;
use crate::explain::Method;
use crate::planner::problem::Problem;
use crate::planner::strategy::{Advance, Attempt, Progress, Shared, Strategy};
use crate::tuning::race::{GROWTH, QUICK_DIVISOR};
use crate::tuning::witness::first_budget;
use crate::work::Work;
use crate::{Count, Error, SweepShape};

pub(super) const STRATEGY: Strategy = Strategy {
    name: "quick",
    activity: "a quick search",
    method: Method::Quick,
    shape: SweepShape::Auto,
    refusal: |problem| {
        problem.request.question.palette.as_ref().map(|_| "a palette has no quick search")
    },
    least_work: |_| Work::ZERO,
    candidate: None,
    attempt: Some(|_: &Problem| Box::<Quick>::default()),
};

#[derive(Default)]
struct Quick {
    /// The number of solutions that it has found, which is also the seed.
    found: u64,
    /// `None` unless a search has been started; then whether that is on a contracted graph.
    is_on_contracted: Option<bool>,
    /// In the search's own units.
    budget: u64,
}

impl<'a> Attempt<'a> for Quick {
    fn advance(&mut self, shared: &mut Shared<'a>, turn: Work) -> Result<Advance, Error> {
        let problem @ Problem { request, graph, .. } = shared.problem;
        let Some(search) = shared.searches.of(&problem) else {
            return Ok(Advance { progress: Progress::Beaten, work: Work::ZERO });
        };
        let is_contracted = problem.contraction.is_some();
        if self.is_on_contracted.replace(is_contracted) != Some(is_contracted) {
            search
                .constrain(request.question.path_constraints(graph, problem.definition.coverage()));
            search.start(graph, problem.pins, self.found);
        }
        // Once it has failed for as long as reducing takes, the other entrants are the likelier to win.
        let share = if problem.is_reduced && self.found == 0 { turn / QUICK_DIVISOR } else { turn };
        let (price, least) = (search.price(graph), first_budget(graph.vertex_count()));
        let (mut left, mut work) = (share.steps_of(price).max(1), Work::ZERO);
        while left > 0 {
            let budget = self.budget.min(left).max(least);
            (left, work) = (left.saturating_sub(budget), work + price * budget);
            match search.run(graph, budget, shared.marks, request.control)? {
                SearchResult::GaveUp => {
                    self.budget = self.budget.max(budget.saturating_mul(GROWTH))
                }
                SearchResult::Refuted => {
                    return Ok(Advance { progress: Progress::Exhausted, work });
                }
                SearchResult::Found => {
                    *self = Self {
                        found: self.found + 1,
                        is_on_contracted: None,
                        budget: budget / GROWTH,
                    };
                    shared.expand(Count::ZERO)?;
                    return Ok(Advance { progress: Progress::Found, work });
                }
            }
        }
        Ok(Advance { progress: Progress::Paused, work })
    }
}
