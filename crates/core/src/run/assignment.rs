//! A task with all that it may use, and the forms in which the engines take it.

use std::sync::Arc;

use crate::control::Control;
use crate::engines::backtrack::Branch;
use crate::engines::consistency;
use crate::engines::sat::Instance;
use crate::engines::sweep::OfferTables;
use crate::engines::tree::{Leaves, TreeTask};
use crate::kinds::definition;
use crate::palette::PaletteProblem;
use crate::plan::{Forest, Goal, Plan, Subplan, Task};
use crate::question::{Mark, PathConstraints, Pin, Weighing, fixed_marks};
use crate::tuning::tasks::{LEAST_MEMORY, TABLE_SHARE};
use crate::work::Work;
use crate::{Graph, Kind};

/// A task, and what it may use.
#[derive(Clone, Copy)]
pub(crate) struct Assignment<'a> {
    pub graph: &'a Graph,
    pub plan: &'a Plan,
    pub task: &'a Task,
    /// The task's share of the memory limit, in bytes.
    pub memory: u64,
    pub control: &'a dyn Control,
    pub offer_tables: &'a OfferTables<'a>,
}

impl<'a> Assignment<'a> {
    pub fn subplan(&self) -> &'a Subplan {
        &self.plan.spec.subplans[self.task.subplan]
    }

    /// All that is fixed in a sweep's task.
    pub(super) fn pins(&self) -> impl Iterator<Item = Pin> + 'a {
        let Subplan { pins, branching, .. } = self.subplan();
        let own = branching.edges.iter().copied().zip(self.task.marks.iter().copied());
        pins.iter().copied().chain(own)
    }

    /// The graph that the engine runs on: the contracted one if there is one, and else the user's.
    pub(super) fn engine_graph(&self) -> &'a Graph {
        self.subplan().graph(self.graph)
    }

    pub(super) fn path_constraints(&self) -> PathConstraints {
        let coverage = definition(self.subplan().kind).coverage();
        self.plan.spec.question.path_constraints(self.graph, coverage)
    }

    /// The colorings of all tasks, if it has a palette.
    fn with_palette(&self) -> Option<PaletteProblem<'a>> {
        let all = self.plan.spec.question.palette_problem(self.graph)?;
        Some(PaletteProblem { bound: self.plan.spec.best_cost, ..all })
    }

    /// Its task as the search with arc consistency takes it, if it has a palette.
    pub(super) fn palette_branch(&self) -> Option<consistency::Branch<'a>> {
        Some(consistency::Branch { problem: self.with_palette()?, choices: &self.task.marks })
    }

    /// Calls `work` with its task as a tree of cuts takes it.
    pub(super) fn with_tree<T>(&self, forest: &Arc<Forest>, work: impl FnOnce(TreeTask) -> T) -> T {
        let graph = self.engine_graph();
        let Some(all) = self.with_palette() else {
            return work(tree_task(
                graph,
                self.subplan().kind,
                forest,
                &fixed_marks(graph, self.pins()),
            ));
        };
        let problem = PaletteProblem { fixed_bits: &Vec::from_iter(self.pins()), ..all };
        work(palette_task(forest, problem, self.plan.spec.question.weighing == Weighing::Each))
    }

    pub(super) fn instance(&self) -> Instance<'a> {
        let Subplan { kind, pins, .. } = self.subplan();
        Instance {
            graph: self.engine_graph(),
            coverage: self.plan.spec.question.definition(*kind).coverage(),
            pins,
            question: &self.plan.spec.question,
            palette: self.with_palette(),
            uses_symmetry: false,
            memory: table_bytes(self.memory),
            control: self.control,
        }
    }

    pub(super) fn branch(&self, budget: Work) -> Branch<'a> {
        let Subplan { pins, branching, .. } = self.subplan();
        Branch {
            graph: self.engine_graph(),
            pins,
            preferred: &branching.edges,
            choices: &self.task.marks,
            budget,
            control: self.control,
        }
    }
}

/// The part of a memory limit that an engine's tables may take.
pub(crate) fn table_bytes(memory: u64) -> usize {
    ((memory as f64 * TABLE_SHARE) as usize).max(LEAST_MEMORY as usize)
}

/// The solutions of one kind in a forest, where `fixed` has the mark of each pinned edge.
pub(crate) fn tree_task<'a>(
    graph: &Graph,
    kind: Kind,
    forest: &'a Arc<Forest>,
    fixed: &'a [Option<Mark>],
) -> TreeTask<'a> {
    let definition = definition(kind);
    let scheme = definition.schemes(graph, Goal::Rank)[0];
    let leaves = Leaves::Marks { coverage: definition.coverage(), scheme, fixed };
    TreeTask { forest, leaves, counts_each_cost: false }
}

pub(crate) fn palette_task<'a>(
    forest: &'a Arc<Forest>,
    problem: PaletteProblem<'a>,
    counts_each_cost: bool,
) -> TreeTask<'a> {
    TreeTask { forest, leaves: Leaves::Colors(problem), counts_each_cost }
}
