//! What is left of a forest's tables when each state that leads to no solution is dropped.
//!
//! A state of a merge keeps its *arcs*: the pairs of its children's states that make it. A solution
//! chooses an arc at each merge, from the roots down, and the leaves then have its marks. To find solution
//! 7 of a state whose arcs have 2·2 and 3·2 solutions, take solution 3 of the second arc: that is
//! solution 0 of its first child and solution 1 of its second, as 3 = 0 + 1·3.
//!
//! Where the tables have the least costs, only the pairs that add up to those are arcs.

use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use super::TreeTask;
use super::ascent::Ascent;
use super::cursor::Cursor;
use super::interner::Interner;
use super::join::Join;
use super::leaves::{Leaves, Packing};
use super::number::Number;
use super::state::State;
use crate::engines::ranked::RankedSolutions;
use crate::engines::sweep::Context;
use crate::engines::sweep::buckets::{Buckets, group};
use crate::engines::sweep::route::{Planes, mark_in};
use crate::plan::Forest;
use crate::solution::{Marks, RawSink};
use crate::weight::Cost;
use crate::work::Work;
use crate::{Count, Edge, Error, Graph};

pub(crate) struct TreeDiagram {
    pub(super) forest: Arc<Forest>,
    pub(super) edges: usize,
    pub(super) packing: Packing,
    /// For a palette: the loop at each vertex, if it has one.
    pub(super) loops: Option<Vec<Option<Edge>>>,
    /// One for each node, or none if there is no solution.
    pub(super) levels: Vec<Level>,
    /// The solutions in which each root is in its first state.
    total: Count,
    pub work: Work,
}

/// Which arcs a state keeps. With one, it has only its solution of rank 0.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Arcs {
    All,
    One,
}

/// The states of one node.
#[derive(Default)]
pub(super) struct Level {
    pub counts: Vec<Count>,
    /// The marks of the cut. Only leaves and roots keep them.
    pub marks: Vec<Planes>,
    /// Their costs, if the tables have any. Only roots keep them.
    pub costs: Vec<Cost>,
    /// The arcs, grouped by state.
    pub arcs: Vec<[u32; 2]>,
    pub starts: Vec<u32>,
}

impl TreeDiagram {
    pub(super) fn empty(task: TreeTask, graph: &Graph) -> Self {
        let (forest, edges) = (task.forest.clone(), graph.edge_count());
        let loop_at = |vertex| {
            graph.links(vertex).iter().find(|link| link.to == vertex).map(|link| link.edge)
        };
        let loops = matches!(task.leaves, Leaves::Colors(_))
            .then(|| graph.vertices().map(loop_at).collect());
        Self {
            forest,
            edges,
            packing: task.leaves.packing(),
            loops,
            levels: Vec::new(),
            total: Count::ZERO,
            work: Work::ZERO,
        }
    }

    /// Joins the tables again, from the roots down, and frees them as it goes.
    pub(super) fn descend<S: State, N: Number>(
        task: TreeTask,
        context: &Context,
        ascent: &Ascent<S, N>,
        arcs: Arcs,
    ) -> Result<Self, Error> {
        let (forest, mut held) = (task.forest, 0);
        let mut diagram = Self::empty(task, context.graph);
        diagram.levels.resize_with(forest.nodes.len(), Level::default);
        // The places in its table of each node's states that are kept.
        let mut kept: Vec<Vec<u32>> = vec![Vec::new(); forest.nodes.len()];
        for &root in &forest.roots {
            kept[root].extend(0..ascent.table(root).states.len() as u32);
        }
        for (node, level) in diagram.levels.iter_mut().enumerate().rev() {
            let (table, places) = (ascent.table(node), std::mem::take(&mut kept[node]));
            let states: Interner<S> =
                places.iter().map(|&place| table.states[place as usize]).collect();
            level.counts = places.iter().map(|&place| table.count(place as usize)).collect();
            let costs = table.gather(&places).costs;
            ascent.release(node);
            drop(table);
            if forest.children(node).is_none() || forest.roots.binary_search(&node).is_ok() {
                level.marks = states.members.iter().map(S::marks).collect();
                level.costs.clone_from(&costs);
            }
            held += level.counts.iter().map(Count::bytes).sum::<usize>();
            let Some(children) = forest.children(node) else { continue };
            let tables = children.map(|child| ascent.table(child));
            let tables = tables.each_ref().map(|table| &**table);
            let beside = held + ascent.held() + states.bytes() + Join::bytes(tables);
            let most_cost = costs.iter().copied().max();
            let join = Join::new(context.lanes, task.seam(context.graph, node), tables, most_cost);
            level
                .find_arcs(&context.share(beside, 1), &join, (&states, &costs), arcs)
                .map_err(|e| e.beside(beside))?;
            for side in 0..2 {
                kept[children[side]] = level.renumber(side, tables[side].states.len());
            }
            held += size_of_val(level.arcs.as_slice()) + size_of_val(level.starts.as_slice());
        }
        let first_counts = forest.roots.iter().map(|&root| diagram.levels[root].counts[0].clone());
        diagram.total = Count::product(first_counts);
        Ok(diagram)
    }

    /// The solution of rank 0, if there is one.
    pub fn first(&self) -> Option<Marks> {
        let mut first = None;
        self.list(Count::ZERO, &mut |marks: &mut Marks| {
            first = Some(marks.clone());
            ControlFlow::Break(())
        });
        first
    }

    /// Adds how many solutions use each edge at the leaves. `outside` has, for each state of each root,
    /// the ways to complete one of its partial solutions.
    pub(super) fn add_by_edge(
        &self,
        context: &Context,
        mut outside: Vec<Vec<Count>>,
        edges: &mut [Count],
    ) -> Result<(), Error> {
        // The stack has an entry for each node whose parent is done. The next node is on top.
        for (node, level) in self.levels.iter().enumerate().rev() {
            context.control.check()?;
            let ways = outside.pop().unwrap_or_default();
            let Some(children) = self.forest.children(node) else {
                for (slot, &edge) in (0..).zip(self.forest.cut(node)) {
                    let users =
                        level.marks.iter().zip(&ways).filter(|(m, _)| mark_in(**m, slot) != 0);
                    edges[edge] = users.map(|(_, ways)| ways).sum();
                }
                continue;
            };
            let counts = children.map(|child| &self.levels[child].counts);
            let mut below = counts.map(|counts| vec![Count::ZERO; counts.len()]);
            for (state, ways) in ways.iter().enumerate() {
                for arc in &level.arcs[level.arcs_of(state as u32)] {
                    let [first, second] = arc.map(|state| state as usize);
                    below[0][first] += &(ways * &counts[1][second]);
                    below[1][second] += &(ways * &counts[0][first]);
                }
            }
            outside.extend(below);
        }
        Ok(())
    }
}

impl Level {
    pub fn arcs_of(&self, state: u32) -> Range<usize> {
        group(&self.starts, state as usize)
    }

    /// Keeps the pairs that make one of these states at its cost, by their places in the children's tables.
    fn find_arcs<S: State>(
        &mut self,
        context: &Context,
        join: &Join<S>,
        (states, costs): (&Interner<S>, &[Cost]),
        wanted: Arcs,
    ) -> Result<(), Error> {
        let (mut targets, mut arcs) = (Vec::new(), Vec::new());
        let mut has_arc = vec![false; states.members.len()];
        for places in join.batches(&join.sources(&states.members)) {
            let own = join.tables[join.larger].gather(places);
            join.visit(&own, |state, [index, smaller]| {
                let cost = || {
                    own.cost(index as usize) + join.tables[1 - join.larger].cost(smaller as usize)
                };
                if let Some(target) = states.get(state)
                    && costs.get(target as usize).is_none_or(|&least| least == cost())
                    && (wanted == Arcs::All
                        || !std::mem::replace(&mut has_arc[target as usize], true))
                {
                    let larger = places[index as usize];
                    targets.push(target);
                    arcs.push(if join.larger == 0 { [larger, smaller] } else { [smaller, larger] });
                }
            });
            context.control.check()?;
            // An arc is held twice while it is sorted, beside its target and its place.
            context.check_memory(24 * arcs.len())?;
        }
        let mut buckets = Buckets::default();
        buckets.sort(&targets, states.members.len());
        self.arcs = buckets.places[..arcs.len()].iter().map(|&arc| arcs[arc as usize]).collect();
        self.starts = buckets.starts.to_vec();
        // Saved lists depend on the order of the arcs, so it is not left to the order of the tables.
        for state in 0..states.members.len() {
            self.arcs[group(&self.starts, state)].sort_unstable_by_key(|&arc| join.order_of(arc));
        }
        Ok(())
    }

    /// Numbers the states that the arcs use on one side, and returns their old places.
    fn renumber(&mut self, side: usize, table_len: usize) -> Vec<u32> {
        let (mut numbers, mut places) = (vec![None; table_len], Vec::new());
        for arc in &mut self.arcs {
            arc[side] = *numbers[arc[side] as usize].get_or_insert_with(|| {
                places.push(arc[side]);
                places.len() as u32 - 1
            });
        }
        places
    }
}

/// For a forest that spans its graph. Each root then has one state.
impl RankedSolutions for TreeDiagram {
    fn work(&self) -> Work {
        self.work
    }

    fn total(&self) -> &Count {
        &self.total
    }

    fn list(&self, rank: Count, sink: &mut RawSink) {
        if rank < self.total {
            _ = Cursor::new(self).list(rank, sink);
        }
    }

    fn count_by_edge(&self, context: &Context) -> Result<Vec<Count>, Error> {
        let others = |level: &Level| vec![self.total.div_rem(&level.counts[0]).0];
        let outside =
            self.forest.roots.iter().filter_map(|&root| self.levels.get(root)).map(others);
        let mut edges = vec![Count::ZERO; self.edges];
        self.add_by_edge(context, outside.collect(), &mut edges).map(|()| edges)
    }
}
