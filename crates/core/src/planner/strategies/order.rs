//! A sweep along an order of the vertices. It takes every kind and every goal, if some order is narrow.
//!
//! Its cuts bound its work, so it needs no budget.

use crate::explain::Method;
use crate::plan::{Goal, Order, Scheme, Subplan};
use crate::planner::draft::SweepPlanner;
use crate::planner::problem::{NO_ORDER, Problem};
use crate::planner::strategy::{Candidate, Proposal, Reliability, Strategy, Workspace};
use crate::tuning::effort::HOPELESS;
use crate::tuning::sweep::{
    DIAGRAM_SLOWDOWN, LEAST_PER_VERTEX, LONG_COUNT_VERTICES, PROMPT_SECONDS, ROUGH_SLOWDOWN,
};
use crate::work::Work;
use crate::{Engine, Error, Shard, SweepShape};

pub(super) const STRATEGY: Strategy = Strategy {
    name: "sweep along an order",
    activity: "a sweep",
    method: Method::Engine(Engine::Sweep),
    shape: SweepShape::Order,
    refusal: |problem| problem.request.question.palette.as_ref().map(|_| NO_ORDER),
    least_work,
    candidate: Some(|| Box::<OrderSweep>::default()),
    attempt: None,
};

/// What it takes however small its layers are. All but a count keep them, and a list makes tables of them.
fn least_work(problem: &Problem) -> Work {
    let factor = match problem.request.goal {
        Goal::Count => 1,
        Goal::Find | Goal::Rank => 2,
        Goal::List => 4,
    };
    LEAST_PER_VERTEX * (factor * problem.vertices())
}

#[derive(Default)]
struct OrderSweep {
    planner: SweepPlanner,
    /// The split into tasks, once that has been made.
    subplan: Option<Subplan>,
}

impl OrderSweep {
    /// The split gives a better estimate, but only one that is higher than this.
    fn least(&self, problem: &Problem, gain: f64) -> Work {
        least_work(problem) + Work::of_seconds(self.planner.draft.seconds / gain)
    }

    fn split(&mut self, problem: &Problem, space: &mut Workspace) -> Subplan {
        let orderer = space.given_order.is_none().then_some(&mut space.drafts.orderer);
        self.planner.split(problem, orderer)
    }
}

impl Candidate for OrderSweep {
    fn draft(&mut self, problem: &Problem, space: &mut Workspace) -> Result<Option<Work>, Error> {
        self.subplan = None;
        let seconds = match space.given_order {
            Some(given) => self.planner.adopt(problem, given),
            None => self.planner.begin(problem, space.drafts.quick_order(problem.graph)),
        };
        Ok(Some(least_work(problem) + Work::of_seconds(ROUGH_SLOWDOWN * seconds)))
    }

    fn refine(&mut self, problem: &Problem, space: &mut Workspace) -> Result<Option<Work>, Error> {
        // It takes a search for automorphisms to learn the gain. A given order that leads does without it.
        let needs_gain =
            space.given_order.is_none() || self.least(problem, 1.0) >= space.effort.rival;
        let gain = if needs_gain { self.planner.expected_gain(problem) } else { 1.0 };
        if space.given_order.is_none() {
            self.planner.improve(problem, &mut space.drafts.orderer, gain, &mut space.effort)?;
        }
        self.planner.check_width()?;
        let least = self.least(problem, gain);
        if least >= space.effort.rival {
            return Ok(Some(least));
        }
        let subplan = self.split(problem, space);
        let Subplan { seconds, ref branching, .. } = *self.subplan.insert(subplan);
        let estimate = |seconds| least_work(problem) + Work::of_seconds(seconds);
        if !problem.request.has_solution {
            return Ok(Some(estimate(seconds)));
        }
        // A list that is split for an early start repeats work, which its output then dwarfs.
        let unsplit = estimate(seconds.min(self.planner.draft.seconds));
        // But the split can make the whole hopeless, and yet leave the first tasks slow or empty. Only the
        // race of a whole list has a trial to find that out.
        let may_start_soon = problem.request.shard == Shard::WHOLE
            && seconds <= PROMPT_SECONDS * branching.most_tasks() as f64;
        space.drafts.hopeless_sweep =
            (!may_start_soon && estimate(seconds) >= HOPELESS).then_some(unsplit);
        Ok(Some(unsplit))
    }

    fn commit(
        &mut self,
        problem: &Problem,
        space: &mut Workspace,
        order: &mut Order,
    ) -> Result<Proposal, Error> {
        let subplan = self.subplan.take().unwrap_or_else(|| self.split(problem, space));
        let (graph, middle) = (problem.graph, self.planner.draft.middle);
        // The order of an earlier search has no middle yet, and no layout.
        if space.given_order.is_none_or(|given| given.middle == 0) {
            self.planner.draft.move_to(order, middle);
            order.layout.compile(&order.run, graph.edge_count(), middle);
        }
        let divisor = match problem.request.goal {
            Goal::List => subplan.branching.most_tasks() as f64,
            // The estimate is for counts that grow with each vertex. Where there is no solution, they may not.
            Goal::Count => 1.0 + graph.vertex_count() as f64 / 4.0 / LONG_COUNT_VERTICES,
            // A trial only counts, and does that up to the six renamings of the colors.
            Goal::Find if subplan.branching.scheme == Scheme::Labelled => 6.0 * DIAGRAM_SLOWDOWN,
            Goal::Find | Goal::Rank => DIAGRAM_SLOWDOWN,
        };
        Ok(Proposal {
            least_trial: Some(Work::of_seconds(subplan.seconds / divisor)),
            subplan,
            reliability: Reliability::Bound,
        })
    }
}
