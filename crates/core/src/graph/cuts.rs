//! The cuts of up to three edges, in near-linear time.
//!
//! Each edge outside a spanning forest gets a random label, and each edge of the forest the XOR of the
//! labels that leave its subtree. Every cycle crosses a cut an even number of times, so the labels of a
//! cut cancel. A bridge has the label 0, and the edges of a cut of two have the same label.
//!
//! For cuts of three, this follows Nadara, Radecki, Smulewicz and Sokołowski, *Determining
//! 4-edge-connected components in linear time*. If such a cut has a back edge, then that edge is extreme
//! among those that leave the subtree of one of its tree edges, and the third is found by its label.
//! If it has none, it is still a cut when all back edges are contracted.
//!
//! Labels can also cancel by chance, so a cut from here may guide a plan but must not decide a count.

use std::cmp::Reverse;
use std::collections::HashMap;

use arrayvec::ArrayVec;

use super::{BackEdge, DepthFirstForest, DisjointSets, Edge, Graph, Vertex};
use crate::random::Random;

/// A cut that has no smaller one inside it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SmallCut {
    /// The number of vertices on its smaller side, and one of them.
    pub size: usize,
    pub inside: Vertex,
    pub edges: ArrayVec<Edge, 3>,
}

/// The cuts among these edges that have at most `widest` of them, smallest side first.
///
/// Edges that are in series have many cuts. Only those between neighbours in the series are given, and
/// only one edge of the series is used in cuts of three.
/// Between passes over the graph it calls `check`, and stops at an error.
pub(crate) fn small_cuts<E>(
    graph: &Graph,
    edges: &[(Edge, [u32; 2])],
    widest: usize,
    check: &dyn Fn() -> Result<(), E>,
) -> Result<Vec<SmallCut>, E> {
    let labelled = Labelled::new(graph, edges);
    check()?;
    let mut by_label: Vec<_> = edges.iter().map(|&(edge, _)| edge).collect();
    by_label.sort_unstable_by_key(|&edge| (labelled.labels[edge], labelled.below[edge]));
    check()?;
    let (mut cuts, mut kept) = (Vec::new(), HashMap::new());
    for series in by_label.chunk_by(|&a, &b| labelled.labels[a] == labelled.labels[b]) {
        let label = labelled.labels[series[0]];
        if label == 0 {
            cuts.extend(series.iter().map(|&edge| labelled.cut(&[edge])));
            continue;
        }
        // The pieces between the edges form a ring. Two edges have one cut, and one edge has none.
        let pieces = if series.len() > 2 { series.len() } else { series.len() - 1 };
        let first = cuts.len();
        let around = |i: usize| labelled.cut(&[series[i], series[(i + 1) % series.len()]]);
        cuts.extend((0..pieces).map(around));
        // An edge of the largest piece is inside no other piece.
        kept.insert(label, cuts[first..].iter().max().map_or(series[0], |cut| cut.edges[0]));
    }
    if widest >= 3 {
        let triples = labelled.triples(edges, &kept, check)?;
        check()?;
        cuts.extend(triples.iter().map(|triple| labelled.cut(triple)));
    }
    cuts.retain(|cut| cut.size > 1 && cut.edges.len() <= widest);
    cuts.sort_unstable();
    cuts.dedup();
    Ok(cuts)
}

struct Labelled<'a> {
    graph: &'a Graph,
    forest: DepthFirstForest,
    labels: Vec<u64>,
    /// The node below each edge of the forest.
    below: Vec<Option<usize>>,
    /// The size of each node's component.
    component_sizes: Vec<usize>,
}

impl<'a> Labelled<'a> {
    fn new(graph: &'a Graph, edges: &[(Edge, [u32; 2])]) -> Self {
        let forest = DepthFirstForest::new(graph.vertex_count(), edges);
        let (mut labels, mut below) = (vec![0; graph.edge_count()], vec![None; graph.edge_count()]);
        let (mut leaving, mut random) = (vec![0; graph.vertex_count()], Random::default());
        for back in &forest.back_edges {
            labels[back.edge] = random.next();
            leaving[back.lower] ^= labels[back.edge];
            leaving[back.upper] ^= labels[back.edge];
        }
        for (node, parent, edge) in forest.tree_edges().rev() {
            (labels[edge], below[edge]) = (leaving[node], Some(node));
            leaving[parent] ^= labels[edge];
        }
        let sizes = forest.roots().map(|root| forest.sizes[root]);
        let component_sizes = sizes.flat_map(|size| std::iter::repeat_n(size, size)).collect();
        Self { graph, forest, labels, below, component_sizes }
    }

    /// A node is on the far side of a cut from the root if it is below an odd number of its edges.
    fn cut(&self, edges: &[Edge]) -> SmallCut {
        let tops: ArrayVec<usize, 3> = edges.iter().filter_map(|&edge| self.below[edge]).collect();
        let is_far = |node| {
            tops.iter().filter(|&&top| self.forest.is_in_subtree(node, top)).count() % 2 == 1
        };
        let signed =
            |&top: &usize| self.forest.sizes[top] as i64 * if is_far(top) { 1 } else { -1 };
        let far_size = tops.iter().map(signed).sum::<i64>() as usize;
        let [u, v] = self.graph.ends(edges[0]);
        let near_size = self.component_sizes[self.forest.nodes[u]].saturating_sub(far_size);
        let inside = if is_far(self.forest.nodes[u]) == (far_size <= near_size) { u } else { v };
        SmallCut { size: far_size.min(near_size), inside, edges: edges.iter().copied().collect() }
    }

    /// The cuts of three among the edges that are `kept`, one for each label.
    fn triples<E>(
        &self,
        edges: &[(Edge, [u32; 2])],
        kept: &HashMap<u64, Edge>,
        check: &dyn Fn() -> Result<(), E>,
    ) -> Result<Vec<[Edge; 3]>, E> {
        let mut is_kept = vec![false; self.graph.edge_count()];
        kept.values().for_each(|&edge| is_kept[edge] = true);
        let (mut vertices, mut edges) = (self.graph.vertex_count(), edges.to_vec());
        let mut triples = Vec::new();
        loop {
            check()?;
            vertices = contract(vertices, &mut edges, &is_kept);
            if edges.is_empty() {
                return Ok(triples);
            }
            let forest = DepthFirstForest::new(vertices, &edges);
            let mut highest_last = forest.back_edges.clone();
            highest_last.sort_by_key(|back| Reverse(back.upper));
            let mut try_pair = |tree_edge: Edge, back_edge: Edge| {
                if let Some(&third) = kept.get(&(self.labels[tree_edge] ^ self.labels[back_edge])) {
                    let mut triple = [tree_edge, back_edge, third];
                    triple.sort_unstable();
                    triples.push(triple);
                }
            };
            check()?;
            first_to_leave(&forest, highest_last.iter(), &mut try_pair);
            check()?;
            first_to_leave(&forest, forest.back_edges.iter(), &mut try_pair);
            check()?;
            first_to_leave(&forest, forest.back_edges.iter().rev(), &mut try_pair);
            forest.back_edges.iter().for_each(|back| is_kept[back.edge] = false);
            if forest.back_edges.is_empty() {
                return Ok(triples);
            }
        }
    }
}

/// Contracts the edges that are not kept, drops loops and lone vertices, and returns how many are left.
fn contract(vertices: usize, edges: &mut Vec<(Edge, [u32; 2])>, is_kept: &[bool]) -> usize {
    let mut sets = DisjointSets::new(vertices);
    edges.iter().filter(|(edge, _)| !is_kept[*edge]).for_each(|&(_, [u, v])| sets.unite(u, v));
    edges.retain(|&(_, [u, v])| sets.find(u) != sets.find(v));
    let (mut numbers, mut left) = (vec![None; vertices], 0);
    for end in edges.iter_mut().flat_map(|(_, ends)| ends) {
        *end = *numbers[sets.find(*end) as usize].get_or_insert_with(|| {
            left += 1;
            left - 1
        });
    }
    left as usize
}

/// Visits each tree edge with the first of these back edges that leaves the subtree below it.
fn first_to_leave<'a>(
    forest: &DepthFirstForest,
    back_edges: impl Iterator<Item = &'a BackEdge>,
    visit: &mut impl FnMut(Edge, Edge),
) {
    // Tree edges that have been visited are contracted towards the root.
    let mut visited = DisjointSets::new(forest.parents.len());
    for back in back_edges {
        let mut node = visited.find(back.lower as u32);
        while let Some((parent, edge)) = forest.parents[node as usize]
            && node as usize > back.upper
        {
            visit(edge, back.edge);
            visited.unite(node, parent as u32);
            node = visited.find(node);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::named;

    /// Puts a graph less one vertex in place of a vertex, so many times.
    fn nested(pieces: usize, random: &mut Random) -> Graph {
        let (mut vertices, mut edges) = (2, vec![[0, 1]; 3]);
        for _ in 0..pieces {
            let piece = named::graph(["k4", "k33", "cube"][random.below(3)]).unwrap();
            let old = random.below(vertices as usize) as u32;
            let rename = |vertex: Vertex| if vertex.0 == 1 { old } else { vertices + vertex.0 - 2 };
            let ends = edges.iter_mut().flatten().filter(|end| **end == old);
            ends.zip(piece.links(Vertex(0))).for_each(|(end, link)| *end = rename(link.to));
            edges.extend(piece.edges().skip(3).map(|edge| piece.ends(edge).map(rename)));
            vertices += piece.vertex_count() as u32 - 2;
        }
        Graph::from_edges(vertices as usize, edges.into_iter().map(Into::into)).unwrap()
    }

    #[test]
    fn each_piece_that_was_put_in_is_found() {
        let mut random = Random(1);
        for pieces in 1..80 {
            let graph = nested(pieces, &mut random);
            let cuts = small_cuts::<()>(&graph, &graph.edge_list(|_| true), 3, &|| Ok(())).unwrap();
            assert_eq!(cuts.len(), pieces - 1);
            for cut in cuts {
                let sides = graph.without(&[], &cut.edges).unwrap().graph.components();
                let inside = sides.iter().find(|side| side.contains(&cut.inside)).unwrap();
                assert_eq!((sides.len(), inside.len()), (2, cut.size));
                assert!(2 * cut.size <= graph.vertex_count());
            }
        }
    }

    #[test]
    fn bridges_and_edges_in_series() {
        // A ring of three digons and two vertices, from one of which hangs a path.
        let ring = [(0, 1), (0, 1), (1, 2), (2, 3), (2, 3), (3, 4), (4, 5), (4, 5), (5, 6), (6, 7)];
        let graph =
            Graph::from_edges(10, ring.into_iter().chain([(7, 0), (7, 8), (8, 9)])).unwrap();
        let cuts = small_cuts::<()>(&graph, &graph.edge_list(|_| true), 2, &|| Ok(())).unwrap();
        let found: Vec<_> = cuts.iter().map(|cut| (cut.size, cut.edges.len())).collect();
        assert_eq!(found, [(2, 2), (2, 2), (2, 2), (2, 1), (3, 2)]);
    }
}
