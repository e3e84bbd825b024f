//! The *oddness* of a cubic graph is the fewest odd cycles in a 2-factor. A loop is an odd cycle.
//!
//! A 2-factor is what a perfect matching leaves. In a small snark, one of a few random ones mostly has just two
//! odd cycles. Else it is the least weight of a coloring by the palette `oddness`.

use super::{Inquiry, Invariant};
use crate::engines::witness::{QuickSearch, SearchResult};
use crate::tuning::invariants::random_matchings;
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
    let (least, mut is_seen) = (2, Vec::new());
    for seed in 0..random_matchings(graph.vertex_count()) {
        let (search, marks) = (&mut inquiry.known.augmenter, &mut inquiry.known.marks);
        search.start(graph, &[], seed);
        if search.run(graph, u64::MAX, marks, control)? == SearchResult::Refuted {
            return Ok(None);
        }
        if odd_cycles(graph, |edge| marks.get(edge) == 1, &mut is_seen) == least {
            return Ok(Some(least));
        }
    }
    inquiry.least_weight(graph, "oddness")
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
