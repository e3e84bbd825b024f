//! Checking the formula for a palette by its meaning: each clause must be about the edges at one vertex, and
//! be true under each way that the palette allows there.
//!
//! At one vertex, the *first*, only the least way of each orbit counts. If the graph has a coloring, then a
//! symmetry turns it into one with such a way, and that satisfies the formula.

use std::collections::BTreeMap;
use std::ops::Range;

use tait_core::{Edge, Graph, Vertex};

use super::symmetry::Symmetries;
use super::{Color, PaletteRules, half_edges};
use crate::commands::verify::drat::Literal;

/// A palette with more colors also has the variables that bound a color.
const FEW_COLORS: usize = 32;

pub struct PaletteFormula<'a> {
    graph: &'a Graph,
    rules: &'a PaletteRules,
    symmetries: Symmetries,
    first: Option<Vertex>,
}

/// A literal says that an edge has one of these colors, or denies that.
struct Statement {
    colors: Range<Color>,
    is_denied: bool,
}

impl Statement {
    /// Keeps those of some colors, which are in rising order, for which it is false.
    fn keep_falsifying(&self, colors: &mut Vec<Color>) {
        let [start, end] = [self.colors.start, self.colors.end]
            .map(|bound| colors.partition_point(|&color| color < bound));
        if self.is_denied {
            colors.truncate(end);
            colors.drain(..start);
        } else {
            colors.drain(start..end);
        }
    }
}

impl<'a> PaletteFormula<'a> {
    pub fn new(graph: &'a Graph, rules: &'a PaletteRules) -> Self {
        Self { graph, rules, symmetries: Symmetries::default(), first: None }
    }

    pub fn variables(&self) -> usize {
        let colors = self.rules.all.len();
        self.graph.edge_count() * colors * if colors > FEW_COLORS { 2 } else { 1 }
    }

    /// Takes the words of a comment before the header.
    pub fn read_comment(&mut self, words: &[&str]) -> Result<(), String> {
        match words {
            ["symmetry", images @ ..] => self.symmetries.add(self.rules, images),
            ["first", _] if self.first.is_some() => Err("only one vertex can be the first".into()),
            ["first", word] => {
                let number = word.parse().ok().map(Vertex);
                self.first = number.filter(|vertex| vertex.index() < self.graph.vertex_count());
                self.first.map(drop).ok_or_else(|| format!("there is no vertex {word:?}"))
            }
            _ => Ok(()),
        }
    }

    /// Whether the formula may have this clause.
    pub fn allows(&mut self, clause: &[Literal]) -> bool {
        let (graph, Some(falsifying)) = (self.graph, self.falsifying_colors(clause)) else {
            return false;
        };
        let is_at = |vertex: &Vertex| falsifying.keys().all(|&e| graph.ends(e).contains(vertex));
        let holds_at = |vertex| self.holds_at(vertex, &falsifying);
        match falsifying.keys().next() {
            Some(&edge) => graph.ends(edge).into_iter().filter(is_at).any(holds_at),
            None => graph.vertices().any(holds_at),
        }
    }

    /// Whether no way that counts at a vertex gives each of these edges one of these colors.
    fn holds_at(&mut self, vertex: Vertex, falsifying: &BTreeMap<Edge, Vec<Color>>) -> bool {
        !self.rules.has_way(
            &half_edges(self.graph, vertex),
            |edge| falsifying.get(&edge).unwrap_or(&self.rules.all),
            |way| self.first != Some(vertex) || self.symmetries.is_least(way),
        )
    }

    /// For each edge of a clause, the colors under which all its literals are false. `None` if the formula
    /// has no such variable.
    fn falsifying_colors(&self, clause: &[Literal]) -> Option<BTreeMap<Edge, Vec<Color>>> {
        let mut falsifying = BTreeMap::new();
        for &literal in clause {
            let (edge, statement) = self.meaning(literal)?;
            let colors = falsifying.entry(edge).or_insert_with(|| self.rules.all.clone());
            statement.keep_falsifying(colors);
        }
        Some(falsifying)
    }

    /// The variables come in rows of one for each color. Each edge has a row that says "this color", and perhaps
    /// a later one that says "at most this color".
    fn meaning(&self, literal: Literal) -> Option<(Edge, Statement)> {
        let (edges, colors) = (self.graph.edge_count(), self.rules.all.len());
        let variable = literal.unsigned_abs() as usize - 1;
        (variable < self.variables()).then(|| {
            let (row, color) = (variable / colors, (variable % colors) as Color);
            let least = if row < edges { color } else { 0 };
            let statement = Statement { colors: least..color + 1, is_denied: literal < 0 };
            (Edge((row % edges) as u32), statement)
        })
    }
}
