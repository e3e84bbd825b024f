//! Fractions, as the values of invariants.

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

/// A fraction that is not negative, in lowest terms. It is displayed as `9/2`, or as `5` if it is whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Fraction {
    numerator: u64,
    denominator: u64,
}

/// The text given for a [`Fraction`] is not one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a fraction such as 9/2 or 5")]
#[non_exhaustive]
pub struct ParseFractionError;

impl Fraction {
    /// `None` if the denominator is 0.
    pub fn new(numerator: u64, denominator: u64) -> Option<Self> {
        let factor = num_integer::gcd(numerator, denominator);
        (denominator > 0)
            .then(|| Self { numerator: numerator / factor, denominator: denominator / factor })
    }

    /// The number above the line.
    pub fn numerator(self) -> u64 {
        self.numerator
    }

    /// The number below the line.
    pub fn denominator(self) -> u64 {
        self.denominator
    }
}

impl From<u64> for Fraction {
    fn from(whole: u64) -> Self {
        Self { numerator: whole, denominator: 1 }
    }
}

impl Ord for Fraction {
    fn cmp(&self, other: &Self) -> Ordering {
        let scaled = |a: &Self, b: &Self| u128::from(a.numerator) * u128::from(b.denominator);
        scaled(self, other).cmp(&scaled(other, self))
    }
}

impl PartialOrd for Fraction {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl FromStr for Fraction {
    type Err = ParseFractionError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (above, below) = text.split_once('/').unwrap_or((text, "1"));
        let terms = above.parse().ok().zip(below.parse().ok());
        terms.and_then(|(above, below)| Self::new(above, below)).ok_or(ParseFractionError)
    }
}

impl fmt::Display for Fraction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.denominator {
            1 => self.numerator.fmt(f),
            below => f.pad(&format!("{}/{below}", self.numerator)),
        }
    }
}
