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

/// The numbers below 1,000: up to three digits, then their count in the last byte.
static SMALL: [[u8; 4]; 1000] = {
    let mut table = [[0; 4]; 1000];
    let mut number = 0;
    while number < 1000 {
        let (a, b, c) = (
            b'0' + (number / 100) as u8,
            b'0' + (number / 10 % 10) as u8,
            b'0' + (number % 10) as u8,
        );
        table[number] = match number {
            0..10 => [c, 0, 0, 1],
            10..100 => [b, c, 0, 2],
            _ => [a, b, c, 3],
        };
        number += 1;
    }
    table
};

/// Appends numbers that are all below `bound`, with a separator between them.
#[inline]
pub fn put_numbers(
    text: &mut Vec<u8>,
    numbers: impl Iterator<Item = u32>,
    bound: usize,
    separator: u8,
) {
    let start = text.len();
    if bound <= SMALL.len() {
        // Lists of cycles spend their time here. No list of distinct numbers is longer than `bound`.
        text.resize(start + 4 * bound, 0);
        let (room, mut len) = (&mut text[start..], 0);
        for number in numbers {
            let digits = SMALL[number as usize];
            room[len..len + 4].copy_from_slice(&digits);
            len += usize::from(digits[3]);
            room[len] = separator;
            len += 1;
        }
        text.truncate(start + len);
    } else {
        for number in numbers {
            put_number(text, number);
            text.push(separator);
        }
    }
    text.truncate(start.max(text.len().saturating_sub(1)));
}

/// A graph's labels, ready to be written as text or as JSON.
pub enum Names {
    Numbers { first: u32, vertices: usize },
    Written(Vec<String>),
}

impl Names {
    pub fn new(entry: &Entry, json: bool) -> Self {
        let write = |vertex| {
            if json {
                entry.labels.get(vertex).to_json()
            } else {
                entry.labels.get(vertex).to_string()
            }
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
        match *self {
            Self::Numbers { first, vertices } => {
                put_numbers(text, all.map(|v| first + v.0), vertices + 1, separator)
            }
            Self::Written(_) => {
                put_each(text, all, &[separator], |text, vertex| self.put(text, vertex))
            }
        }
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
        text.extend_from_slice(if index == 0 { &[] } else { separator });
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
