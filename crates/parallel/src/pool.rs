//! The threads, and what stops and watches them.

use std::io;
use std::iter::repeat_with;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::thread::JoinHandle;

use rayon::prelude::*;
use rayon::{ThreadBuilder, ThreadPool};
use tait_core::Shard;
use tait_core::machinery::{self, Control, Jobs, Limits, RunSink, Runtime};

use crate::Error;
use crate::ordered::OrderedJobs;
use crate::progress::Meter;

pub(crate) struct Pool {
    pub threads: usize,
    /// A run that is over in a moment starts no thread.
    rayon: OnceLock<io::Result<(ThreadPool, Handles)>>,
    pub limits: Limits,
    pub meter: Meter,
    pub explainer: Option<Explainer>,
}

/// It is behind a lock so that it need not be `Sync`.
pub(crate) type Explainer = Mutex<Box<dyn FnMut(&str) + Send>>;

/// Rayon tells its threads to end when their pool is dropped. This is dropped next, and waits for them.
#[derive(Default)]
struct Handles(Vec<JoinHandle<()>>);

impl Drop for Handles {
    fn drop(&mut self) {
        self.0.drain(..).for_each(|thread| _ = thread.join());
    }
}

impl Pool {
    pub fn new(threads: usize) -> Self {
        let (rayon, limits, meter, explainer) = Default::default();
        Self { threads, rayon, limits, meter, explainer }
    }

    pub fn rayon(&self) -> Result<&ThreadPool, Error> {
        let build = || {
            let mut handles = Handles::default();
            let builder = rayon::ThreadPoolBuilder::new().num_threads(self.threads);
            let spawn = |thread: ThreadBuilder| {
                std::thread::Builder::new()
                    .spawn(|| thread.run())
                    .map(|handle| handles.0.push(handle))
            };
            let rayon = builder.spawn_handler(spawn).build().map_err(io::Error::other)?;
            Ok((rayon, handles))
        };
        let failure = |error: &io::Error| {
            Error::io(format!("start {} threads", self.threads))(io::Error::other(
                error.to_string(),
            ))
        };
        self.rayon.get_or_init(build).as_ref().map(|(rayon, _)| rayon).map_err(failure)
    }

    /// Calls a verb with all the threads.
    pub fn lend<T>(
        &self,
        shard: Shard,
        sink: &mut impl FallibleSink,
        verb: impl FnOnce(&mut Runtime) -> Result<T, tait_core::Error>,
    ) -> Result<T, Error> {
        verb(&mut Runtime { control: self, pool: Some(self), shard, sink }).map_err(|error| {
            let cause = || sink.take_failure().or_else(|| self.rayon().err());
            (error == tait_core::Error::Runtime).then(cause).flatten().unwrap_or(error.into())
        })
    }
}

/// A sink that keeps the cause when it fails, since the core knows nothing of files.
pub(crate) trait FallibleSink: RunSink {
    fn take_failure(&mut self) -> Option<Error> {
        None
    }
}

impl FallibleSink for () {}

/// Puts an error aside for [`FallibleSink::take_failure`].
pub(crate) fn keep_failure<T>(
    result: Result<T, Error>,
    failure: &mut Option<Error>,
) -> Result<T, tait_core::Error> {
    result.map_err(|error| {
        *failure = Some(error);
        tait_core::Error::Runtime
    })
}

impl machinery::Threads for Pool {
    fn with_jobs<'a>(
        &self,
        body: &mut dyn FnMut(&mut dyn Jobs<'a>) -> Result<(), tait_core::Error>,
    ) -> Result<(), tait_core::Error> {
        let rayon = self.rayon().map_err(|_| tait_core::Error::Runtime)?;
        rayon.in_place_scope_fifo(|scope| body(&mut OrderedJobs::new(scope)))
    }
}

impl Control for Pool {
    fn check(&self) -> Result<(), tait_core::Error> {
        self.limits.check()
    }

    fn threads(&self) -> usize {
        self.threads
    }

    fn for_each(&self, threads: usize, count: usize, work: &(dyn Fn(usize) + Sync)) {
        let (next, threads) = (AtomicUsize::new(0), threads.min(count));
        let take_turns = |_| {
            repeat_with(|| next.fetch_add(1, Ordering::Relaxed))
                .take_while(|&index| index < count)
                .for_each(work)
        };
        match (threads > 1).then(|| self.rayon()) {
            Some(Ok(rayon)) => {
                rayon.install(|| (0..threads).into_par_iter().with_max_len(1).for_each(take_turns))
            }
            _ => take_turns(0),
        }
    }

    fn is_watched(&self) -> bool {
        self.meter.is_heard()
    }

    fn add_work(&self, steps: u64, solutions: u64) {
        self.meter.update(|progress| {
            progress.steps += steps;
            progress.solutions += solutions;
        });
    }

    fn report(&self, fraction: f64) {
        self.meter.update(|progress| progress.fraction = Some(fraction));
    }

    fn report_activity(&self, activity: Option<&'static str>) {
        self.meter.update(|progress| (progress.activity, progress.fraction) = (activity, None));
    }

    fn is_explained(&self) -> bool {
        self.explainer.is_some()
    }

    fn explain(&self, line: &str) {
        if let Some(explainer) = &self.explainer {
            explainer.lock().unwrap_or_else(PoisonError::into_inner)(line);
        }
    }
}
