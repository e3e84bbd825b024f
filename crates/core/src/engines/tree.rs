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
//! - `join.rs` pairs the states of two tables, and `ascent.rs` makes all tables, from the leaves up.
//! - `diagram.rs` then goes down again, and keeps what leads to a solution. That numbers the solutions.
//! - `expansion.rs` turns the solutions of a contracted graph into those of the user's.

mod ascent;
mod cursor;
mod diagram;
mod expansion;
mod interner;
mod join;
mod kernels;
mod state;
mod table;

use std::sync::Arc;

use super::Counted;
use super::sweep::mates::Mates;
use super::sweep::route::Planes;
use super::sweep::{Context, SavedBlock};
use crate::kind::Coverage;
use crate::plan::{Forest, PieceTable, Scheme};
use crate::question::Mark;
use crate::tuning::tree::PAIR;
use crate::work::Work;
use crate::{Count, Error};
use ascent::{Ascent, Keep, Threads};
pub(crate) use diagram::TreeDiagram;
pub(crate) use expansion::Expansion;
use state::State;

/// The tables that no parent has used up, each with its node. If a node has one and so have its
/// children, then it has the sums so far, and they have the states that are yet to be joined.
pub(crate) type SavedTables = Vec<(usize, SavedBlock)>;

/// A forest, and the solutions that are wanted of it.
#[derive(Clone, Copy)]
pub(crate) struct TreeTask<'a> {
    pub forest: &'a Arc<Forest>,
    pub coverage: Coverage,
    pub scheme: Scheme,
    /// The mark of each edge that is pinned.
    pub fixed: &'a [Option<Mark>],
}

/// Calls a generic function with the type of a task's states.
macro_rules! with_states {
    ($task:expr, $function:ident($($argument:expr),*)) => {
        match $task.scheme.pairs_paths() {
            true => $function::<Mates>($($argument),*),
            false => $function::<Planes>($($argument),*),
        }
    };
}

impl TreeTask<'_> {
    /// The solutions in a forest that spans the graph. A step is a pair of states that was tried.
    pub fn count(
        self,
        context: &Context,
        resume: SavedTables,
        budget: Work,
    ) -> Result<Counted, Error> {
        with_states!(self, count(self, context, resume, budget))
    }

    /// Numbers the partial solutions of each root.
    pub fn diagram(self, context: &Context) -> Result<TreeDiagram, Error> {
        with_states!(self, diagram(self, context, Work::MAX))
    }

    /// The same, but `None` if the way up takes more than `budget`.
    pub fn diagram_within(
        self,
        context: &Context,
        budget: Work,
    ) -> Result<Option<TreeDiagram>, Error> {
        let diagram = with_states!(self, diagram(self, context, budget))?;
        Ok(Some(diagram).filter(|diagram| !diagram.levels.is_empty() || diagram.work <= budget))
    }

    /// Shows the table of each merge whose cut has at most three edges, children first. Returns false,
    /// and stops, if any table is empty.
    pub fn tabulate(
        self,
        context: &Context,
        visit: &mut dyn FnMut(usize, PieceTable),
    ) -> Result<bool, Error> {
        with_states!(self, tabulate(self, context, visit))
    }
}

fn count<S: State>(
    task: TreeTask,
    context: &Context,
    resume: SavedTables,
    budget: Work,
) -> Result<Counted, Error> {
    let ascent = Ascent::<S>::new(task, context, Keep::Roots).within(budget);
    ascent.restore(resume)?;
    let product = match ascent.run()? {
        true => Count::product(task.forest.roots.iter().map(|&root| ascent.table(root).count(0))),
        false => Count::ZERO,
    };
    Ok(Counted { count: product, steps: ascent.steps(), work: PAIR * ascent.steps() })
}

fn diagram<S: State>(
    task: TreeTask,
    context: &Context,
    budget: Work,
) -> Result<TreeDiagram, Error> {
    let ascent = Ascent::<S>::new(task, context, Keep::All).within(budget);
    // The way down tries each pair again.
    let (mut diagram, passes) = match ascent.run()? {
        true => (TreeDiagram::descend(task, context, &ascent)?, 2),
        false => (TreeDiagram::empty(task, context.graph), 1),
    };
    diagram.work = PAIR * passes * ascent.steps();
    Ok(diagram)
}

fn tabulate<S: State>(
    task: TreeTask,
    context: &Context,
    visit: &mut dyn FnMut(usize, PieceTable),
) -> Result<bool, Error> {
    let ascent = Ascent::<S>::new(task, context, Keep::Roots);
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
