//! Planning a Pfaffian: whether the graph is planar, and how long its elimination takes.

use super::{Branching, Subplan};
use crate::question::Pin;
use crate::tuning::pfaffian::{ENTRY_BYTES, PIVOT_SECONDS, PRODUCT_SECONDS, VERTICES_PER_PRIME};
use crate::{Graph, Kind};

/// What a perfect matching with these pins has left to match, without loops. `None` if two edges that
/// it must use meet.
pub(crate) fn open_part(graph: &Graph, pins: &[Pin]) -> Option<Graph> {
    let with_mark = |mark| pins.iter().filter(move |pin| pin.1 == mark).map(|pin| pin.0);
    let matched = Vec::from_iter(with_mark(1).flat_map(|edge| graph.ends(edge)));
    let loops = graph.edges().filter(|&edge| matches!(graph.ends(edge), [u, v] if u == v));
    let rest = graph.without(&matched, &Vec::from_iter(with_mark(0).chain(loops))).ok()?.graph;
    (rest.vertex_count() + matched.len() == graph.vertex_count()).then_some(rest)
}

pub(super) fn can_run(graph: &Graph, pins: &[Pin]) -> bool {
    open_part(graph, pins).is_none_or(|rest| rest.faces().is_some())
}

/// A planar graph has cuts of about √n edges, so its elimination takes about n^1.5 products.
pub(super) fn seconds(graph: &Graph) -> f64 {
    let vertices = graph.vertex_count() as f64;
    let primes = 4.0 + vertices / VERTICES_PER_PRIME;
    primes * vertices * (PIVOT_SECONDS + PRODUCT_SECONDS * vertices.sqrt())
}

/// It is one task, whose primes are shared among the threads.
pub(super) fn subplan(graph: &Graph, kind: Kind, pins: Vec<Pin>) -> Subplan {
    let (seconds, bytes) = (seconds(graph), ENTRY_BYTES * graph.vertex_count() as f64);
    Subplan { seconds, bytes, ..Subplan::new(kind, pins, Branching::Pfaffian) }
}
