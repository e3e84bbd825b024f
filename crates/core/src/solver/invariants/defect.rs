//! The *defect* of a cubic graph is the fewest edges that three perfect matchings, repeats allowed, leave
//! uncovered. That is the least weight of a coloring by the palette `defect`.
//!
//! In an uncolorable graph with no loop it is at least 3. In a small snark, a few matchings mostly show that it is.

use std::ops::ControlFlow::{Break, Continue};

use arrayvec::ArrayVec;

use super::matchings::{EdgeSet, visit_matchings};
use super::{Inquiry, Invariant};
use crate::graph::Masks;
use crate::tuning::invariants::MATCHINGS_FOR_DEFECT;
use crate::{Error, Graph};

pub(super) fn of(inquiry: &mut Inquiry) -> Result<Option<usize>, Error> {
    let graph = inquiry.graph;
    if !graph.is_cubic() {
        Ok(None)
    } else if inquiry.holds(Invariant::Colorable)? {
        Ok(Some(0))
    } else if graph.vertex_count() <= Masks::MOST_VERTICES
        && !graph.has_loop()
        && soon_leaves_three(graph)
    {
        Ok(Some(3))
    } else if !graph.is_connected() {
        inquiry.by_components(Invariant::Defect, usize::saturating_add)
    } else {
        inquiry.least_weight(graph, "defect")
    }
}

/// Whether the first few matchings include three of which each two share just one edge, and no two the same.
/// Those cover three edges twice, and so leave three.
fn soon_leaves_three(graph: &Graph) -> bool {
    let (mut earlier, mut is_found) = (ArrayVec::<EdgeSet, MATCHINGS_FOR_DEFECT>::new(), false);
    let share_one = |a: EdgeSet, b: EdgeSet| a & b != 0 && a & b & ((a & b) - 1) == 0;
    visit_matchings(graph, &mut |last| {
        let mut partners = ArrayVec::<EdgeSet, MATCHINGS_FOR_DEFECT>::new();
        for &first in earlier.iter().filter(|&&first| share_one(first, last)) {
            is_found |= partners
                .iter()
                .any(|&second| share_one(first, second) && first & second & last == 0);
            partners.push(first);
        }
        if is_found || earlier.try_push(last).is_err() { Break(()) } else { Continue(()) }
    });
    is_found
}
