//! The measure of effort.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Sub};

/// An amount of work, as the picoseconds that it takes on a model processor.
///
/// An engine counts its steps, and each kind of step has a fixed price in `tuning.rs`. No clock is read,
/// so whatever is decided by work is decided alike on every machine. Sums and products stop at
/// [`MAX`](Self::MAX), which also stands for "no limit".
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Work(u128);

impl Work {
    /// No work.
    pub const ZERO: Self = Self(0);
    /// More than any other amount.
    pub const MAX: Self = Self(u128::MAX);

    pub(crate) const fn picos(picoseconds: u64) -> Self {
        Self(picoseconds as u128)
    }

    pub(crate) const fn nanos(nanoseconds: u64) -> Self {
        Self(nanoseconds as u128 * 1000)
    }

    pub(crate) const fn micros(microseconds: u64) -> Self {
        Self::nanos(microseconds * 1000)
    }

    /// The work that the model processor does in `milliseconds`.
    pub const fn millis(milliseconds: u64) -> Self {
        Self::micros(milliseconds * 1000)
    }

    /// The work that a model of sizes predicts. Those models compute in floating point.
    #[inline]
    pub(crate) const fn of_seconds(seconds: f64) -> Self {
        // Processors convert 64 bits in one instruction, and 128 in dozens.
        if seconds < 1e6 {
            Self::picos((seconds * 1e12) as u64)
        } else {
            Self((seconds * 1e12) as u128)
        }
    }

    #[inline]
    pub(crate) const fn seconds(self) -> f64 {
        match self.0 {
            small @ ..0x8000_0000_0000_0000 => small as i64 as f64 / 1e12,
            u128::MAX => f64::INFINITY,
            large => large as f64 / 1e12,
        }
    }

    /// How many whole steps of this price it pays for.
    #[inline]
    pub(crate) fn steps_of(self, price: Self) -> u64 {
        u64::try_from(self.0).map_or(u64::MAX, |work| work / price.0 as u64)
    }
}

impl Add for Work {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        Self(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Work {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// It stops at zero.
impl Sub for Work {
    type Output = Self;

    #[inline]
    fn sub(self, other: Self) -> Self {
        Self(self.0.saturating_sub(other.0))
    }
}

impl Mul<u64> for Work {
    type Output = Self;

    #[inline]
    fn mul(self, factor: u64) -> Self {
        Self(self.0.saturating_mul(factor.into()))
    }
}

/// A share of no limit is still no limit.
impl Div<u64> for Work {
    type Output = Self;

    #[inline]
    fn div(self, divisor: u64) -> Self {
        if self == Self::MAX { self } else { Self(self.0 / u128::from(divisor)) }
    }
}

impl Sum for Work {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self::ZERO, Add::add)
    }
}

/// Such as `35us`, `1.2s` or `4.0e9s`.
impl fmt::Display for Work {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let seconds = self.seconds();
        let (number, unit) = match seconds {
            0.0 => return f.write_str("0"),
            ..1e-3 => (seconds * 1e6, "us"),
            ..1.0 => (seconds * 1e3, "ms"),
            ..1e5 => (seconds, "s"),
            f64::INFINITY => return f.write_str("over 1e26s"),
            _ => return write!(f, "{seconds:.1e}s"),
        };
        write!(f, "{number:.*}{unit}", usize::from(number < 10.0))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_limit_stays_no_limit() {
        for work in
            [Work::MAX + Work::nanos(1), Work::MAX * 4, Work::MAX / 8, Work::of_seconds(1e300)]
        {
            assert_eq!(work, Work::MAX);
        }
        assert_eq!(Work::MAX.steps_of(Work::nanos(6)), u64::MAX);
        assert_eq!(Work::nanos(5) - Work::nanos(7), Work::ZERO);
    }

    #[test]
    fn it_is_shown_in_a_unit_that_suits() {
        let amounts =
            [Work::nanos(300), Work::micros(35), Work::millis(1200), Work::of_seconds(4e9)];
        assert_eq!(amounts.map(|work| work.to_string()), ["0.3us", "35us", "1.2s", "4.0e9s"]);
    }
}
