//! Reductions: what can be settled about a graph before an engine runs.
//!
//! `forced.rs` finds the edges whose marks are forced, and the plain reasons for there being no solution.
//! `blocks.rs` divides the graph along its small cuts. `pieces.rs` counts inside the small blocks, and
//! contracts them to make a [`Kernel`](super::Kernel).

mod blocks;
mod forced;
mod pieces;

pub(super) use blocks::Blocks;
pub(super) use forced::force_edges;
pub(super) use pieces::{Contraction, contract_pieces};

/// Why there is no solution.
pub(super) type Obstruction = &'static str;
