//! Pairs of vertices as a file lists them, which may be each edge once or in both directions.

use tait_core::Vertex;

use crate::entry::check_order;
use crate::error::{Cause, Fault, malformed};
use crate::{Entry, Format, Labels, Place};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pair {
    pub from: u32,
    pub to: u32,
    pub line: u64,
}

/// A graph in a text format, before its directions are settled.
#[derive(Clone, Debug)]
pub(crate) struct Arcs {
    pub vertices: usize,
    pub labels: Labels,
    pub pairs: Vec<Pair>,
    /// The line on which the graph begins.
    pub line: u64,
}

impl Arcs {
    /// An empty graph with vertices from 1.
    pub fn numbered(vertices: u64, line: u64) -> Result<Self, Fault> {
        let vertices = check_order(vertices).map_err(|cause| cause.on(line))?;
        Ok(Self { vertices, labels: Labels::from_number(1), pairs: Vec::new(), line })
    }

    /// Adds a pair to a [`numbered`](Self::numbered) graph.
    pub fn push_numbered(&mut self, from: &str, to: &str, line: u64) -> Result<(), Fault> {
        let vertex = |text: &str| match text.parse::<u32>() {
            Ok(number @ 1..) if number as usize <= self.vertices => Ok(number - 1),
            _ => Err(malformed!(
                "vertex {} is not from 1 to {}",
                crate::Label::new(text),
                self.vertices
            )
            .on(line)),
        };
        self.pairs.push(Pair { from: vertex(from)?, to: vertex(to)?, line });
        // Even in both directions, that many pairs overfill a vertex.
        if self.pairs.len() > 3 * self.vertices {
            self.once(Format::Edges).map(drop)
        } else {
            Ok(())
        }
    }

    /// The graph in which each pair is an edge.
    pub fn once(&self, format: Format) -> Result<Entry, Fault> {
        self.build(self.pairs.iter().copied(), format)
    }

    /// The graph in which each edge is listed from both ends, and a loop once or twice.
    pub fn both_ways(&self, format: Format) -> Result<Entry, Fault> {
        let mut pairs = self.sorted();
        if let Some(Pair { from, to, line }) = one_way(&pairs) {
            let [from, to] = [from, to].map(|vertex| self.labels.get(Vertex(vertex)));
            return Err(malformed!(
                "the edge from {from} to {to} is not matched by one from {to} to {from}"
            )
            .on(line));
        }
        pairs = (pairs.chunk_by(|a, b| ends(a) == ends(b)))
            .flat_map(|same| &same[..same.len().div_ceil(2)])
            .copied()
            .collect();
        pairs.sort_by_key(|pair| pair.line);
        self.build(pairs.into_iter(), format)
    }

    /// Whether there are pairs other than loops, and each has its reverse.
    pub fn is_symmetric(&self) -> bool {
        self.pairs.iter().any(|pair| pair.from != pair.to) && one_way(&self.sorted()).is_none()
    }

    /// Both ways if any pair is listed so, else once. Lists of neighbours are read like this.
    pub fn consistent(&self, format: Format) -> Result<Entry, Fault> {
        let sorted = self.sorted();
        let mut reversed = sorted.windows(2).filter(|two| ends(&two[0]) == ends(&two[1]));
        let is_two_way = reversed.any(|two| two[0].from != two[1].from);
        match is_two_way || one_way(&sorted).is_none() {
            true => self.both_ways(format),
            false => self.once(format),
        }
    }

    fn sorted(&self) -> Vec<Pair> {
        let mut pairs = self.pairs.clone();
        pairs.sort_by_key(ends);
        pairs
    }

    fn build(
        &self,
        pairs: impl Iterator<Item = Pair> + Clone,
        format: Format,
    ) -> Result<Entry, Fault> {
        let mut entry = Entry { format, place: Place::Line(self.line), ..Entry::default() };
        entry.edges.extend(pairs.clone().map(|pair| (pair.from, pair.to)));
        let built = entry.build(self.vertices, self.labels.clone());
        entry.edges = Vec::new();
        let Err(cause) = built else { return Ok(entry) };
        let overfilled = match &cause {
            Cause::Degree(label) => self.labels.find(label, self.vertices),
            _ => None,
        };
        let ends = pairs.flat_map(|pair| [(pair.from, pair.line), (pair.to, pair.line)]);
        let fourth = ends.filter(|&(vertex, _)| Some(Vertex(vertex)) == overfilled).nth(3);
        Err(cause.on(fourth.map_or(self.line, |(_, line)| line)))
    }
}

fn ends(pair: &Pair) -> (u32, u32) {
    (pair.from.min(pair.to), pair.from.max(pair.to))
}

/// Among sorted pairs, the earliest that is listed more often than its reverse.
fn one_way(sorted: &[Pair]) -> Option<Pair> {
    let unmatched = sorted.chunk_by(|a, b| ends(a) == ends(b)).filter_map(|same| {
        let times = |from: u32| same.iter().filter(|pair| pair.from == from).count();
        let (low, high) = ends(&same[0]);
        let more = if times(low) > times(high) { low } else { high };
        same.iter().find(|pair| pair.from == more).filter(|_| times(low) != times(high))
    });
    unmatched.min_by_key(|pair| pair.line).copied()
}
