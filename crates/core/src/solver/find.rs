//! Finding one solution, or only whether there is one. `decide.rs` tries first, and else leaves a plan.

use std::ops::ControlFlow::{self, Break, Continue};

use super::SolverState;
use super::state::listing_of;
use crate::plan::{Branching, Goal};
use crate::run::{Assignment, Monitor, Outbound, Position, Resume, Runtime, Style, Work, Worker};
use crate::solution::Marks;
use crate::{Engine, Error, Graph, Question, Solution, Tally};

/// Stops at the first solution, in the order of the tasks.
struct FirstSolution;

impl Work for FirstSolution {
    type Output = Option<Marks>;

    const STYLE: Style = Style::Parallel;

    fn run(
        &self,
        worker: &mut Worker,
        job: Assignment,
        _: Resume,
        outbound: &mut Outbound<Self::Output>,
    ) -> Result<ControlFlow<()>, Error> {
        // Only a count can spread one task over all threads, and a graph that gets here has most
        // likely no solution. Where there are several tasks, those keep the threads busy.
        let is_counted = matches!(job.subplan().branching, Branching::Sweep { .. })
            && job.plan.most_tasks() == 1
            && job.control.threads() > 1;
        if is_counted {
            let mut tally = Tally::default();
            worker.count(job, None, &mut tally)?;
            if tally.is_zero() {
                return Ok(Continue(()));
            }
        }
        worker.list(job, 0, &mut |marks: &mut Marks| {
            outbound.output = Some(marks.clone());
            Break(())
        })?;
        match outbound.output {
            Some(_) => Ok(Break(())),
            None if is_counted => Err(Error::Inconsistent("a task has a count and no solution")),
            None => Ok(Continue(())),
        }
    }
}

impl SolverState {
    /// See [`Solver::exists`](super::Solver::exists). It covers all shards.
    pub fn exists(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &mut Runtime,
    ) -> Result<bool, Error> {
        if self.options().engine == Engine::Sat {
            return self.find(graph, question, runtime).map(|found| found.is_some());
        }
        runtime.control.check()?;
        if let Some(exists) = self.exists_small(graph, question) {
            return Ok(exists);
        }
        let exists = self.exists_at_any_size(graph, question, runtime);
        self.small.note(exists.as_ref().ok().copied());
        exists
    }

    fn exists_at_any_size(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &mut Runtime,
    ) -> Result<bool, Error> {
        let position = match self.resume(graph, question, Goal::Count, runtime)? {
            Some(position) => position,
            None => match self.decide(graph, question, (Goal::Count, f64::INFINITY), runtime)? {
                Some(answer) => return Ok(answer),
                None => Position::start(question),
            },
        };
        Ok(!self.finish_count(graph, position, runtime)?.is_zero())
    }

    /// See [`Solver::find`](super::Solver::find). It covers all shards.
    pub fn find<'a>(
        &'a mut self,
        graph: &'a Graph,
        question: &Question,
        runtime: &mut Runtime,
    ) -> Result<Option<Solution<'a>>, Error> {
        let listing = listing_of(question)?;
        if !self.find_within(graph, question, f64::INFINITY, runtime)? {
            return Ok(None);
        }
        self.presenter.prepare(graph);
        Ok(Some((listing.present)(&mut self.presenter, graph, &mut self.finder.marks)))
    }

    /// Whether there is a solution, which the finder then has. It fails with [`Error::Overrun`] if the
    /// searches would need turns of more than so many seconds.
    pub(super) fn find_within(
        &mut self,
        graph: &Graph,
        question: &Question,
        most_seconds: f64,
        runtime: &mut Runtime,
    ) -> Result<bool, Error> {
        if let Some(exists) = self.decide(graph, question, (Goal::Find, most_seconds), runtime)? {
            return Ok(exists);
        }
        self.try_out(graph, runtime)?;
        let mut first = None;
        let keep = &mut |found: &mut Option<Marks>, _: &mut Monitor| {
            first = found.take();
            Ok(Continue(()))
        };
        self.run(graph, &mut Position::default(), &FirstSolution, keep, runtime)?;
        let Some(marks) = first else { return Ok(false) };
        self.finder.marks = marks;
        self.finder.check(graph, question).map(|()| true)
    }
}
