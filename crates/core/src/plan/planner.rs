//! Making a plan: at once for an easy graph, and by way of reductions for any other.

use std::sync::Arc;

use arrayvec::ArrayVec;

use super::linear::{LinearPlanner, Rivalry};
use super::{
    Forest, Goal, PieceTable, Plan, RulesOf, Searched, Shard, Subplan, backtrack, contest,
};
use crate::control::Control;
use crate::kind::KINDS;
use crate::question::Pin;
use crate::tuning::backtrack::{MOST_UNPLANNED, UNPLANNED_VERTEX_SECONDS};
use crate::tuning::reduction::{LEAST_LIST_SECONDS, VERTEX_SECONDS, WORTHWHILE_VERTEX_SECONDS};
use crate::{Engine, Error, Graph, Kind, Options, Question, SweepShape};

/// What is to be planned.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub graph: &'a Graph,
    pub question: &'a Question,
    pub goal: Goal,
    pub shard: Shard,
    pub options: &'a Options,
    /// The most seconds to spend on planning, if less than usual.
    pub budget: f64,
    /// The seconds of work after which the last plan for this request was given up, or else 0.
    pub overrun: f64,
    pub rules_of: RulesOf,
    pub tabulate: Tabulate,
    pub control: &'a dyn Control,
}

/// Counts inside a forest of pieces, and shows the table of each merge that has a cut of at most three
/// edges, children first. It returns false if a table is empty. A layer above provides it.
pub(crate) type Tabulate = fn(
    Request,
    (Kind, &[Pin]),
    &Arc<Forest>,
    &mut dyn FnMut(usize, PieceTable),
) -> Result<bool, Error>;

impl Request<'_> {
    /// Why `paper` and `search` cannot take these kinds, if they cannot.
    pub(super) fn refuses_search(
        &self,
        mut kinds: impl Iterator<Item = Kind>,
    ) -> Option<&'static str> {
        let of_kind = kinds.find_map(|kind| match (self.rules_of)(kind).searched() {
            Ok(Searched::ConnectedFactors) if !self.graph.is_cubic() => {
                Some("the paper and search engines find cycles only in cubic graphs")
            }
            searched => searched.err(),
        });
        let needs_ranks = self.goal == Goal::Rank;
        of_kind
            .or(needs_ranks
                .then_some("the paper and search engines cannot sample or count by edge"))
    }

    /// Why the chosen engine cannot answer, if it cannot.
    fn refusal(&self) -> Option<&'static str> {
        let Self { graph, question, options, .. } = *self;
        let is_own = |kind| (self.rules_of)(kind).own_engine() == Some(options.engine);
        match options.engine {
            Engine::Auto | Engine::Sweep => None,
            Engine::Search => self.refuses_search(question.kinds()),
            Engine::Paper => self.refuses_search(question.kinds()).or_else(|| {
                let is_taken = graph.is_cubic() && !graph.has_loop() && graph.is_connected();
                (!is_taken)
                    .then_some("the paper engine takes only connected cubic graphs without loops")
            }),
            Engine::Backtrack => {
                (!question.kinds().all(is_own)).then_some("the backtrack engine takes only cycles")
            }
            Engine::Pfaffian => (!question.kinds().all(is_own) || self.goal != Goal::Count)
                .then_some("the pfaffian engine only counts matchings, and not by edge"),
            Engine::Sat => matches!(self.goal, Goal::Count | Goal::Rank).then_some(
                "the sat engine finds and lists solutions, and cannot count or sample them",
            ),
        }
    }
}

/// A kind that is asked for and may have solutions, with the pins that its constraints come to.
pub(super) type Wanted = (Kind, Vec<Pin>);

#[derive(Default)]
pub(crate) struct Planner {
    linear: LinearPlanner,
    wanted: ArrayVec<Wanted, KINDS>,
}

impl Planner {
    /// Overwrites `plan`. For a small graph with no constraints this allocates nothing.
    pub fn plan(&mut self, request: Request, plan: &mut Plan) -> Result<(), Error> {
        let Request { graph, question, .. } = request;
        request.refusal().map_or(Ok(()), |reason| Err(Error::Unsupported(reason)))?;
        // After an overrun, the quick order of a search need not be drafted again.
        let has_order = request.overrun > 0.0
            && plan.spec.engine == Engine::Search
            && plan.order.vertices.len() == graph.vertex_count();
        plan.spec.question.assign(question);
        (plan.spec.goal, plan.spec.shard, plan.spec.engine) =
            (request.goal, request.shard, Engine::Sweep);
        plan.spec.subplans.clear();
        plan.obstructions.clear();
        plan.kinds.clear();
        self.wanted.clear();
        for kind in question.kinds() {
            let (rules, mut pins) = ((request.rules_of)(kind), Vec::new());
            if question.pin_edges(graph, rules.coverage(), &mut pins)?
                && !rules.is_plainly_empty(graph)
            {
                self.wanted.push((kind, pins));
            }
        }
        self.choose(request, has_order, plan)?;
        match plan.miscounts(graph) {
            true => Err(Error::Inconsistent("the plan would miss or repeat colorings")),
            false => Ok(()),
        }
    }

    fn choose(&mut self, request: Request, has_order: bool, plan: &mut Plan) -> Result<(), Error> {
        let Request { options, graph, .. } = request;
        let may_reduce = options.engine != Engine::Paper && graph.branching_vertex().is_some();
        let must_reduce = options.reductions.is_some_and(|bits| bits != 0)
            || options.sweep_shape == SweepShape::Tree;
        let is_backtracked =
            !(may_reduce && must_reduce) && self.backtrack_unplanned(request, plan);
        if is_backtracked && self.wanted.is_empty() {
            plan.order.clear();
            return Ok(());
        }
        let needs_contest = matches!(options.engine, Engine::Backtrack | Engine::Pfaffian)
            || may_reduce && (must_reduce || options.engine == Engine::Sat);
        let rough = match needs_contest {
            true => f64::INFINITY,
            false => self.linear.begin(request, &self.wanted, has_order.then_some(&mut plan.order)),
        };
        if needs_contest || may_reduce && Self::repays_reducing(request, rough) {
            plan.order.clear();
            return contest::hold(request, (self.wanted.take(), rough), &mut self.linear, plan);
        }
        let rival = Rivalry { seconds: f64::INFINITY, shares_search: true };
        (plan.spec.engine, _) = self.linear.finish(
            request,
            (&self.wanted, rival),
            &mut plan.order,
            &mut plan.spec.subplans,
        )?;
        Ok(())
    }

    /// Whether to look for something better than an order on which the work takes so many seconds.
    fn repays_reducing(
        Request { graph, goal, budget, options, .. }: Request,
        seconds: f64,
    ) -> bool {
        let vertices = graph.vertex_count() as f64;
        // Solutions come faster from an order of the graph itself than through a tree or a kernel.
        let least = if goal == Goal::List { LEAST_LIST_SECONDS } else { 0.0 };
        let has_rival = options.reductions.is_none() || options.engine != Engine::Search;
        has_rival
            && seconds > least + vertices * WORTHWHILE_VERTEX_SECONDS
            && 2.0 * budget > vertices * VERTEX_SECONDS
    }

    /// Gives the cycles of a graph to `backtrack` with no estimate, if it was chosen or if some edges
    /// are forced. That is often over before an order could be drafted. Says whether it did.
    fn backtrack_unplanned(&mut self, request: Request, plan: &mut Plan) -> bool {
        let Request { graph, options, rules_of, .. } = request;
        // An overrun wastes the plans of other kinds, and would end a quick search that waits to go on.
        let is_alone = options.engine == Engine::Auto
            && self.wanted.len() == 1
            && request.budget.is_infinite();
        let budget = match options.engine {
            _ if graph.vertex_count() > MOST_UNPLANNED[usize::from(is_alone)] => return false,
            Engine::Backtrack => f64::INFINITY,
            Engine::Auto if request.overrun == 0.0 && !graph.is_cubic() => {
                UNPLANNED_VERTEX_SECONDS * graph.vertex_count() as f64
            }
            _ => return false,
        };
        let is_taken = |(kind, _): &Wanted| rules_of(*kind).own_engine() == Some(Engine::Backtrack);
        let Some(place) = self.wanted.iter().position(is_taken) else { return false };
        let (kind, pins) = self.wanted.remove(place);
        let seconds = UNPLANNED_VERTEX_SECONDS * graph.vertex_count() as f64;
        plan.spec.subplans.push(Subplan {
            budget,
            ..backtrack::subplan(request, (kind, pins), ArrayVec::new(), seconds)
        });
        true
    }
}
