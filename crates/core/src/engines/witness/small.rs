//! Whether a graph of up to 64 vertices has a Hamiltonian cycle: a path that grows, in two bit masks.
//!
//! A vertex that the path passes by has only two edges left, and is *weak*. So the path must go on to a
//! weak neighbour of its head, and two of those are a dead end.

use std::hint::select_unpredictable;

use crate::graph::{Masks, VertexSet};
use crate::tuning::small::{PATH_RESTARTS, dead_ends, restarts};

/// A path: the vertex that it takes next, those that are not on it yet, and the weak ones among them.
#[derive(Clone, Copy, Default)]
struct Path {
    next: VertexSet,
    left: VertexSet,
    weak: VertexSet,
}

/// The paths that the search can go back to.
pub(crate) struct SmallSearch([Path; Masks::MOST_VERTICES]);

impl Default for SmallSearch {
    fn default() -> Self {
        Self([Path::default(); Masks::MOST_VERTICES])
    }
}

impl SmallSearch {
    /// Whether a few short searches find a cycle, or with `is_open` a path.
    #[inline(always)]
    pub fn finds(&mut self, graph: &Masks, is_open: bool) -> bool {
        let vertices = graph.vertices.count_ones();
        let vertex = |number: u32| first(graph.vertices) << (number % vertices);
        for restart in 0..restarts(vertices) * if is_open { PATH_RESTARTS } else { 1 } {
            // The ends of a path are guessed. A cycle comes back to its root.
            let root = vertex(7 * restart);
            let end = if is_open { vertex(vertices / 2 + 3 * restart) } else { root };
            let left = graph.vertices & !root & !end;
            let weak = graph.of_degree_2 | if end == root { 0 } else { graph.around(root) };
            let start = Path { next: first(graph.around(root) & left), left, weak };
            if self.reaches(graph, start, graph.around(end), dead_ends(restart)) {
                return true;
            }
        }
        false
    }

    /// Grows a path through all that is left to one of the ends, until it has met so many dead ends.
    #[inline(always)]
    fn reaches(
        &mut self,
        graph: &Masks,
        mut path: Path,
        ends: VertexSet,
        mut dead_ends: u32,
    ) -> bool {
        let mut depth = 0usize;
        loop {
            let Path { next: head, weak, .. } = path;
            let left = path.left ^ head;
            let near = graph.around(head) & left;
            let forced = near & weak;
            if (near == 0) | (forced != first(forced)) | (left & ends == 0) {
                if left == 0 && head & ends != 0 {
                    return true;
                } else if depth == 0 || dead_ends == 0 {
                    return false;
                }
                (depth, dead_ends) = (depth - 1, dead_ends - 1);
                path = self.0[depth % Masks::MOST_VERTICES];
                continue;
            }
            let next = first(select_unpredictable(forced == 0, near, forced));
            let other = near ^ next;
            // The other way is written in any case, which saves a hard branch.
            self.0[depth % Masks::MOST_VERTICES] = Path { next: other, left, weak: weak | next };
            depth += usize::from((forced == 0) & (other != 0));
            path = Path { next, left, weak: weak | other };
        }
    }
}

#[inline(always)]
fn first(set: VertexSet) -> VertexSet {
    set & set.wrapping_neg()
}
