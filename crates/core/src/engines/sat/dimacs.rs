//! Formulas and refutations as text that other checkers read rightly.
//!
//! drat-trim can misread a formula that has a comment after its header, and it refuses long lines. So all
//! comments come first, and a long list of numbers goes on over several lines.

use std::fmt::{Display, Write};

use super::formula::Literal;
use crate::Vertex;
use crate::palette::ColorId;

/// A line ends with the word that takes it past this length. drat-trim reads lines of up to 64 KiB.
const LINE_BYTES: usize = 32 << 10;

/// A formula in DIMACS form.
#[derive(Default)]
pub(super) struct Dimacs {
    comments: String,
    clauses: String,
    clause_count: usize,
}

impl Dimacs {
    /// Returns the bytes that this adds.
    pub fn add(&mut self, clause: &[Literal]) -> usize {
        self.clause_count += 1;
        write_clause(&mut self.clauses, clause.iter().copied())
    }

    /// Says that the next clauses are about the edges that leave these vertices. Returns the bytes that
    /// this adds.
    pub fn name_set(&mut self, vertices: &[Vertex]) -> usize {
        write_lines(&mut self.comments, &format!("c set {} ", self.clause_count + 1), vertices)
    }

    /// Says that these symmetries of a palette have been used at a vertex.
    pub fn name_symmetries(&mut self, vertex: Vertex, symmetries: &[Vec<ColorId>]) {
        for map in symmetries {
            write_lines(&mut self.comments, "c symmetry ", map);
        }
        write_lines(&mut self.comments, "c first ", [vertex]);
    }

    pub fn finish(self, variables: usize) -> String {
        format!("{}p cnf {variables} {}\n{}", self.comments, self.clause_count, self.clauses)
    }
}

/// Appends a clause, and returns its length.
pub(super) fn write_clause(text: &mut String, clause: impl Iterator<Item = Literal>) -> usize {
    write_lines(text, "", clause.map(Literal::to_dimacs).chain([0]))
}

/// Appends the words in as many lines as they need, each of which begins with `prefix`. Returns their length.
fn write_lines(text: &mut String, prefix: &str, words: impl IntoIterator<Item: Display>) -> usize {
    let (start, mut words) = (text.len(), words.into_iter().peekable());
    while let Some(first) = words.next() {
        let end = text.len() + LINE_BYTES;
        _ = write!(text, "{prefix}{first}");
        while let Some(word) = words.next_if(|_| text.len() < end) {
            _ = write!(text, " {word}");
        }
        text.push('\n');
    }
    text.len() - start
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_clause_takes_several_short_lines() {
        let (mut text, variables) = (String::new(), 0..50_000);
        write_clause(&mut text, variables.map(|variable| Literal { variable, is_positive: true }));
        assert!(text.lines().all(|line| line.len() < 64 << 10));
        let numbers = text.split_whitespace().map(|word| word.parse::<u32>().unwrap());
        assert!(numbers.eq((1..=50_000).chain([0])));
    }
}
