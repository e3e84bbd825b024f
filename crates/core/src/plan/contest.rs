//! Reducing the graph for each kind, and choosing among a tree, an order and the kind's own engine.
//!
//! Each way is first estimated quickly. Effort then goes to the one that leads, and to the others only for
//! as long as it is a small share of the leader's time. Kinds that have the same kernel share an order.

use std::sync::Arc;
use std::time::Duration;

use arrayvec::ArrayVec;

use super::kernel::translate;
use super::linear::{LinearPlanner, Rivalry};
use super::planner::{Request, Wanted};
use super::reduce::{Contraction, Obstruction, contract_pieces, force_edges};
use super::tree::TreePlanner;
use super::{
    Branching, Goal, Kernel, MAX_WIDTH, Order, Plan, Reduced, Subplan, backtrack, pfaffian,
};
use crate::kind::{Coverage, KINDS};
use crate::question::Pin;
use crate::tuning::effort::{
    ENDLESS_SECONDS, HOPELESS_SECONDS, LONGEST_HURRIED_SECONDS, LONGEST_LIST_SECONDS,
    PROMPT_PLANNING, deserved,
};
use crate::tuning::hand_over::{ESTIMATE_GROWTH, MOST_TRIAL_SECONDS, MOST_UNDERESTIMATE};
use crate::tuning::reduction::{MOST_ROUNDS, VERTEX_SECONDS};
use crate::tuning::sweep::ROUGH_SLOWDOWN;
use crate::{Engine, Error, Graph, Kind, Reduction, SweepShape};

/// One kind, reduced, with the ways to answer it that follow no order.
struct Entrant {
    kind: Kind,
    /// A tree is planned on the user's graph, whose pieces are its subtrees.
    tree: Option<(TreePlanner, Vec<Pin>)>,
    /// The other ways run on the kernel if there is one. These pins are on the graph that they run on.
    kernel: Option<Arc<Kernel>>,
    pins: Vec<Pin>,
    own_engine: Option<Subplan>,
    /// About how long the kernel's uncounted pieces will take.
    piece_seconds: f64,
    /// Whether it is a list of very many solutions, whose start matters most.
    is_hurried: bool,
}

enum Verdict {
    Open(Box<Entrant>),
    NoSolution(Obstruction),
}

/// What came of planning an order for a kind.
enum ByOrder {
    NotWeighed,
    /// The widest cut of the best order.
    TooWide(usize),
    /// The subplan, and the seconds by which it is compared.
    Planned(Box<Subplan>, f64),
}

/// Adds a subplan or an obstruction for each wanted kind. `rough` is their time on a quick order.
pub(super) fn hold(
    request: Request,
    (wanted, rough): (ArrayVec<Wanted, KINDS>, f64),
    linear: &mut LinearPlanner,
    plan: &mut Plan,
) -> Result<(), Error> {
    let hurried = request.options.planning(Duration::from_secs_f64(PROMPT_PLANNING));
    let (mut request, mut entrants) = (request, Vec::new());
    for (kind, pins) in wanted {
        let mut entrant = match Entrant::reduce(request, (kind, pins.clone()), rough)? {
            Verdict::Open(entrant) => *entrant,
            Verdict::NoSolution(obstruction) => {
                plan.obstructions.push((kind, obstruction));
                continue;
            }
        };
        // A list that nobody will see the end of should begin at once, and is not worth planning for long.
        // Where a tree is quick, planning is short anyway, and the search for a witness could take longer.
        entrant.is_hurried = (request.goal, request.options.planning) == (Goal::List, None)
            && request.shard.count == 1
            && rough > ENDLESS_SECONDS
            && deserved(entrant.seconds()) > PROMPT_PLANNING
            && (request.rules_of)(kind).has_witness(request.graph, &pins, request.control)?;
        if entrant.is_hurried {
            request.options = &hurried;
        }
        match entrant.prepare(request, linear)? {
            true => entrants.push(entrant),
            false => plan.spec.subplans.push(entrant.best(request, ByOrder::NotWeighed)?),
        }
    }
    while let Some(first) = entrants.first() {
        let kernel = first.kernel.clone();
        let graph = kernel.as_ref().map(|kernel| &kernel.graph);
        let is_alike =
            |entrant: &mut Entrant| entrant.kernel.as_ref().map(|kernel| &kernel.graph) == graph;
        let group = Vec::from_iter(entrants.extract_if(.., is_alike));
        weigh_order(request, group, linear, plan)?;
    }
    // What may have to hand over goes first, so that the work on other kinds is not lost.
    plan.spec.subplans.sort_by_key(|subplan| (subplan.budget.is_infinite(), subplan.kind));
    Ok(())
}

/// Plans one order for kinds that have the same kernel, and gives each kind the best of its ways.
fn weigh_order(
    request: Request,
    group: Vec<Entrant>,
    linear: &mut LinearPlanner,
    plan: &mut Plan,
) -> Result<(), Error> {
    let wanted = Vec::from_iter(group.iter().map(|entrant| (entrant.kind, entrant.pins.clone())));
    let rival = Rivalry { seconds: group.iter().map(Entrant::seconds).sum(), shares_search: false };
    let (mut order, mut subplans) = (Order::default(), ArrayVec::new());
    let on_kernel = Request { graph: group[0].graph(request), ..request };
    linear.begin(on_kernel, &wanted, None);
    let planned = match linear.finish(on_kernel, (&wanted, rival), &mut order, &mut subplans) {
        Err(Error::TooWide { width, .. }) => Err(width),
        planned => Ok(planned?),
    };
    let order = match (&group[0].kernel, planned) {
        (None, Ok((engine, _))) => {
            (plan.order, plan.spec.engine) = (order, engine);
            Arc::default()
        }
        _ => Arc::new(order),
    };
    for (index, entrant) in group.into_iter().enumerate() {
        let by_order = planned.map_or_else(ByOrder::TooWide, |(_, seconds)| {
            let reduced =
                entrant.kernel.clone().map(|kernel| Reduced { kernel, order: order.clone() });
            // A list that is split for an early start takes less than its tasks add up to.
            let seconds = seconds.min(subplans[index].seconds);
            ByOrder::Planned(Box::new(Subplan { reduced, ..subplans[index].clone() }), seconds)
        });
        plan.spec.subplans.push(entrant.best(request, by_order)?);
    }
    Ok(())
}

impl Entrant {
    /// Forces edges and contracts pieces in turn, since the pieces can force more edges.
    fn reduce(request: Request, (kind, mut pins): Wanted, rough: f64) -> Result<Verdict, Error> {
        let Request { graph, options, rules_of, .. } = request;
        let rules = rules_of(kind);
        let may_use_tree = matches!(options.engine, Engine::Auto | Engine::Sweep)
            && options.sweep_shape != SweepShape::Order;
        if rules.coverage() == Coverage::Path {
            return Ok(Verdict::Open(Box::new(Self::new(kind, None, None, pins))));
        }
        let mut rounds = 1..MOST_ROUNDS;
        loop {
            if let Err(obstruction) = force_edges(graph, rules, options, &mut pins) {
                return Ok(Verdict::NoSolution(obstruction));
            }
            let tree = TreePlanner::new(request, kind, &pins)?;
            let contraction = match may_use_tree && Self::is_cheap(request, &tree) {
                true => Contraction::Done(None, Vec::new()),
                false => contract_pieces(request, (kind, &pins), &tree, rough)?,
            };
            let Contraction::Done(kernel, shown) = contraction else {
                return Ok(Verdict::NoSolution(
                    "a piece behind a small cut has no partial solution",
                ));
            };
            let more_pins = [&pins[..], &shown].concat();
            if !shown.is_empty()
                && options.reduces(Reduction::ForcedEdges)
                && rounds.next().is_some()
            {
                pins = more_pins;
                continue;
            }
            let is_taken = |kernel: &Kernel| {
                options.engine != Engine::Search
                    || Request { graph: &kernel.graph, ..request }
                        .refuses_search([kind].into_iter())
                        .is_none()
            };
            let kernel = kernel.filter(|kernel| is_taken(kernel));
            let own_pins = kernel
                .as_ref()
                .map_or(more_pins.clone(), |kernel| translate(graph, &more_pins, &kernel.edges));
            let tree = may_use_tree.then_some((tree, pins));
            return Ok(Verdict::Open(Box::new(Self::new(kind, tree, kernel, own_pins))));
        }
    }

    fn new(
        kind: Kind,
        tree: Option<(TreePlanner, Vec<Pin>)>,
        kernel: Option<Arc<Kernel>>,
        pins: Vec<Pin>,
    ) -> Self {
        Self { kind, tree, kernel, pins, own_engine: None, piece_seconds: 0.0, is_hurried: false }
    }

    /// Whether a tree is over before anything else could be planned.
    fn is_cheap(Request { graph, options, .. }: Request, tree: &TreePlanner) -> bool {
        options.reductions.is_none()
            && tree.usable_seconds() < VERTEX_SECONDS * graph.vertex_count() as f64
    }

    fn graph<'a>(&'a self, request: Request<'a>) -> &'a Graph {
        self.kernel.as_ref().map_or(request.graph, |kernel| &kernel.graph)
    }

    /// The time of its best way so far.
    fn seconds(&self) -> f64 {
        let of_tree = self.tree.as_ref().map_or(f64::INFINITY, |(tree, _)| tree.usable_seconds());
        self.own_engine.as_ref().map_or(of_tree, |own| own.seconds.min(of_tree))
    }

    /// Estimates the kind's own engine, and improves the tree if that leads. Says whether an order is to
    /// be weighed too.
    fn prepare(&mut self, request: Request, linear: &mut LinearPlanner) -> Result<bool, Error> {
        let options = request.options;
        if options.engine == Engine::Sat {
            let seconds = VERTEX_SECONDS * request.graph.vertex_count() as f64;
            self.own_engine = Some(self.sat_subplan(false, seconds));
            return Ok(false);
        } else if self.tree.as_ref().is_some_and(|(tree, _)| Self::is_cheap(request, tree)) {
            return Ok(false);
        }
        for (graph, question) in self.kernel.iter().flat_map(|kernel| &kernel.uncounted) {
            let (rules, mut pins) = ((request.rules_of)(self.kind), Vec::new());
            question.pin_edges(graph, rules.coverage(), &mut pins)?;
            self.piece_seconds +=
                linear.begin(Request { graph, ..request }, &[(self.kind, pins)], None)
                    / ROUGH_SLOWDOWN;
        }
        let weighs_order = match options.engine {
            Engine::Auto | Engine::Sweep => {
                options.sweep_shape != SweepShape::Tree || self.tree.is_none()
            }
            engine => engine == Engine::Search,
        };
        let on_kernel = Request { graph: self.graph(request), ..request };
        let rough = match weighs_order {
            true => linear.begin(on_kernel, &[(self.kind, self.pins.clone())], None),
            false => f64::INFINITY,
        };
        self.own_engine = self.plan_own_engine(on_kernel, rough.min(self.seconds()))?;
        let others = self.own_engine.as_ref().map_or(rough, |own| own.seconds.min(rough));
        if let Some((tree, _)) = self.tree.as_mut().filter(|(tree, _)| tree.seconds() < others) {
            tree.improve(request, others)?;
        }
        // Planning an order takes about as long as reducing did.
        let least = 2.0 * VERTEX_SECONDS * self.graph(request).vertex_count() as f64;
        Ok(weighs_order && (others == rough || others > least))
    }

    /// `None` if that engine may not run, or cannot beat so many seconds.
    fn plan_own_engine(&self, request: Request, rival: f64) -> Result<Option<Subplan>, Error> {
        let (Request { graph, options, .. }, pins) = (request, self.pins.clone());
        let is_chosen = options.engine != Engine::Auto;
        let engine = (request.rules_of)(self.kind)
            .own_engine()
            .filter(|&own| !is_chosen || own == options.engine);
        let subplan = match engine {
            // With no edge forced, a search or a sweep is always faster. A short budget means that a quick
            // search waits to go on, and that is this engine with restarts.
            Some(Engine::Backtrack)
                if is_chosen
                    || request.budget.is_infinite() && !(pins.is_empty() && graph.is_cubic()) =>
            {
                let (edges, seconds) = backtrack::estimate(request, &pins, rival)?;
                let seconds = seconds.max(ESTIMATE_GROWTH * request.overrun);
                (is_chosen || seconds < HOPELESS_SECONDS)
                    .then(|| backtrack::subplan(request, (self.kind, pins), edges, seconds))
            }
            Some(Engine::Pfaffian)
                if request.goal == Goal::Count && pfaffian::seconds(graph) < rival =>
            {
                match pfaffian::can_run(graph, &pins) {
                    false if is_chosen => {
                        return Err(Error::Unsupported(
                            "the pfaffian engine takes only planar graphs",
                        ));
                    }
                    can_run => can_run.then(|| pfaffian::subplan(graph, self.kind, pins)),
                }
            }
            _ => None,
        };
        let reduced = self.kernel.clone().map(|kernel| Reduced { kernel, order: Arc::default() });
        Ok(subplan.map(|subplan| Subplan { reduced, ..subplan }))
    }

    fn sat_subplan(&self, with_quick_search: bool, seconds: f64) -> Subplan {
        let reduced = self.kernel.clone().map(|kernel| Reduced { kernel, order: Arc::default() });
        let subplan =
            Subplan::new(self.kind, self.pins.clone(), Branching::Sat { with_quick_search });
        Subplan { reduced, seconds, ..subplan }
    }

    /// The fastest way. A list that no way could finish goes to the one that begins soonest.
    fn best(mut self, request: Request, by_order: ByOrder) -> Result<Subplan, Error> {
        let of_order =
            if let ByOrder::Planned(_, seconds) = by_order { seconds } else { f64::INFINITY };
        let of_own = self.own_engine.as_ref().map_or(f64::INFINITY, |own| own.seconds);
        if let Some((tree, _)) =
            self.tree.as_mut().filter(|(tree, _)| !Self::is_cheap(request, tree))
        {
            tree.improve(request, of_order.min(of_own))?;
        }
        let of_tree = self.tree.as_ref().map_or(f64::INFINITY, |(tree, _)| tree.usable_seconds());
        let lister = (request.goal == Goal::List && request.options.engine == Engine::Auto)
            .then(|| self.sat_subplan(true, f64::MAX));
        let fastest = match (self.own_engine, self.tree, by_order) {
            (Some(own), ..) if of_own <= of_order.min(of_tree) => {
                let rival = of_order.min(of_tree);
                // A short run hands back to the planner in any case, which may not have weighed an order.
                let can_hand_over = matches!(own.branching, Branching::Backtrack { .. })
                    && request.options.engine == Engine::Auto
                    && (rival < HOPELESS_SECONDS || of_own < MOST_TRIAL_SECONDS);
                let budget = if can_hand_over {
                    rival.min(MOST_UNDERESTIMATE * of_own)
                } else {
                    f64::INFINITY
                };
                Ok(Subplan { budget, seconds: own.seconds + self.piece_seconds, ..own })
            }
            (_, Some((tree, pins)), _) if of_tree < of_order => {
                tree.into_subplan(request, self.kind, pins)
            }
            (.., ByOrder::Planned(subplan, _)) => {
                Ok(Subplan { seconds: subplan.seconds + self.piece_seconds, ..*subplan })
            }
            (_, tree, by_order) => {
                let width = if let ByOrder::TooWide(width) = by_order { Some(width) } else { None };
                let widths = width.into_iter().chain(tree.map(|(tree, _)| tree.width()));
                Err(Error::TooWide { width: widths.min().unwrap_or(usize::MAX), most: MAX_WIDTH })
            }
        };
        let starts_late =
            self.is_hurried && of_own.min(of_order).min(of_tree) > LONGEST_HURRIED_SECONDS;
        let longest =
            if request.shard.count == 1 { LONGEST_LIST_SECONDS } else { HOPELESS_SECONDS };
        match (fastest, lister) {
            (Ok(Subplan { seconds, .. }), Some(lister)) if starts_late || seconds > longest => {
                Ok(Subplan { seconds: seconds.min(f64::MAX), ..lister })
            }
            (Err(Error::TooWide { .. }), Some(lister)) => Ok(lister),
            (fastest, _) => fastest,
        }
    }
}
