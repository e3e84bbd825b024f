//! Adding up the checkpoints of a job's shards.

use std::collections::BTreeMap;
use std::path::Path;

use tait_core::machinery::SavedRun;
use tait_core::{Invariant, Kind, Tally};

use super::{DRAFT, LOCK, State, file, name, sibling};
use crate::fingerprint::divide_alike;
use crate::{Error, Row, Summary};

/// The result of a whole job.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Merged {
    /// The name of the [`Job`](crate::Job).
    pub name: String,
    /// What was counted.
    pub kinds: Vec<Kind>,
    /// For a summary of invariants, which they are.
    pub invariants: Vec<Invariant>,
    /// For the count of one graph, that graph's row.
    pub count: Option<Row>,
    /// For a summary, its rows.
    pub summary: Summary,
    /// For a summary, the graphs that were read.
    pub graphs: u64,
    /// The bad ones among them, which are in no row.
    pub skipped: u64,
}

/// Adds up the checkpoints of the shards of a count or a summary.
///
/// It fails unless the files are all the shards of one job, each finished and each once. The files
/// that a running shard keeps beside its checkpoint are passed over.
pub fn merge(paths: &[impl AsRef<Path>]) -> Result<Merged, Error> {
    let paths: Vec<&Path> = paths.iter().map(AsRef::as_ref).collect();
    let mut first: Option<(&Path, State)> = None;
    let mut shards: BTreeMap<u64, &Path> = BTreeMap::new();
    let (mut tally, mut summary, mut faults) = (Tally::default(), Summary::default(), Vec::new());
    let mut skipped = 0u64;
    for &path in paths.iter().filter(|path| !is_companion(path, &paths)) {
        let mut state = file::read(path)?;
        let (job, here) = (&state.job, name(path));
        let shard = format!("shard {}/{}", job.shard.index(), job.shard.count());
        if job.counts.is_empty() && job.invariants.is_empty() {
            faults.push(format!(
                "{here} is from {job}; only the count of one graph, or a summary, can be merged"
            ));
            continue;
        }
        match &first {
            Some((other, model)) if !is_same_job(model, &state) => {
                faults.push(format!(
                    "{here} is foreign: it is not from the job, input and plan of {}",
                    name(other)
                ));
                continue;
            }
            _ if !state.is_finished => faults.push(format!("{shard} is unfinished: {here}")),
            _ => {}
        }
        if let Some(other) = shards.insert(job.shard.index(), path) {
            faults.push(format!("{shard} is repeated: {} and {here}", name(other)));
        }
        skipped = skipped.saturating_add(state.skipped);
        if let Some(current) =
            state.current.as_ref().filter(|_| state.is_finished && job.is_single())
        {
            let tallies =
                current.runs.iter().map(SavedRun::tally).collect::<Result<Vec<_>, _>>()?;
            let counted =
                Vec::from_iter(tallies.iter().flat_map(Tally::iter).map(|(kind, _)| kind));
            if counted.len() != job.counts.len()
                || !job.counts.iter().all(|kind| counted.contains(kind))
            {
                faults.push(format!("{here} has not counted each kind of its job just once"));
            }
            tallies.iter().for_each(|each| tally += each);
        }
        summary.absorb(&mut state.summary);
        // Only a finished shard knows its whole input.
        if first.as_ref().is_none_or(|(_, model)| !model.is_finished && state.is_finished) {
            first = Some((path, state));
        }
    }
    let Some((_, model)) = first else {
        faults.extend(faults.is_empty().then(|| "no shard has saved a checkpoint yet".into()));
        return Err(Error::Checkpoint(format!("cannot merge: {}", faults.join("; "))));
    };
    faults.extend(missing(&shards, model.job.shard.count()));
    let count = model.current.filter(|_| !model.job.is_summary).map(|current| Row {
        vertices: current.vertices,
        tally,
        values: Vec::new(),
        graphs: 1,
    });
    if faults.is_empty() && count.is_none() && !model.job.is_summary {
        faults.push("the shards read no graph".into());
    }
    match faults.is_empty() {
        true => Ok(Merged {
            name: model.job.name,
            kinds: model.job.counts,
            invariants: model.job.invariants,
            count,
            summary,
            graphs: model.graphs,
            skipped,
        }),
        false => Err(Error::Checkpoint(format!("cannot merge:\n  {}", faults.join("\n  ")))),
    }
}

/// Whether a file is the lock of a checkpoint, or a save that is being written. Either may be gone by
/// the time that it is looked at.
fn is_companion(path: &Path, all: &[&Path]) -> bool {
    let checkpoint = path.with_extension("");
    if path == sibling(&checkpoint, LOCK) {
        return path.metadata().map_or(true, |metadata| metadata.len() == 0);
    }
    let lock = sibling(&checkpoint, LOCK);
    path == sibling(&checkpoint, DRAFT) && (lock.exists() || all.contains(&lock.as_path()))
}

fn is_same_job(a: &State, b: &State) -> bool {
    let job = |state: &State| {
        (state.job.name.clone(), state.job.shard.count(), state.job.shards_by_graph)
    };
    let is_same_input = match (&a.current, &b.current) {
        _ if !a.is_finished || !b.is_finished => true,
        (Some(a), Some(b)) => {
            let mut plans = a.runs.iter().zip(&b.runs);
            a.digest == b.digest
                && a.runs.len() == b.runs.len()
                && plans.all(|(a, b)| divide_alike(a, b))
        }
        (None, None) => (a.graphs, a.digest) == (b.graphs, b.digest),
        _ => false,
    };
    job(a) == job(b) && is_same_input
}

/// Names the shards below `count` that are absent, in ranges.
fn missing(shards: &BTreeMap<u64, &Path>, count: u64) -> Option<String> {
    let mut next = 0;
    let mut gaps = Vec::new();
    for present in shards.keys().copied().chain([count]) {
        match present.saturating_sub(next) {
            0 => {}
            1 => gaps.push(format!("{next}/{count}")),
            2 => gaps.push(format!("{next}/{count}, {}/{count}", next + 1)),
            _ => gaps.push(format!("{next}/{count} to {}/{count}", present - 1)),
        }
        next = present.saturating_add(1);
    }
    (!gaps.is_empty()).then(|| format!("missing: shard {}", gaps.join(", ")))
}
