//! Cyclic cuts of up to four edges in a small cubic graph.
//!
//! Each edge is labelled with the fundamental cycles that it lies on, a bit for each. The labels of some
//! edges cancel just if those are a cut. A smallest cyclic cut is a matching, and any matching that is a cut
//! is cyclic, as it leaves each vertex two edges.

use crate::random::GOLDEN;
use crate::{Edge, Graph, Vertex};

/// A cubic graph of this order has 64 fundamental cycles.
pub(super) const MOST_VERTICES: usize = 126;
pub(super) const MOST_EDGES: usize = 4;

pub(super) fn smallest_cut(graph: &Graph, most: usize) -> Option<usize> {
    let labels = &labels(graph);
    let ends = Vec::from_iter(
        graph.edges().map(|edge| graph.ends(edge).map(|end| 1u128 << end.0)).map(|[u, v]| u | v),
    );
    let mut singles = Table::new(16 * labels.len());
    let has_two = (0..labels.len())
        .fold(false, |found, edge| found | singles.insert(labels[edge], [edge; 2], |_| true));
    let pairs = || {
        (0..labels.len())
            .flat_map(|b| (0..b).map(move |a| [a, b]))
            .filter(|&[a, b]| ends[a] & ends[b] == 0)
    };
    let has_four = || {
        let mut table = Table::new(labels.len().pow(2));
        pairs().any(|[a, b]| {
            table.insert(labels[a] ^ labels[b], [a, b], |[c, d]| {
                (ends[a] | ends[b]) & (ends[c] | ends[d]) == 0
            })
        })
    };
    (1..=most.min(MOST_EDGES)).find(|size| match size {
        1 => labels.contains(&0),
        2 => has_two,
        3 => pairs().any(|[a, b]| singles.find(labels[a] ^ labels[b], |_| true).is_ok()),
        _ => has_four(),
    })
}

fn labels(graph: &Graph) -> Vec<u64> {
    let (mut order, mut is_reached) = (Vec::with_capacity(graph.vertex_count()), 1u128);
    let (mut labels, mut is_in_tree, mut next) =
        (vec![0; graph.edge_count()], vec![false; graph.edge_count()], 0);
    order.push((Vertex(0), Edge(0)));
    while let Some(&(vertex, _)) = order.get(next) {
        for link in graph.links(vertex) {
            if is_reached >> link.to.0 & 1 == 0 {
                (is_reached, is_in_tree[link.edge]) = (is_reached | 1 << link.to.0, true);
                order.push((link.to, link.edge));
            }
        }
        next += 1;
    }
    (0..)
        .zip(graph.edges().filter(|&edge| !is_in_tree[edge]))
        .for_each(|(bit, edge)| labels[edge] = 1u64 << bit);
    // The labels at a vertex cancel, which gives that of the edge to its parent.
    for &(vertex, up) in order[1..].iter().rev() {
        labels[up] = graph.links(vertex).iter().fold(0, |sum, link| sum ^ labels[link.edge]);
    }
    labels
}

/// A hash table of pairs of edges, by labels that are not 0. It is at most half full.
struct Table(Vec<(u64, [u8; 2])>);

impl Table {
    fn new(places: usize) -> Self {
        Self(vec![(0, [0; 2]); places.next_power_of_two()])
    }

    /// Whether there is a wanted pair with this label. If not, the error has a free place for it.
    fn find(&self, label: u64, is_wanted: impl Fn([usize; 2]) -> bool) -> Result<(), usize> {
        let mut place = (label.wrapping_mul(GOLDEN) >> (64 - self.0.len().ilog2())) as usize;
        loop {
            match self.0[place] {
                (0, _) => return Err(place),
                (own, pair) if own == label && is_wanted(pair.map(usize::from)) => return Ok(()),
                _ => place = (place + 1) & (self.0.len() - 1),
            }
        }
    }

    /// Adds a pair, unless there is a wanted one with its label. Says whether there is.
    fn insert(
        &mut self,
        label: u64,
        pair: [usize; 2],
        is_wanted: impl Fn([usize; 2]) -> bool,
    ) -> bool {
        self.find(label, is_wanted)
            .map_err(|place| self.0[place] = (label, pair.map(|edge| edge as u8)))
            .is_ok()
    }
}
