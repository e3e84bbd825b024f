//! Running a subplan within a budget, to learn what its estimate cannot tell.

use super::problem::Request;
use crate::control::OneThread;
use crate::explain::Entry;
use crate::plan::{Goal, Plan, Task, Tasks};
use crate::run::{Assignment, Worker};
use crate::solution::Marks;
use crate::work::Work;
use crate::{Error, Tally};

pub(super) struct Trial {
    /// The solutions of all shards that it has met.
    pub tally: Tally,
    pub work: Work,
    /// Whether that is all of them.
    pub is_complete: bool,
    /// One of them, if the goal is to find one and the engine has it at hand.
    pub first: Option<Marks>,
}

/// Counts with the last subplan of `plan`, without the task loop.
///
/// It takes all the work as one task, but for the sweep of a list. That takes the list's own tasks in order,
/// and ends at the first that has solutions.
pub(super) fn run(
    request: &Request,
    plan: &Plan,
    worker: &mut Worker,
    name: &str,
    budget: Work,
) -> Result<Trial, Error> {
    let (graph, index, alone) =
        (request.graph, plan.spec.subplans.len() - 1, OneThread(request.control));
    let control = if request.goal == Goal::List { &alone } else { request.control };
    let (subplan, whole) = (&plan.spec.subplans[index], Task { subplan: index, marks: Vec::new() });
    let mut trial =
        Trial { tally: Tally::default(), work: Work::ZERO, is_complete: true, first: None };
    let mut count = |task: &Task, trial: &mut Trial| {
        let memory = request.options.memory;
        let job = Assignment { graph, plan, task, memory, control, offer_tables: &|_| {} };
        let work = match request.goal {
            Goal::Find => worker.count_and_find(job, budget, &mut trial.tally, &mut trial.first),
            _ => worker.count(job, None, budget - trial.work, &mut trial.tally),
        };
        trial.work += control.unless_out_of_memory(work)?.unwrap_or(budget + budget);
        Ok::<_, Error>(())
    };
    if request.goal == Goal::List && subplan.setup.sweeps() {
        let mut tasks = Tasks::new(graph, plan, whole, control);
        while let Some(task) = tasks.next()? {
            trial.is_complete = trial.work < budget && trial.tally.is_zero();
            if !trial.is_complete {
                break;
            }
            count(&task, &mut trial)?;
        }
    } else {
        count(&whole, &mut trial)?;
    }
    trial.is_complete &= trial.work <= budget;
    let outcome = match (trial.is_complete, trial.tally.is_zero()) {
        (true, _) => &"finished its trial",
        (false, true) => &"ran out of budget in its trial",
        (false, false) => &"met solutions in its trial, and did not finish",
    };
    Entry {
        name: &name,
        estimate: Some(Work::of_seconds(subplan.seconds)),
        work: trial.work,
        outcome,
    }
    .tell(request.control);
    Ok(trial)
}
