//! Which solutions a command is about: its constraints, its palette and its weights, taken together.

use tait_core::{Kind, Optimum, Palette, Question, Weight};
use tait_formats::Entry;
use tait_parallel::Error;

use super::question::distinct;
use crate::args::{Constraints, PaletteChoice, Query, Weighing};
use crate::names::join;
use crate::palette_file;
use crate::status::{Failure, refuse};

pub struct Scope<'a> {
    pub constraints: &'a Constraints,
    pub palette: Option<Palette>,
    pub weighing: Option<Weighing>,
}

impl Query {
    pub fn scope(&self) -> Result<Scope<'_>, Failure> {
        Ok(Scope::new(&self.constraints, &self.palette)?.weighed(self.weights.weighing()))
    }
}

impl<'a> Scope<'a> {
    /// Reads the palette's file, if it has one.
    pub fn new(constraints: &'a Constraints, choice: &PaletteChoice) -> Result<Self, Failure> {
        let PaletteChoice { palette, palette_file } = choice;
        let own = palette_file.as_deref().map(palette_file::read).transpose()?;
        Ok(Self { constraints, palette: own.or_else(|| palette.clone()), weighing: None })
    }

    pub fn weighed(self, weighing: Option<Weighing>) -> Self {
        Self { weighing, ..self }
    }

    /// The kinds that `--what` names, each once, or else the default.
    pub fn kinds(&self, what: &[Kind], is_per_edge: bool) -> Result<Vec<Kind>, Failure> {
        let default: &[Kind] = if self.palette.is_some() {
            &[Kind::Colorings]
        } else if self.constraints.is_empty() && !is_per_edge {
            &[Kind::Colorings, Kind::Cycles]
        } else if self.constraints.end.is_empty() {
            &[Kind::Cycles]
        } else {
            &[Kind::Paths]
        };
        let kinds = distinct(if what.is_empty() { default } else { what });
        self.check(&kinds).map(|()| kinds)
    }

    /// Refuses an option that does not go with these kinds.
    pub fn check(&self, kinds: &[Kind]) -> Result<(), Failure> {
        self.constraints.check(kinds)?;
        match (&self.palette, self.weighing.map(Weighing::option)) {
            (Some(_), _) if !kinds.contains(&Kind::Colorings) => refuse(format!(
                "a palette applies to colorings, and not to {}",
                join(kinds, " or ")
            )),
            (None, Some(option)) => refuse(format!(
                "{option} needs weights, which only the colors of a palette have; \
                 ask for colorings with --palette NAME or --palette-file FILE"
            )),
            (_, Some(option)) if kinds.len() > 1 => {
                refuse(format!("{option} takes one kind at a time; give --what colorings"))
            }
            _ => Ok(()),
        }
    }

    /// Refuses a palette that would change none of the kinds that some invariants are about.
    pub fn check_invariants(&self, kinds: &[Kind], names: &str) -> Result<(), Failure> {
        match self.palette.is_some() && !kinds.contains(&Kind::Colorings) {
            true => refuse(format!("a palette changes only {names}, and none is asked for")),
            false => Ok(()),
        }
    }

    /// Whether the solutions of this kind are colorings by a palette.
    pub fn has_palette_for(&self, kind: Kind) -> bool {
        kind == Kind::Colorings && self.palette.is_some()
    }

    /// The question for one kind, whatever the weights of its solutions.
    pub fn unweighed_question(&self, entry: &Entry, kind: Kind) -> Result<Question, Error> {
        let palette = self.palette.iter().filter(|_| kind == Kind::Colorings);
        Ok(palette.fold(self.constraints.question(entry, &[kind])?, Question::palette))
    }

    pub fn question(&self, entry: &Entry, kind: Kind) -> Result<Question, Error> {
        let question = self.unweighed_question(entry, kind)?;
        Ok(match self.weighing {
            Some(Weighing::Best(optimum)) => question.optimum(optimum),
            Some(Weighing::Each) => question.by_weight(),
            None => question,
        })
    }

    /// The one or two questions that count these kinds. Colorings by a palette need one of their own.
    pub fn questions(
        &self,
        entry: &Entry,
        kinds: &[Kind],
    ) -> Result<(Question, Option<Question>), Error> {
        if self.palette.is_none() {
            return Ok((self.constraints.question(entry, kinds)?, None));
        }
        let others = Vec::from_iter(kinds.iter().copied().filter(|&kind| kind != Kind::Colorings));
        let second = (!others.is_empty()).then(|| self.constraints.question(entry, &others));
        Ok((self.question(entry, Kind::Colorings)?, second.transpose()?))
    }

    /// What to say of the weight of a graph's solution, if only the best are asked for.
    pub fn weight_note(&self, entry: &Entry, weight: Weight) -> Option<String> {
        let best = match self.weighing? {
            Weighing::Best(Optimum::Min) => "least",
            Weighing::Best(Optimum::Max) => "greatest",
            Weighing::Each => return None,
        };
        Some(format!("graph {}: the {best} weight is {weight}", entry.number))
    }
}
