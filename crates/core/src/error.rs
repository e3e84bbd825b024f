//! Why a question went unanswered.

use crate::{Edge, Fraction, Simd, Vertex};

/// Why a question went unanswered.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The chosen engine cannot answer this question on this graph, or the question makes no sense.
    #[error("{0}")]
    Unsupported(&'static str),
    /// A required or forbidden edge is not in the graph.
    #[error("there is no edge between {0} and {1}")]
    NoSuchEdge(Vertex, Vertex),
    /// The processor lacks the chosen vector instructions.
    #[error("this processor has no {0} instructions")]
    SimdUnavailable(Simd),
    /// The work does not fit in the memory limit, however it is split.
    #[error("the memory limit is too low: about {needed} bytes would do")]
    #[non_exhaustive]
    Memory {
        /// An estimate of a limit that is high enough, in bytes.
        needed: u64,
    },
    /// Only a sweep can answer, and no order or tree was found that is narrow enough.
    #[error(
        "no memory would be enough: the narrowest order or tree has a cut of {width} edges, \
         and a sweep takes at most {most}"
    )]
    #[non_exhaustive]
    TooWide {
        /// The widest cut of the best order or tree.
        width: usize,
        /// The widest cut that a sweep takes.
        most: usize,
    },
    /// The run was stopped from outside.
    #[error("cancelled")]
    Cancelled,
    /// A check of the library's own work, or of a saved plan, failed. No answer is given.
    #[error("internal check failed: {0}")]
    Inconsistent(&'static str),
    /// The deadline has passed.
    #[error("the deadline has passed")]
    TimedOut,
    /// An edge that is required or forbidden by its number is not in the graph.
    #[error("there is no edge number {0}")]
    NoSuchEdgeNumber(Edge),
    /// A graph of a stream is too much for one thread's share of time, memory or output. The stream
    /// takes it up again with all threads. This crate never fails so: only a stream's backend does.
    #[error("deferred")]
    Deferred,
    /// The output, the checkpoint or the pool of threads failed. `tait-parallel` knows the cause, and
    /// gives that in its place.
    #[doc(hidden)]
    #[error("the runtime failed")]
    Runtime,
    /// A vertex that is to be an end of a path is not in the graph.
    #[error("there is no vertex {0}")]
    NoSuchVertex(Vertex),
    /// The circular flow number cannot be narrowed further, as that needs a palette with too many colors.
    #[error(
        "the circular flow number is above {above} and at most {at_most}; to tell more needs too large a palette"
    )]
    #[non_exhaustive]
    FlowTooFine {
        /// There is no flow for this fraction.
        above: Fraction,
        /// There is one for this.
        at_most: Fraction,
    },
}

impl Error {
    /// Multiplies the bytes that a lack of memory asks for.
    pub(crate) fn scaled(self, factor: f64) -> Self {
        match self {
            Self::Memory { needed } => Self::Memory { needed: (needed as f64 * factor) as u64 },
            other => other,
        }
    }

    /// Adds, to a lack of memory, the bytes that are in use elsewhere.
    pub(crate) fn beside(self, taken: usize) -> Self {
        match self {
            Self::Memory { needed } => Self::Memory { needed: needed.saturating_add(taken as u64) },
            other => other,
        }
    }
}
