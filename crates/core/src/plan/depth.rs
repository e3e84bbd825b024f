//! How deeply each engine's work is split, for threads and for shards.

use super::{Depths, Goal, Model, Scheme, Shard};
use crate::method::FirstRun;
use crate::tuning::{backtrack, search, sweep};
use crate::work::Work;
use crate::{Engine, Graph};

impl Depths {
    /// For a search that is expected to take `seconds`: the edges up to the first k soft vertices, where
    /// `split_depth` is the user's k.
    pub fn of_search(
        graph: &Graph,
        (run, engine): (&FirstRun, Engine),
        (goal, shard): (Goal, Shard),
        seconds: f64,
        split_depth: Option<usize>,
    ) -> Self {
        let (shards, lists) = (shard.count, goal != Goal::Count);
        // A tree has no more leaves than nodes.
        let few_solutions = search::TASK_SOLUTIONS * node_price(graph, engine).seconds();
        let one_task = if lists { few_solutions } else { search::TASK_SECONDS };
        if seconds < one_task && shards == 1 && split_depth.is_none() {
            return Self::default();
        }
        let model = Model::search(graph);
        // How much the tree grows at a turn. Unlike its size, that does not overflow in a long graph.
        let growth = |turn: usize| {
            model.paths(1, 3 + run.cut_after(turn + 1).min(100))
                / model.paths(0, 3 + run.cut_after(turn).min(100))
        };
        let most_nodes = search::TASK_SECONDS / node_price(graph, engine).seconds();
        let (mut nodes, mut leaves, mut first) = (0.0, 1.0, run.turns.len());
        while first > 0 && nodes < most_nodes && !(lists && leaves > search::TASK_SOLUTIONS) {
            first -= 1;
            (nodes, leaves) = ((nodes + 1.0) * growth(first), leaves * growth(first));
        }
        let soft_before =
            |turn: usize| run.turns[..turn].iter().filter(|turn| turn.is_soft()).count();
        let own_depth = if first == 0 { 0 } else { run.painted_by(soft_before(first)) };
        let mut shard_depth = 0;
        if shards > 1 {
            let size = |turn: &usize| model.paths(*turn, run.cut_after(*turn));
            let enough = (0..run.turns.len())
                .find(|turn| size(turn) >= search::TASKS_PER_SHARD * shards as f64);
            let widest = || (0..run.turns.len()).max_by(|a, b| size(a).total_cmp(&size(b)));
            shard_depth = run.painted_by(soft_before(enough.or_else(widest).unwrap_or(0)));
        }
        let task = split_depth.map_or(own_depth, |soft| run.painted_by(soft));
        Self { task: task.max(shard_depth), shard: shard_depth }
    }

    /// For a run of `backtrack` that is expected to take `seconds`.
    pub fn of_backtrack(seconds: f64, shard: Shard) -> Self {
        let enough =
            |tasks: f64| ((tasks as u64).max(1).ilog2() as usize).min(backtrack::MOST_DEPTH);
        let shard =
            if shard.count > 1 { enough(search::TASKS_PER_SHARD * shard.count as f64) } else { 0 };
        Self { task: enough(seconds / backtrack::TASK_SECONDS).max(shard), shard }
    }

    /// The least for a sweep that give each of `shards` enough tasks.
    pub fn of_sweep(scheme: Scheme, shards: u64) -> Self {
        let (mut tasks, mut depth) = (1.0, 0);
        while shards > 1 && tasks < sweep::TASKS_PER_SHARD * shards as f64 {
            (tasks, depth) = (tasks_after(scheme, depth, tasks), depth + 1);
        }
        Self { task: depth, shard: depth }
    }
}

/// The work for each node of a search's tree. Vector lanes hold only vertices of degree 3.
pub(crate) fn node_price(graph: &Graph, engine: Engine) -> Work {
    if engine != Engine::Paper && graph.is_cubic() {
        search::LANE_NODE
    } else {
        search::SCALAR_NODE
    }
}

/// The number of tasks when one more edge is fixed after `depth` others.
pub(crate) fn tasks_after(scheme: Scheme, depth: usize, tasks: f64) -> f64 {
    match scheme {
        // Up to renaming, 1, 2, 3, 4 edges have 1, 2, 5, 14 colorings.
        Scheme::Renamed if depth == 0 => 1.0,
        Scheme::Renamed => 3.0 * tasks - 1.0,
        _ => f64::from(scheme.ways()) * tasks,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colorings_of_fixed_edges_are_counted_up_to_renaming() {
        let tasks = (0..4).scan(1.0, |tasks, depth| {
            *tasks = tasks_after(Scheme::Renamed, depth, *tasks);
            Some(*tasks)
        });
        assert_eq!(Vec::from_iter(tasks), [1.0, 2.0, 5.0, 14.0]);
    }

    #[test]
    fn a_sweep_is_split_just_enough_for_its_shards() {
        assert_eq!(Depths::of_sweep(Scheme::Pairings, 1).task, 0);
        for shards in [2, 7, 1000] {
            let tasks = 1 << Depths::of_sweep(Scheme::Pairings, shards).shard;
            let wanted = sweep::TASKS_PER_SHARD as u64 * shards;
            assert!((wanted..2 * wanted).contains(&tasks), "{tasks} tasks for {shards} shards");
        }
    }

    #[test]
    fn the_tasks_of_a_backtrack_lie_within_its_shards() {
        for seconds in [0.0, 1.0, f64::MAX] {
            let depths = Depths::of_backtrack(seconds, Shard::new(0, 5).unwrap());
            assert!(0 < depths.shard && depths.shard <= depths.task);
            assert!(depths.task <= backtrack::MOST_DEPTH);
        }
    }
}
