//! Running a command on each graph of a stream: across graphs on all threads, in input order.
//!
//! One thread cuts the input into batches. Pieces of them go to the pool, where each graph is tried
//! at a *quick* desk, on one thread. A graph that proves too hard for that comes back, and is done
//! again at the *full* desk, which has all threads and the checkpoint.

mod book;
mod desk;
mod full;
mod piece;
mod quick;

use std::ops::Range;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crossbeam::channel::{Receiver, RecvTimeoutError, TryRecvError, bounded};
use tait_core::Shard;
use tait_formats::{Batch, Entry};

pub use book::Report;
pub use desk::{Command, Desk, Results};

use crate::checkpoint::{Checkpoint, Job};
use crate::crew::Crew;
use crate::ledger::Ledger;
use crate::output::Output;
use crate::window::{TICK, Window};
use crate::{Cancel, Error, Runner};
use book::Book;
use full::Full;
use piece::{Clerks, Outcome};

/// A piece should take about this long.
const PIECE_TIME: Duration = Duration::from_millis(4);
/// A piece that holds up the stream for longer gives its present graph to the full desk.
const OVERDUE: Duration = Duration::from_millis(500);

/// Some graphs of the input.
pub struct Feed {
    /// The graphs.
    pub batch: Batch,
    /// The fractions of the whole input before and after them, if its size is known.
    pub span: Option<Range<f64>>,
}

/// A run over a stream.
pub struct Stream<'a> {
    /// What is to be done, and this run's shard of it.
    pub job: Job,
    /// Where results go.
    pub output: &'a mut Output,
    /// Where progress is saved.
    pub checkpoint: Option<Checkpoint>,
    /// If set, the input must be one graph, or else this is the error. The checkpoint then keeps that
    /// graph's result, and no output.
    pub single_graph: Option<&'static str>,
    /// If set, a bad graph is reported here and passed over.
    pub on_invalid: Option<&'a dyn Fn(&Error)>,
}

/// Graphs of a feed that are yet to be done.
#[derive(Clone)]
struct Piece {
    feed: Arc<Feed>,
    range: Range<usize>,
}

type Pieces<'w, 'a> = Window<'w, 'a, (Piece, Cancel), Outcome>;

impl Stream<'_> {
    /// Runs to the end of the input. The input is read on a thread that a stopped run does not wait for.
    pub fn run(
        self,
        runner: &mut Runner,
        input: impl Iterator<Item = Result<Feed, Error>> + Send + 'static,
        command: &dyn Command,
    ) -> Result<Report, Error> {
        let (sender, feeds) = bounded(1);
        let read = move || {
            input.map(|feed| sender.send(feed.map(Arc::new))).take_while(Result::is_ok).count()
        };
        let reader =
            std::thread::Builder::new().spawn(read).map_err(Error::io("start a thread"))?;
        let Runner { crew, bench, .. } = runner;
        let (by_graph, by_task) = match self.job.shards_by_graph {
            true => (self.job.shard, Shard::WHOLE),
            false => (Shard::WHOLE, self.job.shard),
        };
        let clerks = Clerks::new(crew, command, [by_graph, by_task], self.on_invalid.is_some());
        let single_graph = self.single_graph;
        let full = Full {
            crew,
            bench,
            shard: by_task,
            book: Book::open(self),
            results: Results::default(),
        };
        let mut driver = Driver {
            crew,
            clerks: &clerks,
            feeds,
            rest: None,
            is_drained: false,
            failure: None,
            size: 1,
            full,
        };
        driver.prepare(single_graph)?;
        let mut result =
            crew.pool.in_place_scope_fifo(|scope| driver.drive(&mut Window::new(scope)));
        // A reader that died must not pass for one that reached the end.
        if result.is_ok() && reader.join().is_err() {
            result = Err(tait_core::Error::Inconsistent("the input's reader failed").into());
        }
        driver.full.book.close(result)
    }
}

struct Driver<'a, 'b> {
    crew: &'a Crew,
    clerks: &'a Clerks<'a>,
    feeds: Receiver<Result<Arc<Feed>, Error>>,
    /// What is left of the latest feed.
    rest: Option<Piece>,
    is_drained: bool,
    /// What ended the input. It is reported after all that came before it.
    failure: Option<Error>,
    /// The graphs in the next piece.
    size: usize,
    full: Full<'a, 'b>,
}

impl<'a> Driver<'a, '_> {
    /// Up to so many more graphs, if any have arrived or, with `waits`, arrive within a tick.
    fn take(&mut self, most: usize, waits: bool) -> Option<Piece> {
        if self.rest.is_none() && !self.is_drained {
            let received = match waits {
                true => self
                    .feeds
                    .recv_timeout(TICK)
                    .map_err(|error| error == RecvTimeoutError::Disconnected),
                false => self.feeds.try_recv().map_err(|error| error == TryRecvError::Disconnected),
            };
            match received {
                Ok(Ok(feed)) => self.rest = Some(Piece { range: 0..feed.batch.len(), feed }),
                Ok(Err(error)) => (self.failure, self.is_drained) = (Some(error), true),
                Err(is_over) => self.is_drained = is_over,
            }
        }
        let Piece { feed, range } = self.rest.take()?;
        let middle = range.end.min(range.start.saturating_add(most));
        self.rest =
            (middle < range.end).then(|| Piece { feed: feed.clone(), range: middle..range.end });
        Some(Piece { feed, range: range.start..middle })
    }

    /// Up to so many more graphs, however long that takes. `None` at the end of the input.
    fn wait_for(&mut self, most: usize) -> Result<Option<Piece>, Error> {
        while !self.is_drained {
            self.crew.cancel.check()?;
            if let Some(piece) = self.take(most, true) {
                return Ok(Some(piece));
            }
        }
        self.failure.take().map_or(Ok(None), Err)
    }

    /// Passes over what a checkpoint has done, and checks the input against it before anything is written.
    fn prepare(&mut self, single_graph: Option<&'static str>) -> Result<(), Error> {
        while let Some(left) = self.full.book.left_to_replay() {
            let piece = self.wait_for(left)?;
            self.full.book.replay(piece.as_ref())?;
        }
        if self.full.book.saves() || single_graph.is_some() {
            let first = self.wait_for(usize::MAX)?;
            if let (Some(reason), Some(first)) = (single_graph, &first)
                && (first.range.len() > 1 || self.wait_for(1)?.is_some())
            {
                return Err(Error::Refused(reason.into()));
            }
            self.full.book.confirm(first.as_ref())?;
            self.rest = first;
        }
        Ok(())
    }

    fn drive(&mut self, window: &mut Pieces<'_, 'a>) -> Result<(), Error> {
        // The first graph is often the only one, or the one that a checkpoint is in the middle of.
        if let Some(first) = self.wait_for(1)? {
            self.answer_in_full(&first)?;
        }
        let mut waiting_since = Instant::now();
        loop {
            self.crew.cancel.check()?;
            self.full.book.save_if_due()?;
            while window.len() < 4 * self.crew.threads {
                let Some(piece) = self.take(self.size, false) else { break };
                self.start(window, window.len(), piece);
            }
            let Some((_, hurry)) = window.first() else {
                if self.is_drained {
                    return self.failure.take().map_or(Ok(()), Err);
                }
                self.full.book.output.flush()?;
                if let Some(piece) = self.take(self.size, true) {
                    self.start(window, 0, piece);
                }
                waiting_since = Instant::now();
                continue;
            };
            if let Some(outcome) = window.receive()? {
                self.settle(window, outcome)?;
                waiting_since = Instant::now();
            } else if waiting_since.elapsed() > OVERDUE {
                hurry.cancel();
            } else {
                self.full.book.output.flush()?;
            }
        }
    }

    fn start(&self, window: &mut Pieces<'_, 'a>, place: usize, piece: Piece) {
        let (clerks, hurry) = (self.clerks, Cancel::new());
        window.insert(place, (piece.clone(), hurry.clone()), move |outbox| {
            outbox.send(clerks.work(&piece, [&hurry, &outbox.dropped]));
        });
    }

    /// Books the first piece's outcome, and sees to whatever it left undone.
    fn settle(&mut self, window: &mut Pieces<'_, 'a>, mut outcome: Outcome) -> Result<(), Error> {
        let Some((Piece { feed, range }, _)) = window.pop() else { return Ok(()) };
        let part = |range: Range<usize>| Piece { feed: feed.clone(), range };
        let mut next = range.start + outcome.graphs;
        self.full.bench.worker.stats += outcome.stats;
        self.full.book.enter(&part(range.start..next), &mut outcome.results)?;
        self.full.report(&part(range.start..next));
        self.size = outcome.graphs_in(PIECE_TIME).clamp(1, 2 * self.size);
        let hard = match outcome.stop.take() {
            Some(error) if error.is_cancelled() => Some(part(next..next + 1)),
            Some(error) => return Err(error),
            None => None,
        };
        self.clerks.recycle(outcome);
        if let Some(hard) = hard {
            self.answer_in_full(&hard)?;
            next += 1;
        }
        let size = (range.end - next).div_ceil(2 * self.crew.threads).max(1);
        for (place, first) in (next..range.end).step_by(size).enumerate() {
            self.start(window, place, part(first..range.end.min(first + size)));
        }
        Ok(())
    }

    fn answer_in_full(&mut self, piece: &Piece) -> Result<(), Error> {
        self.full.book.output.flush()?;
        self.full.book.begin(piece);
        self.clerks.answer(piece, piece.range.start, &mut Entry::default(), &mut self.full)?;
        self.full.finish(piece)
    }
}
