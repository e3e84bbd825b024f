//! An uncolorable graph G is *critical* if G − u − v is colorable for all adjacent u ≠ v. It is *cocritical*
//! if that holds for all u ≠ v that are not adjacent, and *bicritical* if it is both.
//!
//! If a 2-factor of a cubic graph has just two odd cycles, then removing a vertex from each leaves it
//! colorable. A few 2-factors so settle most pairs of a small graph, and the rest are tried one by one.
//! Adjacent pairs are too few for that to pay.

use std::ops::ControlFlow::{Break, Continue};

use arrayvec::ArrayVec;

use super::inquiry::{adjacent_pairs, other_pairs};
use super::matchings::{EdgeSet, visit_matchings};
use super::{Inquiry, Invariant};
use crate::graph::{Masks, VertexSet, members};
use crate::tuning::invariants::FACTORS_FOR_PAIRS;
use crate::{Error, Graph, Kind, Link};

pub(super) fn for_adjacent(inquiry: &mut Inquiry) -> Result<bool, Error> {
    let graph = inquiry.graph;
    Ok(!inquiry.holds(Invariant::Colorable)?
        && inquiry.for_all((adjacent_pairs(graph), graph.edge_count()), |inquiry, pair| {
            inquiry.exists_without(graph, Kind::Colorings, &pair)
        })?)
}

pub(super) fn for_others(inquiry: &mut Inquiry) -> Result<bool, Error> {
    if inquiry.holds(Invariant::Colorable)? {
        return Ok(false);
    }
    let (graph, partners) = (inquiry.graph, settled_pairs(inquiry.graph));
    inquiry.for_all((other_pairs(graph), graph.vertex_count().pow(2) / 2), |inquiry, [u, v]| {
        let is_settled =
            partners.as_ref().is_some_and(|partners| partners[u.index()] >> v.0 & 1 == 1);
        Ok(is_settled || inquiry.exists_without(graph, Kind::Colorings, &[u, v])?)
    })
}

pub(super) fn for_all(inquiry: &mut Inquiry) -> Result<bool, Error> {
    Ok(inquiry.holds(Invariant::Critical)? && inquiry.holds(Invariant::Cocritical)?)
}

/// For each vertex, its partners in the pairs that a few 2-factors settle. `None` unless the graph is
/// cubic and small.
fn settled_pairs(graph: &Graph) -> Option<[VertexSet; Masks::MOST_VERTICES]> {
    let mut partners = [0; Masks::MOST_VERTICES];
    if !graph.is_cubic() || graph.vertex_count() > Masks::MOST_VERTICES {
        return None;
    }
    let mut factors = FACTORS_FOR_PAIRS;
    visit_matchings(graph, &mut |matching| {
        if let Some([first, second]) = two_odd_cycles(graph, matching) {
            members(first).for_each(|vertex| partners[vertex] |= second);
            members(second).for_each(|vertex| partners[vertex] |= first);
        }
        factors -= 1;
        if factors == 0 { Break(()) } else { Continue(()) }
    });
    Some(partners)
}

/// The odd cycles that a matching leaves, if there are just two.
fn two_odd_cycles(graph: &Graph, matching: EdgeSet) -> Option<[VertexSet; 2]> {
    let mut neighbours = [0; Masks::MOST_VERTICES];
    let unmatched = [!matching as u64, (!matching >> 64) as u64];
    for (vertex, around) in graph.vertices().zip(&mut neighbours) {
        for Link { to, edge } in graph.links(vertex) {
            *around |= (unmatched[edge.index() / 64] >> (edge.0 % 64) & 1) << to.0;
        }
    }
    let (mut left, mut odd) = (VertexSet::MAX >> (64 - graph.vertex_count()), ArrayVec::new());
    while let Some(start) = members(left).next() {
        let (before, mut next) = (left, Some(start));
        while let Some(vertex) = next {
            left ^= 1 << vertex;
            next = members(neighbours[vertex] & left).next();
        }
        if (before ^ left).count_ones() % 2 == 1 {
            odd.try_push(before ^ left).ok()?;
        }
    }
    odd.into_inner().ok()
}
