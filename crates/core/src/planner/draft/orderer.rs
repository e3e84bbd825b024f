//! Improving an order, with effort in proportion to the work at stake.

use super::order::{Beam, Bisection, Frontier, Objective};
use crate::Vertex;
use crate::method::FirstRun;
use crate::plan::{Order, Scheme};
use crate::random::Random;
use crate::tuning::ordering::{CANDIDATE, MOVES_PER_CANDIDATE, PASSES_PER_WIDTH, WIDEST_BEAM};
use crate::work::Work;

/// An order under consideration.
#[derive(Clone, Default)]
pub(in crate::planner) struct Draft {
    pub order: Vec<Vertex>,
    pub run: FirstRun,
    pub scheme: Scheme,
    pub middle: usize,
    pub seconds: f64,
    /// Scratch space for `estimate`.
    pub ahead: Vec<f64>,
    /// After each number of vertices: the forced edges behind, in the cut, and ahead. Empty if there is none.
    pub forced: Vec<[u32; 3]>,
}

impl Draft {
    pub fn copy_order(&mut self, vertices: &[Vertex], run: &FirstRun) {
        vertices.clone_into(&mut self.order);
        self.run.copy_from(run);
    }

    /// Hands the order over with no copy. The draft is left with the memory that `order` had.
    pub fn move_to(&mut self, order: &mut Order, middle: usize) {
        std::mem::swap(&mut order.vertices, &mut self.order);
        std::mem::swap(&mut order.run, &mut self.run);
        order.middle = middle;
    }
}

/// The tools that improve an order, and the account of the effort that they have spent.
#[derive(Default)]
pub(in crate::planner) struct Orderer {
    pub frontier: Frontier,
    pub beam: Beam,
    pub bisection: Bisection,
    pub random: Random,
    /// The order that is being tried.
    pub draft: Draft,
    /// The vertices on one side of a middle cut.
    pub half: Vec<Vertex>,
    /// The widest beam that was worth its time.
    pub width: usize,
}

impl Orderer {
    pub fn begin(&mut self) {
        (self.beam.work, self.random, self.width) = (0, Random::default(), 1);
    }

    /// Drafts a whole order with a beam of this width.
    pub fn draft_by_beam(&mut self, objective: &Objective, width: usize) {
        self.draft.order.clear();
        self.beam.extend(
            &mut self.frontier,
            objective,
            width,
            &mut self.random,
            &mut self.draft.order,
        );
    }

    /// Sets `half` by annealing, with about the effort of a beam of this width.
    pub fn bisect(&mut self, width: usize) {
        let passes = PASSES_PER_WIDTH * width.isqrt();
        let tries = PASSES_PER_WIDTH * width / passes;
        self.bisection.search(&self.frontier, tries, passes, &mut self.random, &mut self.half);
        self.beam.work +=
            (tries * passes * self.frontier.vertex_count() / MOVES_PER_CANDIDATE) as u64;
    }

    /// Sets `half` to the first half of an order.
    pub fn take_half_of(&mut self, draft: &Draft) {
        self.half.clear();
        self.half.extend(&draft.order[..draft.middle]);
    }

    /// Drafts an order that begins with `half`. Each half is ordered from the middle outwards, so that
    /// the beam makes its first choices where the layers are largest.
    pub fn draft_by_halves(&mut self, objective: &Objective, width: usize) {
        let (size, order) = (self.half.len(), &mut self.draft.order);
        self.beam.extend(&mut self.frontier, objective, width, &mut self.random, &mut self.half);
        order.clear();
        order.extend(&self.half[size..]);
        self.beam.extend(&mut self.frontier, objective, width, &mut self.random, order);
        order.reverse();
        order[size..].reverse();
    }

    /// The work since `begin`, once a round with beams of this total width has been added.
    pub fn work_after_round(&self, width: usize, best: &Draft) -> Work {
        // There are n / 2 choices, each among the edges of a cut.
        let cut = best.run.width().max(4);
        CANDIDATE * (self.beam.work + width as u64 * cut as u64 * (best.order.len() as u64 / 2 + 1))
    }

    /// The width of the next round's beam. The widest is tried again and again, with other random choices.
    pub fn widen(&mut self, width: usize) -> usize {
        // A small graph cannot fill such a beam, and would never use up its effort.
        self.beam.work += if width == WIDEST_BEAM { self.beam.work / 16 + width as u64 } else { 0 };
        (2 * width).min(WIDEST_BEAM)
    }
}
