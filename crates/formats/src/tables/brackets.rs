//! Rows in the notations of Python, NumPy, SageMath, MATLAB and JSON.
//!
//! A graph is a list of rows, `[(0, 1), (1, 2)]` or `[0 1; 1 2]`, or a dictionary such as
//! `{0: [1, 2], 1: [2]}`. Rows may also stand alone, as `(0, 1)` or as `[0 1 1]` of a matrix. Deeper
//! brackets make one label.

mod parser;

use super::dialect::is_edge_between_tuples;
use super::table::Table;
use super::{matrix, readings};
use crate::error::{Fault, malformed};
use crate::source::{Source, content_lines, numbers};
use parser::RowParser;

/// The functions, and NetworkX's views, whose first argument is the graph just as it stands.
const CALLS: [&str; 8] = [
    "array",
    "matrix",
    "Matrix",
    "EdgeView",
    "EdgeDataView",
    "MultiEdgeView",
    "MultiEdgeDataView",
    "AdjacencyView",
];

/// The text of a line from its first bracket, past any `name =` and `array(`, and whether there is
/// such a call. Maple writes `name := Matrix(ROWS, COLUMNS, [`.
fn body(line: &str) -> (&str, bool) {
    let is_name = |name: &str| name.trim().chars().all(|c| c.is_alphanumeric() || c == '_');
    let assignment = line.split_once('=').filter(|(name, _)| is_name(name.trim_end_matches(':')));
    let value = assignment.map_or(line, |(_, value)| value);
    let value = value.trim_start();
    let is_known = |name: &str| {
        let (module, function) = name.split_once('.').unwrap_or(("", name));
        is_name(module) && CALLS.contains(&function)
    };
    match value.split_once('(') {
        Some((function, arguments)) if is_known(function) => {
            let is_size = |c: char| line.contains(":=") && (c.is_ascii_digit() || c == ',');
            (arguments.trim_start_matches(|c: char| c.is_whitespace() || is_size(c)), true)
        }
        _ => (value, false),
    }
}

/// Whether a line begins with a call whose first argument is the graph.
pub(crate) fn is_call(line: &str) -> bool {
    body(line).1
}

/// Whether a sample begins with a bracket. The number of vertices may come before it.
pub(super) fn recognises(sample: &str) -> bool {
    let mut lines = content_lines(sample).peekable();
    lines.next_if(|line| numbers::<1>(line).is_some());
    lines.next().is_some_and(|line| {
        let (text, is_call) = body(line);
        (is_call || text.starts_with(['[', '(', '{'])) && !is_edge_between_tuples(line)
    })
}

/// Reads one graph: up to the end of a list of rows, or of the input. A fault in the brackets ends
/// the input, since nothing then tells where the next graph begins.
pub(super) fn read(source: &mut Source, table: &mut Table) -> Result<(), Fault> {
    let (mut parser, mut assignments) = (RowParser::default(), 0);
    while let Some((text, line)) = source.content_line()? {
        let mut text = &*text;
        if !parser.is_open() {
            if let Some([order]) = numbers(text).filter(|_| table.is_empty()) {
                table.declare_order(order, line);
                continue;
            }
            let (rest, is_call) = body(text);
            assignments += usize::from(text[..text.len() - rest.len()].contains('='));
            (text, parser.open_parentheses) = (rest, is_call.into());
        }
        parser.feed(text, line, table).map_err(|cause| cause.fatal().on(line))?;
        if table.is_overfull() {
            let cause = readings::interpret(table, None).err().map(|fault| fault.cause);
            let cause = cause.unwrap_or(malformed!("too many rows begin with the same label"));
            return Err(cause.fatal().on(line));
        }
        if !parser.is_open() && (parser.is_list_of_rows() || matrix::is_complete(table, None)) {
            return Ok(());
        }
    }
    if let ([first, _], 2) = (table.rows(), assignments) {
        let cause = malformed!(
            "these two lists may be the sources and the targets of the edges; \
             write one list of pairs, as [s; t]' is in MATLAB"
        );
        return Err(cause.on(first.line));
    }
    match parser.is_open() {
        false => Ok(()),
        true => Err(malformed!("the input ends inside brackets").on(source.line_number())),
    }
}
