//! The loop over a plan's tasks.

use std::ops::ControlFlow;

use super::{Assignment, Monitor, Worker};
use crate::engines::Snapshot;
use crate::plan::{Task, Tasks};
use crate::solution::MarksSet;
use crate::{Count, Error, Question, Tally};

/// Where a run stands. All tasks before `task` are done, and nothing after it counts.
#[derive(Default)]
pub(crate) struct Position {
    pub task: Task,
    pub is_finished: bool,
    /// For a count: the sum of the tasks that are done, and the tables of `task` if they were saved.
    pub tally: Tally,
    pub snapshot: Option<Snapshot>,
    /// For a list: the solutions that are written, and those of `task` that are written or passed over.
    pub listed: u64,
    pub listed_in_task: u64,
    /// For a list: whether it has no plan yet, and the solutions that the race has written. The tasks of the
    /// plan pass over those.
    pub is_racing: bool,
    pub raced: MarksSet,
}

impl Position {
    pub fn start(question: &Question) -> Self {
        Self {
            tally: question.kinds().map(|kind| (kind, Count::ZERO)).collect(),
            ..Self::default()
        }
    }

    /// The start of a list that has no plan yet.
    pub fn racing() -> Self {
        Self { is_racing: true, ..Self::default() }
    }

    /// Notes that the task has given more solutions: those that are `written`, and those that the race had.
    pub fn add_listed(&mut self, written: u64, passed_over: u64) {
        self.listed += written;
        self.listed_in_task += written + passed_over;
    }

    /// What is already done of a task.
    fn resume(&mut self, task: &Task) -> Resume {
        match *task == self.task {
            true => Resume { snapshot: self.snapshot.take(), listed: self.listed_in_task },
            false => Resume::default(),
        }
    }

    fn move_to(&mut self, task: Option<&Task>) {
        match task {
            Some(task) if *task == self.task => {}
            Some(task) => (self.task, self.snapshot, self.listed_in_task) = (task.clone(), None, 0),
            None => self.is_finished = true,
        }
    }
}

/// The part of a task that an earlier run has done.
#[derive(Default)]
pub(crate) struct Resume {
    pub snapshot: Option<Snapshot>,
    pub listed: u64,
}

/// What a verb does with each task. It may run on any thread.
pub(crate) trait TaskHandler: Sync {
    /// What a task leaves. Consecutive small tasks may add to the same one.
    type Output: Default + Send + 'static;

    const STYLE: Style;

    /// Runs a task. `Break` says that no later task is needed.
    fn run(
        &self,
        worker: &mut Worker,
        job: Assignment,
        resume: Resume,
        outbound: &mut Outbound<Self::Output>,
    ) -> Result<ControlFlow<()>, Error>;

    /// The tasks to run, in order, if not all of the plan's. These cannot be split.
    fn only_tasks(&self) -> Option<&[Task]> {
        None
    }
}

/// How a verb's tasks use threads and memory.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Style {
    /// A task can use several threads, and needs memory only while it runs.
    Parallel,
    /// A task uses one thread, and needs memory only while it runs.
    Serial,
    /// A task uses one thread and sends output as it goes, which may hold memory until it is read.
    Streaming,
}

/// A task's output, and the way to send it before the task ends.
pub(crate) struct Outbound<'a, O> {
    pub output: O,
    send: &'a mut dyn FnMut(&mut O) -> ControlFlow<()>,
}

impl<'a, O: Default> Outbound<'a, O> {
    pub(super) fn new(send: &'a mut dyn FnMut(&mut O) -> ControlFlow<()>) -> Self {
        Self { output: O::default(), send }
    }

    /// Has the output collected. `Break` says that no more is wanted.
    #[inline]
    pub fn send(&mut self) -> ControlFlow<()> {
        (self.send)(&mut self.output)
    }
}

/// Takes each output on the calling thread, in the order of the tasks. `Break` ends the run.
pub(crate) type Collect<'a, O> =
    dyn FnMut(&mut O, &mut Monitor) -> Result<ControlFlow<()>, Error> + 'a;

/// Tasks that are under way, in groups. Each group has one output.
pub(super) trait Queue<'a, O> {
    fn has_room(&self) -> bool;

    /// Starts a group with `first`, and as many of `rest` as suit.
    fn start(
        &mut self,
        first: Task,
        resume: Resume,
        rest: &mut Tasks,
        monitor: &Monitor<'a, '_, '_>,
    ) -> Result<(), Error>;

    /// The first task of the first group.
    fn first(&self) -> Option<&Task>;

    /// Waits a while for the first group. What that sends meanwhile goes to `collect`.
    fn wait(&mut self, monitor: &mut Monitor, collect: &mut Collect<O>) -> Result<Event<O>, Error>;
}

/// What became of the first group.
pub(super) enum Event<O> {
    Running,
    /// `collect` has had enough.
    Enough,
    /// It has left the queue, with its output and whether later tasks are needed.
    Ended(Result<(O, ControlFlow<()>), Error>),
}

/// How a pass through the tasks ended.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ended {
    Done,
    /// The task at the position needs about `needed` bytes.
    OutOfMemory {
        needed: u64,
    },
}

pub(super) fn run_tasks<'a, O>(
    queue: &mut impl Queue<'a, O>,
    tasks: &mut Tasks,
    monitor: &mut Monitor<'a, '_, '_>,
    collect: &mut Collect<O>,
) -> Result<Ended, Error> {
    // An output is collected only once the next task is known. The position then moves past the group
    // at the same moment, so that a save never has the one without the other.
    let mut finished = None;
    loop {
        while queue.has_room()
            && let Some(task) = tasks.next()?
        {
            let resume = monitor.position.resume(&task);
            queue.start(task, resume, tasks, monitor)?;
        }
        monitor.position.move_to(queue.first());
        let flow = finished.take().map(|mut output| collect(&mut output, monitor)).transpose()?;
        if flow.is_some_and(|flow| flow.is_break()) || monitor.position.is_finished {
            return Ok(Ended::Done);
        }
        match queue.wait(monitor, collect)? {
            Event::Running => {}
            Event::Enough => return Ok(Ended::Done),
            Event::Ended(Ok((output, ControlFlow::Continue(())))) => finished = Some(output),
            Event::Ended(Ok((mut output, ControlFlow::Break(())))) => {
                return collect(&mut output, monitor).map(|_| Ended::Done);
            }
            Event::Ended(Err(Error::Memory { needed })) => {
                return Ok(Ended::OutOfMemory { needed });
            }
            Event::Ended(Err(error)) => return Err(error),
        }
    }
}
