//! Exact counts of any size.

use std::borrow::{Borrow, Cow};
use std::collections::VecDeque;
use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul};
use std::str::FromStr;

use num_bigint::BigUint;
use num_traits::{Euclid, ToPrimitive};
use serde::{Deserialize, Serialize};

use crate::Error;

/// An exact non-negative integer. Below 2^128 it needs no allocation.
///
/// ```
/// use tait_core::Count;
///
/// let big = &Count::from(u128::MAX) * &Count::from(2);
/// assert_eq!(big.to_string(), "680564733841876926926749214863536422910");
/// assert_eq!(big.to_u128(), None);
/// assert_eq!((&big + &Count::from(2)).to_f64(), 2f64.powi(129));
/// assert_eq!(tait_core::BigUint::from(big).bits(), 129);
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub struct Count(Size);

/// `Big` is always at least 2^128, so the derived comparisons are right.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Size {
    Small(u128),
    Big(BigUint),
}

impl Count {
    /// Zero.
    pub const ZERO: Self = Self(Size::Small(0));

    /// Whether this is zero.
    pub fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    /// The value, if it fits.
    #[inline]
    pub fn to_u128(&self) -> Option<u128> {
        match self.0 {
            Size::Small(value) => Some(value),
            Size::Big(_) => None,
        }
    }

    /// The nearest floating-point number, or infinity if the count is beyond them all.
    pub fn to_f64(&self) -> f64 {
        match &self.0 {
            Size::Small(value) => *value as f64,
            Size::Big(value) => value.to_f64().unwrap_or(f64::INFINITY),
        }
    }

    /// The value, or `u64::MAX` if it is larger.
    pub(crate) fn saturating_u64(&self) -> u64 {
        self.to_u128().and_then(|value| value.try_into().ok()).unwrap_or(u64::MAX)
    }

    /// The number with these 64-bit digits, the least significant first.
    #[inline]
    pub(crate) fn from_limbs(limbs: &[u64]) -> Self {
        match *limbs {
            [low] => u128::from(low).into(),
            [low, high] => (u128::from(high) << 64 | u128::from(low)).into(),
            [ref rest @ .., 0] if rest.len() <= 3 => Self::from_limbs(rest),
            _ => Self::from(BigUint::new(
                limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]).collect(),
            )),
        }
    }

    /// The 64-bit digits, the least significant first.
    pub(crate) fn to_limbs(&self) -> Vec<u64> {
        self.big().to_u64_digits()
    }

    /// Subtracts `other` if it is not larger, and says whether it did.
    #[inline]
    pub(crate) fn try_subtract(&mut self, other: &Self) -> bool {
        let fits = *other <= *self;
        if fits {
            *self = self.combine(other, u128::checked_sub, |a, b| a - b);
        }
        fits
    }

    /// Multiplies the factors in pairs, so that many small ones do not take quadratic time.
    pub(crate) fn product(factors: impl Iterator<Item = Self>) -> Self {
        let mut waiting: VecDeque<_> = factors.collect();
        loop {
            match (waiting.pop_front(), waiting.pop_front()) {
                (Some(first), Some(second)) => waiting.push_back(&first * &second),
                (last, _) => return last.unwrap_or(1.into()),
            }
        }
    }

    /// The memory that it takes, in bytes.
    pub(crate) fn bytes(&self) -> usize {
        size_of::<Self>()
            + match &self.0 {
                Size::Small(_) => 0,
                Size::Big(value) => 16 + value.bits() as usize / 8,
            }
    }

    /// The quotient and the remainder. The divisor is not zero.
    pub(crate) fn div_rem(&self, divisor: &Self) -> (Self, Self) {
        if let Some((dividend, divisor)) = self.to_u128().zip(divisor.to_u128()) {
            return ((dividend / divisor).into(), (dividend % divisor).into());
        }
        let (quotient, remainder) = self.big().div_rem_euclid(&divisor.big());
        (quotient.into(), remainder.into())
    }

    /// The quotient of a division that theory says is exact. A remainder shows a fault.
    pub(crate) fn divide_exactly(&self, divisor: u128) -> Result<Self, Error> {
        let (quotient, remainder) = self.div_rem(&divisor.into());
        let fault = Error::Inconsistent("a sum that must divide exactly left a remainder");
        if remainder.is_zero() { Ok(quotient) } else { Err(fault) }
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: impl Fn(u128, u128) -> Option<u128>,
        big: impl Fn(&BigUint, &BigUint) -> BigUint,
    ) -> Self {
        match self.to_u128().zip(other.to_u128()).and_then(|(a, b)| small(a, b)) {
            Some(value) => value.into(),
            None => Self::from(big(&self.big(), &other.big())),
        }
    }

    fn big(&self) -> Cow<'_, BigUint> {
        match &self.0 {
            Size::Small(value) => Cow::Owned((*value).into()),
            Size::Big(value) => Cow::Borrowed(value),
        }
    }
}

impl Default for Count {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<u128> for Count {
    #[inline]
    fn from(value: u128) -> Self {
        Self(Size::Small(value))
    }
}

impl From<BigUint> for Count {
    fn from(value: BigUint) -> Self {
        u128::try_from(&value).map_or(Self(Size::Big(value)), Self::from)
    }
}

impl From<Count> for BigUint {
    fn from(count: Count) -> Self {
        match count.0 {
            Size::Small(value) => value.into(),
            Size::Big(value) => value,
        }
    }
}

impl From<&Count> for BigUint {
    fn from(count: &Count) -> Self {
        count.big().into_owned()
    }
}

impl Add for &Count {
    type Output = Count;

    #[inline]
    fn add(self, other: &Count) -> Count {
        self.combine(other, u128::checked_add, |a, b| a + b)
    }
}

impl<T: Borrow<Count>> Add<T> for Count {
    type Output = Count;

    fn add(self, other: T) -> Count {
        &self + other.borrow()
    }
}

impl<T: Borrow<Count>> Sum<T> for Count {
    fn sum<I: Iterator<Item = T>>(counts: I) -> Self {
        counts.fold(Self::ZERO, Self::add)
    }
}

impl AddAssign<&Count> for Count {
    #[inline]
    fn add_assign(&mut self, other: &Count) {
        *self = &*self + other;
    }
}

impl Mul for &Count {
    type Output = Count;

    #[inline]
    fn mul(self, other: &Count) -> Count {
        self.combine(other, u128::checked_mul, |a, b| a * b)
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Size::Small(value) => value.fmt(f),
            Size::Big(value) => value.fmt(f),
        }
    }
}

/// The text given for a [`Count`] is not made of decimal digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not a whole number")]
#[non_exhaustive]
pub struct ParseCountError;

impl FromStr for Count {
    type Err = ParseCountError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if !text.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(ParseCountError);
        }
        text.parse().map(|value: BigUint| value.into()).map_err(|_| ParseCountError)
    }
}

impl TryFrom<String> for Count {
    type Error = ParseCountError;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        text.parse()
    }
}

impl From<Count> for String {
    fn from(count: Count) -> Self {
        count.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_crosses_128_bits_both_ways() {
        let mut count = Count::from(u128::MAX);
        count += &1.into();
        assert_eq!(count, "340282366920938463463374607431768211456".parse().unwrap());
        assert_eq!(count, Count::from_limbs(&[0, 0, 1]));
        assert!(count > u128::MAX.into());
        assert_eq!(count.div_rem(&3.into()), ((u128::MAX / 3).into(), 1.into()));
        assert!(count.try_subtract(&2.into()));
        assert_eq!(count.to_u128(), Some(u128::MAX - 1));
        assert!(!count.try_subtract(&u128::MAX.into()));
    }

    #[test]
    fn a_remainder_is_a_fault() {
        assert_eq!(Count::from(72).divide_exactly(36), Ok(2.into()));
        assert!(matches!(Count::from(73).divide_exactly(36), Err(Error::Inconsistent(_))));
    }

    #[test]
    fn only_digits_parse() {
        for text in ["", "+1", "1_0", "-1", "1e3"] {
            assert_eq!(text.parse::<Count>(), Err(ParseCountError), "{text}");
        }
    }
}
