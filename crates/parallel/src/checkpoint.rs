//! Checkpoints: what a job has done, kept safe in a file.
//!
//! The types here, with all that they contain, are format 1 of that file. To change one, give the
//! format a new number, keep the old types, and convert from them in `file.rs`.

mod file;
mod lock;
mod merge;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use tait_core::{Kind, Shard, Tally};

pub use merge::{Merged, merge};

use crate::Error;
use crate::ledger::Run;
use crate::output::Extent;
use lock::Lock;

/// How many graphs have each number of vertices and each tally.
pub type Summary = BTreeMap<(u64, Tally), u64>;

/// What a run is to do, whatever its input.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Job {
    /// The command, with every option that shapes its results.
    pub command: String,
    /// The kinds that it counts, if the checkpoint keeps the result: that of one graph, or a summary.
    pub counts: Vec<Kind>,
    /// Whether it is a summary.
    pub is_summary: bool,
    /// The part of the work that is this run's.
    pub shard: Shard,
    /// Whether shards divide the graphs of a stream, or else the tasks of each graph.
    pub shards_by_graph: bool,
}

impl std::fmt::Display for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "`{}", tait_formats::printable(&self.command))?;
        if self.shard != Shard::WHOLE {
            write!(f, " --shard {}/{}", self.shard.index(), self.shard.count())?;
        }
        f.write_str(if self.shards_by_graph { " --shard-by graph`" } else { "`" })
    }
}

/// All that is in a checkpoint.
#[derive(Clone, Debug, Serialize, Deserialize)]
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

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Current {
    /// The hash of the input up to and including this graph.
    pub digest: u64,
    pub vertices: u64,
    /// A filter can ask several questions. At most one run is unfinished.
    pub runs: Vec<Run>,
}

impl State {
    pub fn new(job: Job) -> Self {
        let (graphs, digest, skipped, summary, output, current, is_finished) = Default::default();
        Self { job, graphs, digest, skipped, summary, output, current, is_finished }
    }
}

/// A checkpoint file that this process alone may use.
pub struct Checkpoint {
    path: PathBuf,
    interval: Duration,
    saved_at: Instant,
    /// How long the last save took. At least as long is left for work, however short the interval.
    last_save: Duration,
    /// What the file held when it was opened.
    pub(crate) loaded: Option<State>,
    _lock: Lock,
}

impl Checkpoint {
    /// Refuses a file that is in use, damaged, or for another job, and leaves it as it is.
    pub fn open(path: &Path, job: &Job, interval: Duration) -> Result<Self, Error> {
        let lock = Lock::take(path)?;
        let loaded = if path.exists() { Some(file::read(path)?) } else { None };
        if let Some(state) = loaded.as_ref().filter(|state| state.job != *job) {
            return Err(refusal(
                path,
                format_args!("it belongs to {}, and this is {job}", state.job),
            ));
        }
        let (path, saved_at, last_save) = (path.to_owned(), Instant::now(), Duration::ZERO);
        Ok(Self { path, interval, saved_at, last_save, loaded, _lock: lock })
    }

    pub(crate) fn is_due(&self) -> bool {
        self.saved_at.elapsed() >= self.interval.max(self.last_save)
    }

    /// `began` is when the output began to be synced for this save.
    pub(crate) fn save(&mut self, state: &State, began: Instant) -> Result<(), Error> {
        file::write(&self.path, state)
            .map_err(Error::io(format_args!("save the checkpoint {}", name(&self.path))))?;
        (self.saved_at, self.last_save) = (Instant::now(), began.elapsed());
        Ok(())
    }

    pub(crate) fn other_input(&self) -> Error {
        refusal(&self.path, "it belongs to another graph, or to a stream that begins differently")
    }
}

fn name(path: &Path) -> String {
    tait_formats::printable(&path.to_string_lossy())
}

fn refusal(path: &Path, reason: impl std::fmt::Display) -> Error {
    Error::Refused(format!("cannot use the checkpoint {}: {reason}", name(path)))
}

/// The path with more after its file name.
fn sibling(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
