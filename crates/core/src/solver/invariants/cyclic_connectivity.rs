//! The *cyclic connectivity* of a graph is the fewest edges whose removal leaves two components with cycles.
//!
//! Trees that hang from the graph, and vertices of degree 2, change nothing, so the graph is first made
//! cubic. There the edges that leave a shortest cycle are such a cut, if the rest is as large as that cycle;
//! and else no two cycles are disjoint. Smaller cuts are found by `labels.rs`, or by `flows.rs`.

mod flows;
mod labels;

use super::{Inquiry, Invariant};
use crate::control::Control;
use crate::{Error, Graph};

pub(super) fn of(inquiry: &mut Inquiry) -> Result<Option<usize>, Error> {
    let core;
    let (graph, girth) = if inquiry.graph.is_cubic() && inquiry.graph.is_connected() {
        (inquiry.graph, inquiry.number(Invariant::Girth)?)
    } else {
        let is_cyclic = |component: &&Vec<_>| {
            component.iter().map(|&vertex| inquiry.graph.links(vertex).len()).sum::<usize>()
                >= 2 * component.len()
        };
        if inquiry.graph.components().iter().filter(is_cyclic).count() > 1 {
            return Ok(Some(0));
        }
        core = inquiry.graph.cubic_core();
        (&core, core.girth())
    };
    match girth.filter(|girth| graph.vertex_count() >= 2 * girth) {
        Some(girth) => Ok(smallest_cut(graph, girth - 1, inquiry.runtime.control)?.or(Some(girth))),
        None => Ok(None),
    }
}

/// The size of the smallest cyclic cut, if that is at most `most`, which is below the girth. The graph is
/// cubic and connected.
pub(super) fn smallest_cut(
    graph: &Graph,
    most: usize,
    control: &dyn Control,
) -> Result<Option<usize>, Error> {
    let (smallest, tried) = match graph.vertex_count() <= labels::MOST_VERTICES {
        true => (labels::smallest_cut(graph, most), labels::MOST_EDGES),
        false => (None, 0),
    };
    for size in (tried + 1..=most).filter(|_| smallest.is_none()) {
        if flows::has_cut(graph, size, control)? {
            return Ok(Some(size));
        }
    }
    Ok(smallest)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::control::Limits;
    use crate::named;

    #[test]
    fn flows_and_labels_agree() {
        let mut sizes = Vec::new();
        for name in [
            "tutte",
            "horton",
            "blanusa-1",
            "szekeres",
            "double-star",
            "c60",
            "ellingham-horton-54",
            "foster",
        ] {
            let graph = named::graph(name).unwrap();
            let most = labels::MOST_EDGES.min(graph.girth().unwrap() - 1);
            let by_flows =
                (1..=most).find(|&size| flows::has_cut(&graph, size, &Limits::default()).unwrap());
            assert_eq!(labels::smallest_cut(&graph, most), by_flows, "{name}");
            sizes.push(by_flows);
        }
        assert!([Some(3), Some(4), None].iter().all(|size| sizes.contains(size)));
    }
}
