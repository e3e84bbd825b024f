//! Planning a sweep: its scheme, its order, and the split of each kind's work.

mod halves;
mod split;
mod symmetry;

use arrayvec::ArrayVec;

use super::orderer::{Draft, Orderer};
use super::planner::{Request, Wanted};
use super::{Goal, MAX_WIDTH, Model, Scheme, Subplan};
use crate::kind::KINDS;
use crate::question::Pin;
use crate::tuning::sweep::{MOST_SYMMETRY_VERTICES, SLOW_START, SYMMETRY_VERTEX_SECONDS};
use crate::{Edge, Error, Graph, Kind, Link, Reduction, Vertex};
pub(super) use split::shard_depth;
use split::{Demand, Splitter};
use symmetry::{Symmetry, expected_gain};

#[derive(Default)]
pub(super) struct SweepPlanner {
    /// The order to begin from, and afterwards the one that was chosen.
    pub draft: Draft,
    splitter: Splitter,
}

impl SweepPlanner {
    /// Estimates a sweep that follows `order`, for the first wanted kind. That has the most states, so
    /// the order is made for it.
    pub fn begin(
        &mut self,
        Request { graph, goal, rules_of, .. }: Request,
        order: &Draft,
        wanted: &[Wanted],
    ) -> f64 {
        self.draft.order.clone_from(&order.order);
        self.draft.run.copy_from(&order.run);
        (self.draft.middle, self.draft.seconds) = (0, 0.0);
        if let Some((kind, pins)) = wanted.first() {
            self.draft.estimate(graph, rules_of(*kind).schemes(graph, goal), pins);
        }
        self.draft.seconds
    }

    /// Improves the order, adds a subplan for each wanted kind, and returns their time. `other_engine`
    /// is the time of the best other way.
    pub fn finish(
        &mut self,
        request: Request,
        orderer: &mut Orderer,
        other_engine: f64,
        wanted: &[Wanted],
        subplans: &mut ArrayVec<Subplan, KINDS>,
    ) -> Result<f64, Error> {
        let Request { graph, goal, shard, rules_of, control, .. } = request;
        let Some(((kind, pins), others)) = wanted.split_first() else { return Ok(0.0) };
        let schemes = rules_of(*kind).schemes(graph, goal);
        let may_use_symmetry = self.may_use_symmetry(request);
        if may_use_symmetry && pins.is_empty() {
            orderer.gain = expected_gain(graph, schemes);
        }
        halves::improve(&mut self.draft, orderer, request, (schemes, pins), other_engine)?;
        orderer.gain = 1.0;
        let (width, scheme) = (self.draft.run.width(), self.draft.scheme);
        // Paths keep one slot for their ends.
        let most = MAX_WIDTH - usize::from(wanted.iter().any(|(kind, _)| *kind == Kind::Paths));
        if width > most {
            return Err(Error::TooWide { width, most });
        }
        let has_witness = goal == Goal::List
            && self.draft.seconds > SLOW_START
            && rules_of(*kind).has_witness(graph, pins, control)?;
        let scheme_of = |(kind, _): &Wanted| rules_of(*kind).schemes(graph, goal)[0];
        // Colors join cheaply at any cut, and paths do not. So the paths choose where the halves meet.
        if scheme == Scheme::Renamed && others.iter().any(|other| scheme_of(other) == Scheme::Paths)
        {
            self.draft.middle = self.draft.best_middle(&Model::sweep(graph, Scheme::Paths)).0;
        }
        let color_pins = if scheme == Scheme::Labelled { self.color_pins(graph) } else { None };
        let pins = color_pins.as_ref().map_or(pins.as_slice(), |pins| pins);
        let demand = Demand { kind: *kind, scheme, pins, goal, shards: shard.count, has_witness };
        let mut first = self.splitter.split(graph, &mut self.draft, demand);
        let mut center = None;
        if may_use_symmetry
            && let Some(edge) = self.splitter.best_first_edge(graph, &self.draft, scheme)
        {
            self.use_symmetry(request, Some(orderer), (demand, edge), &mut first);
            center = Some(edge);
        }
        if !has_witness && first.multiplicity == 1 {
            self.reorder_for_split(graph, orderer, demand, &mut first);
        }
        subplans.push(first);
        for other in others {
            let demand =
                Demand { kind: other.0, scheme: scheme_of(other), pins: &other.1, ..demand };
            let mut subplan = self.splitter.split(graph, &mut self.draft, demand);
            center.inspect(|&edge| self.use_symmetry(request, None, (demand, edge), &mut subplan));
            subplans.push(subplan);
        }
        // A list that is split for an early start repeats work, which its output then dwarfs.
        Ok(if has_witness {
            self.draft.seconds
        } else {
            subplans.iter().map(|each| each.seconds).sum()
        })
    }

    /// Whether the work is a count that takes long enough to repay looking for automorphisms.
    fn may_use_symmetry(&self, Request { graph, goal, options, .. }: Request) -> bool {
        let is_long = self.draft.seconds > SYMMETRY_VERTEX_SECONDS * graph.vertex_count() as f64;
        goal == Goal::Count
            && (1..=MOST_SYMMETRY_VERTICES).contains(&graph.vertex_count())
            && options.reduces(Reduction::Symmetry)
            && (is_long || options.reductions.is_some())
    }

    /// Counts by the symmetry around an edge, if that is faster. With an orderer, it may also reorder.
    fn use_symmetry(
        &mut self,
        Request { graph, options, .. }: Request,
        orderer: Option<&mut Orderer>,
        (demand, edge): (Demand, Edge),
        subplan: &mut Subplan,
    ) {
        let symmetry = demand.pins.is_empty().then(|| Symmetry::around(graph, demand.scheme, edge));
        let Some(Symmetry { pins, multiplicity }) = symmetry.flatten() else { return };
        let demand = Demand { pins: &pins, ..demand };
        let mut trial = self.splitter.split(graph, &mut self.draft, demand);
        if trial.seconds < subplan.seconds || options.reductions.is_some() {
            orderer
                .into_iter()
                .for_each(|orderer| self.reorder_for_split(graph, orderer, demand, &mut trial));
            *subplan = Subplan { multiplicity, ..trial };
        }
    }

    /// Pins for two edges that meet. If one is in the middle cut, it spares work in both halves.
    fn color_pins(&self, graph: &Graph) -> Option<[Pin; 2]> {
        let Draft { order, run, middle, .. } = &self.draft;
        let crosses = |link: &&Link| run.position[link.to] as usize >= *middle;
        let on_the_cut = order[..*middle].iter().find_map(|&vertex| {
            let first = graph.links(vertex).iter().find(crosses)?;
            Some([first, graph.links(vertex).iter().find(|link| link.edge != first.edge)?])
        });
        let anywhere = || graph.branching_vertex().map(|v| [0, 1].map(|i| &graph.links(v)[i]));
        on_the_cut.or_else(anywhere).map(|[first, second]| [(first.edge, 1), (second.edge, 2)])
    }

    /// Reorders the halves to reach the fixed edges sooner, so that tasks repeat less.
    fn reorder_for_split(
        &mut self,
        graph: &Graph,
        orderer: &mut Orderer,
        demand: Demand,
        subplan: &mut Subplan,
    ) {
        for spare in [2, 1] {
            // The two pins that name the colors are on the middle cut already.
            if subplan.depth == 0 && demand.pins.len() <= 2 {
                return;
            }
            let pinned = subplan.pins.iter().map(|pin| pin.0);
            let fixed =
                pinned.chain(subplan.branching.edges().iter().copied().take(subplan.depth + spare));
            let early: ArrayVec<Vertex, 64> = fixed.take(32).flat_map(|e| graph.ends(e)).collect();
            halves::draft_reaching(&early, &self.draft, orderer, graph);
            let trial = self.splitter.split(graph, &mut orderer.draft, demand);
            if trial.seconds < subplan.seconds
                && orderer.draft.run.width() <= self.draft.run.width().max(MAX_WIDTH - 1)
            {
                std::mem::swap(&mut self.draft, &mut orderer.draft);
                *subplan = trial;
            }
        }
    }
}
