//! The calling thread's view of a run: where it stands, its progress, and its saves.

use std::time::{Duration, Instant};

use super::{Position, RunSink, Runtime, SavedRun};
use crate::control::Control;
use crate::engines::Snapshot;
use crate::plan::{Goal, ProgressEstimator, Task};
use crate::{Error, Graph, Plan};

/// A shorter run does not pay for estimating its progress.
const ESTIMATE_AFTER: Duration = Duration::from_millis(100);
/// People often want only the start of a list. So its time is announced only after this long.
const ANNOUNCE_LIST_AFTER: Duration = Duration::from_secs(2);

pub(crate) struct Monitor<'a, 'p, 's> {
    pub graph: &'a Graph,
    pub plan: &'a Plan,
    pub control: &'a dyn Control,
    pub position: &'p mut Position,
    pub sink: &'p mut (dyn RunSink + 's),
    /// The task and the number of listed solutions when the run began, or was last saved.
    saved_at: (Task, u64),
    /// The time of the first tick.
    began: Option<Instant>,
    /// How many solutions a list had when this pass began. It is taken out once it is decided whether
    /// to announce the list's time.
    listed_before: Option<u64>,
    /// For a list: a number of solutions that it will still write, if its plan's time says little.
    pub solutions_left: Option<u64>,
    estimator: Option<ProgressEstimator>,
}

impl<'a, 'p, 's> Monitor<'a, 'p, 's> {
    pub(super) fn new(
        graph: &'a Graph,
        plan: &'a Plan,
        position: &'p mut Position,
        runtime: &'p mut Runtime<'s>,
    ) -> Self
    where
        's: 'a,
    {
        Self {
            graph,
            plan,
            control: runtime.control,
            saved_at: (position.task.clone(), position.listed),
            began: None,
            listed_before: (plan.spec.goal == Goal::List).then_some(position.listed),
            solutions_left: None,
            estimator: None,
            position,
            sink: runtime.sink,
        }
    }

    /// Reports progress, and saves if that is due. `within` is the fraction of the task that is done.
    pub fn tick(&mut self, within: f64) -> Result<(), Error> {
        let elapsed = self.began.get_or_insert_with(Instant::now).elapsed();
        if let Some(before) = self.listed_before.take_if(|_| elapsed > ANNOUNCE_LIST_AFTER) {
            self.sink.announce(match (self.solutions_left, self.position.listed - before) {
                (Some(left), listed @ 1..) => elapsed.as_secs_f64() * left as f64 / listed as f64,
                _ => self.plan.expected_seconds_on(self.control.threads()),
            });
        }
        if elapsed > ESTIMATE_AFTER && self.control.is_watched() {
            let new = || ProgressEstimator::new(self.graph, self.plan, self.control);
            let estimator = self.estimator.get_or_insert_with(new);
            self.control.report(estimator.fraction(self.plan, &self.position.task, within));
        }
        if self.sink.is_due() { self.save_if_moved() } else { Ok(()) }
    }

    /// Whether more is done than the last save holds.
    pub(super) fn has_moved(&self) -> bool {
        let (task, listed) = &self.saved_at;
        self.position.task != *task || self.position.listed != *listed
    }

    /// A save of the same position could only lose the tables that the last one holds.
    pub(super) fn save_if_moved(&mut self) -> Result<(), Error> {
        if self.sink.saves() && self.has_moved() { self.save(None) } else { Ok(()) }
    }

    pub(super) fn save(&mut self, tables: Option<Snapshot>) -> Result<(), Error> {
        self.saved_at = (self.position.task.clone(), self.position.listed);
        self.sink.save(SavedRun::new(self.plan, self.position, tables)?)
    }
}
