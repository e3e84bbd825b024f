//! Deciding what a table is. Where two readings are plausible and differ, neither is taken.

use super::numbering::number;
use super::table::{Row, Table};
use super::{adjacency, edge_list, matrix, titles};
use crate::error::{Cause, Fault, malformed};
use crate::{Entry, Format};

pub(super) fn ambiguous(line: u64, [(one, this), (other, that)]: [(&str, Format); 2]) -> Fault {
    Cause::Ambiguous(format!("ambiguous: {one} (--format {this}), or {other} (--format {that})"))
        .on(line)
}

/// The graph of a table, or `None` if it has no rows. `format` is the user's choice, if any.
pub(super) fn interpret(table: &Table, format: Option<Format>) -> Result<Option<Entry>, Fault> {
    if let Some(fault) = table.fault() {
        return Err(fault.clone());
    }
    if table.is_empty() {
        return Ok(None);
    }
    if table.rows().is_empty() {
        return number(table, &[], table.order())?.once(Format::Edges).map(Some);
    }
    if let Some(labelled) =
        matrix::read_labelled(table).filter(|_| matches!(format, None | Some(Format::Matrix)))
    {
        return labelled.map(Some);
    }
    let rows = titles::body(table, format)?;
    let entry = match format {
        Some(Format::Matrix) => matrix::read(table, rows),
        Some(Format::Adjacency) => adjacency::read(table, rows),
        Some(Format::Neighbors) => adjacency::read_bare(table, rows),
        Some(Format::SizedEdges) => edge_list::read_sized(table, rows),
        Some(_) => edge_list::read(table, rows, format),
        None => recognise(table, rows),
    }?;
    match table.rows().last().filter(|_| table.is_overfull()) {
        Some(last) => Err(malformed!("too many rows begin with the same label").on(last.line)),
        None => Ok(Some(entry)),
    }
}

fn recognise(table: &Table, rows: &[Row]) -> Result<Entry, Fault> {
    let first = &rows[0];
    if first.is_keyed {
        return adjacency::read(table, rows);
    }
    if table.has_named_columns {
        return edge_list::read(table, rows, None);
    }
    if matrix::resembles(table, rows) {
        return matrix::read(table, rows);
    }
    if let Some(as_matrix) = small_matrix(table, rows) {
        let either =
            [("this may be a matrix", Format::Matrix), ("a list of two edges", Format::Edges)];
        let is_settled =
            table.order().is_some() || edge_list::read(table, rows, Some(Format::Edges)).is_err();
        return if is_settled { Ok(as_matrix) } else { Err(ambiguous(first.line, either)) };
    }
    let above = &table.rows()[..table.rows().len() - rows.len()];
    let header = above.last().filter(|header| header.len == first.len);
    let has_header = header.is_some();
    if rows.iter().any(|row| row.len != 2) {
        if adjacency::has_all_rows(table, rows) && !has_header {
            let as_lists = adjacency::read(table, rows);
            let is_two_way =
                as_lists.as_ref().is_ok_and(|entry| entry.graph.edge_count() == rows.len());
            let either = [
                ("rows may be edges with a weight", Format::Edges),
                ("vertices with their neighbours", Format::Adjacency),
            ];
            return if !is_two_way && rows.iter().all(|row| row.len == 3) {
                Err(ambiguous(first.line, either))
            } else {
                as_lists
            };
        }
        if let Ok(entry) = adjacency::read_bare(table, rows) {
            return Ok(entry);
        }
    }
    // Two other words may be a title, with a size line below.
    if !header.is_some_and(|header| titles::names_ends(table, header))
        && let Some(sized) = edge_list::read_maybe_sized(table, rows)
    {
        return sized;
    }
    if !has_header {
        check_columns(table, rows)?;
    }
    edge_list::read(table, rows, None)
}

/// A 2 x 2 table as a matrix, if that is plausible.
fn small_matrix(table: &Table, rows: &[Row]) -> Option<Entry> {
    let &[a, b, c, d] = table.all_cells(rows) else { return None };
    let is_plain = b == c && [a, d].iter().all(|&word| matches!(table.value(word), Some(0 | 1)));
    matrix::read(table, rows).ok().filter(|_| is_plain)
}

/// With no header, a third column is a weight or a label. Anything more may be a damaged list of
/// neighbours, of which only a part would be read.
fn check_columns(table: &Table, rows: &[Row]) -> Result<(), Fault> {
    let width = rows[0].len.clamp(2, 3);
    let is_integer = |row: &Row| table.cells(row).iter().all(|&word| table.value(word).is_some());
    let is_odd = |row: &&Row| {
        row.len >= 2 && row.len != width && (is_integer(row) || row.len != rows[0].len)
    };
    let highest = || table.all_cells(rows).iter().filter_map(|&word| table.value(word)).max();
    let thirds: std::collections::HashSet<_> =
        rows.iter().filter_map(|row| table.cells(row).get(2)).take(64).collect();
    let is_neighbours = thirds.len() > 1
        && rows.iter().all(is_integer)
        && highest().is_some_and(|v| [0, 1].contains(&(rows.len() as i128).saturating_sub(v)));
    match rows.iter().find(is_odd) {
        Some(row) => Err(Cause::Ambiguous(format!(
            "this row has {} fields; give --format edges to read the first two of each row, \
             or --format adjacency for a vertex and its neighbours",
            row.len
        ))
        .on(row.line)),
        None if is_neighbours => Err(ambiguous(
            rows[0].line,
            [
                ("rows may be edges with a weight", Format::Edges),
                ("lists of neighbours", Format::Neighbors),
            ],
        )),
        None => Ok(()),
    }
}
