//! All perfect matchings of a graph, for the invariants that need them.

use std::ops::ControlFlow::{self, Break, Continue};

use super::{Inquiry, Invariant};
use crate::graph::{Masks, VertexSet};
use crate::{Error, Graph, Kind, Vertex};

/// A set of edges, a bit for each.
pub(super) type EdgeSet = [u64];

/// Takes a matching, and says whether to go on.
type Visit<'a> = dyn FnMut(&EdgeSet) -> Result<ControlFlow<()>, Error> + 'a;

/// The matchings of the latest graph, one after another.
#[derive(Default)]
pub(crate) struct AllMatchings {
    words: Vec<u64>,
    is_complete: bool,
}

impl AllMatchings {
    pub fn forget(&mut self) {
        self.words.clear();
        self.words.shrink_to(1 << 16);
        self.is_complete = false;
    }
}

/// The words in each set of a graph's edges.
pub(super) fn words_of(graph: &Graph) -> usize {
    graph.edge_count().div_ceil(64).max(1)
}

/// How many edges there are in the set that `word` gives for each of so many places.
#[inline(always)]
pub(super) fn size(words: usize, word: impl Fn(usize) -> u64) -> usize {
    (0..words).map(|place| word(place).count_ones() as usize).sum()
}

impl Inquiry<'_, '_> {
    /// The words of all matchings.
    pub fn all_matchings(&mut self) -> Result<&[u64], Error> {
        if !self.known.matchings.is_complete {
            // The vector may have twice the room that it uses. A small graph is not worth counting first.
            if self.graph.vertex_count() > Masks::MOST_VERTICES {
                self.count_to_keep(
                    Invariant::Matchings,
                    2 * words_of(self.graph) * size_of::<u64>(),
                )?;
            }
            let (mut words, check_memory) =
                (std::mem::take(&mut self.known.matchings.words), self.memory_check());
            self.visit_matchings(&mut |matching| {
                words.extend_from_slice(matching);
                check_memory(2 * size_of_val(words.as_slice())).map(Continue)
            })?;
            self.known.matchings = AllMatchings { words, is_complete: true };
        }
        Ok(&self.known.matchings.words)
    }

    pub fn visit_matchings(&mut self, visit: &mut Visit) -> Result<(), Error> {
        let (graph, control, mut set) = (self.graph, self.runtime.control, Vec::new());
        if graph.vertex_count() > Masks::MOST_VERTICES {
            return self.list(Kind::Matchings, |matching| {
                set.clear();
                set.extend(matching.words().iter().map(|[low, _]| low));
                visit(&set)
            });
        }
        let mut neighbours = [0; Masks::MOST_VERTICES];
        for vertex in graph.vertices() {
            graph
                .links(vertex)
                .iter()
                .for_each(|link| neighbours[vertex.index()] |= 1 << link.to.0);
        }
        let (mut found, mut failure) = (0u32, None);
        let visit = &mut |edges: u128| {
            found = found.wrapping_add(1);
            let checked = if found.is_multiple_of(1024) { control.check() } else { Ok(()) };
            let flow = checked
                .and_then(|()| visit(&[edges as u64, (edges >> 64) as u64][..words_of(graph)]));
            flow.unwrap_or_else(|error| {
                failure = Some(error);
                Break(())
            })
        };
        let unmatched = graph.vertices().map(|vertex| 1 << vertex.0).sum();
        _ = extend((graph, &neighbours), Partial { edges: 0, unmatched, near: [0; 2] }, visit);
        failure.map_or(Ok(()), Err)
    }
}

/// A matching of a small graph.
#[derive(Clone, Copy)]
struct Partial {
    edges: u128,
    unmatched: VertexSet,
    /// The vertices that have at least one matched neighbour, and at least two.
    near: [VertexSet; 2],
}

/// Matches next a vertex that has the fewest choices left. It recurses at most 32 deep.
fn extend(
    (graph, neighbours): (&Graph, &[VertexSet; Masks::MOST_VERTICES]),
    Partial { edges, unmatched, near }: Partial,
    visit: &mut impl FnMut(u128) -> ControlFlow<()>,
) -> ControlFlow<()> {
    let Some(best) =
        [near[1] & unmatched, near[0] & unmatched, unmatched].into_iter().find(|&set| set != 0)
    else {
        return visit(edges);
    };
    let vertex = Vertex(best.trailing_zeros());
    let others = unmatched ^ 1 << vertex.0;
    for link in graph.links(vertex).iter().filter(|link| others >> link.to.0 & 1 == 1) {
        let [a, b] = [vertex, link.to].map(|end| neighbours[end.index()]);
        let near = [near[0] | a | b, near[1] | near[0] & (a | b) | a & b];
        let next =
            Partial { edges: edges | 1 << link.edge.0, unmatched: others ^ 1 << link.to.0, near };
        extend((graph, neighbours), next, visit)?;
    }
    Continue(())
}
