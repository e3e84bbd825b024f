//! The solution that was found last: getting one from a plan, and checking it.

use std::ops::ControlFlow::{self, Break, Continue};

use crate::plan::EngineSetup;
use crate::question::{PathConstraints, Pin};
use crate::run::{Assignment, Outbound, Resume, Style, TaskHandler, Worker};
use crate::solution::Marks;
use crate::work::Work;
use crate::{Error, Graph, Question, Tally};

/// Checks a solution against its definition and the constraints.
pub(super) fn check(
    graph: &Graph,
    question: &Question,
    pins: &[Pin],
    marks: &Marks,
    scratch: &mut Vec<u8>,
) -> Result<(), Error> {
    let definition = question.definition(question.single_kind()?);
    let PathConstraints { ends, bundles } = question.path_constraints(graph, definition.coverage());
    let obeys = pins.iter().all(|&(edge, mark)| marks.get(edge) == mark)
        && bundles.iter().all(|edges| edges.iter().any(|&edge| marks.get(edge) == 1))
        && ends.iter().all(|&end| {
            graph.links(end).iter().filter(|link| marks.get(link.edge) == 1).count() < 2
        });
    match obeys && definition.is_solution(graph, marks, scratch) {
        true => Ok(()),
        false => Err(Error::Inconsistent("a solution that was found is not one")),
    }
}

/// Stops at the first solution, in the order of the tasks.
pub(super) struct FirstSolution;

impl TaskHandler for FirstSolution {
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
        let is_counted = matches!(job.subplan().setup, EngineSetup::Order { .. })
            && job.plan.most_tasks() == 1
            && job.control.threads() > 1;
        if is_counted {
            let mut tally = Tally::default();
            worker.count(job, None, Work::MAX, &mut tally)?;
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Edge, Kind, named};

    #[test]
    fn a_solution_must_obey_its_pins() {
        let (cube, cycles) = (named::graph("cube").unwrap(), &Question::new(Kind::Cycles));
        let mut marks = Marks::default();
        marks.fill("101101011011".bytes().map(|digit| digit - b'0'));
        assert!(check(&cube, cycles, &[], &marks, &mut Vec::new()).is_ok());
        assert!(check(&cube, cycles, &[(Edge(0), 0)], &marks, &mut Vec::new()).is_err());
    }
}
