//! The colorings by a palette. No sweep along an order takes them, and they have no quick search.

use super::{Definition, Listing, Stronger};
use crate::kind::Coverage;
use crate::palette::{ColorId, PaletteProblem};
use crate::plan::{Goal, Scheme};
use crate::solution::{Marks, Presenter};
use crate::weight::Cost;
use crate::{Graph, Kind, Palette, Question};

impl PaletteProblem<'_> {
    pub(crate) fn cost_of(&self, marks: &Marks) -> Cost {
        self.graph.edges().filter_map(|edge| self.costs.get(usize::from(marks.color(edge)))).sum()
    }
}

impl Definition for Palette {
    fn coverage(&self) -> Coverage {
        Coverage::Palette
    }

    fn is_plainly_empty(&self, graph: &Graph, _: &Question) -> bool {
        self.triples().len() == 0 && graph.vertex_count() > 0
    }

    fn is_connected(&self) -> bool {
        false
    }

    /// Any 3-edge coloring becomes one by a triple of colors that are their own opposites.
    fn stronger(&self, graph: &Graph, question: &Question) -> Option<Stronger> {
        let triple = self.free_triple(question.costs())?;
        let edges = graph.edges().len();
        let weaken = move |marks: &mut Marks| {
            let plain = std::mem::take(marks);
            marks.reset_colors(edges);
            for edge in (0..edges as u32).map(crate::Edge) {
                marks.set_color(edge, triple[usize::from(plain.get(edge)) - 1]);
            }
        };
        Some(Stronger {
            question: Question::new(Kind::Colorings),
            weaken: Box::new(weaken),
            has_all_free_solutions: self.is_only_free_triple(triple, question.costs(), graph),
        })
    }

    fn schemes(&self, _: &Graph, _: Goal) -> &'static [Scheme] {
        &[Scheme::ColorBits]
    }

    fn is_solution(&self, graph: &Graph, marks: &Marks, _: &mut Vec<u8>) -> bool {
        graph.vertices().all(|vertex| {
            let (mut seen, mut last) = (arrayvec::ArrayVec::<ColorId, 3>::new(), None);
            for link in graph.links(vertex) {
                let is_larger_end = link.to < vertex || last.replace(link.edge) == Some(link.edge);
                let color = marks.color(link.edge);
                seen.push(if is_larger_end {
                    self.opposite(color.into()) as ColorId
                } else {
                    color
                });
            }
            self.has_in_a_triple(&seen)
        })
    }

    fn listing(&self) -> Listing {
        Listing { present: Presenter::coloring, quick_search: None }
    }
}
