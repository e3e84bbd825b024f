//! What nauty's formats share: one graph a line, six bits a byte, and the order first.

use tait_core::Graph;

use crate::entry::check_order;
use crate::error::{Cause, malformed};
use crate::source::SAMPLE_BYTES;
use crate::{Entry, Format, Labels, graph6, sparse6};

/// Each byte is six bits plus this.
pub(crate) const BIAS: u8 = 63;

/// Takes `>>graph6<<` or `>>sparse6<<`, and blanks, off a line.
#[inline]
pub(crate) fn split_header(line: &[u8]) -> (&'static str, &[u8]) {
    let line = line.trim_ascii();
    let split = |header: &'static str| Some((header, line.strip_prefix(header.as_bytes())?));
    split(">>graph6<<").or_else(|| split(">>sparse6<<")).unwrap_or(("", line))
}

/// Whether the first line of an input has a header, or is a graph of degree at most 3. Of a line that
/// is longer than a sample, only the bytes are checked.
pub(crate) fn recognises(line: &str) -> bool {
    let (header, line) = split_header(line.as_bytes());
    let is_long = line.len() >= SAMPLE_BYTES / 2 && check_bytes(line, 1).is_ok();
    !header.is_empty() || is_long || decode(line, &mut Entry::default()).is_ok()
}

/// Whether a line is a graph of any degree. Some words, such as `Edge`, are that too.
pub(crate) fn is_well_formed(line: &str) -> bool {
    read_edges(line.as_bytes(), &mut Vec::new()).is_ok()
}

/// The graph of one line of graph6 or sparse6, which may have a header and a line ending.
///
/// ```
/// assert_eq!(tait_formats::from_graph6(b"C~\n")?, tait_formats::from_graph6(b":CcKI")?);
/// assert!(tait_formats::from_graph6(b"C~\nC~\n").is_err());
/// # Ok::<(), tait_formats::Cause>(())
/// ```
pub fn from_graph6(line: &[u8]) -> Result<Graph, Cause> {
    let mut entry = Entry::default();
    decode(split_header(line).1, &mut entry).map(|()| entry.graph)
}

/// Sets the graph and the format of `entry` from a whole line of either format.
#[inline]
pub(crate) fn decode(line: &[u8], entry: &mut Entry) -> Result<(), Cause> {
    entry.format = if line.starts_with(b":") { Format::Sparse6 } else { Format::Graph6 };
    let vertices = read_edges(line, &mut entry.edges)?;
    entry.build(vertices, Labels::default())
}

/// Sets `edges` to those of a line, and returns the order. It stops early at an absurd number.
#[inline]
pub(crate) fn read_edges(line: &[u8], edges: &mut Vec<(u32, u32)>) -> Result<usize, Cause> {
    edges.clear();
    if line.starts_with(b"&") || line.starts_with(b">>digraph6<<") {
        return Err(malformed!("this is digraph6, and directed graphs are not supported"));
    }
    let is_sparse = line.starts_with(b":");
    let (vertices, body) = read_order(check_bytes(line, usize::from(is_sparse))?)?;
    let vertices = check_order(vertices)?;
    if is_sparse {
        sparse6::read_edges(vertices, body, edges)
    } else {
        graph6::read_edges(vertices, body, edges)
    }?;
    Ok(vertices)
}

/// The line from `first` on, if each of those bytes holds six bits.
#[inline]
pub(crate) fn check_bytes(line: &[u8], first: usize) -> Result<&[u8], Cause> {
    let body = &line[first..];
    if !body.iter().fold(false, |any, byte| any | is_stray(byte)) {
        return Ok(body);
    }
    if is_disparse6(line) {
        return Err(malformed!("this is {DISPARSE6}"));
    }
    let at = first + body.iter().position(is_stray).unwrap_or(0);
    Err(malformed!(
        "character {} is the byte {:#04x}, which graph6 and sparse6 do not use",
        at + 1,
        line[at]
    ))
}

/// What the format is, and how to convert it.
pub(crate) const DISPARSE6: &str =
    "disparse6, which is for directed graphs; save the undirected graph as sparse6";

/// Whether a line is a full stop, and then the characters of sparse6.
pub(crate) fn is_disparse6(line: &[u8]) -> bool {
    matches!(line, [b'.', body @ ..] if !body.is_empty() && !body.iter().any(is_stray))
}

#[inline]
fn is_stray(byte: &u8) -> bool {
    byte.wrapping_sub(BIAS) > 63
}

/// More edges than this are not decoded. It is far above what degree 3 allows, since a graph that is
/// skipped may still be the base of an incremental line.
#[inline]
pub(crate) fn most_edges(vertices: usize) -> usize {
    2 * vertices + 100_000
}

#[inline]
fn read_order(bytes: &[u8]) -> Result<(u64, &[u8]), Cause> {
    let (digits, rest) = match bytes {
        [b'~', b'~', rest @ ..] => rest.split_at_checked(6),
        [b'~', rest @ ..] => rest.split_at_checked(3),
        _ => bytes.split_at_checked(1),
    }
    .ok_or_else(|| malformed!("the line is cut short inside the number of vertices"))?;
    Ok((
        digits.iter().fold(0, |order, &byte| order << 6 | u64::from(byte.wrapping_sub(BIAS) & 63)),
        rest,
    ))
}

/// How long a line that begins like this may be, at most.
pub(crate) fn longest_line(start: &[u8]) -> usize {
    let start = split_header(&start[..start.len().min(32)]).1;
    let order =
        |bytes| read_order(bytes).ok().and_then(|(order, _)| check_order(order).ok()).unwrap_or(0);
    match start {
        [b':', rest @ ..] => 16 * order(rest),
        _ => order(start).saturating_pow(2) / 12 + 64,
    }
}

/// Writes six bits to a byte.
pub(crate) struct BitWriter {
    text: String,
    bits: u8,
    /// How many bits the last byte lacks; 6 if none is begun.
    pub room: u32,
}

impl BitWriter {
    /// Begins a line with a prefix and the order.
    pub fn new(prefix: &str, vertices: usize) -> Self {
        let (marker, width) = match vertices {
            0..63 => ("", 6),
            63..258_048 => ("~", 18),
            _ => ("~~", 36),
        };
        let mut writer = Self { text: format!("{prefix}{marker}"), bits: 0, room: 6 };
        writer.push(vertices as u64, width);
        writer
    }

    pub fn push(&mut self, value: u64, width: u32) {
        for bit in (0..width).rev() {
            (self.bits, self.room) = (self.bits << 1 | (value >> bit & 1) as u8, self.room - 1);
            if self.room == 0 {
                self.text.push(char::from(self.bits + BIAS));
                (self.bits, self.room) = (0, 6);
            }
        }
    }

    /// Fills the last byte with the low bits of `padding`.
    pub fn finish(mut self, padding: u64) -> String {
        self.push(padding, self.room % 6);
        self.text
    }
}
