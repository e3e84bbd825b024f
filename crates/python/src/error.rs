//! Errors as Python's exceptions.

use std::fmt::Display;

use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyTimeoutError, PyValueError};
use pyo3::prelude::*;
use tait_core::Error::{Inconsistent, Memory, TimedOut, TooWide};
use tait_parallel::Error;

/// The exception for bad input.
pub fn refusal(reason: impl Display) -> PyErr {
    PyValueError::new_err(reason.to_string())
}

pub fn timed_out() -> PyErr {
    PyTimeoutError::new_err("stopped by the timeout before the end")
}

/// The exception for an error. Its message begins with `place`.
pub fn exception(place: &str, error: &Error) -> PyErr {
    let message = format!("{place}{error}");
    match error {
        Error::Solver(TimedOut) => timed_out(),
        Error::Solver(Memory { needed, .. }) => {
            let (shift, unit) = if needed >> 33 == 0 { (20, 'M') } else { (30, 'G') };
            let size = needed.div_ceil(1 << shift);
            let advice = format!("memory=\"{size}{unit}\" should do");
            PyMemoryError::new_err(format!(
                "{place}the work does not fit in the memory limit; {advice}"
            ))
        }
        Error::Solver(TooWide { .. }) => PyMemoryError::new_err(message),
        Error::Solver(Inconsistent(_)) => PyRuntimeError::new_err(message),
        Error::Io { .. } => PyOSError::new_err(message),
        _ => refusal(message),
    }
}
