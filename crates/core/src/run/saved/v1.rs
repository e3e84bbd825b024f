//! A run in format 1 of the checkpoint, as release 1.0 wrote it. `tait-parallel` has the job around it.
//!
//! These types are the format: bincode writes their fields and variants by position. They use nothing
//! from the rest of the program, and must never change. `convert.rs` maps the live types to and from
//! them. A new format gets a file of its own beside this one.
//!
//! Decoding allocates in proportion to the bytes that are really there, whatever lengths they claim:
//! serde grows a `Vec` as its items arrive, and a [`Text`] is borrowed before it is copied.

#![allow(missing_docs)]

use serde::{Deserialize, Deserializer, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub struct Run {
    pub plan: Plan,
    pub task_part: u64,
    pub task_marks: Vec<u8>,
    pub is_finished: bool,
    pub tally: Tally,
    pub snapshot: Option<Snapshot>,
    pub listed: u64,
    pub listed_in_task: u64,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Plan {
    /// Bit `k` is set if [`Kind`] number `k` is asked for.
    pub kinds: u8,
    /// The two ends of an edge, and whether it is required or else forbidden. In place of the ends,
    /// 2^32 - 1 and a number name one edge, and 2^32 - 2 and a vertex an end of a path; release 1.0 has
    /// no such constraints.
    pub constraints: Vec<([u32; 2], bool)>,
    pub goal: Goal,
    pub shard: Shard,
    pub engine: Engine,
    pub order: Vec<u32>,
    pub middle: u64,
    pub parts: Vec<Subplan>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Subplan {
    pub kind: Kind,
    pub scheme: Scheme,
    /// An edge and its mark.
    pub pins: Vec<(u32, u8)>,
    pub split: Vec<u32>,
    pub depth: u64,
    pub shard_depth: u64,
    pub seconds: f64,
    pub bytes: f64,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Snapshot {
    pub layers: [Layer; 2],
    pub join_bits: u32,
    pub joined_parts: u64,
    pub joined_sum: Text,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Layer {
    pub done: u64,
    pub blocks: Vec<Block>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Block {
    pub states: Vec<u64>,
    pub limbs: u64,
    pub counts: Vec<u64>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Shard {
    pub index: u64,
    pub count: u64,
}

/// The count of each [`Kind`] that is asked for, in decimal digits. In format 2, the last may go on with
/// `,paths=` and the count of the paths. In format 3, it may go on with entries such as `,weight 2.5=7`.
pub type Tally = [Option<Text>; 3];

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Kind {
    Colorings,
    Cycles,
    Matchings,
    /// Only format 2 has it.
    Paths,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Goal {
    Count,
    List,
    Find,
    Rank,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Engine {
    Auto,
    Paper,
    Search,
    Sweep,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Scheme {
    Labelled,
    Renamed,
    EvenFactors,
    Cycles,
    Matchings,
    /// Only format 2 has it.
    OpenPaths,
    /// Only format 3 has it.
    ColorBits,
}

#[derive(Clone, PartialEq, Serialize)]
pub struct Text(pub String);

impl<'de> Deserialize<'de> for Text {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        <&str>::deserialize(deserializer).map(|text| Self(text.to_owned()))
    }
}
