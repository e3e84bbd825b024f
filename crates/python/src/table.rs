//! The invariants of many graphs, which go to all cores as a stream.

use std::sync::OnceLock;

use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use tait_core::Error::{Cancelled, Deferred, TimedOut};
use tait_core::{Invariant, Value};
use tait_formats::Entry;
use tait_parallel::{Backend, Error, Input, Job, Output, Stream};

use crate::error::{exception, refusal};
use crate::limits::{Limits, Watch};
use crate::verbs::{invariant_named, to_python};

/// The loops that hold the GIL let it go, or look for a signal, after this many graphs.
const GRAPHS_BETWEEN_CHECKS: usize = 4096;

/// The number of vertices, and the values.
type Row = (usize, Vec<Value>);

/// A dict for each graph. `to_sparse6` is called with the index and the object of each graph that is
/// not yet a plain line of graph6 or sparse6.
#[pyfunction]
pub fn invariants<'py>(
    graphs: &Bound<'py, PyAny>,
    to_sparse6: &Bound<'py, PyAny>,
    names: Vec<Bound<'py, PyString>>,
    limits: &Limits,
) -> PyResult<Vec<Bound<'py, PyDict>>> {
    let py = graphs.py();
    let invariants = names.iter().map(|name| invariant_named(&name.to_cow()?));
    let invariants = invariants.collect::<PyResult<Vec<_>>>()?;
    let (text, count) = to_lines(graphs, to_sparse6, limits)?;
    let (rows, watch) = (vec![OnceLock::new(); count], Watch::default());
    limits.supervise(py, &watch, || fill(&rows, text, &invariants, limits, &watch))??;

    let rows = rows.into_iter().flat_map(OnceLock::into_inner).enumerate();
    let to_dict = |(index, (vertices, values)): (usize, Row)| {
        if index.is_multiple_of(GRAPHS_BETWEEN_CHECKS) {
            py.check_signals()?;
        }
        let dict = PyDict::new(py);
        dict.set_item(intern!(py, "graph"), index + 1)?;
        dict.set_item(intern!(py, "vertices"), vertices)?;
        for (name, value) in names.iter().zip(&values) {
            dict.set_item(name, to_python(py, value)?)?;
        }
        Ok(dict)
    };
    rows.map(to_dict).collect()
}

/// A line for each graph, and their number.
fn to_lines(
    graphs: &Bound<PyAny>,
    to_sparse6: &Bound<PyAny>,
    limits: &Limits,
) -> PyResult<(Vec<u8>, usize)> {
    let (mut text, mut count) = (Vec::new(), 0usize);
    for graph in graphs.try_iter()? {
        let graph = graph?;
        let line = graph.cast::<PyString>().ok().and_then(|line| line.to_cow().ok());
        match line.as_deref().map(str::trim_ascii).filter(|line| is_plain(line)) {
            Some(line) => text.extend(line.as_bytes()),
            None => text.extend(to_sparse6.call1((count, &graph))?.extract::<String>()?.as_bytes()),
        }
        text.push(b'\n');
        count += 1;
        if count.is_multiple_of(GRAPHS_BETWEEN_CHECKS) {
            // Other threads get their turn, as they would in a loop of Python's.
            graphs.py().detach(|| ());
        }
        // One graph may take any time to come from a generator, or to convert.
        limits.check(graphs.py())?;
    }
    Ok((text, count))
}

/// Whether a reader takes the text for just one graph, sound or not.
fn is_plain(line: &str) -> bool {
    let body = line.strip_prefix(':').unwrap_or(line);
    body.bytes().fold(!body.is_empty(), |all, byte| all & matches!(byte, b'?'..=b'~'))
}

/// Sets each row, or fails.
fn fill(
    rows: &[OnceLock<Row>],
    text: Vec<u8>,
    invariants: &[Invariant],
    limits: &Limits,
    watch: &Watch,
) -> PyResult<()> {
    let place = |number: u64| format!("graphs[{}]: ", number - 1);
    let answer = |entry: &Entry, backend: &mut Backend| {
        let values = invariants.iter().map(|&invariant| backend.invariant(&entry.graph, invariant));
        let values = values.collect::<Result<_, _>>().map_err(|error| match error {
            Error::Solver(Cancelled | Deferred | TimedOut) => error,
            _ => Error::Command(exception(&place(entry.number), &error).into()),
        })?;
        _ = rows[entry.number as usize - 1].set((entry.graph.vertex_count(), values));
        Ok(())
    };
    let input = Input::new().bytes("graphs", text).format(tait_formats::Format::Graph6);
    let report = limits.runner(watch).and_then(|mut runner| {
        Stream::new(Job::new("invariants")).run(&mut runner, input, &mut Output::memory(), &answer)
    });
    report.map(drop).map_err(|error| match error {
        Error::Input(error) => refusal(format!("{}{}", place(error.graph), error.cause)),
        Error::Command(error) => error.downcast().map_or_else(refusal, |exception| *exception),
        _ => exception("", &error),
    })
}
