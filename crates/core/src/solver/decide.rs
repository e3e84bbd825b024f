//! Deciding whether there is a solution: the quick search, the planner and the `sat` engine take turns.
//!
//! Their budgets grow from round to round, so that neither a huge easy graph nor a small hard one stalls.
//! Budgets count work and not time, so the outcome is the same on every machine. The first rounds are on
//! the graph as it is, and without `sat`. Once they have cost as much as reducing does, the searches go on
//! with the reduced graph.

use super::SolverState;
use crate::control::Control;
use crate::engines::sat::{Instance, Sat};
use crate::engines::witness::{QuickSearch, SearchResult};
use crate::kind::KINDS;
use crate::kinds::{Listing, definition};
use crate::plan::{Goal, Task};
use crate::question::Pin;
use crate::run::{Assignment, Runtime};
use crate::solution::Marks;
use crate::tuning::sat::{LEAST_VERTEX_SECONDS, TURN_SHARE};
use crate::tuning::witness::{GROWTH, HAND_OVER, INSTANT_SECONDS, UNIT_SECONDS, first_budget};
use crate::{Engine, Error, Graph, Kind, Question, Shard};

/// The memory of the quick searches, and the solution that was found last.
#[derive(Default)]
pub(super) struct Finder {
    searches: [Option<Box<dyn QuickSearch>>; KINDS],
    pins: Vec<Pin>,
    pub marks: Marks,
    scratch: Vec<u8>,
}

impl Finder {
    /// Checks the solution against its definition and the pins.
    pub fn check(&mut self, graph: &Graph, listing: Listing) -> Result<(), Error> {
        let obeys = self.pins.iter().all(|&(edge, mark)| self.marks.get(edge) == mark);
        match obeys && (listing.is_solution)(graph, &self.marks, &mut self.scratch) {
            true => Ok(()),
            false => Err(Error::Inconsistent("a solution that was found is not one")),
        }
    }

    /// Begins the quick search, on the question's pins unless others are given.
    fn start(&mut self, case: Case, graph: &Graph, pins: Option<&[Pin]>) {
        let search = self.searches[case.kind as usize].get_or_insert_with(case.listing.quick_search);
        search.start(graph, pins.unwrap_or(&self.pins), 0);
    }

    fn search(&mut self, case: Case, graph: &Graph, budget: u64) -> Result<SearchResult, Error> {
        let search = self.searches[case.kind as usize].get_or_insert_with(case.listing.quick_search);
        search.run(graph, budget, &mut self.marks, case.runtime.control)
    }
}

/// What is to be decided.
#[derive(Clone, Copy)]
struct Case<'a, 'r> {
    graph: &'a Graph,
    question: &'a Question,
    kind: Kind,
    listing: Listing,
    goal: Goal,
    runtime: &'a Runtime<'r>,
}

impl SolverState {
    /// Whether there is a solution, if a search can tell; the finder then has one that is checked.
    /// Otherwise it leaves a plan that will tell.
    pub(super) fn decide(
        &mut self,
        graph: &Graph,
        question: &Question,
        goal: Goal,
        runtime: &Runtime,
    ) -> Result<Option<bool>, Error> {
        runtime.control.check()?;
        let kind = question.single_kind()?;
        let rules = definition(kind);
        let is_possible = question.pin_edges(graph, rules.coverage(), &mut self.finder.pins)?;
        let (Ok(listing), Engine::Auto) = (rules.listing(), self.options().engine) else {
            let target = (goal, Shard::WHOLE);
            return self.make_plan(graph, question, target, f64::INFINITY, runtime).map(|()| None);
        };
        if !is_possible || rules.is_plainly_empty(graph) {
            return Ok(Some(false));
        }
        match self.take_turns(Case { graph, question, kind, listing, goal, runtime })? {
            SearchResult::Found => self.finder.check(graph, listing).map(|()| Some(true)),
            SearchResult::Refuted => Ok(Some(false)),
            SearchResult::GaveUp => Ok(None),
        }
    }

    /// The searches give up when the latest plan is the better way.
    fn take_turns(&mut self, case: Case) -> Result<SearchResult, Error> {
        let vertices = case.graph.vertex_count();
        let mut budget = first_budget(vertices);
        self.finder.start(case, case.graph, None);
        loop {
            let result = self.finder.search(case, case.graph, budget)?;
            if result != SearchResult::GaveUp || self.plans_a_better_way(case, budget)? {
                return Ok(result);
            }
            budget *= GROWTH;
            if budget as f64 * UNIT_SECONDS > vertices as f64 * LEAST_VERTEX_SECONDS {
                let result = self.take_reduced_turns(case, budget);
                case.runtime.control.report_activity(None);
                return result;
            }
        }
    }

    fn take_reduced_turns(&mut self, case: Case, mut budget: u64) -> Result<SearchResult, Error> {
        let Case { graph, runtime: &Runtime { control, .. }, .. } = case;
        let plan = &self.plan_for_sat(graph, case.question, case.runtime)?;
        let Some(subplan) = plan.spec.subplans.first() else { return Ok(SearchResult::Refuted) };
        let (task, memory) = (&Task::default(), self.options().memory);
        let job = Assignment { graph, plan, task, memory, control, offer_tables: &|_| {} };
        let instance = job.instance();
        if subplan.reduced.is_some() {
            self.finder.start(case, instance.graph, Some(instance.pins));
        }
        let mut sat = unless_out_of_memory(Sat::new(instance), control)?;
        let result = loop {
            control.report_activity(Some("a quick search"));
            let mut result = self.finder.search(case, instance.graph, budget)?;
            if result == SearchResult::GaveUp {
                result = self.run_sat(&mut sat, instance, budget)?;
            }
            control.report_activity(Some("to plan an exact engine"));
            if result != SearchResult::GaveUp || self.plans_a_better_way(case, budget)? {
                break result;
            }
            budget = budget.saturating_mul(GROWTH);
        };
        if result == SearchResult::Found {
            self.executor.worker.expand(job, &mut self.finder.marks)?;
        }
        Ok(result)
    }

    /// A solver that runs out of memory is dropped, and the other ways go on.
    fn run_sat(
        &mut self,
        sat: &mut Option<Sat>,
        Instance { control, .. }: Instance,
        budget: u64,
    ) -> Result<SearchResult, Error> {
        let Some(solver) = sat else { return Ok(SearchResult::GaveUp) };
        control.report_activity(Some("clause learning"));
        let (seconds, before) = (TURN_SHARE * budget as f64 * UNIT_SECONDS, solver.steps());
        let result = unless_out_of_memory(solver.run(seconds, &mut self.finder.marks), control)?;
        let stats = &mut self.executor.worker.stats;
        stats.steps += solver.steps() - before;
        stats.note_engine(Engine::Sat);
        sat.take_if(|_| result.is_none());
        Ok(result.unwrap_or(SearchResult::GaveUp))
    }

    /// Plans with as much effort as the quick search has had, and says whether that plan should take over.
    fn plans_a_better_way(&mut self, case: Case, budget: u64) -> Result<bool, Error> {
        let (spent, target) = (budget as f64 * UNIT_SECONDS, (case.goal, Shard::WHOLE));
        match self.make_plan(case.graph, case.question, target, spent, case.runtime) {
            Ok(()) => Ok(self.plan.expected_seconds() <= INSTANT_SECONDS.max(HAND_OVER * spent)),
            Err(Error::TooWide { .. }) => Ok(false),
            Err(error) => Err(error),
        }
    }
}

/// `None` for a lack of memory. A stream would give the graph more, so there that defers it.
fn unless_out_of_memory<T>(
    result: Result<T, Error>,
    control: &dyn Control,
) -> Result<Option<T>, Error> {
    match result {
        Err(Error::Memory { .. }) if control.work_budget().is_finite() => Err(Error::Deferred),
        Err(Error::Memory { .. }) => Ok(None),
        result => result.map(Some),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Edge, named};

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
