//! Telling titles and headers from the graph below them.

use super::table::{Row, Table, Word};
use super::{adjacency, edge_list};
use crate::Format;
use crate::error::{Cause, Fault, malformed};
use crate::labels::excerpt;

/// The most rows that titles and a header may take.
const MOST_TITLES: usize = 8;

/// The rows after any titles and header. The table has rows, and so has the result.
pub(super) fn body(table: &Table, format: Option<Format>) -> Result<&[Row], Fault> {
    let (rows, numeric) = (table.rows(), table.numeric_rows());
    let has_numbers = !numeric.is_empty() && numeric.iter().all(|row| table.is_numeric(row));
    if let Some(first) = rows.iter().take(MOST_TITLES).position(|row| row.is_keyed) {
        // A title may have a colon too.
        let row = &rows[first];
        let is_new = table.cells(row).iter().all(|&word| !table.recurs(word, row));
        let is_title = has_numbers && !table.is_numeric(row) && is_new && first + 1 < rows.len();
        return Ok(&rows[first + usize::from(is_title)..]);
    }
    if has_numbers && are_titles(table, rows.len() - numeric.len(), format)? {
        return Ok(numeric);
    }
    let is_adjacency = match format {
        None => rows.len() > 2 && adjacency::has_all_rows(table, rows),
        Some(format) => format == Format::Adjacency,
    };
    if is_adjacency || table.has_named_columns { Ok(rows) } else { below_words(table) }
}

/// Whether a row is a header by its very words.
pub(super) fn names_ends(table: &Table, row: &Row) -> bool {
    let first = table.cells(row).first().map(|&word| table.text(word).to_lowercase());
    matches!(first.as_deref(), Some("from" | "source"))
}

/// Above rows of numbers all is title, unless it could be an edge to one of them.
fn are_titles(table: &Table, count: usize, format: Option<Format>) -> Result<bool, Fault> {
    if count > MOST_TITLES {
        return Ok(false);
    }
    let above = &table.rows()[..count];
    let has_vertex = |row: &Row, is_number: bool| {
        let mut words = table.cells(row).iter().filter(|&&word| !table.text(word).is_empty());
        words.any(|&word| table.value(word).is_some() == is_number && table.recurs(word, row))
    };
    let Some(edge) = above.iter().position(|row| row.len == 2 && has_vertex(row, true)) else {
        return Ok(true);
    };
    if format.is_some() || above.iter().any(|row| has_vertex(row, false)) {
        return Ok(false);
    }
    match edge_list::read(table, &table.rows()[edge..], Some(Format::Edges)) {
        Err(Fault { cause: Cause::Degree(_), .. }) => Ok(true),
        Err(fault) => Err(fault),
        Ok(_) => {
            let text = "this row may be a title or an edge; \
                        begin it with # if it is a title, or give --format edges";
            Err(Cause::Ambiguous(text.into()).on(above[edge].line))
        }
    }
}

/// Where labels are words, a title has another width than the edges, and a header never recurs.
fn below_words(table: &Table) -> Result<&[Row], Fault> {
    let rows = table.rows();
    let is_new = |row: &Row, &word: &Word| table.value(word).is_none() && !table.recurs(word, row);
    let is_title = |row: &&Row| {
        ![2, rows[rows.len() - 1].len].contains(&row.len)
            && table.cells(row).first().is_some_and(|word| is_new(row, word))
    };
    let is_header = |row: &&Row| table.cells(row).iter().all(|word| is_new(row, word));
    let mut rest = &rows[rows.iter().take(MOST_TITLES).take_while(is_title).count()..];
    if rest.first().filter(is_header).is_some() {
        // That may have been a title of two words.
        let has_another = rest.get(1).filter(is_header).is_some_and(|row| names_ends(table, row));
        rest = &rest[1 + usize::from(has_another)..];
    }
    if !rest.is_empty() {
        return Ok(rest);
    }
    let words: Vec<_> = table.cells(&rows[0]).iter().take(12).map(|&w| table.text(w)).collect();
    let header = excerpt(&words.join(" "));
    let cause =
        malformed!("no graph was recognised: {header} looks like a header, with no edge below");
    Err(cause.on(rows[0].line))
}
