//! The paper's first run: rigid and soft vertices, and the order in which edges are painted.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::{Edge, Graph, Vertex};

/// The order of section 2 of the paper: the smallest rigid vertex if there is one, else the
/// smallest vertex that a painted edge has reached.
pub(crate) fn published_order(graph: &Graph, order: &mut Vec<Vertex>) {
    order.clear();
    let mut painted_at = vec![0; graph.vertex_count()];
    let mut done = vec![false; graph.vertex_count()];
    let mut waiting = BinaryHeap::new();
    for start in graph.vertices() {
        waiting.push(Reverse((false, start)));
        while let Some(Reverse((_, vertex))) = waiting.pop() {
            if std::mem::replace(&mut done[vertex], true) {
                continue;
            }
            order.push(vertex);
            for link in graph.links(vertex).iter().filter(|link| !done[link.to]) {
                painted_at[link.to] += 1;
                let is_soft = painted_at[link.to] < 2;
                waiting.push(Reverse((is_soft, link.to)));
            }
        }
    }
}

/// A vertex's turn in the order.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Turn {
    pub vertex: Vertex,
    /// Its edges: first those that it takes out of the cut, then those that it paints.
    edges: [Edge; 3],
    closed: u8,
    degree: u8,
    /// How many edges are painted before this turn.
    pub painted: u32,
    /// The size of the cut after it.
    pub cut: u32,
}

impl Turn {
    /// The edges that were painted before.
    #[inline]
    pub fn closed(&self) -> &[Edge] {
        &self.edges[..usize::from(self.closed)]
    }

    /// The edges that this turn paints.
    #[inline]
    pub fn opened(&self) -> &[Edge] {
        &self.edges[usize::from(self.closed)..usize::from(self.degree)]
    }

    /// Whether one painted edge leaves two ways to paint the rest.
    #[inline]
    pub fn is_soft(&self) -> bool {
        self.closed == 1 && self.degree > 1
    }
}

/// An order of the vertices, compiled to turns over the cut. Loops take no part in it.
#[derive(Clone, Debug, Default)]
pub(crate) struct FirstRun {
    pub turns: Vec<Turn>,
    /// The edges in painting order.
    pub edges: Vec<Edge>,
    /// The turn of each vertex.
    pub position: Vec<u32>,
}

impl FirstRun {
    pub fn compile(&mut self, graph: &Graph, order: &[Vertex]) {
        self.position.resize(order.len(), 0);
        for (position, &vertex) in (0..).zip(order) {
            self.position[vertex] = position;
        }
        self.turns.clear();
        self.edges.resize(graph.edge_count() + 1, Edge(0));
        let (mut painted, mut cut) = (0, 0);
        for (position, &vertex) in (0..).zip(order) {
            // Streams compile an order for every graph, so this avoids branching on the data.
            let (mut edges, mut closed, first) = ([Edge(0); 4], 0, painted);
            for link in graph.links(vertex) {
                edges[closed] = link.edge;
                closed += usize::from(self.position[link.to] < position);
            }
            let mut degree = closed;
            for link in graph.links(vertex) {
                let opens = usize::from(self.position[link.to] > position);
                (edges[degree], self.edges[painted]) = (link.edge, link.edge);
                (degree, painted) = (degree + opens, painted + opens);
            }
            cut = cut + degree - 2 * closed;
            self.turns.push(Turn {
                vertex,
                edges: [edges[0], edges[1], edges[2]],
                closed: closed as u8,
                degree: degree as u8,
                painted: first as u32,
                cut: cut as u32,
            });
        }
        self.edges.truncate(painted);
    }

    /// Copies `other` into this one's memory.
    pub fn copy_from(&mut self, other: &Self) {
        self.turns.clone_from(&other.turns);
        self.edges.clone_from(&other.edges);
        self.position.clone_from(&other.position);
    }

    /// Whether the first two edges meet. Only then does fixing their colors lose no coloring.
    pub fn begins_at_a_branch(&self, graph: &Graph) -> bool {
        let [first, second, ..] = self.edges[..] else { return false };
        graph.ends(first).iter().any(|end| graph.ends(second).contains(end))
    }

    /// The size of the widest cut.
    pub fn width(&self) -> usize {
        self.turns.iter().map(|turn| turn.cut as usize).max().unwrap_or(0)
    }

    /// The size of the cut after the first `turns` turns.
    #[inline]
    pub fn cut_after(&self, turns: usize) -> usize {
        turns.checked_sub(1).map_or(0, |last| self.turns[last].cut as usize)
    }

    /// How many edges are painted before a turn, or in all if there is no such turn.
    pub fn painted_before(&self, turn: usize) -> usize {
        self.turns.get(turn).map_or(self.edges.len(), |turn| turn.painted as usize)
    }

    /// How many edges are painted when the choices at the first `soft_vertices` soft vertices are made.
    pub fn painted_by(&self, soft_vertices: usize) -> usize {
        let next = self.turns.iter().filter(|turn| turn.is_soft()).nth(soft_vertices);
        next.map_or(self.edges.len(), |turn| turn.painted as usize)
    }
}
