//! Running a plan: the one loop over its tasks, and the one policy for when memory is short.
//!
//! A verb describes what is done with each task as a [`TaskHandler`], and gives a function that collects the
//! outputs. [`Executor::run`] then does the rest, alike for every verb and for any number of threads:
//!
//! - `memory.rs` shares the memory limit among tasks, and tries again when that is too little.
//! - `task_loop.rs` takes the tasks in order, and keeps the [`Position`] that a checkpoint records.
//! - `inline.rs` and `pooled.rs` are its two queues: the calling thread, and a pool.
//! - `worker.rs` runs one `assignment.rs`, on the engine that the plan names.
//! - `monitor.rs` reports progress and saves, through the [`Runtime`] that the caller lends.

mod assignment;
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
use crate::work::Work;
use crate::{Error, Graph, Options};
pub(crate) use assignment::{Assignment, palette_task, table_bytes, tree_task};
use inline::InlineQueue;
use memory::MemoryPolicy;
pub(crate) use memory::advised_limit;
pub(crate) use monitor::Monitor;
use pooled::PooledQueue;
pub(crate) use pooled::receive;
pub use runtime::{Job, JobOutbox, Jobs, Message, RunSink, Runtime, Threads};
pub use saved::{SavedRun, Stored, v1, v2, v3};
pub use stats::Stats;
pub(crate) use task_loop::{Collect, Outbound, Position, Resume, Style, TaskHandler};
use task_loop::{Ended, run_tasks};
pub(crate) use worker::Worker;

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
    pub fn run<H: TaskHandler>(
        &mut self,
        (graph, plan, position): (&Graph, &mut Plan, &mut Position),
        handler: &H,
        collect: &mut Collect<H::Output>,
        runtime: &mut Runtime,
    ) -> Result<(), Error> {
        let control = runtime.control;
        control.admit(Work::of_seconds(plan.expected_seconds()))?;
        let pool = runtime.pool.filter(|_| needs_pool(plan, H::STYLE, runtime.sink.saves()));
        let mut policy =
            MemoryPolicy::new(self.options.memory, plan, H::STYLE, pool.map(|_| control.threads()));
        loop {
            let (share, first) = (policy.share(plan), position.task.clone());
            let mut tasks = Tasks::new(graph, plan, first, control).only(handler.only_tasks());
            let monitor = &mut Monitor::new(graph, plan, position, runtime);
            let mut ended = Ended::Done;
            let result = match pool {
                None => {
                    let queue = &mut InlineQueue::new(handler, &mut self.worker, share);
                    run_tasks(queue, &mut tasks, monitor, collect).map(|end| ended = end)
                }
                Some(pool) => pool.with_jobs(&mut |jobs| {
                    let accounts = (&mut self.worker.stats, &mut self.time_in_tasks);
                    let queue = &mut PooledQueue::new(
                        handler,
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
            if !control.has_all_memory() {
                return Err(Error::Memory { needed });
            }
            lock(&self.idle).clear();
            policy.make_room(needed, plan, position, handler.only_tasks().is_none())?;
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
