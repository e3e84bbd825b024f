//! JSON as text: what programs add to it, the places of its values, and its errors.

use std::collections::HashMap;

use serde::de::{Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

use crate::document::Scanner;
use crate::error::{Cause, malformed};

/// JSON has no comments, but people put them above an object.
pub(super) const COMMENTS: &[(&str, &str)] = &[("//", "\n"), ("#", "\n")];

/// Python writes `NaN`, `Infinity` and `-Infinity`, which JSON does not have. They become `null`.
pub(super) fn without_python_numbers(text: String) -> String {
    const REPLACED: [&str; 3] = ["NaN", "-Infinity", "Infinity"];
    if !REPLACED.iter().any(|word| text.contains(word)) {
        return text;
    }
    let (mut scanner, mut strict) = (Scanner::new(&text), String::with_capacity(text.len()));
    while !scanner.rest.is_empty() {
        let plain = scanner.take_while(|c| !"\"#/".contains(c)).to_owned();
        strict += &REPLACED.iter().fold(plain, |plain, word| plain.replace(word, "null"));
        // A string or a comment stays as it is. So does a fault, which the parser then reports.
        let before = scanner.rest;
        if !scanner.accept("\"") || scanner.take_escaped_string().is_err() {
            scanner.take_while(|c| c != '\n');
        }
        strict += &before[..before.len() - scanner.rest.len()];
    }
    strict
}

/// Whether a text begins with a dictionary from vertices to their neighbours, in which some of `keys` are
/// just the names of vertices. They are if each is a neighbour, or if each neighbour is a key.
pub(super) fn is_dictionary_of_neighbours(text: &str, keys: &[&str]) -> bool {
    let mut scanner = Scanner::new(text);
    _ = scanner.skip_blanks(COMMENTS);
    let mut objects = serde_json::Deserializer::from_str(scanner.rest).into_iter();
    let Some(Ok(lists)): Option<Result<HashMap<String, Neighbours>, _>> = objects.next() else {
        return false;
    };
    let neighbours = Vec::from_iter(lists.values().flat_map(|list| &list.0));
    let mut own_keys = keys.iter().filter(|&&key| lists.contains_key(key));
    // A graph without edges may also have a node named `edges`.
    let is_empty = |key: &str| lists.get(key).is_some_and(|list| list.0.is_empty());
    let is_edgeless = lists.len() == 2 && (is_empty("edges") || is_empty("links"));
    !neighbours.is_empty()
        && !is_edgeless
        && (own_keys.all(|key| neighbours.iter().any(|name| name == key))
            || neighbours.iter().all(|name| lists.contains_key(*name)))
}

/// The names in a list, or the keys of an object. Parsing ends at the first value that is no name, so
/// little of a node-link file is read.
struct Neighbours(Vec<String>);

impl<'de> Deserialize<'de> for Neighbours {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Neighbours {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("the names of neighbours")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> Result<Self, A::Error> {
        while let Some(value) = list.next_element::<&RawValue>()? {
            self.0.push(match value.get().as_bytes() {
                [b'-' | b'0'..=b'9', ..] => value.get().to_owned(),
                _ => serde_json::from_str(value.get()).map_err(A::Error::custom)?,
            });
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut object: A) -> Result<Self, A::Error> {
        while let Some((name, IgnoredAny)) = object.next_entry()? {
            self.0.push(name);
        }
        Ok(self)
    }
}

/// Moves a scanner on to a value that was borrowed from its text, and returns the line.
pub(super) fn line_of(value: &RawValue, place: &mut Scanner) -> u64 {
    place.take(value.get().as_ptr().addr() - place.rest.as_ptr().addr());
    place.line
}

pub(super) fn parse<'a, T: Deserialize<'a>>(value: &'a RawValue) -> Result<T, Cause> {
    serde_json::from_str(value.get()).map_err(|error| invalid(&error))
}

pub(super) fn invalid(error: &serde_json::Error) -> Cause {
    let message = error.to_string();
    let message = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let message: String = message.chars().take(200).collect();
    malformed!("this is not node-link JSON: {}", crate::printable(&message))
}
