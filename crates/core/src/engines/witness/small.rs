//! Whether a graph of up to 64 vertices has a Hamiltonian cycle: a path that grows, in two bit masks.
//!
//! A vertex that the path passes by has only two edges left, and is *weak*. So the path must go on to a
//! weak neighbour of its head, and two of those are a dead end.

use std::hint::select_unpredictable;

use crate::graph::{Masks, VertexSet};
use crate::tuning::small::{dead_ends, restarts};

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
    /// Whether a few short searches find a cycle.
    #[inline(always)]
    pub fn finds_cycle(&mut self, graph: &Masks) -> bool {
        let vertices = graph.vertices.count_ones();
        for restart in 0..restarts(vertices) {
            let root = first(graph.vertices) << (7 * restart % vertices);
            if self.closes(graph, root, dead_ends(restart)) {
                return true;
            }
        }
        false
    }

    /// Searches from one edge of the root, until it has met so many dead ends.
    #[inline(always)]
    fn closes(&mut self, graph: &Masks, root: VertexSet, mut dead_ends: u32) -> bool {
        let (ends, mut depth) = (graph.around(root), 0usize);
        let mut path =
            Path { next: first(ends), left: graph.vertices ^ root, weak: graph.of_degree_2 };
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
