//! A task's solutions, numbered so that any of them can be found at once.

use std::ops::ControlFlow;

use super::sweep::Context;
use crate::solution::{Marks, RawSink};
use crate::work::Work;
use crate::{Count, Error, Graph};

/// Solutions in a fixed order. Threads may list different ranks at once.
pub(crate) trait RankedSolutions: Send + Sync {
    fn total(&self) -> &Count;

    /// The work that it took to number them.
    fn work(&self) -> Work;

    /// Sends out the solutions from this rank on, until the sink has had enough.
    fn list(&self, rank: Count, sink: &mut RawSink);

    /// How many solutions use each edge.
    fn count_by_edge(&self, context: &Context) -> Result<Vec<Count>, Error>;
}

/// Solutions that are numbered by being kept.
pub(crate) struct KeptSolutions {
    edges: usize,
    solutions: Vec<Marks>,
    total: Count,
    work: Work,
}

impl KeptSolutions {
    pub fn new(graph: &Graph, solutions: Vec<Marks>, work: Work) -> Self {
        Self { edges: graph.edge_count(), total: (solutions.len() as u128).into(), solutions, work }
    }

    /// Keeps all that `list` sends out, unless they do not fit. That returns its work.
    pub fn of(
        context: &Context,
        list: impl FnOnce(&mut RawSink) -> Result<Work, Error>,
    ) -> Result<Self, Error> {
        let (mut solutions, mut bytes) = (Vec::new(), 0);
        let work = list(&mut |marks: &mut Marks| {
            solutions.push(marks.clone());
            bytes += marks.bytes_to_keep();
            if bytes > context.memory { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        match bytes > context.memory {
            true => Err(Error::Memory { needed: 2 * context.memory as u64 }),
            false => Ok(Self::new(context.graph, solutions, work)),
        }
    }

    /// The one solution that has no edge.
    pub fn with_no_edge(graph: &Graph) -> Self {
        let mut marks = Marks::default();
        marks.reset(graph.edge_count());
        Self::new(graph, vec![marks], Work::ZERO)
    }
}

impl RankedSolutions for KeptSolutions {
    fn total(&self) -> &Count {
        &self.total
    }

    fn work(&self) -> Work {
        self.work
    }

    fn list(&self, rank: Count, sink: &mut RawSink) {
        let mut rest = self.solutions.iter().skip(rank.saturating_u64() as usize);
        _ = rest.try_for_each(|solution| sink(&mut solution.clone()));
    }

    fn count_by_edge(&self, _: &Context) -> Result<Vec<Count>, Error> {
        let (mut counts, mut empty) = (vec![0u128; self.edges], Marks::default());
        for solution in &self.solutions {
            empty.reset(self.edges);
            empty.follow(solution, |edge| counts[edge] += 1);
        }
        Ok(counts.into_iter().map(Count::from).collect())
    }
}
