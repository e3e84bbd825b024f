//! Hamiltonian cycles. A state says which cut edges are in use, and how paths pair them.
//!
//! Both halves of a sweep have vertices, so a path that closes inside one is never a solution.

use super::{Definition, Listing};
use crate::engines::ranked::RankedSolutions;
use crate::engines::sweep::mates::{self, Mates};
use crate::engines::sweep::pairs::Pairs;
use crate::engines::sweep::problem::{Children, Problem};
use crate::engines::sweep::route::{Planes, Route};
use crate::engines::sweep::{AnyCounter, Context, Counter, Diagram, kernels};
use crate::engines::witness::{CycleSearch, QuickSearch};
use crate::kind::Coverage;
use crate::partial_cycle::PartialCycle;
use crate::plan::{Goal, Scheme, Step};
use crate::question::Pin;
use crate::simd::Lanes;
use crate::solution::{Marks, Presenter};
use crate::{Error, Graph, Link, Question, Vertex};

pub(crate) struct Cycles;

impl Problem for Cycles {
    type State = Mates;

    const EMPTY: Mates = Mates::EMPTY;
    const SCHEME: Scheme = Scheme::Pairings;
    const PARITY: Option<u8> = Some(0);

    #[inline(always)]
    fn expand(step: &Step, states: &[Mates], children: &mut Children<Mates>) {
        mates::expand::<0>(step, states, children);
    }

    #[inline(always)]
    fn marks(state: &Mates) -> Planes {
        state.used().into()
    }

    fn weigh(lanes: Lanes, states: [&[Mates]; 2], pairs: &mut Pairs) {
        kernels::weigh_cycles(lanes, states, pairs);
    }
}

impl Definition for Cycles {
    fn coverage(&self) -> Coverage {
        Coverage::TwoAtEachVertex
    }

    fn is_plainly_empty(&self, graph: &Graph, _: &Question) -> bool {
        graph.vertex_count() < 2 || graph.is_cubic() && graph.has_loop()
    }

    fn is_connected(&self) -> bool {
        true
    }

    /// It also drops each edge that would close a short cycle.
    fn propagate(&self, graph: &Graph, _: &[u8], pins: &mut Vec<Pin>) -> bool {
        let mut cycle = PartialCycle::default();
        cycle.start(graph, pins).map(|()| *pins = cycle.pins(graph).collect()).is_ok()
    }

    fn schemes(&self, _: &Graph, _: Goal) -> &'static [Scheme] {
        &[Self::SCHEME]
    }

    fn counter(&self, _: Scheme) -> Option<Box<dyn AnyCounter>> {
        Some(Box::<Counter<Self>>::default())
    }

    fn rank(
        &self,
        context: &Context,
        routes: [Route; 2],
        goal: Goal,
    ) -> Result<Box<dyn RankedSolutions>, Error> {
        Ok(Box::new(Diagram::<Self>::build(context, routes, goal)?))
    }

    fn is_solution(&self, graph: &Graph, marks: &Marks, scratch: &mut Vec<u8>) -> bool {
        is_cycle(graph, marks, scratch)
    }

    fn listing(&self) -> Listing {
        let quick_search = || Box::<CycleSearch>::default() as Box<dyn QuickSearch>;
        Listing { present: Presenter::cycle, quick_search: Some(quick_search) }
    }
}

fn is_cycle(graph: &Graph, marks: &Marks, _: &mut Vec<u8>) -> bool {
    let (mut vertex, mut came_by) = (Vertex(0), None);
    for length in 1..=graph.vertex_count() {
        let (mut degree, mut onward) = (0, Link::default());
        for &link in graph.links(vertex) {
            let used = marks.get(link.edge) == 1;
            degree += u32::from(used);
            onward =
                std::hint::select_unpredictable(used & (Some(link.edge) != came_by), link, onward);
        }
        (vertex, came_by) = (onward.to, Some(onward.edge));
        if degree != 2 || vertex == Vertex(0) {
            return degree == 2 && length == graph.vertex_count();
        }
    }
    false
}
