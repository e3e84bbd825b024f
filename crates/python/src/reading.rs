//! The graphs of a Python file object.

use std::io::{self, Read};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use tait_formats::{Format, Label};

use crate::error::refusal;
use crate::graph::Graph;

/// An iterator over graphs, each with its labels and with notes on how it was read.
#[pyclass(module = "pytait._native")]
pub struct Reader {
    /// Python demands a type that threads can share. Only one at a time can call `__next__`.
    reader: Mutex<tait_formats::Reader<'static>>,
    failure: Arc<OnceLock<PyErr>>,
}

/// A method such as a file's `read1`, and the exception that it has raised.
struct Source(Py<PyAny>, Arc<OnceLock<PyErr>>);

impl Read for Source {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let bytes = Python::attach(|py| -> PyResult<PyBackedBytes> {
            py.check_signals()?;
            Ok(self.0.call1(py, (buffer.len(),))?.extract(py)?)
        });
        let bytes = bytes.map_err(|exception| {
            _ = self.1.set(exception);
            io::Error::other("an exception was raised")
        })?;
        let room = buffer.get_mut(..bytes.len());
        room.ok_or_else(|| io::Error::other("the file gave too many bytes"))?
            .copy_from_slice(&bytes);
        Ok(bytes.len())
    }
}

#[pymethods]
impl Reader {
    #[new]
    fn new(name: &str, read: Py<PyAny>, format: Option<&str>) -> PyResult<Self> {
        let failure = Arc::default();
        let mut reader = tait_formats::Reader::new(name, Source(read, Arc::clone(&failure)));
        if let Some(name) = format {
            let format =
                Format::ALL.iter().find(|known| known.name() == name).ok_or_else(|| {
                    let names =
                        Vec::from_iter(Format::ALL.iter().map(|known| known.name())).join(", ");
                    refusal(format!("there is no format {name:?}; the names are {names}"))
                })?;
            reader = reader.with_format(*format);
        }
        Ok(Self { reader: Mutex::new(reader), failure })
    }

    fn __iter__(reader: PyRef<Self>) -> PyRef<Self> {
        reader
    }

    fn __next__(&mut self, py: Python) -> PyResult<Option<(Graph, Py<PyAny>, Vec<String>)>> {
        let next = self.reader.get_mut().unwrap_or_else(PoisonError::into_inner).next();
        if let Some(exception) = self.failure.get() {
            return Err(exception.clone_ref(py));
        }
        let Some(entry) = next.transpose().map_err(refusal)? else { return Ok(None) };
        let label = |vertex| match entry.labels.get(vertex) {
            Label::Number(number) => number.into_py_any(py),
            Label::Text(text) => text.into_py_any(py),
        };
        let labels = match entry.labels.first_number() {
            Some(0) => None,
            _ => Some(entry.graph.vertices().map(label).collect::<PyResult<Vec<_>>>()?),
        };
        let notes = tait_parallel::Notice::of(&entry).map(|note| note.to_string()).collect();
        Ok(Some((entry.graph.into(), labels.into_py_any(py)?, notes)))
    }
}
