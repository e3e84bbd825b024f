//! Clause learning. It needs no narrow cut, and finds a small reason for "no" anywhere in a large graph.
//!
//! In a race it finds one solution after another, and rules each out. As a plan it can only list, slowly
//! and with all solutions in memory. So it is chosen where no other plan would ever end.

use crate::engines::sat::{Instance, Sat};
use crate::engines::witness::SearchResult;
use crate::explain::Method;
use crate::palette::PaletteProblem;
use crate::plan::{EngineSetup, Goal, Order, Subplan};
use crate::planner::problem::Problem;
use crate::planner::reduce;
use crate::planner::strategy::{
    Advance, Attempt, Candidate, Progress, Proposal, Reliability, Shared, Strategy, Workspace,
};
use crate::planner::tighten::{BoundedSearch, Tightening};
use crate::run::table_bytes;
use crate::solution::Marks;
use crate::tuning::effort::HOPELESS;
use crate::tuning::race::SETUP_PER_VERTEX;
use crate::tuning::sat::{MODEL_STEPS_PER_VERTEX, PALETTE_STEP, STEP};
use crate::weight::Cost;
use crate::work::Work;
use crate::{Count, Engine, Error, SweepShape};

pub(super) const STRATEGY: Strategy = Strategy {
    name: "sat",
    activity: "clause learning",
    method: Method::Engine(Engine::Sat),
    shape: SweepShape::Auto,
    refusal: |problem| {
        matches!(problem.request.goal, Goal::Count | Goal::Rank)
            .then_some("the sat engine finds and lists solutions, and cannot count or sample them")
    },
    least_work: |problem| SETUP_PER_VERTEX * problem.vertices(),
    candidate: Some(|| Box::new(Lister)),
    attempt: Some(|problem: &Problem| match problem.request.question.palette {
        Some(_) => Box::<Tightening<Coloring>>::default(),
        None => Box::<Solving>::default(),
    }),
};

struct Lister;

impl Candidate for Lister {
    fn draft(&mut self, problem: &Problem, _: &mut Workspace) -> Result<Option<Work>, Error> {
        let request = problem.request;
        // Where one solution is enough, it is already in the race.
        let is_chosen = !request.options.leaves_the_engine_open();
        let is_wanted = match request.question.palette {
            // The search with arc consistency can list in any graph.
            Some(_) => is_chosen,
            None => {
                (is_chosen || request.goal == Goal::List)
                    && request.graph.branching_vertex().is_some()
            }
        };
        Ok(is_wanted.then_some(HOPELESS))
    }

    /// If a sweep has proved hopeless, this takes its place in the ranking. Otherwise a plan that is far slower
    /// than that sweep would win.
    fn refine(&mut self, _: &Problem, space: &mut Workspace) -> Result<Option<Work>, Error> {
        Ok(space.drafts.hopeless_sweep.map(|estimate| estimate - Work::picos(1)))
    }

    fn commit(
        &mut self,
        problem: &Problem,
        _: &mut Workspace,
        _: &mut Order,
    ) -> Result<Proposal, Error> {
        let with_quick_search = problem.request.options.leaves_the_engine_open();
        let mut subplan = Subplan::new(
            problem.kind,
            problem.pins.to_vec(),
            EngineSetup::Sat { with_quick_search },
        );
        // Nothing tells how long it takes. If it was chosen by name, it is taken to be short.
        subplan.seconds =
            if with_quick_search { f64::MAX } else { reduce::work(problem).seconds() };
        Ok(Proposal { subplan, reliability: Reliability::Bound, least_trial: None })
    }
}

fn instance<'a>(problem: &Problem<'a>) -> Instance<'a> {
    let Problem { request, graph, pins, definition, .. } = *problem;
    Instance {
        graph,
        coverage: definition.coverage(),
        pins,
        question: request.question,
        palette: problem.with_palette(),
        uses_symmetry: false,
        memory: table_bytes(request.options.memory),
        control: request.control,
    }
}

/// Solves on for a turn, and rules out what it finds. Returns the work too.
fn run(solver: &mut Sat, shared: &mut Shared, turn: Work) -> Result<(SearchResult, Work), Error> {
    let price = if shared.problem.request.question.palette.is_some() { PALETTE_STEP } else { STEP };
    let before = solver.steps();
    let result = solver.run(turn.steps_of(price).max(1), shared.marks)?;
    if result == SearchResult::Found {
        solver.exclude(shared.marks);
    }
    shared.worker.stats.steps += solver.steps() - before;
    shared.worker.stats.note_run(Engine::Sat);
    Ok((result, price * (solver.steps() - before)))
}

/// The attempt for a palette. Each bound has a formula of its own.
#[derive(Default)]
struct Coloring<'a> {
    solver: Option<Box<Sat<'a>>>,
    /// The bound of the formula, and whether it leaves out solutions by symmetry.
    formula: (Option<Cost>, bool),
}

impl<'a> BoundedSearch<'a> for Coloring<'a> {
    fn search(
        &mut self,
        problem: PaletteProblem<'a>,
        shared: &mut Shared<'a>,
        turn: Work,
    ) -> Result<Option<(SearchResult, Work)>, Error> {
        let (uses_symmetry, mut setup) = (shared.solutions == 0, Work::ZERO);
        if self.solver.is_none() || self.formula != (problem.bound, uses_symmetry) {
            (self.solver, self.formula) = (None, (problem.bound, uses_symmetry));
            let instance =
                Instance { palette: Some(problem), uses_symmetry, ..instance(&shared.problem) };
            self.solver = Sat::within(instance, shared.turn)?.map(Box::new);
            setup = self.solver.as_ref().map_or(turn, |solver| solver.setup_work());
        }
        let Some(solver) = &mut self.solver else { return Ok(Some((SearchResult::GaveUp, setup))) };
        run(solver, shared, turn).map(|(result, work)| Some((result, setup + work)))
    }
}

#[derive(Default)]
struct Solving<'a> {
    solver: Option<Box<Sat<'a>>>,
    /// A solution of the contracted graph that stands for more, and the rank of the next of those.
    pending: Option<(Marks, Count)>,
}

impl<'a> Solving<'a> {
    fn solve(
        &mut self,
        shared: &mut Shared<'a>,
        turn: Work,
    ) -> Result<(SearchResult, Work), Error> {
        let solver = match &mut self.solver {
            Some(solver) => solver,
            None => self.solver.insert(Box::new(Sat::new(instance(&shared.problem))?)),
        };
        run(solver, shared, turn)
    }
}

impl<'a> Attempt<'a> for Solving<'a> {
    fn advance(&mut self, shared: &mut Shared<'a>, turn: Work) -> Result<Advance, Error> {
        let (mut work, mut rank) =
            (STEP * MODEL_STEPS_PER_VERTEX * shared.problem.vertices(), Count::ZERO);
        if let Some(pending) = self.pending.take() {
            (*shared.marks, rank) = pending;
        } else {
            let solved = self.solve(shared, turn);
            let Some((result, taken)) =
                shared.problem.request.control.unless_out_of_memory(solved)?
            else {
                return Ok(Advance { progress: Progress::Beaten, work });
            };
            work = work.max(taken);
            match result {
                SearchResult::GaveUp => return Ok(Advance { progress: Progress::Paused, work }),
                SearchResult::Refuted => {
                    return Ok(Advance { progress: Progress::Exhausted, work });
                }
                SearchResult::Found => {}
            }
        }
        let next = rank.clone() + Count::from(1);
        let has_more =
            shared.problem.contraction.is_some_and(|contraction| next < contraction.factor);
        self.pending = has_more.then(|| (shared.marks.clone(), next));
        shared.expand(rank).map(|()| Advance { progress: Progress::Found, work })
    }
}
