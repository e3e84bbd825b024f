//! A *snark* is cubic, uncolorable, connected and of girth at least 5, with no cyclic cut of under 4 edges.

use super::cyclic_connectivity::smallest_cut;
use super::{Inquiry, Invariant};
use crate::Error;

pub(super) fn holds(inquiry: &mut Inquiry) -> Result<bool, Error> {
    let graph = inquiry.graph;
    Ok(graph.is_cubic()
        && inquiry.number(Invariant::Girth)? >= Some(5)
        && graph.is_connected()
        && !inquiry.holds(Invariant::Colorable)?
        && smallest_cut(graph, 3, inquiry.runtime.control)?.is_none())
}
