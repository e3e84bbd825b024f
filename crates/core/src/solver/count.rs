//! Counting: the sum of all tasks' counts.

use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::Arc;

use super::SolverState;
use super::checks::check_tally;
use super::state::request;
use crate::kind::KINDS;
use crate::plan::{Goal, Reduced};
use crate::run::{
    Assignment, Monitor, Outbound, Position, Resume, Runtime, Style, TaskHandler, Worker,
};
use crate::work::Work;
use crate::{Engine, Error, Graph, Plan, Question, Shard, SweepShape, Tally};

struct Counting {
    /// For each subplan.
    budgets: [Work; KINDS],
}

#[derive(Default)]
struct Sums {
    tally: Tally,
    /// For each subplan.
    work: [Work; KINDS],
    /// Whether a task has given up, so that the tally is short.
    is_cut_short: bool,
}

impl TaskHandler for Counting {
    type Output = Sums;

    const STYLE: Style = Style::Parallel;

    fn run(
        &self,
        worker: &mut Worker,
        job: Assignment,
        resume: Resume,
        outbound: &mut Outbound<Sums>,
    ) -> Result<ControlFlow<()>, Error> {
        let (sums, budget) = (&mut outbound.output, self.budgets[job.task.subplan]);
        let work = worker.count(job, resume.snapshot, budget, &mut sums.tally)?;
        sums.work[job.task.subplan] += work;
        sums.is_cut_short = work > budget;
        Ok(if sums.is_cut_short { Break(()) } else { Continue(()) })
    }
}

impl SolverState {
    /// The plan of a count.
    pub fn plan(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &mut Runtime,
    ) -> Result<&Plan, Error> {
        self.explained(("plan a count of", question, graph), runtime.control, |solver| {
            let is_small = solver.count_small(graph, question, runtime)?.is_some();
            solver.plan_count(graph, question, is_small, runtime)?;
            solver.planner.plan.describe(graph);
            solver.planner.accept();
            Ok(())
        })?;
        Ok(&self.planner.plan)
    }

    /// See [`Solver::count`](super::Solver::count).
    pub fn count(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &mut Runtime,
    ) -> Result<Tally, Error> {
        self.explained(("count", question, graph), runtime.control, |solver| {
            let is_saved = runtime.sink.saves_runs();
            if is_saved
                && let Some(position) = solver.resume(graph, question, Goal::Count, runtime)?
            {
                return solver.finish_count(graph, position, runtime);
            }
            match solver.count_small(graph, question, runtime)? {
                Some(tally) if !is_saved => check_tally(graph, question, &tally).map(|()| tally),
                small => {
                    solver.plan_count(graph, question, small.is_some(), runtime)?;
                    solver.finish_count(graph, Position::start(question), runtime)
                }
            }
        })
    }

    /// The short way for small graphs has no plan to show or to save. The same engine stands in for it.
    fn plan_count(
        &mut self,
        graph: &Graph,
        question: &Question,
        is_small: bool,
        runtime: &Runtime,
    ) -> Result<(), Error> {
        let sweep =
            self.options().engine(Engine::Sweep).sweep_shape(SweepShape::Order).reductions(&[]);
        let options = if is_small { sweep } else { self.options() };
        self.planner.choose(&request(
            graph,
            question,
            (Goal::Count, runtime.shard),
            &options,
            runtime,
        ))?;
        self.planner.plan.is_small = is_small;
        Ok(())
    }

    /// Runs the latest plan, which is for a count. If a subplan uses up its budget, it plans and begins anew.
    pub(super) fn finish_count(
        &mut self,
        graph: &Graph,
        mut position: Position,
        runtime: &mut Runtime,
    ) -> Result<Tally, Error> {
        let (question, options) = (self.planner.plan.spec.question.clone(), self.options());
        let (is_whole, answered) =
            (self.planner.plan.spec.shard == Shard::WHOLE, self.stats().answered);
        loop {
            self.planner.accept();
            // A checkpoint must hold the whole plan, and a shard must count only its own part.
            if is_whole && !runtime.sink.saves_runs() {
                position.tally += &self.planner.take_counted();
            }
            self.count_pieces(runtime)?;
            let Some(subplan) = self.add_up(graph, &mut position, is_whole, runtime)? else {
                break;
            };
            self.stats_mut().answered = answered;
            let request = request(graph, &question, (Goal::Count, Shard::WHOLE), &options, runtime);
            self.planner.choose_again(&request, subplan)?;
            position = Position::start(&question);
        }
        self.finish(&mut position, runtime)?;
        if is_whole {
            check_tally(graph, &question, &position.tally)?;
        }
        Ok(position.tally)
    }

    /// Adds the counts of the tasks to the position. It stops at a subplan that is over its budget, and
    /// returns that. A shard has no budgets, as a new plan would not fit the other shards.
    fn add_up(
        &mut self,
        graph: &Graph,
        position: &mut Position,
        is_whole: bool,
        runtime: &mut Runtime,
    ) -> Result<Option<usize>, Error> {
        let (mut budgets, mut spent, mut overrun) = ([Work::MAX; KINDS], [Work::ZERO; KINDS], None);
        let subplans = self.planner.plan.spec.subplans.iter().filter(|_| is_whole);
        budgets.iter_mut().zip(subplans).for_each(|(budget, subplan)| *budget = subplan.budget);
        let add = &mut |sums: &mut Sums, monitor: &mut Monitor| {
            monitor.position.tally += &sums.tally;
            spent.iter_mut().zip(sums.work).for_each(|(spent, work)| *spent += work);
            // A subplan that has just ended is not given up for the little that it was over.
            let (at, is_finished) = (monitor.position.task.subplan, monitor.position.is_finished);
            let is_stopped = |index: usize| sums.is_cut_short || index == at && !is_finished;
            overrun = (0..KINDS).rfind(|&index| spent[index] > budgets[index] && is_stopped(index));
            Ok(if overrun.is_some() { Break(()) } else { Continue(()) })
        };
        self.run_tasks(graph, position, &Counting { budgets }, add, runtime)?;
        Ok(overrun)
    }

    /// Counts the pieces that the latest plan has left uncounted. They get the threads, but no checkpoint.
    fn count_pieces(&mut self, runtime: &Runtime) -> Result<(), Error> {
        let (subplans, executor) =
            (&mut self.planner.plan.spec.subplans, &mut self.planner.executor);
        let has_work = |reduced: &&mut Reduced| !reduced.contraction.uncounted.is_empty();
        for reduced in subplans.iter_mut().flat_map(|subplan| &mut subplan.reduced).filter(has_work)
        {
            let contraction = Arc::make_mut(&mut reduced.contraction);
            let mut solver = Box::new(Self::new(executor.options)?);
            let runtime = &mut Runtime { shard: Shard::WHOLE, sink: &mut (), ..*runtime };
            for (piece, question) in std::mem::take(&mut contraction.uncounted) {
                if !contraction.factor.is_zero() {
                    let tally = solver.count(&piece, &question, runtime)?;
                    contraction.factor =
                        &contraction.factor * &tally.iter().map(|(_, count)| count).sum();
                }
            }
            executor.worker.stats += solver.stats();
        }
        subplans.retain(|subplan| subplan.contraction().is_none_or(|it| !it.factor.is_zero()));
        Ok(())
    }
}
