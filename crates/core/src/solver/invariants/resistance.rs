//! The *resistance* of a graph is the fewest edges whose removal leaves a colorable graph.
//!
//! What Kempe's repair leaves blank is an upper bound, and in a small snark mostly meets the lower one. Else each
//! loop must go, no bridge need, and each block has the least weight of a coloring by the palette `resistance`.

use super::{Inquiry, Invariant};
use crate::engines::witness::QuickSearch;
use crate::tuning::invariants::{SHORT_REPAIR, repair_budget};
use crate::{Error, Graph, Kind, Question};

pub(super) fn of(inquiry: &mut Inquiry) -> Result<Option<usize>, Error> {
    let graph = inquiry.graph;
    if inquiry.holds(Invariant::Colorable)? {
        return Ok(Some(0));
    } else if !graph.has_loop() && repair(inquiry, graph)? == least(graph) {
        return Ok(Some(least(graph)));
    }
    let mut removed = graph.edge_count() - graph.edge_list(|_| true).len();
    for block in graph.blocks() {
        if !inquiry.ask(&block, &Question::new(Kind::Colorings))? {
            let edges = inquiry.least_weight(&block, "resistance")?;
            removed +=
                edges.ok_or(Error::Inconsistent("removing all edges has left no coloring"))?;
        }
    }
    Ok(Some(removed))
}

/// A bound for an uncolorable graph. By parity, a coloring of all but one edge of a cubic graph extends.
fn least(graph: &Graph) -> usize {
    1 + usize::from(graph.is_cubic())
}

/// The edges that are still blank after a few rounds of repair, or as soon as they are the fewest.
fn repair(inquiry: &mut Inquiry, graph: &Graph) -> Result<usize, Error> {
    let (kempe, marks) = (&mut inquiry.known.kempe, &mut inquiry.known.marks);
    kempe.start(graph, &[], 0);
    for _ in 0..SHORT_REPAIR {
        if kempe.blank_edges().count() <= least(graph) {
            break;
        }
        kempe.run(graph, repair_budget(graph.vertex_count()), marks, inquiry.runtime.control)?;
    }
    Ok(kempe.blank_edges().count())
}
