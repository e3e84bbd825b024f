//! What a command sees of a stream.

use std::ops::ControlFlow::{Break, Continue};

use tait_core::machinery::{Runtime, SolverState};
use tait_core::{
    EdgeCounts, Encode, Graph, Invariant, Plan, Proof, Question, Shard, Sink, Solution, Tally,
    Value,
};
use tait_formats::{Entry, Format};

use super::inline::InlineControl;
use super::sinks::{NoticeSink, StreamSink};
use super::state::StreamState;
use crate::pool::Pool;
use crate::tuning::MOST_GRAPH_TEXT;
use crate::{Error, Notice, Summary};

/// The verbs of a [`Solver`](tait_core::Solver) for one graph of a stream, and the place for its answer.
/// Solutions are encoded straight into the output, after any text so far.
pub struct Backend<'a, 's> {
    pub(super) entry: &'a Entry,
    pub(super) solver: &'a mut SolverState,
    pub(super) shard: Shard,
    pub(super) mode: Mode<'a, 's>,
    pub(super) results: &'a mut Results,
    /// The counts and values for the summary. They are added only if the whole answer succeeds.
    pub(super) summary: Option<(Tally, Vec<Value>)>,
}

pub(super) enum Mode<'a, 's> {
    /// On one thread of the pool, with all output in memory. Too much work is deferred.
    Inline(&'a InlineControl<'a>),
    /// On all threads, with output as it comes, and the checkpoint.
    Parallel(&'a Pool, &'a mut StreamState<'s>),
}

impl<'s> Mode<'_, 's> {
    pub fn reborrow(&mut self) -> Mode<'_, 's> {
        match self {
            Self::Inline(control) => Mode::Inline(control),
            Self::Parallel(pool, state) => Mode::Parallel(pool, state),
        }
    }

    /// The bytes that have gone to the output in this mode, and cannot be taken back.
    pub fn written(&self) -> u64 {
        match self {
            Self::Inline(_) => 0,
            Self::Parallel(_, state) => state.output.written(),
        }
    }
}

/// The answers to some graphs.
#[derive(Default)]
pub(super) struct Results {
    pub text: Vec<u8>,
    /// The text of the graph that is being answered, so that a command sees no other.
    pub answer: Vec<u8>,
    pub summary: Summary,
    pub formats: Vec<Format>,
    pub notices: Vec<Notice>,
}

impl Results {
    #[inline]
    pub fn note_format(&mut self, format: Format) {
        if !self.formats.contains(&format) {
            self.formats.push(format);
        }
    }
}

impl Backend<'_, '_> {
    /// The text of this graph that is not written yet, to append to. A list or a sample may write it.
    pub fn text(&mut self) -> &mut Vec<u8> {
        &mut self.results.answer
    }

    /// Puts the graph in the summary's row for its number of vertices and these counts.
    pub fn add_to_summary(&mut self, tally: Tally) {
        self.summary = Some((tally, Vec::new()));
    }

    /// Puts the graph in the summary's row for its number of vertices and these values of the job's
    /// [invariants](crate::Job::summary_of_invariants).
    pub fn add_values_to_summary(&mut self, values: Vec<Value>) {
        self.summary = Some((Tally::default(), values));
    }

    /// Has a [`Notice::Remark`] passed on when the graph's turn comes.
    pub fn remark(&mut self, text: impl Into<String>) {
        self.results.notices.push(Notice::Remark(text.into()));
    }

    /// The plan that [`count`](Self::count) would run.
    pub fn plan(&mut self, graph: &Graph, question: &Question) -> Result<&Plan, Error> {
        self.call(true, |solver, runtime, _| solver.plan(graph, question, runtime))
    }

    /// Counts the solutions of each kind asked for.
    pub fn count(&mut self, graph: &Graph, question: &Question) -> Result<Tally, Error> {
        self.call(true, |solver, runtime, _| solver.count(graph, question, runtime))
    }

    /// How many cycles, matchings or paths use each edge.
    pub fn count_by_edge(
        &mut self,
        graph: &Graph,
        question: &Question,
    ) -> Result<EdgeCounts, Error> {
        self.call(true, |solver, runtime, _| solver.count_by_edge(graph, question, runtime))
    }

    /// Whether there is a solution.
    pub fn exists(&mut self, graph: &Graph, question: &Question) -> Result<bool, Error> {
        // The answer may take a count of all shards, which must not pass for this job's own count.
        let is_single = matches!(&self.mode, Mode::Parallel(_, state) if state.is_single || state.plan.is_some());
        self.call(!is_single && self.shard == Shard::WHOLE, |solver, runtime, _| {
            solver.exists(graph, question, runtime)
        })
    }

    /// The value of an invariant. A checkpoint does not save the work towards it.
    pub fn invariant(&mut self, graph: &Graph, invariant: Invariant) -> Result<Value, Error> {
        self.call(false, |solver, runtime, _| solver.invariant(graph, invariant, runtime))
    }

    /// Hands one solution and the output to `take`. Returns `None` if there is none.
    pub fn find<T>(
        &mut self,
        graph: &Graph,
        question: &Question,
        take: impl FnOnce(Solution, &mut Vec<u8>) -> T,
    ) -> Result<Option<T>, Error> {
        self.call(true, |solver, runtime, text| {
            Ok(solver.find(graph, question, runtime)?.map(|found| take(found, text)))
        })
    }

    /// A proof that there is no coloring, or no cycle. `None` if there is one.
    pub fn prove(&mut self, graph: &Graph, question: &Question) -> Result<Option<Proof>, Error> {
        self.call(false, |solver, runtime, _| solver.prove(graph, question, runtime))
    }

    /// Writes each solution, or the first `limit`, and returns how many that is.
    pub fn list(
        &mut self,
        graph: &Graph,
        question: &Question,
        limit: Option<u64>,
        encode: &Encode,
    ) -> Result<u64, Error> {
        let (limit, is_own) = (limit.unwrap_or(u64::MAX), std::ptr::eq(graph, &self.entry.graph));
        match &mut self.mode {
            // A checkpoint that covers the output cannot cover part of a list that it does not save.
            Mode::Parallel(pool, state) if is_own || !state.covers_output() => {
                let (uses_checkpoint, preamble) =
                    (!state.is_single, std::mem::take(&mut self.results.answer));
                let sink =
                    &mut StreamSink::new(state, self.entry, self.shard, uses_checkpoint, preamble);
                pool.lend(self.shard, sink, |runtime| {
                    self.solver.write(graph, question, (limit, encode), runtime)
                })
            }
            _ => {
                let list =
                    |solver: &mut SolverState, runtime: &mut Runtime, sink: &mut dyn Sink| {
                        solver.list(graph, question, sink, runtime)
                    };
                self.buffer(limit, encode, list).map(|((), listed)| listed)
            }
        }
    }

    /// Writes so many independent, exactly uniform draws. Returns false if there is no solution.
    pub fn sample(
        &mut self,
        graph: &Graph,
        question: &Question,
        draws: u64,
        seed: u64,
        encode: &Encode,
    ) -> Result<bool, Error> {
        let sample = |solver: &mut SolverState, runtime: &mut Runtime, sink: &mut dyn Sink| {
            solver.sample(graph, question, (draws, seed), sink, runtime)
        };
        let (pool, state) = match &mut self.mode {
            Mode::Parallel(pool, state) if !state.covers_output() => (pool, state),
            _ => return self.buffer(u64::MAX, encode, sample).map(|(found, _)| found),
        };
        let (text, notify, mut written) = (&mut self.results.answer, state.notify, Ok(()));
        let write = &mut |solution: Solution| {
            encode(solution, text);
            written = state.output.write(text);
            text.clear();
            if written.is_ok() { Continue(()) } else { Break(()) }
        };
        let sink = &mut NoticeSink { graph: self.entry.number, notify: |notice| notify(&notice) };
        let has_solution =
            pool.lend(self.shard, sink, |runtime| sample(self.solver, runtime, write))?;
        written.map(|()| has_solution)
    }

    /// Calls a verb with this mode's runtime, and with the text so far.
    #[inline]
    fn call<'v, T>(
        &'v mut self,
        uses_checkpoint: bool,
        verb: impl FnOnce(
            &'v mut SolverState,
            &mut Runtime,
            &mut Vec<u8>,
        ) -> Result<T, tait_core::Error>,
    ) -> Result<T, Error> {
        let Self {
            entry, solver, shard, mode, results: Results { answer: text, notices, .. }, ..
        } = self;
        match mode {
            Mode::Inline(control) => {
                let sink =
                    &mut NoticeSink { graph: entry.number, notify: |notice| notices.push(notice) };
                let runtime = &mut Runtime { control: *control, pool: None, shard: *shard, sink };
                verb(solver, runtime, text).map_err(|error| control.translate(error).into())
            }
            Mode::Parallel(pool, state) => {
                let sink = &mut StreamSink::new(state, entry, *shard, uses_checkpoint, Vec::new());
                pool.lend(*shard, sink, |runtime| verb(solver, runtime, text))
            }
        }
    }

    /// Encodes the first `limit` solutions of a verb into the text, and returns how many there were.
    fn buffer<T>(
        &mut self,
        limit: u64,
        encode: &Encode,
        verb: impl FnOnce(&mut SolverState, &mut Runtime, &mut dyn Sink) -> Result<T, tait_core::Error>,
    ) -> Result<(T, u64), Error> {
        let inline = if let Mode::Inline(control) = self.mode { Some(control) } else { None };
        let most = inline.map_or(usize::MAX, |_| MOST_GRAPH_TEXT);
        self.call(false, |solver, runtime, text| {
            let mut encoded = 0;
            let result = verb(solver, runtime, &mut |solution: Solution| {
                if encoded < limit {
                    encode(solution, text);
                    encoded += 1;
                }
                if encoded < limit && text.len() <= most { Continue(()) } else { Break(()) }
            })?;
            inline
                .filter(|_| text.len() > most)
                .map_or(Ok((result, encoded)), |control| Err(control.defer()))
        })
    }
}
