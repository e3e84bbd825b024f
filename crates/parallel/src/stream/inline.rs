//! Trying a graph of a stream on one thread, and deciding that it is too much for that.
//!
//! The solver knows nothing of this. It is merely stopped, or reports a lack of memory, and only here does
//! that become [`Error::Deferred`].

use tait_core::Error;
use tait_core::machinery::{Control, Work};

use crate::Cancel;
use crate::tuning::MOST_INLINE_WORK;

pub(super) struct InlineControl<'a> {
    /// Set when the graph proves too much, or has held up the stream for too long.
    defer: &'a Cancel,
    /// Set when the stream has ended.
    dropped: &'a Cancel,
}

impl<'a> InlineControl<'a> {
    pub fn new(defer: &'a Cancel, dropped: &'a Cancel) -> Self {
        Self { defer, dropped }
    }

    /// Stops the work on the present graph, so that it is taken up again with all threads.
    pub fn defer(&self) -> Error {
        self.defer.cancel();
        Error::Cancelled
    }

    /// What a command is to see of a verb's failure.
    #[cold]
    pub fn translate(&self, error: Error) -> Error {
        match error {
            Error::Memory { .. } | Error::Cancelled if !self.dropped.is_cancelled() => {
                Error::Deferred
            }
            other => other,
        }
    }
}

impl Control for InlineControl<'_> {
    fn check(&self) -> Result<(), Error> {
        let is_stopped = self.dropped.is_cancelled() || self.defer.is_cancelled();
        if is_stopped { Err(Error::Cancelled) } else { Ok(()) }
    }

    fn admit(&self, expected: Work) -> Result<(), Error> {
        if expected > MOST_INLINE_WORK { Err(self.defer()) } else { Ok(()) }
    }

    fn has_all_memory(&self) -> bool {
        false
    }
}
