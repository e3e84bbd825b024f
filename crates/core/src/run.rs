//! Running a plan: the one loop over its tasks, and the one policy for when memory is short.
//!
//! A verb describes what is done with each task as a [`Work`], and gives a function that collects the
//! outputs. [`Executor::run`] then does the rest, alike for every verb and for any number of threads:
//!
//! - `memory.rs` shares the memory limit among tasks, and tries again when that is too little.
//! - `task_loop.rs` takes the tasks in order, and keeps the [`Position`] that a checkpoint records.
//! - `inline.rs` and `pooled.rs` are its two queues: the calling thread, and a pool.
//! - `worker.rs` runs one task, on the engine that the plan names.
//! - `monitor.rs` reports progress and saves, through the [`Runtime`] that the caller lends.

mod inline;
mod memory;
mod monitor;
mod pooled;
mod runtime;
mod saved;
mod stats;
mod task_loop;
#[cfg(test)]
mod width_tests;
mod worker;

use std::sync::Mutex;
use std::time::Duration;

use crate::control::lock;
use crate::plan::{Goal, Plan, Tasks};
use crate::tuning::tasks::BRIEF_SECONDS;
use crate::{Error, Graph, Options};
use inline::InlineQueue;
use memory::MemoryPolicy;
pub(crate) use monitor::Monitor;
use pooled::PooledQueue;
pub(crate) use pooled::receive;
pub use runtime::{Job, JobOutbox, Jobs, Message, RunSink, Runtime, Threads};
pub use saved::{SavedRun, Stored, v1, v2};
pub use stats::Stats;
pub(crate) use task_loop::{Collect, Outbound, Position, Resume, Style, Work};
use task_loop::{Ended, run_tasks};
pub(crate) use worker::{Assignment, Worker, table_bytes, tabulate};

/// The workers that run tasks. They keep their memory from one run to the next.
pub(crate) struct Executor {
    pub options: Options,
    /// The worker of the calling thread. Its statistics include those of all others.
    pub worker: Worker,
    /// Workers for the pool's threads that no task is using.
    idle: Mutex<Vec<Worker>>,
    /// The time that tasks have taken on a pool, added up.
    pub time_in_tasks: Duration,
}

impl Executor {
    pub fn new(options: Options) -> Result<Self, Error> {
        let (idle, time_in_tasks) = Default::default();
        Ok(Self { options, worker: Worker::new(&options)?, idle, time_in_tasks })
    }

    /// Runs the tasks of a plan from `position` on, until they end or the verb has had enough.
    pub fn run<W: Work>(
        &mut self,
        (graph, plan, position): (&Graph, &mut Plan, &mut Position),
        work: &W,
        collect: &mut Collect<W::Output>,
        runtime: &mut Runtime,
    ) -> Result<(), Error> {
        let control = runtime.control;
        if plan.expected_seconds() > control.work_budget() {
            return Err(Error::Deferred);
        }
        let pool = runtime.pool.filter(|_| needs_pool(plan, W::STYLE, runtime.sink.saves()));
        let mut policy =
            MemoryPolicy::new(self.options.memory, plan, W::STYLE, pool.map(|_| control.threads()));
        loop {
            let (share, first) = (policy.share(plan), position.task.clone());
            let mut tasks = Tasks::new(graph, plan, first, control).only(work.only_tasks());
            let monitor = &mut Monitor::new(graph, plan, position, runtime);
            let mut ended = Ended::Done;
            let result = match pool {
                None => {
                    let queue = &mut InlineQueue::new(work, &mut self.worker, share);
                    run_tasks(queue, &mut tasks, monitor, collect).map(|end| ended = end)
                }
                Some(pool) => pool.with_jobs(&mut |jobs| {
                    let accounts = (&mut self.worker.stats, &mut self.time_in_tasks);
                    let queue = &mut PooledQueue::new(
                        work,
                        jobs,
                        (&self.idle, &self.options),
                        accounts,
                        share,
                    );
                    run_tasks(queue, &mut tasks, monitor, collect).map(|end| ended = end)
                }),
            };
            self.worker.stats.steps += tasks.steps();
            // Whatever stopped the run, the tasks that are done are worth keeping. But after a failed
            // write, the output no longer matches the position.
            if result != Err(Error::Runtime) && (result.is_err() || ended != Ended::Done) {
                monitor.save_if_moved()?;
            }
            let Ended::OutOfMemory { needed } = result.map(|()| ended)? else { return Ok(()) };
            // A stream will run this graph again with the whole limit. Splitting it here, under a smaller
            // one, would make the order of its list depend on the number of threads.
            if control.work_budget().is_finite() {
                return Err(Error::Deferred);
            }
            lock(&self.idle).clear();
            policy.make_room(needed, plan, position, work.only_tasks().is_none())?;
        }
    }
}

/// Whether a plan is worth handing to other threads.
fn needs_pool(plan: &Plan, style: Style, saves: bool) -> bool {
    // A checkpoint is saved by the calling thread, which must be free for that. The time of a list is
    // mostly that of its output, of which the plan knows nothing.
    let is_small = plan.expected_seconds() < BRIEF_SECONDS;
    let is_one_piece = plan.most_tasks() == 1 && plan.spec.goal != Goal::Count;
    saves || style == Style::Streaming || !(is_small || is_one_piece)
}
