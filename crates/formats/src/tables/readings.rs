//! Deciding what a table is. Where two readings are plausible and differ, neither is taken.

use super::numbering::number;
use super::table::{Row, Table};
use super::{adjacency, edge_list, matrix};
use crate::error::{Cause, Fault, malformed};
use crate::labels::excerpt;
use crate::{Entry, Format};

/// The most rows that titles and a header may take.
const MOST_TITLES: usize = 8;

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
    let rows = body(table, format)?;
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
    let has_header = rows.len() < table.rows().len()
        && table.rows()[table.rows().len() - rows.len() - 1].len == first.len;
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
    if let Some(sized) = edge_list::read_maybe_sized(table, rows).filter(|_| !has_header) {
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

/// The rows after any titles and header.
fn body(table: &Table, format: Option<Format>) -> Result<&[Row], Fault> {
    let rows = table.rows();
    if let Some(first) = rows.iter().take(MOST_TITLES).position(|row| row.is_keyed) {
        // A title may have a colon too.
        let is_title = |row: &Row| {
            !table.is_numeric(row) && table.cells(row).iter().all(|&w| !table.recurs(w, row))
        };
        let has_numbers = !table.numeric_rows().is_empty()
            && table.numeric_rows().iter().all(|row| table.is_numeric(row));
        return Ok(&rows[first + usize::from(has_numbers && is_title(&rows[first]))..]);
    }
    let numeric = table.numeric_rows();
    let above = &rows[..rows.len() - numeric.len()];
    let is_words = |row: &Row| {
        table.cells(row).iter().all(|&word| table.value(word).is_none() && !table.recurs(word, row))
    };
    if above.len() <= MOST_TITLES
        && !numeric.is_empty()
        && numeric.iter().all(|row| table.is_numeric(row))
    {
        // Above rows of numbers, all is title, unless it could be an edge to one of them.
        let is_edge = |row: &&Row| {
            row.len == 2
                && table
                    .cells(row)
                    .iter()
                    .any(|&word| table.value(word).is_some() && table.recurs(word, row))
        };
        let Some(edge) = above.iter().position(|row| is_edge(&row)) else { return Ok(numeric) };
        let is_word_vertex = |row: &Row, word| {
            table.value(word).is_none() && !table.text(word).is_empty() && table.recurs(word, row)
        };
        if format.is_none()
            && !above
                .iter()
                .any(|row| table.cells(row).iter().any(|&word| is_word_vertex(row, word)))
        {
            let text = "this row may be a title or an edge; \
                begin it with # if it is a title, or give --format edges";
            return match edge_list::read(table, &rows[edge..], Some(Format::Edges)) {
                Err(Fault { cause: Cause::Degree(_), .. }) => Ok(numeric),
                Err(fault) => Err(fault),
                Ok(_) => Err(Cause::Ambiguous(text.into()).on(rows[edge].line)),
            };
        }
    }
    let width = rows[rows.len() - 1].len;
    if format == Some(Format::Adjacency)
        || table.has_named_columns
        || format.is_none() && adjacency::has_all_rows(table, rows) && rows.len() > 2
    {
        return Ok(rows);
    }
    let is_title = |row: &&Row| row.len != width && row.len != 2 && begins_afresh(table, row);
    let mut skipped = rows.iter().take(MOST_TITLES).take_while(is_title).count();
    // A first row of words that never recur is a header. A second is one only by its words.
    let is_header = |index: usize| rows.get(index).is_some_and(is_words);
    if is_header(skipped) {
        let is_known = |row: &Row| {
            ["from", "source"].contains(&&*table.text(table.cells(row)[0]).to_lowercase())
        };
        skipped += 1 + usize::from(
            is_header(skipped + 1) && rows[skipped + 1].len > 0 && is_known(&rows[skipped + 1]),
        );
    }
    if skipped == rows.len() {
        let words: Vec<_> =
            table.cells(&rows[0]).iter().take(12).map(|&word| table.text(word)).collect();
        return Err(malformed!(
            "no graph was recognised: {} looks like a header, and no edge follows",
            excerpt(&words.join(" "))
        )
        .on(rows[0].line));
    }
    Ok(&rows[skipped..])
}

/// Whether a row begins with a word that is found nowhere else.
fn begins_afresh(table: &Table, row: &Row) -> bool {
    table
        .cells(row)
        .first()
        .is_some_and(|&word| table.value(word).is_none() && !table.recurs(word, row))
}
