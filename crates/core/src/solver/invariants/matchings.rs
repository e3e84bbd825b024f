//! The perfect matchings of a small graph, with no plan.

use std::ops::ControlFlow::{self, Continue};

use crate::graph::{Masks, VertexSet};
use crate::{Graph, Vertex};

/// A set of edges, a bit for each.
pub(super) type EdgeSet = u128;

/// Visits each one, until the visitor has had enough. The graph has at most [`Masks::MOST_VERTICES`] vertices.
pub(super) fn visit_matchings(graph: &Graph, visit: &mut impl FnMut(EdgeSet) -> ControlFlow<()>) {
    let mut neighbours = [0; Masks::MOST_VERTICES];
    for vertex in graph.vertices() {
        graph.links(vertex).iter().for_each(|link| neighbours[vertex.index()] |= 1 << link.to.0);
    }
    let unmatched = graph.vertices().map(|vertex| 1 << vertex.0).sum();
    _ = extend((graph, &neighbours), Partial { edges: 0, unmatched, near: [0; 2] }, visit);
}

/// A matching of a small graph.
#[derive(Clone, Copy)]
struct Partial {
    edges: EdgeSet,
    unmatched: VertexSet,
    /// The vertices that have at least one matched neighbour, and at least two.
    near: [VertexSet; 2],
}

/// Matches next a vertex that has the fewest choices left. It recurses at most 32 deep.
fn extend(
    (graph, neighbours): (&Graph, &[VertexSet; Masks::MOST_VERTICES]),
    Partial { edges, unmatched, near }: Partial,
    visit: &mut impl FnMut(EdgeSet) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let Some(best) =
        [near[1] & unmatched, near[0] & unmatched, unmatched].into_iter().find(|&set| set != 0)
    else {
        return visit(edges);
    };
    let vertex = Vertex(best.trailing_zeros());
    let others = unmatched ^ 1 << vertex.0;
    for link in graph.links(vertex).iter().filter(|link| others >> link.to.0 & 1 == 1) {
        let [a, b] = [vertex, link.to].map(|end| neighbours[end.index()]);
        let near = [near[0] | a | b, near[1] | near[0] & (a | b) | a & b];
        let next =
            Partial { edges: edges | 1 << link.edge.0, unmatched: others ^ 1 << link.to.0, near };
        extend((graph, neighbours), next, visit)?;
    }
    Continue(())
}
