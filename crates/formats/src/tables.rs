//! The formats that are rows of labels: edge lists, adjacency lists and matrices.
//!
//! `dialect` and `brackets` split text into rows, this file finds where one graph's rows end, and
//! `readings` decides what they mean. Tables have no mark by which to know them, so any text that no
//! other format claims comes here. `columns`, `notation` and `title_check` refuse what a reading would
//! drop or mistake.

mod adjacency;
pub(crate) mod brackets;
mod columns;
mod dialect;
mod edge_list;
mod end_marks;
mod fields;
mod first_row;
mod matrix;
pub(crate) mod networkx;
mod notation;
mod numbering;
mod readings;
mod table;
mod title_check;
mod titles;

use crate::error::{Cause, Fault, malformed};
use crate::source::{Source, is_filler};
use crate::syntax::{Parser, Reading};
use crate::{Entry, Format};
use dialect::Dialect;
use fields::Fields;
use table::Table;

pub(crate) const FORMATS: [Format; 6] = [
    Format::Edges,
    Format::Arcs,
    Format::SizedEdges,
    Format::Adjacency,
    Format::Neighbors,
    Format::Matrix,
];

/// The lines from which the separator is chosen.
const SAMPLE_LINES: usize = 24;

pub(crate) struct Tables {
    /// The user's choice, or `SizedEdges` once a size line has ended a graph.
    format: Option<Format>,
    /// `None` for rows in brackets.
    dialect: Option<Dialect>,
    /// Whether the rest of the last graph is unread.
    is_unfinished: bool,
}

/// The order in the line with which `listg` begins a graph, such as `Graph 7, order 20.`
fn listg_order(line: &str) -> Option<u64> {
    let (number, order) =
        line.trim().strip_prefix("Graph ")?.strip_suffix('.')?.split_once(", order ")?;
    number.parse::<u64>().and(order.parse()).ok()
}

/// Whether a line is like `N=20` or `Graph 7:`, which generators write above each adjacency list.
fn is_list_heading(line: &str) -> bool {
    let Some((word, number)) = line.trim().trim_end_matches(':').split_once(['=', ' ']) else {
        return false;
    };
    matches!(word, "N" | "n" | "Graph")
        && number.trim_start_matches(['=', ' ']).parse::<u64>().is_ok()
}

impl Parser for Tables {
    fn read(&mut self, source: &mut Source) -> Reading {
        let mut table = Table::default();
        match self.dialect {
            Some(dialect) => self.read_lines(source, dialect, &mut table)?,
            None => brackets::read(source, &mut table)?,
        }
        Ok(readings::interpret(&table, self.format)?.map(Entry::with_degree_note))
    }

    fn recover(&mut self, source: &mut Source) -> Result<(), Fault> {
        match std::mem::take(&mut self.is_unfinished) {
            true => source.skip_to(|line| listg_order(line).is_some()),
            false => Ok(()),
        }
    }
}

impl Tables {
    /// `format` is the user's choice, if any.
    pub fn open(source: &mut Source, format: Option<Format>) -> Result<Box<dyn Parser>, Fault> {
        source.skip_to(|line| !is_filler(line.as_bytes()))?;
        let sample = source.sample(SAMPLE_LINES)?;
        let dialect = (!brackets::recognises(&sample)).then(|| Dialect::detect(&sample));
        Ok(Box::new(Self { format, dialect, is_unfinished: false }))
    }

    fn read_lines(
        &mut self,
        source: &mut Source,
        mut dialect: Dialect,
        table: &mut Table,
    ) -> Result<(), Fault> {
        let (mut fields, mut after_gap, mut header_line) = (Fields::default(), false, None);
        let (mut are_numbered, mut last_number) = (true, None);
        while let Some((text, line)) = source.text_line()? {
            let order = listg_order(&text);
            if order.is_some() && !table.is_empty() || table.is_keyed() && is_list_heading(&text) {
                source.unread_line();
                break;
            } else if let Some(order) = order {
                table.declare_order(order, line);
                continue;
            }
            if let Err(cause) = dialect.split(&text, &mut fields) {
                table.fail(cause.on(line));
            } else if self.format.is_none() && dialect.is_path(&fields) {
                let text = "this row may be a path; write one edge on each line";
                table.fail(Cause::Ambiguous(text.into()).on(line));
            }
            if fields.is_empty() {
                after_gap |= text.trim().is_empty();
                continue;
            }
            if table.rows().len() < titles::MOST_TITLES
                && table.numeric_rows().is_empty()
                && dialect.take_header(&fields)
            {
                table.has_named_columns = true;
                table.forget_rows();
                header_line = Some(line);
                continue;
            }
            if header_line.is_some() {
                are_numbered &= fields.row_number > last_number;
                last_number = fields.row_number;
            }
            if after_gap && adjacency::begins_invariants(table, &fields) {
                return source.skip_to(|line| !adjacency::is_invariant(line));
            }
            // `listg` breaks a list that is longer than its lines, and indents the rest.
            if table.is_keyed()
                && table.order().is_some()
                && !fields.is_keyed
                && text.starts_with(' ')
            {
                table.extend_last_row(&fields, line);
            } else if let Some(fields) = matrix::unglue(table, &fields, self.format) {
                after_gap = false;
                table.push(&fields, line);
            } else if self.begins_another(table, &fields, std::mem::take(&mut after_gap)) {
                source.unread_line();
                break;
            } else {
                table.push_row_or_order(&fields, line);
            }
            if self.format.is_none_or(|format| format == Format::Matrix)
                && matrix::is_complete(table, self.format)
            {
                break;
            }
            // These rows are enough to show the fault, and the rest might have no end.
            if table.is_overfull() {
                self.is_unfinished = true;
                break;
            }
        }
        if let Some(line) = header_line.filter(|_| table.is_empty()) {
            table.fail(
                malformed!("no graph was recognised: this header has no edge below").on(line),
            );
        } else if let Some(line) = header_line.filter(|_| are_numbered) {
            // R and pandas print the numbers of the rows, and leave that column out of the header.
            let text = "the header has one field fewer than the rows, \
                        whose first column may number them; give every column a name";
            table.fail(Cause::Ambiguous(text.into()).on(line));
        }
        Ok(())
    }

    /// Whether a row is the first of the next graph.
    fn begins_another(&mut self, table: &Table, fields: &Fields, after_gap: bool) -> bool {
        if table.rows().is_empty() || fields.has_attributes {
            return false;
        }
        let is_order_line =
            table.order().is_some() && !fields.is_keyed && fields.numbers::<1>().is_some();
        if is_order_line && (after_gap || table.is_keyed())
            || adjacency::starts_again(table, fields, after_gap)
        {
            return true;
        }
        let is_sized = edge_list::ends_before(table, fields, self.format);
        self.format = if is_sized { Some(Format::SizedEdges) } else { self.format };
        is_sized
    }
}
