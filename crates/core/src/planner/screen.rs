//! What is plain before any work: a request that cannot be served, and a kind that has no solution.

use super::problem::{Problem, Request};
use super::strategies::STRATEGIES;
use super::strategy::Strategy;
use crate::explain::{Entry, Method};
use crate::question::Pin;
use crate::work::Work;
use crate::{Error, Kind};

/// Turns the constraints into `pins`. Returns false if there is plainly no solution.
#[inline]
pub(super) fn may_have_solutions(
    request: &Request,
    kind: Kind,
    pins: &mut Vec<Pin>,
) -> Result<bool, Error> {
    let (Request { graph, question, control, .. }, definition) =
        (*request, request.question.definition(kind));
    let is_possible = question.pin_edges(graph, definition.coverage(), pins)?
        && !definition.is_plainly_empty(graph, question);
    if !is_possible {
        let outcome = &format_args!("there are plainly no {kind}");
        Entry { name: &Method::Reduction.name(), estimate: None, work: Work::ZERO, outcome }
            .tell(control);
    }
    Ok(is_possible)
}

/// Fails, before any work is done, if the constraints or the chosen engine do not suit some kind.
pub(super) fn check_request(request: &Request) -> Result<(), Error> {
    let Request { graph, question, options, .. } = *request;
    request.check()?;
    if !options.leaves_the_engine_open() {
        let reason = question.kinds().find_map(|kind| refusal(&Problem::new(request, kind, &[])));
        reason.map_or(Ok(()), |reason| Err(Error::Unsupported(reason)))?;
    }
    question.kinds().filter(|_| !question.constraints.is_empty()).try_for_each(|kind| {
        question
            .constrained_edges(graph, question.definition(kind).coverage())
            .try_for_each(|edges| edges.map(drop))
    })
}

/// Why the engine that the options name cannot take a problem, if they name one and it cannot.
pub(super) fn refusal(problem: &Problem) -> Option<&'static str> {
    let (engine, shape) = (problem.request.options.engine, problem.chosen().1);
    let is_named = |strategy: &&Strategy| {
        strategy.method.engine().is_some() && strategy.is_allowed_by((engine, shape))
    };
    let mut reasons =
        STRATEGIES.iter().filter(is_named).map(|strategy| (strategy.refusal)(problem));
    let first = reasons.next().filter(|_| !problem.request.options.leaves_the_engine_open())??;
    reasons.all(|reason| reason.is_some()).then_some(first)
}
