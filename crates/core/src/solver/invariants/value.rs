//! The values of invariants.

use std::fmt;

use crate::{Count, Fraction};

/// What the values of an [`Invariant`](super::Invariant) are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueType {
    /// Yes or no.
    Test,
    /// A number of vertices, edges, cycles or the like.
    Number,
    /// A number of solutions, which may have any size.
    Count,
    /// A fraction.
    Fraction,
}

/// The value of an [`Invariant`](super::Invariant). It is displayed as `yes`, `no`, a number, or `none`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Value {
    /// Whether a test holds.
    Test(bool),
    /// A number.
    Number(u64),
    /// A count.
    Count(Count),
    /// The graph has no such number.
    Undefined,
    /// A fraction.
    Fraction(Fraction),
}

impl Value {
    /// The value as a count, in which yes is 1 and no is 0. `None` if it is undefined, or a fraction.
    pub fn to_count(&self) -> Option<Count> {
        match self {
            Self::Test(holds) => Some(u128::from(*holds).into()),
            Self::Number(number) => Some(u128::from(*number).into()),
            Self::Count(count) => Some(count.clone()),
            Self::Undefined | Self::Fraction(_) => None,
        }
    }

    /// Reads a value of this type, as it is displayed.
    pub fn parse(text: &str, value_type: ValueType) -> Option<Self> {
        match (value_type, text) {
            (ValueType::Test, "yes" | "no") => Some(Self::Test(text == "yes")),
            (ValueType::Test, _) => None,
            (_, "none") => Some(Self::Undefined),
            (ValueType::Number, _) => text.parse().ok().map(Self::Number),
            (ValueType::Count, _) => text.parse().ok().map(Self::Count),
            (ValueType::Fraction, _) => text.parse().ok().map(Self::Fraction),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Test(holds) => f.pad(if *holds { "yes" } else { "no" }),
            Self::Number(number) => number.fmt(f),
            Self::Count(count) => count.fmt(f),
            Self::Undefined => f.pad("none"),
            Self::Fraction(fraction) => fraction.fmt(f),
        }
    }
}
