//! Checkpoints: what a job has done, kept safe in a file.
//!
//! The types here may change freely. Those in `v1.rs` are what the file holds.

mod convert;
mod file;
mod lock;
mod merge;
mod saved_plan;
mod v1;
mod v2;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tait_core::machinery::SavedRun;

pub use merge::{Merged, merge};
pub use saved_plan::SavedPlan;

use crate::file_system::{Syncs, name};
use crate::output::Extent;
use crate::{Error, Job, Notice, Summary};
use lock::Lock;

/// What follows a checkpoint's name in those of its lock, and of a save that is being written.
const LOCK: &str = ".lock";
const DRAFT: &str = ".new";

pub(crate) const MISCOUNTS: &str =
    "with its plan, tait 1.0 misses or repeats colorings of this graph";

/// All that is in a checkpoint.
#[derive(Clone)]
pub(crate) struct State {
    pub job: Job,
    /// The graphs that are behind the run, and a hash of them.
    pub graphs: u64,
    pub digest: u64,
    pub skipped: u64,
    pub summary: Summary,
    pub output: Extent,
    /// The next graph, if work on it has begun.
    pub current: Option<Current>,
    pub is_finished: bool,
}

#[derive(Clone)]
pub(crate) struct Current {
    /// The hash of the input up to and including this graph.
    pub digest: u64,
    pub vertices: u64,
    /// A filter can ask several questions. At most one run is unfinished.
    pub runs: Vec<SavedRun>,
}

impl State {
    pub fn new(job: Job) -> Self {
        let (graphs, digest, skipped, summary, output, current, is_finished) = Default::default();
        Self { job, graphs, digest, skipped, summary, output, current, is_finished }
    }
}

/// A file in which a [`Stream`](crate::Stream) saves its progress, and from which it resumes. It is
/// locked against other runs for as long as this exists.
pub struct Checkpoint {
    path: PathBuf,
    interval: Duration,
    saved_at: Instant,
    /// How long the last save took. At least as long is left for work, however short the interval.
    last_save: Duration,
    pub(crate) job: Job,
    /// What the file held when it was opened.
    pub(crate) loaded: Option<State>,
    /// Warnings that are yet to be passed on.
    pub(crate) notices: Vec<Notice>,
    pub(crate) syncs: Syncs,
    _lock: Lock,
}

impl Checkpoint {
    /// The file need not exist. One that is in use, damaged, or for another job is refused, and left as
    /// it is.
    pub fn open(path: impl AsRef<Path>, job: Job) -> Result<Self, Error> {
        let (path, interval) = (path.as_ref(), Duration::from_secs(30));
        let (lock, warning) = Lock::take(path)?;
        let loaded = if path.exists() { Some(file::read(path)?) } else { None };
        if let Some(state) = loaded.as_ref().filter(|state| state.job != job) {
            return Err(refusal(
                path,
                format_args!("it belongs to {}, and this is {job}", state.job),
            ));
        }
        let (path, saved_at, last_save) = (path.to_owned(), Instant::now(), Duration::ZERO);
        let (notices, syncs) = (Vec::from_iter(warning), Syncs::default());
        Ok(Self { path, interval, saved_at, last_save, job, loaded, notices, syncs, _lock: lock })
    }

    /// Sets the time between saves. The default is 30 seconds.
    pub fn every(self, interval: Duration) -> Self {
        Self { interval, ..self }
    }

    pub(crate) fn is_due(&self) -> bool {
        self.saved_at.elapsed() >= self.interval.max(self.last_save)
    }

    /// `began` is when the output began to be synced for this save.
    pub(crate) fn save(&mut self, state: State, began: Instant) -> Result<(), Error> {
        let failure = |verb: &str| Error::io(format!("{verb} the checkpoint {}", name(&self.path)));
        file::write(&self.path, state, &mut self.syncs).map_err(failure("save"))?;
        self.notices.extend(self.syncs.refusal.take().map(failure("sync")).map(Notice::NoSync));
        (self.saved_at, self.last_save) = (Instant::now(), began.elapsed());
        Ok(())
    }

    pub(crate) fn refusal(&self, reason: impl std::fmt::Display) -> Error {
        refusal(&self.path, reason)
    }
}

fn refusal(path: &Path, reason: impl std::fmt::Display) -> Error {
    Error::Checkpoint(format!("cannot use the checkpoint {}: {reason}", name(path)))
}

/// The path with more after its file name.
fn sibling(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
