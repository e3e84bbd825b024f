//! Counting: the sum of all tasks' counts.

use std::ops::ControlFlow::{self, Continue};
use std::sync::Arc;

use super::SolverState;
use super::checks::check_tally;
use crate::plan::{Goal, Reduced};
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
        if runtime.shard == Shard::WHOLE && !runtime.sink.saves_runs() {
            runtime.control.check()?;
            if let Some(tally) = self.count_small(graph, question) {
                return check_tally(graph, question, &tally).map(|()| tally);
            }
        }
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
            self.count_pieces(runtime)?;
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

    /// Counts the pieces that the latest plan has left uncounted. They get the threads, but no checkpoint.
    fn count_pieces(&mut self, runtime: &Runtime) -> Result<(), Error> {
        let has_work = |reduced: &&mut Reduced| !reduced.kernel.uncounted.is_empty();
        for Reduced { kernel, .. } in
            self.plan.spec.subplans.iter_mut().flat_map(|s| &mut s.reduced).filter(has_work)
        {
            let (kernel, mut solver) =
                (Arc::make_mut(kernel), Box::new(Self::new(self.executor.options)?));
            let runtime = &mut Runtime { shard: Shard::WHOLE, sink: &mut (), ..*runtime };
            for (piece, question) in std::mem::take(&mut kernel.uncounted) {
                if !kernel.factor.is_zero() {
                    let tally = solver.count(&piece, &question, runtime)?;
                    kernel.factor = &kernel.factor * &tally.iter().map(|(_, count)| count).sum();
                }
            }
            self.executor.worker.stats += solver.stats();
        }
        self.plan
            .spec
            .subplans
            .retain(|s| s.reduced.as_ref().is_none_or(|r| !r.kernel.factor.is_zero()));
        Ok(())
    }
}
