//! Planning a sweep over a tree of cuts.
//!
//! `blocks.rs` divides the graph along its small cuts. `greedy.rs` drafts a tree, block by block,
//! and `anneal.rs` improves it by rotations. Both judge a
//! merge by `model.rs`. `split.rs` then chooses the edges whose marks tell tasks apart.

mod anneal;
mod blocks;
mod draft;
mod greedy;
mod model;
mod split;

use std::sync::Arc;

use crate::Error;
use crate::plan::{Forest, Goal, Postfix, Subplan};
use crate::planner::effort::{Effort, Hope};
use crate::planner::problem::{Problem, Request};
use crate::question::{Pin, fixed_marks};
use crate::random::Random;
use crate::tuning::tree::{DIAGRAM_SLOWDOWN, EXPECTED_SHARE, FIRST_PASSES, ROTATION};
use crate::work::Work;
use blocks::Blocks;
use draft::TreeDraft;
use model::TreeModel;

/// The best tree so far for one kind.
pub(in crate::planner) struct TreePlanner {
    model: TreeModel,
    best: TreeDraft,
    pins: Vec<Pin>,
    /// Its time for a count, and the factor that corrects this for the goal, or by a measure.
    seconds: f64,
    slowdown: f64,
}

impl TreePlanner {
    /// Drafts a tree greedily.
    pub fn new(problem: &Problem) -> Result<Self, Error> {
        let (Request { graph, options, goal, control, .. }, pins) =
            (*problem.request, problem.pins.to_vec());
        let (fixed, model) = (
            fixed_marks(graph, pins.iter().copied()),
            problem.request.question.palette.as_ref().map_or_else(
                || TreeModel::new(problem.definition.coverage()),
                TreeModel::of_palette,
            ),
        );
        let blocks = Blocks::new(graph, options, &fixed, control)?;
        let mut best = TreeDraft::of_leaves(graph, &model, &fixed);
        greedy::merge_all(&mut best, graph, (&model, &blocks), control)?;
        let slowdown = if goal == Goal::Count { 1.0 } else { DIAGRAM_SLOWDOWN };
        Ok(Self { seconds: best.seconds(&model), slowdown, model, best, pins })
    }

    /// The estimated time. It is infinite if the draft was given up.
    pub fn seconds(&self) -> f64 {
        self.seconds * self.slowdown
    }

    pub fn is_narrow_enough(&self) -> bool {
        self.seconds.is_finite() && self.best.width() <= self.model.most_width
    }

    /// Takes the work of a count by this very tree in place of its estimate.
    pub fn set_measured(&mut self, work: Work) {
        self.slowdown *= work.seconds() / self.seconds;
    }

    pub fn too_wide(&self) -> Error {
        Error::TooWide { width: self.best.width(), most: self.model.most_width }
    }

    /// The best tree so far. Fails if that is too wide.
    pub fn forest(&self, problem: &Problem) -> Result<Arc<Forest>, Error> {
        match self.is_narrow_enough() {
            true => split::compile(problem, (&self.best, &self.model), &self.pins),
            false => Err(self.too_wide()),
        }
    }

    /// The largest pieces that are cheap, and of the others the largest for which `is_counted_apart` holds.
    pub fn pieces(
        &self,
        vertex_seconds: f64,
        is_counted_apart: impl Fn(&Postfix, usize) -> bool,
    ) -> [Postfix; 2] {
        self.best.pieces(&self.model, vertex_seconds, is_counted_apart)
    }

    /// Anneals in rounds of doubling length, for as long as the effort allows and the tree may still catch
    /// up with its rival.
    pub fn improve(&mut self, effort: &mut Effort) -> Result<(), Error> {
        let (mut passes, mut hope, mut random) = (FIRST_PASSES, Hope::new(), Random::default());
        while hope.may_catch_up(self.seconds(), effort.rival) && self.seconds.is_finite() {
            let merges = anneal::merges_to_rotate(&self.best, &self.model);
            let round = ROTATION * (passes * merges.len() + self.best.len()) as u64;
            if !effort.allows(effort.spent + round, EXPECTED_SHARE * self.seconds())? {
                break;
            }
            let mut draft = self.best.clone();
            let model = self.model.for_annealing(draft.growth(), draft.width());
            anneal::anneal(&mut draft, &model, (&merges, passes), &mut random, effort.control)?;
            let seconds = draft.seconds(&self.model);
            hope.update(self.seconds, seconds);
            passes *= 2;
            if seconds < self.seconds {
                (self.best, self.seconds) = (draft, seconds);
            }
        }
        Ok(())
    }

    pub fn into_subplan(self, problem: &Problem) -> Result<Subplan, Error> {
        let mut subplan = split::split(problem, (&self.best, &self.model), self.pins)?;
        subplan.seconds *= self.slowdown;
        subplan.bytes *= self.slowdown.min(1.0);
        Ok(subplan)
    }
}
