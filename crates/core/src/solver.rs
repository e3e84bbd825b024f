//! The verbs: count, list, find, prove, sample and count by edge.
//!
//! Each is written once, in a file of its own, as methods of [`SolverState`] that take a [`Runtime`].
//! [`Solver`] calls them with one thread, and `tait-parallel` with a pool.

mod checks;
mod count;
mod find;
mod invariants;
mod iterator;
mod list;
mod list_start;
mod per_edge;
mod prove;
mod sample;
mod small;
mod state;
mod write;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Instant;

pub use invariants::{Invariant, Value, ValueType};
pub use iterator::Solutions;
pub use per_edge::EdgeCounts;
pub use prove::Proof;
pub use state::SolverState;
pub use write::Encode;

use crate::control::Limits;
use crate::run::Runtime;
use crate::{Error, Graph, Options, Plan, Question, Shard, Sink, Solution, Stats, Tally};

/// Answers questions about graphs, on the calling thread.
///
/// It keeps its memory from call to call, so use one solver for a whole stream of graphs.
pub struct Solver {
    state: SolverState,
    limits: Limits,
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl Solver {
    /// A solver with the default options.
    pub fn new() -> Self {
        Self::with_options(Options::default()).expect("`Simd::Auto` falls back on portable code")
    }

    /// Fails if the processor lacks the chosen vector instructions.
    pub fn with_options(options: Options) -> Result<Self, Error> {
        Ok(Self { state: SolverState::new(options)?, limits: Limits::default() })
    }

    /// Lets another thread, or a signal handler, stop the solver by setting this flag. Calls then fail
    /// with [`Error::Cancelled`] until it is cleared.
    pub fn cancelled_by(mut self, flag: Arc<AtomicBool>) -> Self {
        self.limits.cancel = Some(flag);
        self
    }

    /// Makes calls fail with [`Error::TimedOut`] once this time has come. `None` removes the deadline.
    ///
    /// ```
    /// use std::time::{Duration, Instant};
    /// use tait_core::{Error, Kind, Question, Solver, named};
    ///
    /// let mut solver = Solver::new();
    /// solver.set_deadline(Some(Instant::now() + Duration::from_millis(20)));
    /// let hopeless = solver.count(&named::graph("gp:400,20")?, &Question::new(Kind::Colorings));
    /// assert_eq!(hopeless, Err(Error::TimedOut));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn set_deadline(&mut self, deadline: Option<Instant>) {
        self.limits.deadline = deadline;
    }

    /// The plan that [`count`](Self::count) would run.
    pub fn plan(&mut self, graph: &Graph, question: &Question) -> Result<&Plan, Error> {
        self.state.plan(graph, question, &mut single_thread(&self.limits, &mut ()))
    }

    /// Counts the solutions of each kind asked for.
    pub fn count(&mut self, graph: &Graph, question: &Question) -> Result<Tally, Error> {
        self.state.count(graph, question, &mut single_thread(&self.limits, &mut ()))
    }

    /// Sends each solution to `sink`, in no stated order, until it has had enough.
    pub fn list(
        &mut self,
        graph: &Graph,
        question: &Question,
        sink: &mut impl Sink,
    ) -> Result<(), Error> {
        self.state.list(graph, question, sink, &mut single_thread(&self.limits, &mut ()))
    }

    /// The solutions of [`list`](Self::list), in the same order, as an iterator that borrows nothing.
    pub fn solutions(&self, graph: &Graph, question: &Question) -> Result<Solutions, Error> {
        self.state.solutions(graph, question, Shard::WHOLE, self.limits.clone())
    }

    /// One solution, checked. `None` is a proof that there is none.
    pub fn find<'a>(
        &'a mut self,
        graph: &'a Graph,
        question: &Question,
    ) -> Result<Option<Solution<'a>>, Error> {
        self.state.find(graph, question, &mut single_thread(&self.limits, &mut ()))
    }

    /// Whether there is a solution. It takes less memory than [`find`](Self::find).
    pub fn exists(&mut self, graph: &Graph, question: &Question) -> Result<bool, Error> {
        self.state.exists(graph, question, &mut single_thread(&self.limits, &mut ()))
    }

    /// A proof that there is no coloring, or no cycle, for others to check. `None` if there is one.
    ///
    /// It can take far longer than [`exists`](Self::exists), so ask that first.
    ///
    /// ```
    /// use tait_core::{Kind, Question, Solver, named};
    ///
    /// let proof = Solver::new().prove(&named::graph("petersen")?, &Question::new(Kind::Cycles))?;
    /// assert!(proof.is_some_and(|proof| proof.formula.contains("p cnf 15 ")));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn prove(&mut self, graph: &Graph, question: &Question) -> Result<Option<Proof>, Error> {
        self.state.prove(graph, question, &mut single_thread(&self.limits, &mut ()))
    }

    /// Sends `sink` the given number of independent, exactly uniform draws. Returns false if there is no solution.
    pub fn sample(
        &mut self,
        graph: &Graph,
        question: &Question,
        draws: u64,
        seed: u64,
        sink: &mut impl Sink,
    ) -> Result<bool, Error> {
        self.state.sample(
            graph,
            question,
            (draws, seed),
            sink,
            &mut single_thread(&self.limits, &mut ()),
        )
    }

    /// How many cycles, matchings or paths use each edge.
    pub fn count_by_edge(
        &mut self,
        graph: &Graph,
        question: &Question,
    ) -> Result<EdgeCounts, Error> {
        self.state.count_by_edge(graph, question, &mut single_thread(&self.limits, &mut ()))
    }

    /// The value of an invariant. What is learned of the latest graph serves the next calls for it.
    ///
    /// ```
    /// use tait_core::{Invariant, Solver, Value, named};
    ///
    /// let (mut solver, petersen) = (Solver::new(), named::graph("petersen")?);
    /// assert_eq!(solver.invariant(&petersen, Invariant::Snark)?, Value::Test(true));
    /// assert_eq!(solver.invariant(&petersen, Invariant::Circumference)?, Value::Number(9));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn invariant(&mut self, graph: &Graph, invariant: Invariant) -> Result<Value, Error> {
        self.state.invariant(graph, invariant, &mut single_thread(&self.limits, &mut ()))
    }

    /// The work of all calls so far.
    pub fn stats(&self) -> Stats {
        self.state.stats()
    }
}

/// The runtime with no pool, no output and no checkpoint.
fn single_thread<'a>(limits: &'a Limits, sink: &'a mut ()) -> Runtime<'a> {
    Runtime { control: limits, pool: None, shard: Shard::WHOLE, sink }
}
