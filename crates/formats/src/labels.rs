//! The names that an input gives its vertices.

use std::fmt::{self, Write};

use tait_core::Vertex;

use crate::Cause;

/// The longest label, in bytes.
pub(crate) const LONGEST_LABEL: usize = 4096;

pub(crate) fn check_length(label: &str) -> Result<(), Cause> {
    if label.len() <= LONGEST_LABEL {
        return Ok(());
    }
    Err(Cause::TooLarge(format!("a label is longer than the limit of {LONGEST_LABEL} bytes")))
}

/// The name of a vertex.
///
/// It is displayed as it is if it is a plain word (letters, digits, `_` and `.`), and as a JSON
/// string if not. So it can neither break a row of a table nor send control codes to a terminal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    /// An integer, written in the usual way.
    Number(i128),
    /// Anything else, such as `007`.
    Text(Box<str>),
}

impl Label {
    /// The label that is written as this text.
    pub fn new(text: &str) -> Self {
        match text.parse::<i128>() {
            Ok(number) if number.to_string() == text => Self::Number(number),
            _ => Self::Text(text.into()),
        }
    }

    /// The label as a JSON number or string.
    pub fn to_json(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) => Quoted(text).to_string(),
        }
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_plain = |c: char| c.is_alphanumeric() || c == '_' || c == '.';
        match self {
            Self::Number(number @ 0..) => write!(f, "{number}"),
            Self::Number(number) => write!(f, "\"{number}\""),
            Self::Text(text) if !text.is_empty() && text.chars().all(is_plain) => f.write_str(text),
            Self::Text(text) => Quoted(text).fmt(f),
        }
    }
}

/// Displays text as a JSON string. Beyond what JSON demands, it escapes every control character,
/// line separator and change of writing direction.
pub(crate) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for c in self.0.chars() {
            match c {
                '"' | '\\' => write!(f, "\\{c}"),
                '\t' => f.write_str("\\t"),
                '\n' => f.write_str("\\n"),
                '\r' => f.write_str("\\r"),
                _ if is_hidden(c) => write!(f, "\\u{:04x}", u32::from(c)),
                _ => f.write_char(c),
            }?;
        }
        f.write_char('"')
    }
}

/// Text such as a file's name, quoted if it has characters that must not reach a terminal.
pub fn printable(text: &str) -> String {
    if text.chars().any(is_hidden) { Quoted(text).to_string() } else { text.to_owned() }
}

fn is_hidden(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The start of some input, fit for a message.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{}...", Quoted(&text[..end])),
        None => Quoted(text).to_string(),
    }
}

/// The labels of a graph's vertices.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Labels(Naming);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Naming {
    From(u32),
    Letters,
    Listed(Vec<Label>),
}

impl Default for Naming {
    fn default() -> Self {
        Self::From(0)
    }
}

/// The label of each vertex, in order.
impl FromIterator<Label> for Labels {
    fn from_iter<I: IntoIterator<Item = Label>>(labels: I) -> Self {
        Self::listed(labels.into_iter().collect())
    }
}

impl Labels {
    /// `a`, `b` and so on through ASCII.
    pub(crate) const LETTERS: Self = Self(Naming::Letters);

    pub(crate) fn from_number(first: u32) -> Self {
        Self(Naming::From(first))
    }

    pub(crate) fn listed(labels: Vec<Label>) -> Self {
        let counts_from =
            |first: u32| (first.into()..).map(Label::Number).zip(&labels).all(|(a, b)| a == *b);
        Self(
            [0, 1]
                .into_iter()
                .find(|&first| counts_from(first))
                .map_or(Naming::Listed(labels), Naming::From),
        )
    }

    /// The label of a vertex of the graph.
    pub fn get(&self, vertex: Vertex) -> Label {
        match &self.0 {
            Naming::From(first) => Label::Number(i128::from(*first) + i128::from(vertex.0)),
            Naming::Letters => {
                Label::Text(char::from((vertex.0 as u8).wrapping_add(b'a')).to_string().into())
            }
            Naming::Listed(labels) => labels[vertex].clone(),
        }
    }

    /// The label of vertex 0, if the labels are consecutive numbers from 0 or from 1.
    pub fn first_number(&self) -> Option<u32> {
        if let Naming::From(first) = self.0 { Some(first) } else { None }
    }

    /// The vertex with this label, in a graph of so many vertices.
    pub fn find(&self, label: &Label, vertices: usize) -> Option<Vertex> {
        let mut all = (0..vertices as u32).map(Vertex);
        match (&self.0, label) {
            (Naming::From(first), Label::Number(number)) => {
                all.nth(number.checked_sub((*first).into())?.try_into().ok()?)
            }
            (Naming::Listed(labels), _) => {
                all.zip(labels).find(|(_, own)| *own == label).map(|pair| pair.0)
            }
            _ => all.find(|&vertex| self.get(vertex) == *label),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_stay_text() {
        let shown = |text| (Label::new(text).to_string(), Label::new(text).to_json());
        assert_eq!(shown("12"), ("12".into(), "12".into()));
        assert_eq!(shown("-3"), (r#""-3""#.into(), "-3".into()));
        assert_eq!(shown("007"), ("007".into(), r#""007""#.into()));
        assert_eq!(shown("Köln_1.2"), ("Köln_1.2".into(), r#""Köln_1.2""#.into()));
        assert_eq!(shown("a\t\"\u{1b}\u{9b}\u{202e}").0, r#""a\t\"\u001b\u009b\u202e""#);
    }
}
