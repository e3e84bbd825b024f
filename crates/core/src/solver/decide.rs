//! Deciding whether there is a solution: the quick search, `sat` and the exact engines take turns.
//!
//! Their budgets grow from round to round, so that neither a huge easy graph nor a small hard one stalls.
//! Budgets count work and not time, so the outcome is the same on every machine. The first rounds are on
//! the graph as it is, and without `sat`. Once they have cost as much as reducing does, the searches go on
//! with the reduced graph.

mod paths;

use super::SolverState;
use crate::control::Control;
use crate::engines::sat::Sat;
use crate::engines::witness::{QuickSearch, SearchResult};
use crate::kind::KINDS;
use crate::kinds::definition;
use crate::plan::{Goal, Task};
use crate::question::{PathConstraints, Pin};
use crate::run::{Assignment, Runtime};
use crate::solution::Marks;
use crate::tuning::effort::deserved;
use crate::tuning::turns::{
    GROWTH, HAND_OVER, INSTANT_SECONDS, LEAST_VERTEX_SECONDS, MOST_OVERESTIMATE, QUICK_SHARE,
    TREE_SHARE,
};
use crate::tuning::witness::first_budget;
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
    /// Checks the solution against its definition and the constraints.
    pub fn check(&mut self, graph: &Graph, question: &Question) -> Result<(), Error> {
        let (rules, marks) = (definition(question.single_kind()?), &self.marks);
        let PathConstraints { ends, bundles } = question.path_constraints(graph, rules.coverage());
        let obeys = self.pins.iter().all(|&(edge, mark)| marks.get(edge) == mark)
            && bundles.iter().all(|edges| edges.iter().any(|&edge| marks.get(edge) == 1))
            && ends.iter().all(|&end| {
                graph.links(end).iter().filter(|link| marks.get(link.edge) == 1).count() < 2
            });
        match obeys && (rules.listing().is_solution)(graph, marks, &mut self.scratch) {
            true => Ok(()),
            false => Err(Error::Inconsistent("a solution that was found is not one")),
        }
    }
}

/// What is to be decided.
#[derive(Clone, Copy)]
struct Case<'a, 'r> {
    graph: &'a Graph,
    question: &'a Question,
    goal: Goal,
    /// A turn of more seconds fails with [`Error::Overrun`].
    most_seconds: f64,
    runtime: &'a Runtime<'r>,
}

impl SolverState {
    /// Whether there is a solution, if a search can tell; the finder then has one that is checked.
    /// Otherwise it leaves a plan that will tell.
    pub(super) fn decide(
        &mut self,
        graph: &Graph,
        question: &Question,
        (goal, most_seconds): (Goal, f64),
        runtime: &Runtime,
    ) -> Result<Option<bool>, Error> {
        runtime.control.check()?;
        let kind = question.single_kind()?;
        let rules = definition(kind);
        let is_possible = question.pin_edges(graph, rules.coverage(), &mut self.finder.pins)?;
        let (listing, Engine::Auto) = (rules.listing(), self.options().engine) else {
            let target = (goal, Shard::WHOLE);
            return self.make_plan(graph, question, target, f64::INFINITY, runtime).map(|()| None);
        };
        if !is_possible || rules.is_plainly_empty(graph) {
            return Ok(Some(false));
        }
        if kind == Kind::Paths
            && let Some(exists) = self.decide_path_early(graph, question, runtime)?
        {
            return Ok(Some(exists));
        }
        let mut search =
            self.finder.searches[kind as usize].take().unwrap_or_else(listing.quick_search);
        search.constrain(question.path_constraints(graph, rules.coverage()));
        let result =
            self.take_turns(Case { graph, question, goal, most_seconds, runtime }, &mut *search);
        self.finder.searches[kind as usize] = Some(search);
        match result? {
            SearchResult::Found => self.finder.check(graph, question).map(|()| Some(true)),
            SearchResult::Refuted => Ok(Some(false)),
            SearchResult::GaveUp => Ok(None),
        }
    }

    /// The searches give up when the latest plan is the better way.
    fn take_turns(
        &mut self,
        case: Case,
        search: &mut dyn QuickSearch,
    ) -> Result<SearchResult, Error> {
        let Case { graph, runtime: &Runtime { control, .. }, .. } = case;
        let mut budget = first_budget(graph.vertex_count());
        search.start(graph, &self.finder.pins, 0);
        loop {
            let result = search.run(graph, budget, &mut self.finder.marks, control)?;
            let seconds = budget as f64 * search.unit_seconds(graph);
            if result != SearchResult::GaveUp {
                return Ok(result);
            } else if seconds > graph.vertex_count() as f64 * LEAST_VERTEX_SECONDS {
                let result = self.take_reduced_turns(case, search, seconds);
                control.report_activity(None);
                return result;
            } else if is_the_better_way(self.plan_within(case, seconds)?, seconds) {
                return Ok(result);
            }
            budget *= u64::from(GROWTH);
        }
    }

    fn take_reduced_turns(
        &mut self,
        case: Case,
        search: &mut dyn QuickSearch,
        mut seconds: f64,
    ) -> Result<SearchResult, Error> {
        let Case { graph, runtime: &Runtime { control, .. }, .. } = case;
        let mut expected = self.plan_within(case, seconds)?;
        if is_the_better_way(expected, seconds) {
            return Ok(SearchResult::GaveUp);
        }
        let plan = &self.plan_for_sat(graph, case.question, case.runtime)?;
        let Some(subplan) = plan.spec.subplans.first() else { return Ok(SearchResult::Refuted) };
        let (task, memory) = (&Task::default(), self.options().memory);
        let job = Assignment { graph, plan, task, memory, control, offer_tables: &|_| {} };
        let (instance, mut sat) = (job.instance(), None);
        if subplan.reduced.is_some() {
            search.start(instance.graph, instance.pins, 0);
        }
        for round in 0.. {
            control.report_activity(Some("a quick search"));
            let budget = QUICK_SHARE * seconds / search.unit_seconds(instance.graph);
            let mut result =
                search.run(instance.graph, budget as u64, &mut self.finder.marks, control)?;
            if result == SearchResult::GaveUp {
                control.report_activity(Some("clause learning"));
                if round == 0 {
                    sat = unless_out_of_memory(Sat::new(instance), control)?;
                }
                result = self.run_sat(&mut sat, seconds, control)?;
            }
            match result {
                SearchResult::Found => self.executor.worker.expand(job, &mut self.finder.marks)?,
                SearchResult::Refuted => {}
                SearchResult::GaveUp => {
                    control.report_activity(Some("an exact engine"));
                    let is_final = seconds > deserved(expected).min(self.options().most_planning());
                    seconds *= f64::from(GROWTH);
                    if seconds > case.most_seconds {
                        return Err(Error::Overrun);
                    }
                    expected = if is_final { expected } else { self.plan_within(case, seconds)? };
                    if is_the_better_way(expected, seconds) {
                        break;
                    }
                    result = self.run_tree(case, expected, TREE_SHARE * seconds)?;
                }
            }
            if result != SearchResult::GaveUp {
                return Ok(result);
            }
        }
        Ok(SearchResult::GaveUp)
    }

    /// A solver that runs out of memory is dropped, and the other ways go on.
    fn run_sat(
        &mut self,
        sat: &mut Option<Sat>,
        seconds: f64,
        control: &dyn Control,
    ) -> Result<SearchResult, Error> {
        let Some(solver) = sat else { return Ok(SearchResult::GaveUp) };
        let before = solver.steps();
        let result = unless_out_of_memory(solver.run(seconds, &mut self.finder.marks), control)?;
        self.stats_mut().steps += solver.steps() - before;
        self.stats_mut().note_engine(Engine::Sat);
        sat.take_if(|_| result.is_none());
        Ok(result.unwrap_or(SearchResult::GaveUp))
    }

    /// Gives the latest plan so many seconds of work, if it is a tree. Where a graph is made of gadgets,
    /// most states of a cut never occur, and a tree takes far less than is expected.
    fn run_tree(&mut self, case: Case, expected: f64, seconds: f64) -> Result<SearchResult, Error> {
        let Case { graph, runtime: &Runtime { control, .. }, .. } = case;
        let (task, memory) = (&Task::default(), self.options().memory);
        let job =
            Assignment { graph, plan: &self.plan, task, memory, control, offer_tables: &|_| {} };
        if expected > MOST_OVERESTIMATE * seconds {
            return Ok(SearchResult::GaveUp);
        }
        let tried = self.executor.worker.try_tree(job, seconds, &mut self.finder.marks);
        Ok(unless_out_of_memory(tried, control)?.unwrap_or(SearchResult::GaveUp))
    }

    /// Plans for about so many seconds. Returns the plan's expected seconds, or infinity if there is none.
    fn plan_within(&mut self, case: Case, seconds: f64) -> Result<f64, Error> {
        let target = (case.goal, Shard::WHOLE);
        match self.make_plan(case.graph, case.question, target, seconds, case.runtime) {
            Ok(()) => Ok(self.plan.expected_seconds()),
            Err(Error::TooWide { .. }) => Ok(f64::INFINITY),
            Err(error) => Err(error),
        }
    }
}

/// Whether a plan that is expected to take so long should take over from turns of so many seconds.
fn is_the_better_way(expected: f64, seconds: f64) -> bool {
    expected <= INSTANT_SECONDS.max(HAND_OVER * seconds)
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
        let (cube, cycles) = (named::graph("cube").unwrap(), &Question::new(Kind::Cycles));
        let mut finder = Finder::default();
        finder.marks.fill("101101011011".bytes().map(|digit| digit - b'0'));
        assert!(finder.check(&cube, cycles).is_ok());
        finder.pins.push((Edge(0), 0));
        assert!(finder.check(&cube, cycles).is_err());
    }
}
