//! Splitting a sweep into tasks.
//!
//! Fixing an edge divides the layers that come after it among the tasks, but each task repeats the
//! layers before it. The best edges are those that both halves reach early and keep long.

use std::ops::Range;

use arrayvec::ArrayVec;

use crate::plan::{Branching, Depths, EngineSetup, Goal, Model, Scheme, Subplan, tasks_after};
use crate::planner::draft::orderer::Draft;
use crate::question::Pin;
use crate::tuning::sweep::{
    DIAGRAM_SLOWDOWN, DIAGRAM_STATE_BYTES, JOIN_STEPS, LAST_TASK_SHARE, LAYER_STEPS, LEAST_SAVING,
    LONG_COUNT_VERTICES, MERGE_SLOWDOWN, MOST_WEIGHED_PINS, PAIR_STEPS, PROMPT_SECONDS,
    SLOW_LAYER_BYTES, SMALL_TASK_BYTES, STEP_SECONDS, VERTICES_PER_BYTE,
};
use crate::{Edge, Graph, Kind};

/// What is to be split, and what for.
#[derive(Clone, Copy)]
pub(super) struct Demand<'a> {
    pub kind: Kind,
    pub scheme: Scheme,
    pub pins: &'a [Pin],
    pub goal: Goal,
    pub shards: u64,
    /// Whether solutions are known to exist, so that repeating work for an early first one is safe.
    pub has_solution: bool,
}

/// One task's layers: those of the first half, then those of the second from the middle outwards.
#[derive(Default)]
pub(super) struct Splitter {
    layers: Vec<Size>,
    /// Running sums of what fixing an edge saves where it is in the cut, and where it has left.
    savings: Vec<[f64; 2]>,
    /// Whether each edge is pinned or fixed.
    is_taken: Vec<bool>,
}

#[derive(Clone, Copy)]
struct Size {
    paths: f64,
    states: f64,
    /// The steps that each state costs.
    steps: f64,
}

impl Size {
    fn get(&self) -> f64 {
        self.paths.min(self.states)
    }

    /// With an edge fixed that has `ways` marks. Once it has left the cut, states fill up again.
    fn divided(self, ways: f64, in_cut: bool) -> Self {
        Self {
            paths: self.paths / ways,
            states: self.states / if in_cut { ways } else { 1.0 },
            ..self
        }
    }
}

/// The layers that have an edge in their cut, and those that have passed it.
fn reach(graph: &Graph, draft: &Draft, edge: Edge) -> [Range<usize>; 3] {
    let [a, b] = graph.ends(edge).map(|end| draft.run.position[end] as usize);
    let (first, last, middle) = (a.min(b), a.max(b), draft.middle);
    match (first < middle, last < middle) {
        (true, false) => [first..last + 1, 0..0, 0..0],
        (true, true) => [first..last, last..middle, 0..0],
        _ => [first + 1..last + 1, 0..0, middle..first + 1],
    }
}

impl Splitter {
    /// Chooses edges to fix, one at a time, and the number of them that makes the work cheapest. The
    /// edges beyond that number are kept for when memory is short.
    pub fn split(&mut self, graph: &Graph, draft: &mut Draft, demand: Demand) -> Subplan {
        let Demand { kind, scheme, goal, .. } = demand;
        draft.place_forced_edges(graph, scheme, demand.pins);
        let draft = &*draft;
        let model = Model::sweep(graph, scheme);
        // A state takes 32 bytes or 8, and its count 8.
        let state_bytes = if scheme.pairs_paths() { 40.0 } else { 16.0 };
        self.load(draft, &model, goal);
        self.is_taken.clear();
        self.is_taken.resize(graph.edge_count(), false);
        let pairs = PAIR_STEPS * model.pairs(draft.halves(draft.middle));
        let pins = match scheme {
            // Any one edge may be blue, so it is the one that saves most.
            Scheme::EvenFactors if demand.pins.is_empty() => {
                vec![(self.best_edge(graph, draft, scheme, 0.0).unwrap_or_default(), 0)]
            }
            _ => demand.pins.to_vec(),
        };
        // The layers already allow for the forced edges of a cycle. Of other pins, only a few are weighed.
        for &(edge, _) in pins
            .iter()
            .filter(|pin| pin.1 != 1 || scheme != Scheme::Pairings)
            .take(MOST_WEIGHED_PINS)
        {
            self.fix(graph, draft, edge, scheme.ways().into());
        }
        pins.iter().for_each(|&(edge, _)| self.is_taken[edge] = true);
        // Where no two edges meet there are no pins, and one task lists all colorings from a formula.
        let can_split = scheme != Scheme::Labelled || !pins.is_empty();
        let for_shards = Depths::of_sweep(scheme, demand.shards).shard;
        let (mut edges, mut tasks) = (ArrayVec::new(), 1.0);
        let (mut cheapest, mut depth, mut seconds, mut bytes) =
            ((true, f64::INFINITY), 0, 0.0, 0.0);
        loop {
            let (steps, task_bytes) = self.cost(state_bytes, goal, graph);
            let each = STEP_SECONDS * (steps + pairs / tasks);
            // A list's first solution matters more than its total time. Otherwise the time of the last
            // task counts again, as other threads wait for it.
            let starts_late = goal == Goal::List && demand.has_solution && each > PROMPT_SECONDS;
            let cost =
                (starts_late, if starts_late { each } else { each * (tasks + LAST_TASK_SHARE) });
            if cost < cheapest || edges.len() <= for_shards {
                (cheapest, depth, seconds, bytes) = (cost, edges.len(), each * tasks, task_bytes);
            }
            if !can_split
                || edges.is_full()
                || task_bytes < SMALL_TASK_BYTES && edges.len() >= for_shards
            {
                break;
            }
            let Some(edge) = self.best_edge(graph, draft, scheme, LEAST_SAVING) else {
                break;
            };
            let more_tasks = tasks_after(scheme, edges.len(), tasks);
            self.fix(graph, draft, edge, more_tasks / tasks);
            edges.push(edge);
            self.is_taken[edge] = true;
            tasks = more_tasks;
        }
        let depths = Depths { task: depth, shard: for_shards.min(edges.len()) };
        let (setup, branching) =
            (EngineSetup::Order { multiplicity: 1 }, Branching { scheme, edges, depths });
        Subplan { branching, seconds, bytes, ..Subplan::new(kind, pins, setup) }
    }

    /// The edge that saves most if it is the only one to be fixed.
    pub fn best_first_edge(
        &mut self,
        graph: &Graph,
        draft: &Draft,
        scheme: Scheme,
    ) -> Option<Edge> {
        self.load(draft, &Model::sweep(graph, scheme), Goal::Count);
        self.is_taken.fill(false);
        self.best_edge(graph, draft, scheme, 0.0)
    }

    fn load(&mut self, draft: &Draft, model: &Model, goal: Goal) {
        // To list or to find, counts stop growing at 64 bits.
        let (vertices, has_long_counts) =
            (draft.order.len(), matches!(goal, Goal::Count | Goal::Rank));
        self.layers.clear();
        self.layers.extend((0..vertices).map(|layer| {
            let half = match layer < draft.middle {
                true => draft.halves(layer + 1)[0],
                false => draft.halves(layer)[1],
            };
            let is_last = layer + 1 == draft.middle || layer == draft.middle;
            let steps = 1.0
                + if has_long_counts { half.done as f64 / LONG_COUNT_VERTICES } else { 0.0 }
                + if is_last { JOIN_STEPS } else { 0.0 };
            Size {
                paths: model.paths(half.done, half.cut),
                states: model.states(half.state_cut),
                steps,
            }
        }));
    }

    /// The steps and the bytes of one task.
    fn cost(&self, state_bytes: f64, goal: Goal, graph: &Graph) -> (f64, f64) {
        let (mut steps, mut states, mut peak) = (0.0, 0.0, 0.0f64);
        for layer in &self.layers {
            let (size, bytes) = (layer.get(), layer.get() * state_bytes);
            // Merging is slower than stepping, and moves in phases that stay in cache.
            let slowdown = if layer.states < layer.paths {
                MERGE_SLOWDOWN
            } else {
                1.0 + 2.0 * bytes / (bytes + SLOW_LAYER_BYTES)
            };
            steps += LAYER_STEPS + size * layer.steps * slowdown;
            (states, peak) = (states + size, peak.max(bytes));
        }
        let digits = graph.vertex_count() as f64 / VERTICES_PER_BYTE;
        // Three layers are held at once: one of each half, and the next.
        match goal {
            Goal::Count => (steps, 3.0 * peak * (1.0 + digits / state_bytes)),
            Goal::Rank => (
                DIAGRAM_SLOWDOWN * steps,
                3.0 * peak + (DIAGRAM_STATE_BYTES + digits / 2.0) * states,
            ),
            Goal::List | Goal::Find => {
                (DIAGRAM_SLOWDOWN * steps, 3.0 * peak + DIAGRAM_STATE_BYTES * states)
            }
        }
    }

    fn fix(&mut self, graph: &Graph, draft: &Draft, edge: Edge, ways: f64) {
        for (layers, in_cut) in reach(graph, draft, edge).into_iter().zip([true, false, false]) {
            self.layers[layers].iter_mut().for_each(|layer| *layer = layer.divided(ways, in_cut));
        }
    }

    /// The free edge that shrinks a task most, if that is by more than this share.
    fn best_edge(
        &mut self,
        graph: &Graph,
        draft: &Draft,
        scheme: Scheme,
        least_saving: f64,
    ) -> Option<Edge> {
        let ways = f64::from(scheme.ways());
        self.savings.clear();
        let (mut sums, mut total) = ([0.0; 2], 0.0);
        self.savings.push(sums);
        for layer in &self.layers {
            for (sum, in_cut) in sums.iter_mut().zip([true, false]) {
                *sum += (layer.get() - layer.divided(ways, in_cut).get()) * layer.steps;
            }
            total += layer.get() * layer.steps;
            self.savings.push(sums);
        }
        let mut best = (least_saving * total, None);
        for &edge in &draft.run.edges {
            let reach = reach(graph, draft, edge);
            // Colors can be compared up to renaming only on edges that stay in the cut together.
            let is_middle = reach[0].start < draft.middle && draft.middle < reach[0].end;
            let saving: f64 = (reach.into_iter().zip([0, 1, 1]))
                .map(|(layers, sum)| {
                    self.savings[layers.end][sum] - self.savings[layers.start][sum]
                })
                .sum();
            if saving > best.0 && (is_middle || scheme != Scheme::Renamed) && !self.is_taken[edge] {
                best = (saving, Some(edge));
            }
        }
        best.1
    }
}
