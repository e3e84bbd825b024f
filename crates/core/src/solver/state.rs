//! What the verbs share: the planner, the latest plan and the workers.

use std::time::Duration;

use super::decide::Finder;
use super::invariants::Known;
use super::small::SmallSolver;
use crate::control::Control;
use crate::kinds::{self, Listing, definition};
use crate::plan::{Goal, Layout, PlanSpec, Planner, Request, Step, Task};
use crate::run::{Assignment, Collect, Executor, Position, Runtime, SavedRun, Work, tabulate};
use crate::solution::Presenter;
use crate::tuning::hand_over::{MOST_TRIAL_SECONDS, MOST_UNTRIED};
use crate::tuning::turns::INSTANT_SECONDS;
use crate::{Engine, Error, Graph, Kind, Options, Plan, Question, Shard, Stats, SweepShape, Tally};

/// The inside of a [`Solver`](super::Solver). Its verbs are the same, and take a [`Runtime`].
pub struct SolverState {
    planner: Planner,
    pub(super) plan: Plan,
    /// The seconds of work after which the plan before the latest was given up, or else 0.
    overrun: f64,
    pub(super) executor: Executor,
    pub(super) finder: Finder,
    pub(super) small: Box<SmallSolver>,
    pub(super) presenter: Presenter,
    /// It is taken out while an invariant is worked out.
    pub(super) known: Option<Box<Known>>,
}

impl SolverState {
    /// Fails if the processor lacks the chosen vector instructions.
    pub fn new(options: Options) -> Result<Self, Error> {
        let (planner, finder, small, presenter) = Default::default();
        Ok(Self {
            planner,
            plan: Plan::empty(),
            overrun: 0.0,
            executor: Executor::new(options)?,
            finder,
            small,
            presenter,
            known: None,
        })
    }

    /// The options that it was made with.
    pub fn options(&self) -> Options {
        self.executor.options
    }

    /// The work so far.
    pub fn stats(&self) -> Stats {
        self.executor.worker.stats
    }

    /// The same, to take out or to add to.
    pub fn stats_mut(&mut self) -> &mut Stats {
        &mut self.executor.worker.stats
    }

    /// The time that tasks have taken on a pool, added up.
    pub fn time_in_tasks(&self) -> Duration {
        self.executor.time_in_tasks
    }

    /// The plan of a count.
    pub fn plan(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &mut Runtime,
    ) -> Result<&Plan, Error> {
        self.make_plan(graph, question, (Goal::Count, runtime.shard), f64::INFINITY, runtime)?;
        self.try_out(graph, runtime)?;
        self.plan.describe(graph);
        self.note_engines();
        Ok(&self.plan)
    }

    fn note_engines(&mut self) {
        let (plan, stats) = (&self.plan, &mut self.executor.worker.stats);
        if !plan.has_obstruction() {
            stats.note_engine(plan.engine());
        }
        plan.spec.subplans.iter().for_each(|subplan| stats.note_engine(plan.engine_of(subplan)));
    }

    /// Makes the latest plan, with at most so many seconds of effort. One for [`Goal::Find`] must still
    /// be [tried out](Self::try_out).
    pub(super) fn make_plan(
        &mut self,
        graph: &Graph,
        question: &Question,
        target: (Goal, Shard),
        budget: f64,
        runtime: &Runtime,
    ) -> Result<(), Error> {
        self.overrun = 0.0;
        self.call_planner(graph, question, target, budget, runtime)?;
        // Only a whole count can begin anew, since it has written nothing and need fit no other shard.
        match target.0 == Goal::Find || target == (Goal::Count, Shard::WHOLE) {
            true => Ok(()),
            false => self.try_out(graph, runtime),
        }
    }

    /// Replaces the latest plan, in which an engine has overrun its budget.
    pub(super) fn plan_again(&mut self, graph: &Graph, runtime: &Runtime) -> Result<(), Error> {
        let PlanSpec { question, goal, shard, subplans, .. } = &self.plan.spec;
        let budgets = subplans.iter().map(|each| each.budget).filter(|budget| budget.is_finite());
        // It at least doubles, so the planner soon turns to a way that has no budget.
        self.overrun = budgets.sum::<f64>().max(2.0 * self.overrun).max(INSTANT_SECONDS);
        self.call_planner(graph, &question.clone(), (*goal, *shard), f64::INFINITY, runtime)
    }

    fn call_planner(
        &mut self,
        graph: &Graph,
        question: &Question,
        (goal, shard): (Goal, Shard),
        budget: f64,
        runtime: &Runtime,
    ) -> Result<(), Error> {
        runtime.control.check()?;
        let request = request(graph, question, &self.executor.options, runtime.control);
        let request = Request { goal, shard, budget, overrun: self.overrun, ..request };
        self.planner.plan(request, &mut self.plan)
    }

    /// A plan to find a solution with the `sat` engine, beside the latest. It has the reduced graph.
    pub(super) fn plan_for_sat(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &Runtime,
    ) -> Result<Plan, Error> {
        let (options, mut plan) = (&self.options().engine(Engine::Sat), Plan::empty());
        self.planner
            .plan(request(graph, question, options, runtime.control), &mut plan)
            .map(|()| plan)
    }

    /// The steps through all of a graph with no loop, in a narrow order.
    pub(super) fn steps_in_order(
        &mut self,
        graph: &Graph,
        runtime: &Runtime,
    ) -> Result<Vec<Step>, Error> {
        let options =
            self.options().engine(Engine::Sweep).sweep_shape(SweepShape::Order).reductions(&[]);
        let (question, mut plan, mut layout) =
            (Question::new(Kind::Colorings), Plan::empty(), Layout::default());
        self.planner.plan(request(graph, &question, &options, runtime.control), &mut plan)?;
        if plan.order.vertices.len() != graph.vertex_count() {
            return Err(Error::Inconsistent("a plan for an order has none"));
        }
        layout.compile(&plan.order.run, graph.edge_count(), graph.vertex_count());
        Ok(std::mem::take(&mut layout.halves[0]))
    }

    /// Makes the latest plan one that will not hand over. Each engine with a small budget first counts all
    /// solutions as a trial, whose outcome is the same on every machine. A kind that turns out to have no
    /// solution is not listed again. A tiny graph needs no trial, and a large budget is simply dropped.
    pub(super) fn try_out(&mut self, graph: &Graph, runtime: &Runtime) -> Result<(), Error> {
        while graph.vertex_count() > MOST_UNTRIED {
            match self.run_trials(graph, runtime) {
                Err(Error::Overrun) => self.plan_again(graph, runtime)?,
                ended => {
                    ended?;
                    break;
                }
            }
        }
        self.plan.spec.subplans.iter_mut().for_each(|subplan| subplan.budget = f64::INFINITY);
        Ok(())
    }

    fn run_trials(&mut self, graph: &Graph, runtime: &Runtime) -> Result<(), Error> {
        for subplan in (0..self.plan.spec.subplans.len()).rev() {
            if self.plan.spec.subplans[subplan].budget > MOST_TRIAL_SECONDS {
                continue;
            }
            let (plan, task, mut tally) =
                (&self.plan, &Task { subplan, marks: Vec::new() }, Tally::default());
            let job = Assignment {
                graph,
                plan,
                task,
                memory: 0,
                control: runtime.control,
                offer_tables: &|_| {},
            };
            self.executor.worker.count(job, None, &mut tally)?;
            if tally.is_zero() && plan.spec.goal != Goal::Count {
                self.plan.spec.subplans.remove(subplan);
            }
        }
        Ok(())
    }

    /// The position of a saved run for this question, whose plan then becomes the latest.
    pub(super) fn resume(
        &mut self,
        graph: &Graph,
        question: &Question,
        goal: Goal,
        runtime: &mut Runtime,
    ) -> Result<Option<Position>, Error> {
        let saved = runtime.sink.resume(graph, &|run| run.is_for(question, goal))?;
        let Some((plan, position)) = saved.map(|run| run.open(graph)).transpose()? else {
            return Ok(None);
        };
        self.plan = plan;
        Ok(Some(position))
    }

    /// Resumes a count or a list, or else plans it.
    pub(super) fn begin(
        &mut self,
        graph: &Graph,
        question: &Question,
        goal: Goal,
        runtime: &mut Runtime,
    ) -> Result<Position, Error> {
        if let Some(position) = self.resume(graph, question, goal, runtime)? {
            return Ok(position);
        }
        self.make_plan(graph, question, (goal, runtime.shard), f64::INFINITY, runtime)?;
        Ok(Position::start(question))
    }

    /// Runs the latest plan to its end, or until `collect` has had enough.
    pub(super) fn run<W: Work>(
        &mut self,
        graph: &Graph,
        position: &mut Position,
        work: &W,
        collect: &mut Collect<W::Output>,
        runtime: &mut Runtime,
    ) -> Result<(), Error> {
        let goal = self.plan.spec.goal;
        self.note_engines();
        if matches!(goal, Goal::Count | Goal::List) {
            runtime.sink.begin(graph, &self.plan)?;
        }
        if !position.is_finished {
            // A search for one solution may end at any moment, and a list announces itself if it stalls.
            if matches!(goal, Goal::Count | Goal::Rank) {
                runtime.sink.announce(self.plan.expected_seconds_on(runtime.control.threads()));
            }
            self.executor.run((graph, &mut self.plan, position), work, collect, runtime)?;
            position.is_finished = true;
        }
        if runtime.sink.saves() {
            runtime.sink.keep(SavedRun::new(&self.plan, position, None)?);
        }
        Ok(())
    }
}

/// The request to plan a search for one solution, with the usual effort.
fn request<'a>(
    graph: &'a Graph,
    question: &'a Question,
    options: &'a Options,
    control: &'a dyn Control,
) -> Request<'a> {
    Request {
        graph,
        question,
        goal: Goal::Find,
        shard: Shard::WHOLE,
        options,
        budget: f64::INFINITY,
        overrun: 0.0,
        rules_of: kinds::rules,
        tabulate,
        control,
    }
}

/// How the solutions of a question are given out, if it asks for one kind.
pub(super) fn listing_of(question: &Question) -> Result<Listing, Error> {
    Ok(definition(question.single_kind()?).listing())
}
