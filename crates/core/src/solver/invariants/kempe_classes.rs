//! Two colorings are in the same *Kempe class* if one becomes the other by steps that each swap two colors
//! along one two-colored path or cycle.
//!
//! All colorings are kept, and the two that a swap leads between are put in one set.

mod index;

use std::ops::ControlFlow::Continue;

use super::{Inquiry, Invariant};
use crate::graph::DisjointSets;
use crate::question::Mark;
use crate::solution::Marks;
use crate::{Error, Graph, Kind, Link, Vertex};
use index::Index;

/// The bytes of a coloring beside its words, in the table of their numbers and in the sets.
const ENTRY_BYTES: usize = 36;

pub(super) fn of(inquiry: &mut Inquiry) -> Result<Option<u64>, Error> {
    let (graph, control) = (inquiry.graph, inquiry.runtime.control);
    let length = graph.edge_count().div_ceil(64);
    let bytes = ENTRY_BYTES + length * size_of::<[u64; 2]>();
    let count = inquiry.count_to_keep(Invariant::Colorings, bytes)?;
    if count < 2 {
        return Ok(Some(count as u64));
    } else if u32::try_from(count).is_err() {
        return Err(Error::Unsupported("Kempe classes are counted for up to 2^32 colorings"));
    }
    let mut words = Vec::with_capacity(count * length);
    inquiry.list(Kind::Colorings, |coloring| {
        words.extend_from_slice(coloring.words());
        Ok(Continue(()))
    })?;
    if words.len() != count * length {
        return Err(Error::Inconsistent("a list of colorings is not as long as their count"));
    }
    let (mut index, mut classes) = (Index::new(&words, length), DisjointSets::new(count));
    let (mut swapper, mut swapped) = (Swapper::new(graph), Vec::new());
    for (number, coloring) in (0u32..).zip(words.chunks(length)) {
        swapped.clear();
        swapper.visit_swaps(coloring, |next| swapped.extend_from_slice(next));
        // A swap undoes itself, so it is enough to meet it from the later of its two colorings.
        index.visit_known(&swapped, |earlier| classes.unite(number, earlier));
        index.add(number);
        if number.is_multiple_of(256) {
            control.check()?;
            control.report(f64::from(number) / count as f64);
        }
    }
    Ok(Some((0..count as u32).filter(|&number| classes.find(number) == number).count() as u64))
}

struct Swapper<'a> {
    graph: &'a Graph,
    coloring: Marks,
    swapped: Marks,
    /// For each vertex, its link of each color from 1 to 3.
    links: Vec<[Option<Link>; 4]>,
    is_seen: Vec<bool>,
}

impl<'a> Swapper<'a> {
    fn new(graph: &'a Graph) -> Self {
        let (mut coloring, vertices) = (Marks::default(), graph.vertex_count());
        coloring.reset(graph.edge_count());
        let (links, is_seen) = (vec![[None; 4]; vertices], vec![false; vertices]);
        Self { graph, coloring, swapped: Marks::default(), links, is_seen }
    }

    /// Visits the colorings that one swap gives, with their colors renamed as in a list.
    fn visit_swaps(&mut self, coloring: &[[u64; 2]], mut visit: impl FnMut(&[[u64; 2]])) {
        self.coloring.words_mut().copy_from_slice(coloring);
        self.links.fill([None; 4]);
        for edge in self.graph.edges() {
            let ([u, v], color) = (self.graph.ends(edge), usize::from(self.coloring.get(edge)));
            self.links[u][color] = Some(Link { to: v, edge });
            self.links[v][color] = Some(Link { to: u, edge });
        }
        for [first, second] in [[1, 2], [1, 3], [2, 3]] {
            self.is_seen.fill(false);
            for start in self.graph.vertices() {
                if std::mem::replace(&mut self.is_seen[start], true) {
                    continue;
                }
                self.swapped.copy_from(&self.coloring);
                self.swap_along(start, [first, second]);
                self.swap_along(start, [second, first]);
                // But for the names of the colors, a swap of the first chain is a swap of all the others.
                if start != Vertex(0) {
                    self.swapped.rename_colors();
                    visit(self.swapped.words());
                }
            }
        }
    }

    /// Swaps two colors in one direction from a vertex, up to the chain's end or a vertex that is seen.
    fn swap_along(&mut self, mut vertex: Vertex, [mut color, mut other]: [Mark; 2]) {
        while let Some(Link { to, edge }) = self.links[vertex][usize::from(color)] {
            self.swapped.set(edge, other);
            if std::mem::replace(&mut self.is_seen[to], true) {
                return;
            }
            (vertex, color, other) = (to, other, color);
        }
    }
}
