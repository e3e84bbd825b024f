//! Finding one solution: a quick search, with a hand-over to the exact engines.

use std::ops::ControlFlow::{self, Break, Continue};

use super::SolverState;
use super::state::listing_of;
use crate::engines::witness::{QuickSearch, SearchResult};
use crate::kind::KINDS;
use crate::kinds::{Listing, definition};
use crate::plan::{Branching, Goal};
use crate::question::Pin;
use crate::run::{Assignment, Monitor, Outbound, Position, Resume, Runtime, Style, Work, Worker};
use crate::solution::Marks;
use crate::tuning::witness::{HAND_OVER, INSTANT_SECONDS, UNIT_SECONDS, first_budget};
use crate::{Engine, Error, Graph, Question, Shard, Solution, Tally};

/// The memory of the quick searches, and the solution that was found last.
#[derive(Default)]
pub(super) struct Finder {
    searches: [Option<Box<dyn QuickSearch>>; KINDS],
    pins: Vec<Pin>,
    marks: Marks,
    scratch: Vec<u8>,
}

impl Finder {
    /// Checks the solution against its definition and the pins.
    fn check(&mut self, graph: &Graph, listing: Listing) -> Result<(), Error> {
        let obeys = self.pins.iter().all(|&(edge, mark)| self.marks.get(edge) == mark);
        match obeys && (listing.is_solution)(graph, &self.marks, &mut self.scratch) {
            true => Ok(()),
            false => Err(Error::Inconsistent("a solution that was found is not one")),
        }
    }
}

/// Stops at the first solution, in the order of the tasks.
struct FirstSolution;

impl Work for FirstSolution {
    type Output = Option<Marks>;

    const STYLE: Style = Style::Parallel;

    fn run(
        &self,
        worker: &mut Worker,
        job: Assignment,
        _: Resume,
        outbound: &mut Outbound<Self::Output>,
    ) -> Result<ControlFlow<()>, Error> {
        // Only a count can spread one task over all threads, and a graph that gets here has most
        // likely no solution. Where there are several tasks, those keep the threads busy.
        let is_counted = matches!(job.subplan().branching, Branching::Sweep { .. })
            && job.plan.most_tasks() == 1
            && job.control.threads() > 1;
        if is_counted {
            let mut tally = Tally::default();
            worker.count(job, None, &mut tally)?;
            if tally.is_zero() {
                return Ok(Continue(()));
            }
        }
        worker.list(job, 0, &mut |marks: &mut Marks| {
            outbound.output = Some(marks.clone());
            Break(())
        })?;
        match outbound.output {
            Some(_) => Ok(Break(())),
            None if is_counted => Err(Error::Inconsistent("a task has a count and no solution")),
            None => Ok(Continue(())),
        }
    }
}

impl SolverState {
    /// See [`Solver::exists`](super::Solver::exists). It covers all shards.
    pub fn exists(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &mut Runtime,
    ) -> Result<bool, Error> {
        let position = match self.resume(graph, question, Goal::Count, runtime)? {
            Some(position) => position,
            None => match self.decide(graph, question, Goal::Count, runtime)? {
                Some(answer) => return Ok(answer),
                None => Position::start(question),
            },
        };
        Ok(!self.finish_count(graph, position, runtime)?.is_zero())
    }

    /// See [`Solver::find`](super::Solver::find). It covers all shards.
    pub fn find<'a>(
        &'a mut self,
        graph: &'a Graph,
        question: &Question,
        runtime: &mut Runtime,
    ) -> Result<Option<Solution<'a>>, Error> {
        let listing = listing_of(question)?;
        match self.decide(graph, question, Goal::Find, runtime)? {
            Some(true) => {}
            Some(false) => return Ok(None),
            None => {
                self.try_out(graph, runtime)?;
                let mut first = None;
                let keep = &mut |found: &mut Option<Marks>, _: &mut Monitor| {
                    first = found.take();
                    Ok(Continue(()))
                };
                self.run(graph, &mut Position::default(), &FirstSolution, keep, runtime)?;
                let Some(marks) = first else { return Ok(None) };
                self.finder.marks = marks;
                self.finder.check(graph, listing)?;
            }
        }
        self.presenter.prepare(graph);
        Ok(Some((listing.present)(&mut self.presenter, graph, &mut self.finder.marks)))
    }

    /// Whether there is a solution, if a quick search can tell; the finder then has one that is checked.
    /// Otherwise it leaves a plan that will tell.
    ///
    /// It searches and plans in turn, with growing budgets, so that neither a huge easy graph nor a
    /// small hard one stalls. Budgets count work and not time, so the outcome is reproducible.
    fn decide(
        &mut self,
        graph: &Graph,
        question: &Question,
        goal: Goal,
        runtime: &Runtime,
    ) -> Result<Option<bool>, Error> {
        runtime.control.check()?;
        let (kind, target) = (question.single_kind()?, (goal, Shard::WHOLE));
        let rules = definition(kind);
        let is_possible = question.pin_edges(graph, rules.coverage(), &mut self.finder.pins)?;
        let (Ok(listing), Engine::Auto) = (rules.listing(), self.options().engine) else {
            return self.make_plan(graph, question, target, f64::INFINITY, runtime).map(|()| None);
        };
        if !is_possible || rules.is_plainly_empty(graph) {
            return Ok(Some(false));
        }
        let mut budget = first_budget(graph.vertex_count());
        for round in 0.. {
            let Finder { searches, pins, marks, .. } = &mut self.finder;
            let search = searches[kind as usize].get_or_insert_with(listing.quick_search);
            if round == 0 {
                search.start(graph, pins);
            }
            match search.run(graph, budget, marks, runtime.control)? {
                SearchResult::Found => {
                    return self.finder.check(graph, listing).map(|()| Some(true));
                }
                SearchResult::Refuted => return Ok(Some(false)),
                SearchResult::GaveUp => {}
            }
            let spent = budget as f64 * UNIT_SECONDS;
            match self.make_plan(graph, question, target, spent, runtime) {
                Ok(())
                    if self.plan.expected_seconds() <= INSTANT_SECONDS.max(HAND_OVER * spent) =>
                {
                    break;
                }
                Ok(()) | Err(Error::TooWide { .. }) => budget = budget.saturating_mul(4),
                Err(error) => return Err(error),
            }
        }
        Ok(None)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Edge, Kind, named};

    #[test]
    fn a_solution_must_obey_its_pins() {
        let (cube, listing) =
            (named::graph("cube").unwrap(), definition(Kind::Cycles).listing().unwrap());
        let mut finder = Finder::default();
        finder.marks.fill("101101011011".bytes().map(|digit| digit - b'0'));
        assert!(finder.check(&cube, listing).is_ok());
        finder.pins.push((Edge(0), 0));
        assert!(finder.check(&cube, listing).is_err());
    }
}
