//! Count, list, find and sample the 3-edge colorings and Hamiltonian cycles of graphs of degree at
//! most 3. This crate has the graphs, the plans and the engines; it does no I/O and starts no thread.
//!
//! A [`Solver`] answers a [`Question`] about a [`Graph`]:
//!
//! ```
//! use tait_core::{Graph, Kind, Question, Solver};
//!
//! let k4 = Graph::from_edges(4, [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)])?;
//! let tally = Solver::new().count(&k4, &Question::new(Kind::Colorings).and(Kind::Cycles))?;
//! assert_eq!(tally.get(Kind::Colorings), Some(&1.into()));
//! assert_eq!(tally.get(Kind::Cycles), Some(&3.into()));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! It first makes a [`Plan`]: an order of the vertices, in which a *soft* vertex meets one painted
//! edge and branches, while a *rigid* one meets more and can only fail or go on. The plan divides
//! into *tasks*, each with a few edges fixed. An [`Engine`] runs each task and hands its solutions
//! to a [`Sink`], which can stop it:
//!
//! ```
//! use std::ops::ControlFlow;
//! use tait_core::{Kind, Question, Solution, Solver, named};
//!
//! let mut cycles = Vec::new();
//! Solver::new().list(&named::graph("c60")?, &Question::new(Kind::Cycles), &mut |found: Solution| {
//!     if let Solution::Cycle(cycle) = found {
//!         cycles.push(cycle.vertices().collect::<Vec<_>>());
//!     }
//!     if cycles.len() < 5 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
//! })?;
//! assert_eq!((cycles.len(), cycles[0].len()), (5, 60));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! `tait-parallel` runs the tasks on all cores, and `tait-formats` reads graphs from files.

// The layers, from the bottom up. Each uses only those before it, as `tests/layers.rs` checks.
mod random;

mod work;

mod tuning;

mod graph;

mod options;

mod fraction;

mod error;

mod control;

mod explain;

mod simd;

mod weight;

mod palette;

mod kind;

mod question;

mod count;

mod tally;

mod solution;

mod method;

mod partial_cycle;

mod plan;

mod engines;

mod kinds;

mod run;

mod planner;

mod solver;

pub use count::{Count, ParseCountError};
pub use error::Error;
pub use fraction::{Fraction, ParseFractionError};
pub use graph::{Edge, Filar, Graph, GraphError, Link, Subgraph, Vertex, named};
pub use kind::Kind;
#[doc(no_inline)]
pub use num_bigint::BigUint;
pub use options::{Engine, Options, Reduction, Simd, SweepShape};
pub use palette::{Palette, PaletteBuilder, PaletteError};
pub use plan::{KindPlan, Merge, Plan, Shard};
pub use question::Question;
pub use run::Stats;
pub use solution::{
    Color, Coloring, Cycle, Matching, OwnedSolution, PaletteColoring, Path, Sink, Solution,
};
pub use solver::{EdgeCounts, Encode, Invariant, Proof, Solutions, Solver, Value, ValueType};
pub use tally::Tally;
pub use weight::{Optimum, ParseWeightError, Weight};

/// How `tait-parallel` lends the verbs its threads, its output and its checkpoints. This is no part of
/// the public interface, and may change in any release; that crate depends on this one's exact version.
#[doc(hidden)]
pub mod machinery {
    pub use crate::control::{Control, Limits};
    pub use crate::run::{
        Job, JobOutbox, Jobs, Message, RunSink, Runtime, SavedRun, Stored, Threads, v1, v2, v3,
    };
    pub use crate::solver::SolverState;
    pub use crate::work::Work;
}
