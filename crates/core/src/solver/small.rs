//! The short way for a graph of up to 64 vertices, as generators write them by the million.
//!
//! It needs no plan, no tasks and no memory limit. It takes the questions that have no constraint, when
//! no option chooses a method. Whatever it finds too hard is left to the general way.

use super::SolverState;
use crate::engines::witness::SmallSearch;
use crate::graph::Masks;
use crate::plan::SmallPlan;
use crate::tuning::small::{MOST_COLORED_BY_CYCLE, REFUTATIONS_IN_A_ROW};
use crate::{Count, Graph, Kind, Question, Tally};

#[derive(Default)]
pub(super) struct SmallSolver {
    masks: Masks,
    search: SmallSearch,
    plan: SmallPlan,
    /// How many of the latest graphs had no solution. In a stream of such, a search is a waste.
    refutations: u32,
}

impl SolverState {
    /// Loads the graph, if the short way takes it.
    #[inline]
    fn takes_as_small(&mut self, graph: &Graph, question: &Question) -> bool {
        let masks = &mut self.small.masks;
        question.constraints.is_empty()
            && self.executor.options.leaves_the_method_open()
            && self.executor.worker.lanes.vectorized(
                #[inline(always)]
                || masks.load(graph),
            )
    }

    pub(super) fn count_small(&mut self, graph: &Graph, question: &Question) -> Option<Tally> {
        if !self.takes_as_small(graph, question) || !self.plan_small(graph) {
            return None;
        }
        let mut tally = Tally::default();
        for kind in question.kinds() {
            let count = self.executor.worker.count_small(graph, kind, &self.small.plan)?;
            tally.add(kind, &Count::from(u128::from(count)));
        }
        Some(tally)
    }

    /// Whether there is a solution, if that is soon known.
    #[inline]
    pub(super) fn exists_small(&mut self, graph: &Graph, question: &Question) -> Option<bool> {
        let kind = question.single_kind().ok().filter(|_| self.takes_as_small(graph, question))?;
        let SmallSolver { masks, search, refutations, .. } = &mut *self.small;
        if *refutations < REFUTATIONS_IN_A_ROW {
            // A cycle of even length gives two colors, and the other edges are a matching.
            let is_even = graph.vertex_count().is_multiple_of(2);
            match kind {
                Kind::Cycles => {}
                _ if is_even && graph.vertex_count() <= MOST_COLORED_BY_CYCLE => {}
                _ => return None,
            }
            let is_found = self.executor.worker.lanes.vectorized(
                #[inline(always)]
                || search.finds_cycle(masks),
            );
            if is_found {
                *refutations = 0;
                return Some(true);
            }
        }
        let is_planned = self.plan_small(graph);
        let count =
            is_planned.then(|| self.executor.worker.count_small(graph, kind, &self.small.plan));
        let exists = count.flatten().map(|count| count > 0);
        self.small.note(exists);
        exists
    }

    fn plan_small(&mut self, graph: &Graph) -> bool {
        let SmallSolver { masks, plan, .. } = &mut *self.small;
        self.executor.worker.lanes.vectorized(
            #[inline(always)]
            || plan.compile(graph, masks),
        )
    }
}

impl SmallSolver {
    /// Hears whether the latest graph has a solution, if that is known.
    pub fn note(&mut self, exists: Option<bool>) {
        self.refutations =
            if exists == Some(false) { self.refutations.saturating_add(1) } else { 0 };
    }
}
