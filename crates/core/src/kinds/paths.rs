//! Hamiltonian paths. A path is a cycle through one more vertex, the *apex*, which is next to all others.
//!
//! So a state is one for cycles, with a slot of its own for the first edge to the apex. The second such
//! edge joins two paths through the apex. Paths are swept along an order, and no piece is contracted.

use super::{Definition, Listing, Stronger};
use crate::engines::ranked::{KeptSolutions, RankedSolutions};
use crate::engines::sweep::mates::{self, Mates, UNUSED};
use crate::engines::sweep::pairs::Pairs;
use crate::engines::sweep::problem::{Children, Problem};
use crate::engines::sweep::route::{Planes, Route};
use crate::engines::sweep::{AnyCounter, Context, Counter, Diagram, kernels};
use crate::engines::witness::{PathSearch, QuickSearch, sides_allow_path};
use crate::graph::DepthFirstForest;
use crate::kind::Coverage;
use crate::plan::{Ending, Goal, Scheme, Slot, Step};
use crate::question::{Mark, PathConstraints};
use crate::simd::Lanes;
use crate::solution::{Marks, Presenter};
use crate::{Count, Error, Graph, Kind, Question};

pub(crate) struct Paths;

/// The slot of an edge to the apex, and the spare slot, which has the two flags.
const APEX: Slot = 30;
const FLAGS: Slot = 31;
/// The state's own half has both ends of the path.
const HAS_BOTH_ENDS: u8 = 0x20;
/// The first half has both, as far as the state can tell. Two states fit only if they agree on this.
/// A state of the first half sets it if it has both ends, and one of the second half if it has none. So two
/// ends meet none, one meets one, and none meet two.
const ENDS_ARE_FIRST: u8 = 0x40;

impl Problem for Paths {
    type State = Mates;

    const EMPTY: Mates = Mates::EMPTY;
    const SCHEME: Scheme = Scheme::OpenPairings;
    const PARITY: Option<u8> = Some(0);
    const STEPS_IN_COLUMNS: bool = false;
    const MOST_CHILDREN: [usize; 4] = [6, 3, 2, 1];

    #[inline(always)]
    fn expand(step: &Step, states: &[Mates], children: &mut Children<Mates>) {
        for (parent, state) in (0..).zip(states) {
            let first = children.len();
            if step.ending != Ending::Must {
                mates::expand::<0>(step, std::slice::from_ref(state), children);
            }
            if step.ending != Ending::Never && state.mate(FLAGS) & HAS_BOTH_ENDS == 0 {
                end_here(step, state, children);
            }
            children.revise(first, parent, |child| {
                let flags = child.mate(FLAGS) & !ENDS_ARE_FIRST;
                let has_both = flags & HAS_BOTH_ENDS != 0;
                let has_none = !has_both && child.mate(APEX) == UNUSED;
                let are_first = if step.is_backward { has_none } else { has_both };
                child.set(FLAGS, flags | if are_first { ENDS_ARE_FIRST } else { 0 });
                step.one_of == 0 || child.used() & step.one_of != 0
            });
        }
    }

    /// The flag goes in the top bit, which no edge has, so that the join pairs only states that agree on it.
    #[inline(always)]
    fn marks(state: &Mates) -> Planes {
        Planes::from(state.used()) | Planes::from(state.mate(FLAGS) & ENDS_ARE_FIRST != 0) << 63
    }

    fn weigh(lanes: Lanes, states: [&[Mates]; 2], pairs: &mut Pairs) {
        kernels::weigh_cycles(lanes, states, pairs);
        for pair in 0..pairs.len {
            let (left, right) =
                (&states[0][pairs.left[pair] as usize], &states[1][pairs.right[pair] as usize]);
            pairs.weight[pair] *=
                u32::from((left.mate(FLAGS) ^ right.mate(FLAGS)) & ENDS_ARE_FIRST == 0);
        }
    }
}

/// Offers the children in which a vertex has one edge of the graph, and one to the apex.
#[inline(always)]
fn end_here(step: &Step, state: &Mates, children: &mut Children<Mates>) {
    let (rest, arrived) = state.close(step);
    let ends = match arrived.len() {
        0 => step.outs.as_slice(),
        // The path from the apex must not come back to it inside one half.
        1 if arrived[0] != APEX => arrived.as_slice(),
        _ => &[],
    };
    for &end in ends {
        let child = children.offer(0, true, &rest);
        match rest.mate(APEX) {
            UNUSED => child.join::<0>(end, APEX),
            other => {
                child.join::<0>(end, other);
                child.set(APEX, UNUSED);
                child.set(FLAGS, UNUSED | HAS_BOTH_ENDS);
            }
        }
    }
}

impl Definition for Paths {
    fn coverage(&self) -> Coverage {
        Coverage::Path
    }

    /// A path crosses each bridge once. So the graph must be connected, with its bridges in a row.
    fn is_plainly_empty(&self, graph: &Graph, question: &Question) -> bool {
        let forest = DepthFirstForest::new(graph.vertex_count(), &graph.edge_list(|_| true));
        let mut blocks = Vec::from_iter(0..graph.vertex_count());
        let (bridges, mut bridges_at) = (forest.bridges(), vec![0; graph.vertex_count()]);
        for (node, parent, _) in forest.tree_edges() {
            match bridges.binary_search_by_key(&node, |bridge| bridge.0) {
                Ok(_) => {
                    [node, blocks[parent]].into_iter().for_each(|block| bridges_at[block] += 1)
                }
                Err(_) => blocks[node] = blocks[parent],
            }
        }
        forest.roots().count() != 1
            || bridges_at.iter().any(|&bridges| bridges > 2)
            || !sides_allow_path(graph, &Vec::from_iter(question.ends()))
    }

    fn is_connected(&self) -> bool {
        false
    }

    /// They are known once both ends are: those that are asked for, and the vertices with one edge. With a
    /// choice among parallel edges, nothing is forced, as no pin could keep that choice open.
    fn degrees(&self, graph: &Graph, question: &Question) -> Option<Vec<u8>> {
        let PathConstraints { ends, bundles } = question.path_constraints(graph, Coverage::Path);
        let is_end = |vertex| ends.contains(&vertex) || graph.links(vertex).len() == 1;
        let degrees = Vec::from_iter(graph.vertices().map(|vertex| 2 - u8::from(is_end(vertex))));
        let has_both_ends = degrees.iter().filter(|&&degree| degree == 1).count() == 2;
        (has_both_ends && bundles.is_empty()).then_some(degrees)
    }

    /// A cycle is a path with an edge between its ends. Cycles have pieces and trees, which paths lack, so
    /// in a graph that is built from pieces a cycle is far easier to find.
    fn stronger(&self, graph: &Graph, question: &Question) -> Option<Stronger> {
        let (ends, cycles) = (Vec::from_iter(question.ends()), Question::new(Kind::Cycles));
        let start = ends.first().copied().or(graph.vertices().next())?;
        let mut links = graph.links(start).iter().filter(|link| link.to != start);
        let (question, spare_edges) = match ends[..] {
            _ if question.constraints.len() > ends.len() => return None,
            [_, end] => links
                .find(|link| link.to == end)
                .map(|link| (cycles.require_edge(link.edge), vec![link.edge]))?,
            _ => (cycles, links.map(|link| link.edge).collect()),
        };
        // A cycle has one of those edges, and is a path without it.
        let weaken = move |marks: &mut Marks| {
            spare_edges
                .iter()
                .find(|&&edge| marks.get(edge) == 1)
                .inspect(|&&edge| marks.set(edge, 0));
        };
        Some(Stronger { question, weaken: Box::new(weaken), has_all_free_solutions: false })
    }

    fn schemes(&self, _: &Graph, _: Goal) -> &'static [Scheme] {
        &[Self::SCHEME]
    }

    fn counter(&self, _: Scheme) -> Option<Box<dyn AnyCounter>> {
        Some(Box::<Counter<Self>>::default())
    }

    /// One vertex alone has a path, which no two halves can make.
    fn solutions(&self, _: Scheme, sum: Count, graph: &Graph, _: &[Mark]) -> Result<Count, Error> {
        Ok(if graph.vertex_count() == 1 { 1.into() } else { sum })
    }

    fn rank(
        &self,
        context: &Context,
        routes: [Route; 2],
        goal: Goal,
    ) -> Result<Box<dyn RankedSolutions>, Error> {
        Ok(match context.graph.vertex_count() {
            1 => Box::new(KeptSolutions::with_no_edge(context.graph)),
            _ => Box::new(Diagram::<Self>::build(context, routes, goal)?),
        })
    }

    fn is_solution(&self, graph: &Graph, marks: &Marks, scratch: &mut Vec<u8>) -> bool {
        is_path(graph, marks, scratch)
    }

    fn listing(&self) -> Listing {
        let quick_search = || Box::<PathSearch>::default() as Box<dyn QuickSearch>;
        Listing { present: Presenter::path, quick_search: Some(quick_search) }
    }
}

fn is_path(graph: &Graph, marks: &Marks, _: &mut Vec<u8>) -> bool {
    let used = |vertex| graph.links(vertex).iter().filter(|link| marks.get(link.edge) == 1);
    let (mut at, mut came_by, mut length) =
        (graph.vertices().find(|&v| used(v).count() < 2), None, 0);
    while let Some(vertex) = at.filter(|&vertex| used(vertex).count() <= 2) {
        let onward = used(vertex).find(|link| Some(link.edge) != came_by);
        (at, came_by, length) =
            (onward.map(|link| link.to), onward.map(|link| link.edge), length + 1);
    }
    at.is_none() && length > 0 && length == graph.vertex_count()
}
