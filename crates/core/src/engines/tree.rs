//! The `sweep` engine on a tree of cuts.
//!
//! Each node of the tree is a part of the graph, and has a *table*: each state that its cut can be in,
//! with the number of partial solutions inside the part that lead to it. A leaf is one vertex. Any other
//! node joins the tables of its two children on the edges that they share.
//!
//! For the perfect matchings of the square a b c d, the part {a, b} has the states {} and {ad, bc}, and
//! so has {c, d}. They share both edges, so the root has one state, with the count 1·1 + 1·1.
//!
//! - `state.rs` says what a state is, and how two of them combine. `kernels` does that for paths.
//! - `leaves.rs` has the tables of single vertices, and `number.rs` what a table adds up.
//! - `join.rs` pairs the states of two tables, and `ascent.rs` makes all tables, from the leaves up.
//! - `diagram.rs` then goes down again, and keeps what leads to a solution. That numbers the solutions.
//! - `expansion.rs` turns the solutions of a contracted graph into those of the user's.
//! - `pieces.rs` lends the tables of pieces to the search of a palette.

mod ascent;
mod cursor;
mod diagram;
mod expansion;
mod interner;
mod join;
mod kernels;
mod leaves;
mod number;
mod pieces;
mod state;
mod table;

use std::sync::Arc;

use super::sweep::mates::Mates;
use super::sweep::route::Planes;
use super::sweep::{Context, SavedBlock};
use super::{ByCost, Counted};
use crate::plan::{Forest, PieceTable};
use crate::weight::Cost;
use crate::work::Work;
use crate::{Count, Error, Graph};
use ascent::{Ascent, Keep, Threads};
pub(crate) use diagram::{Arcs, TreeDiagram};
pub(crate) use expansion::Expansion;
pub(crate) use leaves::{Leaves, Packing};
use number::{EachCost, Least, Number, Plain};
use state::{Seam, State};

/// The tables that no parent has used up, each with its node. If a node has one and so have its
/// children, then it has the sums so far, and they have the states that are yet to be joined.
pub(crate) type SavedTables = Vec<(usize, SavedBlock)>;

/// A forest, and the solutions that are wanted of it.
#[derive(Clone, Copy)]
pub(crate) struct TreeTask<'a> {
    pub forest: &'a Arc<Forest>,
    pub leaves: Leaves<'a>,
    /// If there are costs: whether the tables count each cost, or else only the least.
    pub counts_each_cost: bool,
}

/// Calls a generic function with the types of a task's states and numbers.
macro_rules! with_types {
    ($task:expr, $function:ident($($argument:expr),*)) => {
        match $task.leaves {
            Leaves::Marks { scheme, .. } if scheme.pairs_paths() => $function::<Mates, Plain>($($argument),*),
            Leaves::Colors(problem) if !problem.costs.is_empty() => $function::<Planes, Least>($($argument),*),
            _ => $function::<Planes, Plain>($($argument),*),
        }
    };
}

impl TreeTask<'_> {
    /// The solutions in a forest that spans the graph. A step is a pair of states that was tried. With costs, the
    /// forest must be one tree, and `by_cost` gets the count of each.
    pub fn count(
        self,
        context: &Context,
        resume: SavedTables,
        budget: Work,
        by_cost: &mut ByCost,
    ) -> Result<Counted, Error> {
        match self.counts_each_cost {
            true => count::<Planes, EachCost>(self, context, resume, budget, by_cost),
            false => with_types!(self, count(self, context, resume, budget, by_cost)),
        }
    }

    /// Numbers the partial solutions of each root. With costs, those are the cheapest for each state.
    pub fn diagram(self, context: &Context) -> Result<TreeDiagram, Error> {
        with_types!(self, diagram(self, context, Work::MAX, Arcs::All))
    }

    /// The same with only one partial solution for each state. `None` if the way up takes more than `budget`.
    pub fn witnesses(self, context: &Context, budget: Work) -> Result<Option<TreeDiagram>, Error> {
        let diagram = with_types!(self, diagram(self, context, budget, Arcs::One))?;
        Ok(Some(diagram).filter(|diagram| !diagram.levels.is_empty() || diagram.work <= budget))
    }

    /// Shows the table of each merge whose cut has at most three edges, children first. Returns false,
    /// and stops, if any table is empty.
    pub fn tabulate(
        self,
        context: &Context,
        visit: &mut dyn FnMut(usize, PieceTable),
    ) -> Result<bool, Error> {
        with_types!(self, tabulate(self, context, visit))
    }

    /// The most that an entry of the root may cost, if there is a bound.
    fn most_cost(self) -> Option<Cost> {
        let Leaves::Colors(problem) = self.leaves else { return None };
        problem.bound.filter(|_| !problem.costs.is_empty()).map(|bound| 2 * bound)
    }

    fn seam(self, graph: &Graph, node: usize) -> Seam {
        Seam::of(graph, self.forest, node, self.leaves.packing())
    }

    /// The context that is left for the tables, beside the ways of a palette.
    fn context<'c>(self, context: &Context<'c>) -> Result<Context<'c>, Error> {
        let Leaves::Colors(problem) = self.leaves else { return Ok(*context) };
        problem.check_memory(context.memory).map(|taken| context.share(taken, 1))
    }
}

fn count<S: State, N: Number>(
    task: TreeTask,
    context: &Context,
    resume: SavedTables,
    budget: Work,
    by_cost: &mut ByCost,
) -> Result<Counted, Error> {
    let context = &task.context(context)?;
    let ascent = Ascent::<S, N>::new(task, context, Keep::Roots).within(budget);
    ascent.restore(resume)?;
    let has_solution = ascent.run()?;
    let roots = task.forest.roots.iter().map(|&root| ascent.table(root));
    for table in roots.clone().filter(|_| has_solution) {
        by_cost.extend(
            table.costs.iter().enumerate().map(|(entry, twice)| (twice / 2, table.count(entry))),
        );
    }
    let count = match has_solution {
        true => Count::product(
            roots.map(|table| (0..table.states.len()).map(|entry| table.count(entry)).sum()),
        ),
        false => Count::ZERO,
    };
    Ok(Counted { count, steps: ascent.steps(), work: ascent.work() })
}

fn diagram<S: State, N: Number>(
    task: TreeTask,
    context: &Context,
    budget: Work,
    arcs: Arcs,
) -> Result<TreeDiagram, Error> {
    let context = &task.context(context)?;
    let ascent = Ascent::<S, N>::new(task, context, Keep::All).within(budget);
    let mut diagram = match ascent.run()? {
        true => TreeDiagram::descend(task, context, &ascent, arcs)?,
        false => TreeDiagram::empty(task, context.graph),
    };
    // To keep all arcs, the way down tries each pair again.
    let passes = 1 + u64::from(arcs == Arcs::All && !diagram.levels.is_empty());
    diagram.work = ascent.work() * passes;
    Ok(diagram)
}

fn tabulate<S: State, N: Number>(
    task: TreeTask,
    context: &Context,
    visit: &mut dyn FnMut(usize, PieceTable),
) -> Result<bool, Error> {
    let ascent = Ascent::<S, N>::new(task, context, Keep::Roots);
    for node in 0..task.forest.nodes.len() {
        context.control.check()?;
        if !ascent.make_table(node, Threads::One)? {
            return Ok(false);
        }
        let width = task.forest.cut(node).len();
        if width <= 3 && task.forest.children(node).is_some() {
            visit(node, ascent.table(node).by_pattern(width));
        }
    }
    Ok(true)
}
