//! The *defect* of a cubic graph is the fewest edges that three perfect matchings, repeats allowed, leave
//! uncovered. That is the least weight of a coloring by the palette `defect`.
//!
//! A small graph in a stream has few matchings, and those mostly settle it sooner.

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
        return Ok(None);
    } else if inquiry.holds(Invariant::Colorable)? {
        return Ok(Some(0));
    }
    match by_few_matchings(graph) {
        Some(defect) => Ok(defect),
        None if graph.is_connected() => inquiry.least_weight(graph, "defect"),
        None => inquiry.by_components(Invariant::Defect, usize::saturating_add),
    }
}

type Few = ArrayVec<EdgeSet, MATCHINGS_FOR_DEFECT>;

/// The value for an uncolorable graph, if the first few matchings meet the lower bound, or are all.
fn by_few_matchings(graph: &Graph) -> Option<Option<usize>> {
    if graph.vertex_count() > Masks::MOST_VERTICES {
        return None;
    }
    // With no loop it is at least 3.
    let (mut earlier, mut is_three, mut has_more, has_loop) =
        (Few::new(), false, false, graph.has_loop());
    visit_matchings(graph, &mut |last| {
        is_three = !has_loop && leaves_three(&earlier, last);
        has_more = earlier.try_push(last).is_err();
        if is_three || has_more { Break(()) } else { Continue(()) }
    });
    match is_three {
        true => Some(Some(3)),
        false => (!has_more).then(|| fewest_uncovered(&earlier, graph.edge_count())),
    }
}

/// Whether `last` and two earlier matchings share one edge in each pair, and none in all. They then cover three edges
/// twice, and so leave three.
fn leaves_three(earlier: &[EdgeSet], last: EdgeSet) -> bool {
    let share_one = |a: EdgeSet, b: EdgeSet| a & b != 0 && a & b & ((a & b) - 1) == 0;
    let mut partners = Few::new();
    earlier.iter().filter(|&&first| share_one(first, last)).any(|&first| {
        partners.push(first);
        partners.iter().any(|&second| share_one(first, second) && first & second & last == 0)
    })
}

/// If each two of three matchings share at least k edges, they leave at least 2k. So most pairs need no third.
fn fewest_uncovered(all: &[EdgeSet], edges: usize) -> Option<usize> {
    let mut fewest = edges;
    for (place, &first) in all.iter().enumerate() {
        for &second in &all[..=place] {
            if 2 * ((first & second).count_ones() as usize) < fewest {
                let uncovered =
                    all.iter().map(|third| edges - (first | second | third).count_ones() as usize);
                fewest = uncovered.fold(fewest, usize::min);
            }
        }
    }
    (!all.is_empty()).then_some(fewest)
}
