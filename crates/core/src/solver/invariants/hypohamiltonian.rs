//! A graph G is *hypohamiltonian* if it has at least 3 vertices and no Hamiltonian cycle, but G − v has one
//! for every v. It is *K2-hypohamiltonian* if it has at least 4 vertices and no such cycle, but G − u − v has
//! one for all adjacent u ≠ v, and there are such.

use super::inquiry::adjacent_pairs;
use super::{Inquiry, Invariant};
use crate::{Error, Kind};

pub(super) fn holds(inquiry: &mut Inquiry) -> Result<bool, Error> {
    let graph = inquiry.graph;
    Ok(graph.vertex_count() >= 3
        && !inquiry.holds(Invariant::Hamiltonian)?
        && inquiry.for_all((graph.vertices(), graph.vertex_count()), |inquiry, vertex| {
            inquiry.exists_without(graph, Kind::Cycles, &[vertex])
        })?)
}

pub(super) fn holds_for_pairs(inquiry: &mut Inquiry) -> Result<bool, Error> {
    let graph = inquiry.graph;
    Ok(graph.vertex_count() >= 4
        && adjacent_pairs(graph).next().is_some()
        && !inquiry.holds(Invariant::Hamiltonian)?
        && inquiry.for_all((adjacent_pairs(graph), graph.edge_count()), |inquiry, pair| {
            inquiry.exists_without(graph, Kind::Cycles, &pair)
        })?)
}
