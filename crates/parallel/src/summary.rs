//! How many graphs have each number of vertices and each result.

use std::collections::BTreeMap;

use tait_core::{Tally, Value};

/// The graphs of a stream, grouped by their number of vertices and their counts or invariants.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Summary(BTreeMap<(u64, Tally, Vec<Value>), u64>);

/// Some graphs that have the same number of vertices and the same counts or invariants.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Row {
    /// The number of vertices of each.
    pub vertices: u64,
    /// The counts of each.
    pub tally: Tally,
    /// The values of the invariants of each.
    pub values: Vec<Value>,
    /// How many they are.
    pub graphs: u64,
}

impl Summary {
    /// The rows, in ascending order of vertices and then of counts or values.
    pub fn rows(&self) -> impl Iterator<Item = Row> + '_ {
        self.0.iter().map(|((vertices, tally, values), &graphs)| Row {
            vertices: *vertices,
            tally: tally.clone(),
            values: values.clone(),
            graphs,
        })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn add(&mut self, Row { vertices, tally, values, graphs }: Row) {
        let sum = self.0.entry((vertices, tally, values)).or_default();
        *sum = sum.saturating_add(graphs);
    }

    /// Adds all rows of another, and leaves that empty.
    pub(crate) fn absorb(&mut self, other: &mut Self) {
        for ((vertices, tally, values), graphs) in std::mem::take(&mut other.0) {
            self.add(Row { vertices, tally, values, graphs });
        }
    }
}
