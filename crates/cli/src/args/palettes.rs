//! The options that choose a palette, and those about weights.

use std::path::{Path, PathBuf};

use clap::Args;
use tait_core::{Optimum, Palette};

pub const HEADING: &str = "Palettes and weights";

#[derive(Args)]
pub struct PaletteChoice {
    #[arg(long, value_name = "NAME", value_parser = built_in, help_heading = HEADING)]
    #[arg(help = help(), long_help = long_help())]
    pub palette: Option<Palette>,
    /// Color by a palette of your own. Each line has a triple of colors that may meet at a vertex, or
    /// `weight: COLOR N`, or `opposite: A B`
    #[arg(long, value_name = "FILE", conflicts_with = "palette", help_heading = HEADING)]
    pub palette_file: Option<PathBuf>,
}

fn built_in(name: &str) -> Result<Palette, String> {
    let hint = if Path::new(name).is_file() { "; for a file, use --palette-file" } else { "" };
    Palette::named(name).map_err(|error| format!("{error}{hint}"))
}

fn help() -> String {
    let forms = Vec::from_iter(Palette::names().map(|(form, _)| form));
    format!("Color by a built-in palette: {}", forms.join(", "))
}

fn long_help() -> String {
    let lines = Palette::names().map(|(form, description)| format!("\n- {form:13} {description}"));
    format!(
        "Color by a built-in palette, with no renaming of the colors divided out\n{}",
        String::from_iter(lines)
    )
}

#[derive(Args)]
pub struct Weights {
    /// Only the solutions of least weight
    #[arg(long, help_heading = HEADING)]
    pub min: bool,
    /// Only the solutions of greatest weight
    #[arg(long, conflicts_with = "min", help_heading = HEADING)]
    pub max: bool,
}

impl Weights {
    pub fn weighing(&self) -> Option<Weighing> {
        let Self { min, max } = self;
        min.then_some(Optimum::Min).or(max.then_some(Optimum::Max)).map(Weighing::Best)
    }
}

/// What is asked about the weights of the solutions.
#[derive(Clone, Copy, PartialEq)]
pub enum Weighing {
    Best(Optimum),
    Each,
}

impl Weighing {
    pub const ALL: [Self; 3] = [Self::Best(Optimum::Min), Self::Best(Optimum::Max), Self::Each];

    pub fn option(self) -> &'static str {
        match self {
            Self::Best(Optimum::Min) => "--min",
            Self::Best(Optimum::Max) => "--max",
            Self::Each => "--by-weight",
        }
    }
}
