//! Standard output for people: tables aligned, digits grouped, and no clash with the progress bar.

use std::io::{self, Write};

use tait_core::{Invariant, ValueType};

use crate::progress::Display;

/// Rows stream out, so a column cannot wait for its widest entry. Counts get this much room at first.
const COUNT_WIDTH: usize = 11;

/// A writer of whole lines to a terminal.
pub struct Terminal {
    display: Display,
    /// For a table, once its header has come: each column's width, and whether it holds counts.
    columns: Option<Vec<(usize, bool)>>,
}

impl Terminal {
    pub fn new(display: Display, is_table: bool) -> Self {
        Self { display, columns: is_table.then(Vec::new) }
    }
}

impl Write for Terminal {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let table =
            self.columns.as_mut().map(|columns| align(&String::from_utf8_lossy(bytes), columns));
        self.display
            .suspend(|| io::stdout().write_all(table.as_ref().map_or(bytes, String::as_bytes)))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

fn align(text: &str, columns: &mut Vec<(usize, bool)>) -> String {
    if let Some(header) = text.lines().next().filter(|_| columns.is_empty()) {
        let is_count = |name| {
            name == "graphs"
                || Invariant::named(name).is_some_and(|each| each.value_type() == ValueType::Count)
        };
        columns.extend(
            header
                .split('\t')
                .map(|name| (if is_count(name) { COUNT_WIDTH } else { 4 }, is_count(name))),
        );
    }
    let mut rows: Vec<Vec<String>> = Vec::new();
    for line in text.lines() {
        let cells = line.split('\t').zip(columns.iter_mut()).map(|(cell, (width, is_count))| {
            let cell = if *is_count { group_digits(cell) } else { cell.to_owned() };
            *width = cell.chars().count().max(*width);
            cell
        });
        rows.push(cells.collect());
    }
    let pad = |(cell, &(width, _)): (&String, &(usize, bool))| {
        " ".repeat(width - cell.chars().count()) + cell
    };
    rows.iter()
        .map(|row| row.iter().zip(&*columns).map(pad).collect::<Vec<_>>().join("  ") + "\n")
        .collect()
}

fn group_digits(cell: &str) -> String {
    if !cell.bytes().all(|byte| byte.is_ascii_digit()) {
        return cell.to_owned();
    }
    let groups: Vec<_> = cell.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    groups.join(",")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_grouped_and_labels_are_not() {
        let table = align("graph\tfrom\tcycles\n1\t12345\t1234567890\n", &mut Vec::new());
        assert_eq!(table, "graph   from         cycles\n    1  12345  1,234,567,890\n");
    }
}
