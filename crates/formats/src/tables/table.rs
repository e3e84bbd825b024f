//! One graph's rows, with each distinct field stored once.

use indexmap::IndexMap;
use tait_core::Graph;

use super::fields::Fields;
use crate::error::{Cause, Fault};

/// The longest label, in bytes.
pub(super) const LONGEST_LABEL: usize = 4096;
/// The most fields of one graph: enough for the largest graph as a list, and a matrix of 11,000 rows.
const MOST_CELLS: usize = 1 << 27;
const MANY_WORDS: usize = 1 << 15;

/// A distinct field.
pub(super) type Word = u32;

struct Facts {
    /// Its value, if it is a whole number in any notation, such as `07` or `7.0`.
    value: Option<i128>,
    uses: u32,
    /// The rows that begin with it.
    leads: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Row {
    start: u32,
    pub len: u32,
    pub line: u64,
    pub is_keyed: bool,
}

#[derive(Default)]
pub(super) struct Table {
    words: IndexMap<Box<str>, Facts>,
    /// In a large table, the word of each plain number that has been looked up, or 0. This spares
    /// the hash map, whose every lookup would miss the cache.
    by_number: Vec<Word>,
    cells: Vec<Word>,
    rows: Vec<Row>,
    /// The number of rows before the first that begins with two numbers or is one.
    before_numbers: usize,
    /// A declared number of vertices, and its line.
    order: Option<(u64, u64)>,
    /// Whether a header has said which columns are the ends of the edges.
    pub has_named_columns: bool,
    is_overfull: bool,
    fault: Option<Fault>,
}

impl Table {
    pub fn push(&mut self, fields: &Fields, line: u64) {
        let is_first_number =
            self.order.is_none() && self.numeric_rows().is_empty() && !self.is_keyed();
        if let Some([order]) =
            fields.numbers().filter(|_| is_first_number && !fields.is_keyed && self.rows.len() < 4)
        {
            self.forget_rows();
            return self.declare_order(order, line);
        }
        if fields.iter().any(|field| field.len() > LONGEST_LABEL) {
            return self.fail(
                Cause::TooLarge(format!(
                    "a label is longer than the limit of {LONGEST_LABEL} bytes"
                ))
                .on(line),
            );
        }
        if self.cells.len() + self.rows.len() + fields.len() > MOST_CELLS {
            self.is_overfull = true;
            return self.fail(
                Cause::TooLarge(format!(
                    "the graph has more than the limit of {MOST_CELLS} fields"
                ))
                .on(line),
            );
        }
        let row = Row {
            start: self.cells.len() as u32,
            len: fields.len() as u32,
            line,
            is_keyed: fields.is_keyed,
        };
        for (column, field) in fields.iter().enumerate() {
            let word = self.intern(field);
            let facts = &mut self.words[word];
            facts.uses += 1;
            facts.leads += u32::from(column == 0);
            // A vertex begins at most six rows of a list, and 0 at most all rows of a matrix.
            self.is_overfull |=
                facts.leads > 16 + row.len.max(self.rows.last().map_or(0, |row| row.len));
            self.cells.push(word as Word);
        }
        self.before_numbers +=
            usize::from(self.before_numbers == self.rows.len() && !self.is_numeric(&row));
        self.rows.push(row);
    }

    fn intern(&mut self, field: &str) -> usize {
        if self.by_number.is_empty() && self.words.len() == MANY_WORDS {
            self.by_number = vec![0; Graph::MAX_VERTICES];
        }
        let number = field.parse::<usize>().ok().filter(|_| !field.starts_with(['0', '+']));
        let shortcut = number.and_then(|number| self.by_number.get_mut(number));
        if let Some(&mut word @ 1..) = shortcut {
            return word as usize;
        }
        let word = self.words.get_index_of(field).unwrap_or_else(|| {
            self.words
                .insert_full(field.into(), Facts { value: whole_number(field), uses: 0, leads: 0 })
                .0
        });
        shortcut.into_iter().for_each(|shortcut| *shortcut = word as Word);
        word
    }

    /// Drops the rows so far, which were titles.
    pub fn forget_rows(&mut self) {
        let (fault, order) = (self.fault.take(), self.order);
        *self = Self { fault, order, has_named_columns: self.has_named_columns, ..Self::default() };
    }

    pub fn declare_order(&mut self, order: u64, line: u64) {
        self.order = Some((order, line));
    }

    /// Notes a fault. Only the first is kept.
    pub fn fail(&mut self, fault: Fault) {
        self.fault.get_or_insert(fault);
    }

    pub fn fault(&self) -> Option<&Fault> {
        self.fault.as_ref()
    }

    /// Whether the rows are already too many for any reading.
    pub fn is_overfull(&self) -> bool {
        self.is_overfull
    }

    pub fn is_empty(&self) -> bool {
        self.rows.is_empty() && self.order.is_none()
    }

    /// Whether this is an adjacency list with colons.
    pub fn is_keyed(&self) -> bool {
        self.rows.last().is_some_and(|row| row.is_keyed)
    }

    pub fn order(&self) -> Option<(u64, u64)> {
        self.order
    }

    pub fn rows(&self) -> &[Row] {
        &self.rows
    }

    /// The rows from the first that is made of numbers.
    pub fn numeric_rows(&self) -> &[Row] {
        &self.rows[self.before_numbers..]
    }

    /// Whether a row begins with two numbers, or is one.
    pub fn is_numeric(&self, row: &Row) -> bool {
        self.cells(row).iter().take(2).all(|&word| self.value(word).is_some())
    }

    pub fn cells(&self, row: &Row) -> &[Word] {
        &self.cells[row.start as usize..][..row.len as usize]
    }

    /// The cells of consecutive rows.
    pub fn all_cells(&self, rows: &[Row]) -> &[Word] {
        let span = rows.first().zip(rows.last());
        span.map_or(&[], |(first, last)| {
            &self.cells[first.start as usize..(last.start + last.len) as usize]
        })
    }

    pub fn word_count(&self) -> usize {
        self.words.len()
    }

    pub fn find(&self, text: &str) -> Option<Word> {
        self.words.get_index_of(text).map(|word| word as Word)
    }

    pub fn text(&self, word: Word) -> &str {
        self.words.get_index(word as usize).map_or("", |(text, _)| text)
    }

    pub fn value(&self, word: Word) -> Option<i128> {
        self.words[word as usize].value
    }

    /// Whether a word is in the table more often than in this row.
    pub fn recurs(&self, word: Word, row: &Row) -> bool {
        let here = self.cells(row).iter().take(64).filter(|&&cell| cell == word).count();
        self.words[word as usize].uses as usize > here
    }

    /// How many rows begin with a word.
    pub fn leads(&self, word: Word) -> u32 {
        self.words[word as usize].leads
    }
}

/// NumPy writes 7 as `7.000e+00`, and spreadsheets as `7.0`. A name such as `7e1` is not a number.
fn whole_number(text: &str) -> Option<i128> {
    let float = || {
        text.parse::<f64>()
            .ok()
            .filter(|x| text.contains(['.', '+']) && x.fract() == 0.0 && x.abs() < 1e15)
    };
    text.parse().ok().or_else(|| float().map(|x| x as i128))
}
