//! From the words of a table to vertices and their labels.

use super::table::{Table, Word};
use crate::arcs::{Arcs, Pair};
use crate::entry::check_order;
use crate::error::{Cause, Fault, malformed};
use crate::{Label, Labels};

/// Two words on a line: an edge, or with one word twice and `is_edge` false, just a vertex.
#[derive(Clone, Copy)]
pub(super) struct Mention {
    pub words: [Word; 2],
    pub line: u64,
    pub is_edge: bool,
}

impl Mention {
    pub fn edge(from: Word, to: Word, line: u64) -> Self {
        Self { words: [from, to], line, is_edge: true }
    }

    pub fn vertex(word: Word, line: u64) -> Self {
        Self { words: [word; 2], line, is_edge: false }
    }
}

/// Orders the vertices by number if all are integers, else by first appearance. Only with a declared
/// order (and its line) is a gap in the numbers an isolated vertex.
pub(super) fn number(
    table: &Table,
    mentions: &[Mention],
    order: Option<(u64, u64)>,
) -> Result<Arcs, Fault> {
    const UNSEEN: u32 = u32::MAX;
    let mut vertex_of = vec![UNSEEN; table.word_count()];
    let mut seen: Vec<(Word, u64)> = Vec::new();
    for (word, line) in
        mentions.iter().flat_map(|mention| mention.words.map(|word| (word, mention.line)))
    {
        if std::mem::replace(&mut vertex_of[word as usize], 0) == UNSEEN {
            if table.text(word).is_empty() {
                return Err(malformed!("a label is empty").on(line));
            }
            seen.push((word, line));
        }
    }
    let are_integers = seen.iter().all(|&(word, _)| table.value(word).is_some());
    if are_integers {
        seen.sort_by_cached_key(|&(word, _)| table.value(word));
    }
    check_distinct(table, &seen, are_integers)?;
    let (vertices, labels) = match order {
        Some((order, line)) if are_integers => {
            let vertices = check_order(order).map_err(|cause| cause.on(line))?;
            let value = |&(word, _): &(Word, u64)| table.value(word).unwrap_or(0);
            let from_one = seen.first().is_some_and(|lowest| value(lowest) > 0)
                && seen.iter().any(|v| value(v) >= order.into());
            let range = i128::from(from_one)..i128::from(order) + i128::from(from_one);
            if let Some(stray) =
                seen.iter().filter(|vertex| !range.contains(&value(vertex))).min_by_key(|v| v.1)
            {
                let (label, first) = (Label::new(table.text(stray.0)), range.start);
                let fault = format!("vertex {label} is not among the {order} that are declared");
                return Err(malformed!("{fault}, counting from {first}").on(stray.1));
            }
            seen.iter().for_each(|vertex| {
                vertex_of[vertex.0 as usize] = (value(vertex) - range.start) as u32
            });
            (vertices, Labels::from_number(from_one.into()))
        }
        Some((order, line)) if order != seen.len() as u64 => {
            return Err(
                malformed!("{order} vertices are declared, and {} are named", seen.len()).on(line)
            );
        }
        _ => {
            (0..).zip(&seen).for_each(|(vertex, &(word, _))| vertex_of[word as usize] = vertex);
            let label = |&(word, _): &(Word, u64)| match table.value(word) {
                Some(value) if are_integers && table.text(word).contains(['.', '+']) => {
                    Label::Number(value)
                }
                _ => Label::new(table.text(word)),
            };
            (seen.len(), Labels::listed(seen.iter().map(label).collect()))
        }
    };
    let pair = |mention: &Mention| {
        let [from, to] = mention.words.map(|word| vertex_of[word as usize]);
        Pair { from, to, line: mention.line }
    };
    let pairs = mentions.iter().filter(|mention| mention.is_edge).map(pair).collect();
    let line = order.map(|(_, line)| line).or(mentions.first().map(|mention| mention.line));
    Ok(Arcs { vertices, labels, pairs, line: line.unwrap_or(1) })
}

/// Refuses two labels that a person would take for one: `1` and `01`, or two that differ only in a
/// space that does not show. Integers come sorted.
fn check_distinct(table: &Table, seen: &[(Word, u64)], are_integers: bool) -> Result<(), Fault> {
    const NO_BREAK: [char; 2] = ['\u{a0}', '\u{202f}'];
    const NO_WIDTH: [char; 2] = ['\u{200b}', '\u{feff}'];
    let twin = |(index, &(word, line)): (usize, &(Word, u64))| {
        let text = table.text(word);
        let other = match are_integers {
            true => Some(seen[..index].last()?.0)
                .filter(|&before| table.value(before) == table.value(word)),
            false if text.is_ascii() => None,
            false => table
                .find(&text.replace(NO_BREAK, " ").replace(NO_WIDTH, ""))
                .filter(|&other| other != word),
        };
        Some(([other?, word].map(|word| Label::new(table.text(word))), line))
    };
    seen.iter().enumerate().find_map(twin).map_or(Ok(()), |([a, b], line)| {
        Err(Cause::Ambiguous(format!(
            "{a} and {b} may or may not be one vertex; write them alike, or rename one"
        ))
        .on(line))
    })
}
