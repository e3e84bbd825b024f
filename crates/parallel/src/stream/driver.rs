//! The calling thread's part in a stream: it hands out chunks, and takes their results in order.

use std::time::Instant;

use tait_core::machinery::{Control, SolverState};
use tait_formats::Entry;

use super::backend::{Mode, Results};
use super::intake::{Chunk, Intake};
use super::state::{Report, StreamState};
use super::workers::{ChunkResult, ChunkWorkers};
use crate::ordered::OrderedJobs;
use crate::pool::Pool;
use crate::tuning::{CHUNKS_PER_THREAD, OVERDUE, chunk_time};
use crate::{Cancel, Error};

/// The chunks that are under way, each with a flag that makes it defer its present graph.
type Chunks<'w, 'a> = OrderedJobs<'w, 'a, (Chunk, Cancel), ChunkResult>;

pub(super) struct Driver<'a, 's> {
    pool: &'a Pool,
    solver: &'a mut SolverState,
    workers: &'a ChunkWorkers<'a>,
    intake: Intake,
    state: StreamState<'s>,
    /// The graphs in the next chunk.
    size: usize,
    began: Instant,
}

impl<'a, 's> Driver<'a, 's> {
    pub fn new(
        pool: &'a Pool,
        solver: &'a mut SolverState,
        workers: &'a ChunkWorkers<'a>,
        intake: Intake,
        state: StreamState<'s>,
    ) -> Self {
        Self { pool, solver, workers, intake, state, size: 1, began: Instant::now() }
    }

    /// `single_graph` is the error for an input of several graphs, if that is one.
    pub fn run(mut self, single_graph: Option<String>) -> Result<Report, Error> {
        self.prepare(single_graph)?;
        // Ctrl-C also stops the program that writes the input, which then seems to have ended.
        let result = self
            .drive()
            .and_then(|()| if self.intake.can_stall { Ok(self.pool.check()?) } else { Ok(()) });
        self.state.close(result)
    }

    fn wait_for(&mut self, most: usize) -> Result<Option<Chunk>, Error> {
        self.intake.wait_for(most, self.pool)
    }

    /// Passes over what a checkpoint has done, and checks the input against it before anything is written.
    fn prepare(&mut self, single_graph: Option<String>) -> Result<(), Error> {
        while let Some(left) = self.state.left_to_replay() {
            let chunk = self.wait_for(left)?;
            self.state.replay(chunk.as_ref())?;
        }
        if !self.state.saves() && single_graph.is_none() {
            self.state.confirm(None)?;
        } else {
            let first = self.wait_for(usize::MAX)?;
            if let (Some(reason), Some(first)) = (single_graph, &first)
                && (first.range.len() > 1 || self.wait_for(1)?.is_some())
            {
                return Err(Error::Refused(reason));
            }
            self.state.confirm(first.as_ref())?;
            self.intake.put_back(first);
        }
        Ok(())
    }

    fn drive(&mut self) -> Result<(), Error> {
        // The first graph is often the only one, or the one that a checkpoint is in the middle of.
        let Some(first) = self.wait_for(1)? else { return Ok(()) };
        self.answer_on_all_threads(&first)?;
        self.state.output.flush()?;
        if self.pool.is_explained() {
            return self.answer_one_by_one();
        }
        let second = self.intake.take(1, true);
        if second.is_none() && self.intake.is_over()? {
            return Ok(());
        }
        self.pool.rayon()?.in_place_scope_fifo(|scope| {
            let mut jobs = OrderedJobs::new(scope);
            second.into_iter().for_each(|chunk| self.start(&mut jobs, 0, chunk));
            self.share_out(&mut jobs)
        })
    }

    fn answer_one_by_one(&mut self) -> Result<(), Error> {
        while let Some(chunk) = self.wait_for(1)? {
            self.pool.check()?;
            self.answer_on_all_threads(&chunk)?;
            self.state.save_if_due()?;
            self.state.output.flush()?;
        }
        Ok(())
    }

    fn share_out(&mut self, jobs: &mut Chunks<'_, 'a>) -> Result<(), Error> {
        let mut waiting_since = Instant::now();
        loop {
            self.pool.check()?;
            self.state.save_if_due()?;
            while jobs.len() < CHUNKS_PER_THREAD * self.pool.threads
                && let Some(chunk) = self.intake.take(self.size, false)
            {
                self.start(jobs, jobs.len(), chunk);
            }
            let Some((_, defer)) = jobs.first() else {
                if self.intake.is_over()? {
                    return Ok(());
                }
                self.state.output.flush()?;
                if let Some(chunk) = self.intake.take(self.size, true) {
                    self.start(jobs, 0, chunk);
                }
                waiting_since = Instant::now();
                continue;
            };
            if let Some(result) = jobs.receive()? {
                self.settle(jobs, result)?;
                waiting_since = Instant::now();
            } else if waiting_since.elapsed() > OVERDUE {
                defer.cancel();
            } else {
                self.state.output.flush()?;
            }
        }
    }

    fn start(&self, jobs: &mut Chunks<'_, 'a>, place: usize, chunk: Chunk) {
        let (workers, defer) = (self.workers, Cancel::new());
        jobs.insert(place, (chunk.clone(), defer.clone()), move |outbox| {
            outbox.send(workers.work(&chunk, &defer, &outbox.dropped));
        });
    }

    /// Records the first chunk's result, and sees to whatever it left undone.
    fn settle(&mut self, jobs: &mut Chunks<'_, 'a>, mut result: ChunkResult) -> Result<(), Error> {
        let Some((chunk, _)) = jobs.pop() else { return Ok(()) };
        let (range, part) = (&chunk.range, |range| chunk.with_range(range));
        let mut next = range.start + result.graphs;
        *self.solver.stats_mut() += result.stats;
        self.record(&part(range.start..next), &mut result.results)?;
        let time = chunk_time(self.began.elapsed());
        self.size = result.graphs_in(time).clamp(1, 4 * result.graphs.max(self.size / 4).max(1));
        match result.stop.take() {
            Some(Error::Solver(tait_core::Error::Deferred)) => {
                self.answer_on_all_threads(&part(next..next + 1))?;
                next += 1;
            }
            Some(error) => return Err(error),
            None => {}
        }
        self.workers.recycle(result);
        let size = (range.end - next).div_ceil(2 * self.pool.threads).max(1);
        for (place, first) in (next..range.end).step_by(size).enumerate() {
            self.start(jobs, place, part(first..range.end.min(first + size)));
        }
        Ok(())
    }

    /// Answers the one graph of a chunk, with the checkpoint.
    fn answer_on_all_threads(&mut self, chunk: &Chunk) -> Result<(), Error> {
        self.state.output.flush()?;
        self.state.begin(chunk);
        let (mode, results) = (Mode::Parallel(self.pool, &mut self.state), &mut Results::default());
        self.workers.answer(
            chunk,
            chunk.range.start,
            &mut Entry::default(),
            (self.solver, mode),
            results,
        )?;
        self.record(chunk, results)
    }

    /// Writes the results of a chunk, and reports that it is done.
    fn record(&mut self, chunk: &Chunk, results: &mut Results) -> Result<(), Error> {
        self.state.record(chunk, results)?;
        let Chunk { feed, range } = chunk;
        let done = range.end as f64 / feed.batch.len() as f64;
        self.pool.meter.update(|progress| {
            progress.graphs += range.len() as u64;
            progress.input =
                feed.span.as_ref().map(|span| span.start + done * (span.end - span.start));
            progress.fraction = None;
        });
        Ok(())
    }
}
