//! A run in format 3 of the checkpoint. It is one in format 2, with what the race has written of a list.
//!
//! These types are the format. See `v1.rs`.

#![allow(missing_docs)]

use serde::{Deserialize, Serialize};

use super::{v1, v2};

#[derive(Clone, Serialize, Deserialize)]
pub struct Run {
    pub base: v2::Run,
    /// Whether it is a list that has no plan yet. The plan in `base` then only names the job.
    pub is_racing: bool,
    /// The solutions that the race has written, in rising order. The plan passes over them. For each 64
    /// edges, a solution has a word with the low bits of their marks and one with the high bits. Colors
    /// first appear in the order 1, 2, 3.
    pub raced: Vec<Vec<[u64; 2]>>,
}

impl From<v2::Run> for Run {
    fn from(base: v2::Run) -> Self {
        Self { base, is_racing: false, raced: Vec::new() }
    }
}

impl From<v1::Run> for Run {
    fn from(base: v1::Run) -> Self {
        v2::Run::from(base).into()
    }
}
