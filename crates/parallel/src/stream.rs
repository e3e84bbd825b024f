//! Running a command on each graph of a stream: across graphs on all threads, in input order.
//!
//! The input is cut into chunks of some milliseconds, which go to the pool. There each graph is tried
//! on one thread, with its output in memory. A graph that proves too much for that is *deferred*: it
//! comes back, and is done again from the calling thread, with all threads and the checkpoint.

mod backend;
mod digest;
mod driver;
mod inline;
mod intake;
mod one_count;
mod sinks;
mod state;
mod workers;

use tait_core::{Kind, Shard};
use tait_formats::Entry;

pub use backend::Backend;
pub use state::Report;

use crate::{Checkpoint, Error, Input, Job, Notice, Output, Runner, SavedPlan};
use driver::Driver;
use intake::Intake;
use state::StreamState;
use workers::ChunkWorkers;

/// What is done for each graph of a stream. Any closure of the right shape is a command.
pub trait Command: Sync {
    /// Asks the backend about a graph, and leaves the answer there.
    ///
    /// It is called on many threads at once, and must pass on the backend's errors: after
    /// [`Deferred`](tait_core::Error::Deferred) it is called again for the same graph. So it should
    /// make the same calls each time, and have no other effect.
    fn answer(&self, entry: &Entry, backend: &mut Backend) -> Result<(), Error>;

    /// If a graph has a solution of one of these kinds, its answer is known to be empty. The stream may then
    /// pass over it with no call of [`answer`](Self::answer), which is far faster for small graphs.
    fn excluded_kinds(&self) -> &[Kind] {
        &[]
    }
}

impl<F: Fn(&Entry, &mut Backend) -> Result<(), Error> + Sync> Command for F {
    fn answer(&self, entry: &Entry, backend: &mut Backend) -> Result<(), Error> {
        self(entry, backend)
    }
}

/// A run of a [`Command`] over many graphs. Its output is the same for any number of threads.
///
/// ```
/// use tait_core::{Kind, Options, Question};
/// use tait_formats::Entry;
/// use tait_parallel::{Backend, Input, Job, Output, Runner, Stream};
///
/// let non_hamiltonian = |entry: &Entry, backend: &mut Backend| {
///     if !backend.exists(&entry.graph, &Question::new(Kind::Cycles))? {
///         entry.write_line(backend.text());
///     }
///     Ok(())
/// };
/// let input = Input::new().reader("example", "C~\nIheA@GUAo\nBw\n".as_bytes());
/// let (mut runner, mut output) = (Runner::new(Options::default())?, Output::memory());
/// let stream = Stream::new(Job::new("filter"));
/// let report = stream.run(&mut runner, input, &mut output, &non_hamiltonian)?;
/// assert_eq!((report.graphs, output.into_bytes()?), (3, b"IheA@GUAo\n".to_vec()));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Stream<'a> {
    job: Job,
    checkpoint: Option<Checkpoint>,
    plan: Option<SavedPlan>,
    /// If set, the input must be one graph, or else this is the error.
    single_graph: Option<String>,
    skips_invalid: bool,
    notify: Box<dyn Fn(&Notice) + 'a>,
}

impl<'a> Stream<'a> {
    /// A run that saves nothing.
    pub fn new(job: Job) -> Self {
        let single_graph = job.is_single().then(|| "this job takes just one graph".into());
        Self {
            job,
            checkpoint: None,
            plan: None,
            single_graph,
            skips_invalid: false,
            notify: Box::new(|_| {}),
        }
    }

    /// A run of the checkpoint's job, from where that was saved. If the command writes any text, the
    /// output must be a [`resumable_file`](Output::resumable_file).
    ///
    /// A save holds the graphs that are done, and the counts and lists of `entry.graph` itself. Those of any
    /// other graph, even a copy, are done again. Their solutions, and all samples, then wait in memory
    /// until the graph is answered.
    pub fn with_checkpoint(checkpoint: Checkpoint) -> Self {
        let job = checkpoint.job.clone();
        Self { checkpoint: Some(checkpoint), ..Self::new(job) }
    }

    /// Counts and lists with this plan. The input must then be the one graph that it is for.
    pub fn plan(self, plan: SavedPlan) -> Self {
        Self { plan: Some(plan), ..self }
            .single_graph("a saved plan is for one graph, and the input has more")
    }

    /// Refuses an input of more than one graph, with this message, before any work is done.
    pub fn single_graph(self, message: &str) -> Self {
        Self { single_graph: Some(message.into()), ..self }
    }

    /// Whether a graph with a [skippable](Error::is_skippable) error is passed over, with a notice. If
    /// some of its solutions have already been written, the error ends the run all the same.
    pub fn skip_invalid(self, skips_invalid: bool) -> Self {
        Self { skips_invalid, ..self }
    }

    /// Calls `listener` with each notice, on the calling thread and in the order of the input.
    pub fn on_notice(self, listener: impl Fn(&Notice) + 'a) -> Self {
        Self { notify: Box::new(listener), ..self }
    }

    /// Runs to the end of the input. The output is flushed, and more can follow before it is finished.
    pub fn run(
        self,
        runner: &mut Runner,
        input: Input,
        output: &mut Output,
        command: &dyn Command,
    ) -> Result<Report, Error> {
        if self.job.is_summary && !self.job.shards_by_graph && self.job.shard != Shard::WHOLE {
            return Err(Error::Refused(
                "the shards of a summary must divide the graphs, and not their work".into(),
            ));
        }
        let Runner { pool, solver, .. } = runner;
        let (by_graph, by_task) = match self.job.shards_by_graph {
            true => (self.job.shard, Shard::WHOLE),
            false => (Shard::WHOLE, self.job.shard),
        };
        let workers = ChunkWorkers::new(
            solver.options(),
            pool.threads,
            command,
            [by_graph, by_task],
            self.skips_invalid,
        );
        let state = StreamState::open(self.job, self.checkpoint, self.plan, output, &*self.notify);
        Driver::new(pool, solver, &workers, Intake::new(input)?, state).run(self.single_graph)
    }
}
