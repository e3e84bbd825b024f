//! Counting, finding, sampling and invariants, for one graph.

use std::ops::ControlFlow::Continue;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use tait_core::{BigUint, Invariant, Kind, Solution, Value, Vertex};

use crate::error::refusal;
use crate::graph::Graph;
use crate::limits::{DEFAULT_MEMORY, Limits, solve};
use crate::page::Page;

/// A kind of solution of one graph, with its constraints.
#[pyclass(frozen, module = "pytait._native")]
pub struct Question {
    graph: Py<Graph>,
    kind: Kind,
    pub question: tait_core::Question,
}

/// The edges between two vertices, or the one at a [place](Graph).
#[derive(FromPyObject)]
enum Edges {
    Between(u32, u32),
    At(u32),
}

#[pymethods]
impl Question {
    #[new]
    fn new(
        graph: Py<Graph>,
        kind: &str,
        require: Vec<Edges>,
        forbid: Vec<Edges>,
        ends: Vec<u32>,
    ) -> PyResult<Self> {
        let kind = Kind::ALL.iter().copied().find(|known| known.name() == kind);
        let kind = kind.ok_or_else(|| refusal("no such kind of solution"))?;
        let mut question = tait_core::Question::new(kind);
        for edges in require {
            question = match edges {
                Edges::Between(u, v) => question.require(Vertex(u), Vertex(v)),
                Edges::At(place) => question.require_edge(graph.get().edge(place)?),
            };
        }
        for edges in forbid {
            question = match edges {
                Edges::Between(u, v) => question.forbid(Vertex(u), Vertex(v)),
                Edges::At(place) => question.forbid_edge(graph.get().edge(place)?),
            };
        }
        let question = ends.into_iter().map(Vertex).fold(question, tait_core::Question::end);
        Ok(Self { graph, kind, question })
    }
}

impl Question {
    pub fn graph(&self) -> &Graph {
        self.graph.get()
    }
}

#[pyfunction]
pub fn count(py: Python, asked: &Question, limits: &Limits) -> PyResult<BigUint> {
    let graph = &asked.graph().graph;
    let tally = solve!(py, limits, graph, |solver| solver.count(graph, &asked.question)?)?;
    Ok(tally.get(asked.kind).map(BigUint::from).unwrap_or_default())
}

/// One solution, or none.
#[pyfunction]
pub fn find(py: Python, asked: &Question, limits: &Limits) -> PyResult<Page> {
    let graph = &asked.graph().graph;
    let found = solve!(py, limits, graph, |solver| {
        solver.find(graph, &asked.question)?.map(Solution::into_owned)
    })?;
    let mut page = Page::default();
    found.into_iter().for_each(|solution| page.push(asked.graph(), solution));
    Ok(page)
}

#[pyfunction]
pub fn sample(
    py: Python,
    asked: &Question,
    draws: u64,
    seed: u64,
    limits: &Limits,
) -> PyResult<Page> {
    let graph = &asked.graph().graph;
    // In Python, a draw takes about a list's header, and a pointer for each edge.
    let bytes = draws.saturating_mul(64 + 8 * graph.edge_count() as u64);
    if bytes > limits.memory.max(*DEFAULT_MEMORY) {
        return Err(PyMemoryError::new_err(format!("{draws} draws do not fit in memory")));
    }
    solve!(py, limits, graph, |solver| {
        let mut page = Page::default();
        solver.sample(graph, &asked.question, draws, seed, &mut |solution: Solution| {
            page.push(asked.graph(), solution.into_owned());
            Continue(())
        })?;
        page
    })
}

#[pyfunction]
pub fn invariant(py: Python, graph: &Graph, name: &str, limits: &Limits) -> PyResult<Py<PyAny>> {
    let (graph, invariant) = (&graph.graph, invariant_named(name)?);
    to_python(py, &solve!(py, limits, graph, |solver| solver.invariant(graph, invariant)?)?)
}

/// The name may have `_` in place of `-`.
pub fn invariant_named(name: &str) -> PyResult<Invariant> {
    Invariant::named(&name.replace('_', "-")).ok_or_else(|| {
        let names = Vec::from_iter(Invariant::ALL.iter().map(|known| known.name())).join(", ");
        refusal(format!("there is no invariant {name:?}; the names are {names}"))
    })
}

pub fn to_python(py: Python, value: &Value) -> PyResult<Py<PyAny>> {
    match value {
        Value::Test(holds) => holds.into_py_any(py),
        Value::Number(number) => number.into_py_any(py),
        Value::Count(count) => match count.to_u128() {
            Some(small) => small.into_py_any(py),
            None => BigUint::from(count).into_py_any(py),
        },
        Value::Fraction(fraction) => {
            let terms = (fraction.numerator(), fraction.denominator());
            Ok(py.import("fractions")?.call_method1("Fraction", terms)?.unbind())
        }
        _ => Ok(py.None()),
    }
}
