//! One coloring: paint greedily, and repair what is left by swapping Kempe chains.

use std::collections::VecDeque;

use super::Outcome;
use crate::host::Host;
use crate::random::Random;
use crate::solution::Marks;
use crate::{Error, Graph, Vertex};

const NONE: Vertex = Vertex(u32::MAX);

#[derive(Default)]
pub(super) struct Kempe {
    /// The neighbour of each vertex along each of the colors 0, 1 and 2, or `NONE`.
    across: Vec<[Vertex; 4]>,
    /// The ends of the edges that have no color.
    blank: VecDeque<[Vertex; 2]>,
    random: Random,
}

impl Kempe {
    pub fn start(&mut self, graph: &Graph) {
        self.random = Random::default();
        self.across.clear();
        self.across.resize(graph.vertex_count(), [NONE; 4]);
        // An edge with no free color goes to the spare fourth, which saves a hard branch.
        let (mut blank, mut len) = (Vec::from(std::mem::take(&mut self.blank)), 0);
        blank.resize(graph.edge_count(), [NONE; 2]);
        for ends in graph.edges().map(|edge| graph.ends(edge)) {
            let color = first(self.free(ends[0]) & self.free(ends[1]) | 8);
            self.paint(ends, color);
            blank[len] = ends;
            len += usize::from(color == 3);
        }
        blank.truncate(len);
        self.blank = blank.into();
    }

    pub fn run(
        &mut self,
        graph: &Graph,
        budget: u64,
        marks: &mut Marks,
        host: &dyn Host,
    ) -> Result<Outcome, Error> {
        let (mut spent, mut next_check) = (0, 1 << 16);
        while let Some(ends) = self.blank.pop_front() {
            spent += 2 + self.repair(ends) / 4;
            if spent > budget && !self.blank.is_empty() {
                return Ok(Outcome::GaveUp);
            }
            if spent > next_check {
                next_check = spent + (1 << 16);
                host.check()?;
            }
        }
        marks.fill(graph.edges().map(|edge| {
            let [u, v] = graph.ends(edge);
            let color = first(self.leading(u, v));
            // A parallel edge must find its own color.
            self.across[u][color] = NONE;
            color as u8 + 1
        }));
        Ok(Outcome::Found)
    }

    /// Colors a blank edge, or else stirs things and leaves one blank. Returns the steps walked.
    fn repair(&mut self, [u, v]: [Vertex; 2]) -> u64 {
        let (a, b) = (first(self.free(u)), first(self.free(v)));
        let mut steps = 0;
        if self.free(u) & self.free(v) == 0 {
            steps += self.swap_chain(v, a, b);
        }
        let common = self.free(u) & self.free(v);
        if common != 0 {
            self.paint([u, v], first(common));
            return steps;
        }
        // The chain came round to `u`, so the edge closes an odd cycle: now `u` lacks b, `v` a.
        let coins = self.random.next();
        let ([u, v], [a, b]) = if coins & 1 == 0 { ([u, v], [a, b]) } else { ([v, u], [b, a]) };
        if coins & 2 == 0 {
            // The chain with the third color runs to another blank edge, and changes its lot.
            steps += self.swap_chain(v, 3 - a - b, a);
            self.blank.push_back([u, v]);
        } else {
            // Move the blank along the cycle.
            let next = self.across[u][a];
            self.across[next][a] = NONE;
            self.paint([u, v], a);
            self.blank.push_back([u, next]);
        }
        steps
    }

    /// Swaps two colors along the path that starts at `vertex`, which lacks the second.
    #[inline]
    fn swap_chain(&mut self, mut vertex: Vertex, mut color: usize, mut other: usize) -> u64 {
        let mut steps = 0;
        while let Some(across) = self.across.get_mut(vertex.index()) {
            vertex = across[color % 4];
            across.swap(color % 4, other % 4);
            (color, other, steps) = (other, color, steps + 1);
        }
        steps
    }

    #[inline]
    fn paint(&mut self, [u, v]: [Vertex; 2], color: usize) {
        self.across[u][color] = v;
        self.across[v][color] = u;
    }

    /// The colors that lead from one vertex to another, a bit for each.
    #[inline]
    fn leading(&self, from: Vertex, to: Vertex) -> u8 {
        let [a, b, c, _] = self.across[from].map(|other| u8::from(other == to));
        a | b << 1 | c << 2
    }

    #[inline]
    fn free(&self, vertex: Vertex) -> u8 {
        self.leading(vertex, NONE)
    }
}

#[inline]
fn first(colors: u8) -> usize {
    colors.trailing_zeros() as usize % 4
}
