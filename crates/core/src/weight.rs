//! Exact weights, and the whole numbers that the engines put in their place.

use std::fmt;
use std::iter::Sum;
use std::ops::Add;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// A decimal number with up to nine digits after the point. Sums are exact.
///
/// It is displayed with the fewest digits.
///
/// ```
/// use tait_core::Weight;
///
/// let sum = "0.10".parse::<Weight>()? + "-3.6".parse()? + Weight::from(0);
/// assert_eq!(sum.to_string(), "-3.5");
/// # Ok::<(), tait_core::ParseWeightError>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Weight(i128);

/// The digits after the point, and the most before it in the weight of one color or edge.
const PLACES: usize = 9;
const ONE: i128 = 10i128.pow(PLACES as u32);

/// Which end of the range of weights is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Optimum {
    /// The least weight.
    Min,
    /// The greatest weight.
    Max,
}

/// The text given for a [`Weight`] is not one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected a number such as 12 or -3.5, with up to nine digits after the point")]
#[non_exhaustive]
pub struct ParseWeightError;

impl Weight {
    /// Zero.
    pub const ZERO: Self = Self(0);

    /// Whether it has at most nine digits before the point. No sum of such weights over a graph overflows.
    pub(crate) fn suits_one_edge(self) -> bool {
        self.0.abs() < ONE * ONE
    }
}

impl From<i32> for Weight {
    fn from(whole: i32) -> Self {
        Self(i128::from(whole) * ONE)
    }
}

impl Add for Weight {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl Sum for Weight {
    fn sum<I: Iterator<Item = Self>>(weights: I) -> Self {
        weights.fold(Self::ZERO, Add::add)
    }
}

impl FromStr for Weight {
    type Err = ParseWeightError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, places) = digits.split_once('.').unwrap_or((digits, ""));
        let is_number = (whole.bytes().chain(places.bytes())).all(|byte| byte.is_ascii_digit())
            && whole.len() + places.len() > 0;
        let (whole, places) = (whole.trim_start_matches('0'), places.trim_end_matches('0'));
        if !is_number || whole.len() > 2 * PLACES || places.len() > PLACES {
            return Err(ParseWeightError);
        }
        let size: i128 = format!("{whole}{places:0<PLACES$}").parse().or(Err(ParseWeightError))?;
        Ok(Self(if text.starts_with('-') { -size } else { size }))
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, size) = (if self.0 < 0 { "-" } else { "" }, self.0.abs());
        let text = format!("{sign}{}.{:0PLACES$}", size / ONE, size % ONE);
        f.pad(text.trim_end_matches('0').trim_end_matches('.'))
    }
}

impl fmt::Debug for Weight {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl TryFrom<String> for Weight {
    type Error = ParseWeightError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<Weight> for String {
    fn from(weight: Weight) -> Self {
        weight.to_string()
    }
}

/// A weight as the engines have it: a whole number that is never negative, and is to be made least.
pub(crate) type Cost = i128;

/// Turns weights into costs, and sums of costs back. The best weight costs 0, and the costs have no common
/// factor. For the greatest of 1, 2.5 and 4, the costs are 2, 1 and 0.
#[derive(Clone, Copy)]
pub(crate) struct CostScale {
    best: i128,
    step: i128,
}

impl CostScale {
    pub fn new(weights: &[Weight], optimum: Optimum) -> Self {
        let all = weights.iter().map(|weight| weight.0);
        let (best, sign) = match optimum {
            Optimum::Min => (all.clone().min().unwrap_or(0), 1),
            Optimum::Max => (all.clone().max().unwrap_or(0), -1),
        };
        let step = all.fold(0, |step, weight| num_integer::gcd(step, weight - best));
        Self { best, step: sign * step.max(1) }
    }

    pub fn cost(self, weight: Weight) -> Cost {
        (weight.0 - self.best) / self.step
    }

    /// The sum of `terms` weights whose costs add up to `cost`.
    pub fn weight(self, cost: Cost, terms: usize) -> Weight {
        Weight(cost * self.step + self.best * terms as i128)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_weight_is_written_with_the_fewest_digits() {
        let written = |text: &str| text.parse::<Weight>().map(|weight| weight.to_string()).ok();
        for (text, fewest) in [
            ("+100", "100"),
            ("-0.0", "0"),
            ("-.50", "-0.5"),
            ("007.", "7"),
            ("999999999.000000001", "999999999.000000001"),
        ] {
            assert_eq!(written(text).as_deref(), Some(fewest));
        }
        for text in ["", ".", "-", "1e3", "1.2.3", "--1", "0.0000000001", "1,5", "nan"] {
            assert_eq!(written(text), None, "{text}");
        }
    }

    #[test]
    fn costs_give_back_the_sum_of_their_weights() {
        let weights = ["1", "2.5", "4", "-2"].map(|text| text.parse::<Weight>().unwrap());
        for (optimum, costs) in [(Optimum::Min, [2, 3, 4, 0]), (Optimum::Max, [2, 1, 0, 4])] {
            let scale = CostScale::new(&weights, optimum);
            assert_eq!(weights.map(|weight| scale.cost(weight)), costs);
            assert_eq!(scale.weight(costs.iter().sum(), 4), weights.into_iter().sum());
        }
    }
}
