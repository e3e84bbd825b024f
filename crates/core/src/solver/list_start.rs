//! The start of a list, which is a race. What that writes is kept, and the plan later passes over it.
//!
//! A race cannot be paused. To go on with one, it is run again, and gives out only what is not yet written.

use std::ops::ControlFlow::{self, Break, Continue};

use super::SolverState;
use super::state::request;
use crate::explain::Method;
use crate::plan::Goal;
use crate::planner::Outcome;
use crate::run::{Position, RunSink, Runtime, SavedRun};
use crate::solution::Marks;
use crate::work::Work;
use crate::{Error, Graph, Plan, Question};

/// Writes one solution of the race.
pub(super) type Deliver<'a> =
    dyn FnMut(&mut Marks, &mut dyn RunSink) -> Result<ControlFlow<()>, Error> + 'a;

/// Where the race stops.
#[derive(Clone, Copy)]
pub(super) struct RaceLimits {
    /// The solutions that the list is to have, with those that are written.
    pub solutions: u64,
    pub last_turn: Work,
}

impl SolverState {
    /// Resumes or begins a list of at most `limit` solutions, and takes it to its end or to its plan.
    pub(super) fn begin_list(
        &mut self,
        graph: &Graph,
        question: &Question,
        (limit, deliver): (u64, &mut Deliver),
        runtime: &mut Runtime,
    ) -> Result<Position, Error> {
        let resumed = self.resume(graph, question, Goal::List, runtime)?;
        let mut position = resumed.unwrap_or_else(Position::racing);
        match (position.is_racing, position.is_finished) {
            (false, _) => self.planner.accept(),
            (true, true) => self.stats_mut().answered.insert(Method::Checkpoint),
            (true, false) => {
                let limits = RaceLimits { solutions: limit, last_turn: Work::MAX };
                self.race_list((graph, question), &mut position, (limits, deliver), runtime)?;
            }
        }
        position.is_finished |= position.is_racing || position.listed >= limit;
        Ok(position)
    }

    /// Afterwards the position is still racing unless a plan has taken over. It is finished if the race has
    /// written all solutions.
    pub(super) fn race_list(
        &mut self,
        (graph, question): (&Graph, &Question),
        position: &mut Position,
        (limits, deliver): (RaceLimits, &mut Deliver),
        runtime: &mut Runtime,
    ) -> Result<(), Error> {
        let (options, shard) = (self.options(), runtime.shard);
        let request = request(graph, question, (Goal::List, shard), &options, runtime);
        let (sink, mut unplanned) = (&mut *runtime.sink, None);
        let emit = &mut |marks: &mut Marks| {
            if position.listed >= limits.solutions {
                return Ok(Break(()));
            } else if position.raced.contains(marks) {
                return Ok(Continue(()));
            }
            let is_first = unplanned.is_none();
            let plan = &*unplanned
                .get_or_insert_with(|| Plan::without_subplans(question, Goal::List, shard));
            if is_first {
                sink.begin(graph, plan, &|| SavedRun::new(plan, position, None))?;
            }
            position.raced.insert(marks.clone());
            position.listed += 1;
            let flow = deliver(marks, sink)?;
            if sink.is_due() {
                sink.save(SavedRun::new(plan, position, None)?)?;
            }
            Ok(if position.listed < limits.solutions { flow } else { Break(()) })
        };
        match self.planner.begin_list(&request, limits.last_turn, emit) {
            Ok(Outcome::Planned) => {
                position.is_racing = false;
                self.planner.accept();
                // The task loop saves only what it has added, so a stop before that must find this saved.
                if unplanned.is_some() && sink.saves() {
                    sink.save(SavedRun::new(&self.planner.plan, position, None)?)?;
                }
            }
            Ok(outcome) => {
                position.is_finished = outcome == Outcome::Exhausted;
                self.planner.plan.reset(question, Goal::List, shard);
            }
            // After a failed write, the output no longer matches the position.
            Err(error) => {
                if let Some(plan) = unplanned.filter(|_| sink.saves() && error != Error::Runtime) {
                    sink.save(SavedRun::new(&plan, position, None)?)?;
                }
                return Err(error);
            }
        }
        Ok(())
    }
}
