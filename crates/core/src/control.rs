//! What an engine needs from the program around it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use crate::Error;
use crate::work::Work;

/// Can stop an engine, lends it threads, and hears of its progress.
pub trait Control: Sync {
    /// Fails if the engine should give up, and says why. Engines ask every few milliseconds.
    fn check(&self) -> Result<(), Error>;

    /// Fails if work that is expected to take this much should not begin here.
    fn admit(&self, _expected: Work) -> Result<(), Error> {
        Ok(())
    }

    /// False if the caller has more memory to offer. A lack of memory is then an error at once, and is not
    /// worked around in ways that would change the order of a list or the solution that is found.
    fn has_all_memory(&self) -> bool {
        true
    }

    /// How many threads there are.
    fn threads(&self) -> usize {
        1
    }

    /// Calls `work` with each of `0..count`, in any order, on at most `threads` threads.
    fn for_each(&self, _threads: usize, count: usize, work: &(dyn Fn(usize) + Sync)) {
        (0..count).for_each(work);
    }

    /// Whether anybody watches the progress. Estimating it takes a few milliseconds.
    fn is_watched(&self) -> bool {
        false
    }

    /// Hears of the steps that are done and the solutions that are written since the last call.
    fn add_work(&self, _steps: u64, _solutions: u64) {}

    /// Hears what fraction of the present work is done.
    fn report(&self, _fraction: f64) {}

    /// Hears what is being tried, in words that follow "trying", where no fraction can be given.
    fn report_activity(&self, _activity: Option<&'static str>) {}

    /// Whether anybody reads the lines of [`explain`](Self::explain).
    fn is_explained(&self) -> bool {
        false
    }

    /// Hears a line about how the present question is being answered.
    fn explain(&self, _line: &str) {}
}

impl dyn Control + '_ {
    /// `None` for a lack of memory that is to be worked around.
    pub(crate) fn unless_out_of_memory<T>(
        &self,
        result: Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        match result {
            Err(Error::Memory { .. }) if self.has_all_memory() => Ok(None),
            result => result.map(Some),
        }
    }

    /// The results of `work` on each of `0..count`, or an error. After one, no more work starts.
    pub(crate) fn try_map<T: Send>(
        &self,
        count: usize,
        work: impl Fn(usize) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let results = Mutex::new(Ok(Vec::with_capacity(count)));
        self.for_each(self.threads(), count, &|index| {
            if lock(&results).is_err() {
                return;
            }
            let result = self.check().and_then(|()| work(index));
            let mut results = lock(&results);
            match (&mut *results, result) {
                (Ok(values), Ok(value)) => values.push((index, value)),
                (Ok(_), Err(error)) => *results = Err(error),
                (Err(_), _) => {}
            }
        });
        let mut values = std::mem::replace(&mut *lock(&results), Ok(Vec::new()))?;
        values.sort_unstable_by_key(|&(index, _)| index);
        Ok(values.into_iter().map(|(_, value)| value).collect())
    }
}

/// The control of work on one thread, which only a flag or a deadline can stop.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    /// Work stops when this is set.
    pub cancel: Option<Arc<AtomicBool>>,
    /// Work stops at this time.
    pub deadline: Option<Instant>,
}

impl Control for Limits {
    #[inline]
    fn check(&self) -> Result<(), Error> {
        if self.cancel.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Err(Error::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Error::TimedOut)
        } else {
            Ok(())
        }
    }
}

/// Keeps work on the calling thread, and reports no progress.
///
/// On several threads, the work that a tree spends on a task with no solution is a matter of chance. The
/// order of a list, or a plan, must not depend on that.
pub(crate) struct OneThread<'a>(pub &'a dyn Control);

impl Control for OneThread<'_> {
    fn check(&self) -> Result<(), Error> {
        self.0.check()
    }

    fn has_all_memory(&self) -> bool {
        self.0.has_all_memory()
    }
}

/// Only a panic poisons a lock, and the pool of threads is then already passing it on.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
