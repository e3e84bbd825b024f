//! A guide for the search: a 3-edge coloring of nearly all edges, by Kempe's repair, in the colors of one triple.
//! In a large graph it leaves only the surroundings of a few edges to search.

use crate::control::Control;
use crate::engines::consistency::Piece;
use crate::engines::witness::{Kempe, QuickSearch};
use crate::palette::{ColorId, PaletteProblem};
use crate::plan::quotient;
use crate::solution::Marks;
use crate::work::Work;
use crate::{Edge, Error, Graph, Vertex};

pub(super) struct Guide {
    /// The graph that is colored, and the user's edge for each of its own.
    graph: Graph,
    originals: Vec<Edge>,
    edge_count: usize,
    triple: [ColorId; 3],
    kempe: Kempe,
}

impl Guide {
    /// One that takes each of these pieces as a vertex. `None` if the palette has no triple for it.
    pub fn new(problem: PaletteProblem, pieces: &[Piece]) -> Option<Self> {
        let triple = problem.palette.free_triple(problem.costs)?;
        let mut images = Vec::from_iter(problem.graph.vertices().map(Some));
        for Piece { vertices, .. } in pieces {
            vertices.iter().for_each(|&vertex: &Vertex| images[vertex] = Some(vertices[0]));
        }
        let ((graph, originals), mut kempe) =
            (quotient(problem.graph, &[], &images)?, Kempe::default());
        kempe.start(&graph, &[], 0);
        Some(Self { graph, originals, edge_count: problem.graph.edge_count(), triple, kempe })
    }

    /// Repairs on for about `budget`, and returns the color of each edge that then has one.
    pub fn improve(
        &mut self,
        budget: Work,
        control: &dyn Control,
    ) -> Result<Vec<Option<ColorId>>, Error> {
        let Self { graph, kempe, .. } = self;
        kempe.run(graph, budget.steps_of(kempe.price(graph)), &mut Marks::default(), control)?;
        let mut colors = vec![None; self.edge_count];
        for (&edge, color) in self.originals.iter().zip(kempe.colors()) {
            colors[edge] = color.map(|color| self.triple[usize::from(color)]);
        }
        Ok(colors)
    }
}
