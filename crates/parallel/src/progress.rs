//! How far a run has come.

use std::sync::{Mutex, PoisonError};

/// How far a run has come. The totals cover all of a [`Runner`](crate::Runner)'s calls.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The estimated fraction of the present graph's work that is done, if an engine is running.
    pub fraction: Option<f64>,
    /// What is being tried, if nothing tells how long that will take: words that follow "trying".
    pub activity: Option<&'static str>,
    /// The steps of finished tasks, as in [`Stats`](tait_core::Stats).
    pub steps: u64,
    /// The solutions that tasks have listed.
    pub solutions: u64,
    /// In a stream, the graphs that are done.
    pub graphs: u64,
    /// In a stream, the fraction of the input that is done, if its size is known.
    pub input: Option<f64>,
}

type Listener = Box<dyn FnMut(&Progress) + Send>;

/// The present progress, and who hears of it.
#[derive(Default)]
pub(crate) struct Meter(Option<Mutex<(Progress, Listener)>>);

impl Meter {
    pub fn new(listener: Listener) -> Self {
        Self(Some(Mutex::new((Progress::default(), listener))))
    }

    pub fn is_heard(&self) -> bool {
        self.0.is_some()
    }

    pub fn update(&self, change: impl FnOnce(&mut Progress)) {
        if let Some(shared) = &self.0 {
            let (progress, listener) = &mut *shared.lock().unwrap_or_else(PoisonError::into_inner);
            change(progress);
            listener(progress);
        }
    }
}
