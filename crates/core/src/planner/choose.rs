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
use super::strategies::STRATEGIES;
use super::strategy::{Proposal, Reliability, Strategy};
use super::trial;
use crate::explain::Entry;
use crate::kinds::{HARDEST_FIRST, definition};
use crate::plan::{Goal, Obstruction, Order, Plan, Reduced, Subplan};
use crate::question::Pin;
use crate::run::Worker;
use crate::tuning::hand_over::{MOST_TRIAL, MOST_UNTRIED};
use crate::work::Work;
use crate::{Error, Kind, Tally};
use candidates::{Candidates, Conditions, Winner};

/// The limits that a race puts on one choice.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The most planning for each candidate.
    pub planning: Work,
    /// A plan whose estimate is above this will not run, and so needs no trial.
    pub useful: Work,
}

impl Limits {
    pub const NONE: Self = Self { planning: Work::MAX, useful: Work::MAX };
}

/// What a race needs to know of the plan that was chosen, if that has a subplan.
#[derive(Clone, Copy)]
pub(super) struct Choice {
    pub strategy: &'static Strategy,
    pub estimate: Work,
    /// See [`Proposal::least_trial`].
    pub least_trial: Option<Work>,
    /// Whether it must not run until it has been chosen again with a higher limit, and has had its trial then.
    pub owes_trial: bool,
    reliability: Reliability,
    budget: Work,
}

#[derive(Default)]
pub(super) struct Chooser {
    candidates: Candidates,
    drafts: Drafts,
    order: Order,
    /// The counts that trials of the latest plan have finished.
    pub counted: Tally,
    /// Whether the limits have held the latest choice back, so that wider ones might change it.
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

    /// Overwrites `plan`, and returns the choice for its last kind that may have solutions.
    pub fn choose(
        &mut self,
        request: &Request,
        limits: Limits,
        worker: &mut Worker,
        plan: &mut Plan,
    ) -> Result<Option<Choice>, Error> {
        request.control.check()?;
        check_request(request)?;
        plan.reset(request.question, request.goal, request.shard);
        (self.counted, self.was_limited) = Default::default();
        let (mut pins, mut choice) = (Vec::new(), None);
        for kind in HARDEST_FIRST.into_iter().filter(|&kind| request.question.asks(kind)) {
            if plan.subplan_of(kind).is_none() && may_have_solutions(request, kind, &mut pins)? {
                choice =
                    self.choose_and_try(&Problem::new(request, kind, &pins), limits, worker, plan)?;
            }
        }
        // What may run out of budget goes first, so that no work on another kind is lost.
        plan.spec.subplans.sort_by_key(|subplan| (subplan.budget == Work::MAX, subplan.kind));
        match plan.miscounts(request.graph) {
            true => Err(Error::Inconsistent("the plan would miss or repeat colorings")),
            false => Ok(choice),
        }
    }

    /// Adds a subplan whose budget is large, or has proved to be enough. `None` if there is no solution.
    fn choose_and_try(
        &mut self,
        problem: &Problem,
        limits: Limits,
        worker: &mut Worker,
        plan: &mut Plan,
    ) -> Result<Option<Choice>, Error> {
        let request = problem.request;
        loop {
            let choice @ Choice { budget, .. } = match self.choose_for(problem, limits, plan)? {
                Ok(chosen) => chosen,
                Err(obstruction) => {
                    plan.obstructions.push((problem.kind, obstruction));
                    return Ok(None);
                }
            };
            let is_tiny =
                request.goal != Goal::Count && request.graph.vertex_count() <= MOST_UNTRIED;
            let is_guess = choice.reliability == Reliability::Guess && budget < Work::MAX;
            if is_tiny || budget > MOST_TRIAL && !is_guess {
                return Ok(Some(choice));
            } else if choice.estimate > limits.useful && !is_guess {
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
        limits: Limits,
        plan: &mut Plan,
    ) -> Result<Result<Choice, Obstruction>, Error> {
        let Self { candidates, drafts, order, was_limited, .. } = self;
        let conditions = Conditions { plan, turn: limits.planning };
        let reducing = reduce::least_work(problem);
        drafts.clear();
        candidates.admit(problem, false);
        candidates.draft(problem, Some(reducing), drafts, conditions)?;
        let (mut problem, mut simplified, rough) =
            (*problem, None, candidates.best().unwrap_or(Work::MAX));
        if rough > reducing
            && candidates.best().is_some()
            && reduce::work(&problem) > limits.planning * 2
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
    let (estimate, budget) = (estimate.max(Work::of_seconds(subplan.seconds)), subplan.budget);
    plan.spec.subplans.push(subplan);
    Ok(Choice { strategy, estimate, least_trial, owes_trial: false, reliability, budget })
}

/// Turns the constraints into `pins`. Returns false if there is plainly no solution.
#[inline]
pub(super) fn may_have_solutions(
    request: &Request,
    kind: Kind,
    pins: &mut Vec<Pin>,
) -> Result<bool, Error> {
    let (Request { graph, question, control, .. }, definition) = (*request, definition(kind));
    let is_possible = question.pin_edges(graph, definition.coverage(), pins)?
        && !definition.is_plainly_empty(graph, question);
    if !is_possible {
        let outcome = &format_args!("there are plainly no {kind}");
        Entry { name: &"reduction", estimate: None, work: Work::ZERO, outcome }.tell(control);
    }
    Ok(is_possible)
}

/// Fails, before any work is done, if the constraints or the chosen engine do not suit some kind.
fn check_request(request: &Request) -> Result<(), Error> {
    let Request { graph, question, options, .. } = *request;
    if !options.leaves_the_engine_open() {
        let reason = question.kinds().find_map(|kind| refusal(&Problem::new(request, kind, &[])));
        reason.map_or(Ok(()), |reason| Err(Error::Unsupported(reason)))?;
    }
    question.kinds().filter(|_| !question.constraints.is_empty()).try_for_each(|kind| {
        question
            .constrained_edges(graph, definition(kind).coverage())
            .try_for_each(|edges| edges.map(drop))
    })
}

/// Why the engine that the options name cannot take a problem, if they name one and it cannot.
fn refusal(problem: &Problem) -> Option<&'static str> {
    let is_named =
        |strategy: &&Strategy| strategy.method.engine() == Some(problem.request.options.engine);
    STRATEGIES.iter().find(is_named).and_then(|strategy| (strategy.refusal)(problem))
}
