//! The colorings of a graph in which no two edges meet, from a formula.

use std::ops::ControlFlow;

use crate::engines::ranked::RankedSolutions;
use crate::engines::sweep::Context;
use crate::solution::{Marks, RawSink};
use crate::work::Work;
use crate::{Count, Edge, Error};

/// No vertex can fix the names of the colors.
///
/// Write a rank in balanced ternary, with red for 0, green for 1 and blue for -1. Its first digit
/// that is not 0 is 1, so green comes before blue: each coloring has exactly one rank.
pub(super) struct DisjointEdges {
    edges: usize,
    total: Count,
}

impl DisjointEdges {
    pub fn new(edges: usize) -> Self {
        let mut total = (1..edges).fold(Count::from(1), |power, _| &power * &3.into());
        total += &1.into();
        Self { edges, total: total.div_rem(&2.into()).0 }
    }
}

impl RankedSolutions for DisjointEdges {
    fn work(&self) -> Work {
        Work::ZERO
    }

    fn total(&self) -> &Count {
        &self.total
    }

    fn list(&self, mut rank: Count, sink: &mut RawSink) {
        let mut marks = Marks::default();
        while rank < self.total {
            marks.reset(self.edges);
            let mut rest = rank.clone();
            for edge in (0..self.edges as u32).rev().map(Edge) {
                rest += &1.into();
                let digit;
                (rest, digit) = rest.div_rem(&3.into());
                marks.set(edge, [3, 1, 2][digit.saturating_u64() as usize]);
            }
            if sink(&mut marks) == ControlFlow::Break(()) {
                return;
            }
            rank += &1.into();
        }
    }

    fn count_by_edge(&self, _: &Context) -> Result<Vec<Count>, Error> {
        Ok(vec![self.total.clone(); self.edges])
    }
}
