//! Format 1 of the checkpoint's state, as release 1.0 wrote it. `tait-core` has the form of each run.
//! Format 2 differs in that form, and adds `v2.rs`. Format 3 differs from 2 only in that form.
//!
//! These types are the format: bincode writes their fields by position. They must never change.
//! `convert.rs` maps the live types to and from them.

use serde::{Deserialize, Serialize};
use tait_core::machinery::v1 as run;

#[derive(Serialize, Deserialize)]
pub struct State<Run> {
    pub job: Job,
    pub graphs: u64,
    pub digest: u64,
    pub skipped: u64,
    /// Rows of the number of vertices, the counts, and how many graphs have them.
    pub summary: Vec<(u64, run::Tally, u64)>,
    pub output_len: u64,
    pub output_tail_hash: u64,
    pub current: Option<Current<Run>>,
    pub is_finished: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Job {
    pub command: run::Text,
    pub counts: Vec<run::Kind>,
    pub is_summary: bool,
    pub shard: run::Shard,
    pub shards_by_graph: bool,
}

#[derive(Serialize, Deserialize)]
pub struct Current<Run> {
    pub digest: u64,
    pub vertices: u64,
    pub runs: Vec<Run>,
}
