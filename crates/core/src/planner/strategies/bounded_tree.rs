//! A tree of cuts in the race for a best weight. It drops the states that cost more than its bound, and so is
//! far smaller than its model says. It begins anew in each turn, as a trial of a plan does.

use crate::engines::ranked::RankedSolutions;
use crate::engines::witness::SearchResult;
use crate::explain::Method;
use crate::palette::PaletteProblem;
use crate::planner::draft::TreePlanner;
use crate::planner::effort::Effort;
use crate::planner::problem::Problem;
use crate::planner::strategy::{Shared, Strategy};
use crate::planner::tighten::{BoundedSearch, Tightening};
use crate::question::Weighing;
use crate::run::palette_task;
use crate::tuning::race::SETUP_PER_VERTEX;
use crate::work::Work;
use crate::{Engine, Error, SweepShape};

pub(super) const STRATEGY: Strategy = Strategy {
    name: "sweep over a tree, within a weight",
    activity: "a sweep",
    method: Method::Engine(Engine::Sweep),
    shape: SweepShape::Tree,
    refusal: |problem| {
        let is_best = matches!(problem.request.question.weighing, Weighing::Best(_));
        (!is_best || problem.vertices() < 2).then_some("no best weight is asked for")
    },
    least_work: |problem| SETUP_PER_VERTEX * problem.vertices(),
    candidate: None,
    attempt: Some(|_: &Problem| Box::<Tightening<BoundedTree>>::default()),
};

#[derive(Default)]
struct BoundedTree {
    planner: Option<TreePlanner>,
    /// The turn of the round in which the tree was last improved.
    planned_at: Work,
}

impl<'a> BoundedSearch<'a> for BoundedTree {
    fn search(
        &mut self,
        problem: PaletteProblem<'a>,
        shared: &mut Shared<'a>,
        turn: Work,
    ) -> Result<Option<(SearchResult, Work)>, Error> {
        let (options, control) = (shared.problem.request.options, shared.problem.request.control);
        // It would only find the same solution again.
        if shared.solutions > 0 {
            return Ok(None);
        }
        let planner = match &mut self.planner {
            Some(planner) => planner,
            None => self.planner.insert(TreePlanner::new(&shared.problem)?),
        };
        let effort = &mut Effort::of_a_turn(shared.problem.request, shared.turn);
        if std::mem::replace(&mut self.planned_at, shared.turn) < shared.turn {
            planner.improve(effort)?;
        }
        let context = shared.worker.context_of(problem.graph, options.memory, control);
        let tables = planner
            .forest(&shared.problem)
            .and_then(|forest| palette_task(&forest, problem, false).witnesses(&context, turn));
        shared.worker.stats.note_run(Engine::Sweep);
        let diagram = match tables {
            Ok(Some(diagram)) => diagram,
            Ok(None) => return Ok(Some((SearchResult::GaveUp, effort.spent + turn))),
            Err(Error::TooWide { .. }) if effort.was_cut => {
                return Ok(Some((SearchResult::GaveUp, effort.spent)));
            }
            Err(Error::TooWide { .. }) if options.leaves_the_engine_open() => return Ok(None),
            Err(error) => return Err(error),
        };
        let Some(first) = diagram.first() else {
            return Ok(Some((SearchResult::Refuted, diagram.work())));
        };
        // Its solution is the cheapest.
        shared.raise_least(problem.cost_of(&first));
        *shared.marks = first;
        Ok(Some((SearchResult::Found, diagram.work())))
    }
}
