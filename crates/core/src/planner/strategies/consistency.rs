//! The colorings by a palette, depth first with arc consistency. It finds one where there are many.
//!
//! In a race it restarts. Once its first turn has failed, it takes each cheap piece as one vertex, shifts the
//! costs for a lower bound, and follows a `guide.rs`. `visit.rs` offers it as a plan.

mod guide;
mod visit;

use crate::engines::consistency::{self, Finder, Network};
use crate::engines::sweep::Context;
use crate::engines::tree::TreeDiagram;
use crate::engines::witness::SearchResult;
use crate::explain::{Entry, Method};
use crate::palette::PaletteProblem;
use crate::plan::{Forest, Goal, Postfix};
use crate::planner::draft::TreePlanner;
use crate::planner::problem::Problem;
use crate::planner::strategy::{Shared, Strategy};
use crate::planner::tighten::{BoundedSearch, Tightening};
use crate::run::palette_task;
use crate::tuning::consistency::{GUIDE_DIVISOR, SHIFT_PER_VERTEX, STEP};
use crate::tuning::reduction::WORTHWHILE_PER_VERTEX;
use crate::work::Work;
use crate::{Engine, Error, SweepShape};
use guide::Guide;
use visit::Visit;

pub(super) const STRATEGY: Strategy = Strategy {
    name: "backtrack with arc consistency",
    activity: "backtracking",
    method: Method::Engine(Engine::Backtrack),
    shape: SweepShape::Auto,
    refusal: |problem| problem.request.question.palette.is_none().then_some("there is no palette"),
    least_work: |problem| match problem.request.goal {
        Goal::Find => Work::ZERO,
        _ => WORTHWHILE_PER_VERTEX * problem.vertices(),
    },
    candidate: Some(|| Box::<Visit>::default()),
    attempt: Some(|_: &Problem| Box::<Tightening<Search>>::default()),
};

#[derive(Default)]
struct Search<'a> {
    /// It is made in the first round, unless that shows that some piece has no coloring.
    finder: Option<Box<dyn Finder + 'a>>,
    has_impossible_piece: bool,
    /// The turn of the last round in which it has run.
    last_turn: Work,
    /// The tree that shows the pieces, those that are taken as vertices, and their tables.
    tree: Option<TreePlanner>,
    pieces: Postfix,
    insides: Option<TreeDiagram>,
    /// One that takes the pieces as vertices, if there are any, and one that does not.
    guides: Vec<Guide>,
}

impl<'a> BoundedSearch<'a> for Search<'a> {
    fn search(
        &mut self,
        problem: PaletteProblem<'a>,
        shared: &mut Shared<'a>,
        turn: Work,
    ) -> Result<Option<(SearchResult, Work)>, Error> {
        let request = shared.problem.request;
        let context =
            &shared.worker.context_of(problem.graph, request.options.memory, request.control);
        let (bound, mut work) = (problem.bound.unwrap_or(0), Work::ZERO);
        if std::mem::replace(&mut self.last_turn, shared.turn) < shared.turn {
            let all = PaletteProblem { bound: None, ..problem };
            work = self.begin_round(all, shared, context)?;
        }
        if self.has_impossible_piece || shared.bounds.least > bound {
            return Ok(Some((SearchResult::Refuted, work)));
        }
        let finder = self.finder.as_mut().ok_or(Error::Inconsistent("a search has no network"))?;
        let before = finder.steps();
        let result = finder.run(bound, turn.steps_of(STEP).max(1), shared.marks, context)?;
        if let Some(insides) = self.insides.as_ref().filter(|_| result == SearchResult::Found) {
            insides.color_insides(problem.graph, shared.marks)?;
        }
        shared.worker.stats.steps += finder.steps() - before;
        shared.worker.stats.note_run(Engine::Backtrack);
        Ok(Some((result, work + STEP * (finder.steps() - before))))
    }
}

impl<'a> Search<'a> {
    /// Makes the finder, and makes it anew if this round pays for more pieces. Returns the work.
    fn begin_round(
        &mut self,
        problem: PaletteProblem<'a>,
        shared: &mut Shared<'a>,
        context: &Context,
    ) -> Result<Work, Error> {
        let (is_first, mut work) = (self.finder.is_none(), Work::ZERO);
        let is_reducing =
            shared.problem.request.options.reductions.map_or(!is_first, |chosen| chosen != 0);
        let has_new_pieces =
            is_reducing && self.find_pieces(problem, shared, context, &mut work)?;
        if is_first || has_new_pieces {
            self.finder = None;
            let Some(pieces) = self.insides.as_ref().map_or(Some(Vec::new()), TreeDiagram::pieces)
            else {
                self.has_impossible_piece = true;
                return Ok(work);
            };
            let taken = problem.check_memory(context.memory)?;
            let mut network = Network::new(problem, &pieces);
            context.check_memory(taken + network.bytes())?;
            if has_new_pieces {
                let budget = shared.turn.max(SHIFT_PER_VERTEX * shared.problem.vertices());
                work += network.shift_costs(budget, context.control)?;
                let outcome = &format_args!("{} pieces are each taken as one vertex", pieces.len());
                Entry { name: &Method::Reduction.name(), estimate: None, work, outcome }
                    .tell(context.control);
                shared.raise_least(network.lower_bound());
                self.guides = [&pieces[..], &[]]
                    .into_iter()
                    .flat_map(|pieces| Guide::new(problem, pieces))
                    .collect();
            }
            self.finder = Some(consistency::finder(network));
        }
        if let Some(finder) = self.finder.as_mut().filter(|_| !is_first) {
            if self.guides.is_empty() {
                self.guides.extend(Guide::new(problem, &[]));
            }
            let budget = shared.turn / GUIDE_DIVISOR;
            let guides = self.guides.iter_mut().map(|guide| guide.improve(budget, context.control));
            finder.follow(guides.collect::<Result<_, _>>()?);
            work += budget * self.guides.len() as u64;
        }
        Ok(work)
    }

    /// Makes the tables of the pieces that the turn pays for. Returns whether those are others than before.
    fn find_pieces(
        &mut self,
        problem: PaletteProblem<'a>,
        shared: &Shared<'a>,
        context: &Context,
        work: &mut Work,
    ) -> Result<bool, Error> {
        let tree = match &mut self.tree {
            Some(tree) => tree,
            None => self.tree.insert(TreePlanner::new(&shared.problem)?),
        };
        let is_chosen = shared.problem.request.options.reductions.is_some();
        let vertex_seconds = if is_chosen { f64::MAX } else { shared.turn.seconds() };
        let [pieces, _] =
            tree.pieces(vertex_seconds / shared.problem.vertices() as f64, |_, _| false);
        if pieces == self.pieces {
            return Ok(false);
        }
        let forest = Forest::compile(problem.graph, &[], &pieces);
        let forest = &forest.ok_or(Error::Inconsistent("the pieces do not fit the graph"))?.into();
        let tables = palette_task(forest, problem, false).witnesses(context, Work::MAX);
        self.pieces = pieces;
        let Some(insides) = context.control.unless_out_of_memory(tables)?.flatten() else {
            return Ok(false);
        };
        *work += insides.work;
        self.insides = Some(insides);
        Ok(true)
    }
}
