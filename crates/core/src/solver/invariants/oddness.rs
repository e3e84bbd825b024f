//! The *oddness* of a cubic graph is the fewest odd cycles in a 2-factor. A loop is an odd cycle.
//!
//! A 2-factor is what a perfect matching leaves. A few random ones mostly meet a lower bound, or else one
//! from a coloring of nearly all edges. If none does, all are tried.

use std::ops::ControlFlow::{Break, Continue};

use super::resistance::repair;
use super::{Inquiry, Invariant};
use crate::engines::witness::{QuickSearch, SearchResult};
use crate::tuning::invariants::{LONG_REPAIR, random_matchings};
use crate::{Edge, Error, Graph};

pub(super) fn of(inquiry: &mut Inquiry) -> Result<Option<usize>, Error> {
    let (graph, control) = (inquiry.graph, inquiry.runtime.control);
    if !graph.is_cubic() {
        return Ok(None);
    } else if inquiry.holds(Invariant::Colorable)? {
        return Ok(Some(0));
    } else if !graph.is_connected() {
        return inquiry.by_components(Invariant::Oddness, usize::saturating_add);
    }
    // The order is even, and so is the number of odd cycles.
    let (mut least, mut fewest, mut is_seen) = (2, usize::MAX, Vec::new());
    for seed in 0..random_matchings(graph.vertex_count()) {
        let (search, marks) = (&mut inquiry.known.augmenter, &mut inquiry.known.marks);
        search.start(graph, &[], seed);
        if search.run(graph, u64::MAX, marks, control)? == SearchResult::Refuted {
            return Ok(None);
        }
        fewest = fewest.min(odd_cycles(graph, |edge| marks.get(edge) == 1, &mut is_seen));
        if fewest == least {
            return Ok(Some(fewest));
        }
    }
    if !graph.has_loop() {
        // Where a color is at every vertex, only the cycles with a blank edge can be odd without it.
        repair(inquiry, graph, LONG_REPAIR)?;
        let colors = inquiry.known.kempe.colors();
        for color in [0, 1, 2].map(Some) {
            if 2 * colors.iter().filter(|&&own| own == color).count() == graph.vertex_count() {
                fewest = fewest.min(odd_cycles(graph, |edge| colors[edge] == color, &mut is_seen));
            }
        }
        if fewest == least {
            return Ok(Some(fewest));
        }
    }
    // Removing an edge from each odd cycle leaves a colorable graph.
    match control.unless_out_of_memory(inquiry.number(Invariant::Resistance)) {
        Err(Error::TooWide { .. }) => {}
        resistance => {
            least = resistance?.flatten().map_or(least, |edges| edges.next_multiple_of(2))
        }
    }
    if fewest > least {
        inquiry.visit_matchings(&mut |matching| {
            let is_matched = |edge: Edge| matching[edge.index() / 64] >> (edge.0 % 64) & 1 == 1;
            fewest = fewest.min(odd_cycles(graph, is_matched, &mut is_seen));
            Ok(if fewest == least { Break(()) } else { Continue(()) })
        })?;
    }
    Ok(Some(fewest))
}

fn odd_cycles(graph: &Graph, is_matched: impl Fn(Edge) -> bool, is_seen: &mut Vec<bool>) -> usize {
    is_seen.clear();
    is_seen.resize(graph.vertex_count(), false);
    let length = |start| {
        let (mut at, mut came_by, mut length) = (start, None, 0);
        while !std::mem::replace(&mut is_seen[at], true) {
            let mut links = graph.links(at).iter();
            if let Some(link) =
                links.find(|link| !is_matched(link.edge) && Some(link.edge) != came_by)
            {
                (at, came_by, length) = (link.to, Some(link.edge), length + 1);
            }
        }
        length
    };
    graph.vertices().map(length).filter(|length| length % 2 == 1).count()
}
