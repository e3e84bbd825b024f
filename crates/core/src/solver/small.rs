//! The short way for a graph of up to 64 vertices, as generators write them by the million.
//!
//! It needs no plan, no tasks and no memory limit. It takes the questions that have no constraint, when
//! no option chooses a method. Whatever it finds too hard is left to the general way.

use super::SolverState;
use crate::control::Control;
use crate::engines::witness::SmallSearch;
use crate::explain::{Entry, Method};
use crate::graph::Masks;
use crate::plan::SmallPlan;
use crate::question::Weighing;
use crate::run::Runtime;
use crate::tuning::small::{FAILURES_IN_A_ROW, PAUSE_PER_FAILURE, REFUTATIONS_IN_A_ROW};
use crate::tuning::sweep::WHOLE_STEP;
use crate::tuning::witness::UNIT;
use crate::{Count, Engine, Error, Graph, Kind, Question, Shard, Tally};

#[derive(Default)]
pub(super) struct SmallSolver {
    masks: Masks,
    search: SmallSearch,
    plan: SmallPlan,
    /// How many of the latest graphs had no solution. In a stream of such, a search is a waste.
    refutations: u32,
    /// It rises when a count fails, and falls with each graph. While it is high, no count is tried.
    pause: u32,
}

impl SolverState {
    /// Whether a graph soon proves to have a solution of one of these kinds, of which the first is tried.
    /// `read` gives the lower triangle of its matrix: a word for each row, with the first entry in the top
    /// bit. The graph is simple, and may have any degrees.
    #[inline]
    pub fn is_soon_solved<'a>(
        &mut self,
        kinds: &[Kind],
        read: impl FnOnce() -> Option<&'a [u64]>,
    ) -> bool {
        let SmallSolver { masks, search, refutations, .. } = &mut *self.small;
        let is_wanted = *refutations < REFUTATIONS_IN_A_ROW
            && self.planner.executor.options.leaves_the_method_open();
        let (Some(&kind), Some(rows)) = (kinds.first(), is_wanted.then(read).flatten()) else {
            return false;
        };
        let is_solved = self.planner.executor.worker.lanes.vectorized(
            #[inline(always)]
            || masks.load_triangle(rows) && search.finds(masks, kind),
        );
        if is_solved {
            *refutations = 0;
            self.stats_mut().answered.insert(Method::Quick);
        }
        is_solved
    }

    /// Loads the graph, if the short way takes it.
    #[inline]
    fn takes_as_small(&mut self, graph: &Graph, question: &Question) -> bool {
        let masks = &mut self.small.masks;
        question.constraints.is_empty()
            && question.palette.is_none()
            && question.weighing == Weighing::Ignored
            && self.planner.executor.options.leaves_the_method_open()
            && self.planner.executor.worker.lanes.vectorized(
                #[inline(always)]
                || masks.load(graph),
            )
    }

    /// The counts, if the short way takes the graph and does not give up.
    #[inline]
    pub(super) fn count_small(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &Runtime,
    ) -> Result<Option<Tally>, Error> {
        runtime.control.check()?;
        self.small.pause = self.small.pause.saturating_sub(1);
        if runtime.shard != Shard::WHOLE
            || self.small.pause > FAILURES_IN_A_ROW * PAUSE_PER_FAILURE
            || !self.takes_as_small(graph, question)
        {
            return Ok(None);
        }
        let before = self.stats_mut().steps;
        let mut count = || {
            let mut tally = Tally::default();
            self.plan_small(graph).then_some(())?;
            for kind in question.kinds() {
                let count =
                    self.planner.executor.worker.count_small(graph, kind, &self.small.plan)?;
                tally.add(kind, &Count::from(u128::from(count)));
            }
            Some(tally)
        };
        let tally = count();
        self.small.pause += if tally.is_none() { PAUSE_PER_FAILURE } else { 0 };
        self.note_sweep(before, tally.is_some(), runtime.control);
        Ok(tally)
    }

    /// Whether there is a solution, if that is soon known.
    #[inline]
    pub(super) fn exists_small(
        &mut self,
        graph: &Graph,
        question: &Question,
        control: &dyn Control,
    ) -> Option<bool> {
        let (kind, is_searched) =
            (question.single_kind().ok()?, self.small.refutations < REFUTATIONS_IN_A_ROW);
        // Even cycles show nothing of a graph of odd order, and the general searches are faster than a count.
        let is_even = graph.vertex_count().is_multiple_of(2);
        if is_searched && !(is_even || matches!(kind, Kind::Cycles | Kind::Paths))
            || !self.takes_as_small(graph, question)
        {
            return None;
        }
        let SmallSolver { masks, search, refutations, .. } = &mut *self.small;
        if is_searched {
            let is_found = self.planner.executor.worker.lanes.vectorized(
                #[inline(always)]
                || search.finds(masks, kind),
            );
            let (name, outcome) = (
                &"quick for small graphs",
                if is_found { &"found a solution" } else { &"gave up" },
            );
            if control.is_explained() {
                Entry { name, estimate: None, work: UNIT * graph.vertex_count() as u64, outcome }
                    .tell(control);
            }
            if is_found {
                *refutations = 0;
                self.stats_mut().answered.insert(Method::Quick);
                return Some(true);
            }
        }
        let (before, is_planned) = (self.stats_mut().steps, self.plan_small(graph));
        let count = is_planned
            .then(|| self.planner.executor.worker.count_small(graph, kind, &self.small.plan));
        let exists = count.flatten().map(|count| count > 0);
        self.small.note(exists);
        self.note_sweep(before, exists.is_some(), control);
        exists
    }

    /// Notes what came of a sweep that began when the steps stood at `before`.
    #[inline]
    fn note_sweep(&mut self, before: u64, has_answered: bool, control: &dyn Control) {
        let stats = self.stats_mut();
        if has_answered {
            stats.answered.insert(Method::Engine(Engine::Sweep));
        }
        if control.is_explained() {
            let (work, outcome) = (
                WHOLE_STEP * (stats.steps - before),
                if has_answered { &"ran to its end" } else { &"gave up" },
            );
            Entry { name: &"sweep for small graphs", estimate: None, work, outcome }.tell(control);
        }
    }

    fn plan_small(&mut self, graph: &Graph) -> bool {
        let SmallSolver { masks, plan, .. } = &mut *self.small;
        self.planner.executor.worker.lanes.vectorized(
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
