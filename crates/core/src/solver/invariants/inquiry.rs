//! What the invariants of one graph share: the values that are known, and the verbs of the solver.

use std::ops::ControlFlow;

use super::{Invariant, Method, Value, palettes};
use crate::engines::witness::{Augmenter, Kempe};
use crate::run::{Runtime, table_bytes};
use crate::solution::Marks;
use crate::solver::SolverState;
use crate::{Error, Graph, Kind, Palette, Question, Shard, Solution, Vertex, explain};

/// What is known of the latest graph, and memory that is used again for the next.
#[derive(Default)]
pub(crate) struct Known {
    graph: Graph,
    values: Vec<(Invariant, Value)>,
    pub(super) palettes: Vec<(String, Palette)>,
    pub(super) kempe: Kempe,
    pub(super) augmenter: Augmenter,
    pub(super) marks: Marks,
    subgraph: Graph,
}

pub(super) struct Inquiry<'a, 'r> {
    pub graph: &'a Graph,
    pub known: &'a mut Known,
    pub solver: &'a mut SolverState,
    pub runtime: &'a mut Runtime<'r>,
}

impl SolverState {
    /// See [`Solver::invariant`](crate::Solver::invariant). It covers all shards.
    pub fn invariant(
        &mut self,
        graph: &Graph,
        invariant: Invariant,
        runtime: &mut Runtime,
    ) -> Result<Value, Error> {
        let mut known = self.known.take().unwrap_or_default();
        if known.graph != *graph {
            known.graph.copy_from(graph);
            known.values.clear();
        }
        let runtime = &mut Runtime { shard: Shard::WHOLE, sink: runtime.sink, ..*runtime };
        let value = self.explained(("work out", &invariant, graph), runtime.control, |solver| {
            let mut inquiry = Inquiry { graph, known: &mut known, solver, runtime };
            // Only a count or a test of existence is left wholly to the verbs.
            if inquiry.recall(invariant).is_some()
                || !matches!(invariant.method(), Method::Exists(_) | Method::Solutions(_))
            {
                inquiry.note_direct();
            }
            inquiry.value(invariant)
        });
        self.known = Some(known);
        value
    }
}

impl Inquiry<'_, '_> {
    pub fn value(&mut self, invariant: Invariant) -> Result<Value, Error> {
        if let Some(value) = self.recall(invariant) {
            return Ok(value.clone());
        }
        self.runtime.control.check()?;
        let value = match invariant.method() {
            Method::Exists(kind) => Value::Test(self.exists(kind)?),
            Method::Solutions(kind) => {
                let tally = self.solver.count(self.graph, &Question::new(kind), self.runtime)?;
                Value::Count(tally.get(kind).cloned().unwrap_or_default())
            }
            Method::Test(holds) => Value::Test(holds(self)?),
            Method::Conjecture(palette) => Value::Test(palettes::conjecture_holds(self, palette)?),
            Method::Fraction(of) => of(self)?.map_or(Value::Undefined, Value::Fraction),
            Method::Number(of) => {
                of(self)?.map_or(Value::Undefined, |number| Value::Number(number as u64))
            }
            Method::Count(of) => {
                of(self)?.map_or(Value::Undefined, |count| Value::Count(u128::from(count).into()))
            }
        };
        self.known.values.push((invariant, value.clone()));
        Ok(value)
    }

    pub fn recall(&self, invariant: Invariant) -> Option<&Value> {
        self.known.values.iter().find(|known| known.0 == invariant).map(|known| &known.1)
    }

    pub fn holds(&mut self, test: Invariant) -> Result<bool, Error> {
        Ok(self.value(test)? == Value::Test(true))
    }

    pub fn number(&mut self, invariant: Invariant) -> Result<Option<usize>, Error> {
        Ok(if let Value::Number(number) = self.value(invariant)? {
            Some(number as usize)
        } else {
            None
        })
    }

    /// A Hamiltonian cycle gives a path, and in a cubic graph a coloring.
    fn exists(&mut self, kind: Kind) -> Result<bool, Error> {
        let is_known = |test, holds| self.recall(test) == Some(&Value::Test(holds));
        let exists = match kind {
            Kind::Paths if is_known(Invariant::Hamiltonian, true) => true,
            Kind::Colorings if is_known(Invariant::Hamiltonian, true) && self.graph.is_cubic() => {
                true
            }
            Kind::Cycles if is_known(Invariant::Colorable, false) && self.graph.is_cubic() => false,
            _ => return self.solver.exists(self.graph, &Question::new(kind), self.runtime),
        };
        self.note_direct();
        Ok(exists)
    }

    fn note_direct(&mut self) {
        self.solver.stats_mut().answered.insert(explain::Method::Direct);
    }

    /// Answers a question that no checkpoint keeps, about any graph.
    pub fn ask(&mut self, graph: &Graph, question: &Question) -> Result<bool, Error> {
        self.solver.exists(graph, question, &mut Runtime { sink: &mut (), ..*self.runtime })
    }

    /// Whether a graph has a solution once some different vertices are removed.
    pub fn exists_without(
        &mut self,
        graph: &Graph,
        kind: Kind,
        removed: &[Vertex],
    ) -> Result<bool, Error> {
        let number =
            |end: Vertex| end.0 - removed.iter().map(|&gone| u32::from(gone < end)).sum::<u32>();
        let kept = graph
            .edges()
            .map(|edge| graph.ends(edge))
            .filter(|[u, v]| !removed.contains(u) && !removed.contains(v));
        let (Known { subgraph, .. }, vertices) =
            (&mut *self.known, graph.vertex_count() - removed.len());
        let assigned = subgraph.assign(vertices, kept.map(|[u, v]| (number(u), number(v))));
        assigned.map_err(|_| Error::Inconsistent("a subgraph is no graph"))?;
        self.solver.exists(
            subgraph,
            &Question::new(kind),
            &mut Runtime { sink: &mut (), ..*self.runtime },
        )
    }

    /// A number of each component, combined. It is undefined if one of them is.
    pub fn by_components(
        &mut self,
        invariant: Invariant,
        combine: fn(usize, usize) -> usize,
    ) -> Result<Option<usize>, Error> {
        let (mut combined, known) = (0, &mut Known::default());
        for graph in &self.graph.component_graphs() {
            known.values.clear();
            let runtime = &mut Runtime { sink: &mut (), ..*self.runtime };
            match (Inquiry { graph, known, solver: self.solver, runtime }).number(invariant)? {
                Some(number) => combined = combine(combined, number),
                None => return Ok(None),
            }
        }
        Ok(Some(combined))
    }

    /// Whether the test holds for each of about so many cases.
    pub fn for_all<T>(
        &mut self,
        (cases, count): (impl Iterator<Item = T>, usize),
        mut test: impl FnMut(&mut Self, T) -> Result<bool, Error>,
    ) -> Result<bool, Error> {
        for (done, case) in cases.enumerate() {
            if !test(self, case)? {
                return Ok(false);
            }
            self.runtime.control.report((done + 1) as f64 / count.max(done + 1) as f64);
        }
        Ok(true)
    }

    /// Visits the graph's solutions, until the visitor has had enough or fails.
    pub fn list(
        &mut self,
        kind: Kind,
        mut visit: impl FnMut(&Marks) -> Result<ControlFlow<()>, Error>,
    ) -> Result<(), Error> {
        let (mut failure, control) = (None, self.runtime.control);
        let sink = &mut |solution: Solution| {
            control.add_work(0, 1);
            visit(solution.marks()).unwrap_or_else(|error| {
                failure = Some(error);
                ControlFlow::Break(())
            })
        };
        let runtime = &mut Runtime { sink: &mut (), ..*self.runtime };
        self.solver.list(self.graph, &Question::new(kind), sink, runtime)?;
        failure.map_or(Ok(()), Err)
    }

    /// A check that fails if an invariant may not keep so many bytes.
    pub fn memory_check(&self) -> impl Fn(usize) -> Result<(), Error> + use<> {
        let memory = table_bytes(self.solver.options().memory);
        move |bytes| match bytes <= memory {
            true => Ok(()),
            false => Err(Error::Memory { needed: (bytes as u64).saturating_mul(2) }),
        }
    }

    /// How many solutions there are, unless they do not fit in memory with so many bytes each.
    pub fn count_to_keep(&mut self, solutions: Invariant, bytes: usize) -> Result<usize, Error> {
        let count = self.value(solutions)?.to_count().unwrap_or_default().to_f64() as usize;
        self.memory_check()(count.saturating_mul(bytes)).map(|()| count)
    }
}

/// The ends of each edge that is not a loop.
pub(super) fn adjacent_pairs(graph: &Graph) -> impl Iterator<Item = [Vertex; 2]> {
    graph.edges().map(|edge| graph.ends(edge)).filter(|[u, v]| u != v)
}

/// Each two different vertices that are not adjacent. Pairs that follow one another mostly have no vertex in
/// common, so that a counterexample is soon met.
pub(super) fn other_pairs(graph: &Graph) -> impl Iterator<Item = [Vertex; 2]> {
    let vertices = graph.vertex_count() as u32;
    let all = (1..vertices)
        .flat_map(move |gap| (gap..vertices).map(move |v| [Vertex(v - gap), Vertex(v)]));
    all.filter(|&[u, v]| graph.links(u).iter().all(|link| link.to != v))
}
