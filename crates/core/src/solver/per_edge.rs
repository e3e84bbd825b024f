//! Counting by edge: the sums over all tasks, for each edge.

use std::ops::ControlFlow::{self, Continue};

use super::SolverState;
use super::checks::check_edge_counts;
use crate::kind::Coverage;
use crate::kinds::definition;
use crate::run::{
    Assignment, Monitor, Outbound, Position, Resume, Runtime, Style, TaskHandler, Worker,
};
use crate::{Count, Error, Graph, Question};

/// How many solutions use each edge.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct EdgeCounts {
    /// The number of all solutions.
    pub total: Count,
    /// The number that use each edge, in the order of the edges.
    pub edges: Vec<Count>,
}

impl EdgeCounts {
    fn add(&mut self, total: &Count, edges: Vec<Count>) {
        self.total += total;
        match self.edges.is_empty() {
            true => self.edges = edges,
            false => self.edges.iter_mut().zip(&edges).for_each(|(sum, count)| *sum += count),
        }
    }
}

struct CountingByEdge;

impl TaskHandler for CountingByEdge {
    type Output = EdgeCounts;

    const STYLE: Style = Style::Serial;

    fn run(
        &self,
        worker: &mut Worker,
        job: Assignment,
        _: Resume,
        outbound: &mut Outbound<EdgeCounts>,
    ) -> Result<ControlFlow<()>, Error> {
        let ranked = worker.rank(job)?;
        outbound.output.add(ranked.total(), ranked.count_by_edge(&worker.context(job))?);
        Ok(Continue(()))
    }
}

impl SolverState {
    /// See [`Solver::count_by_edge`](super::Solver::count_by_edge).
    pub fn count_by_edge(
        &mut self,
        graph: &Graph,
        question: &Question,
        runtime: &mut Runtime,
    ) -> Result<EdgeCounts, Error> {
        let coverage = definition(question.single_kind()?).coverage();
        if coverage == Coverage::EveryEdge {
            return Err(Error::Unsupported("every coloring uses every edge"));
        }
        let mut counts = EdgeCounts::default();
        let add = &mut |group: &mut EdgeCounts, _: &mut Monitor| {
            counts.add(&group.total, std::mem::take(&mut group.edges));
            Ok(Continue(()))
        };
        self.explained(("count by edge the", question, graph), runtime.control, |solver| {
            solver.plan_ranks(graph, question, runtime.shard, runtime)?;
            solver.run(graph, &mut Position::default(), &CountingByEdge, add, runtime)
        })?;
        // There may have been no task at all.
        counts.edges.resize(graph.edge_count(), Count::ZERO);
        check_edge_counts(graph, coverage.degree(), &counts).map(|()| counts)
    }
}
