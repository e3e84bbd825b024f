//! The hash by which a checkpoint knows its input.

use std::hash::Hasher;

use xxhash_rust::xxh3::Xxh3Default;

use super::intake::Chunk;

/// A hash of all graphs so far, as they were written.
#[derive(Clone, Default)]
pub(super) struct Digest(Xxh3Default);

impl Digest {
    pub fn add(&mut self, Chunk { feed, range }: &Chunk) {
        range.clone().for_each(|index| feed.batch.digest(index, &mut self.0));
    }

    pub fn value(&self) -> u64 {
        self.0.finish()
    }

    /// The value that it would have after the first graph of a chunk.
    pub fn value_with_first(&self, Chunk { feed, range }: &Chunk) -> u64 {
        let mut hasher = self.0.clone();
        feed.batch.digest(range.start, &mut hasher);
        hasher.finish()
    }
}
