//! How a run ends: its message and its exit status.

use std::io::ErrorKind;
use std::process::ExitCode;

use tait_parallel::Error;

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Done = 0,
    /// A graph had no solution to find or to sample, or a solution was wrong.
    Negative = 1,
    Refused = 2,
    /// The time or the memory ran out.
    Limited = 3,
    Interrupted = 130,
    Terminated = 143,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        (status as u8).into()
    }
}

/// A usage error, or any other request that is turned down.
pub fn refuse<T>(reason: impl Into<String>) -> Result<T, Error> {
    Err(Error::Refused(reason.into()))
}

/// The status for an error, and what to say. A closed pipe is no failure.
pub fn explain(error: &Error) -> (Status, Option<String>) {
    match error {
        Error::Io { cause, .. } if cause.kind() == ErrorKind::BrokenPipe => (Status::Done, None),
        Error::InGraph { place, cause, .. } => {
            let (status, message) = explain(cause);
            (status, message.map(|message| format!("{place}: {message}")))
        }
        Error::Solver(tait_core::Error::Memory { needed, .. }) => {
            let advice = format!(
                "the work does not fit in the memory limit; --memory {}M should do",
                needed.div_ceil(1 << 20)
            );
            (Status::Limited, Some(advice))
        }
        Error::Solver(tait_core::Error::TooWide { .. }) => {
            (Status::Limited, Some(error.to_string()))
        }
        _ => (Status::Refused, Some(error.to_string())),
    }
}
