//! Running work without the GIL, under a call's limits, so that Ctrl-C can stop it.
//!
//! Python handles signals only when its main thread asks. So long work goes to a thread of its own, while
//! the calling thread asks. Starting threads costs more than most small graphs do, so each call first
//! gets a brief try on the calling thread. No thread outlives a call, which makes a later fork safe.

use std::cell::RefCell;
use std::num::NonZeroUsize;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant};

use pyo3::prelude::*;
use tait_core::{Graph, Options, Solver};
use tait_parallel::{Cancel, Error, Progress, Runner};

use crate::error::{exception, refusal, timed_out};

/// The time of the brief try. Work that takes longer begins again.
const BRIEF: Duration = Duration::from_millis(2);
/// A larger graph gets no brief try.
const MOST_BRIEF_VERTICES: usize = 1000;
/// The time between two looks for a signal.
const TICK: Duration = Duration::from_millis(50);

pub static DEFAULT_MEMORY: LazyLock<u64> = LazyLock::new(tait::default_memory_limit);

thread_local! {
    /// The solver of the brief tries, with its memory limit. It reuses its memory from call to call.
    static SOLVER: RefCell<Option<(u64, Solver)>> = const { RefCell::new(None) };
}

#[derive(FromPyObject)]
enum Size {
    Bytes(u64),
    Text(String),
}

/// The limits of one call. Its timeout runs from when they are made.
#[pyclass(frozen, module = "pytait._native")]
pub struct Limits {
    threads: Option<NonZeroUsize>,
    deadline: Option<Instant>,
    pub memory: u64,
    /// Is called with the fraction that is done, and with what is being tried, where those are known.
    on_progress: Option<Py<PyAny>>,
}

#[pymethods]
impl Limits {
    #[new]
    #[pyo3(signature = (threads=None, timeout=None, memory=None, on_progress=None))]
    fn new(
        threads: Option<NonZeroUsize>,
        timeout: Option<f64>,
        memory: Option<Size>,
        on_progress: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let memory = match memory {
            None => *DEFAULT_MEMORY,
            Some(Size::Bytes(bytes)) => bytes,
            Some(Size::Text(text)) => tait::size(&text)
                .map_err(|_| refusal(format!("memory={text:?} is no size such as \"4G\"")))?,
        };
        let deadline = timeout.and_then(|seconds| {
            Instant::now().checked_add(Duration::try_from_secs_f64(seconds).ok()?)
        });
        Ok(Self { threads, deadline, memory, on_progress })
    }

    /// Fails after Ctrl-C, or once the time is over.
    pub fn check(&self, py: Python) -> PyResult<()> {
        py.check_signals()?;
        if self.is_late() { Err(timed_out()) } else { Ok(()) }
    }
}

/// Answers a question about a graph. The expression is compiled twice: for a `Solver`, and for a `Runner`.
macro_rules! solve {
    ($py:expr, $limits:expr, $graph:expr, |$solver:ident| $answer:expr) => {
        match $limits.try_briefly($py, $graph, |$solver| Ok($answer))? {
            Some(answer) => Ok(answer),
            None => $limits.run($py, |$solver| Ok($answer)),
        }
    };
}
pub(crate) use solve;

impl Limits {
    pub fn is_late(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// The result of the work, or `None` if it is not brief.
    pub fn try_briefly<T: Send>(
        &self,
        py: Python,
        graph: &Graph,
        work: impl FnOnce(&mut Solver) -> Result<T, tait_core::Error> + Send,
    ) -> PyResult<Option<T>> {
        self.check(py)?;
        if graph.vertex_count() > MOST_BRIEF_VERTICES {
            return Ok(None);
        }
        let result = py.detach(|| {
            let kept = SOLVER.take().filter(|(memory, _)| *memory == self.memory);
            let mut solver = match kept {
                Some((_, solver)) => solver,
                None => Solver::with_options(self.options())?,
            };
            solver.set_deadline(Some(Instant::now() + BRIEF));
            let answer = work(&mut solver)?;
            SOLVER.set(Some((self.memory, solver)));
            Ok(answer)
        });
        match result {
            Err(tait_core::Error::TimedOut) => Ok(None),
            result => result.map(Some).map_err(|error| exception("", &error.into())),
        }
    }

    /// Runs work with all threads.
    pub fn run<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&mut Runner) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        let watch = Watch::default();
        let result = self.supervise(py, &watch, || work(&mut self.runner(&watch)?))?;
        result.map_err(|error| exception("", &error))
    }

    /// A runner with these limits, which the watch can stop and follow.
    pub fn runner(&self, watch: &Watch) -> Result<Runner, Error> {
        let runner = match self.threads {
            Some(threads) => Runner::with_threads(self.options(), threads)?,
            None => Runner::new(self.options())?,
        };
        let mut runner = runner.cancelled_by(watch.cancel.clone());
        runner.set_deadline(self.deadline);
        if self.on_progress.is_none() {
            return Ok(runner);
        }
        let latest = watch.progress.clone();
        Ok(runner.on_progress(move |progress| {
            *latest.lock().unwrap_or_else(PoisonError::into_inner) = *progress;
        }))
    }

    /// Runs work on another thread. If a signal's handler or the progress bar raises an exception, it
    /// cancels the work, and waits for that to end.
    pub fn supervise<T: Send>(
        &self,
        py: Python,
        watch: &Watch,
        work: impl FnOnce() -> T + Send,
    ) -> PyResult<T> {
        py.detach(|| {
            std::thread::scope(|scope| {
                let (sender, receiver) = channel::<()>();
                let worker = std::thread::Builder::new().spawn_scoped(scope, move || {
                    let _closes_when_done = sender;
                    work()
                })?;
                let mut watched = Ok(());
                while watched.is_ok()
                    && receiver.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout)
                {
                    watched = Python::attach(|py| self.tick(py, watch));
                }
                if watched.is_err() {
                    watch.cancel.cancel();
                }
                let result = worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                watched.map(|()| result)
            })
        })
    }

    fn tick(&self, py: Python, watch: &Watch) -> PyResult<()> {
        py.check_signals()?;
        let progress = *watch.progress.lock().unwrap_or_else(PoisonError::into_inner);
        let news = (progress.input.or(progress.fraction), progress.activity);
        self.on_progress.iter().try_for_each(|listener| listener.call1(py, news).map(drop))
    }

    fn options(&self) -> Options {
        Options::default().memory(self.memory)
    }
}

/// What the calling thread shares with the work.
#[derive(Default)]
pub struct Watch {
    pub cancel: Cancel,
    progress: Arc<Mutex<Progress>>,
}
