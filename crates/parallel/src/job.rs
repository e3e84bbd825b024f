//! What a run is to do, whatever its input.

use std::fmt;

use tait_core::{Invariant, Kind, Shard};

/// What a [`Stream`](crate::Stream) is to do. A checkpoint serves only the job that made it.
#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    pub(crate) name: String,
    /// The kinds that it counts, if the checkpoint keeps the result: that of one graph, or a summary.
    pub(crate) counts: Vec<Kind>,
    /// The invariants that it makes a summary of.
    pub(crate) invariants: Vec<Invariant>,
    pub(crate) is_summary: bool,
    pub(crate) shard: Shard,
    /// Whether shards divide the graphs of a stream, or else the tasks of each graph.
    pub(crate) shards_by_graph: bool,
}

impl Job {
    /// A job whose results are its output. The name is all that tells it from another, so it should
    /// hold every setting that shapes those results.
    pub fn new(name: impl Into<String>) -> Self {
        Self {
            name: name.into(),
            counts: Vec::new(),
            invariants: Vec::new(),
            is_summary: false,
            shard: Shard::WHOLE,
            shards_by_graph: false,
        }
    }

    /// The input is one graph, and the command counts these kinds, each once. The checkpoint keeps the
    /// counts and no output, and those of all shards can be [merged](crate::merge).
    pub fn count_of_one_graph(self, kinds: &[Kind]) -> Self {
        Self { counts: kinds.to_vec(), invariants: Vec::new(), is_summary: false, ..self }
    }

    /// The command [adds](crate::Backend::add_to_summary) counts of these kinds to the summary. The
    /// summaries of all [shards by graph](Self::shard_by_graph) can be [merged](crate::merge).
    pub fn summary(self, kinds: &[Kind]) -> Self {
        Self { counts: kinds.to_vec(), invariants: Vec::new(), is_summary: true, ..self }
    }

    /// As [`summary`](Self::summary), for a command that [adds](crate::Backend::add_values_to_summary) the
    /// values of these invariants.
    pub fn summary_of_invariants(self, invariants: &[Invariant]) -> Self {
        Self { invariants: invariants.to_vec(), ..self.summary(&[]) }
    }

    /// Counts and lists only this shard of each graph's solutions.
    pub fn shard(self, shard: Shard) -> Self {
        Self { shard, shards_by_graph: false, ..self }
    }

    /// Takes only every Nth graph of the input, for N shards.
    pub fn shard_by_graph(self, shard: Shard) -> Self {
        Self { shard, shards_by_graph: true, ..self }
    }

    /// Whether the checkpoint keeps the counts of one graph.
    pub(crate) fn is_single(&self) -> bool {
        !self.counts.is_empty() && !self.is_summary
    }
}

impl fmt::Display for Job {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{}", tait_formats::printable(&self.name))?;
        if self.shard != Shard::WHOLE {
            write!(f, " --shard {}/{}", self.shard.index(), self.shard.count())?;
        }
        f.write_str(if self.shards_by_graph { " --shard-by graph`" } else { "`" })
    }
}
