//! Dealing the tasks of a plan to several machines.

use serde::{Deserialize, Serialize};

use crate::question::Mark;
use crate::random::{GOLDEN, mix};

/// One of several disjoint sets of tasks. What it holds depends only on the job and on their number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "UncheckedShard")]
pub struct Shard {
    pub(crate) index: u64,
    pub(crate) count: u64,
}

#[derive(Deserialize)]
#[serde(rename = "Shard")]
struct UncheckedShard {
    index: u64,
    count: u64,
}

impl TryFrom<UncheckedShard> for Shard {
    type Error = &'static str;

    fn try_from(UncheckedShard { index, count }: UncheckedShard) -> Result<Self, Self::Error> {
        Self::new(index, count).ok_or("the index of a shard must be below the number of shards")
    }
}

impl Shard {
    /// The only shard of one.
    pub const WHOLE: Self = Self { index: 0, count: 1 };

    /// Shard `index` of `count`, from 0. `None` unless `index < count`.
    pub fn new(index: u64, count: u64) -> Option<Self> {
        (index < count).then_some(Self { index, count })
    }

    /// Which shard this is, from 0.
    pub fn index(self) -> u64 {
        self.index
    }

    /// How many shards there are.
    pub fn count(self) -> u64 {
        self.count
    }

    /// Tasks are dealt by a hash, not in turn. Their sizes repeat in patterns, so that every Nth task
    /// could be a large one.
    pub(super) fn holds(self, subplan: usize, marks: &[Mark]) -> bool {
        let hash = (marks.iter())
            .fold(subplan as u64, |hash, &mark| mix(hash.wrapping_add(GOLDEN) ^ u64::from(mark)));
        hash % self.count == self.index
    }
}
