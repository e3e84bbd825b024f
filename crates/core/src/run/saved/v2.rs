//! A run in format 2 of the checkpoint. It is one in format 1, with more about each subplan.
//!
//! These types are the format, and must never change. See `v1.rs`.

#![allow(missing_docs)]

use serde::{Deserialize, Serialize};

use super::v1;

#[derive(Clone, Serialize, Deserialize)]
pub struct Run {
    /// Its order is empty if no subplan follows one on the graph itself.
    pub base: v1::Run,
    /// One for each subplan. It is empty if all run the plan's engine on the graph itself, as in format 1.
    pub methods: Vec<Method>,
    /// The tables of a count over a tree that is partly done, each with its node.
    pub tables: Vec<(u64, v1::Block)>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Method {
    pub engine: Engine,
    /// If there is one, the edges of the subplan are those of the kernel.
    pub kernel: Option<Kernel>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum Engine {
    Search {
        with_colorings: bool,
    },
    Sweep,
    Tree(Forest),
    Backtrack,
    Pfaffian,
    Sat {
        with_quick_search: bool,
    },
    /// A sweep whose count is multiplied.
    SweepBySymmetry {
        multiplicity: u64,
    },
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Kernel {
    /// An edge of the user's graph, and its mark.
    pub pins: Vec<(u32, u8)>,
    pub pieces: Forest,
    /// In 64-bit digits, the least significant first.
    pub factor: Vec<u64>,
    pub order: Vec<u32>,
    pub middle: u64,
}

/// In postfix: a vertex, or `None` to merge the two parts before it.
pub type Forest = Vec<Option<u32>>;

impl From<v1::Run> for Run {
    fn from(base: v1::Run) -> Self {
        Self { base, methods: Vec::new(), tables: Vec::new() }
    }
}
