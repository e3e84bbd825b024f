//! Proper 3-edge colorings, up to renaming of the colors.
//!
//! A sweep lists them with named colors. It counts them up to renaming or, where few states merge, by
//! way of their Tait cycles.

mod disjoint;
mod factors;
mod states;

use super::{Definition, Listing};
use crate::engines::ranked::RankedSolutions;
use crate::engines::sweep::route::Route;
use crate::engines::sweep::{AnyCounter, Context, Counter, Diagram};
use crate::engines::witness::{Kempe, QuickSearch};
use crate::kind::Coverage;
use crate::plan::{Goal, Scheme};
use crate::question::Mark;
use crate::solution::{Marks, Presenter};
use crate::{Count, Error, Graph, Question};
use disjoint::DisjointEdges;
pub(crate) use factors::EvenFactors;
use states::Labelled;
pub(crate) use states::Renamed;

pub(super) struct Colorings;

impl Definition for Colorings {
    fn coverage(&self) -> Coverage {
        Coverage::EveryEdge
    }

    fn is_plainly_empty(&self, graph: &Graph, _: &Question) -> bool {
        graph.has_loop()
    }

    fn is_connected(&self) -> bool {
        false
    }

    fn schemes(&self, graph: &Graph, goal: Goal) -> &'static [Scheme] {
        match goal {
            Goal::Count if graph.is_cubic() && graph.edge_count() > 0 => {
                &[Scheme::Renamed, Scheme::EvenFactors]
            }
            Goal::Count => &[Scheme::Renamed],
            Goal::List | Goal::Find | Goal::Rank => &[Scheme::Labelled],
        }
    }

    fn counter(&self, scheme: Scheme) -> Option<Box<dyn AnyCounter>> {
        Some(match scheme {
            Scheme::Renamed => Box::<Counter<Renamed>>::default(),
            Scheme::EvenFactors => Box::<Counter<EvenFactors>>::default(),
            _ => Box::<Counter<Labelled>>::default(),
        })
    }

    fn solutions(
        &self,
        scheme: Scheme,
        sum: Count,
        graph: &Graph,
        fixed: &[Mark],
    ) -> Result<Count, Error> {
        match scheme {
            Scheme::Renamed => Renamed::colorings(sum, graph, fixed),
            Scheme::EvenFactors => EvenFactors::colorings(sum),
            _ if graph.branching_vertex().is_none() => {
                Ok(DisjointEdges::new(graph.edge_count()).total().clone())
            }
            _ => Ok(sum),
        }
    }

    fn rank(
        &self,
        context: &Context,
        routes: [Route; 2],
        goal: Goal,
    ) -> Result<Box<dyn RankedSolutions>, Error> {
        Ok(match context.graph.branching_vertex() {
            Some(_) => Box::new(Diagram::<Labelled>::build(context, routes, goal)?),
            None => Box::new(DisjointEdges::new(context.graph.edge_count())),
        })
    }

    fn normalize(&self, marks: &mut Marks) {
        marks.rename_colors();
    }

    fn is_solution(&self, graph: &Graph, marks: &Marks, scratch: &mut Vec<u8>) -> bool {
        is_coloring(graph, marks, scratch)
    }

    fn listing(&self) -> Listing {
        let quick_search = || Box::<Kempe>::default() as Box<dyn QuickSearch>;
        Listing { present: Presenter::coloring, quick_search: Some(quick_search) }
    }
}

fn is_coloring(graph: &Graph, marks: &Marks, seen: &mut Vec<u8>) -> bool {
    // A bit for each mark at a vertex. The mark 0, for no color, is taken from the start.
    seen.clear();
    seen.resize(graph.vertex_count(), 1);
    let (mut clashes, seen) = (0, seen.as_mut_slice());
    for edge in graph.edges() {
        let color = 1 << marks.get(edge);
        for end in graph.ends(edge) {
            clashes |= seen[end] & color;
            seen[end] |= color;
        }
    }
    clashes == 0
}
