//! Perfect matchings. A state is the set of cut edges in use.

use super::{Definition, Listing};
use crate::engines::ranked::RankedSolutions;
use crate::engines::sweep::problem::{Children, Problem};
use crate::engines::sweep::route::{Planes, Route};
use crate::engines::sweep::{AnyCounter, Context, Counter, Diagram};
use crate::engines::witness::{Augmenter, QuickSearch};
use crate::kind::Coverage;
use crate::plan::{Goal, Scheme, Step};
use crate::solution::{Marks, Presenter};
use crate::{Error, Graph, Question};

pub(crate) struct Matchings;

impl Problem for Matchings {
    type State = Planes;

    const EMPTY: Planes = 0;
    const SCHEME: Scheme = Scheme::EdgeSets;

    #[inline(always)]
    fn expand(step: &Step, states: &[Planes], children: &mut Children<Planes>) {
        let ins = Planes::from(step.closed());
        for (parent, &state) in (0..).zip(states) {
            let (used, rest) = ((state & ins).count_ones(), state & !ins);
            children.offer(parent, used == 1, &rest);
            for &slot in &step.outs {
                children.offer(parent, used == 0, &(rest | 1 << slot));
            }
        }
    }

    #[inline(always)]
    fn marks(state: &Planes) -> Planes {
        *state
    }
}

impl Definition for Matchings {
    fn coverage(&self) -> Coverage {
        Coverage::OneAtEachVertex
    }

    fn is_plainly_empty(&self, graph: &Graph, _: &Question) -> bool {
        graph.vertex_count() % 2 == 1
    }

    fn is_connected(&self) -> bool {
        false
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
        is_matching(graph, marks, scratch)
    }

    fn listing(&self) -> Listing {
        let quick_search = || Box::<Augmenter>::default() as Box<dyn QuickSearch>;
        Listing { present: Presenter::matching, quick_search: Some(quick_search) }
    }
}

fn is_matching(graph: &Graph, marks: &Marks, degrees: &mut Vec<u8>) -> bool {
    degrees.clear();
    degrees.resize(graph.vertex_count(), 0);
    for edge in graph.edges().filter(|&edge| marks.get(edge) == 1) {
        graph.ends(edge).into_iter().for_each(|end| degrees[end] += 1);
    }
    degrees.iter().all(|&degree| degree == 1)
}
