//! What the search runs on: nodes that each allow some ways to color up to three edges, at a cost.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use crate::palette::{CostClass, PaletteProblem, SHAPES, Way, Ways};
use crate::weight::Cost;
use crate::{Edge, Vertex};

/// A node pays this multiple of a cost. The factor 2 is that both ends pay for an edge, and the rest lets
/// `shift.rs` move fractions.
pub(super) const SCALE: Cost = 2 << 8;

/// A vertex, or a piece.
pub(super) struct Node {
    /// A slot with no edge has the spare one, whose number follows those of the graph.
    pub edges: [u32; 3],
    /// The node at the other end of each edge, or else this one.
    pub others: [u32; 3],
    /// The place of its ways among the `tables`, and of what it pays for them among the `costs`.
    pub table: usize,
    pub costs: Range<usize>,
}

/// Some vertices that are taken as one.
pub(crate) struct Piece {
    pub vertices: Vec<Vertex>,
    pub cut: Vec<Edge>,
    /// Each coloring of the cut that can be completed inside, in rising order, with twice the least cost of that.
    pub ways: Vec<(Way, Cost)>,
}

pub(crate) struct Network<'a> {
    pub problem: PaletteProblem<'a>,
    pub(super) nodes: Vec<Node>,
    pub(super) tables: Vec<Arc<Ways>>,
    /// It is empty if weights are ignored.
    pub(super) costs: Vec<Cost>,
    /// What every coloring pays beside the costs of its ways.
    pub(super) base: Cost,
    /// The nodes at the ends of each edge. An edge inside a piece has `NO_NODE`, and a loop its own twice.
    pub(super) ends: Vec<[u32; 2]>,
}

pub(super) const NO_NODE: u32 = u32::MAX;

impl<'a> Network<'a> {
    /// The pieces come first among its nodes, in their order.
    pub fn new(problem: PaletteProblem<'a>, pieces: &[Piece]) -> Self {
        let PaletteProblem { graph, palette, .. } = problem;
        let (nodes, ends) =
            (Vec::with_capacity(graph.vertex_count()), vec![[NO_NODE; 2]; graph.edge_count() + 1]);
        let mut network =
            Self { problem, nodes, tables: Vec::new(), costs: Vec::new(), base: 0, ends };
        let is_in_piece = network.add_pieces(pieces);
        let mut of_shape: [Option<(usize, Range<usize>)>; SHAPES] = Default::default();
        for vertex in
            graph.vertices().filter(|vertex| is_in_piece.get(vertex.index()) != Some(&true))
        {
            let (edges, shape) = palette.star(graph, vertex);
            let (table, costs) = of_shape[shape.index()].get_or_insert_with(|| {
                let ways = palette.ways(shape);
                network.tables.push(ways.clone());
                let costs =
                    ways.list.iter().map(|way| problem.twice_cost(shape, &way[..edges.len()]));
                (network.tables.len() - 1, network.add_costs(costs))
            });
            network.add_node(&edges, *table, costs.clone());
        }
        for node in &mut network.nodes {
            for (other, &edge) in node.others.iter_mut().zip(&node.edges) {
                // It is still this node, a. With the ends a and b, a ^ a ^ b leaves b.
                *other ^= network.ends[edge as usize][0] ^ network.ends[edge as usize][1];
            }
        }
        network
    }

    /// Returns whether each vertex is in one, or nothing if there is none.
    fn add_pieces(&mut self, pieces: &[Piece]) -> Vec<bool> {
        let vertices = if pieces.is_empty() { 0 } else { self.problem.graph.vertex_count() };
        let (mut is_in_piece, mut tables) = (vec![false; vertices], HashMap::new());
        for Piece { vertices, cut, ways } in pieces {
            vertices.iter().for_each(|&vertex| is_in_piece[vertex] = true);
            let list = Vec::from_iter(ways.iter().map(|&(way, _)| way));
            let table = *tables.entry((cut.len(), list)).or_insert_with_key(|(slots, list)| {
                self.tables.push(Arc::new(Ways::new(self.problem.palette, *slots, list.clone())));
                self.tables.len() - 1
            });
            let costs = self.add_costs(ways.iter().map(|&(_, cost)| cost));
            self.add_node(cut, table, costs);
        }
        is_in_piece
    }

    fn add_costs(&mut self, twice_costs: impl Iterator<Item = Cost>) -> Range<usize> {
        let start = self.costs.len();
        if !self.problem.costs.is_empty() {
            self.costs.extend(twice_costs.map(|twice| twice * (SCALE / 2)));
        }
        start..self.costs.len()
    }

    #[inline]
    fn add_node(&mut self, edges: &[Edge], table: usize, costs: Range<usize>) {
        let (number, mut slots) = (self.nodes.len() as u32, [self.spare_edge(); 3]);
        for (slot, &edge) in slots.iter_mut().zip(edges) {
            *slot = edge.0;
            self.ends[edge] = [self.ends[edge][0].min(number), number];
        }
        self.nodes.push(Node { edges: slots, others: [number; 3], table, costs });
    }

    #[inline]
    pub(super) fn spare_edge(&self) -> u32 {
        self.ends.len() as u32 - 1
    }

    #[inline]
    pub(super) fn ways(&self, node: usize) -> &Ways {
        &self.tables[self.nodes[node].table]
    }

    /// The classes of all costs, and the place of each node's among them. Both are empty if weights are ignored.
    pub(super) fn cost_classes(&self) -> (Vec<CostClass>, Vec<Range<usize>>) {
        let (mut classes, mut places) = (Vec::new(), Vec::<Range<usize>>::new());
        for (number, node) in self.nodes.iter().enumerate().take_while(|_| !self.costs.is_empty()) {
            // Nodes that follow one another mostly share their costs.
            if number > 0 && self.nodes[number - 1].costs == node.costs {
                places.push(places[number - 1].clone());
            } else {
                let start = classes.len();
                self.ways(number)
                    .narrower()
                    .classify(&self.costs[node.costs.clone()], &mut classes);
                places.push(start..classes.len());
            }
        }
        (classes, places)
    }

    /// About the memory that it takes, with a search on it.
    pub fn bytes(&self) -> usize {
        let set_bytes =
            if self.problem.palette.color_count() <= 64 { 8 } else { 8 * super::MOST_WORDS };
        size_of_val(self.costs.as_slice()) + self.ends.len() * (160 + 6 * set_bytes)
    }
}
