//! The *cyclic connectivity* of a graph is the fewest edges whose removal leaves two components with cycles.
//!
//! Trees that hang from the graph, and vertices of degree 2, change nothing, so the graph is first made
//! cubic. There the edges that leave a shortest cycle are such a cut, if the rest is as large as that cycle;
//! and else no two cycles are disjoint. Smaller cuts are found by labels on the edges if they have
//! up to three or four edges, and else by flows.

mod flows;
mod labels;

use super::{Inquiry, Invariant};
use crate::control::Control;
use crate::graph::small_cuts;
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
        false => by_random_labels(graph, most, control)?,
    };
    if smallest.is_some() || most <= tried || !flows::has_cut(graph, most, control)? {
        return Ok(smallest);
    }
    for size in tried + 1..most {
        if flows::has_cut(graph, size, control)? {
            return Ok(Some(size));
        }
    }
    Ok(Some(most))
}

/// The smallest cyclic cut of up to three edges, and up to what size all were tried. Such a cut is cyclic
/// unless one side is a single vertex. Random labels can cancel by chance, so the cut is checked.
fn by_random_labels(
    graph: &Graph,
    most: usize,
    control: &dyn Control,
) -> Result<(Option<usize>, usize), Error> {
    let cuts = small_cuts(graph, &graph.edge_list(|_| true), most.min(3), &|| control.check())?;
    Ok(match cuts.iter().map(|cut| &cut.edges).min_by_key(|edges| edges.len()) {
        Some(edges) if graph.without(&[], edges).is_ok_and(|rest| rest.graph.is_connected()) => {
            (None, 0)
        }
        edges => (edges.map(|edges| edges.len()), 3),
    })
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
            assert_eq!(
                by_random_labels(&graph, most, &Limits::default()).unwrap().0,
                by_flows.filter(|&size| size <= 3),
                "{name}"
            );
            sizes.push(by_flows);
        }
        assert!([Some(3), Some(4), None].iter().all(|size| sizes.contains(size)));
    }
}
