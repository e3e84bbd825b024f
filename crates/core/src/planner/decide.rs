//! Setting up the race for a decision, for one solution, or for the start of a list.

use std::cell::OnceCell;
use std::ops::ControlFlow::{Break, Continue};

use super::choose::Allowance;
use super::entrant::{Entrant, Entrants, enter_strategies};
use super::entrants::{BestPlan, Reductions};
use super::finder::{FirstSolution, check};
use super::problem::{Problem, Request};
use super::race::{Emit, Outcome, Race};
use super::screen::may_have_solutions;
use super::state::Planner;
use super::strategy::{Advance, Attempt, Progress, Shared};
use crate::explain::{Method, Methods};
use crate::kinds::{Stronger, definition};
use crate::plan::Goal;
use crate::run::{Monitor, Position, Runtime};
use crate::solution::Marks;
use crate::tuning::race::{HAND_OVER, SETUP_PER_VERTEX, SHARD_RACE_BYTES, STRONGER_TURNS};
use crate::work::Work;
use crate::{Error, Shard};

impl Planner {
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
        if request.shard == Shard::WHOLE {
            return self.race(request, last_turn, emit);
        }
        let options = &request.options.memory(SHARD_RACE_BYTES);
        let whole = &Request { goal: Goal::Find, shard: Shard::WHOLE, options, ..*request };
        let earlier = std::mem::take(&mut self.executor.worker.stats.answered);
        let is_found = options.leaves_the_engine_open()
            && self.decide(whole, options.first_list_turn())? == Outcome::Enough;
        let answered = std::mem::replace(&mut self.executor.worker.stats.answered, earlier);
        // Where only a slower method finds one, solutions are rare, and small first tasks would hold none.
        let has_solution = is_found && answered == Methods::from_iter([Method::Quick]);
        self.choose(&Request { has_solution, ..*request }).map(|()| Outcome::Planned)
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
        if !request.options.leaves_the_engine_open() {
            // The engine that is named has no rival. The pins are for the check of what it finds.
            request.question.pin_edges(request.graph, definition(kind).coverage(), pins)?;
            return self.choose(request).map(|()| Outcome::Planned);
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
        };
        let mut best_plan = BestPlan::new(
            Request { is_decision: request.goal != Goal::List, ..*request },
            pins,
            chooser,
            plan,
        );
        // Most lists are short, and then their plan is all that is needed. A decision begins with a search.
        if request.goal != Goal::List {
            shared.turn = shared.searches.of(&problem).first_turn(request.graph);
        } else if best_plan.improve(
            Allowance { planning: shared.turn, useful: shared.turn * HAND_OVER },
            &mut shared,
        )? {
            return Ok(Outcome::Planned);
        }
        let (mut stronger, mut reductions) = (StrongerRace(None), Reductions(simplified));
        // The searches that cost nothing to start come first, and the others follow the reductions.
        let mut entrants = Entrants::new();
        enter_strategies(&problem, |least_work| least_work == Work::ZERO, &mut entrants);
        let mut race = Race::new(shared, scratch);
        let outcome = race.run(&mut entrants, last_turn, emit, || {
            let setup = SETUP_PER_VERTEX * problem.vertices();
            let mut others = Entrants::from_iter([
                Entrant::lent("an exact engine", &mut best_plan),
                Entrant::lent("a stronger question", &mut stronger),
                Entrant::lent("the reductions", &mut reductions).joining(setup, Method::Reduction),
            ]);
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

/// A race of its own for a [stronger](crate::kinds::Definition::stronger) question. It gives one solution at most.
struct StrongerRace(Option<Box<Planner>>);

impl<'a> Attempt<'a> for StrongerRace {
    fn advance(&mut self, shared: &mut Shared<'a>, turn: Work) -> Result<Advance, Error> {
        let Problem { request, definition, .. } = shared.problem;
        let stronger =
            definition.stronger(request.graph, request.question).filter(|_| shared.solutions == 0);
        let Some(Stronger { question, spare_edges }) = &stronger else {
            return Ok(Advance { progress: Progress::Beaten, work: Work::ZERO });
        };
        let planner = match &mut self.0 {
            Some(planner) => planner,
            None => self.0.insert(Box::new(Planner::new(*request.options)?)),
        };
        // A race cannot pause, so it begins anew in each of our rounds, and goes one round further.
        let found = planner.find(&Request { question, ..*request }, turn * STRONGER_TURNS);
        let mut stats = std::mem::take(&mut planner.executor.worker.stats);
        let progress = match request.control.unless_out_of_memory(found)? {
            Some(Some(true)) => Progress::Found,
            Some(None) => Progress::Paused,
            Some(Some(false)) | None => Progress::Beaten,
        };
        if progress == Progress::Found {
            shared.marks.copy_from(&planner.marks);
            let spare = spare_edges.iter().find(|&&edge| shared.marks.get(edge) == 1);
            spare.inspect(|&&edge| shared.marks.set(edge, 0));
        } else {
            stats.answered = Default::default();
        }
        shared.worker.stats += stats;
        Ok(Advance { progress, work: planner.race_work })
    }
}
