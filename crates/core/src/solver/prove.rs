//! Proving to others that there is no solution.

use super::SolverState;
use crate::engines::sat::{Instance, Sat};
use crate::engines::witness::SearchResult;
use crate::explain::{Entry, Method};
use crate::run::{Runtime, table_bytes};
use crate::solution::Marks;
use crate::tuning::sat::STEP;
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
        question.check(graph)?;
        if !matches!(kind, Kind::Colorings | Kind::Cycles) {
            return Err(Error::Unsupported("there are proofs only for colorings and cycles"));
        }
        let (coverage, memory) =
            (question.definition(kind).coverage(), table_bytes(self.options().memory));
        let constraints =
            question.constrained_edges(graph, coverage).collect::<Result<Vec<_>, _>>()?;
        let solve = || {
            let palette = question.palette_problem(graph);
            let instance = Instance {
                graph,
                coverage,
                pins: &[],
                question,
                palette,
                uses_symmetry: true,
                memory,
                control,
            };
            let mut sat = Sat::with_proof(instance)?;
            constraints.iter().for_each(|(edges, is_required)| sat.constrain(edges, *is_required));
            Ok((sat.run(u64::MAX, &mut Marks::default())?, sat))
        };
        let (result, sat) =
            self.explained(("prove that there are no", question, graph), control, |solver| {
                control.report_activity(Some("to write a proof"));
                let solved: Result<_, Error> = solve();
                control.report_activity(None);
                let ((result, sat), stats) = (solved?, solver.stats_mut());
                stats.steps += sat.steps();
                stats.note_plan([Method::Engine(Engine::Sat)].into_iter().collect());
                Entry {
                    name: &Engine::Sat,
                    estimate: None,
                    work: STEP * sat.steps(),
                    outcome: &"ran to its end",
                }
                .tell(control);
                Ok((result, sat))
            })?;
        match (result, sat.into_proof()) {
            (SearchResult::Found, _) => Ok(None),
            (SearchResult::Refuted, Some((formula, refutation))) => {
                Ok(Some(Proof { formula, refutation }))
            }
            _ => Err(Error::Inconsistent("the solver ended without an answer")),
        }
    }
}
