//! The edges that are forced where each vertex must have a given number of them.

use crate::Graph;
use crate::question::{Pin, fixed_marks};

/// A vertex that has all its edges drops its others, and one with just enough left uses them all. Returns
/// false if some vertex gets too many or too few.
pub(super) fn propagate(graph: &Graph, degrees: &[u8], pins: &mut Vec<Pin>) -> bool {
    let (mut fixed, mut waiting) =
        (fixed_marks(graph, pins.drain(..)), Vec::from_iter(graph.vertices()));
    while let Some(vertex) = waiting.pop() {
        let links = graph.links(vertex);
        let with = |mark| links.iter().filter(|link| fixed[link.edge] == mark).count();
        let mark = match (usize::from(degrees[vertex]).checked_sub(with(Some(1))), with(None)) {
            (Some(0), _) => 0,
            (Some(lacking), open) if lacking == open => 1,
            (Some(lacking), open) if lacking < open => continue,
            _ => return false,
        };
        for link in links {
            if fixed[link.edge].is_none() {
                fixed[link.edge] = Some(mark);
                waiting.push(link.to);
            }
        }
    }
    pins.extend(graph.edges().filter_map(|edge| Some((edge, fixed[edge]?))));
    true
}
