//! Reductions: what can be settled about a graph before an engine runs.
//!
//! `forced.rs` finds the edges whose marks are forced, and the plain reasons for there being no solution.
//! A tree of cuts then shows the pieces behind small cuts. `pieces.rs` counts inside the cheap ones, and
//! makes a [`Contraction`] of those that can stand as a vertex.
//!
//! Each of the two says which problems it is sound for. The tree itself is sound for all.

mod forced;
mod pieces;

use std::sync::Arc;

use super::draft::{Drafts, SweepPlanner, TreePlanner};
use super::problem::Problem;
use crate::explain::{Entry, Method};
use crate::plan::{Contraction, Goal, Obstruction, translate};
use crate::question::Pin;
use crate::tuning::reduction::{LEAST_LIST, MOST_ROUNDS, PER_VERTEX, WORTHWHILE_PER_VERTEX};
use crate::work::Work;
use crate::{Engine, Error, Reduction, SweepShape};
use forced::force_edges;
use pieces::{Pieces, contract_pieces};

/// A problem after the reductions, unless they have shown that it has no solution.
pub(super) type Verdict = Result<Simplified, Obstruction>;

pub(super) struct Simplified {
    /// The marks that all solutions share, on the user's graph.
    pins: Vec<Pin>,
    /// With those pins on its graph.
    contraction: Option<(Arc<Contraction>, Vec<Pin>)>,
}

/// What the reduced problem is for.
#[derive(Clone, Copy)]
pub(super) enum Purpose {
    /// A plan, where the graph as it is would take `rough`. No piece is counted that takes a large share of
    /// that, and none at all if the tree is cheap enough to answer by itself.
    Plan { rough: Work },
    /// The searches of a race, which gain from every piece that is contracted.
    Searches,
}

/// The reductions are tried once the best estimate is above this.
pub(super) fn least_work(problem: &Problem) -> Work {
    let (options, goal) = (problem.request.options, problem.request.goal);
    if problem.request.question.palette.is_some() {
        // They draft the tree, which is the first choice for a palette.
        if problem.vertices() < 2 { Work::MAX } else { Work::ZERO }
    } else if options.engine == Engine::Paper || problem.graph.branching_vertex().is_none() {
        Work::MAX
    } else if options.reductions.is_some_and(|chosen| chosen != 0) {
        Work::ZERO
    } else {
        let for_output = if goal == Goal::List { LEAST_LIST } else { Work::ZERO };
        WORTHWHILE_PER_VERTEX * problem.vertices() + for_output
    }
}

/// About what they take.
pub(super) fn work(problem: &Problem) -> Work {
    PER_VERTEX * problem.vertices()
}

/// Applies the reductions. The last tree that they have drafted is left in `drafts`.
pub(super) fn reduce(
    problem: &Problem,
    purpose: Purpose,
    drafts: &mut Drafts,
) -> Result<Verdict, Error> {
    force_and_contract(problem, purpose, drafts).inspect(|verdict| explain(problem, verdict))
}

/// Forces edges and contracts pieces in turn, since the pieces can force more edges.
fn force_and_contract(
    problem: &Problem,
    purpose: Purpose,
    drafts: &mut Drafts,
) -> Result<Verdict, Error> {
    let (options, mut pins, mut rounds) =
        (problem.request.options, problem.pins.to_vec(), 1..MOST_ROUNDS);
    loop {
        if let Err(obstruction) = force_edges(problem, &mut pins) {
            return Ok(Err(obstruction));
        } else if !problem.definition.coverage().takes_trees() {
            return Ok(Ok(Simplified { pins, contraction: None }));
        }
        let forced = &Problem { pins: &pins, ..*problem };
        let tree = drafts.tree.insert(TreePlanner::new(forced)?);
        let rough = match purpose {
            _ if !pieces::is_sound_for(problem) => {
                return Ok(Ok(Simplified { pins, contraction: None }));
            }
            Purpose::Plan { .. } if answers_cheaply(problem, tree) => {
                return Ok(Ok(Simplified { pins, contraction: None }));
            }
            Purpose::Plan { rough } => rough,
            Purpose::Searches => Work::MAX,
        };
        let Some(Pieces { contraction, shown }) = contract_pieces(forced, tree, rough)? else {
            return Ok(Err("a piece behind a small cut has no partial solution"));
        };
        pins.extend(&shown);
        if shown.is_empty() || !options.reduces(Reduction::ForcedEdges) || rounds.next().is_none() {
            let contraction = contraction.map(|contraction| {
                let own_pins = translate(problem.graph, &pins, &contraction.edges);
                (Arc::new(contraction), own_pins)
            });
            return Ok(Ok(Simplified { pins, contraction }));
        }
    }
}

/// Whether the options let this tree answer, and it would be over before the pieces could be contracted.
fn answers_cheaply(problem: &Problem, tree: &TreePlanner) -> bool {
    let options = problem.request.options;
    matches!(options.engine, Engine::Auto | Engine::Sweep)
        && options.sweep_shape != SweepShape::Order
        && options.reductions.is_none()
        && tree.is_narrow_enough()
        && Work::of_seconds(tree.seconds()) < work(problem)
}

/// Tells what the reductions have made of a problem.
fn explain(problem: &Problem, verdict: &Verdict) {
    let outcome = match verdict {
        _ if !problem.request.control.is_explained() => return,
        Err(obstruction) => format!("there are no {}, as {obstruction}", problem.kind),
        Ok(simplified) => {
            let (pinned, left) = (simplified.pins.len(), simplified.problem(problem).vertices());
            format!("{pinned} edges are decided, and {left} vertices are left")
        }
    };
    let (name, work) = (&Method::Reduction.name(), work(problem));
    Entry { name, estimate: None, work, outcome: &outcome }.tell(problem.request.control);
}

impl Simplified {
    /// The problem that `original` has become.
    pub fn problem<'a>(&'a self, original: &Problem<'a>) -> Problem<'a> {
        let forced = Problem { pins: &self.pins, is_reduced: true, ..*original };
        self.contraction.as_ref().map_or(forced, |(contraction, pins)| Problem {
            graph: &contraction.graph,
            pins,
            contraction: Some(contraction),
            ..forced
        })
    }

    /// Keeps only the forced edges.
    pub fn undo_contraction(&mut self) {
        self.contraction = None;
    }
}

/// About how many seconds the pieces will take that a contraction has left uncounted.
pub(super) fn piece_seconds(problem: &Problem) -> Result<f64, Error> {
    let mut seconds = 0.0;
    for (graph, question) in problem.contraction.iter().flat_map(|it| &it.uncounted) {
        let (mut pins, mut drafts, mut sweep) =
            (Vec::new(), Drafts::default(), SweepPlanner::default());
        question.pin_edges(graph, problem.definition.coverage(), &mut pins)?;
        seconds +=
            sweep.begin(&Problem { graph, pins: &pins, ..*problem }, drafts.quick_order(graph));
    }
    Ok(seconds)
}
