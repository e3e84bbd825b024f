//! Labels and numbers in text: writing them fast, and reading them back.

use tait_core::Vertex;
use tait_formats::{Entry, Label};

/// Appends formatted text to a `Vec<u8>`, which cannot fail.
macro_rules! put {
    ($text:expr, $($format:tt)*) => { _ = std::io::Write::write_fmt($text, format_args!($($format)*)) };
}
pub(crate) use put;

#[inline]
pub fn put_number(text: &mut Vec<u8>, number: impl itoa::Integer) {
    text.extend_from_slice(itoa::Buffer::new().format(number).as_bytes());
}

/// A number's digits and a space, at the start of four bytes and at the end of four; and their length.
#[derive(Clone, Copy)]
#[repr(align(16))]
struct Digits([u8; 4], [u8; 4], u8);

/// The numbers below 1,000.
static SMALL: [Digits; 1000] = {
    let mut table = [Digits([0; 4], [0; 4], 0); 1000];
    let mut number = 0;
    while number < 1000 {
        let late = [
            b'0' + (number / 100) as u8,
            b'0' + (number / 10 % 10) as u8,
            b'0' + (number % 10) as u8,
            b' ',
        ];
        let len = 2 + (number > 9) as u8 + (number > 99) as u8;
        table[number] =
            Digits((u32::from_le_bytes(late) >> (32 - 8 * len)).to_le_bytes(), late, len);
        number += 1;
    }
    table
};

/// A graph's labels, ready to be written as text or as JSON.
pub enum Names {
    Numbers { first: u32, vertices: usize },
    Written(Vec<String>),
}

impl Names {
    pub fn new(entry: &Entry, json: bool) -> Self {
        let write = |vertex| match entry.labels.get(vertex) {
            label if json => label.to_json(),
            label => in_table(&label),
        };
        match entry.labels.first_number() {
            Some(first) => Self::Numbers { first, vertices: entry.graph.vertex_count() },
            None => Self::Written(entry.graph.vertices().map(write).collect()),
        }
    }

    pub fn put(&self, text: &mut Vec<u8>, vertex: Vertex) {
        match self {
            Self::Numbers { first, .. } => put_number(text, first + vertex.0),
            Self::Written(names) => text.extend_from_slice(names[vertex].as_bytes()),
        }
    }

    /// Appends an edge's ends, with a separator between them.
    pub fn put_ends(&self, text: &mut Vec<u8>, [from, to]: [Vertex; 2], separator: u8) {
        self.put(text, from);
        text.push(separator);
        self.put(text, to);
    }

    /// Appends distinct vertices, with a separator between them.
    #[inline]
    pub fn put_all(&self, text: &mut Vec<u8>, all: impl Iterator<Item = Vertex>, separator: u8) {
        put_each(text, all, &[separator], |text, vertex| self.put(text, vertex));
    }

    /// The same for all the graph's vertices. Lists of cycles spend their time here, so the text is
    /// written from both ends at once; its length is the same in any order.
    #[inline(always)]
    pub fn put_tour(
        &self,
        text: &mut Vec<u8>,
        mut all: impl DoubleEndedIterator<Item = Vertex>,
        separator: u8,
    ) {
        let Self::Numbers { first, vertices: vertices @ 2..1000 } = *self else {
            return self.put_all(text, all, separator);
        };
        let (start, highest) = (text.len(), first as usize + vertices - 1);
        text.resize(
            start + 2 * vertices + highest.saturating_sub(9) + highest.saturating_sub(99),
            0,
        );
        let table = &SMALL[first as usize..];
        let (mut room, digits) = (&mut text[start..], |vertex: Vertex| &table[vertex]);
        // Four bytes may reach past a number, but only into text that is not written yet.
        while room.len() >= 12 {
            let (Some(early), Some(late)) = (all.next().map(digits), all.next_back().map(digits))
            else {
                break;
            };
            let end = room.len();
            room[..4].copy_from_slice(&early.0);
            room[end - 4..].copy_from_slice(&late.1);
            room = &mut room[usize::from(early.2 % 8)..end - usize::from(late.2 % 8)];
        }
        let middle = all.map(digits).flat_map(|Digits(bytes, _, len)| &bytes[..usize::from(*len)]);
        room.iter_mut().zip(middle).for_each(|(place, &byte)| *place = byte);
        if separator != b' ' {
            text[start..]
                .iter_mut()
                .for_each(|byte| *byte = if *byte == b' ' { separator } else { *byte });
        }
        text.pop();
    }
}

/// A label as a table shows it. A spreadsheet drops the quotes, and takes what then begins with `=`,
/// `+`, `-` or `@` for a formula. So unless the label is a number, that character is escaped.
fn in_table(label: &Label) -> String {
    let shown = label.to_string();
    let Label::Text(text) = label else { return shown };
    match text.chars().next() {
        Some(first @ ('=' | '+' | '-' | '@')) if !text.parse().is_ok_and(f64::is_finite) => {
            format!("\"\\u{:04x}{}", u32::from(first), &shown[2..])
        }
        _ => shown,
    }
}

/// Appends items, with a separator between them.
pub fn put_each<T>(
    text: &mut Vec<u8>,
    items: impl IntoIterator<Item = T>,
    separator: &[u8],
    mut put: impl FnMut(&mut Vec<u8>, T),
) {
    for (index, item) in items.into_iter().enumerate() {
        separator.iter().filter(|_| index > 0).for_each(|&byte| text.push(byte));
        put(text, item);
    }
}

/// The label at the start of some text, a JSON string or else a word up to `end`, and the rest.
pub fn take_label(text: &str, end: char) -> Option<(Label, &str)> {
    if text.starts_with('"') {
        let mut strings = serde_json::Deserializer::from_str(text).into_iter::<String>();
        return Some((Label::new(&strings.next()?.ok()?), &text[strings.byte_offset()..]));
    }
    let (word, rest) = text.split_at(text.find(end).unwrap_or(text.len()));
    (!word.is_empty()).then(|| (Label::new(word), rest))
}

/// Some names, with a separator between them.
pub fn join(names: &[impl ToString], separator: &str) -> String {
    names.iter().map(ToString::to_string).collect::<Vec<_>>().join(separator)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tour_is_written_like_any_list() {
        for (first, vertices) in
            [0, 1].into_iter().flat_map(|first| (2..1003).map(move |n| (first, n)))
        {
            let names = Names::Numbers { first, vertices: vertices as usize };
            let tour = || (0..vertices).map(|step| Vertex((step + vertices / 2 + 3) % vertices));
            let (mut fast, mut plain) = (b"x ".to_vec(), b"x ".to_vec());
            names.put_tour(&mut fast, tour(), b',');
            names.put_all(&mut plain, tour(), b',');
            assert_eq!(fast, plain);
        }
    }
}
