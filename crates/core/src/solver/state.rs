//! What the verbs share: the planner, and the way that a plan is resumed and run.

use std::fmt::Display;
use std::time::Duration;

use super::invariants::Known;
use super::small::SmallSolver;
use crate::control::Control;
use crate::explain::Methods;
use crate::kinds::Listing;
use crate::plan::{Goal, Layout, Step};
use crate::planner::{Planner, Request};
use crate::question::Weighing;
use crate::run::{Collect, Position, Runtime, SavedRun, TaskHandler};
use crate::solution::Presenter;
use crate::{Engine, Error, Graph, Kind, Options, Question, Shard, Stats, SweepShape};

/// The inside of a [`Solver`](super::Solver). Its verbs are the same, and take a [`Runtime`].
pub struct SolverState {
    pub(super) planner: Planner,
    pub(super) small: Box<SmallSolver>,
    pub(super) presenter: Presenter,
    /// It is taken out while an invariant is worked out.
    pub(super) known: Option<Box<Known>>,
}

impl SolverState {
    /// Fails if the processor lacks the chosen vector instructions.
    pub fn new(options: Options) -> Result<Self, Error> {
        let (small, presenter) = Default::default();
        Ok(Self { planner: Planner::new(options)?, small, presenter, known: None })
    }

    /// The options that it was made with.
    pub fn options(&self) -> Options {
        self.planner.executor.options
    }

    /// The work so far.
    pub fn stats(&self) -> Stats {
        self.planner.executor.worker.stats
    }

    /// The same, to take out or to add to.
    pub fn stats_mut(&mut self) -> &mut Stats {
        &mut self.planner.executor.worker.stats
    }

    /// The time that tasks have taken on a pool, added up.
    pub fn time_in_tasks(&self) -> Duration {
        self.planner.executor.time_in_tasks
    }

    /// Answers one question. Its explanation begins with `title`, and ends with the methods that answered.
    #[inline(always)]
    pub(super) fn explained<T>(
        &mut self,
        title: (&str, &dyn Display, &Graph),
        control: &dyn Control,
        answer: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let earlier = control.is_explained().then(|| self.begin_explanation(title, control));
        let result = answer(self);
        if let Some(earlier) = earlier {
            self.end_explanation(earlier, result.as_ref().err(), control);
        }
        result
    }

    /// Returns the methods that have answered so far, and leaves none in the statistics.
    #[cold]
    fn begin_explanation(
        &mut self,
        (verb, subject, graph): (&str, &dyn Display, &Graph),
        control: &dyn Control,
    ) -> Methods {
        control.explain(&format!("{verb} {subject}, on {} vertices", graph.vertex_count()));
        std::mem::take(&mut self.stats_mut().answered)
    }

    #[cold]
    fn end_explanation(
        &mut self,
        earlier: Methods,
        failure: Option<&Error>,
        control: &dyn Control,
    ) {
        let answered = &mut self.stats_mut().answered;
        control.explain(&match failure {
            None => format!("answered by {answered}"),
            Some(error) => format!("not answered: {error}"),
        });
        *answered |= earlier;
    }

    /// The steps through all of a graph with no loop, in a narrow order.
    pub(super) fn steps_in_order(
        &mut self,
        graph: &Graph,
        runtime: &Runtime,
    ) -> Result<Vec<Step>, Error> {
        let options =
            self.options().engine(Engine::Sweep).sweep_shape(SweepShape::Order).reductions(&[]);
        let (question, mut layout) = (Question::new(Kind::Colorings), Layout::default());
        self.planner.choose(&request(
            graph,
            &question,
            (Goal::Find, Shard::WHOLE),
            &options,
            runtime,
        ))?;
        let order = &self.planner.plan.order;
        if order.vertices.len() != graph.vertex_count() {
            return Err(Error::Inconsistent("a plan for an order has none"));
        }
        layout.compile(&order.run, graph.edge_count(), graph.vertex_count());
        Ok(std::mem::take(&mut layout.halves[0]))
    }

    /// Makes the latest plan one that numbers the solutions.
    pub(super) fn plan_ranks(
        &mut self,
        graph: &Graph,
        question: &Question,
        shard: Shard,
        runtime: &Runtime,
    ) -> Result<(), Error> {
        let options = self.options();
        self.planner.choose(&request(graph, question, (Goal::Rank, shard), &options, runtime))?;
        self.planner.accept();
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
        self.planner.adopt(plan);
        Ok(Some(position))
    }

    /// Runs the latest plan to its end, or until `collect` has had enough.
    pub(super) fn run<H: TaskHandler>(
        &mut self,
        graph: &Graph,
        position: &mut Position,
        handler: &H,
        collect: &mut Collect<H::Output>,
        runtime: &mut Runtime,
    ) -> Result<(), Error> {
        self.run_tasks(graph, position, handler, collect, runtime)?;
        self.finish(position, runtime)
    }

    /// The same, but the run is not yet taken to be over.
    pub(super) fn run_tasks<H: TaskHandler>(
        &mut self,
        graph: &Graph,
        position: &mut Position,
        handler: &H,
        collect: &mut Collect<H::Output>,
        runtime: &mut Runtime,
    ) -> Result<(), Error> {
        let plan = &self.planner.plan;
        if matches!(plan.spec.goal, Goal::Count | Goal::List) {
            runtime.sink.begin(graph, plan, &|| SavedRun::new(plan, position, None))?;
        }
        if position.is_finished || plan.spec.subplans.is_empty() {
            return Ok(());
        }
        // A list announces itself only if it goes on for long.
        if plan.spec.goal != Goal::List {
            runtime.sink.announce(plan.expected_seconds_on(runtime.control.threads()));
        }
        self.planner.run(graph, position, handler, collect, runtime)
    }

    pub(super) fn finish(
        &self,
        position: &mut Position,
        runtime: &mut Runtime,
    ) -> Result<(), Error> {
        position.is_finished = true;
        if runtime.sink.saves() {
            runtime.sink.keep(SavedRun::new(&self.planner.plan, position, None)?);
        }
        Ok(())
    }
}

pub(super) fn request<'a, 'r: 'a>(
    graph: &'a Graph,
    question: &'a Question,
    (goal, shard): (Goal, Shard),
    options: &'a Options,
    runtime: &Runtime<'r>,
) -> Request<'a> {
    Request {
        graph,
        question,
        goal,
        shard,
        options,
        has_solution: false,
        is_decision: false,
        least_cost: 0,
        is_cost_settled: false,
        control: runtime.control,
        pool: runtime.pool,
    }
}

/// How the solutions of a question are given out, if it asks for one kind.
pub(super) fn listing_of(question: &Question) -> Result<Listing, Error> {
    match question.weighing {
        Weighing::Each => Err(Error::Unsupported("only a count can be taken by weight")),
        _ => Ok(question.definition(question.single_kind()?).listing()),
    }
}
