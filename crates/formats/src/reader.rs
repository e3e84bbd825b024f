//! Cutting an input into graphs.

use std::io::Read;
use std::sync::Arc;

use crate::batch::{Batch, Coding};
use crate::error::{Cause, Fault, unreadable};
use crate::recognition::{self, Layout};
use crate::source::{Source, is_filler};
use crate::syntax::Parser;
use crate::{Entry, Error, Format, Place, codes, nauty, sparse6};

/// A batch ends when it takes about this many bytes.
const BATCH_BYTES: usize = 256 << 10;

/// An iterator over the graphs of a file or a pipe.
///
/// After an error it goes on with the next graph, unless the cause is [`Cause::Unreadable`].
pub struct Reader<'a> {
    source: Source<'a>,
    file: Arc<str>,
    next_number: u64,
    state: State,
    /// Whether just the conjugated parts of molecules are read.
    is_conjugated: bool,
    /// Whether the last graph had a fault, which may have left some of it unread.
    has_failed: bool,
    /// The batch that the iterator is in, and its place there.
    current: (Batch, usize),
}

enum State {
    Unopened(Option<Format>),
    /// `previous` is the last line of the last batch, which an incremental line may refer to.
    /// `header` has been read, and belongs to the next graph.
    Nauty {
        previous: Vec<u8>,
        header: &'static str,
    },
    /// Another format with a graph on each line.
    Lines(Coding),
    Binary(codes::Framer),
    Text(Box<dyn Parser>),
    Finished,
}

impl<'a> Reader<'a> {
    /// Reads nothing yet. The name is for error messages.
    pub fn new(name: &str, input: impl Read + Send + 'a) -> Self {
        let (source, state) = (Source::new(Box::new(input)), State::Unopened(None));
        Self {
            source,
            file: crate::printable(name).into(),
            next_number: 1,
            state,
            is_conjugated: false,
            has_failed: false,
            current: Default::default(),
        }
    }

    /// Takes the input to be in this format. It has no effect once reading has begun.
    pub fn with_format(mut self, format: Format) -> Self {
        if let State::Unopened(chosen) = &mut self.state {
            *chosen = Some(format);
        }
        self
    }

    /// Keeps just the atoms of each molecule that have a double bond, so that the perfect matchings of its
    /// graph are its Kekulé structures. A molecule whose file cannot tell them is an error, and so is any
    /// input that has no molecules. It has no effect once reading has begun.
    pub fn conjugated(self) -> Self {
        Self { is_conjugated: true, ..self }
    }

    /// Gives the next graph this number.
    pub fn numbered_from(self, next_number: u64) -> Self {
        Self { next_number, ..self }
    }

    /// At least one graph, and as many more as can be had without waiting. `None` at the end.
    #[doc(hidden)]
    pub fn next_batch(&mut self) -> Option<Batch> {
        let mut batch = Batch::new(self.file.clone(), self.next_number);
        while !matches!(self.state, State::Finished)
            && (batch.is_empty() || self.can_extend(&batch))
        {
            match self.step(&mut batch) {
                Ok(true) if batch.len() == 1 && batch.last_raw().is_some() => {
                    batch.reserve(self.source.buffered().len().min(BATCH_BYTES))
                }
                Ok(true) => {}
                Ok(false) => self.state = State::Finished,
                Err(fault) => {
                    if matches!(fault.cause, Cause::Unreadable(_)) {
                        self.state = State::Finished;
                    }
                    self.has_failed = true;
                    batch.push_read(Err(fault));
                }
            }
        }
        if let State::Nauty { previous, .. } = &mut self.state {
            batch.last_raw().unwrap_or_default().clone_into(previous);
        }
        self.next_number += batch.len() as u64;
        (!batch.is_empty()).then_some(batch)
    }

    #[inline]
    fn can_extend(&self, batch: &Batch) -> bool {
        let waiting = self.source.buffered().len();
        match self.state {
            _ if batch.weight() >= BATCH_BYTES => false,
            State::Nauty { .. } | State::Lines(_) => waiting > 0 && self.source.has_line(),
            State::Binary(_) => batch.last_raw().is_some_and(|last| waiting >= last.len()),
            _ => waiting >= 4096 && !self.has_failed,
        }
    }

    /// Reads one line or record. Returns false at the end.
    #[inline]
    fn step(&mut self, batch: &mut Batch) -> Result<bool, Fault> {
        let source = &mut self.source;
        let place = Place::Line(source.line_number() + 1);
        let read = match &mut self.state {
            State::Unopened(format) => {
                let mut layout = recognition::open(source, *format)?;
                if self.is_conjugated {
                    keep_conjugated_parts(&mut layout, source)?;
                }
                self.state = match layout {
                    Layout::Nauty => State::Nauty { previous: Vec::new(), header: "" },
                    Layout::Lines(coding) => State::Lines(coding),
                    Layout::Binary(format) => State::Binary(codes::Framer::new(format)),
                    Layout::Text(parser) => State::Text(parser),
                };
                return Ok(true);
            }
            State::Nauty { previous, header } => {
                let Some(line) = source.line()? else { return Ok(false) };
                let (own_header, line) = nauty::split_header(line);
                *header = if own_header.is_empty() { header } else { own_header };
                if !is_filler(line) {
                    let coding = Coding::Nauty { header: std::mem::take(header) };
                    if line.starts_with(b";") {
                        let base = if batch.is_empty() {
                            previous
                        } else {
                            batch.last_raw().unwrap_or_default()
                        };
                        let whole = sparse6::apply_increment(base, line)
                            .map_err(|cause| cause.at(place))?;
                        batch.push_raw(whole.as_bytes(), place, coding);
                    } else {
                        batch.push_raw(line, place, coding);
                    }
                }
                return Ok(true);
            }
            State::Lines(coding) => {
                let Some(line) = source.line()? else { return Ok(false) };
                if !is_filler(line) {
                    batch.push_raw(line.trim_ascii(), place, *coding);
                }
                return Ok(true);
            }
            State::Binary(framer) => {
                let Some((width, len)) = framer.frame(source)? else { return Ok(false) };
                let place = Place::Byte(source.offset() + 1);
                batch.push_raw(
                    &source.buffered()[..len],
                    place,
                    Coding::Binary(framer.format, width),
                );
                source.consume(len);
                return Ok(true);
            }
            State::Text(parser) => {
                if std::mem::take(&mut self.has_failed) {
                    parser.recover(source)?;
                }
                parser.read(source)?
            }
            State::Finished => None,
        };
        Ok(read.map(|entry| batch.push_read(Ok(entry))).is_some())
    }
}

/// Refuses an input that has anything but molecules. An empty one has nothing else.
fn keep_conjugated_parts(layout: &mut Layout, source: &mut Source) -> Result<(), Fault> {
    let is_served = match layout {
        Layout::Text(parser) => {
            parser.keep_conjugated_parts() || matches!(parser.read(source), Ok(None))
        }
        _ => source.peek(1)?.is_empty(),
    };
    let cause = || {
        unreadable!(
            "--conjugated is for molecules in MOL, SDF, XYZ or cc1, and this input has none"
        )
    };
    if is_served { Ok(()) } else { Err(cause().on(1)) }
}

impl Iterator for Reader<'_> {
    type Item = Result<Entry, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.current.1 == self.current.0.len() {
            self.current = (self.next_batch()?, 0);
        }
        let (batch, index) = &mut self.current;
        let mut entry = Entry::default();
        *index += 1;
        Some(batch.decode(*index - 1, &mut entry).map(|()| entry))
    }
}
