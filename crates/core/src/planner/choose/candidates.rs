//! The candidates for one problem, and where each stands.

use crate::explain::Entry;
use crate::kind::KINDS;
use crate::plan::{Order, Plan};
use crate::planner::draft::Drafts;
use crate::planner::effort::Effort;
use crate::planner::problem::Problem;
use crate::planner::strategies::STRATEGIES;
use crate::planner::strategy::{Candidate, Proposal, Reliability, Strategy, Workspace};
use crate::tuning::effort::{FIRST_HOPE, MOST_PLANNING};
use crate::tuning::hand_over::{BUDGET_PERCENT, ESTIMATE_GROWTH, MOST_TRIAL, MOST_UNDERESTIMATE};
use crate::tuning::race::LIST_PLANNING;
use crate::work::Work;
use crate::{Error, Kind, Shard};

/// A row that takes the problem is first *waiting*. It is then *drafted*, and at last *refined*, unless it
/// has *declined* on the way.
pub(super) struct Candidates {
    rows: Vec<Row>,
    /// Each with its `least_work`, the lowest last.
    waiting: Vec<Ranked>,
    /// Each with its estimate.
    drafted: Vec<Ranked>,
    refined: Vec<Ranked>,
    declined: Vec<(usize, Error)>,
    /// The row that was last chosen for each kind.
    winners: [usize; KINDS],
    /// The largest budget that a row has used up for a kind, if it has.
    overruns: Vec<(usize, Kind, Work)>,
    /// Whether a race's turn has cut any planning short.
    pub was_cut: bool,
}

struct Row {
    strategy: &'static Strategy,
    candidate: Box<dyn Candidate>,
    /// The work of its planning.
    spent: Work,
}

/// Of two with equal work, the one that is earlier in the table is less.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ranked {
    work: Work,
    row: usize,
}

/// What all candidates plan under.
#[derive(Clone, Copy)]
pub(super) struct Conditions<'a> {
    /// It has the subplans of the earlier kinds.
    pub plan: &'a Plan,
    /// The most planning for each candidate that a race allows.
    pub turn: Work,
}

pub(super) struct Winner {
    pub strategy: &'static Strategy,
    pub estimate: Work,
    pub proposal: Proposal,
}

impl Default for Candidates {
    fn default() -> Self {
        let row = |strategy: &'static Strategy| {
            Some(Row { strategy, candidate: strategy.candidate?(), spent: Work::ZERO })
        };
        let (waiting, drafted, refined, declined, winners, overruns, was_cut) = Default::default();
        let rows = STRATEGIES.iter().filter_map(row).collect();
        Self { rows, waiting, drafted, refined, declined, winners, overruns, was_cut }
    }
}

impl Candidates {
    pub fn forget_overruns(&mut self) {
        self.overruns.clear();
    }

    pub fn note_overrun(&mut self, kind: Kind, budget: Work) {
        self.overruns.push((self.winners[kind as usize], kind, budget));
    }

    /// Gets ready for a problem. Drafts for the last one are kept only if it `is_same` but for being reduced.
    pub fn admit(&mut self, problem: &Problem, is_same: bool) {
        self.waiting.clear();
        self.refined.clear();
        self.declined.clear();
        if !is_same {
            self.drafted.clear();
        }
        let chosen = problem.chosen();
        for (row, Row { strategy, .. }) in self.rows.iter().enumerate().rev() {
            if strategy.is_allowed_by(chosen)
                && self.drafted.iter().all(|drafted| drafted.row != row)
            {
                let problem = &self.view(row, problem);
                if (strategy.refusal)(problem).is_none() {
                    self.waiting.push(Ranked { work: (strategy.least_work)(problem), row });
                }
            }
        }
        self.waiting.sort_unstable_by(|a, b| b.cmp(a));
    }

    /// The lowest estimate, if there is any.
    pub fn best(&self) -> Option<Work> {
        self.drafted.iter().chain(&self.refined).map(|ranked| ranked.work).min()
    }

    /// Drafts each candidate that is worth it, the cheapest first. It stops at one whose `least_work` is `bound`.
    pub fn draft(
        &mut self,
        problem: &Problem,
        bound: Option<Work>,
        drafts: &mut Drafts,
        conditions: Conditions,
    ) -> Result<(), Error> {
        while let Some(&Ranked { work: least, row }) = self.waiting.last()
            && bound.is_none_or(|bound| least < bound)
            && self.best().is_none_or(|best| least < best)
        {
            self.waiting.pop();
            self.rows[row].spent = Work::ZERO;
            let estimate = self.call(row, problem, drafts, conditions, |it, problem, space| {
                it.draft(problem, space)
            });
            if let Some(ranked) = self.rank(row, problem, estimate)? {
                self.drafted.push(ranked);
            }
        }
        Ok(())
    }

    /// Drafts what is left, refines all, and commits to the best. A new order that it follows is left in `order`.
    pub fn decide(
        &mut self,
        problem: &Problem,
        drafts: &mut Drafts,
        conditions: Conditions,
        order: &mut Order,
    ) -> Result<Winner, Error> {
        self.draft_and_refine(problem, drafts, conditions)?;
        let best = self.refined.iter().copied().min();
        if problem.request.control.is_explained() {
            self.explain(problem, best);
        }
        let Ranked { work: estimate, row } = best.ok_or_else(|| self.failure())?;
        self.winners[problem.kind as usize] = row;
        let mut proposal = self.call(row, problem, drafts, conditions, |it, problem, space| {
            it.commit(problem, space, order)
        })?;
        if proposal.reliability != Reliability::Bound {
            proposal.subplan.budget = self.budget(row, estimate);
        }
        Ok(Winner { strategy: self.rows[row].strategy, estimate, proposal })
    }

    /// A refined estimate can be higher than the first, and that can make another draft worth its work.
    fn draft_and_refine(
        &mut self,
        problem: &Problem,
        drafts: &mut Drafts,
        conditions: Conditions,
    ) -> Result<(), Error> {
        loop {
            self.draft(problem, None, drafts, conditions)?;
            let Some(place) = (0..self.drafted.len()).min_by_key(|&place| self.drafted[place])
            else {
                return Ok(());
            };
            let Ranked { work, row } = self.drafted.swap_remove(place);
            let estimate = self.call(row, problem, drafts, conditions, |it, problem, space| {
                it.refine(problem, space)
            });
            if let Some(ranked) = self.rank(row, problem, estimate.map(|new| new.or(Some(work))))? {
                self.refined.push(ranked);
            }
        }
    }

    /// The problem as one row sees it.
    #[inline]
    fn view<'a>(&self, row: usize, problem: &Problem<'a>) -> Problem<'a> {
        let own =
            self.overruns.iter().rfind(|overrun| (overrun.0, overrun.1) == (row, problem.kind));
        Problem { overrun: own.map_or(Work::ZERO, |overrun| overrun.2), ..*problem }
    }

    /// Calls a method of one candidate, and keeps the account of its effort. Its rival is the best of the others.
    fn call<T>(
        &mut self,
        row: usize,
        problem: &Problem,
        drafts: &mut Drafts,
        Conditions { plan, turn }: Conditions,
        method: impl FnOnce(&mut dyn Candidate, &Problem, &mut Workspace) -> T,
    ) -> T {
        let (request, problem) = (problem.request, &self.view(row, problem));
        let has_output = request.has_solution && request.shard == Shard::WHOLE;
        let most = request.options.most_planning().unwrap_or(if has_output {
            LIST_PLANNING
        } else {
            MOST_PLANNING
        });
        let (rival, control) = (self.best().unwrap_or(Work::MAX), request.control);
        let effort = Effort { rival, most, turn, spent: Work::ZERO, was_cut: false, control };
        let given_order = plan.order_on(problem.contraction.map(|contraction| &contraction.graph));
        let (mut space, row) = (Workspace { drafts, effort, given_order }, &mut self.rows[row]);
        let result = method(&mut *row.candidate, problem, &mut space);
        row.spent += space.effort.spent;
        self.was_cut |= space.effort.was_cut;
        result
    }

    /// Takes in a candidate's estimate. That is raised far above any budget that it has used up.
    fn rank(
        &mut self,
        row: usize,
        problem: &Problem,
        estimate: Result<Option<Work>, Error>,
    ) -> Result<Option<Ranked>, Error> {
        match estimate {
            Err(error @ (Error::Unsupported(_) | Error::TooWide { .. })) => {
                self.declined.push((row, error));
                Ok(None)
            }
            estimate => {
                let least = self.view(row, problem).overrun * ESTIMATE_GROWTH;
                Ok(estimate?.map(|work| Ranked { work: work.max(least), row }))
            }
        }
    }

    /// A little more than the next best way would take, and no limit if no other way could ever do.
    fn budget(&self, winner: usize, estimate: Work) -> Work {
        let others =
            self.refined.iter().chain(self.waiting.last()).filter(|other| other.row != winner);
        let rival = others.map(|other| other.work).min().unwrap_or(Work::MAX);
        let budget = (rival * BUDGET_PERCENT / 100).min(estimate * MOST_UNDERESTIMATE);
        let may_be_beaten = budget <= MOST_TRIAL || rival <= budget * FIRST_HOPE;
        if rival < Work::MAX && may_be_beaten { budget.max(Work::nanos(1)) } else { Work::MAX }
    }

    /// Why no candidate is left. Of several that are too wide, it names the narrowest.
    fn failure(&self) -> Error {
        let width = |error: &&Error| {
            if let Error::TooWide { width, .. } = error { *width } else { usize::MAX }
        };
        let error = self.declined.iter().map(|(_, error)| error).min_by_key(width);
        error.cloned().unwrap_or(Error::Inconsistent("no strategy takes the question"))
    }

    fn explain(&self, problem: &Problem, winner: Option<Ranked>) {
        let tell = |row: usize, estimate, outcome: String| {
            let Row { strategy, spent, .. } = &self.rows[row];
            Entry { name: &strategy.name, estimate, work: *spent, outcome: &outcome }
                .tell(problem.request.control);
        };
        for (row, error) in &self.declined {
            match error {
                Error::TooWide { width, .. } => {
                    tell(*row, None, format!("too wide, with a cut of {width} edges"))
                }
                _ => tell(*row, None, error.to_string()),
            }
        }
        for other in self.refined.iter().filter(|&&other| Some(other) != winner) {
            tell(other.row, Some(other.work), "behind".into());
        }
        if let Some(Ranked { work, row }) = winner {
            tell(row, Some(work), format!("the best plan for the {}", problem.kind));
        }
    }
}
