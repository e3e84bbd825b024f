//! An input's bytes and lines, unpacked and decoded, with a look ahead.

use std::borrow::Cow;
use std::io::{self, ErrorKind, Read};
use std::ops::Range;
use std::str::Utf8Chunk;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use crate::error::{Cause, Fault};
use crate::{Place, nauty};

const CHUNK: usize = 128 << 10;
/// The longest line, in MiB. Lines of graph6 and sparse6 may be longer if their graph's order needs it.
const LINE_MIB: usize = 64;
const NAUTY_LINE_MIB: usize = 256;
/// How many layers of gzip are unpacked.
const MOST_LAYERS: usize = 3;
const UTF8_BOM: &[u8] = b"\xef\xbb\xbf";

/// A place to come back to.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bookmark {
    /// The bytes before it, and the lines that have begun.
    offset: u64,
    line: u64,
    /// Whether the last line ended in CR, so that an LF now belongs to it.
    after_cr: bool,
}

pub(crate) struct Source<'a> {
    input: Box<dyn Read + Send + 'a>,
    buffer: Vec<u8>,
    /// The bytes before the buffer, and those in it.
    dropped: u64,
    filled: usize,
    at_end: bool,
    here: Bookmark,
    before_last_line: Bookmark,
    /// Bytes from this offset on stay in the buffer.
    kept: Option<u64>,
    /// Whether places are bytes, not lines.
    pub is_binary: bool,
}

impl<'a> Source<'a> {
    pub fn new(input: Box<dyn Read + Send + 'a>) -> Self {
        let (buffer, dropped, filled, at_end, here, before_last_line, kept, is_binary) =
            Default::default();
        Self { input, buffer, dropped, filled, at_end, here, before_last_line, kept, is_binary }
    }

    /// Takes off gzip, then, unless the input is known to be binary, UTF-16.
    pub fn unwrap_layers(&mut self) -> Result<(), Fault> {
        for _ in 0..MOST_LAYERS {
            if self.opening()?.starts_with(b"\x1f\x8b\x08") {
                self.wrap(|input| Box::new(MultiGzDecoder::new(input)));
            }
        }
        if let Some(encoding) = utf16(self.opening()?).filter(|_| !self.is_binary) {
            self.wrap(|input| {
                Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(input))
            });
        }
        Ok(())
    }

    fn wrap(&mut self, layer: impl FnOnce(Box<dyn Read + Send + 'a>) -> Box<dyn Read + Send + 'a>) {
        let read = io::Cursor::new(self.buffered().to_vec());
        // A terminal must not be asked again once it has said that the input is over.
        let rest = std::mem::replace(&mut self.input, Box::new(io::empty())).take(if self.at_end {
            0
        } else {
            u64::MAX
        });
        *self = Self { is_binary: self.is_binary, ..Self::new(layer(Box::new(read.chain(rest)))) };
    }

    /// The first few bytes. A slow producer's first short line of text is enough.
    pub fn opening(&mut self) -> Result<&[u8], Fault> {
        let is_line =
            |bytes: &[u8]| matches!(bytes, [b' '..=b'~', .., b'\n']) && !bytes.contains(&0);
        while self.buffered().len() < 24 && !is_line(self.buffered()) && self.fill()? {}
        Ok(&self.buffered()[..self.buffered().len().min(24)])
    }

    /// The bytes that have arrived and are not consumed.
    #[inline]
    pub fn buffered(&self) -> &[u8] {
        &self.buffer[(self.here.offset - self.dropped) as usize..self.filled]
    }

    /// The buffered bytes, which are at least so many unless the input ends.
    #[inline]
    pub fn peek(&mut self, len: usize) -> Result<&[u8], Fault> {
        while self.buffered().len() < len && self.fill()? {}
        Ok(self.buffered())
    }

    pub fn consume(&mut self, len: usize) {
        self.here.offset += len as u64;
    }

    pub fn offset(&self) -> u64 {
        self.here.offset
    }

    /// The number of the line that was read last.
    pub fn line_number(&self) -> u64 {
        self.here.line
    }

    /// Whether another line can be had without waiting.
    #[inline]
    pub fn has_line(&self) -> bool {
        let rest = self.buffered();
        let rest = rest.strip_prefix(b"\n").filter(|_| self.here.after_cr).unwrap_or(rest);
        self.at_end || memchr::memrchr2(b'\n', b'\r', rest).is_some()
    }

    /// The next line, without its ending or a byte-order mark. Lines end in LF, CRLF or CR.
    #[inline]
    pub fn line(&mut self) -> Result<Option<&[u8]>, Fault> {
        Ok(self.find_line()?.map(|range| {
            let line = &self.buffer[range];
            line.strip_prefix(UTF8_BOM).unwrap_or(line)
        }))
    }

    /// The next line as text, and its number. Bytes that are not UTF-8 are taken as Windows-1252.
    pub fn text_line(&mut self) -> Result<Option<(Cow<'_, str>, u64)>, Fault> {
        let number = self.here.line + 1;
        Ok(self.line()?.map(|line| match str::from_utf8(line) {
            // DOS ended files with Ctrl-Z.
            Ok(text) => (text.trim_end_matches('\x1a').into(), number),
            Err(_) => {
                let decode = |chunk: Utf8Chunk| {
                    chunk.valid().to_owned()
                        + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
                };
                (line.utf8_chunks().map(decode).collect::<String>().into(), number)
            }
        }))
    }

    /// Puts back the line that was just read.
    pub fn unread_line(&mut self) {
        self.here = self.before_last_line;
    }

    /// Passes over lines until the next is one that is `wanted`.
    pub fn skip_to(&mut self, wanted: impl Fn(&str) -> bool) -> Result<(), Fault> {
        while let Some((text, _)) = self.text_line()? {
            if wanted(&text) {
                self.unread_line();
                break;
            }
        }
        Ok(())
    }

    /// Runs `look`, and then comes back here.
    pub fn look_ahead<T>(&mut self, look: impl FnOnce(&mut Self) -> T) -> T {
        let (bookmark, kept) = (self.here, self.kept);
        self.kept = kept.or(Some(bookmark.offset));
        let seen = look(self);
        (self.here, self.kept) = (bookmark, kept);
        seen
    }

    #[inline]
    fn find_line(&mut self) -> Result<Option<Range<usize>>, Fault> {
        if std::mem::take(&mut self.here.after_cr) && self.peek(1)?.starts_with(b"\n") {
            self.consume(1);
        }
        let mut searched = 0;
        let (len, ending) = loop {
            let rest = self.buffered();
            if let Some(found) = memchr::memchr2(b'\n', b'\r', &rest[searched..]) {
                break (searched + found, Some(rest[searched + found]));
            }
            searched = rest.len();
            if searched > LINE_MIB << 20
                && searched > nauty::longest_line(rest).min(NAUTY_LINE_MIB << 20)
            {
                let limits = format!(
                    "{LINE_MIB} MiB, or {NAUTY_LINE_MIB} MiB for a large graph in graph6 or sparse6"
                );
                return Err(Cause::Unreadable(format!(
                    "the line is longer than the limit of {limits}"
                ))
                .on(self.here.line + 1));
            }
            if !self.fill()? {
                if searched == 0 {
                    return Ok(None);
                }
                break (searched, None);
            }
        };
        self.before_last_line = self.here;
        let start = (self.here.offset - self.dropped) as usize;
        self.consume(len + usize::from(ending.is_some()));
        (self.here.line, self.here.after_cr) = (self.here.line + 1, ending == Some(b'\r'));
        Ok(Some(start..start + len))
    }

    /// Reads once. Returns false at the end of the input.
    #[cold]
    fn fill(&mut self) -> Result<bool, Fault> {
        if self.at_end {
            return Ok(false);
        }
        let stale = (self.kept.unwrap_or(self.here.offset) - self.dropped) as usize;
        if stale > 0 {
            self.buffer.copy_within(stale..self.filled, 0);
            (self.dropped, self.filled) = (self.dropped + stale as u64, self.filled - stale);
        }
        // The first read is short, as most inputs are.
        let room = if self.buffer.is_empty() { 4096 } else { CHUNK };
        self.buffer.resize(self.buffer.len().max(self.filled + room), 0);
        loop {
            match self.input.read(&mut self.buffer[self.filled..][..room]) {
                Ok(len) => {
                    (self.filled, self.at_end) = (self.filled + len, len == 0);
                    return Ok(len > 0);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => {
                    let byte = Place::Byte(self.dropped + self.filled as u64 + 1);
                    let place = if self.is_binary { byte } else { Place::Line(self.here.line + 1) };
                    return Err(Cause::Unreadable(format!("cannot read on: {error}")).at(place));
                }
            }
        }
    }
}

/// UTF-16 by its byte-order mark, or else by ASCII with every other byte 0.
fn utf16(opening: &[u8]) -> Option<&'static Encoding> {
    let is_text = |byte: u8| matches!(byte, b' '..=b'~' | b'\t' | b'\n' | b'\r');
    let is_ascii_in = |half: usize| {
        let units = opening.as_chunks::<2>().0.iter().take(4);
        opening.len() >= 4 && units.clone().all(|unit| is_text(unit[half]) && unit[1 - half] == 0)
    };
    match opening {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ => [UTF_16LE, UTF_16BE]
            .into_iter()
            .enumerate()
            .find(|&(half, _)| is_ascii_in(half))
            .map(|pair| pair.1),
    }
}

/// Whether a line is blank or a comment.
#[inline]
pub(crate) fn is_filler(line: &[u8]) -> bool {
    let line = line.trim_ascii_start();
    matches!(line, [] | [b'#' | b'%', ..] | [b'/', b'/', ..] | [0x1a]) && !is_failed_cell(line)
}

/// Whether some text begins with a spreadsheet's error value, which looks like a comment.
pub(crate) fn is_failed_cell(text: &[u8]) -> bool {
    let values = ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!"];
    text.starts_with(b"#") && values.iter().any(|value| text.starts_with(value.as_bytes()))
}
