//! Splitting a line into fields.

use crate::error::{Cause, Fault, malformed};
use crate::source::{Source, is_failed_cell, is_filler};

/// The lines, and about the bytes, from which the separator is chosen.
const SAMPLE_LINES: usize = 24;
const SAMPLE_BYTES: u64 = 1 << 20;

/// What may stand between the ends of an edge, with spaces around it.
const ARROWS: [&str; 6] = ["-", "--", "->", "<->", "<-->", "\u{2013}"];

/// The fields of a line.
#[derive(Default)]
pub(super) struct Fields {
    text: String,
    ends: Vec<usize>,
    /// Whether a colon follows the first, as in an adjacency list.
    pub is_keyed: bool,
}

impl Fields {
    pub fn clear(&mut self) {
        self.text.clear();
        self.ends.clear();
        self.is_keyed = false;
    }

    pub fn push(&mut self, field: &str) {
        self.text.push_str(field);
        self.ends.push(self.text.len());
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn get(&self, index: usize) -> &str {
        let Some(&end) = self.ends.get(index) else { return "" };
        &self.text[index.checked_sub(1).map_or(0, |before| self.ends[before])..end]
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len()).map(|index| self.get(index))
    }

    /// The fields, if they are just so many whole numbers.
    pub fn numbers<const N: usize>(&self) -> Option<[u64; N]> {
        let numbers = self.iter().filter(|_| self.len() == N).map(|field| field.parse().ok());
        numbers.collect::<Option<Vec<_>>>()?.try_into().ok()
    }

    fn keep(&mut self, columns: impl Iterator<Item = usize>) {
        let all = std::mem::take(self);
        columns.for_each(|column| self.push(all.get(column)));
    }
}

/// How a file separates its fields.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    /// A space stands for any run of white space.
    separator: char,
    /// Whether rows begin with a label and a colon.
    is_keyed: bool,
    /// Columns on the left that are empty in every row.
    margin: usize,
    /// The two columns that a header has named as the ends of the edges.
    columns: Option<[usize; 2]>,
}

impl Dialect {
    const PLAIN: Self = Self { separator: ' ', is_keyed: false, margin: 0, columns: None };

    /// The dialect that splits most of the first lines, or `None` for bracketed lists.
    pub fn detect(source: &mut Source) -> Result<Option<Self>, Fault> {
        let (mut lines, end) = (Vec::new(), source.offset() + SAMPLE_BYTES);
        while lines.len() < SAMPLE_LINES && source.offset() < end {
            let Some((text, _)) = source.text_line()? else { break };
            if lines.is_empty() && super::brackets::opens(&text) {
                return Ok(None);
            }
            if !is_filler(text.as_bytes())
                && text.contains(|c| !" \t,;|".contains(c))
                && super::listg_order(&text).is_none()
            {
                lines.push(text.chars().take(4096).collect::<String>());
            }
        }
        let mut fields = Fields::default();
        let mut shapes = |dialect: Self| -> Vec<(usize, usize, bool)> {
            let shape = |line: &String| {
                // A line that this dialect cannot split has no fields.
                let _ = dialect.split(line, &mut fields);
                let filled = fields.iter().filter(|field| !field.is_empty()).count();
                (
                    filled,
                    fields.iter().take_while(|field| field.is_empty()).count(),
                    fields.is_keyed,
                )
            };
            // The tab's dialect would take other lines as spaced.
            let lines =
                lines.iter().filter(|line| dialect.separator != '\t' || line.trim().contains('\t'));
            lines.map(shape).filter(|shape| shape.0 > 0).collect()
        };
        let is_most = |rows: usize| rows > 0 && 2 * rows >= lines.len();
        let keyed = Self { is_keyed: true, ..Self::PLAIN };
        let keyed_rows = shapes(keyed);
        let is_pairs =
            lines.iter().all(|line| !line.contains(' ')) && keyed_rows.iter().all(|row| row.0 == 2);
        if is_most(keyed_rows.iter().filter(|row| row.2).count()) && !is_pairs {
            return Ok(Some(keyed));
        }
        // A space splits titles and labels too, so any other separator that splits most rows wins.
        for separator in ['\t', ';', ',', '|', ' ', ':', '-'] {
            let dialect = Self { separator, ..Self::PLAIN };
            let rows = shapes(dialect);
            if is_most(rows.iter().filter(|row| row.0 >= 2).count())
                && rows.last().is_some_and(|row| row.0 >= 2 || rows.len() > 2)
            {
                let margin =
                    rows.iter().filter(|row| row.0 >= 2).map(|row| row.1).min().unwrap_or(0);
                return Ok(Some(Self { margin, ..dialect }));
            }
        }
        Ok(Some(Self::PLAIN))
    }

    /// Blank lines, comments and rows of empty fields have no fields.
    pub fn split(&self, line: &str, fields: &mut Fields) -> Result<(), Cause> {
        fields.clear();
        if is_filler(line.as_bytes()) {
            return Ok(());
        }
        self.split_all(line, fields).inspect_err(|_| fields.clear())?;
        while !fields.is_empty() && fields.get(fields.len() - 1).is_empty() {
            fields.ends.pop();
        }
        if let Some(columns) = self.columns.filter(|_| !fields.is_empty()) {
            fields.keep(columns.into_iter().map(|column| column + self.margin));
        } else if self.margin > 0 && fields.iter().take(self.margin).all(str::is_empty) {
            fields.keep(self.margin..fields.len());
        }
        Ok(())
    }

    fn split_all(&self, line: &str, fields: &mut Fields) -> Result<(), Cause> {
        let mut rest = line;
        if self.is_keyed {
            let (key, after) = take_field(line.trim_start(), |c| c == ':')?;
            if let Some(neighbours) = after.strip_prefix(':') {
                fields.push(key.trim());
                (fields.is_keyed, rest) = (true, neighbours);
            }
        }
        // Editors turn some tabs into spaces.
        let is_spaced =
            self.separator == ' ' || self.separator == '\t' && !line.trim().contains('\t');
        let is_gap = |c: char| match self.is_keyed {
            true => c.is_whitespace() || ",;[]".contains(c),
            false => {
                c == self.separator || is_spaced && (c.is_whitespace() || c == ';' || c == ',')
            }
        };
        loop {
            rest = rest.trim_start_matches(|c: char| {
                if is_spaced { is_gap(c) } else { c.is_whitespace() && !is_gap(c) }
            });
            if is_failed_cell(rest.as_bytes()) {
                return Err(malformed!("a spreadsheet's error value stands in place of a label"));
            }
            // After the ends of an edge may come NetworkX's dictionary of attributes.
            let is_comment = rest.starts_with('#') && (is_spaced || fields.len() >= 2);
            if is_comment
                || rest.starts_with('{') && fields.len() >= 2
                || is_spaced && rest.is_empty()
            {
                return Ok(());
            }
            let (field, after) = take_field(rest, is_gap)?;
            match field.split_once(" #") {
                Some((number, _))
                    if number.trim().parse::<i64>().is_ok() && !rest.starts_with('"') =>
                {
                    fields.push(number.trim());
                    return Ok(());
                }
                _ if is_spaced && fields.len() == 1 && ARROWS.contains(&&*field) => {}
                _ => fields.push(&field),
            }
            let mut after = after.chars();
            if after.next().is_none() {
                return Ok(());
            }
            rest = after.as_str();
        }
    }

    /// If a row is a header that says which columns are the ends of the edges, keeps just those.
    pub fn take_header(&mut self, fields: &Fields) -> bool {
        let column = |name: &str| fields.iter().position(|field| field.eq_ignore_ascii_case(name));
        let named = [["source", "target"], ["from", "to"], ["src", "dst"]]
            .into_iter()
            .find_map(|[a, b]| Some([column(a)?, column(b)?]));
        // pandas and R write an unnamed column of row numbers.
        let indexed = (fields.len() == 3 && fields.get(0).is_empty()).then_some([1, 2]);
        // With two columns there is nothing to choose, and the words may even be vertices.
        let is_header = self.columns.is_none()
            && !fields.is_keyed
            && fields.len() > 2
            && named.or(indexed).is_some();
        if is_header {
            self.columns = named.or(indexed);
        }
        is_header
    }
}

/// The first field of some text, without quotes or outer blanks, and the text from its end on.
pub(super) fn take_field(
    text: &str,
    is_end: impl Fn(char) -> bool,
) -> Result<(std::borrow::Cow<'_, str>, &str), Cause> {
    let bare = |text: &'_ str| text.find(&is_end).unwrap_or(text.len());
    let quotes = [('"', '"'), ('\'', '\''), ('\u{201c}', '\u{201d}')];
    let Some((open, close)) = quotes.into_iter().find(|(open, _)| text.starts_with(*open)) else {
        let (field, rest) = text.split_at(bare(text));
        return Ok((field.trim().into(), rest));
    };
    let (mut field, mut rest) = (String::new(), &text[open.len_utf8()..]);
    while let Some((inside, after)) = rest.split_once(close) {
        field.push_str(inside);
        if let Some(after) = after.strip_prefix(close) {
            field.push(close);
            rest = after;
        } else if after[..bare(after)].trim().is_empty() {
            return Ok((field.into(), &after[bare(after)..]));
        } else {
            break;
        }
    }
    if open == '\'' {
        // A spreadsheet's mark that a cell is text, or simply an apostrophe.
        let (field, rest) = text.split_at(bare(text));
        return Ok((field.trim().into(), rest));
    }
    Err(malformed!("a quoted label does not end properly on its line"))
}
