//! A graph is *Hamiltonian-connected* if every two vertices are the ends of a Hamiltonian path.

use super::Inquiry;
use super::inquiry::{adjacent_pairs, other_pairs};
use crate::{Error, Kind, Question};

pub(super) fn holds(inquiry: &mut Inquiry) -> Result<bool, Error> {
    let graph = inquiry.graph;
    // No path joins the ends of a bridge, nor the neighbours of a vertex that has two. In a bipartite graph,
    // the number of vertices says whether a path's ends are on the same side.
    let has_low_degree = || graph.vertices().any(|vertex| graph.links(vertex).len() < 3);
    if graph.vertex_count() > 3
        && (has_low_degree() || graph.has_bridge() || graph.sides().is_some())
    {
        return Ok(false);
    }
    let all = adjacent_pairs(graph).chain(other_pairs(graph));
    inquiry.for_all((all, graph.vertex_count().pow(2) / 2), |inquiry, [u, v]| {
        inquiry.ask(graph, &Question::new(Kind::Paths).end(u).end(v))
    })
}
