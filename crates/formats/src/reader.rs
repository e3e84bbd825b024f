//! Cutting an input into graphs.

use std::io::Read;
use std::sync::Arc;

use crate::batch::{Batch, Coding};
use crate::error::{Cause, Fault};
use crate::source::{Source, is_filler};
use crate::tables::Tables;
use crate::{Entry, Error, Format, Place, codes, dimacs, hcp, nauty, sniff, sparse6};

/// A batch ends when it takes about so many bytes.
const BATCH_BYTES: usize = 256 << 10;

/// An iterator over the graphs of a file or a pipe.
///
/// After an error it goes on with the next graph, unless the cause is [`Cause::Unreadable`].
pub struct Reader<'a> {
    source: Source<'a>,
    file: Arc<str>,
    next_number: u64,
    state: State,
    /// Whether a fault has left the source in the middle of a graph.
    is_astray: bool,
    /// The batch that the iterator is in, and its place there.
    current: (Batch, usize),
}

enum State {
    Unopened(Option<Format>),
    /// `previous` is the last line of the last batch. `header` waits for its graph.
    Nauty {
        previous: Vec<u8>,
        header: &'static str,
    },
    PlantriAscii,
    Binary(codes::Framer),
    Dimacs,
    Hcp,
    Tables(Tables),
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
            is_astray: false,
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
                    self.is_astray = true;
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
            State::Nauty { .. } | State::PlantriAscii => waiting > 0 && self.source.has_line(),
            State::Binary(_) => batch.last_raw().is_some_and(|last| waiting >= last.len()),
            _ => waiting >= 4096 && !self.is_astray,
        }
    }

    /// Reads one line or record. Returns false at the end.
    #[inline]
    fn step(&mut self, batch: &mut Batch) -> Result<bool, Fault> {
        let source = &mut self.source;
        let place = Place::Line(source.line_number() + 1);
        let is_astray = std::mem::take(&mut self.is_astray);
        let read = match &mut self.state {
            State::Unopened(format) => {
                self.state = open(source, *format)?;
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
            State::PlantriAscii => {
                let Some(line) = source.line()? else { return Ok(false) };
                if !is_filler(line) {
                    batch.push_raw(line.trim_ascii(), place, Coding::PlantriAscii);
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
            State::Dimacs => dimacs::read(source, is_astray)?,
            State::Hcp => hcp::read(source, is_astray)?,
            State::Tables(tables) => tables.read(source)?,
            State::Finished => None,
        };
        Ok(read.map(|entry| batch.push_read(Ok(entry))).is_some())
    }
}

fn open(source: &mut Source, format: Option<Format>) -> Result<State, Fault> {
    let is_binary = |format| matches!(format, Some(Format::PlanarCode | Format::MultiCode));
    source.is_binary = is_binary(format);
    source.unwrap_layers()?;
    let format = if format.is_some() { format } else { sniff::sniff(source)? };
    source.is_binary = is_binary(format);
    Ok(match format {
        Some(Format::Graph6 | Format::Sparse6) => State::Nauty { previous: Vec::new(), header: "" },
        Some(Format::PlantriAscii) => State::PlantriAscii,
        Some(format @ (Format::PlanarCode | Format::MultiCode)) => {
            State::Binary(codes::Framer::new(format))
        }
        Some(Format::Dimacs) => State::Dimacs,
        Some(Format::Hcp) => State::Hcp,
        _ => State::Tables(Tables::open(source, format)?),
    })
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
