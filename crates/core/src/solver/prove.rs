//! Proving to others that there is no solution.

use super::SolverState;
use crate::engines::sat::{Instance, Sat};
use crate::engines::witness::SearchResult;
use crate::kinds::definition;
use crate::run::{Runtime, table_bytes};
use crate::solution::Marks;
use crate::{Engine, Error, Graph, Kind, Question};

/// A proof that a graph has no coloring, or no Hamiltonian cycle, which any DRAT checker can check.
///
/// The formula is about the graph as it is, with no reduction. The manual lists its clauses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// A formula that each solution would satisfy, in DIMACS form.
    pub formula: String,
    /// Its refutation, as DRAT text.
    pub refutation: String,
}

impl SolverState {
    /// See [`Solver::prove`](super::Solver::prove).
    pub fn prove(
        &mut self,
        graph: &Graph,
        question: &Question,
        &mut Runtime { control, .. }: &mut Runtime,
    ) -> Result<Option<Proof>, Error> {
        let kind = question.single_kind()?;
        if !matches!(kind, Kind::Colorings | Kind::Cycles) {
            return Err(Error::Unsupported("there are proofs only for colorings and cycles"));
        }
        let (coverage, memory) = (definition(kind).coverage(), table_bytes(self.options().memory));
        let constraints =
            question.constrained_edges(graph, coverage).collect::<Result<Vec<_>, _>>()?;
        let solve = || {
            let instance = Instance { graph, coverage, pins: &[], question, memory, control };
            let mut sat = Sat::with_proof(instance)?;
            constraints.iter().for_each(|(edges, is_required)| sat.constrain(edges, *is_required));
            Ok((sat.run(f64::INFINITY, &mut Marks::default())?, sat))
        };
        control.report_activity(Some("to write a proof"));
        let solved = solve();
        control.report_activity(None);
        let (result, sat) = match solved {
            Err(Error::Memory { .. }) if control.work_budget().is_finite() => Err(Error::Deferred),
            solved => solved,
        }?;
        self.stats_mut().steps += sat.steps();
        self.stats_mut().note_engine(Engine::Sat);
        match (result, sat.into_proof()) {
            (SearchResult::Found, _) => Ok(None),
            (SearchResult::Refuted, Some((formula, refutation))) => {
                Ok(Some(Proof { formula, refutation }))
            }
            _ => Err(Error::Inconsistent("the solver ended without an answer")),
        }
    }
}
