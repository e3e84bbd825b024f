//! One coloring: paint greedily, and repair what is left by swapping Kempe chains.
//!
//! A blank edge uv may have only red free at u, and only green at v. The red and green edges from v
//! form a path, a Kempe chain. Swapping its two colors frees red at v, and the edge can be red, unless
//! the chain ends at u. Then a random change nearby is made, and the edge is tried again later.

use std::collections::VecDeque;
use std::hint::select_unpredictable;

use super::{QuickSearch, SearchResult};
use crate::control::Control;
use crate::question::Pin;
use crate::random::Random;
use crate::solution::Marks;
use crate::tuning::witness::chain_slowdown;
use crate::work::Work;
use crate::{Edge, Error, Graph, Link, Vertex};

/// A set of the colors 0, 1 and 2, a bit for each.
type ColorSet = u8;

#[derive(Default)]
pub(crate) struct Kempe {
    /// The edge of each color that a vertex has. The fourth entry is spare.
    along: Vec<[Link; 4]>,
    free: Vec<ColorSet>,
    /// The color of each edge, unless it is blank.
    colors: Vec<u8>,
    blank: VecDeque<Edge>,
    random: Random,
}

impl QuickSearch for Kempe {
    fn start(&mut self, graph: &Graph, _: &[Pin], seed: u64) {
        self.random = Random(seed);
        self.along.resize(graph.vertex_count(), Default::default());
        self.free.clear();
        self.free.resize(graph.vertex_count(), 0b111);
        self.colors.resize(graph.edge_count(), 0);
        // An edge with no free color takes the spare one, which saves a hard branch.
        let (mut blank, mut len) = (Vec::from(std::mem::take(&mut self.blank)), 0);
        blank.resize(graph.edge_count(), Edge(0));
        let offset = Random(seed).below(graph.edge_count()) * usize::from(seed != 0);
        for edge in graph.edges().skip(offset).chain(graph.edges().take(offset)) {
            let [u, v] = graph.ends(edge);
            let color = first(self.free[u] & self.free[v] | 0b1000);
            self.paint(edge, [u, v], color);
            blank[len] = edge;
            len += usize::from(color == 3);
        }
        blank.truncate(len);
        self.blank = blank.into();
    }

    fn run(
        &mut self,
        graph: &Graph,
        budget: u64,
        marks: &mut Marks,
        control: &dyn Control,
    ) -> Result<SearchResult, Error> {
        let (mut spent, mut next_check) = (0, 1 << 16);
        while let Some(edge) = self.blank.pop_front() {
            spent += 1 + self.repair(edge, graph.ends(edge)) / 6;
            if spent > budget && !self.blank.is_empty() {
                return Ok(SearchResult::GaveUp);
            }
            if spent > next_check {
                next_check = spent + (1 << 16);
                control.check()?;
            }
        }
        marks.fill_colors(&self.colors);
        Ok(SearchResult::Found)
    }

    fn price(&self, graph: &Graph) -> Work {
        self.unit(graph) * chain_slowdown(graph.vertex_count())
    }
}

impl Kempe {
    /// The edges that have no color yet.
    pub fn blank_edges(&self) -> impl Iterator<Item = Edge> + '_ {
        self.blank.iter().copied()
    }

    /// The color of each edge that has one.
    pub fn colors(&self) -> Vec<Option<u8>> {
        let mut colors = Vec::from_iter(self.colors.iter().copied().map(Some));
        self.blank_edges().for_each(|edge| colors[edge] = None);
        colors
    }

    /// Colors a blank edge, or else makes a random change that leaves one blank.
    /// Returns the steps walked.
    #[inline]
    fn repair(&mut self, edge: Edge, [u, v]: [Vertex; 2]) -> u64 {
        let (a, b) = (first(self.free[u]), first(self.free[v]));
        let mut steps = 0;
        if self.free[u] & self.free[v] == 0 {
            steps += self.swap_chain(v, a, b);
        }
        let common = self.free[u] & self.free[v];
        if common != 0 {
            self.paint(edge, [u, v], first(common));
            return steps;
        }
        // The chain came round to `u`, so the edge closes an odd cycle: now `u` lacks b, and `v` a.
        let coins = self.random.next();
        let ([u, v], [a, b]) =
            select_unpredictable(coins & 1 == 0, ([u, v], [a, b]), ([v, u], [b, a]));
        if coins & 6 != 0 {
            // The chain with the third color runs to another blank edge, and changes the colors that are free there.
            steps += self.swap_chain(v, 3 - a - b, a);
            self.blank.push_back(edge);
        } else {
            // Move the blank along the cycle.
            let next = self.along[u][a];
            self.free[next.to] |= 1 << a;
            self.paint(edge, [u, v], a);
            self.blank.push_back(next.edge);
        }
        steps
    }

    /// Swaps two colors along the path that starts at `start`, which lacks the second.
    #[inline]
    fn swap_chain(&mut self, start: Vertex, mut color: usize, mut other: usize) -> u64 {
        let (both, mut vertex, mut steps) = (1 << color | 1 << other, start, 0);
        loop {
            let link = self.along[vertex][color % 4];
            self.along[vertex].swap(color % 4, other % 4);
            if self.free[vertex] >> color & 1 == 1 {
                break;
            }
            self.colors[link.edge] = other as u8;
            (vertex, color, other, steps) = (link.to, other, color, steps + 1);
        }
        self.free[start] ^= both;
        self.free[vertex] ^= both;
        steps
    }

    #[inline(always)]
    fn paint(&mut self, edge: Edge, [u, v]: [Vertex; 2], color: usize) {
        self.colors[edge] = color as u8;
        for (from, to) in [(u, v), (v, u)] {
            self.along[from][color % 4] = Link { to, edge };
            self.free[from] &= !(1 << color);
        }
    }
}

#[inline(always)]
fn first(colors: ColorSet) -> usize {
    colors.trailing_zeros() as usize % 4
}
