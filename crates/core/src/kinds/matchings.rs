//! Perfect matchings. A state is the set of cut edges in use.

use super::{Definition, Listing};
use crate::control::Control;
use crate::engines::ranked::RankedSolutions;
use crate::engines::sweep::problem::{Children, Problem};
use crate::engines::sweep::route::{Planes, Route};
use crate::engines::sweep::{AnyCounter, Context, Counter, Diagram};
use crate::engines::witness::{Augmenter, QuickSearch};
use crate::kind::Coverage;
use crate::plan::{Goal, Rules, Scheme, Searched, Step};
use crate::question::{Pin, fixed_marks};
use crate::solution::{Marks, Presenter};
use crate::{Engine, Error, Graph};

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

impl Rules for Matchings {
    fn coverage(&self) -> Coverage {
        Coverage::OneAtEachVertex
    }

    fn is_plainly_empty(&self, graph: &Graph) -> bool {
        graph.vertex_count() % 2 == 1
    }

    fn is_connected(&self) -> bool {
        false
    }

    /// A vertex with an edge in use drops its others, and one with a single edge left uses that.
    fn propagate(&self, graph: &Graph, pins: &mut Vec<Pin>) -> bool {
        let (mut fixed, mut waiting) =
            (fixed_marks(graph, pins.drain(..)), Vec::from_iter(graph.vertices()));
        while let Some(vertex) = waiting.pop() {
            let links = graph.links(vertex);
            let with = |mark| links.iter().filter(|link| fixed[link.edge] == mark).count();
            let mark = match (with(Some(1)), with(None)) {
                (0, 0) | (2.., _) => return false,
                (0, 1) => 1,
                (0, _) => continue,
                (1, _) => 0,
            };
            for link in links {
                if fixed[link.edge].is_none() {
                    fixed[link.edge] = Some(mark);
                    waiting.push(link.to);
                }
            }
        }
        pins.extend(graph.edges().filter_map(|edge| Some((edge, fixed[edge]?))));
        true
    }

    fn own_engine(&self) -> Option<Engine> {
        Some(Engine::Pfaffian)
    }

    fn searched(&self) -> Result<Searched, &'static str> {
        Err("the paper and search engines visit colorings, and cannot count matchings")
    }

    fn schemes(&self, _: &Graph, _: Goal) -> &'static [Scheme] {
        &[Self::SCHEME]
    }

    fn has_witness(
        &self,
        graph: &Graph,
        pins: &[Pin],
        control: &dyn Control,
    ) -> Result<bool, Error> {
        Augmenter::default().succeeds(graph, pins, control)
    }
}

impl Definition for Matchings {
    fn counter(&self, _: Scheme) -> Box<dyn AnyCounter> {
        Box::<Counter<Self>>::default()
    }

    fn rank(
        &self,
        context: &Context,
        routes: [Route; 2],
        goal: Goal,
    ) -> Result<Box<dyn RankedSolutions>, Error> {
        Ok(Box::new(Diagram::<Self>::build(context, routes, goal)?))
    }

    fn listing(&self) -> Listing {
        let quick_search = || Box::<Augmenter>::default() as Box<dyn QuickSearch>;
        Listing { present: Presenter::matching, is_solution: is_matching, quick_search }
    }
}

fn is_matching(graph: &Graph, marks: &Marks, _: &mut Vec<u8>) -> bool {
    graph
        .vertices()
        .all(|v| graph.links(v).iter().filter(|link| marks.get(link.edge) == 1).count() == 1)
}
