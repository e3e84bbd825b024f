//! A plan: for each kind of solution, a reduced graph, an engine, and the way its work divides into tasks.
//!
//! A plan is plain data, which the `planner` layer makes, a checkpoint keeps, and the engines follow.
//! [`Tasks`] yields its tasks in order.

// Each module uses only those before it, as `tests/layers.rs` checks.
mod scheme;

mod model;

mod layout;

mod small;

mod forest;

mod contraction;

mod shard;

mod subplan;

mod depth;

mod summary;

mod spec;

mod tasks;

mod progress;

pub(crate) use contraction::{Contraction, PieceTable, quotient, translate};
pub(crate) use depth::{node_price, tasks_after};
pub(crate) use forest::{Forest, Postfix};
pub(crate) use layout::{Ending, Layout, Slot, Slots, Step};
pub(crate) use model::{Half, Model};
pub(crate) use progress::ProgressEstimator;
pub(crate) use scheme::{MAX_WIDTH, Scheme};
pub use shard::Shard;
pub(crate) use small::SmallPlan;
pub use spec::Plan;
pub(crate) use spec::{Obstruction, PlanSpec};
pub(crate) use subplan::{Branching, Depths, EngineSetup, Goal, Order, Reduced, Subplan};
pub use summary::{KindPlan, Merge};
pub(crate) use tasks::{Task, Tasks};
