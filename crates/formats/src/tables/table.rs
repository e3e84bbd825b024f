//! One graph's rows, with each distinct field stored once.

use indexmap::IndexMap;
use tait_core::Graph;

use super::fields::Fields;
use crate::error::{Cause, Fault};
use crate::labels::check_length;

/// The most fields of one graph: enough for the largest graph as a list, and a matrix of 11,000 rows.
const MOST_CELLS: usize = 1 << 27;
/// From this many distinct fields on, numbers are looked up by their values.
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
    /// These are as in [`Fields`].
    pub is_keyed: bool,
    pub has_quotes: bool,
    pub has_attributes: bool,
    pub is_marked_as_edge: bool,
}

#[derive(Default)]
pub(super) struct Table {
    words: IndexMap<Box<str>, Facts>,
    /// In a large table, the word of each plain number that has been looked up, or 0. This spares
    /// the hash map, whose every lookup would miss the cache.
    by_number: Vec<Word>,
    cells: Vec<Word>,
    rows: Vec<Row>,
    titles: Vec<(String, u64)>,
    /// The number of rows before the first that begins with two numbers or is one.
    before_numbers: usize,
    /// A declared number of vertices, and its line.
    order: Option<(u64, u64)>,
    /// Whether a header has said which columns are the ends of the edges.
    pub has_named_columns: bool,
    /// The most fields in a row.
    widest: u32,
    is_overfull: bool,
    fault: Option<Fault>,
}

impl Table {
    /// Adds a row, unless it is a lone number near the top. That is the number of vertices, and the
    /// rows above it were titles.
    pub fn push_row_or_order(&mut self, fields: &Fields, line: u64) {
        let is_at_top = self.order.is_none()
            && self.numeric_rows().is_empty()
            && self.rows.len() < 4
            && !self.is_keyed();
        match fields.numbers().filter(|_| is_at_top && !fields.is_keyed && !fields.has_attributes) {
            Some([order]) => {
                self.forget_rows();
                self.declare_order(order, line);
            }
            None => self.push(fields, line),
        }
    }

    pub fn push(&mut self, fields: &Fields, line: u64) {
        if let Err(cause) = fields.iter().try_for_each(check_length) {
            return self.fail(cause.on(line));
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
            has_quotes: fields.has_quotes,
            has_attributes: fields.has_attributes,
            is_marked_as_edge: fields.is_marked_as_edge,
        };
        self.widest = self.widest.max(row.len);
        for (column, field) in fields.iter().enumerate() {
            let word = self.intern(field);
            let facts = &mut self.words[word];
            facts.uses += 1;
            facts.leads += u32::from(column == 0);
            // No reading has a word at the start of this many rows: a vertex begins at most six rows
            // of a list, and 0 begins no more rows of a matrix than the matrix has columns.
            self.is_overfull |= facts.leads > 16 + self.widest;
            self.cells.push(word as Word);
        }
        self.before_numbers +=
            usize::from(self.before_numbers == self.rows.len() && !self.is_numeric(&row));
        self.rows.push(row);
    }

    /// Adds fields to the last row.
    pub fn extend_last_row(&mut self, fields: &Fields, line: u64) {
        let (count, before_numbers) = (self.rows.len(), self.before_numbers);
        self.push(fields, line);
        if let Some(added) = self.rows.get(count).copied().filter(|_| count > 0) {
            self.rows.truncate(count);
            self.rows[count - 1].len += added.len;
            self.words[self.cells[added.start as usize] as usize].leads -= 1;
            self.before_numbers = before_numbers;
        }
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

    /// A table of some rows, each without its last cell.
    pub fn without_last_cells(&self, rows: &[Row]) -> Self {
        let (mut table, mut fields) =
            (Self { order: self.order, ..Self::default() }, Fields::default());
        for row in rows {
            fields.clear();
            fields.is_keyed = row.is_keyed;
            let cells = self.cells(row);
            cells[..cells.len() - 1].iter().for_each(|&word| fields.push(self.text(word)));
            table.push(&fields, row.line);
        }
        table
    }

    /// Takes the rows so far for titles, and removes them.
    pub fn forget_rows(&mut self) {
        let titles = self.titles(self.rows.len());
        let Self { order, has_named_columns, .. } = *self;
        let fault = self.fault.take();
        *self = Self { titles, order, has_named_columns, fault, ..Self::default() };
    }

    /// The text and the line of each title: those that were removed, and then so many rows.
    pub fn titles(&self, rows: usize) -> Vec<(String, u64)> {
        let text = |row: &Row| {
            let fields: Vec<&str> = self.cells(row).iter().map(|&word| self.text(word)).collect();
            (fields.join(" "), row.line)
        };
        self.titles.iter().cloned().chain(self.rows[..rows].iter().map(text)).collect()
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

    /// Whether the rows end in dictionaries, which only those of an edge list do.
    pub fn has_attributes(&self) -> bool {
        self.rows.last().is_some_and(|row| row.has_attributes)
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
