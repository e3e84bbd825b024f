//! Working through a chunk of a stream, on a thread of the pool.

use std::time::{Duration, Instant};

use crossbeam::queue::SegQueue;
use tait_core::machinery::{Control, SolverState};
use tait_core::{Options, Shard, Stats};
use tait_formats::{Batch, Entry, Format, Triangle};

use super::Command;
use super::backend::{Backend, Mode, Results};
use super::inline::InlineControl;
use super::intake::Chunk;
use crate::tuning::{CHUNK_MEMORY_DIVISOR, CHUNK_TIME, MOST_CHUNK_TEXT, MOST_CHUNK_TIME};
use crate::{Cancel, Error, Notice, Row};

/// What became of the first graphs of a chunk.
#[derive(Default)]
pub(super) struct ChunkResult {
    pub graphs: usize,
    pub results: Results,
    pub stats: Stats,
    /// Why the next graph was not done. It may have been deferred.
    pub stop: Option<Error>,
    /// The time that they took, or more if their output was the larger burden.
    cost: Duration,
}

impl ChunkResult {
    /// How many such graphs take so long.
    pub fn graphs_in(&self, time: Duration) -> usize {
        (self.graphs as f64 * time.as_secs_f64() / self.cost.as_secs_f64()) as usize
    }
}

/// What the pool's threads share. Solvers, entries and results are reused, so that a small graph
/// allocates nothing.
pub(super) struct ChunkWorkers<'a> {
    options: Options,
    command: &'a dyn Command,
    by_graph: Shard,
    by_task: Shard,
    skips_invalid: bool,
    solvers: SegQueue<Box<(SolverState, Entry)>>,
    results: SegQueue<Results>,
}

impl<'a> ChunkWorkers<'a> {
    pub fn new(
        options: Options,
        threads: usize,
        command: &'a dyn Command,
        [by_graph, by_task]: [Shard; 2],
        skips_invalid: bool,
    ) -> Self {
        let options =
            options.memory(options.memory_limit() / CHUNK_MEMORY_DIVISOR / threads as u64);
        let (solvers, results) = Default::default();
        Self { options, command, by_graph, by_task, skips_invalid, solvers, results }
    }

    pub fn work(&self, chunk: &Chunk, defer: &Cancel, dropped: &Cancel) -> ChunkResult {
        let mut result = ChunkResult {
            results: self.results.pop().unwrap_or_default(),
            ..ChunkResult::default()
        };
        let new_solver =
            || SolverState::new(self.options).map(|solver| Box::new((solver, Entry::default())));
        let mut tools = match self.solvers.pop().map_or_else(new_solver, Ok) {
            Ok(tools) => tools,
            Err(error) => return ChunkResult { stop: Some(error.into()), ..result },
        };
        let ((solver, entry), began) = (&mut *tools, Instant::now());
        let control = &InlineControl::new(defer, dropped);
        let (excluded, mut triangle) = (self.command.excluded_kinds(), Triangle::default());
        for index in chunk.range.clone() {
            let batch = &chunk.feed.batch;
            if !excluded.is_empty()
                && self.owns(batch, index)
                && solver.is_soon_solved(excluded, || batch.triangle(index, &mut triangle))
            {
                result.results.note_format(Format::Graph6);
            } else if let Err(error) = self.answer(
                chunk,
                index,
                entry,
                (solver, Mode::Inline(control)),
                &mut result.results,
            ) {
                result.stop = Some(error);
                break;
            }
            result.graphs += 1;
            // Reading the clock for every tiny graph would show in the profile.
            let is_late = (result.graphs < 8 || result.graphs.is_multiple_of(8))
                && began.elapsed() > MOST_CHUNK_TIME;
            if is_late || result.results.text.len() > MOST_CHUNK_TEXT {
                break;
            }
        }
        let fullness = result.results.text.len() as f64 / MOST_CHUNK_TEXT as f64;
        result.cost = began.elapsed().max(CHUNK_TIME.mul_f64(2.0 * fullness));
        result.stats = std::mem::take(solver.stats_mut());
        self.solvers.push(tools);
        result
    }

    /// Decodes one graph and runs the command on it. A graph that is skipped or deferred leaves no
    /// text behind.
    #[inline]
    pub fn answer(
        &self,
        chunk: &Chunk,
        index: usize,
        entry: &mut Entry,
        (solver, mut mode): (&mut SolverState, Mode),
        results: &mut Results,
    ) -> Result<(), Error> {
        let batch = &chunk.feed.batch;
        if !self.owns(batch, index) {
            // Every shard must hear that the input broke off.
            return batch.check_readable(index).map_err(Error::from);
        }
        let (written_before, notices_before) = (mode.written(), results.notices.len());
        results.answer.clear();
        let answered = batch.decode(index, entry).map_err(Error::from).and_then(|()| {
            results.note_format(entry.format);
            // A long run should not keep the user from hearing that its graph may be misread.
            Notice::of(entry).for_each(|notice| match &mode {
                Mode::Inline(_) => results.notices.push(notice),
                Mode::Parallel(_, state) => (state.notify)(&notice),
            });
            if let Mode::Parallel(pool, _) = &mode {
                pool.explain(&format!("graph {}", entry.number));
            }
            let (shard, mode) = (self.by_task, mode.reborrow());
            let mut backend = Backend { entry, solver, shard, mode, results, summary: None };
            self.command.answer(entry, &mut backend).map_err(|error| error.in_graph(entry))?;
            if let Some((tally, values)) = backend.summary {
                results.summary.add(Row {
                    vertices: entry.graph.vertex_count() as u64,
                    tally,
                    values,
                    graphs: 1,
                });
            }
            results.text.extend_from_slice(&results.answer);
            Ok(())
        });
        let Err(error) = answered else { return Ok(()) };
        results.notices.truncate(notices_before);
        if !self.skips_invalid || !error.is_skippable() || mode.written() != written_before {
            return Err(error);
        }
        results.notices.push(Notice::Skipped(error));
        Ok(())
    }

    /// Whether a graph belongs to this shard.
    #[inline]
    fn owns(&self, batch: &Batch, index: usize) -> bool {
        self.by_graph == Shard::WHOLE
            || (batch.number(index) - 1) % self.by_graph.count() == self.by_graph.index()
    }

    /// Takes back a result that has been recorded.
    pub fn recycle(&self, result: ChunkResult) {
        self.results.push(result.results);
    }
}
