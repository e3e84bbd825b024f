//! What a run borrows from the program around it: threads, an output and a checkpoint.
//!
//! `tait-parallel` implements these traits. When one of its methods fails, it keeps the cause and
//! returns [`Error::Runtime`].

use std::any::Any;

use super::SavedRun;
use crate::control::Control;
use crate::{Error, Graph, Plan, Shard};

/// All that one call of a verb may use.
pub struct Runtime<'a> {
    /// Stops the run, and hears of its progress.
    pub control: &'a dyn Control,
    /// Without one, all runs on the calling thread.
    pub pool: Option<&'a dyn Threads>,
    /// The part of the solutions that is counted or listed.
    pub shard: Shard,
    /// Takes the output and the saves.
    pub sink: &'a mut dyn RunSink,
}

impl Runtime<'_> {
    /// The same, for work that must stay on the calling thread.
    pub(crate) fn without_pool(&mut self) -> Runtime<'_> {
        Runtime { control: self.control, pool: None, shard: self.shard, sink: self.sink }
    }
}

/// Threads.
pub trait Threads {
    /// Calls `body` with an empty queue. When that returns, the jobs that are left are told to stop,
    /// and waited for.
    fn with_jobs<'a>(
        &self,
        body: &mut dyn FnMut(&mut dyn Jobs<'a>) -> Result<(), Error>,
    ) -> Result<(), Error>;
}

/// Work for a thread of the pool.
pub type Job<'a> = Box<dyn FnOnce(&dyn JobOutbox) + Send + 'a>;

/// What a job sends to the calling thread.
pub type Message = Box<dyn Any + Send>;

/// Jobs that run side by side, whose messages are read in the order of the jobs.
pub trait Jobs<'a> {
    /// Adds a job at the end.
    fn push(&mut self, job: Job<'a>);

    /// The first job's next message, or `None` if it sends none within some milliseconds.
    fn receive(&self) -> Result<Option<Message>, Error>;

    /// Removes the first job.
    fn pop(&mut self);
}

/// A job's end of its channel.
pub trait JobOutbox: Sync {
    /// It waits if a few messages are unread. Returns false if the message is not wanted.
    fn send(&self, message: Message) -> bool;

    /// Whether the job should stop.
    fn is_dropped(&self) -> bool;
}

/// Takes a run's output, and its position from time to time. The defaults drop both.
pub trait RunSink {
    /// Takes the text of some solutions.
    fn write(&mut self, _text: &[u8]) -> Result<(), Error> {
        Ok(())
    }

    /// Is called when there is nothing to write for now.
    fn flush(&mut self) -> Result<(), Error> {
        Ok(())
    }

    /// Hears how many seconds the run is expected to take.
    fn announce(&mut self, _seconds: f64) {}

    /// Whether it may save runs, or have one to resume. Every count then needs a plan.
    fn saves_runs(&self) -> bool {
        false
    }

    /// A count or list of this graph that has been saved or given, for which `is_wanted` holds.
    fn resume(
        &mut self,
        _: &Graph,
        _is_wanted: &dyn Fn(&SavedRun) -> bool,
    ) -> Result<Option<SavedRun>, Error> {
        Ok(None)
    }

    /// Hears that a count or a list begins, or goes on, with this plan. The last argument gives the run as it
    /// stands. A list that begins with a race calls this before its first solution, and again with its plan.
    fn begin(
        &mut self,
        _: &Graph,
        _: &Plan,
        _: &dyn Fn() -> Result<SavedRun, Error>,
    ) -> Result<(), Error> {
        Ok(())
    }

    /// Whether this count or list has a checkpoint.
    fn saves(&self) -> bool {
        false
    }

    /// Whether it is time to save.
    fn is_due(&self) -> bool {
        false
    }

    /// Saves a run that covers just what has been written.
    fn save(&mut self, _: SavedRun) -> Result<(), Error> {
        Ok(())
    }

    /// Keeps a finished run for the next save.
    fn keep(&mut self, _: SavedRun) {}
}

/// The sink of a run that writes and saves nothing.
impl RunSink for () {}
