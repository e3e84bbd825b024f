//! What format 2 adds to the checkpoint's state. Like the types of `v1.rs`, this must never change.

use serde::{Deserialize, Serialize};
use tait_core::machinery::v1::Text;

/// A summary of invariants. It follows the state in the file of a job that makes one, and in no other.
#[derive(Serialize, Deserialize)]
pub struct Invariants {
    pub names: Vec<Text>,
    /// Rows of the number of vertices, the values as they are displayed, and how many graphs have them.
    pub summary: Vec<(u64, Vec<Text>, u64)>,
}
