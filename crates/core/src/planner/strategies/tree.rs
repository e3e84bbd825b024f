//! A sweep over a tree of cuts. It wins on graphs that are built from pieces.
//!
//! It runs on the user's graph, whose pieces are its subtrees. The reductions make its first draft.

use crate::control::OneThread;
use crate::engines::sweep::Context;
use crate::explain::Method;
use crate::plan::Order;
use crate::planner::draft::TreePlanner;
use crate::planner::effort::Effort;
use crate::planner::problem::Problem;
use crate::planner::reduce;
use crate::planner::strategy::{Candidate, Proposal, Reliability, Strategy, Workspace};
use crate::question::Weighing;
use crate::run::palette_task;
use crate::simd::Lanes;
use crate::tuning::race::{GROWTH, SETUP_PER_VERTEX};
use crate::tuning::reduction::MOST_PIECE_BYTES;
use crate::tuning::tree::{FIRST_TRIAL_PER_VERTEX, MOST_OVERESTIMATE};
use crate::work::Work;
use crate::{Engine, Error, SweepShape};

pub(super) const STRATEGY: Strategy = Strategy {
    name: "sweep over a tree",
    activity: "a sweep",
    method: Method::Engine(Engine::Sweep),
    shape: SweepShape::Tree,
    refusal: |_| None,
    least_work: |problem| if problem.is_reduced { Work::ZERO } else { reduce::least_work(problem) },
    candidate: Some(|| Box::<TreeSweep>::default()),
    attempt: None,
};

const NO_DRAFT: Error = Error::Inconsistent("a tree was chosen that has no draft");

#[derive(Default)]
struct TreeSweep(Option<TreePlanner>);

impl Candidate for TreeSweep {
    fn draft(&mut self, _: &Problem, space: &mut Workspace) -> Result<Option<Work>, Error> {
        self.0 = space.drafts.tree.take();
        Ok(self.0.as_ref().map(|tree| Work::of_seconds(tree.seconds())))
    }

    fn refine(&mut self, problem: &Problem, space: &mut Workspace) -> Result<Option<Work>, Error> {
        let tree = self.0.as_mut().ok_or(NO_DRAFT)?;
        if !measure(tree, problem, &mut space.effort)? {
            tree.improve(&mut space.effort)?;
        }
        match tree.is_narrow_enough() {
            true => Ok(Some(Work::of_seconds(tree.seconds()))),
            false => Err(tree.too_wide()),
        }
    }

    fn commit(
        &mut self,
        problem: &Problem,
        _: &mut Workspace,
        _: &mut Order,
    ) -> Result<Proposal, Error> {
        let subplan = self.0.take().ok_or(NO_DRAFT)?.into_subplan(problem)?;
        // In a graph of gadgets, most states of a cut never occur. A decision tries cheaper things first.
        let wait = if problem.request.is_decision {
            FIRST_TRIAL_PER_VERTEX * problem.vertices()
        } else {
            Work::ZERO
        };
        let least_trial = Some(match problem.request.question.palette {
            // As `measure` says, the model is of little use here.
            Some(_) => Work::ZERO,
            None => wait.max(Work::of_seconds(subplan.seconds) / MOST_OVERESTIMATE),
        });
        Ok(Proposal { subplan, reliability: Reliability::Bound, least_trial })
    }
}

/// The model knows nothing of how the triples of a palette limit one another, or of a bound on the cost, and so can
/// be too high by any factor. Counts with a growing budget therefore take turns with the annealing. Returns whether
/// one has finished, whose work is then the estimate. A decision has the trials of its race for this.
fn measure(tree: &mut TreePlanner, problem: &Problem, effort: &mut Effort) -> Result<bool, Error> {
    let request = problem.request;
    let Some(colorings) = problem.with_palette().filter(|_| !request.is_decision) else {
        return Ok(false);
    };
    // The limit of memory is fixed, as a plan must not depend on the user's.
    let (graph, lanes, control) =
        (problem.graph, Lanes::new(request.options.simd)?, &OneThread(request.control));
    let context =
        Context { graph, lanes, control, offer_tables: &|_| {}, memory: MOST_PIECE_BYTES };
    let mut turn = SETUP_PER_VERTEX * problem.vertices();
    while effort.allows(effort.spent + turn * 2, tree.seconds())? {
        tree.improve(&mut Effort::of_a_turn(request, turn))?;
        let count = |forest| {
            let task =
                palette_task(&forest, colorings, request.question.weighing == Weighing::Each);
            task.count(&context, Vec::new(), turn, &mut Vec::new())
        };
        match tree.forest(problem).and_then(count) {
            Ok(counted) if counted.work <= turn => {
                tree.set_measured(counted.work);
                return Ok(true);
            }
            Ok(_) | Err(Error::TooWide { .. }) => turn = turn * GROWTH,
            Err(Error::Memory { .. }) => break,
            Err(error) => return Err(error),
        }
    }
    Ok(false)
}
