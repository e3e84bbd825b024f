//! The queue that runs groups of tasks on a pool, while the calling thread collects and saves.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::memory::Share;
use super::task_loop::{Event, Queue};
use super::{
    Assignment, Collect, JobOutbox, Jobs, Monitor, Outbound, Resume, Stats, Style, TaskHandler,
    Worker,
};
use crate::control::{Control, lock};
use crate::engines::Snapshot;
use crate::plan::{Task, Tasks};
use crate::tuning::tasks::{
    GROUP_GROWTH, GROUP_SECONDS, LEAST_GROUPS_PER_THREAD, STOP_GRACE_SECONDS,
};
use crate::{Error, Options};

/// What a group sends.
enum GroupMessage<O> {
    Output(O),
    /// The task waits until the sender is dropped, so that the copy does not add to its peak memory.
    Tables(Snapshot, Sender<()>),
    Ended(Result<(O, ControlFlow<()>), Error>, Stats, Duration),
}

/// What the calling thread and a group's first task tell each other between messages.
#[derive(Default)]
struct Signals {
    fraction: Mutex<f64>,
    wants_tables: AtomicBool,
}

pub(super) struct PooledQueue<'a, 'b, H> {
    handler: &'a H,
    jobs: &'b mut dyn Jobs<'a>,
    /// The idle workers, and the options for making more.
    workers: (&'a Mutex<Vec<Worker>>, &'a Options),
    /// Where the work and the time of finished groups are added up.
    accounts: (&'b mut Stats, &'b mut Duration),
    share: Share,
    /// The first task, the signals and the number of tasks of each group.
    groups: VecDeque<(Task, Arc<Signals>, usize)>,
    group_size: usize,
    /// When the run was told to stop.
    stopped_at: Option<Instant>,
}

impl<'a, 'b, H> PooledQueue<'a, 'b, H> {
    pub fn new(
        handler: &'a H,
        jobs: &'b mut dyn Jobs<'a>,
        workers: (&'a Mutex<Vec<Worker>>, &'a Options),
        accounts: (&'b mut Stats, &'b mut Duration),
        share: Share,
    ) -> Self {
        Self {
            handler,
            jobs,
            workers,
            accounts,
            share,
            groups: VecDeque::new(),
            group_size: 1,
            stopped_at: None,
        }
    }

    /// Accounts for the first group, and sizes the next by its time.
    fn finish_group(&mut self, stats: Stats, time: Duration, monitor: &mut Monitor) {
        let tasks = self.groups.pop_front().map_or(1, |(.., tasks)| tasks);
        self.jobs.pop();
        *self.accounts.0 += stats;
        *self.accounts.1 += time;
        monitor.control.add_work(stats.steps, 0);
        if self.share.groups_tasks {
            let groups = 1 + LEAST_GROUPS_PER_THREAD * (monitor.control.threads() - 1);
            let seconds = GROUP_SECONDS.min(monitor.plan.expected_seconds() / groups as f64);
            self.group_size = ((tasks as f64 * seconds / time.as_secs_f64()) as usize)
                .clamp(1, GROUP_GROWTH * tasks);
        }
    }
}

impl<'a, H: TaskHandler> Queue<'a, H::Output> for PooledQueue<'a, '_, H> {
    fn has_room(&self) -> bool {
        self.groups.len() < if self.stopped_at.is_some() { 1 } else { self.share.at_once }
    }

    fn start(
        &mut self,
        first: Task,
        resume: Resume,
        rest: &mut Tasks,
        monitor: &Monitor<'a, '_, '_>,
    ) -> Result<(), Error> {
        let (mut tasks, signals) = (vec![first.clone()], Arc::new(Signals::default()));
        while tasks.len() < self.group_size
            && let Some(task) = rest.next()?
        {
            tasks.push(task);
        }
        self.groups.push_back((first, signals.clone(), tasks.len()));
        let Self { handler, workers: (idle, options), share, .. } = *self;
        let Monitor { graph, plan, control: parent, .. } = *monitor;
        self.jobs.push(Box::new(move |outbox| {
            let (began, mut stats) = (Instant::now(), Stats::default());
            let worker = lock(idle).pop();
            let ended = worker.map_or_else(|| Worker::new(options), Ok).and_then(|mut worker| {
                let send = &mut |output: &mut H::Output| {
                    let is_wanted =
                        outbox.send(Box::new(GroupMessage::Output(std::mem::take(output))));
                    if is_wanted { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
                };
                let (mut outbound, mut resume, mut flow) =
                    (Outbound::new(send), Some(resume), Ok(ControlFlow::Continue(())));
                for task in &tasks {
                    // Only a group's first task marks a position in the run.
                    let signals = resume.as_ref().map(|_| &*signals);
                    let control = &TaskControl { parent, threads: share.threads, signals, outbox };
                    let offer_tables =
                        &|tables: &dyn Fn() -> Snapshot| control.offer::<H::Output>(tables);
                    let job = Assignment {
                        graph,
                        plan,
                        task,
                        memory: share.memory,
                        control,
                        offer_tables,
                    };
                    flow = handler.run(
                        &mut worker,
                        job,
                        resume.take().unwrap_or_default(),
                        &mut outbound,
                    );
                    if flow != Ok(ControlFlow::Continue(())) {
                        break;
                    }
                }
                stats = std::mem::take(&mut worker.stats);
                lock(idle).push(worker);
                flow.map(|flow| (outbound.output, flow))
            });
            outbox.send(Box::new(GroupMessage::Ended(ended, stats, began.elapsed())));
        }));
        Ok(())
    }

    fn first(&self) -> Option<&Task> {
        self.groups.front().map(|(task, ..)| task)
    }

    fn wait(
        &mut self,
        monitor: &mut Monitor,
        collect: &mut Collect<H::Output>,
    ) -> Result<Event<H::Output>, Error> {
        let Some((_, signals, _)) = self.groups.front() else { return Ok(Event::Enough) };
        let stopped = monitor.control.check();
        if stopped.is_err() {
            let waited = self.stopped_at.get_or_insert_with(Instant::now).elapsed();
            let can_save_more =
                H::STYLE == Style::Parallel && monitor.sink.saves() && !monitor.has_moved();
            if !can_save_more || waited.as_secs_f64() > STOP_GRACE_SECONDS {
                stopped.clone()?;
            }
        }
        if stopped.is_err() || monitor.sink.is_due() {
            signals.wants_tables.store(true, Ordering::Relaxed);
        }
        let within = *lock(&signals.fraction);
        monitor.tick(within)?;
        match receive(self.jobs, monitor)? {
            None => {}
            Some(GroupMessage::Output(mut output)) => match collect(&mut output, monitor)? {
                ControlFlow::Continue(()) => {}
                ControlFlow::Break(()) => {
                    // The task is cut short, and will never report itself.
                    self.accounts.0.tasks += 1;
                    return Ok(Event::Enough);
                }
            },
            Some(GroupMessage::Tables(snapshot, _waiting)) => {
                monitor.save(Some(snapshot))?;
                monitor.control.check()?;
            }
            Some(GroupMessage::Ended(ended, stats, time)) => {
                self.finish_group(stats, time, monitor);
                return Ok(Event::Ended(ended));
            }
        }
        Ok(Event::Running)
    }
}

/// The first job's next message. If none comes for a while, the output is flushed.
pub(crate) fn receive<M: 'static>(
    jobs: &dyn Jobs,
    monitor: &mut Monitor,
) -> Result<Option<M>, Error> {
    match jobs.receive()?.map(|message| message.downcast()) {
        Some(Ok(message)) => Ok(Some(*message)),
        Some(Err(_)) => Err(Error::Inconsistent("a job sent a message of another type")),
        None => monitor.sink.flush().map(|()| None),
    }
}

/// The control of a task on the pool.
struct TaskControl<'a> {
    parent: &'a dyn Control,
    threads: usize,
    signals: Option<&'a Signals>,
    outbox: &'a dyn JobOutbox,
}

impl TaskControl<'_> {
    /// Sends a copy of the task's tables if one is wanted, and waits until that is saved.
    fn offer<O: Send + 'static>(&self, tables: &dyn Fn() -> Snapshot) {
        if self.signals.is_some_and(|signals| signals.wants_tables.swap(false, Ordering::Relaxed)) {
            let (sender, saved) = channel();
            self.outbox.send(Box::new(GroupMessage::<O>::Tables(tables(), sender)));
            let is_waiting =
                || saved.recv_timeout(Duration::from_millis(20)) == Err(RecvTimeoutError::Timeout);
            while is_waiting() && !self.outbox.is_dropped() {}
        }
    }
}

impl Control for TaskControl<'_> {
    /// The calling thread decides when a task stops, as it may first want to save it.
    fn check(&self) -> Result<(), Error> {
        if self.outbox.is_dropped() { Err(Error::Cancelled) } else { Ok(()) }
    }

    fn threads(&self) -> usize {
        self.threads
    }

    fn for_each(&self, threads: usize, count: usize, work: &(dyn Fn(usize) + Sync)) {
        self.parent.for_each(threads, count, work);
    }

    fn report(&self, fraction: f64) {
        self.signals.inspect(|signals| *lock(&signals.fraction) = fraction);
    }
}
