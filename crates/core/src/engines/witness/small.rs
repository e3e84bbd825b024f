//! Whether a graph of up to 64 vertices has a Hamiltonian cycle: a path that grows, in two bit masks.
//!
//! A vertex that the path passes by has only two edges left, and is *weak*. So the path must go on to a
//! weak neighbour of its head, and two of those are a dead end.
//!
//! For a coloring or a matching, any even cycles through all vertices will do: their edges have two colors
//! in turn, and the other edges a third. So the path is then closed as soon as it can be, and a new one begun.

use std::hint::select_unpredictable;

use crate::Kind;
use crate::graph::{Masks, VertexSet};
use crate::tuning::small::{PATH_RESTARTS, dead_ends, restarts};

/// A path: the vertex that it takes next, those that are not on it yet, the weak ones among them, and those
/// at which it may end.
#[derive(Clone, Copy, Default)]
struct Path {
    next: VertexSet,
    left: VertexSet,
    weak: VertexSet,
    ends: VertexSet,
}

impl Path {
    /// A path that is to come back to its root.
    #[inline(always)]
    fn from_root(graph: &Masks, root: VertexSet, left: VertexSet, weak: VertexSet) -> Self {
        let near = graph.around(root) & left;
        Self { next: first(near), left: left ^ root, weak, ends: near ^ first(near) }
    }
}

/// The paths that the search can go back to.
pub(crate) struct SmallSearch([Path; Masks::MOST_VERTICES]);

impl Default for SmallSearch {
    fn default() -> Self {
        Self([Path::default(); Masks::MOST_VERTICES])
    }
}

impl SmallSearch {
    /// Whether a few short searches show that there is a solution.
    #[inline(always)]
    pub fn finds(&mut self, graph: &Masks, kind: Kind) -> bool {
        let vertices = graph.vertices.count_ones();
        let vertex = |number: u32| first(graph.vertices) << (number % vertices);
        for restart in 0..restarts(vertices) * if kind == Kind::Paths { PATH_RESTARTS } else { 1 } {
            let (root, dead_ends) = (vertex(7 * restart), dead_ends(restart));
            let start = Path::from_root(graph, root, graph.vertices, graph.of_degree_2);
            let is_found = match kind {
                Kind::Cycles => self.reaches::<false>(graph, start, dead_ends),
                Kind::Colorings | Kind::Matchings => {
                    vertices.is_multiple_of(2) && self.reaches::<true>(graph, start, dead_ends)
                }
                // The other end is guessed.
                Kind::Paths => {
                    let end = vertex(vertices / 2 + 3 * restart);
                    let (left, weak) = (start.left & !end, start.weak | graph.around(root));
                    let next = first(graph.around(root) & left);
                    let start = Path { next, left, weak, ends: graph.around(end) };
                    self.reaches::<false>(graph, start, dead_ends)
                }
            };
            if is_found {
                return true;
            }
        }
        false
    }

    /// Grows a path through all that is left to one of its ends, until it has met so many dead ends. With
    /// `CLOSES_EVEN`, the graph has an even order.
    #[inline(always)]
    fn reaches<const CLOSES_EVEN: bool>(
        &mut self,
        graph: &Masks,
        mut path: Path,
        mut dead_ends: u32,
    ) -> bool {
        let mut depth = 0usize;
        loop {
            let Path { next: head, weak, ends, .. } = path;
            let left = path.left ^ head;
            let near = graph.around(head) & left;
            let forced = near & weak;
            // The neighbours that closing passes by must not be weak already.
            let passed = near | ends & left;
            let is_even = left.count_ones().is_multiple_of(2);
            if CLOSES_EVEN && (head & ends != 0) & is_even & (passed & weak == 0) & (left != 0) {
                let weak = (weak | passed) & left;
                path =
                    Path::from_root(graph, first(if weak == 0 { left } else { weak }), left, weak);
                continue;
            }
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
            self.0[depth % Masks::MOST_VERTICES] =
                Path { next: other, left, weak: weak | next, ends };
            depth += usize::from((forced == 0) & (other != 0));
            path = Path { next, left, weak: weak | other, ends };
        }
    }
}

#[inline(always)]
fn first(set: VertexSet) -> VertexSet {
    set & set.wrapping_neg()
}
