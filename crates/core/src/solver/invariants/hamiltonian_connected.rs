//! A graph is *Hamiltonian-connected* if every two vertices are the ends of a Hamiltonian path.

use super::Inquiry;
use super::inquiry::pairs;
use crate::{Error, Kind, Question};

pub(super) fn holds(inquiry: &mut Inquiry) -> Result<bool, Error> {
    let graph = inquiry.graph;
    let all = pairs(graph, true).chain(pairs(graph, false));
    inquiry.for_all((all, graph.vertex_count().pow(2) / 2), |inquiry, [u, v]| {
        inquiry.ask(graph, &Question::new(Kind::Paths).end(u).end(v))
    })
}
