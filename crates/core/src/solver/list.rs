//! Listing into a sink on the calling thread.

use std::ops::ControlFlow::{self, Continue};

use super::SolverState;
use super::state::listing_of;
use crate::run::{
    Assignment, Monitor, Outbound, Resume, RunSink, Runtime, Style, TaskHandler, Worker,
};
use crate::solution::Marks;
use crate::{Error, Graph, Question, Sink};

/// Sends each solution by itself. That is a plain call on one thread, and would be slow from a pool.
struct EachSolution;

impl TaskHandler for EachSolution {
    /// A solution, which is lent for as long as it is being sent.
    type Output = Option<Marks>;

    const STYLE: Style = Style::Streaming;

    fn run(
        &self,
        worker: &mut Worker,
        job: Assignment,
        resume: Resume,
        outbound: &mut Outbound<Self::Output>,
    ) -> Result<ControlFlow<()>, Error> {
        let lend = &mut |marks: &mut Marks| {
            outbound.output = Some(std::mem::take(marks));
            let flow = outbound.send();
            *marks = outbound.output.take().unwrap_or_default();
            flow
        };
        worker.list(job, resume.listed, lend).map(Continue)
    }
}

impl SolverState {
    /// See [`Solver::list`](super::Solver::list). It uses no pool.
    pub fn list(
        &mut self,
        graph: &Graph,
        question: &Question,
        sink: &mut dyn Sink,
        runtime: &mut Runtime,
    ) -> Result<(), Error> {
        let (present, runtime) = (listing_of(question)?.present, &mut runtime.without_pool());
        let mut presenter = std::mem::take(&mut self.presenter);
        presenter.prepare(graph, question);
        let listed = self.explained(("list", question, graph), runtime.control, |solver| {
            let deliver = &mut |marks: &mut Marks, _: &mut dyn RunSink| {
                Ok(sink.accept(present(&mut presenter, graph, marks)))
            };
            let mut position = solver.begin_list(graph, question, (u64::MAX, deliver), runtime)?;
            let accept = &mut |marks: &mut Option<Marks>, monitor: &mut Monitor| {
                let Some(marks) = marks else { return Ok(Continue(())) };
                let solution = present(&mut presenter, graph, marks);
                let is_new = !monitor.position.raced.contains(solution.marks());
                monitor.position.add_listed(is_new.into(), (!is_new).into());
                // A sweep lists without a pause, and a task can have any number of solutions.
                if monitor.position.listed.is_multiple_of(256) {
                    monitor.control.check()?;
                }
                Ok(if is_new { sink.accept(solution) } else { Continue(()) })
            };
            solver.run(graph, &mut position, &EachSolution, accept, runtime)
        });
        self.presenter = presenter;
        listed
    }
}
