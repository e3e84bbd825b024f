//! Sharing the memory limit among tasks, and what to try when one lacks memory.
//!
//! First fewer tasks run at once, then each gets fewer threads, and last the tasks are split. Only that
//! changes the order of a list. It comes when one task on one thread has had all the memory, so it does
//! not depend on the number of threads.

use super::{Position, Style};
use crate::plan::{Goal, Subplan};
use crate::tuning::tasks::{ADVICE_FACTORS, GROUPS_PER_THREAD, LEAST_MEMORY, TABLE_SHARE};
use crate::{Error, Plan};

/// What the tasks of one pass may use.
#[derive(Clone, Copy)]
pub(super) struct Share {
    /// How many groups may be under way, running or not.
    pub at_once: usize,
    /// How many threads, and how many bytes, each task may use.
    pub threads: usize,
    pub memory: u64,
    /// Whether a group may have several tasks.
    pub groups_tasks: bool,
}

pub(super) struct MemoryPolicy {
    limit: u64,
    style: Style,
    pool_threads: usize,
    at_once: usize,
    task_threads: usize,
    /// What the first task that failed with all the memory expected to need.
    forecast: Option<u64>,
}

impl MemoryPolicy {
    /// `pool` is the number of threads, unless the tasks run on the calling one.
    pub fn new(limit: u64, plan: &Plan, style: Style, pool: Option<usize>) -> Self {
        let fitting = (limit as f64 / plan.expected_bytes().max(LEAST_MEMORY as f64)) as usize;
        let per_thread = match style {
            // The jobs that write out a sweep's task would wait behind any further task in the queue.
            Style::Streaming if plan.spec.subplans.iter().any(|subplan| subplan.setup.sweeps()) => {
                1
            }
            // A streaming task that is not first soon has to wait, so a long queue of them is of no use.
            Style::Streaming => 2,
            _ => GROUPS_PER_THREAD,
        };
        let at_once = fitting.clamp(1, pool.map_or(1, |threads| per_thread * threads));
        let pool_threads = pool.unwrap_or(1);
        let task_threads = if style == Style::Parallel { pool_threads } else { 1 };
        Self { limit, style, pool_threads, at_once, task_threads, forecast: None }
    }

    pub fn share(&mut self, plan: &Plan) -> Share {
        self.at_once = self.at_once.min(plan.most_tasks()).max(1);
        // A sweep that is split must be split at the very task that failed, so that one runs alone.
        let may_lack_memory =
            |subplan: &Subplan| subplan.setup.sweeps() || plan.spec.goal == Goal::Rank;
        let may_split_next = self.at_once == 1 && plan.spec.subplans.iter().any(may_lack_memory);
        Share {
            at_once: self.at_once,
            threads: self.task_threads,
            memory: self.limit / self.holders() as u64,
            groups_tasks: self.style != Style::Streaming && !may_split_next,
        }
    }

    /// How many tasks can hold memory at the same time.
    fn holders(&self) -> usize {
        // A thread that waits for the other threads of its task may take on another task meanwhile.
        match self.style == Style::Streaming || self.task_threads > 1 {
            true => self.at_once,
            false => self.at_once.min(self.pool_threads),
        }
    }

    /// Makes room for the task at `position`, which expected to need `needed` bytes, or else fails.
    pub fn make_room(
        &mut self,
        needed: u64,
        plan: &mut Plan,
        position: &mut Position,
        may_split: bool,
    ) -> Result<(), Error> {
        if self.at_once > 1 {
            self.at_once = (self.holders().min(2 * self.pool_threads) / 2).max(1);
            return Ok(());
        } else if self.task_threads > 1 {
            self.task_threads /= 2;
            return Ok(());
        }
        let forecast = *self.forecast.get_or_insert(needed);
        position.snapshot = None;
        if may_split && position.listed_in_task == 0 && plan.deepen(position.task.subplan) {
            return Ok(());
        }
        Err(Error::Memory { needed: self.advice(plan, forecast) })
    }

    /// A limit that should do. The plan's own estimate can be ten times too high or five times too low,
    /// so it is held within what the run has seen.
    fn advice(&self, plan: &Plan, forecast: u64) -> u64 {
        let limit = (self.limit as f64).max(LEAST_MEMORY as f64 / TABLE_SHARE);
        let [least, most] = ADVICE_FACTORS.map(|factor| factor * limit);
        plan.expected_bytes().clamp(least, most.max(forecast as f64 / TABLE_SHARE)) as u64
    }
}

/// A limit to try next, for work with no plan whose tables have come to `needed` bytes under `limit`.
pub(crate) fn advised_limit(limit: u64, needed: u64) -> u64 {
    let limit = (limit as f64).max(LEAST_MEMORY as f64 / TABLE_SHARE);
    (ADVICE_FACTORS[0] * limit).max(needed as f64 / TABLE_SHARE) as u64
}
