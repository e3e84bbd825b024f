//! The input as text: by lines, as a sample of its start, or as a whole.

use std::borrow::Cow;
use std::str::Utf8Chunk;

use encoding_rs::WINDOWS_1252;

use super::Source;
use crate::error::Fault;

/// A sample ends after about this many bytes, even within a line.
pub(crate) const SAMPLE_BYTES: usize = 1 << 20;

impl Source<'_> {
    /// The next line as text, and its number.
    pub fn text_line(&mut self) -> Result<Option<(Cow<'_, str>, u64)>, Fault> {
        let number = self.here.line + 1;
        Ok(self.line()?.map(|line| (decode(line), number)))
    }

    /// The next line that is neither blank nor a comment, and its number.
    pub fn content_line(&mut self) -> Result<Option<(Cow<'_, str>, u64)>, Fault> {
        self.skip_to(|line| !is_filler(line.as_bytes()))?;
        self.text_line()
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

    /// The start of the text, up to so many lines of content. It consumes nothing, and waits for no
    /// more input than that.
    pub fn sample(&mut self, lines: usize) -> Result<String, Fault> {
        self.look_ahead(|source| {
            let (mut sample, mut missing) = (String::new(), lines);
            while missing > 0 && sample.len() < SAMPLE_BYTES {
                if !source.has_line_within(SAMPLE_BYTES)? {
                    sample += decode(&source.buffered()[..SAMPLE_BYTES]).trim_start_matches(BOM);
                    break;
                }
                let Some((text, _)) = source.text_line()? else { break };
                missing -= usize::from(!is_filler(text.as_bytes()));
                sample.extend([&text, "\n"]);
            }
            Ok(sample)
        })
    }

    /// Waits for the end of the next line. Returns false if it is not among so many bytes.
    fn has_line_within(&mut self, most: usize) -> Result<bool, Fault> {
        self.finish_line_ending()?;
        let mut searched = 0;
        while memchr::memchr2(b'\n', b'\r', &self.buffered()[searched..]).is_none() {
            searched = self.buffered().len();
            if searched >= most {
                return Ok(false);
            } else if !self.fill()? {
                break;
            }
        }
        Ok(true)
    }

    /// All that is left of the input, with each line ended by LF.
    pub fn rest_as_text(&mut self) -> Result<String, Fault> {
        self.finish_line_ending()?;
        let mut text = decode(self.peek(usize::MAX)?).trim_start_matches(BOM).to_owned();
        self.consume(self.buffered().len());
        (self.buffer, self.dropped, self.filled) = (Vec::new(), self.offset(), 0);
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        Ok(text)
    }
}

const BOM: char = '\u{feff}';

/// Bytes that are not UTF-8 are taken as Windows-1252.
fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let decode_chunk = |chunk: Utf8Chunk| {
        chunk.valid().to_owned() + &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0
    };
    // DOS ended files with Ctrl-Z.
    let len = bytes.iter().rposition(|&byte| byte != 0x1a).map_or(0, |last| last + 1);
    match str::from_utf8(&bytes[..len]) {
        Ok(text) => text.into(),
        Err(_) => bytes[..len].utf8_chunks().map(decode_chunk).collect::<String>().into(),
    }
}

/// The lines of a sample that are neither blank nor comments, without their outer blanks.
pub(crate) fn content_lines(sample: &str) -> impl Iterator<Item = &str> + Clone {
    sample.lines().filter(|line| !is_filler(line.as_bytes())).map(str::trim)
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

/// The words of a line, if they are just so many whole numbers.
pub(crate) fn numbers<const N: usize>(line: &str) -> Option<[u64; N]> {
    let (mut words, mut numbers) = (line.split_whitespace(), [0; N]);
    for number in &mut numbers {
        *number = words.next()?.parse().ok()?;
    }
    words.next().is_none().then_some(numbers)
}
