//! A plan that is taken from another run's checkpoint.

use std::path::{Path, PathBuf};

use tait_core::machinery::SavedRun;
use tait_core::{Graph, Shard};

use super::{Current, MISCOUNTS, file, name};
use crate::{Error, Job};

/// The plan in a checkpoint. Shards that run it fit the shard that saved it, whichever release or
/// engine option that had.
pub struct SavedPlan {
    path: PathBuf,
    job: Job,
    saved: Current,
}

impl SavedPlan {
    /// Reads a checkpoint, which another run may be using. It must be that of a single graph.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (path, state) = (path.as_ref().to_owned(), file::read(path.as_ref())?);
        let Some(mut saved) = state.current.filter(|_| state.graphs == 0) else {
            let reason = "it holds no plan of a single graph; a count with -o keeps its plan only while it \
                          runs, and so does a list of tait 1.0, whose other shards must then be run by 1.0 too";
            return Err(refusal(&path, reason));
        };
        saved.runs.iter_mut().for_each(SavedRun::drop_tables);
        Ok(Self { path, job: state.job, saved })
    }

    /// A new run of the plan, for a shard. `digest` is the hash of the input, which is just that graph.
    /// `None` for a list that had no plan yet, as any plan then fits.
    pub(crate) fn run(
        &self,
        (graph, digest): (&Graph, u64),
        is_wanted: &dyn Fn(&SavedRun) -> bool,
        shard: Shard,
    ) -> Result<Option<SavedRun>, Error> {
        let refuse = |reason: &str| Err(refusal(&self.path, reason));
        match self.saved.runs.iter().find(|run| is_wanted(run)) {
            _ if self.saved.digest != digest => {
                refuse("it belongs to another graph, or to this one in another format")
            }
            None => refuse(&format!("it belongs to another question, {}", self.job)),
            Some(run) if run.miscounts(graph)? => refuse(MISCOUNTS),
            Some(run) => Ok(run.has_plan().then(|| run.restarted(graph, shard)).transpose()?),
        }
    }
}

fn refusal(path: &Path, reason: &str) -> Error {
    Error::Checkpoint(format!("cannot take the plan from {}: {reason}", name(path)))
}
