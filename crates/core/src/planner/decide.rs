//! Setting up the race for a decision, for one solution, for the start of a list, or before a plan.

mod stronger;

use std::cell::OnceCell;
use std::ops::ControlFlow::{Break, Continue};

use super::choose::Allowance;
use super::entrant::{Entrant, Entrants, enter_strategies};
use super::entrants::{BestPlan, Reductions};
use super::finder::{FirstSolution, check};
use super::problem::{Problem, Request};
use super::race::{Emit, Outcome, Race};
use super::screen::{check_request, may_have_solutions};

use super::state::Planner;
use super::strategy::{Bounds, Shared};
use crate::explain::{Method, Methods};
use crate::plan::Goal;
use crate::question::Weighing;
use crate::run::{Monitor, Position, Runtime};
use crate::solution::Marks;
use crate::tuning::consistency::FIRST_TURN_PER_VERTEX;
use crate::tuning::race::{HAND_OVER, LAST_TURN_BEFORE_A_PLAN, SETUP_PER_VERTEX, SHORT_RACE_BYTES};
use crate::weight::Cost;
use crate::work::Work;
use crate::{Error, Kind, Plan, Question, Shard};
use stronger::StrongerRace;

impl Planner {
    /// Chooses a plan. With a palette, a race comes first. It settles the cost of the best solutions, or else may
    /// soon show that there is none, which a reduction would show for another kind.
    #[inline]
    pub fn choose(&mut self, request: &Request) -> Result<(), Error> {
        if request.seeks_best_cost() {
            if let Some(best) = self.best_cost(request)? {
                return self.choose_settled(&request.settled(best));
            }
        } else if request.question.palette.is_none() || !self.is_soon_refuted(request)? {
            return self.choose_settled(request);
        }
        self.adopt(Plan::without_subplans(request.question, request.goal, request.shard));
        Ok(())
    }

    fn is_soon_refuted(&mut self, request: &Request) -> Result<bool, Error> {
        let question = &Question { weighing: Weighing::Ignored, ..request.question.clone() };
        let (outcome, answered) =
            self.short_race(&Request { question, ..*request }, LAST_TURN_BEFORE_A_PLAN)?;
        if outcome == Outcome::Exhausted {
            self.executor.worker.stats.answered |= answered;
        }
        Ok(outcome == Outcome::Exhausted)
    }

    /// A race for one solution that only informs a plan, with the methods that have answered it. There is none if an
    /// option names the engine.
    fn short_race(
        &mut self,
        request: &Request,
        last_turn: Work,
    ) -> Result<(Outcome, Methods), Error> {
        if !request.options.leaves_the_engine_open() {
            return Ok((Outcome::Undecided, Methods::default()));
        }
        let options = &request.options.memory(SHORT_RACE_BYTES);
        let whole = &Request { goal: Goal::Find, shard: Shard::WHOLE, options, ..*request };
        let earlier = std::mem::take(&mut self.executor.worker.stats.answered);
        let outcome = self.decide(whole, last_turn);
        let answered = std::mem::replace(&mut self.executor.worker.stats.answered, earlier);
        Ok((outcome?, answered))
    }

    /// The least cost of a solution, if there is one. It covers all shards.
    pub fn best_cost(&mut self, request: &Request) -> Result<Option<Cost>, Error> {
        check_request(request)?;
        let is_found =
            self.find(&Request { goal: Goal::Find, shard: Shard::WHOLE, ..*request }, Work::MAX)?;
        let problem =
            request.question.palette_problem(request.graph).filter(|_| is_found == Some(true));
        Ok(problem.map(|problem| problem.cost_of(&self.marks)))
    }

    /// Races until there is a solution, or a proof that there is none, or a plan for the request's goal.
    pub fn decide(&mut self, request: &Request, last_turn: Work) -> Result<Outcome, Error> {
        self.race(request, last_turn, &mut |_| Ok(Break(())))
    }

    /// Whether there is a solution, which is then in the marks. `None` if the rounds up to `last_turn` have not told.
    pub fn find(&mut self, request: &Request, last_turn: Work) -> Result<Option<bool>, Error> {
        match self.decide(request, last_turn)? {
            Outcome::Enough => return Ok(Some(true)),
            Outcome::Exhausted => return Ok(Some(false)),
            Outcome::Undecided => return Ok(None),
            Outcome::Planned => {}
        }
        self.accept();
        let (Request { graph, control, pool, shard, .. }, mut found) = (*request, None);
        let keep = &mut |first: &mut Option<Marks>, _: &mut Monitor| {
            found = first.take();
            Ok(Continue(()))
        };
        if !self.plan.spec.subplans.is_empty() {
            let runtime = &mut Runtime { control, pool, shard, sink: &mut () };
            self.run(graph, &mut Position::default(), &FirstSolution, keep, runtime)?;
        }
        let Some(marks) = found else { return Ok(Some(false)) };
        self.marks = marks;
        check(request.graph, request.question, &self.pins, &self.marks, &mut self.scratch)
            .map(|()| Some(true))
    }

    /// Gives out the first solutions of a list, until its plan takes over.
    ///
    /// Shards give out none, as each would give the same. A short race only tells them whether solutions are easy to find.
    pub fn begin_list(
        &mut self,
        request: &Request,
        last_turn: Work,
        emit: &mut Emit,
    ) -> Result<Outcome, Error> {
        if request.seeks_best_cost() {
            let Some(best) = self.best_cost(request)? else { return Ok(Outcome::Exhausted) };
            return self.begin_list(&request.settled(best), last_turn, emit);
        } else if request.shard == Shard::WHOLE {
            return self.race(request, last_turn, emit);
        }
        let (outcome, answered) = self.short_race(request, request.options.first_list_turn())?;
        // Where only a slower method finds one, solutions are rare, and small first tasks would hold none.
        let has_solution =
            outcome == Outcome::Enough && answered == Methods::from_iter([Method::Quick]);
        self.choose_settled(&Request { has_solution, ..*request }).map(|()| Outcome::Planned)
    }

    fn race(
        &mut self,
        request: &Request,
        last_turn: Work,
        emit: &mut Emit,
    ) -> Result<Outcome, Error> {
        let Self { plan, executor, marks, chooser, searches, pins, scratch, .. } = self;
        let (kind, worker) = (request.question.single_kind()?, &mut executor.worker);
        request.control.check()?;
        request.check()?;
        let is_open = request.options.leaves_the_engine_open();
        if !is_open && !races_alone(request, kind)? {
            // The pins are for the check of what the plan finds.
            request.question.pin_edges(
                request.graph,
                request.question.definition(kind).coverage(),
                pins,
            )?;
            return self.choose_settled(request).map(|()| Outcome::Planned);
        } else if !may_have_solutions(request, kind, pins)? {
            worker.stats.answered.insert(Method::Reduction);
            return Ok(Outcome::Exhausted);
        }
        let (for_searches, simplified) =
            (&Request { goal: Goal::Find, ..*request }, &OnceCell::new());
        let problem = Problem::new(for_searches, kind, pins);
        let mut shared = Shared {
            problem,
            worker,
            searches,
            marks,
            turn: request.options.first_list_turn(),
            spent: Work::ZERO,
            solutions: 0,
            bounds: Bounds::new(&problem),
            lacking_memory: None,
        };
        if request.seeks_best_cost() {
            shared.raise_least(request.least_cost);
        }
        let mut best_plan = BestPlan::new(
            Request { is_decision: request.goal != Goal::List, ..*request },
            pins,
            chooser,
            plan,
        );
        // Most lists are short, and then their plan is all that is needed. A decision begins with a search.
        if request.goal != Goal::List {
            shared.turn = match shared.searches.of(&problem) {
                Some(search) => search.first_turn(request.graph),
                None => FIRST_TURN_PER_VERTEX * (problem.vertices() + 1),
            };
        } else if best_plan.improve(
            Allowance { planning: shared.turn, useful: shared.turn * HAND_OVER },
            &mut shared,
        )? {
            return Ok(Outcome::Planned);
        }
        let (mut stronger, mut reductions) = (StrongerRace::default(), Reductions(simplified));
        // The searches that cost nothing to start come first, and the others follow the reductions.
        let mut entrants = Entrants::new();
        enter_strategies(&problem, |least_work| least_work == Work::ZERO, &mut entrants);
        let mut race = Race::new(shared, scratch);
        let outcome = race.run(&mut entrants, last_turn, emit, || {
            let setup = SETUP_PER_VERTEX * problem.vertices();
            let mut others = Entrants::new();
            // A plan is for one cost, so it cannot help to find the least.
            others.extend(
                (is_open && !request.seeks_best_cost())
                    .then(|| Entrant::lent("an exact engine", &mut best_plan)),
            );
            others.extend(is_open.then(|| Entrant::lent("a stronger question", &mut stronger)));
            others.push(
                Entrant::lent("the reductions", &mut reductions).joining(setup, Method::Reduction),
            );
            enter_strategies(&problem, |least_work| least_work > Work::ZERO, &mut others);
            others
        });
        if race.shared.problem.is_reduced {
            request.control.report_activity(None);
        }
        self.race_work = race.shared.spent;
        outcome
    }
}

/// Whether the engine that the options name is to run as an attempt, and not as a plan. It then has no rival.
fn races_alone(request: &Request, kind: Kind) -> Result<bool, Error> {
    let mut entrants = Entrants::new();
    if request.goal != Goal::List && request.question.palette.is_some() {
        check_request(request)?;
        enter_strategies(&Problem::new(request, kind, &[]), |_| true, &mut entrants);
    }
    Ok(!entrants.is_empty())
}
