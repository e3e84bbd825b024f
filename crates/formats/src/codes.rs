//! `planar_code` and `multi_code`: the order, then each vertex's neighbours from 1, ended by 0.
//!
//! `planar_code` lists each edge at both ends. `multi_code` lists it at the smaller end, and has no
//! list for the last vertex. A record that begins with 0 has two bytes to an entry.

use crate::error::{Cause, Fault, malformed};
use crate::source::Source;
use crate::{Entry, Format, Labels, Place};

/// Longer lists are taken for a damaged file, and not for a graph to be skipped.
const LONGEST_LIST: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Width {
    Byte,
    LittleEndian,
    BigEndian,
}

impl Width {
    /// The entry at this index, the order being entry 0.
    #[inline]
    fn entry(self, record: &[u8], index: usize) -> Option<u32> {
        let pair = || record.get(1 + 2 * index..)?.first_chunk().copied();
        match self {
            Self::Byte => record.get(index).map(|&byte| byte.into()),
            Self::LittleEndian => pair().map(|pair| u16::from_le_bytes(pair).into()),
            Self::BigEndian => pair().map(|pair| u16::from_be_bytes(pair).into()),
        }
    }

    fn bytes(self, entries: usize) -> usize {
        if self == Self::Byte { entries } else { 1 + 2 * entries }
    }
}

/// The format, and the byte order if it is stated, of a header at the start of these bytes.
pub(crate) fn header(bytes: &[u8]) -> Option<(Format, Option<Width>, usize)> {
    let rest = bytes.strip_prefix(b">>")?;
    let mut formats = [Format::PlanarCode, Format::MultiCode].into_iter();
    let (format, rest) =
        formats.find_map(|f| Some((f, rest.strip_prefix(f.name().as_bytes())?)))?;
    let endings =
        [("<<", None), (" le<<", Some(Width::LittleEndian)), (" be<<", Some(Width::BigEndian))];
    let (ending, order) =
        endings.into_iter().find(|(ending, _)| rest.starts_with(ending.as_bytes()))?;
    Some((format, order, bytes.len() - rest.len() + ending.len()))
}

/// Finds where records end.
pub(crate) struct Framer {
    pub format: Format,
    order: Option<Width>,
    /// Whether the input may not be a code at all.
    is_doubtful: bool,
}

impl Framer {
    pub fn new(format: Format) -> Self {
        Self { format, order: None, is_doubtful: false }
    }

    /// The width and the length of the record that comes next, after any headers.
    pub fn frame(&mut self, source: &mut Source) -> Result<Option<(Width, usize)>, Fault> {
        while source.peek(1)?.starts_with(b">") && source.peek(2)?.starts_with(b">>") {
            // A header of 15 bytes is followed by a record, or by the end.
            let Some((format, order, len)) = header(source.peek(18)?) else { break };
            (self.format, self.order) = (format, order);
            source.consume(len);
        }
        let widths = match (source.peek(1)?.first(), self.order) {
            (None, _) => return Ok(None),
            (Some(1..), _) => [Width::Byte; 2],
            (Some(0), Some(order)) => [order; 2],
            // Programs write their machine's order. The wrong one soon gives an entry out of range,
            // so the one with fewer vertices is tried first, and the other if it fails.
            (Some(0), None) => {
                let (mut widths, start) =
                    ([Width::BigEndian, Width::LittleEndian], source.peek(3)?);
                // One vertex has no list in `multi_code`, so that reading could never fail.
                widths.sort_by_key(|width| width.entry(start, 0).map(|order| (order < 2, order)));
                widths
            }
        };
        let measured = if widths[0] == widths[1] {
            self.measure(source, widths[0], self.is_doubtful)
        } else {
            self.measure(source, widths[0], true).or_else(|first| {
                let later = |second| std::cmp::max_by_key(second, first, position);
                self.measure(source, widths[1], true).map_err(later)
            })
        };
        if let Err(Fault { cause: Cause::Malformed(_), .. }) = measured {
            source.consume(source.buffered().len());
        }
        measured.map(Some)
    }

    /// Unless `checks_range`, a bad entry is left to `decode`, so that its graph can be skipped.
    fn measure(
        &self,
        source: &mut Source,
        width: Width,
        checks_range: bool,
    ) -> Result<(Width, usize), Fault> {
        let start = source.offset();
        let place = |index: usize| Place::Byte(start + width.bytes(index) as u64 + 1);
        let mut entry = |index: usize| {
            let entry = width.entry(source.peek(width.bytes(index + 1))?, index);
            entry.ok_or_else(|| {
                malformed!("the {} record is cut short", self.format).at(place(index))
            })
        };
        let vertices = entry(0)?;
        let mut index = 1;
        for vertex in 1..=vertices.saturating_sub((self.format == Format::MultiCode).into()) {
            for len in 0.. {
                index += 1;
                match entry(index - 1)? {
                    0 => break,
                    other if other > vertices && checks_range => {
                        return Err(
                            Cause::Unreadable(stray(vertex, other, vertices)).at(place(index - 1))
                        );
                    }
                    _ if len == LONGEST_LIST => {
                        let text = format!("the list of vertex {vertex} has no end");
                        return Err(Cause::Unreadable(text).at(place(index - 1)));
                    }
                    _ => {}
                }
            }
        }
        Ok((width, width.bytes(index)))
    }
}

fn stray(vertex: u32, other: u32, vertices: u32) -> String {
    format!("vertex {vertex} has the neighbour {other}, in a graph of {vertices} vertices")
}

fn position(fault: &Fault) -> u64 {
    let (Place::Byte(position) | Place::Line(position)) = fault.place;
    position
}

/// Without a header: `planar_code` lists some neighbour below its vertex, and `multi_code` never does.
pub(crate) fn recognise(source: &mut Source) -> Result<Format, Fault> {
    let mut framer = Framer { is_doubtful: true, ..Framer::new(Format::MultiCode) };
    let Some((width, len)) = framer.frame(source)? else { return Ok(Format::MultiCode) };
    let looks_back = lists(&source.buffered()[..len], width).any(|(vertex, other)| other < vertex);
    Ok(if looks_back { Format::PlanarCode } else { Format::MultiCode })
}

/// Each vertex with each neighbour in its list, both from 0.
#[inline]
fn lists(record: &[u8], width: Width) -> impl Iterator<Item = (u32, u32)> {
    let mut vertex = 0;
    (1..).map_while(move |index| width.entry(record, index)).filter_map(move |entry| {
        vertex += u32::from(entry == 0);
        Some((vertex, entry.checked_sub(1)?))
    })
}

/// Decodes a record that has been framed.
pub(crate) fn decode(record: &[u8], width: Width, entry: &mut Entry) -> Result<(), Cause> {
    let (vertices, labels) = (width.entry(record, 0).unwrap_or(0) as usize, Labels::from_number(1));
    if let Some((vertex, other)) =
        lists(record, width).find(|&(_, other)| other as usize >= vertices)
    {
        return Err(Cause::Malformed(stray(vertex + 1, other + 1, vertices as u32)));
    }
    if entry.format == Format::PlanarCode {
        return build_from_rotations(vertices, labels, || lists(record, width), entry);
    }
    entry.edges.clear();
    for (vertex, other) in lists(record, width) {
        if other < vertex {
            return Err(malformed!(
                "vertex {} lists the smaller vertex {}, which multi_code does not do",
                vertex + 1,
                other + 1
            ));
        }
        entry.edges.push((vertex, other));
    }
    entry.build(vertices, labels)
}

/// Builds a graph from lists in which each edge is at both its ends, and checks that it is so.
pub(crate) fn build_from_rotations<I: Iterator<Item = (u32, u32)>>(
    vertices: usize,
    labels: Labels,
    lists: impl Fn() -> I,
    entry: &mut Entry,
) -> Result<(), Cause> {
    entry.edges.clear();
    let mut half_loop = false;
    for (vertex, other) in lists() {
        half_loop ^= vertex == other;
        if vertex < other || vertex == other && half_loop {
            entry.edges.push((vertex, other));
        }
    }
    entry.build(vertices, labels)?;
    // Sorted, the lists must be just the graph's links.
    entry.edges.clear();
    entry.edges.extend(lists());
    entry.edges.chunk_by_mut(|a, b| a.0 == b.0).for_each(<[_]>::sort_unstable);
    let graph = &entry.graph;
    let mut links =
        graph.vertices().flat_map(|v| graph.links(v).iter().map(move |link| (v.0, link.to.0)));
    let differing = (entry.edges.iter()).find_map(|&listed| match links.next() {
        Some(link) if link == listed => None,
        link => Some(link.map_or(listed, |link| link.min(listed))),
    });
    let Some((vertex, other)) = differing.or_else(|| links.next()) else { return Ok(()) };
    let [vertex, other] = [vertex, other].map(|end| entry.labels.get(tait_core::Vertex(end)));
    Err(malformed!("vertices {vertex} and {other} do not list each other equally often"))
}
