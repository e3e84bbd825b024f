//! Answering questions on many threads.

use std::io::Write;
use std::num::NonZeroUsize;
use std::sync::Mutex;
use std::time::{Duration, Instant};

use tait_core::machinery::{RunSink, SolverState};
use tait_core::{
    EdgeCounts, Graph, Invariant, Options, Plan, Proof, Question, Shard, Sink, Solution, Solutions,
    Stats, Tally, Value,
};

use crate::pool::{FallibleSink, Pool, keep_failure};
use crate::progress::Meter;
use crate::{Cancel, Error, Progress};

/// The verbs of a [`Solver`](tait_core::Solver), on a pool of threads. The calling thread plans, and
/// then only gathers results. No thread outlives the runner.
pub struct Runner {
    pub(crate) pool: Pool,
    pub(crate) solver: SolverState,
    pub(crate) shard: Shard,
}

impl Runner {
    /// A runner with a thread for each core that the process may use.
    pub fn new(options: Options) -> Result<Self, Error> {
        Self::with_threads(
            options,
            std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
        )
    }

    /// A runner with so many threads. They share the memory limit of the options.
    pub fn with_threads(options: Options, threads: NonZeroUsize) -> Result<Self, Error> {
        Ok(Self {
            solver: SolverState::new(options)?,
            pool: Pool::new(threads.get()),
            shard: Shard::WHOLE,
        })
    }

    /// Lets this flag stop the runner.
    pub fn cancelled_by(mut self, cancel: Cancel) -> Self {
        self.pool.limits.cancel = Some(cancel.into());
        self
    }

    /// Makes calls fail with [`tait_core::Error::TimedOut`] once this time has come. `None` removes the
    /// deadline.
    pub fn set_deadline(&mut self, deadline: Option<Instant>) {
        self.pool.limits.deadline = deadline;
    }

    /// Calls `listener` as work gets done: often, and from any thread, so it should be quick.
    pub fn on_progress(mut self, listener: impl FnMut(&Progress) + Send + 'static) -> Self {
        self.pool.meter = Meter::new(Box::new(listener));
        self
    }

    /// Calls `listener` with a line for each method that is weighed or tried, as that happens. The last line
    /// for a question begins with `answered by`. The rest is for people, and may change in any release.
    ///
    /// A [`Stream`](crate::Stream) then takes its graphs one at a time, so that their lines do not mix.
    ///
    /// ```
    /// use tait_core::{Kind, Options, Question, named};
    ///
    /// let (sender, lines) = std::sync::mpsc::channel();
    /// let runner = tait_parallel::Runner::new(Options::default())?;
    /// let mut runner = runner.on_explanation(move |line| _ = sender.send(line.to_owned()));
    /// runner.find(&named::graph("c60")?, &Question::new(Kind::Cycles))?;
    /// assert_eq!(lines.try_iter().last().unwrap(), "answered by quick");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn on_explanation(mut self, listener: impl FnMut(&str) + Send + 'static) -> Self {
        self.pool.explainer = Some(Mutex::new(Box::new(listener)));
        self
    }

    /// Counts and lists only one shard of each graph's solutions. Finding and sampling still cover
    /// them all, and a [`Stream`](crate::Stream) has the shard of its [`Job`](crate::Job).
    pub fn shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// The plan that [`count`](Self::count) would run.
    pub fn plan(&mut self, graph: &Graph, question: &Question) -> Result<&Plan, Error> {
        self.pool.lend(self.shard, &mut (), |runtime| self.solver.plan(graph, question, runtime))
    }

    /// Counts the solutions of each kind asked for.
    pub fn count(&mut self, graph: &Graph, question: &Question) -> Result<Tally, Error> {
        self.pool.lend(self.shard, &mut (), |runtime| self.solver.count(graph, question, runtime))
    }

    /// How many cycles, matchings or paths use each edge.
    pub fn count_by_edge(
        &mut self,
        graph: &Graph,
        question: &Question,
    ) -> Result<EdgeCounts, Error> {
        self.pool.lend(self.shard, &mut (), |runtime| {
            self.solver.count_by_edge(graph, question, runtime)
        })
    }

    /// Whether there is a solution. It takes less memory than [`find`](Self::find).
    pub fn exists(&mut self, graph: &Graph, question: &Question) -> Result<bool, Error> {
        self.pool.lend(self.shard, &mut (), |runtime| self.solver.exists(graph, question, runtime))
    }

    /// The value of an invariant. What is learned of the latest graph serves the next calls for it.
    pub fn invariant(&mut self, graph: &Graph, invariant: Invariant) -> Result<Value, Error> {
        self.pool
            .lend(self.shard, &mut (), |runtime| self.solver.invariant(graph, invariant, runtime))
    }

    /// One solution, checked. `None` is a proof that there is none.
    pub fn find<'a>(
        &'a mut self,
        graph: &'a Graph,
        question: &Question,
    ) -> Result<Option<Solution<'a>>, Error> {
        self.pool.lend(self.shard, &mut (), |runtime| self.solver.find(graph, question, runtime))
    }

    /// A proof that there is no coloring, or no cycle. `None` if there is one. It works on one thread.
    pub fn prove(&mut self, graph: &Graph, question: &Question) -> Result<Option<Proof>, Error> {
        self.pool.lend(self.shard, &mut (), |runtime| self.solver.prove(graph, question, runtime))
    }

    /// Sends `sink` so many independent, exactly uniform draws. Returns false if there is no solution.
    pub fn sample(
        &mut self,
        graph: &Graph,
        question: &Question,
        draws: u64,
        seed: u64,
        sink: &mut impl Sink,
    ) -> Result<bool, Error> {
        self.pool.lend(self.shard, &mut (), |runtime| {
            self.solver.sample(graph, question, (draws, seed), sink, runtime)
        })
    }

    /// The solutions of [`list`](Self::list), in the same order, as an iterator that borrows nothing. It
    /// has the runner's shard, flag and deadline, and works on the calling thread.
    pub fn solutions(&self, graph: &Graph, question: &Question) -> Result<Solutions, Error> {
        Ok(self.solver.solutions(graph, question, self.shard, self.pool.limits.clone())?)
    }

    /// Writes each solution, or the first `limit`, and returns how many that was.
    ///
    /// `encode` appends a solution's bytes, on many threads at once. They reach `output` in the order
    /// of [`Solver::list`](tait_core::Solver::list).
    ///
    /// ```
    /// use std::io::Write;
    /// use tait_core::{Kind, Options, Question, Solution, named};
    ///
    /// let encode = |solution: Solution, text: &mut Vec<u8>| {
    ///     if let Solution::Cycle(cycle) = solution {
    ///         writeln!(text, "{cycle}").unwrap();
    ///     }
    /// };
    /// let (cube, cycles, mut text) = (named::graph("cube")?, Question::new(Kind::Cycles), Vec::new());
    /// let mut runner = tait_parallel::Runner::new(Options::default())?;
    /// assert_eq!(runner.list(&cube, &cycles, None, encode, &mut text)?, 6);
    /// assert!(String::from_utf8(text)?.contains("0 1 2 3 4 5 6 7\n"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn list(
        &mut self,
        graph: &Graph,
        question: &Question,
        limit: Option<u64>,
        encode: impl Fn(Solution, &mut Vec<u8>) + Sync,
        output: &mut impl Write,
    ) -> Result<u64, Error> {
        let (limit, sink) = (limit.unwrap_or(u64::MAX), &mut WriterSink { output, failure: None });
        self.pool.lend(self.shard, sink, |runtime| {
            self.solver.write(graph, question, (limit, &encode), runtime)
        })
    }

    /// The number of threads.
    pub fn threads(&self) -> usize {
        self.pool.threads
    }

    /// The time that tasks have taken on the pool, added up. Planning is no part of it.
    pub fn time_in_tasks(&self) -> Duration {
        self.solver.time_in_tasks()
    }

    /// The work of all calls so far.
    pub fn stats(&self) -> Stats {
        self.solver.stats()
    }
}

struct WriterSink<'a> {
    output: &'a mut dyn Write,
    failure: Option<Error>,
}

impl RunSink for WriterSink<'_> {
    fn write(&mut self, text: &[u8]) -> Result<(), tait_core::Error> {
        keep_failure(
            self.output.write_all(text).map_err(Error::io("write the solutions")),
            &mut self.failure,
        )
    }

    fn flush(&mut self) -> Result<(), tait_core::Error> {
        keep_failure(
            self.output.flush().map_err(Error::io("write the solutions")),
            &mut self.failure,
        )
    }
}

impl FallibleSink for WriterSink<'_> {
    fn take_failure(&mut self) -> Option<Error> {
        self.failure.take()
    }
}
