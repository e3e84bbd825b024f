//! Automorphisms that keep some marks on the edges.
//!
//! Two copies of the graph get a hash at each vertex, which is refined from the hashes of its neighbours.
//! Where vertices still look alike, one is tried against each of its likes. Whatever this finds is checked
//! edge by edge, so the hashes can cost an automorphism, but never invent one.

use super::{Graph, Vertex};
use crate::random::mix;

/// The search is given up after this many rounds of refinement. One refinement takes about as many as the
/// graph's diameter, and a search seldom needs more than five.
const MOST_ROUNDS: usize = 128;

/// A hash for each vertex.
type Hashes = Vec<u64>;

/// A graph with no loops or parallel edges, and the mark of each edge that has one.
#[derive(Clone, Copy)]
pub(crate) struct Marked<'a> {
    pub graph: &'a Graph,
    pub marks: &'a [Option<u8>],
}

impl Marked<'_> {
    /// Whether an automorphism was found that takes the first two vertices to the second two.
    pub fn maps(self, from: [Vertex; 2], to: [Vertex; 2]) -> bool {
        let single_out = |vertices: [Vertex; 2]| {
            let mut hashes = vec![0; self.graph.vertex_count()];
            (hashes[vertices[0]], hashes[vertices[1]]) = (1, 2);
            hashes
        };
        let image = self.extend([from, to].map(single_out), &mut { MOST_ROUNDS });
        image.is_some_and(|image| from.map(|vertex| image[vertex]) == to)
    }

    /// The image of each vertex, under an automorphism that takes the first hashes to the second.
    fn extend(self, mut hashes: [Hashes; 2], rounds: &mut usize) -> Option<Vec<Vertex>> {
        let [from, to] = self.refine(&mut hashes, rounds)?;
        let Some(first) = from.windows(2).find(|pair| pair[0].0 == pair[1].0).map(|pair| pair[0])
        else {
            let mut image = vec![Vertex(0); from.len()];
            from.iter().zip(to).for_each(|(from, to)| image[from.1] = to.1);
            return self.is_automorphism(&image).then_some(image);
        };
        to.iter().filter(|like| like.0 == first.0).find_map(|like| {
            let mut hashes = hashes.clone();
            (hashes[0][first.1], hashes[1][like.1]) = (!first.0, !first.0);
            self.extend(hashes, rounds)
        })
    }

    /// Refines both copies until that tells no more vertices apart, and returns their vertices in the order
    /// of the hashes. `None` as soon as the copies differ, or the rounds are used up.
    fn refine(
        self,
        hashes: &mut [Hashes; 2],
        rounds: &mut usize,
    ) -> Option<[Vec<(u64, Vertex)>; 2]> {
        let mut classes = 0;
        loop {
            *rounds = rounds.checked_sub(1)?;
            let sorted = hashes.each_mut().map(|hashes| {
                *hashes = self.graph.vertices().map(|vertex| self.rehash(hashes, vertex)).collect();
                let mut sorted = Vec::from_iter(hashes.iter().copied().zip(self.graph.vertices()));
                sorted.sort_unstable();
                sorted
            });
            if sorted[0].iter().zip(&sorted[1]).any(|(from, to)| from.0 != to.0) {
                return None;
            }
            let before =
                std::mem::replace(&mut classes, sorted[0].chunk_by(|a, b| a.0 == b.0).count());
            if classes <= before {
                return Some(sorted);
            }
        }
    }

    fn rehash(self, hashes: &Hashes, vertex: Vertex) -> u64 {
        self.graph.links(vertex).iter().fold(mix(!hashes[vertex]), |sum, link| {
            let mark = self.marks[link.edge].map_or(1, |mark| u64::from(mark) + 2);
            sum.wrapping_add(mix(hashes[link.to] ^ mark << 56))
        })
    }

    /// Whether a permutation takes each edge to one with the same mark.
    fn is_automorphism(self, image: &[Vertex]) -> bool {
        self.graph.edges().all(|edge| {
            let [u, v] = self.graph.ends(edge).map(|end| image[end]);
            let mut links = self.graph.links(u).iter();
            links.any(|link| link.to == v && self.marks[link.edge] == self.marks[edge])
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::named;

    #[test]
    fn the_orbits_of_arcs_are_found() {
        // How many arcs the first one can be taken to. Frucht's graph has no symmetry.
        for (name, orbit) in [("petersen", 30), ("foster", 270), ("ljubljana", 168), ("frucht", 1)]
        {
            let graph = &named::graph(name).unwrap();
            let marked = Marked { graph, marks: &vec![None; graph.edge_count()] };
            let arcs =
                graph.edges().map(|edge| graph.ends(edge)).flat_map(|[u, v]| [[u, v], [v, u]]);
            let first = graph.ends(crate::Edge(0));
            assert_eq!(arcs.filter(|&arc| marked.maps(first, arc)).count(), orbit, "{name}");
        }
    }
}
