//! A palette of the user's own.

use std::collections::HashMap;

use super::{ColorData, ColorId, Data, Palette, PaletteError};
use crate::Weight;

/// Collects the triples, the weights and the opposites of a [`Palette`], in any order.
///
/// A color is any word without white space or `#`. It cannot be `none`, look like a keyword of a
/// [file](Palette::parse), have a comma or a semicolon at an end, or have a bracket that is not paired.
#[derive(Clone, Debug, Default)]
pub struct PaletteBuilder {
    /// Each with its line, if it is from a file.
    pub(super) statements: Vec<(Statement, Option<usize>)>,
}

#[derive(Clone, Debug)]
pub(super) enum Statement {
    Triple([String; 3]),
    Weight(String, Weight),
    Opposite([String; 2]),
}

impl PaletteBuilder {
    /// Lets these colors meet at a vertex, in any order.
    pub fn triple(self, colors: [impl Into<String>; 3]) -> Self {
        self.with(Statement::Triple(colors.map(Into::into)))
    }

    /// Gives a color a weight, with up to nine digits on each side of the point. The default is 0.
    pub fn weight(self, color: impl Into<String>, weight: impl Into<Weight>) -> Self {
        self.with(Statement::Weight(color.into(), weight.into()))
    }

    /// Says that an edge with one of these colors at one end has the other at its other end.
    pub fn opposite(self, colors: [impl Into<String>; 2]) -> Self {
        self.with(Statement::Opposite(colors.map(Into::into)))
    }

    fn with(mut self, statement: Statement) -> Self {
        self.statements.push((statement, None));
        self
    }

    /// Fails if there is no triple, if a color is in none, or if two statements disagree.
    pub fn build(mut self) -> Result<Palette, PaletteError> {
        // The triples come first, as they say which colors there are.
        self.statements.sort_by_key(|(statement, _)| !matches!(statement, Statement::Triple(_)));
        let mut draft = Draft::default();
        for (statement, line) in &self.statements {
            let added = match statement {
                Statement::Triple(names) => draft.add_triple(names),
                Statement::Weight(name, weight) => draft.set_weight(name, *weight),
                Statement::Opposite(names) => draft.set_opposites(names),
            };
            added.map_err(|cause| PaletteError { line: *line, cause })?;
        }
        match draft.data.triples.is_empty() {
            true => Err(PaletteError::new("there is no triple of colors")),
            false => Ok(Palette::new(draft.data)),
        }
    }
}

/// Whether a word of a file is a keyword, or is meant as one. A mistyped keyword must not pass for a color.
pub(super) fn is_keyword(word: &str) -> bool {
    let start = word.split(':').next().unwrap_or(word).to_lowercase();
    word.ends_with(':') || matches!(start.trim_end_matches('s'), "weight" | "opposite")
}

/// Whether a word has punctuation from a list or a comment, as `a,` or `(a` has. It would pass for a new color.
fn has_stray_punctuation(word: &str) -> bool {
    let is_unpaired =
        |[open, close]: [char; 2]| word.matches(open).count() != word.matches(close).count();
    word.starts_with([',', ';'])
        || word.ends_with([',', ';'])
        || word.starts_with("//")
        || [['(', ')'], ['[', ']'], ['{', '}']].into_iter().any(is_unpaired)
}

#[derive(Default)]
struct Draft<'a> {
    data: Data,
    numbers: HashMap<&'a str, ColorId>,
    /// What has been said of each color.
    weights: HashMap<ColorId, Weight>,
    opposites: HashMap<ColorId, ColorId>,
}

impl<'a> Draft<'a> {
    fn add_triple(&mut self, [a, b, c]: &'a [String; 3]) -> Result<(), String> {
        let triple = [self.add_color(a)?, self.add_color(b)?, self.add_color(c)?];
        if self.data.triples.len() == Palette::MAX_TRIPLES {
            return Err(format!("a palette has at most {} triples", Palette::MAX_TRIPLES));
        }
        self.data.triples.push(triple);
        self.data.definition += &format!("{a} {b} {c}\n");
        Ok(())
    }

    fn add_color(&mut self, name: &'a str) -> Result<ColorId, String> {
        let is_reserved = |c: char| c.is_whitespace() || c.is_control() || "#\u{feff}".contains(c);
        if let Some(&color) = self.numbers.get(name) {
            return Ok(color);
        } else if name.is_empty() || name.contains(is_reserved) || is_keyword(name) {
            return Err(format!(
                "{name:?} cannot be a color, which is a word without `#` and is no keyword"
            ));
        } else if has_stray_punctuation(name) {
            return Err(format!(
                "{name:?} cannot be a color; put only spaces between the colors, and begin a comment with `#`"
            ));
        } else if name == "none" {
            return Err("`none` cannot be a color, as it says that a graph has no coloring".into());
        } else if self.numbers.len() == Palette::MAX_COLORS {
            return Err(format!("a palette has at most {} colors", Palette::MAX_COLORS));
        }
        let color = self.numbers.len() as ColorId;
        self.numbers.insert(name, color);
        self.data.colors.push(ColorData {
            name: name.into(),
            opposite: color,
            weight: Weight::ZERO,
        });
        Ok(color)
    }

    fn color(&self, name: &str) -> Result<ColorId, String> {
        self.numbers.get(name).copied().ok_or_else(|| format!("the color {name:?} is in no triple"))
    }

    fn set_weight(&mut self, name: &str, weight: Weight) -> Result<(), String> {
        let color = self.color(name)?;
        if !weight.suits_one_edge() {
            return Err(format!("the weight {weight} has over nine digits before the point"));
        } else if let Some(old) = self.weights.insert(color, weight).filter(|&old| old != weight) {
            return Err(format!("the color {name:?} already has the weight {old}"));
        }
        self.data.colors[usize::from(color)].weight = weight;
        self.data.definition += &format!("weight: {name} {weight}\n");
        Ok(())
    }

    fn set_opposites(&mut self, [a, b]: &[String; 2]) -> Result<(), String> {
        for (name, other) in [(a, b), (b, a)] {
            let (color, opposite) = (self.color(name)?, self.color(other)?);
            if let Some(old) = self.opposites.insert(color, opposite).filter(|&old| old != opposite)
            {
                let old = &self.data.colors[usize::from(old)].name;
                return Err(format!("the color {name:?} already has the opposite {old:?}"));
            }
            self.data.colors[usize::from(color)].opposite = opposite;
        }
        self.data.definition += &format!("opposite: {a} {b}\n");
        Ok(())
    }
}
