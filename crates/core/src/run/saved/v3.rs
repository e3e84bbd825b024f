//! A run in format 3 of the checkpoint. It is one in format 2, and a list of sections.
//!
//! These types are the format. See `v1.rs`. A run has a section only if it needs that. So a new kind of job, or
//! of table, adds a variant at the end of [`Section`], and all files that were written before still open.

#![allow(missing_docs)]

use serde::{Deserialize, Serialize};

use super::v1::{self, Text};
use super::v2;

#[derive(Clone, Serialize, Deserialize)]
pub struct Run {
    pub base: v2::Run,
    pub sections: Vec<Section>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Section {
    /// It is a list that has no plan yet. The plan in `base` then only names the job.
    Racing,
    /// The solutions that the race of a list has written, in rising order. The plan passes over them. For each
    /// 64 edges, a solution has a word with the low bits of their marks and one with the high bits. Colors first
    /// appear in the order 1, 2, 3. With a palette, each word has the numbers of four colors, from the low end.
    Raced(Vec<Vec<[u64; 2]>>),
    /// The name of the question's palette, or else the text of its file.
    Palette(Text),
    /// What the question asks about weights.
    Least,
    Greatest,
    EachWeight,
    /// The cost of the best solutions. A color costs the distance of its weight from the best one, divided by
    /// the greatest common divisor of all those distances.
    BestCost(i128),
    /// For each table in `base`, twice the cost of each entry.
    TableCosts(Vec<Vec<i128>>),
}

impl Section {
    /// Whether it is about the question or the plan, and not about how far the run has come.
    pub fn is_of_the_plan(&self) -> bool {
        !matches!(self, Self::Racing | Self::Raced(_) | Self::TableCosts(_))
    }
}

impl From<v2::Run> for Run {
    fn from(base: v2::Run) -> Self {
        Self { base, sections: Vec::new() }
    }
}

impl From<v1::Run> for Run {
    fn from(base: v1::Run) -> Self {
        v2::Run::from(base).into()
    }
}
