//! Graphs that are cut from the input but not decoded yet, so that other threads can do that.

use std::hash::{Hash, Hasher};
use std::iter::Peekable;
use std::ops::Range;
use std::sync::Arc;

use crate::codes::Width;
use crate::error::{Cause, Fault};
use crate::{Entry, Error, Format, Place, Triangle, codes, multig, nauty, plantri_ascii};

/// Consecutive graphs of one input. It is for `tait-parallel`, and no part of the public interface.
#[derive(Default)]
pub struct Batch {
    file: Arc<str>,
    first_number: u64,
    bytes: Vec<u8>,
    records: Vec<Record>,
    /// The memory of the records that are read.
    read_bytes: usize,
}

enum Record {
    Raw(Range<usize>, Place, Coding),
    /// The text formats can be cut into graphs only by reading them.
    Read(Box<Result<Entry, Fault>>),
}

#[derive(Clone, Copy)]
pub(crate) enum Coding {
    Nauty { header: &'static str },
    PlantriAscii,
    Multig,
    Binary(Format, Width),
}

impl Batch {
    pub(crate) fn new(file: Arc<str>, first_number: u64) -> Self {
        Self { file, first_number, ..Self::default() }
    }

    /// A batch of the next graphs that are already in memory, for as long as they name the same file.
    pub fn of(
        entries: &mut Peekable<impl Iterator<Item = Entry>>,
        first_number: u64,
    ) -> Option<Self> {
        const MOST_WEIGHT: usize = 1 << 20;
        let mut batch = Self::new(entries.peek()?.file.clone(), first_number);
        while batch.weight() < MOST_WEIGHT
            && let Some(entry) = entries.next_if(|entry| entry.file == batch.file)
        {
            batch.push_read(Ok(entry));
        }
        Some(batch)
    }

    /// The number of graphs.
    pub fn len(&self) -> usize {
        self.records.len()
    }

    /// Whether there is none.
    pub fn is_empty(&self) -> bool {
        self.records.is_empty()
    }

    /// The number of a graph in the whole input.
    pub fn number(&self, index: usize) -> u64 {
        self.first_number + index as u64
    }

    /// Overwrites `entry`, reusing its memory.
    #[inline]
    pub fn decode(&self, index: usize, entry: &mut Entry) -> Result<(), Error> {
        let decoded = match &self.records[index] {
            Record::Raw(range, place, coding) => {
                let bytes = &self.bytes[range.clone()];
                entry.place = *place;
                entry.header = "";
                entry.line.clear();
                if !entry.notes.is_empty() {
                    entry.notes = Vec::new();
                }
                match *coding {
                    Coding::Nauty { header } => {
                        entry.header = header;
                        entry.line.extend_from_slice(bytes);
                        nauty::decode(bytes, entry)
                    }
                    Coding::PlantriAscii => {
                        entry.format = Format::PlantriAscii;
                        plantri_ascii::decode(bytes, entry)
                    }
                    Coding::Multig => {
                        entry.format = Format::Multig;
                        multig::decode(bytes, entry)
                    }
                    Coding::Binary(format, width) => {
                        entry.format = format;
                        codes::decode(bytes, width, entry)
                    }
                }
                .map_err(|cause| cause.at(*place))
            }
            Record::Read(read) => (**read).clone().map(|read| *entry = read),
        };
        // Cloning the name for each graph would make all threads write to its reference count.
        if !Arc::ptr_eq(&entry.file, &self.file) {
            entry.file = self.file.clone();
        }
        entry.number = self.number(index);
        decoded.map_err(|Fault { place, cause }| Error {
            file: self.file.clone(),
            place,
            graph: entry.number,
            cause,
        })
    }

    /// The matrix of a small graph in graph6, if its line is sound. Its degrees are not checked.
    #[inline]
    pub fn triangle<'t>(&self, index: usize, triangle: &'t mut Triangle) -> Option<&'t [u64]> {
        match &self.records[index] {
            Record::Raw(range, _, Coding::Nauty { .. }) => {
                triangle.read(&self.bytes[range.clone()])
            }
            _ => None,
        }
    }

    /// Fails if the input broke off at this graph. It does not decode a graph that is whole.
    pub fn check_readable(&self, index: usize) -> Result<(), Error> {
        match &self.records[index] {
            Record::Read(read)
                if matches!(**read, Err(Fault { cause: Cause::Unreadable(_), .. })) =>
            {
                self.decode(index, &mut Entry::default())
            }
            _ => Ok(()),
        }
    }

    /// Feeds a graph, as it was written, to a hash that is the same on every machine.
    pub fn digest(&self, index: usize, hasher: &mut impl Hasher) {
        match &self.records[index] {
            Record::Raw(range, ..) => hasher.write(&self.bytes[range.clone()]),
            Record::Read(read) => {
                for Entry { graph, labels, .. } in read.iter() {
                    hasher.write(crate::to_sparse6(graph).as_bytes());
                    graph.vertices().for_each(|vertex| {
                        hasher.write(format!(" {}", labels.get(vertex)).as_bytes())
                    });
                }
            }
        }
        b'\n'.hash(hasher);
    }

    /// A measure of the memory that the batch takes.
    pub(crate) fn weight(&self) -> usize {
        self.bytes.len() + 32 * self.records.len() + self.read_bytes
    }

    /// Makes room for so many more bytes of records like the first.
    pub(crate) fn reserve(&mut self, bytes: usize) {
        self.records.reserve(bytes / self.bytes.len().max(16));
        self.bytes.reserve(bytes);
    }

    #[inline]
    pub(crate) fn push_raw(&mut self, bytes: &[u8], place: Place, coding: Coding) {
        let start = self.bytes.len();
        self.bytes.extend_from_slice(bytes);
        self.records.push(Record::Raw(start..self.bytes.len(), place, coding));
    }

    pub(crate) fn push_read(&mut self, read: Result<Entry, Fault>) {
        self.read_bytes += 256 + read.as_ref().map_or(0, |entry| 64 * entry.graph.vertex_count());
        self.records.push(Record::Read(Box::new(read)));
    }

    /// The bytes of the last graph, if it is not decoded.
    pub(crate) fn last_raw(&self) -> Option<&[u8]> {
        match self.records.last()? {
            Record::Raw(range, ..) => Some(&self.bytes[range.clone()]),
            Record::Read(_) => None,
        }
    }
}
