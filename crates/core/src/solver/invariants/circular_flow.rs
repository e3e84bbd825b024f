//! The *circular flow number* of a cubic graph with no bridge is the least P/Q for which it has a nowhere-zero
//! circular P/Q-flow.
//!
//! It is 3 if the graph is bipartite, and else 4 if it is colorable. Else it is above 4, and by Seymour's theorem at
//! most 6. P is at most the size of a minimal edge cut, so at most n/2 + 2. A walk down the Stern–Brocot tree tries
//! the simplest fraction between the bounds, until that has a larger P.

use super::{Inquiry, Invariant};
use crate::{Error, Fraction, Graph, Kind, Palette, Question};

pub(super) fn of(inquiry: &mut Inquiry) -> Result<Option<Fraction>, Error> {
    let graph = inquiry.graph;
    if !graph.is_cubic() {
        return Ok(None);
    } else if graph.vertex_count() == 0 {
        return Ok(Some(2.into()));
    } else if inquiry.holds(Invariant::Colorable)? {
        return Ok(Some(if graph.sides().is_some() { 3 } else { 4 }.into()));
    } else if graph.has_bridge() {
        return Ok(None);
    } else if graph.is_connected() {
        return of_snark(inquiry, graph).map(Some);
    }
    let mut greatest = None;
    for component in graph.component_graphs() {
        if !inquiry.ask(&component, &Question::new(Kind::Colorings))? {
            greatest = greatest.max(Some(of_snark(inquiry, &component)?));
        }
    }
    Ok(greatest)
}

/// The graph is connected and uncolorable.
fn of_snark(inquiry: &mut Inquiry, graph: &Graph) -> Result<Fraction, Error> {
    // 5 itself is tried only if no fraction below it has a flow.
    match least_between(inquiry, graph, 4)? {
        Some(least) => Ok(least),
        None if inquiry.has_coloring(graph, "flow:5")? => Ok(5.into()),
        None => Ok(least_between(inquiry, graph, 5)?.unwrap_or(6.into())),
    }
}

/// The least fraction with a flow that is above `whole`, which has none, and below the next whole number.
fn least_between(
    inquiry: &mut Inquiry,
    graph: &Graph,
    whole: u64,
) -> Result<Option<Fraction>, Error> {
    let (mut low, mut high, mut least) = ([whole, 1], [whole + 1, 1], None);
    loop {
        let [p, q] = [low[0] + high[0], low[1] + high[1]];
        if p > graph.vertex_count() as u64 / 2 + 2 {
            return Ok(least);
        } else if p - 2 * q >= Palette::MAX_COLORS as u64 {
            let above = Fraction::new(low[0], low[1]).unwrap_or(whole.into());
            return Err(Error::FlowTooFine { above, at_most: least.unwrap_or(6.into()) });
        } else if inquiry.has_coloring(graph, &format!("flow:{p}/{q}"))? {
            (high, least) = ([p, q], Fraction::new(p, q));
        } else {
            low = [p, q];
        }
    }
}
