//! Choosing a plan: for each kind, draft the candidates, refine them, and take the best.
//!
//! The cheapest step of planning always comes next, whether that is a draft or the reductions. A step is
//! left out if the best estimate so far is below its `least_work`, so an easy graph pays for little. The
//! candidates are then refined, the leader first, each for as long as `effort.rs` allows.
//!
//! A winner whose estimate may be far too low gets a budget. If it uses that up, its estimate is raised,
//! and the choice is made again. A small budget is spent at once, on a trial.

mod candidates;

use std::sync::Arc;

use super::draft::Drafts;
use super::problem::{Problem, Request};
use super::reduce::{self, Purpose};
use super::screen::{check_request, may_have_solutions, refusal};
use super::strategy::{Proposal, Reliability, Strategy};
use super::trial;
use crate::kinds::HARDEST_FIRST;
use crate::plan::{Goal, Obstruction, Order, Plan, Reduced, Subplan};
use crate::run::Worker;
use crate::tuning::hand_over::{MOST_TRIAL, MOST_UNTRIED};
use crate::work::Work;
use crate::{Error, Tally};
use candidates::{Candidates, Conditions, Winner};

/// What a race allows for one choice.
#[derive(Clone, Copy)]
pub(super) struct Allowance {
    /// The most planning for each candidate.
    pub planning: Work,
    /// A plan whose estimate is above this will not run, and so needs no trial.
    pub useful: Work,
}

impl Allowance {
    pub const FULL: Self = Self { planning: Work::MAX, useful: Work::MAX };
}

/// What a race needs to know of the plan that was chosen, if that has a subplan.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub strategy: &'static Strategy,
    pub estimate: Work,
    /// See [`Proposal::least_trial`].
    pub least_trial: Option<Work>,
    /// Whether it must not run until it has been chosen again with a larger allowance, and has had its trial then.
    pub owes_trial: bool,
    reliability: Reliability,
}

#[derive(Default)]
pub(super) struct Chooser {
    candidates: Candidates,
    drafts: Drafts,
    order: Order,
    /// The counts that trials of the latest plan have finished.
    pub counted: Tally,
    /// Whether the allowance has held the latest choice back, so that a larger one might change it.
    pub was_limited: bool,
}

impl Chooser {
    /// Forgets which budgets were used up. A choice for a new question begins with this.
    pub fn forget_overruns(&mut self) {
        self.candidates.forget_overruns();
    }

    /// Hears that a subplan of the latest plan has used up its budget.
    pub fn note_overrun(&mut self, subplan: &Subplan) {
        // It was chosen for the first of the kinds that it counts.
        let kind = HARDEST_FIRST.into_iter().find(|&kind| subplan.counts(kind));
        self.candidates.note_overrun(kind.unwrap_or(subplan.kind), subplan.budget);
    }

    /// Overwrites `plan` with one for all kinds of the request.
    pub fn choose(
        &mut self,
        request: &Request,
        worker: &mut Worker,
        plan: &mut Plan,
    ) -> Result<(), Error> {
        request.control.check()?;
        check_request(request)?;
        self.begin(request, plan);
        let mut pins = Vec::new();
        for kind in HARDEST_FIRST.into_iter().filter(|&kind| request.question.asks(kind)) {
            if plan.subplan_of(kind).is_none() && may_have_solutions(request, kind, &mut pins)? {
                self.choose_and_try(
                    &Problem::new(request, kind, &pins),
                    Allowance::FULL,
                    worker,
                    plan,
                )?;
            }
        }
        // What may run out of budget goes first, so that no work on another kind is lost.
        plan.spec.subplans.sort_by_key(|subplan| (subplan.budget == Work::MAX, subplan.kind));
        check_plan(request, plan)
    }

    /// Overwrites `plan` with one for the only kind of a race. `None` if it proves to have no solution.
    pub fn choose_within(
        &mut self,
        problem: &Problem,
        allowance: Allowance,
        worker: &mut Worker,
        plan: &mut Plan,
    ) -> Result<Option<Choice>, Error> {
        self.begin(problem.request, plan);
        let choice = self.choose_and_try(problem, allowance, worker, plan)?;
        check_plan(problem.request, plan).map(|()| choice)
    }

    fn begin(&mut self, request: &Request, plan: &mut Plan) {
        plan.reset(request.question, request.goal, request.shard);
        plan.spec.best_cost = request.best_cost();
        (self.counted, self.was_limited) = Default::default();
    }

    /// Adds a subplan whose budget is large, or has proved to be enough. `None` if there is no solution.
    fn choose_and_try(
        &mut self,
        problem: &Problem,
        allowance: Allowance,
        worker: &mut Worker,
        plan: &mut Plan,
    ) -> Result<Option<Choice>, Error> {
        let request = problem.request;
        loop {
            let choice = match self.choose_for(problem, allowance, plan)? {
                Ok(chosen) => chosen,
                Err(obstruction) => {
                    plan.obstructions.push((problem.kind, obstruction));
                    return Ok(None);
                }
            };
            let budget = plan.spec.subplans.last().map_or(Work::MAX, |subplan| subplan.budget);
            let is_tiny =
                request.goal != Goal::Count && request.graph.vertex_count() <= MOST_UNTRIED;
            let is_guess = choice.reliability == Reliability::Guess && budget < Work::MAX;
            if is_tiny || budget > MOST_TRIAL && !is_guess {
                return Ok(Some(choice));
            } else if choice.estimate > allowance.useful && !is_guess {
                return Ok(Some(Choice { owes_trial: true, ..choice }));
            }
            let trial = trial::run(request, plan, worker, choice.strategy.name, budget)?;
            if trial.is_complete {
                self.counted += &trial.tally;
                plan.spec
                    .subplans
                    .last_mut()
                    .into_iter()
                    .for_each(|subplan| subplan.budget = Work::MAX);
                return Ok(Some(choice));
            }
            plan.spec.subplans.pop().inspect(|subplan| self.note_overrun(subplan));
        }
    }

    /// Reduces, drafts and refines, and adds the winner to the plan.
    fn choose_for(
        &mut self,
        problem: &Problem,
        allowance: Allowance,
        plan: &mut Plan,
    ) -> Result<Result<Choice, Obstruction>, Error> {
        let Self { candidates, drafts, order, was_limited, .. } = self;
        let conditions = Conditions { plan, turn: allowance.planning };
        let reducing = reduce::least_work(problem);
        drafts.clear();
        candidates.admit(problem, false);
        candidates.draft(problem, Some(reducing), drafts, conditions)?;
        let (mut problem, mut simplified, rough) =
            (*problem, None, candidates.best().unwrap_or(Work::MAX));
        if rough > reducing
            && candidates.best().is_some()
            && reduce::work(&problem) > allowance.planning * 2
        {
            *was_limited = true;
        } else if rough > reducing {
            let simplified = match reduce::reduce(&problem, Purpose::Plan { rough }, drafts)? {
                Ok(reduced) => simplified.insert(reduced),
                Err(obstruction) => return Ok(Err(obstruction)),
            };
            if refusal(&simplified.problem(&problem)).is_some() {
                simplified.undo_contraction();
            }
            let reduced = simplified.problem(&problem);
            reduced.contraction.inspect(|_| drafts.forget_order());
            candidates.admit(
                &reduced,
                reduced.contraction.is_none() && reduced.pins.len() == problem.pins.len(),
            );
            problem = reduced;
        }
        order.clear();
        let winner = candidates.decide(&problem, drafts, conditions, order);
        *was_limited |= std::mem::take(&mut candidates.was_cut);
        add_to_plan(&problem, winner?, order, plan).map(Ok)
    }
}

/// `order` is the one that the winner has drafted, and is empty if it follows none or the given one.
fn add_to_plan(
    problem: &Problem,
    winner: Winner,
    order: &mut Order,
    plan: &mut Plan,
) -> Result<Choice, Error> {
    let Winner { strategy, estimate, proposal: Proposal { mut subplan, reliability, least_trial } } =
        winner;
    let given = plan.order_on(problem.contraction.map(|contraction| &contraction.graph));
    let given = given.filter(|_| subplan.setup.follows_an_order() && order.vertices.is_empty());
    if let Some(contraction) = problem.contraction.filter(|_| !subplan.setup.holds_its_pieces()) {
        let order = Arc::new(given.map_or_else(|| std::mem::take(order), Order::clone));
        subplan.reduced = Some(Reduced { contraction: contraction.clone(), order });
        subplan.seconds += reduce::piece_seconds(problem)?;
    } else if subplan.setup.follows_an_order() && given.is_none() {
        std::mem::swap(&mut plan.order, order);
        plan.spec.engine = strategy.method.engine().unwrap_or(plan.spec.engine);
    }
    // With its pieces, or split for an early start, it can take more than what it was compared by.
    let estimate = estimate.max(Work::of_seconds(subplan.seconds));
    plan.spec.subplans.push(subplan);
    Ok(Choice { strategy, estimate, least_trial, owes_trial: false, reliability })
}

fn check_plan(request: &Request, plan: &Plan) -> Result<(), Error> {
    match plan.miscounts(request.graph) {
        true => Err(Error::Inconsistent("the plan would miss or repeat colorings")),
        false => Ok(()),
    }
}
