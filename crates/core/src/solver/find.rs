//! Finding one solution, or only whether there is one. Both are a race.

use super::SolverState;
use super::state::{listing_of, request};
use crate::plan::Goal;
use crate::planner::Outcome;
use crate::question::Weighing;
use crate::run::{Position, Runtime};
use crate::work::Work;
use crate::{Engine, Error, Graph, Question, Shard, Solution};

const UNDECIDED: Error = Error::Inconsistent("a race with no last turn has ended undecided");

impl SolverState {
    /// See [`Solver::exists`](super::Solver::exists). It covers all shards.
    pub fn exists(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &mut Runtime,
    ) -> Result<bool, Error> {
        if question.weighing != Weighing::Ignored {
            question.check(graph)?;
            return self.exists(
                graph,
                &Question { weighing: Weighing::Ignored, ..question.clone() },
                runtime,
            );
        }
        self.explained(("decide whether there are", question, graph), runtime.control, |solver| {
            runtime.control.check()?;
            if let Some(exists) = solver.exists_small(graph, question, runtime.control) {
                return Ok(exists);
            }
            let exists = solver.exists_at_any_size(graph, question, runtime);
            if question.palette.is_none() {
                solver.small.note(exists.as_ref().ok().copied());
            }
            exists
        })
    }

    /// If a plan takes over, it is that of a count. That needs less memory than a solution, and can be saved.
    fn exists_at_any_size(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &mut Runtime,
    ) -> Result<bool, Error> {
        let options = self.options();
        if options.engine == Engine::Sat {
            return self.find_marks(graph, question, runtime);
        }
        let position = match self.resume(graph, question, Goal::Count, runtime)? {
            Some(position) => position,
            None => {
                let request =
                    request(graph, question, (Goal::Count, Shard::WHOLE), &options, runtime);
                match self.planner.decide(&request, Work::MAX)? {
                    Outcome::Enough => return Ok(true),
                    Outcome::Exhausted => return Ok(false),
                    Outcome::Planned => Position::start(question),
                    Outcome::Undecided => return Err(UNDECIDED),
                }
            }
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
        let (listing, title) = (listing_of(question)?, ("find one of the", question as _, graph));
        if !self.explained(title, runtime.control, |solver| {
            solver.find_marks(graph, question, runtime)
        })? {
            return Ok(None);
        }
        self.presenter.prepare(graph, question);
        Ok(Some((listing.present)(&mut self.presenter, graph, &mut self.planner.marks)))
    }

    fn find_marks(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &Runtime,
    ) -> Result<bool, Error> {
        let options = self.options();
        let request = request(graph, question, (Goal::Find, Shard::WHOLE), &options, runtime);
        self.planner.find(&request, Work::MAX)?.ok_or(UNDECIDED)
    }
}
