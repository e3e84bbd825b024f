//! The order in which the vertices' clauses are added.
//!
//! A solver that is given all of a large graph can spend its time on coloring the easy part, and never
//! meet a small piece that has no coloring. A quick search is always stuck inside such a piece. So the
//! formula begins where that search is stuck, and doubles each time that it has a model.

use std::collections::VecDeque;

use super::Instance;
use crate::engines::witness::{Kempe, QuickSearch};
use crate::kind::Coverage;
use crate::solution::Marks;
use crate::tuning::sat::{FIRST_LOAD, REPAIR_BUDGETS};
use crate::tuning::witness::first_budget;
use crate::{Edge, Error, Graph, Vertex};

/// All vertices, and how many of them to begin with.
pub(super) fn loading_order(instance: Instance) -> Result<(Vec<Vertex>, usize), Error> {
    let Instance { graph, coverage, control, .. } = instance;
    if coverage != Coverage::EveryEdge || graph.has_loop() || graph.vertex_count() <= FIRST_LOAD {
        return Ok((graph.vertices().collect(), graph.vertex_count()));
    }
    let (mut search, budget) =
        (Kempe::default(), REPAIR_BUDGETS * first_budget(graph.vertex_count()));
    search.start(graph, &[], 0);
    search.run(graph, budget, &mut Marks::default(), control)?;
    Ok((grow(graph, search.blank_edges().map(|edge| graph.ends(edge)[0])), FIRST_LOAD))
}

/// All edges, so that those which follow one another are mostly close.
pub(super) fn edges_in_order(graph: &Graph) -> Vec<Edge> {
    let own = |vertex| {
        graph.links(vertex).iter().filter(move |link| link.to >= vertex).map(|link| link.edge)
    };
    let mut edges = Vec::from_iter(grow(graph, [].into_iter()).into_iter().flat_map(own));
    edges.dedup();
    edges
}

/// Breadth first from the seeds. A vertex that is reached twice comes at once, as it narrows the cut.
fn grow(graph: &Graph, seeds: impl Iterator<Item = Vertex>) -> Vec<Vertex> {
    let (mut order, mut queue, mut others) =
        (Vec::new(), VecDeque::from_iter(seeds), graph.vertices());
    let [mut is_reached, mut is_taken] = [(); 2].map(|()| vec![false; graph.vertex_count()]);
    while let Some(vertex) = queue.pop_front().or_else(|| others.next()) {
        if std::mem::replace(&mut is_taken[vertex], true) {
            continue;
        }
        order.push(vertex);
        for link in graph.links(vertex) {
            match std::mem::replace(&mut is_reached[link.to], true) {
                true => queue.push_front(link.to),
                false => queue.push_back(link.to),
            }
        }
    }
    order
}
