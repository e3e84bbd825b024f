//! The formats that are rows of labels: edge lists, adjacency lists and matrices.
//!
//! `fields` and `brackets` split text into rows, this file finds where one graph's rows end, and
//! `readings` decides what they mean.

mod adjacency;
mod brackets;
mod edge_list;
mod fields;
mod matrix;
mod numbering;
mod readings;
mod table;
mod titles;

use crate::error::Fault;
use crate::source::{Source, is_filler};
use crate::{Entry, Format};
use fields::{Dialect, Fields};
use table::Table;

pub(crate) struct Tables {
    /// The user's choice, or `SizedEdges` once a size line has ended a graph.
    format: Option<Format>,
    /// `None` for the bracketed lists of Python and JSON.
    dialect: Option<Dialect>,
    /// Whether the rest of the last graph is unread.
    is_astray: bool,
}

/// The order in the line with which `listg` begins a graph, such as `Graph 7, order 20.`
fn listg_order(line: &str) -> Option<u64> {
    let (number, order) =
        line.trim().strip_prefix("Graph ")?.strip_suffix('.')?.split_once(", order ")?;
    number.parse::<u64>().and(order.parse()).ok()
}

impl Tables {
    pub fn open(source: &mut Source, format: Option<Format>) -> Result<Self, Fault> {
        source.skip_to(|line| !is_filler(line.as_bytes()))?;
        Ok(Self { format, dialect: source.look_ahead(Dialect::detect)?, is_astray: false })
    }

    /// Reads one graph.
    pub fn read(&mut self, source: &mut Source) -> Result<Option<Entry>, Fault> {
        if std::mem::take(&mut self.is_astray) {
            source.skip_to(|line| listg_order(line).is_some())?;
        }
        let mut table = Table::default();
        match self.dialect {
            Some(dialect) => self.read_lines(source, dialect, &mut table)?,
            None => brackets::read(source, &mut table)?,
        }
        readings::interpret(&table, self.format)
    }

    fn read_lines(
        &mut self,
        source: &mut Source,
        mut dialect: Dialect,
        table: &mut Table,
    ) -> Result<(), Fault> {
        let (mut fields, mut after_gap) = (Fields::default(), false);
        while let Some((text, line)) = source.text_line()? {
            if let Some(order) = listg_order(&text) {
                if !table.is_empty() {
                    source.unread_line();
                    break;
                }
                table.declare_order(order, line);
                continue;
            }
            if let Err(cause) = dialect.split(&text, &mut fields) {
                table.fail(cause.on(line));
            }
            if fields.is_empty() {
                after_gap |= text.trim().is_empty();
                continue;
            }
            if table.rows().len() < 8
                && table.numeric_rows().is_empty()
                && dialect.take_header(&fields)
            {
                table.has_named_columns = true;
                table.forget_rows();
                continue;
            }
            if let Some(fields) = matrix::unglue(table, &fields, self.format) {
                table.push(&fields, line);
            } else if self.begins_another(table, &fields, std::mem::take(&mut after_gap)) {
                source.unread_line();
                break;
            } else {
                table.push(&fields, line);
            }
            if self.format.is_none_or(|format| format == Format::Matrix)
                && matrix::is_complete(table, self.format)
            {
                break;
            }
            // What is here shows the fault. The rest, which might have no end, is skipped on demand.
            if table.is_overfull() {
                self.is_astray = true;
                break;
            }
        }
        Ok(())
    }

    /// Whether a row is the first of the next graph.
    fn begins_another(&mut self, table: &Table, fields: &Fields, after_gap: bool) -> bool {
        if table.rows().is_empty() {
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
