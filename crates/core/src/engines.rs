//! The engines. Each runs one task of a plan, and sends its solutions to a sink as raw marks.
//!
//! [`paper`] and [`search`] visit every coloring, [`backtrack`] every cycle, and [`consistency`] every
//! coloring by a palette. [`sweep`] counts without
//! visiting, along an order of the vertices, and [`tree`] does so over a tree of cuts. [`pfaffian`] counts
//! the matchings of a planar graph. [`sat`] learns clauses, and cannot count. [`witness`] looks for one
//! solution, needs no plan, and may give up.

pub(crate) mod backtrack;
pub(crate) mod consistency;
pub(crate) mod paper;
pub(crate) mod pfaffian;
pub(crate) mod ranked;
pub(crate) mod sat;
pub(crate) mod search;
pub(crate) mod sweep;
pub(crate) mod tree;
pub(crate) mod witness;

use std::panic::{RefUnwindSafe, UnwindSafe};

use crate::Count;
use crate::weight::Cost;
use crate::work::Work;

/// The auto traits that `Solver` has promised, and so all that it keeps in a box must have.
pub(crate) trait AutoTraits: Send + Sync + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + UnwindSafe + RefUnwindSafe> AutoTraits for T {}

/// What an engine found in one task.
pub(crate) struct Counted {
    pub count: Count,
    pub steps: u64,
    /// If it is over the budget, the engine gave up, and the count is only a lower bound.
    pub work: Work,
}

/// Each cost that the solutions of a task have, with its count.
pub(crate) type ByCost = Vec<(Cost, Count)>;

/// A task's count that is partly done, as a checkpoint keeps it.
pub(crate) enum Snapshot {
    Order(sweep::SavedSweep),
    Tree(tree::SavedTables),
}

impl Snapshot {
    pub fn of_order(self) -> Option<sweep::SavedSweep> {
        if let Self::Order(saved) = self { Some(saved) } else { None }
    }

    pub fn of_tree(self) -> Option<tree::SavedTables> {
        if let Self::Tree(saved) = self { Some(saved) } else { None }
    }
}
