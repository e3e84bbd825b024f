//! The planner as the verbs use it: a plan, a decision, one solution, or the start of a list.

use std::cell::OnceCell;
use std::ops::ControlFlow::{Break, Continue};

use super::choose::{Chooser, Limits, may_have_solutions};
use super::entrants::{BestPlan, Reductions};
use super::finder::{FirstSolution, check};
use super::problem::{Problem, Request};
use super::race::{Emit, Entrant, Entrants, Outcome, Race, Source, Turns};
use super::strategies::STRATEGIES;
use super::strategy::{Advance, Attempt, Progress, QuickSearches, Shared, Strategy};
use crate::explain::{Entry, Method, Methods};
use crate::kinds::Stronger;
use crate::plan::{Goal, Subplan};
use crate::question::Pin;
use crate::run::{Collect, Executor, Monitor, Position, Runtime, TaskHandler};
use crate::solution::Marks;
use crate::tuning::race::{HAND_OVER, SETUP_PER_VERTEX, SHARD_RACE_BYTES, STRONGER_TURNS};
use crate::work::Work;
use crate::{Error, Graph, Kind, Options, Plan, Question, Shard, Tally};

/// The latest plan, and all that makes and runs one. It keeps its memory from question to question.
pub(crate) struct Planner {
    pub plan: Plan,
    pub executor: Executor,
    /// The solution that was found last.
    pub marks: Marks,
    chooser: Chooser,
    searches: QuickSearches,
    pins: Vec<Pin>,
    scratch: Vec<u8>,
    /// The work of the latest race.
    race_work: Work,
}

impl Planner {
    pub fn new(options: Options) -> Result<Self, Error> {
        let (marks, chooser, searches, pins, scratch, race_work) = Default::default();
        let executor = Executor::new(options)?;
        Ok(Self {
            plan: Plan::without_subplans(&Question::new(Kind::ALL[0]), Goal::Count, Shard::WHOLE),
            executor,
            marks,
            chooser,
            searches,
            pins,
            scratch,
            race_work,
        })
    }

    /// Chooses a plan, with no race.
    pub fn choose(&mut self, request: &Request) -> Result<(), Error> {
        self.chooser.forget_overruns();
        self.chooser
            .choose(request, Limits::NONE, &mut self.executor.worker, &mut self.plan)
            .map(drop)
    }

    /// Chooses again, after a subplan of the latest plan has used up its budget.
    pub fn choose_again(&mut self, request: &Request, subplan: usize) -> Result<(), Error> {
        let subplan @ &Subplan { budget, .. } = &self.plan.spec.subplans[subplan];
        let (name, estimate) =
            (&self.plan.engine_of(subplan), Some(Work::of_seconds(subplan.seconds)));
        Entry {
            name,
            estimate,
            work: budget,
            outcome: &"had run out of budget, and is planned again",
        }
        .tell(request.control);
        self.chooser.note_overrun(subplan);
        self.chooser
            .choose(request, Limits::NONE, &mut self.executor.worker, &mut self.plan)
            .map(drop)
    }

    /// Takes up a plan that a checkpoint has kept.
    pub fn adopt(&mut self, plan: Plan) {
        (self.plan, self.chooser.counted) = (plan, Tally::default());
    }

    /// Notes that the latest plan answers. If a trial has shown that there is nothing to list, to find or to
    /// sample, the plan is left with no subplan.
    pub fn accept(&mut self) {
        self.executor.worker.stats.note_plan(self.plan.methods());
        let (spec, counted) = (&mut self.plan.spec, &self.chooser.counted);
        if spec.goal != Goal::Count {
            spec.subplans
                .retain(|subplan| counted.get(subplan.kind).is_none_or(|count| !count.is_zero()));
        }
    }

    /// Takes the subplans that trials have counted to the end out of the latest plan, and returns their counts.
    /// Those are of all shards.
    pub fn take_counted(&mut self) -> Tally {
        let subplans = &mut self.plan.spec.subplans;
        // A trial knows nothing of the pieces that are counted apart.
        if subplans.iter().flat_map(Subplan::contraction).any(|it| !it.uncounted.is_empty()) {
            return Tally::default();
        }
        subplans.retain(|subplan| self.chooser.counted.get(subplan.kind).is_none());
        std::mem::take(&mut self.chooser.counted)
    }

    /// Races until there is a solution, or a proof that there is none, or a plan for the request's goal.
    pub fn decide(&mut self, request: &Request, turns: Turns) -> Result<Outcome, Error> {
        self.race(request, turns, &mut |_| Ok(Break(())))
    }

    /// Whether there is a solution, which is then in the marks. `None` if the last turn has not told.
    pub fn find(&mut self, request: &Request, turns: Turns) -> Result<Option<bool>, Error> {
        match self.decide(request, turns)? {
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
    /// Shards give out none, as each would give the same. A short race only tells them whether there is one.
    pub fn begin_list(
        &mut self,
        request: &Request,
        turns: Turns,
        emit: &mut Emit,
    ) -> Result<Outcome, Error> {
        if request.shard == Shard::WHOLE {
            return self.race(request, turns, emit);
        }
        let options = &request.options.memory(SHARD_RACE_BYTES);
        let whole = &Request { goal: Goal::Find, shard: Shard::WHOLE, options, ..*request };
        let answered = self.executor.worker.stats.answered;
        let has_solution = options.leaves_the_engine_open()
            && self.decide(whole, Turns::up_to(options.first_list_turn()))? == Outcome::Enough;
        self.executor.worker.stats.answered = answered;
        self.choose(&Request { has_solution, ..*request }).map(|()| Outcome::Planned)
    }

    /// Runs the tasks of the latest plan from `position` on.
    pub fn run<H: TaskHandler>(
        &mut self,
        graph: &Graph,
        position: &mut Position,
        handler: &H,
        collect: &mut Collect<H::Output>,
        runtime: &mut Runtime,
    ) -> Result<(), Error> {
        let before = self.executor.worker.stats.work;
        let ran = self.executor.run((graph, &mut self.plan, position), handler, collect, runtime);
        if runtime.control.is_explained() {
            let engines =
                self.plan.spec.subplans.iter().map(|subplan| self.plan.engine_of(subplan));
            let name = &Methods::from_iter(engines.map(Method::Engine));
            let estimate = Some(Work::of_seconds(self.plan.expected_seconds()));
            let outcome = if position.is_finished {
                &"ran to its end"
            } else {
                &"was stopped, and only its finished tasks are in the work"
            };
            Entry { name, estimate, work: self.executor.worker.stats.work - before, outcome }
                .tell(runtime.control);
        }
        ran
    }

    fn race(&mut self, request: &Request, turns: Turns, emit: &mut Emit) -> Result<Outcome, Error> {
        let Self { plan, executor, marks, chooser, searches, pins, scratch, .. } = self;
        let (kind, worker) = (request.question.single_kind()?, &mut executor.worker);
        request.control.check()?;
        if !request.options.leaves_the_engine_open() {
            request.question.pin_edges(
                request.graph,
                Problem::new(request, kind, &[]).definition.coverage(),
                pins,
            )?;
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
            chooser,
            plan,
        );
        // Most lists are short, and then their plan is all that is needed. A decision begins with a search.
        if request.goal != Goal::List {
            shared.turn = shared.searches.of(&problem).first_turn(request.graph).max(turns.least);
        } else if best_plan.improve(
            Limits { planning: shared.turn, useful: shared.turn * HAND_OVER },
            &mut shared,
        )? {
            return Ok(Outcome::Planned);
        }
        let (mut stronger, mut reductions) = (StrongerRace(None), Reductions(simplified));
        // The searches that cost nothing to start come first, and the others follow the reductions.
        let mut entrants = Entrants::new();
        enter_strategies(&problem, |least_work| least_work == Work::ZERO, &mut entrants);
        let mut race = Race::new(shared, scratch);
        let outcome = race.run(&mut entrants, turns.last, emit, || {
            let setup = SETUP_PER_VERTEX * problem.vertices();
            let mut others = Entrants::from_iter([
                lend("an exact engine", None, Work::ZERO, &mut best_plan),
                lend("a stronger question", None, Work::ZERO, &mut stronger),
                lend("the reductions", Some(Method::Reduction), setup, &mut reductions),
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

/// Enters each strategy that has an attempt for the problem, and whose `least_work` is wanted.
#[inline]
fn enter_strategies(problem: &Problem, is_wanted: impl Fn(Work) -> bool, entrants: &mut Entrants) {
    for &Strategy { name, activity, method, refusal, least_work, attempt, .. } in &STRATEGIES {
        let Some(attempt) = attempt else { continue };
        let (least_work, attempt) = (least_work(problem), Source::Unmade(attempt));
        if is_wanted(least_work) && refusal(problem).is_none() {
            entrants.push(Entrant {
                name,
                activity,
                method: Some(method),
                least_work,
                attempt,
                record: Default::default(),
            });
        }
    }
}

fn lend<'a, 'b>(
    name: &'static str,
    method: Option<Method>,
    least_work: Work,
    attempt: &'b mut dyn Attempt<'a>,
) -> Entrant<'a, 'b> {
    let (activity, attempt) = (name, Source::Lent(attempt));
    Entrant { name, activity, method, least_work, attempt, record: Default::default() }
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
        // It has one round in each of ours.
        let turns = Turns { least: turn * STRONGER_TURNS, last: turn * STRONGER_TURNS };
        let found = planner.find(&Request { question, ..*request }, turns);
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
