//! Splitting a sweep over a tree into tasks.
//!
//! Fixing an edge divides the merges that have it in a child's cut, and each task repeats all others.
//! Threads share the merges of one task, so edges are fixed only for shards and for lack of memory.

use std::sync::Arc;

use arrayvec::ArrayVec;

use super::draft::TreeDraft;
use super::model::TreeModel;
use crate::plan::{Branching, Depths, EngineSetup, Forest, Goal, Scheme, Subplan};
use crate::planner::problem::{Problem, Request};
use crate::question::Pin;
use crate::tuning::sweep::{LEAST_SAVING, SMALL_TASK_BYTES, TASKS_PER_SHARD};
use crate::tuning::tree::{LARGE_TASK_BYTES, MOST_SPLIT_SLOWDOWN, NODE_BYTES};
use crate::{Edge, Error, Graph, Palette};

/// The merges of one task.
struct TaskCosts<'a> {
    draft: &'a TreeDraft,
    /// The seconds of each merge, and the states of each table.
    seconds: Vec<f64>,
    sizes: Vec<f64>,
    /// How many more times each edge can be fixed. That is once, or for a palette, once for each bit.
    fixes_left: Vec<u32>,
    ways: f64,
}

pub(super) fn split(
    problem @ &Problem { request, kind, definition, .. }: &Problem,
    (draft, model): (&TreeDraft, &TreeModel),
    mut pins: Vec<Pin>,
) -> Result<Subplan, Error> {
    let Request { graph, goal, shard, .. } = *request;
    let scheme = definition.schemes(graph, Goal::Rank)[0];
    let mut task = TaskCosts {
        draft,
        seconds: (0..draft.len()).map(|part| draft.seconds_of(model, part)).collect(),
        sizes: draft.parts.iter().map(|part| model.size(&part.extent)).collect(),
        fixes_left: vec![
            request.question.palette.as_ref().map_or(1, Palette::bits);
            graph.edge_count()
        ],
        ways: scheme.ways().into(),
    };
    pins.iter().for_each(|&(edge, _)| task.fixes_left[edge] = 0);
    if scheme == Scheme::Labelled {
        pins.extend(task.color_pins(graph).ok_or(Error::Inconsistent("no two edges meet"))?);
        pins.iter().for_each(|&(edge, _)| task.fix(edge));
    }
    // A state takes 32 bytes or 8, and its count 8. A merge holds about as much again.
    let state_bytes = if scheme.pairs_paths() { 80.0 } else { 32.0 };
    let (mut edges, mut tasks, shards) = (ArrayVec::<Edge, 32>::new(), 1.0, shard.count as f64);
    // The seconds of one task and of all, and the bytes of one, at each depth.
    let mut costs = Vec::new();
    loop {
        let (each, bytes) =
            (task.seconds.iter().sum::<f64>(), state_bytes * task.states_held(goal));
        costs.push((each, each * tasks, bytes));
        let is_enough =
            bytes < SMALL_TASK_BYTES && (shards == 1.0 || tasks >= TASKS_PER_SHARD * shards);
        let Some(edge) = (!is_enough && !edges.is_full()).then(|| task.best_edge(each)).flatten()
        else {
            break;
        };
        task.fix(edge);
        edges.push(edge);
        tasks *= task.ways;
    }
    // Tasks are dealt at random, so the slowest shard has a few more than its share.
    let slowest = |&depth: &usize| {
        let (each, all, _): (f64, f64, f64) = costs[depth];
        all.min(all / shards + each + (each * all / shards).sqrt())
    };
    let shard_depth = (0..costs.len())
        .min_by(|a, b| slowest(a).total_cmp(&slowest(b)))
        .filter(|_| shards > 1.0)
        .unwrap_or(0);
    // The tables are often far smaller than expected, and a task that lacks memory is split in any case. For a
    // palette they can be so by any factor.
    let waits_for_a_lack = goal == Goal::Find || scheme == Scheme::ColorBits;
    let depth = (shard_depth..costs.len())
        .take_while(|&depth| costs[depth].1 <= MOST_SPLIT_SLOWDOWN * costs[shard_depth].1)
        .find(|&depth| waits_for_a_lack || costs[depth].2 < LARGE_TASK_BYTES)
        .unwrap_or(shard_depth);
    let forest = compile(problem, (draft, model), &pins)?;
    let (_, seconds, bytes) = costs[depth];
    let branching = Branching { scheme, edges, depths: Depths { task: depth, shard: shard_depth } };
    let bytes = bytes + NODE_BYTES * draft.len() as f64;
    Ok(Subplan { branching, seconds, bytes, ..Subplan::new(kind, pins, EngineSetup::Tree(forest)) })
}

/// For a palette, the trees of the components are merged too. One root then has the weights, and no leaf is a root.
pub(super) fn compile(
    problem: &Problem,
    (draft, model): (&TreeDraft, &TreeModel),
    pins: &[Pin],
) -> Result<Arc<Forest>, Error> {
    let (graph, mut postfix) = (problem.request.graph, draft.postfix(model));
    if problem.request.question.palette.is_some() {
        postfix.extend(draft.roots.iter().skip(1).map(|_| None));
    }
    let forest = Forest::compile(graph, pins, &postfix).filter(|forest| forest.spans(graph));
    forest.map(Arc::new).ok_or(Error::Inconsistent("the tree does not fit the graph"))
}

impl TaskCosts<'_> {
    /// A count holds the tables of one merge at a time, and any other goal all tables.
    fn states_held(&self, goal: Goal) -> f64 {
        let merges = self.draft.parts.iter().zip(&self.sizes);
        let tables = merges.filter_map(|(part, own)| {
            part.children.map(|[a, b]| own + self.sizes[a] + self.sizes[b])
        });
        if goal == Goal::Count { tables.fold(0.0, f64::max) } else { self.sizes.iter().sum() }
    }

    /// For each edge, the seconds of the merges that have it in a child's cut.
    fn stakes(&self) -> Vec<f64> {
        let mut stakes = vec![0.0; self.fixes_left.len()];
        for (part, seconds) in self.draft.parts.iter().zip(&self.seconds) {
            // Each such edge is in two of the three cuts.
            let children = part.children.iter().flatten().map(|&child| &self.draft.parts[child]);
            children
                .chain([part])
                .flat_map(|p| &p.cut)
                .for_each(|e| stakes[e.edge()] += seconds / 2.0);
        }
        stakes
    }

    fn best_edge(&self, task_seconds: f64) -> Option<Edge> {
        let stakes = self.stakes();
        let open = (0..stakes.len() as u32).map(Edge).filter(|&edge| self.fixes_left[edge] > 0);
        let best = open.max_by(|&a, &b| stakes[a].total_cmp(&stakes[b]));
        best.filter(|&edge| stakes[edge] * (1.0 - 1.0 / self.ways) > LEAST_SAVING * task_seconds)
    }

    /// Pins for the two edges at a vertex that have most at stake.
    fn color_pins(&self, graph: &Graph) -> Option<[Pin; 2]> {
        let stakes = self.stakes();
        let links = graph.vertices().map(|vertex| graph.links(vertex));
        let pairs = links.flat_map(|links| links.iter().zip(links.iter().cycle().skip(1)));
        let pairs = pairs.map(|(a, b)| [a.edge, b.edge]).filter(|[a, b]| a != b);
        let [a, b] = pairs.max_by(|x, y| {
            (stakes[x[0]] + stakes[x[1]]).total_cmp(&(stakes[y[0]] + stakes[y[1]]))
        })?;
        Some([(a, 1), (b, 2)])
    }

    fn fix(&mut self, edge: Edge) {
        self.fixes_left[edge] = self.fixes_left[edge].saturating_sub(1);
        let has_edge = Vec::from_iter(
            self.draft.parts.iter().map(|part| part.cut.iter().any(|e| e.edge() == edge)),
        );
        for (index, part) in self.draft.parts.iter().enumerate() {
            if has_edge[index] {
                self.sizes[index] /= self.ways;
            }
            if part.children.is_some_and(|[a, b]| has_edge[a] || has_edge[b]) {
                self.seconds[index] /= self.ways;
            }
        }
    }
}
