//! A graph with a palette, as the engines take it.

use super::{ColorId, Palette, Shape, Way};
use crate::weight::{Cost, CostScale};
use crate::{Edge, Error, Graph};

/// The colorings of one graph by a palette.
#[derive(Clone, Copy)]
pub(crate) struct PaletteProblem<'a> {
    pub graph: &'a Graph,
    pub palette: &'a Palette,
    /// The cost of each color. It is empty if weights are ignored.
    pub costs: &'a [Cost],
    /// For each color, the least that a triple with it costs. It is empty if `costs` is.
    pub costs_at_a_vertex: &'a [Cost],
    /// Only the colorings that cost at most this are wanted.
    pub bound: Option<Cost>,
    /// A tree's task: each entry is an edge, and the next bit of its color's number, from the lowest up.
    pub fixed_bits: &'a [(Edge, u8)],
}

/// The costs of a palette's colors for one end of the range of weights.
pub(crate) struct Costs {
    pub scale: CostScale,
    pub of_color: Vec<Cost>,
    pub at_a_vertex: Vec<Cost>,
}

impl PaletteProblem<'_> {
    /// Whether the task lets an edge have a color.
    pub fn allows(&self, edge: Edge, color: ColorId) -> bool {
        let bits = self.fixed_bits.iter().filter(|fixed| fixed.0 == edge);
        bits.enumerate().all(|(place, &(_, bit))| u32::from(color) >> place & 1 == u32::from(bit))
    }

    /// What a vertex pays for a way. Each end pays for the whole edge, so all vertices pay twice the cost.
    pub fn twice_cost(&self, shape: Shape, way: &[ColorId]) -> Cost {
        let cost = |&color: &ColorId| self.costs.get(usize::from(color)).copied().unwrap_or(0);
        way.iter().chain(shape.loop_slot().map(|slot| &way[slot])).map(cost).sum()
    }

    /// A cost that no coloring exceeds.
    pub fn highest_cost(&self) -> Cost {
        self.costs.iter().max().map_or(0, |most| most * self.graph.edge_count() as Cost)
    }

    /// Fails unless the ways of the vertices fit in `memory` bytes, and returns what they take.
    pub fn check_memory(&self, memory: usize) -> Result<usize, Error> {
        // Most palettes are too small to be worth a look at the graph.
        let is_small = self.palette.triples().len() * size_of::<Way>() < 1 << 10;
        let bytes = if is_small { 0 } else { self.palette.bytes_of_ways(self.graph) };
        if bytes <= memory { Ok(bytes) } else { Err(Error::Memory { needed: 2 * bytes as u64 }) }
    }
}
