//! Why a run ended early.

use std::io;

use tait_core::Error::{
    Cancelled, Deferred, NoSuchEdge, NoSuchEdgeNumber, NoSuchVertex, TimedOut, Unsupported,
};
use tait_formats::Entry;

/// Why a run ended early.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A question went unanswered.
    #[error(transparent)]
    Solver(#[from] tait_core::Error),
    /// A graph could not be read.
    #[error(transparent)]
    Input(#[from] tait_formats::Error),
    /// The system refused something.
    #[error("cannot {action}: {cause}")]
    #[non_exhaustive]
    Io {
        /// What was tried, such as "write out.txt".
        action: String,
        /// The system's answer.
        cause: io::Error,
    },
    /// A request was refused for this reason. From a stream's command, it is about the present graph.
    #[error("{0}")]
    Refused(String),
    /// Something went wrong with one graph of a stream.
    #[error("{place}: {cause}")]
    #[non_exhaustive]
    InGraph {
        /// The input, the place in it, and the graph's number.
        place: String,
        /// What went wrong.
        cause: Box<Error>,
    },
    /// A checkpoint was refused for this reason, and is left as it was.
    #[error("{0}")]
    Checkpoint(String),
    /// A stream's command failed for a reason of its own. No stream passes over this.
    #[error(transparent)]
    Command(Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    /// Whether a [`Cancel`](crate::Cancel) ended the run.
    pub fn is_cancelled(&self) -> bool {
        matches!(self, Self::Solver(Cancelled))
    }

    /// Whether the deadline ended the run.
    pub fn is_timed_out(&self) -> bool {
        matches!(self, Self::Solver(TimedOut))
    }

    /// For `map_err`: the system's refusal of an action.
    pub fn io(action: impl std::fmt::Display) -> impl FnOnce(io::Error) -> Self {
        move |cause| Self::Io { action: action.to_string(), cause }
    }

    /// Names the graph, if the error is about it.
    pub fn in_graph(self, entry: &Entry) -> Self {
        match self {
            Self::Solver(Cancelled | TimedOut | Deferred) => self,
            Self::Solver(_) | Self::Refused(_) => {
                Self::InGraph { place: place_of(entry), cause: Box::new(self) }
            }
            _ => self,
        }
    }

    /// Whether the fault lies in one graph, so that a stream can go on without it.
    pub fn is_skippable(&self) -> bool {
        match self {
            Self::Input(error) => !matches!(error.cause, tait_formats::Cause::Unreadable(_)),
            Self::InGraph { cause, .. } => {
                matches!(
                    **cause,
                    Self::Refused(_)
                        | Self::Solver(
                            Unsupported(_) | NoSuchEdge(..) | NoSuchEdgeNumber(_) | NoSuchVertex(_)
                        )
                )
            }
            _ => false,
        }
    }
}

/// The input, the place in it, and the graph's number.
pub(crate) fn place_of(entry: &Entry) -> String {
    format!("{}: {}: graph {}", entry.file, entry.place, entry.number)
}
