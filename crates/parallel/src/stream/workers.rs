//! Working through a piece of a stream, on a thread of the pool.

use std::time::{Duration, Instant};

use crossbeam::queue::SegQueue;
use tait_core::machinery::{Control, SolverState};
use tait_core::{Options, Shard, Stats};
use tait_formats::{Batch, Entry, Format, Triangle};

use super::Command;
use super::backend::{Backend, Mode, Results};
use super::intake::Piece;
use crate::tuning::{
    MOST_PIECE_TEXT, MOST_PIECE_TIME, PIECE_MEMORY_DIVISOR, PIECE_TIME, WORK_BUDGET,
};
use crate::{Cancel, Error, Notice, Row};

/// What became of the first graphs of a piece.
#[derive(Default)]
pub(super) struct PieceResult {
    pub graphs: usize,
    pub results: Results,
    pub stats: Stats,
    /// Why the next graph was not done. It may have been deferred.
    pub stop: Option<Error>,
    /// The time that they took, or more if their output was the larger burden.
    cost: Duration,
}

impl PieceResult {
    /// How many such graphs take so long.
    pub fn graphs_in(&self, time: Duration) -> usize {
        (self.graphs as f64 * time.as_secs_f64() / self.cost.as_secs_f64()) as usize
    }
}

/// What the pool's threads share. Solvers, entries and results are reused, so that a small graph
/// allocates nothing.
pub(super) struct PieceWorkers<'a> {
    options: Options,
    command: &'a dyn Command,
    by_graph: Shard,
    by_task: Shard,
    skips_invalid: bool,
    solvers: SegQueue<Box<(SolverState, Entry)>>,
    results: SegQueue<Results>,
}

impl<'a> PieceWorkers<'a> {
    pub fn new(
        options: Options,
        threads: usize,
        command: &'a dyn Command,
        [by_graph, by_task]: [Shard; 2],
        skips_invalid: bool,
    ) -> Self {
        let options =
            options.memory(options.memory_limit() / PIECE_MEMORY_DIVISOR / threads as u64);
        let (solvers, results) = Default::default();
        Self { options, command, by_graph, by_task, skips_invalid, solvers, results }
    }

    pub fn work(&self, piece: &Piece, defer: &Cancel, dropped: &Cancel) -> PieceResult {
        let mut result = PieceResult {
            results: self.results.pop().unwrap_or_default(),
            ..PieceResult::default()
        };
        let new_solver =
            || SolverState::new(self.options).map(|solver| Box::new((solver, Entry::default())));
        let mut tools = match self.solvers.pop().map_or_else(new_solver, Ok) {
            Ok(tools) => tools,
            Err(error) => return PieceResult { stop: Some(error.into()), ..result },
        };
        let ((solver, entry), began) = (&mut *tools, Instant::now());
        let control = &InlineControl { defer, dropped };
        let (excluded, mut triangle) = (self.command.excluded_kinds(), Triangle::default());
        for index in piece.range.clone() {
            let batch = &piece.feed.batch;
            if !excluded.is_empty()
                && self.owns(batch, index)
                && solver.is_soon_solved(excluded, || batch.triangle(index, &mut triangle))
            {
                result.results.note_format(Format::Graph6);
            } else if let Err(error) = self.answer(
                piece,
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
                && began.elapsed() > MOST_PIECE_TIME;
            if is_late || result.results.text.len() > MOST_PIECE_TEXT {
                break;
            }
        }
        let fullness = result.results.text.len() as f64 / MOST_PIECE_TEXT as f64;
        result.cost = began.elapsed().max(PIECE_TIME.mul_f64(2.0 * fullness));
        result.stats = std::mem::take(solver.stats_mut());
        self.solvers.push(tools);
        result
    }

    /// Decodes one graph and runs the command on it. A graph that is skipped or deferred leaves no
    /// text behind.
    #[inline]
    pub fn answer(
        &self,
        piece: &Piece,
        index: usize,
        entry: &mut Entry,
        (solver, mut mode): (&mut SolverState, Mode),
        results: &mut Results,
    ) -> Result<(), Error> {
        let batch = &piece.feed.batch;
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
    pub fn recycle(&self, result: PieceResult) {
        self.results.push(result.results);
    }
}

/// The control of a graph that is tried on one thread.
struct InlineControl<'a> {
    /// Set when the graph has held up the stream for too long.
    defer: &'a Cancel,
    /// Set when the stream has ended.
    dropped: &'a Cancel,
}

impl Control for InlineControl<'_> {
    fn check(&self) -> Result<(), tait_core::Error> {
        match (self.dropped.is_cancelled(), self.defer.is_cancelled()) {
            (true, _) => Err(tait_core::Error::Cancelled),
            (_, true) => Err(tait_core::Error::Deferred),
            _ => Ok(()),
        }
    }

    fn work_budget(&self) -> f64 {
        WORK_BUDGET
    }
}
