//! The values that options take.

use std::fmt;
use std::str::FromStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use tait_core::{Engine, Invariant, Kind, Reduction, Shard, Simd, SweepShape};
use tait_formats::{Format, Label};

use crate::names::take_label;

/// Parses one of these values by its name.
fn one_of<T: Copy + Send + Sync + 'static>(
    choices: impl IntoIterator<Item = (PossibleValue, T)>,
) -> impl TypedValueParser<Value = T> {
    let choices: Vec<_> = choices.into_iter().collect();
    PossibleValuesParser::new(choices.iter().map(|(name, _)| name.clone())).try_map(move |name| {
        choices
            .iter()
            .find(|(own, _)| own.matches(&name, false))
            .map(|choice| choice.1)
            .ok_or("unknown value")
    })
}

pub fn kind() -> impl TypedValueParser<Value = Kind> {
    one_of(Kind::ALL.iter().map(|&kind| (kind.name().into(), kind)))
}

pub fn invariant() -> impl TypedValueParser<Value = Invariant> {
    one_of(
        Invariant::ALL
            .iter()
            .map(|&each| (PossibleValue::new(each.name()).help(each.definition()), each)),
    )
}

pub fn engine() -> impl TypedValueParser<Value = Engine> {
    one_of(Engine::ALL.iter().map(|&engine| (engine.name().into(), engine)))
}

pub fn sweep_shape() -> impl TypedValueParser<Value = SweepShape> {
    one_of(SweepShape::ALL.iter().map(|&shape| (shape.name().into(), shape)))
}

/// A word of `--reduce`, as the reductions that it stands for.
pub fn reductions() -> impl TypedValueParser<Value = &'static [Reduction]> {
    let each = Reduction::ALL.chunks(1).map(|one| (one[0].name(), one));
    one_of(
        [("all", Reduction::ALL), ("none", &[])]
            .into_iter()
            .chain(each)
            .map(|(name, all)| (name.into(), all)),
    )
}

pub fn simd() -> impl TypedValueParser<Value = Simd> {
    one_of(Simd::ALL.iter().map(|&simd| (simd.name().into(), simd)))
}

/// `None` for `auto`.
#[derive(Clone, Copy)]
pub struct FormatChoice(pub Option<Format>);

pub fn format() -> impl TypedValueParser<Value = FormatChoice> {
    let named = Format::ALL.iter().map(|&format| {
        let aliases: &[&str] = match format {
            Format::Graph6 => &["g6"],
            Format::Sparse6 => &["s6"],
            Format::PlanarCode => &["planar-code"],
            Format::MultiCode => &["multi-code"],
            Format::Edges => &["csv", "edgelist", "edge-list"],
            Format::Hcp => &["tsplib"],
            _ => &[],
        };
        (
            PossibleValue::new(format.name()).aliases(aliases.iter().copied()),
            FormatChoice(Some(format)),
        )
    });
    one_of([("auto".into(), FormatChoice(None))].into_iter().chain(named))
}

/// A number of bytes, such as `500M`. The Python package takes the same.
pub fn size(text: &str) -> Result<u64, String> {
    parse_size::Config::new()
        .with_binary()
        .parse_size(text)
        .map_err(|_| "expected a size such as 500M or 4G".into())
}

pub fn shard(text: &str) -> Result<Shard, &'static str> {
    let shard = text
        .split_once('/')
        .and_then(|(index, count)| Shard::new(index.parse().ok()?, count.parse().ok()?));
    shard.ok_or("expected I/N, with I from 0 to N - 1")
}

/// The label of a path's end.
#[derive(Clone)]
pub struct End(pub Label);

impl FromStr for End {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let label = take_label(text, '\n').filter(|(_, rest)| rest.is_empty());
        label.map(|(label, _)| Self(label)).ok_or("expected a label, plain or as a JSON string")
    }
}

/// The labels of an edge's ends.
#[derive(Clone)]
pub struct Ends(pub [Label; 2]);

impl FromStr for Ends {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parse = || {
            let (from, rest) = take_label(text, '-')?;
            let (to, rest) = take_label(rest.strip_prefix('-')?, '-')?;
            rest.is_empty().then_some(Self([from, to]))
        };
        parse().ok_or(concat!(
            "expected U-V; write a label that is not a plain word as a JSON string, ",
            r#"as in '"New York"-Boston'"#
        ))
    }
}

impl fmt::Display for Ends {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{}", self.0[0], self.0[1])
    }
}
