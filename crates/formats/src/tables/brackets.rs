//! Rows in the notation of Python, SageMath and JSON.
//!
//! A graph is a list of rows, `[(0, 1), (1, 2)]`, or a dictionary, `{0: [1, 2], 1: [2]}`. Rows may
//! also stand alone, as `(0, 1)` or as `[0 1 1]` of a matrix. Deeper brackets make one label.

use super::fields::Fields;
use super::table::Table;
use crate::error::{Cause, Fault, malformed};
use crate::source::{Source, is_filler};

/// The text of a line from its first bracket, past any `name =`.
fn body(line: &str) -> &str {
    let is_name = |name: &str| name.trim().chars().all(|c| c.is_alphanumeric() || c == '_');
    line.split_once('=')
        .filter(|(name, _)| is_name(name))
        .map_or(line, |(_, rest)| rest)
        .trim_start()
}

pub(super) fn opens(line: &str) -> bool {
    body(line).starts_with(['[', '(', '{'])
}

#[derive(Default)]
struct Parser {
    depth: usize,
    /// The depth at which labels make rows: 1 or 2, once it is known.
    row_depth: Option<usize>,
    row: Fields,
    label: String,
    has_label: bool,
    /// Whether a row has ended on this line, with no comma since.
    wants_comma: bool,
}

/// Reads one graph: up to the end of a list of rows, or of the input.
pub(super) fn read(source: &mut Source, table: &mut Table) -> Result<(), Fault> {
    let mut parser = Parser::default();
    while let Some((text, line)) = source.text_line()? {
        if is_filler(text.as_bytes()) {
            continue;
        }
        // Nothing tells where the next graph begins after a fault in the brackets.
        let fatal = |cause: Cause| Cause::Unreadable(cause.to_string()).on(line);
        parser
            .feed(if parser.depth == 0 { body(&text) } else { &text }, line, table)
            .map_err(fatal)?;
        if table.is_overfull() {
            let fault = super::readings::interpret(table, None).err();
            return Err(fatal(
                fault.map_or(malformed!("too many rows begin with the same label"), |fault| {
                    fault.cause
                }),
            ));
        }
        if parser.depth == 0
            && (parser.row_depth == Some(2) || super::matrix::is_complete(table, None))
        {
            return Ok(());
        }
    }
    match parser.depth {
        0 => Ok(()),
        _ => Err(malformed!("the input ends inside brackets").on(source.line_number())),
    }
}

impl Parser {
    fn feed(&mut self, text: &str, line: u64, table: &mut Table) -> Result<(), Cause> {
        self.wants_comma = false;
        let mut rest = text;
        while let Some(c) = rest.chars().next().filter(|_| !table.is_overfull()) {
            rest = &rest[c.len_utf8()..];
            let is_nested = self.depth > 2;
            match c {
                '#' if !self.has_label => break,
                '"' | '\'' => rest = self.take_string(c, rest, is_nested)?,
                '[' | '(' | '{' => self.open(c)?,
                ']' | ')' | '}' => self.close(c, line, table)?,
                _ if is_nested => self.label.push(c),
                ':' => self.end_key()?,
                _ if c == ',' || c.is_whitespace() => {
                    self.end_label();
                    self.wants_comma &= c != ',';
                }
                _ if self.depth == 0 => {
                    return Err(malformed!(
                        "expected a bracket, and found {}",
                        crate::labels::Quoted(&c.to_string())
                    ));
                }
                _ => {
                    self.label.push(c);
                    self.has_label = true;
                }
            }
            if self.label.len() > super::table::LONGEST_LABEL || self.row.len() > 1 << 16 {
                return Err(malformed!("a label or a row in brackets is too long"));
            }
        }
        if self.depth <= 2 {
            self.end_label();
        }
        Ok(())
    }

    fn open(&mut self, bracket: char) -> Result<(), Cause> {
        if self.depth <= 2 {
            self.end_label();
        }
        self.depth += 1;
        let mixes_levels = self.depth == 2
            && (self.row_depth == Some(1) || !self.row.is_empty() && !self.row.is_keyed);
        let follows_a_list = self.depth == 1 && self.row_depth == Some(2);
        if self.depth > 2 {
            self.label.push(bracket);
            self.has_label = true;
        } else if self.wants_comma && self.depth == 1 || mixes_levels || follows_a_list {
            return Err(malformed!("expected one list of edges, or one dictionary of neighbours"));
        } else if self.depth == 2 {
            self.row_depth = Some(2);
        }
        Ok(())
    }

    fn close(&mut self, bracket: char, line: u64, table: &mut Table) -> Result<(), Cause> {
        self.depth =
            self.depth.checked_sub(1).ok_or_else(|| malformed!("'{bracket}' closes no bracket"))?;
        if self.depth >= 2 {
            self.label.push(bracket);
            return Ok(());
        }
        self.end_label();
        if self.depth == 0 && !self.row.is_empty() && *self.row_depth.get_or_insert(1) == 2 {
            return Err(malformed!("a label stands outside the rows of the list"));
        }
        if self.depth == 1 || !self.row.is_empty() {
            table.push(&self.row, line);
            self.row.clear();
            self.wants_comma = true;
        }
        Ok(())
    }

    fn end_label(&mut self) {
        if std::mem::take(&mut self.has_label) {
            self.row.push(&self.label);
            self.label.clear();
        }
    }

    fn end_key(&mut self) -> Result<(), Cause> {
        self.end_label();
        if self.depth != 1 || self.row.len() != 1 || std::mem::replace(&mut self.row.is_keyed, true)
        {
            return Err(malformed!(
                "expected a dictionary from each vertex to a list of its neighbours"
            ));
        }
        Ok(())
    }

    /// Takes a quoted string, with the escapes that `repr` and JSON write.
    fn take_string<'a>(
        &mut self,
        quote: char,
        text: &'a str,
        is_nested: bool,
    ) -> Result<&'a str, Cause> {
        let (mut chars, mut units) = (text.chars(), Vec::new());
        let unfinished = || malformed!("a quoted label does not end properly on its line");
        loop {
            let c = match chars.next().ok_or_else(unfinished)? {
                c if c == quote => break,
                '\\' => match chars.next().ok_or_else(unfinished)? {
                    kind @ ('u' | 'x') => {
                        let digits: String =
                            chars.by_ref().take(if kind == 'u' { 4 } else { 2 }).collect();
                        units.push(u16::from_str_radix(&digits, 16).map_err(|_| unfinished())?);
                        continue;
                    }
                    c => {
                        "ntrbf".find(c).map_or(c, |index| ['\n', '\t', '\r', '\x08', '\x0c'][index])
                    }
                },
                c => c,
            };
            units.extend_from_slice(c.encode_utf16(&mut [0; 2]));
        }
        let string = String::from_utf16(&units).map_err(|_| unfinished())?;
        self.label += &if is_nested { format!("{quote}{string}{quote}") } else { string };
        self.has_label = true;
        Ok(chars.as_str())
    }
}
