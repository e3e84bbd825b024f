//! The colorings by a palette, depth first with arc consistency. It finds one where there are many.
//!
//! In a race it restarts. Once its first turn has failed, it takes each cheap piece as one vertex, and shifts the
//! costs for a lower bound. As a plan it visits every coloring, which needs next to no memory.

use crate::engines::consistency::{self, Finder, Guide, Network};
use crate::engines::sweep::Context;
use crate::engines::tree::TreeDiagram;
use crate::engines::witness::{Kempe, QuickSearch, SearchResult};
use crate::explain::{Entry, Method};
use crate::palette::PaletteProblem;
use crate::plan::{Depths, EngineSetup, Forest, Goal, Order, Postfix, Scheme, Subplan};
use crate::planner::draft::TreePlanner;
use crate::planner::problem::Problem;
use crate::planner::strategy::{Candidate, Proposal, Reliability, Shared, Strategy, Workspace};
use crate::planner::tighten::{BoundedSearch, Tightening};
use crate::run::{palette_task, table_bytes};
use crate::solution::Marks;
use crate::tuning::consistency::STEP;
use crate::tuning::reduction::WORTHWHILE_PER_VERTEX;
use crate::work::Work;
use crate::{Edge, Engine, Error, SweepShape};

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
struct Visit {
    estimate: Work,
    /// The edges that its first choices are about.
    edges: Vec<Edge>,
}

impl Candidate for Visit {
    fn draft(&mut self, problem: &Problem, _: &mut Workspace) -> Result<Option<Work>, Error> {
        let request = problem.request;
        // Where one solution is enough, it is already in the race.
        let is_wanted = !request.is_decision || problem.vertices() < 2;
        let Some(colorings) = problem.with_palette().filter(|_| is_wanted) else { return Ok(None) };
        colorings.check_memory(table_bytes(request.options.memory))?;
        (self.estimate, self.edges) = consistency::estimate(colorings, request.control)?;
        Ok(Some(self.estimate))
    }

    fn commit(
        &mut self,
        problem: &Problem,
        _: &mut Workspace,
        _: &mut Order,
    ) -> Result<Proposal, Error> {
        let (request, seconds) = (problem.request, self.estimate.seconds());
        let mut subplan = Subplan::new(problem.kind, Vec::new(), EngineSetup::Backtrack);
        let branching = &mut subplan.branching;
        let bits = request.question.palette.as_ref().map_or(0, |palette| palette.bits() as usize);
        let edges = self.edges.iter().flat_map(|&edge| std::iter::repeat_n(edge, bits));
        branching.edges = edges.take(branching.edges.capacity()).collect();
        branching.scheme = Scheme::ColorBits;
        branching.depths =
            Depths::of_backtrack(seconds, request.shard).at_most(branching.edges.len());
        (subplan.seconds, subplan.bytes) =
            (seconds, if request.goal == Goal::Rank { 1e7 } else { 1e6 });
        // It gives out solutions as it goes, so a trial of any length may show some.
        let least_trial = (request.goal == Goal::List).then_some(Work::ZERO);
        Ok(Proposal { subplan, reliability: Reliability::Rough, least_trial })
    }
}

#[derive(Default)]
struct Search<'a> {
    finder: Option<Box<dyn Finder<'a> + 'a>>,
    /// The turn of the round in which its network was last looked at.
    prepared_at: Work,
    /// It shows the pieces.
    tree: Option<TreePlanner>,
    pieces: Postfix,
    insides: Option<TreeDiagram>,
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
        let (bound, whole) =
            (problem.bound.unwrap_or(0), PaletteProblem { bound: None, ..problem });
        let mut work = Work::ZERO;
        if self.prepared_at < shared.turn && !self.prepare(whole, shared, context, &mut work)? {
            return Ok(Some((SearchResult::Refuted, work)));
        } else if shared.bounds.least > bound {
            return Ok(Some((SearchResult::Refuted, work)));
        }
        let Some(finder) = &mut self.finder else { return Ok(None) };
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
    /// Makes the network, and makes it anew if this round's turn pays for more pieces. Returns false if some
    /// piece has no coloring.
    fn prepare(
        &mut self,
        problem: PaletteProblem<'a>,
        shared: &mut Shared<'a>,
        context: &Context,
        work: &mut Work,
    ) -> Result<bool, Error> {
        self.prepared_at = shared.turn;
        let (graph, request) = (problem.graph, shared.problem.request);
        let is_reducing =
            request.options.reductions.map_or(self.finder.is_some(), |chosen| chosen != 0);
        let has_new_pieces = is_reducing && self.find_pieces(problem, shared, context, work)?;
        if self.finder.is_some() && !has_new_pieces {
            return Ok(true);
        }
        let Some(pieces) = self.insides.as_ref().map_or(Some(Vec::new()), TreeDiagram::pieces)
        else {
            return Ok(false);
        };
        let taken = problem.check_memory(context.memory)?;
        let mut network = Network::new(problem, &pieces);
        context.check_memory(taken + network.bytes())?;
        if is_reducing {
            *work += network.shift_costs(shared.turn.max(Work::millis(20)), context.control)?;
            shared.raise_least(network.lower_bound());
            let outcome = &format_args!("{} pieces are each taken as one vertex", pieces.len());
            Entry { name: &Method::Reduction.name(), estimate: None, work: *work, outcome }
                .tell(context.control);
        }
        let finder = self.finder.insert(consistency::finder(network));
        if let Some((triple, _)) = problem
            .palette
            .free_triple(problem.costs)
            .filter(|_| !graph.has_loop() && consistency::knob("KEMPE", 1) > 0)
        {
            let mut kempe = Kempe::default();
            kempe.start(graph, &[], 0);
            for _ in 0..consistency::knob("KEMPE", 16) {
                if kempe.blank_edges().count() <= 2 {
                    break;
                }
                kempe.run(
                    graph,
                    graph.vertex_count() as u64,
                    &mut Marks::default(),
                    context.control,
                )?;
            }
            let colors = kempe.colors();
            finder.follow(&Guide {
                color: &|edge| colors[edge].map(|color| triple[usize::from(color)]),
            });
        }
        Ok(true)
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
