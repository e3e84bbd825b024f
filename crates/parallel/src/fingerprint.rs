//! Telling whether two shards are parts of the same whole.

use std::fmt;

use tait_core::Graph;
use tait_core::machinery::SavedRun;
use xxhash_rust::xxh3::Xxh3Default;

/// A hash of a graph, a question, and all in their plan that decides what each shard holds.
///
/// Shards with the same fingerprint are disjoint and together complete, whichever releases ran
/// them. It is displayed as 16 hexadecimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fingerprint(u64);

impl Fingerprint {
    pub(crate) fn of(graph: &Graph, run: &SavedRun) -> Self {
        let mut hasher = Xxh3Default::new();
        hasher.update(tait_formats::to_sparse6(graph).as_bytes());
        hasher.update(&division(run));
        Self(hasher.digest())
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:016x}", self.0)
    }
}

/// Whether the plans of two runs on one graph give each shard the same solutions.
pub(crate) fn divide_alike(a: &SavedRun, b: &SavedRun) -> bool {
    division(a) == division(b)
}

/// A plan that an older format can hold has the same bytes as there.
fn division(run: &SavedRun) -> Vec<u8> {
    let (division, config) = (run.division(), bincode::config::standard());
    let sections = Vec::from_iter(run.plan_sections());
    match &division {
        _ if !sections.is_empty() => bincode::serde::encode_to_vec((&division, sections), config),
        (plan, methods) if methods.is_empty() => bincode::serde::encode_to_vec(plan, config),
        _ => bincode::serde::encode_to_vec(&division, config),
    }
    .expect("numbers and lists can always be written to memory")
}
