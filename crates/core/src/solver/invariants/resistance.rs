//! The *resistance* of a graph is the fewest edges whose removal leaves a colorable graph.
//!
//! Each loop must go, and no bridge need. In each block, what Kempe's repair leaves blank is an upper bound,
//! and mostly meets the lower one. If it does not, a sweep decides.

use super::least_cost::Choices;
use super::{Inquiry, Invariant};
use crate::engines::sweep::route::{Planes, mark_in, place, planes_of};
use crate::engines::witness::QuickSearch;
use crate::plan::Step;
use crate::tuning::invariants::{LONG_REPAIR, SHORT_REPAIR, repair_budget};
use crate::{Error, Graph, Kind, Question};

pub(super) fn of(inquiry: &mut Inquiry) -> Result<Option<usize>, Error> {
    let graph = inquiry.graph;
    if inquiry.holds(Invariant::Colorable)? {
        return Ok(Some(0));
    } else if !graph.has_loop() && repair(inquiry, graph, SHORT_REPAIR)? == least(graph) {
        return Ok(Some(least(graph)));
    }
    let mut removed = graph.edge_count() - graph.edge_list(|_| true).len();
    for block in graph.blocks() {
        if !inquiry.ask(&block, &Question::new(Kind::Colorings))? {
            let most = repair(inquiry, &block, LONG_REPAIR)?;
            removed += inquiry.least_cost::<Removals>(&block, least(&block), most)?.unwrap_or(most);
        }
    }
    Ok(Some(removed))
}

/// A bound for an uncolorable graph. By parity, a coloring of all but one edge of a cubic graph extends.
fn least(graph: &Graph) -> usize {
    1 + usize::from(graph.is_cubic())
}

/// The edges that are still blank after so many rounds of repair, or as soon as they are the fewest.
pub(super) fn repair(inquiry: &mut Inquiry, graph: &Graph, rounds: u64) -> Result<usize, Error> {
    let (kempe, marks) = (&mut inquiry.known.kempe, &mut inquiry.known.marks);
    kempe.start(graph, &[], 0);
    for _ in 0..rounds {
        if kempe.blank_edges().count() <= least(graph) {
            break;
        }
        kempe.run(graph, repair_budget(graph.vertex_count()), marks, inquiry.runtime.control)?;
    }
    Ok(kempe.blank_edges().count())
}

/// A state has the colors of the cut, and 0 for an edge that is removed.
struct Removals;

impl Choices for Removals {
    type State = Planes;

    const FIRST: Planes = 0;
    const LAST: Planes = 0;

    fn expand(step: &Step, state: Planes, mut offer: impl FnMut(Planes, usize)) {
        let arriving = step.ins.iter().map(|&slot| mark_in(state, slot));
        // Each way has two bits for each new edge.
        for way in 0..1u8 << (2 * step.outs.len()) {
            let leaving = (0..step.outs.len()).map(|index| way >> (2 * index) & 3);
            let mut seen = [false; 4];
            let mut colors = arriving.clone().chain(leaving.clone()).filter(|&color| color != 0);
            if colors.all(|color| !std::mem::replace(&mut seen[usize::from(color)], true)) {
                let added: Planes =
                    leaving.clone().zip(&step.outs).map(|(color, &slot)| place(color, slot)).sum();
                offer(
                    state & !planes_of(step.closed()) | added,
                    leaving.filter(|&color| color == 0).count(),
                );
            }
        }
    }
}
