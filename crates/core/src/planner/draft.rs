//! Drafting and improving what the strategies follow: orders of the vertices, trees of cuts, and the first
//! choices of a backtracking search. Their models of sizes compute in floating-point seconds.

// Each module uses only those before it, as `tests/layers.rs` checks.
mod order;

mod orderer;

pub(super) mod search;

mod sweep;

mod tree;

pub(super) mod backtrack;

use order::Greedy;
pub(super) use orderer::{Draft, Orderer};
pub(super) use sweep::SweepPlanner;
pub(super) use tree::TreePlanner;

use crate::Graph;
use crate::work::Work;

/// What several strategies share while they plan one problem. The memory is kept for the next.
#[derive(Default)]
pub(super) struct Drafts {
    pub orderer: Orderer,
    greedy: Greedy,
    quick: Draft,
    has_quick: bool,
    /// The reductions draft a tree to find the pieces, and leave it here.
    pub tree: Option<TreePlanner>,
    /// The estimate of a list's sweep before its split, if the split for an early start has made it hopeless.
    pub hopeless_sweep: Option<Work>,
}

impl Drafts {
    /// Gets ready for another problem.
    pub fn clear(&mut self) {
        (self.has_quick, self.tree, self.hopeless_sweep) = (false, None, None);
    }

    /// Says that the graph has been contracted.
    pub fn forget_order(&mut self) {
        self.has_quick = false;
    }

    /// A greedy order. It also gets the orderer ready for this graph.
    pub fn quick_order(&mut self, graph: &Graph) -> &Draft {
        if !std::mem::replace(&mut self.has_quick, true) {
            let Draft { order, run, .. } = &mut self.quick;
            order.clear();
            self.orderer.frontier.load(graph);
            self.greedy.extend(&mut self.orderer.frontier, order);
            run.compile(graph, order);
        }
        &self.quick
    }
}
