//! Adding up a plan's tasks.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crossbeam::atomic::AtomicCell;
use crossbeam::channel::{RecvTimeoutError, Sender, bounded};
use tait_core::machinery::{Assignment, Host, Snapshot, Task, Tasks};
use tait_core::{Graph, Plan, Stats, Tally};

use crate::Error;
use crate::crew::{Crew, Share, Tracker};
use crate::ledger::{Ledger, Run};
use crate::window::{Outbox, TICK, Window};

/// How long a cancelled run waits for its first task to end, or to come to rest and be saved.
const GRACE: Duration = Duration::from_millis(400);

enum Message {
    /// The task waits until the sender is dropped, so that the copy does not add to its peak memory.
    AtRest(Snapshot, Sender<()>),
    Done(Result<(Tally, Stats), tait_core::Error>),
}

/// What the reader and a running task tell each other between messages.
#[derive(Default)]
struct Signals {
    fraction: AtomicCell<f64>,
    wants_snapshot: AtomicBool,
}

struct TaskHost<'a> {
    crew: &'a Crew,
    signals: &'a Signals,
    outbox: &'a Outbox<Message>,
}

impl Host for TaskHost<'_> {
    fn is_cancelled(&self) -> bool {
        self.outbox.dropped.is_cancelled()
    }

    fn threads(&self) -> usize {
        self.crew.threads
    }

    fn for_each(&self, count: usize, work: &(dyn Fn(usize) + Sync)) {
        self.crew.for_each(count, work);
    }

    fn report(&self, fraction: f64) {
        self.signals.fraction.store(fraction);
    }

    fn at_rest(&self, snapshot: &dyn Fn() -> Snapshot) {
        if self.signals.wants_snapshot.swap(false, Ordering::Relaxed) {
            let (sender, saved) = bounded(0);
            self.outbox.send(Message::AtRest(snapshot(), sender));
            while saved.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) && !self.is_cancelled()
            {
            }
        }
    }
}

/// Runs the tasks from `run.task` on, and leaves their sum in `run.tally`.
pub(crate) fn count(
    crew: &Crew,
    graph: &Graph,
    plan: &mut Plan,
    run: &mut Run,
    ledger: &mut dyn Ledger,
) -> Result<Stats, Error> {
    let mut stats = Stats::default();
    crew.within_memory(plan, run, |plan, run, share| {
        let mut adder = Adder { crew, graph, plan, run, ledger, is_saved: true, stats: &mut stats };
        let result = crew.pool.in_place_scope_fifo(|scope| adder.add_up(Window::new(scope), share));
        // Whatever stopped the run, the tasks that are done are worth keeping.
        if result.is_err() && !adder.is_saved {
            adder.ledger.save(adder.run)?;
        }
        result
    })?;
    Ok(stats)
}

struct Adder<'a, 'b> {
    crew: &'a Crew,
    graph: &'a Graph,
    plan: &'a Plan,
    run: &'b mut Run,
    ledger: &'b mut dyn Ledger,
    /// If so, the checkpoint may hold a snapshot, which a new save would lose.
    is_saved: bool,
    stats: &'b mut Stats,
}

type Counts<'w, 'a> = Window<'w, 'a, (Task, Arc<Signals>), Message>;

impl<'a> Adder<'a, '_> {
    fn add_up(&mut self, mut window: Counts<'_, 'a>, share: Share) -> Result<(), Error> {
        let mut tasks = Tasks::new(self.graph, self.plan, self.run.task.clone());
        let tracker = Tracker::new(self.crew, self.graph, self.plan);
        let mut cancelled_at = None;
        // A task's sum is added only when the next task is known, as that marks the place.
        let mut finished: Option<Tally> = None;
        loop {
            while window.len() < share.at_once && (cancelled_at.is_none() || window.len() == 0) {
                let Some(task) = tasks.next(self.crew)? else { break };
                self.start(&mut window, task, share.while_running());
            }
            if let Some(tally) = finished.take() {
                self.run.tally += &tally;
                self.is_saved = false;
            }
            let Some((task, signals)) = window.first() else {
                self.stats.steps += tasks.steps();
                self.run.is_finished = true;
                return Ok(());
            };
            self.run.task.clone_from(task);
            tracker.report(task, signals.fraction.load());
            if self.crew.cancel.is_cancelled() {
                let waited = cancelled_at.get_or_insert_with(Instant::now).elapsed();
                if !self.ledger.saves() || waited > GRACE {
                    return Err(tait_core::Error::Cancelled.into());
                }
            }
            if self.ledger.is_due() || cancelled_at.is_some() {
                signals.wants_snapshot.store(true, Ordering::Relaxed);
                if !std::mem::replace(&mut self.is_saved, true) {
                    self.ledger.save(self.run)?;
                    self.crew.cancel.check()?;
                }
            }
            match window.receive()? {
                None => self.ledger.flush()?,
                Some(Message::AtRest(snapshot, _waiting)) => {
                    self.run.snapshot = Some(snapshot);
                    let saved = self.ledger.save(self.run);
                    (self.run.snapshot, self.is_saved) = (None, true);
                    saved?;
                    self.crew.cancel.check()?;
                }
                Some(Message::Done(result)) => {
                    let (tally, stats) = result?;
                    window.pop();
                    finished = Some(tally);
                    *self.stats += stats;
                    self.crew.meter.update(|progress| progress.steps += stats.steps);
                }
            }
        }
    }

    fn start(&mut self, window: &mut Counts<'_, 'a>, task: Task, memory: u64) {
        let (crew, graph, plan) = (self.crew, self.graph, self.plan);
        let resume = self.run.snapshot.take().filter(|_| task == self.run.task);
        let signals = Arc::new(Signals::default());
        window.push((task.clone(), signals.clone()), move |outbox| {
            let host = TaskHost { crew, signals: &signals, outbox };
            let job = Assignment { graph, plan, task: &task, memory, host: &host };
            let mut tally = Tally::default();
            let result = crew.with_worker(|worker| worker.count(job, resume, &mut tally));
            outbox.send(Message::Done(result.map(|((), stats)| (tally, stats))));
        });
    }
}
