//! Counting: the sum of all tasks' counts.

use std::ops::ControlFlow::{self, Continue};

use super::SolverState;
use super::checks::check_tally;
use crate::plan::Goal;
use crate::run::{Assignment, Monitor, Outbound, Position, Resume, Runtime, Style, Work, Worker};
use crate::{Error, Graph, Question, Shard, Tally};

struct Counting;

impl Work for Counting {
    /// The counts, and the share of the budget that they took.
    type Output = (Tally, f64);

    const STYLE: Style = Style::Parallel;

    fn run(
        &self,
        worker: &mut Worker,
        job: Assignment,
        resume: Resume,
        outbound: &mut Outbound<Self::Output>,
    ) -> Result<ControlFlow<()>, Error> {
        let (tally, spent) = &mut outbound.output;
        *spent += worker.count(job, resume.snapshot, tally)?;
        Ok(Continue(()))
    }
}

impl SolverState {
    /// See [`Solver::count`](super::Solver::count).
    pub fn count(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &mut Runtime,
    ) -> Result<Tally, Error> {
        let position = self.begin(graph, question, Goal::Count, runtime)?;
        self.finish_count(graph, position, runtime)
    }

    /// Runs the latest plan, which is for a count. If an engine overruns its budget, it begins anew.
    pub(super) fn finish_count(
        &mut self,
        graph: &Graph,
        mut position: Position,
        runtime: &mut Runtime,
    ) -> Result<Tally, Error> {
        loop {
            let mut spent = 0.0;
            let add = &mut |(tally, share): &mut (Tally, f64), monitor: &mut Monitor| {
                monitor.position.tally += tally;
                spent += *share;
                if spent > 1.0 && !monitor.position.is_finished {
                    Err(Error::Overrun)
                } else {
                    Ok(Continue(()))
                }
            };
            match self.run(graph, &mut position, &Counting, add, runtime) {
                Err(Error::Overrun) => self.plan_again(graph, runtime)?,
                ended => break ended?,
            }
            position = Position::start(&self.plan.spec.question);
        }
        if self.plan.spec.shard == Shard::WHOLE {
            check_tally(graph, &self.plan.spec.question, &position.tally)?;
        }
        Ok(position.tally)
    }
}
