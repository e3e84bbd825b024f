//! Planning a sweep over a tree of cuts.
//!
//! `greedy.rs` drafts a tree, block by block, and `anneal.rs` improves it by rotations. Both judge a
//! merge by `model.rs`. `split.rs` then chooses the edges whose marks tell tasks apart.

mod anneal;
mod draft;
mod greedy;
mod model;
mod split;

use super::effort::Hope;
use super::planner::Request;
use super::reduce::Blocks;
use super::{Goal, Postfix, Subplan};
use crate::question::{Pin, fixed_marks};
use crate::random::Random;
use crate::tuning::tree::{DIAGRAM_SLOWDOWN, EXPECTED_SHARE, FIRST_PASSES, MOVE_SECONDS};
use crate::{Error, Kind};
use draft::TreeDraft;
use model::TreeModel;

/// The best tree so far for one kind, and the account of the effort that it has taken.
pub(super) struct TreePlanner {
    model: TreeModel,
    best: TreeDraft,
    /// Its time for a count, and how many times longer the goal takes.
    seconds: f64,
    slowdown: f64,
    /// The passes of the next round of annealing, and the seconds of all rounds so far.
    passes: usize,
    spent: f64,
    hope: Hope,
    random: Random,
}

impl TreePlanner {
    /// Drafts a tree greedily.
    pub fn new(request: Request, kind: Kind, pins: &[Pin]) -> Result<Self, Error> {
        let Request { graph, options, control, .. } = request;
        let fixed = fixed_marks(graph, pins.iter().copied());
        let (model, blocks) = (
            TreeModel::new((request.rules_of)(kind).coverage()),
            Blocks::new(graph, options, &fixed, control)?,
        );
        let mut best = TreeDraft::of_leaves(graph, &model, &fixed);
        greedy::merge_all(&mut best, graph, (&model, &blocks), control)?;
        Ok(Self {
            seconds: best.seconds(&model),
            slowdown: if request.goal == Goal::Count { 1.0 } else { DIAGRAM_SLOWDOWN },
            passes: FIRST_PASSES,
            spent: 0.0,
            hope: Hope::new(),
            random: Random::default(),
            model,
            best,
        })
    }

    /// The estimated time. It is infinite if the draft was given up.
    pub fn seconds(&self) -> f64 {
        self.seconds * self.slowdown
    }

    /// The same, but infinite also if a cut is too wide to run.
    pub fn usable_seconds(&self) -> f64 {
        if self.best.width() <= super::MAX_WIDTH { self.seconds() } else { f64::INFINITY }
    }

    pub fn width(&self) -> usize {
        self.best.width()
    }

    /// The largest pieces that are cheap, and of the others the largest for which `is_counted_apart` holds.
    pub fn pieces(
        &self,
        vertex_seconds: f64,
        is_counted_apart: impl Fn(&Postfix, usize) -> bool,
    ) -> [Postfix; 2] {
        self.best.pieces(&self.model, vertex_seconds, is_counted_apart)
    }

    /// Anneals in rounds of doubling length, for as long as that costs a small share of the sweep, or of
    /// the seconds of another engine, and the tree is not hopelessly behind that engine.
    pub fn improve(&mut self, request: Request, other_engine: f64) -> Result<(), Error> {
        while self.hope.may_catch_up(self.seconds(), other_engine) && self.seconds.is_finite() {
            let merges = anneal::merges_to_rotate(&self.best, &self.model);
            let spent =
                self.spent + MOVE_SECONDS * (self.passes * merges.len() + self.best.len()) as f64;
            if !request.allows_effort(spent, EXPECTED_SHARE * self.seconds(), other_engine)? {
                break;
            }
            let mut draft = self.best.clone();
            let model = self.model.for_annealing(draft.growth(), draft.width());
            anneal::anneal(
                &mut draft,
                &model,
                (&merges, self.passes),
                &mut self.random,
                request.control,
            )?;
            let seconds = draft.seconds(&self.model);
            self.hope.update(self.seconds, seconds);
            (self.passes, self.spent) = (2 * self.passes, spent);
            if seconds < self.seconds {
                (self.best, self.seconds) = (draft, seconds);
            }
        }
        Ok(())
    }

    pub fn into_subplan(
        self,
        request: Request,
        kind: Kind,
        pins: Vec<Pin>,
    ) -> Result<Subplan, Error> {
        let mut subplan = split::split(request, (&self.best, &self.model), kind, pins)?;
        subplan.seconds *= self.slowdown;
        Ok(subplan)
    }
}
