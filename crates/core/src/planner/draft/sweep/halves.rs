//! Planning a sweep's order: a narrow middle cut, and a cheap way to it from each end.

use crate::plan::{Half, Model, Scheme};
use crate::planner::draft::order::Objective;
use crate::planner::draft::orderer::{Draft, Orderer};
use crate::planner::effort::{Effort, Hope};
use crate::planner::problem::Problem;
use crate::question::Pin;
use crate::tuning::ordering::{HOPELESS_EXCESS, IMBALANCE_PENALTY, MOST_ANNEALED};
use crate::tuning::sweep::{JOIN_STEPS, PAIR_STEPS, STEP_SECONDS};
use crate::{Error, Graph, Vertex};

impl Draft {
    /// Chooses the cheapest scheme, and the cheapest place for the halves to meet unless that is given.
    pub(super) fn estimate(&mut self, problem: &Problem, given_middle: Option<usize>) {
        let (Problem { graph, pins, .. }, schemes) = (*problem, problem.schemes());
        self.place_forced_edges(graph, schemes[0], pins);
        for (index, &scheme) in schemes.iter().enumerate() {
            let (middle, seconds) = self.best_middle(&Model::sweep(graph, scheme), given_middle);
            if index == 0 || seconds < self.seconds {
                (self.scheme, self.middle, self.seconds) = (scheme, middle, seconds);
            }
        }
    }

    /// Notes where the edges lie that a cycle must use.
    pub(super) fn place_forced_edges(&mut self, graph: &Graph, scheme: Scheme, pins: &[Pin]) {
        self.forced.clear();
        let forced = pins.iter().filter(|&&(_, mark)| mark == 1 && scheme == Scheme::Pairings);
        let all @ 1.. = forced.clone().count() as u32 else { return };
        // First, how many of them each vertex opens and closes.
        self.forced.resize(self.order.len() + 1, [0; 3]);
        for &(edge, _) in forced {
            let [a, b] = graph.ends(edge).map(|end| self.run.position[end] as usize + 1);
            self.forced[a.min(b)][0] += 1;
            self.forced[a.max(b)][1] += 1;
        }
        let (mut opened, mut closed) = (0, 0);
        for entry in &mut self.forced {
            (opened, closed) = (opened + entry[0], closed + entry[1]);
            *entry = [closed, opened - closed, all - opened];
        }
    }

    /// The two sides of the cut after `done` vertices.
    #[inline]
    pub(super) fn halves(&self, done: usize) -> [Half; 2] {
        let (cut, rest) = (self.run.cut_after(done), self.run.turns.len() - done);
        match self.forced.get(done) {
            None => [done, rest].map(|done| Half { done, cut, state_cut: cut }),
            Some(&[behind, crossing, ahead]) => {
                [Half::new(done, cut, [behind, crossing]), Half::new(rest, cut, [ahead, crossing])]
            }
        }
    }

    pub(super) fn best_middle(&mut self, model: &Model, given: Option<usize>) -> (usize, f64) {
        let (vertices, mut sums) = (self.run.turns.len(), std::mem::take(&mut self.ahead));
        // Sums run from the ends, as a difference of huge ones would lose the small.
        sums.clear();
        sums.extend((1..vertices).rev().scan(0.0, |sum, done| {
            *sum += model.size_of(self.halves(done)[1]);
            Some(*sum)
        }));
        let (mut behind, mut cheapest) = (0.0, f64::INFINITY);
        let mut best = (vertices / 2, 0.0);
        for (done, ahead) in (1..vertices).zip(sums.iter().rev()) {
            let halves = self.halves(done);
            let [left, right] = halves.map(|half| model.size_of(half));
            behind += left;
            let without_pairs = behind + ahead + JOIN_STEPS * (left + right);
            if given.map_or(without_pairs >= cheapest, |middle| done != middle) {
                continue;
            }
            let steps = without_pairs + PAIR_STEPS * model.pairs(halves);
            let cost = steps
                * (1.0
                    + IMBALANCE_PENALTY * (2 * done).abs_diff(vertices) as f64 / vertices as f64);
            if given.is_some() || cost < cheapest {
                (cheapest, best) = (cost, (done, steps * STEP_SECONDS));
            }
        }
        self.ahead = sums;
        best
    }

    /// Any order that a sweep can take is better than any that it cannot.
    fn beats(&self, other: &Self) -> bool {
        let rank = |draft: &Self| (draft.run.width() > draft.scheme.most_width(), draft.seconds);
        rank(self) < rank(other)
    }
}

/// Improves `best`, doubling the effort for as long as that is allowed. Symmetry is expected to divide the
/// work by `gain`. Each round tries a beam from one end, a middle cut by annealing, and new halves for the
/// best middle cut so far.
pub(super) fn improve(
    best: &mut Draft,
    orderer: &mut Orderer,
    problem: &Problem,
    gain: f64,
    effort: &mut Effort,
) -> Result<(), Error> {
    let (graph, control) = (problem.graph, problem.request.control);
    let consider = |draft: &mut Draft, best: &mut Draft| {
        draft.run.compile(graph, &draft.order);
        draft.estimate(problem, None);
        if draft.beats(best) {
            std::mem::swap(best, draft);
        }
    };
    let (mut width, mut hope) = (2, Hope::new());
    orderer.begin();
    while hope.may_catch_up(best.seconds, effort.rival)
        && effort.allows(orderer.work_after_round(3 * width, best), best.seconds / gain)?
    {
        let (model, before) = (Model::sweep(graph, best.scheme), best.seconds);
        let objective = Objective { model, from_both_ends: true, wanted_early: &[], penalty: 1.0 };
        orderer.draft_by_beam(&objective, width);
        consider(&mut orderer.draft, best);
        if graph.vertex_count() <= MOST_ANNEALED {
            orderer.bisect(width);
            orderer.draft_by_halves(&objective, width);
            consider(&mut orderer.draft, best);
        }
        control.check()?;
        orderer.take_half_of(best);
        orderer.draft_by_halves(&objective, width);
        consider(&mut orderer.draft, best);
        orderer.width = width;
        hope.update(before, best.seconds);
        if best.run.width() > best.scheme.most_width() + HOPELESS_EXCESS {
            break;
        }
        width = orderer.widen(width);
    }
    Ok(())
}

/// Drafts an order with the middle cut of `best`, in which both halves reach these vertices soon.
pub(super) fn draft_reaching(
    wanted_early: &[Vertex],
    best: &Draft,
    orderer: &mut Orderer,
    graph: &Graph,
) {
    let (model, penalty) = (Model::sweep(graph, best.scheme), f64::from(best.scheme.ways()));
    orderer.take_half_of(best);
    orderer.draft_by_halves(
        &Objective { model, from_both_ends: true, wanted_early, penalty },
        orderer.width,
    );
    let draft = &mut orderer.draft;
    draft.run.compile(graph, &draft.order);
    (draft.scheme, draft.middle, draft.seconds) = (best.scheme, best.middle, best.seconds);
}
