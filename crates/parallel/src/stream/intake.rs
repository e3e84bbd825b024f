//! Taking graphs from the input without being stuck in a read.

use std::ops::Range;
use std::sync::Arc;
use std::thread::JoinHandle;

use crossbeam::channel::{Receiver, RecvTimeoutError, bounded};
use tait_core::machinery::Control;

use crate::input::Feed;
use crate::tuning::TICK;
use crate::{Error, Input};

/// Consecutive graphs of a feed.
#[derive(Clone)]
pub(super) struct Chunk {
    pub feed: Arc<Feed>,
    pub range: Range<usize>,
}

impl Chunk {
    pub fn with_range(&self, range: Range<usize>) -> Self {
        Self { feed: self.feed.clone(), range }
    }
}

/// An input, and whether reading it can wait for another program.
pub(super) struct Intake {
    pub can_stall: bool,
    /// `None` once the input is over.
    source: Option<Source>,
    /// What is left of the latest feed.
    rest: Option<Chunk>,
    /// What ended the input. It is reported after all that came before it.
    failure: Option<Error>,
}

enum Source {
    Prompt(Box<dyn Iterator<Item = Result<Feed, Error>>>),
    /// A stopped run does not wait for this thread.
    Slow(Receiver<Result<Feed, Error>>, JoinHandle<()>),
}

impl Intake {
    /// An input that can stall, such as a pipe, is read on a thread of its own.
    pub fn new(input: Input) -> Result<Self, Error> {
        let (can_stall, feeds) = (input.can_stall, input.feeds());
        let source = if can_stall {
            let (sender, receiver) = bounded(2);
            let read =
                move || _ = feeds.into_iter().try_for_each(|feed| sender.send(feed).map_err(drop));
            Source::Slow(
                receiver,
                std::thread::Builder::new().spawn(read).map_err(Error::io("start a thread"))?,
            )
        } else {
            Source::Prompt(Box::new(feeds))
        };
        Ok(Self { can_stall, source: Some(source), rest: None, failure: None })
    }

    /// Up to so many more graphs, if any have arrived or, with `waits`, arrive within a tick.
    pub fn take(&mut self, most: usize, waits: bool) -> Option<Chunk> {
        let chunk = self.rest.take().or_else(|| self.receive(waits))?;
        let Range { start, end } = chunk.range;
        let middle = end.min(start.saturating_add(most));
        self.rest = (middle < end).then(|| chunk.with_range(middle..end));
        Some(chunk.with_range(start..middle))
    }

    fn receive(&mut self, waits: bool) -> Option<Chunk> {
        let next = match self.source.as_mut()? {
            Source::Prompt(feeds) => feeds.next(),
            Source::Slow(receiver, _) => match receiver.recv_timeout(TICK * u32::from(waits)) {
                Err(RecvTimeoutError::Timeout) => return None,
                received => received.ok(),
            },
        };
        match next {
            Some(Ok(feed)) => {
                return Some(Chunk { range: 0..feed.batch.len(), feed: Arc::new(feed) });
            }
            Some(Err(error)) => (self.source, self.failure) = (None, Some(error)),
            // A reader that died must not pass for one that reached the end.
            None => {
                if let Some(Source::Slow(_, reader)) = self.source.take()
                    && reader.join().is_err()
                {
                    self.failure =
                        Some(tait_core::Error::Inconsistent("the input's reader failed").into());
                }
            }
        }
        None
    }

    /// Up to so many more graphs, however long that takes. `None` at the end of the input.
    pub fn wait_for(&mut self, most: usize, control: &dyn Control) -> Result<Option<Chunk>, Error> {
        while !self.is_over()? {
            control.check()?;
            if let Some(chunk) = self.take(most, true) {
                return Ok(Some(chunk));
            }
        }
        Ok(None)
    }

    /// Whether the input is known to be at its end. It fails if that was a bad one.
    pub fn is_over(&mut self) -> Result<bool, Error> {
        let is_over = self.rest.is_none() && self.source.is_none();
        self.failure.take_if(|_| is_over).map_or(Ok(is_over), Err)
    }

    /// Puts back all that was left of a feed.
    pub fn put_back(&mut self, chunk: Option<Chunk>) {
        self.rest = chunk;
    }
}
