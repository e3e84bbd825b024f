//! A sweep over a tree of cuts. It wins on graphs that are built from pieces.
//!
//! It runs on the user's graph, whose pieces are its subtrees. The reductions make its first draft.

use crate::explain::Method;
use crate::plan::Order;
use crate::planner::draft::TreePlanner;
use crate::planner::problem::Problem;
use crate::planner::reduce;
use crate::planner::strategy::{Candidate, Proposal, Reliability, Strategy, Workspace};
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

    fn refine(&mut self, _: &Problem, space: &mut Workspace) -> Result<Option<Work>, Error> {
        let tree = self.0.as_mut().ok_or(NO_DRAFT)?;
        tree.improve(&mut space.effort)?;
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
        // The model knows nothing of how the triples of a palette limit one another.
        let is_modelled = problem.request.question.palette.is_none();
        let least = if is_modelled {
            Work::of_seconds(subplan.seconds) / MOST_OVERESTIMATE
        } else {
            Work::ZERO
        };
        let least_trial = Some(wait.max(least));
        Ok(Proposal { subplan, reliability: Reliability::Bound, least_trial })
    }
}
