//! The ranges in which `filter` wants the values of invariants.

use std::fmt;

use tait_core::{Count, Value, ValueType};

/// The values from `least` to `most`, both included. The bounds are both counts, or both fractions.
#[derive(Clone)]
pub struct Range {
    pub least: Value,
    pub most: Option<Value>,
}

impl Range {
    pub fn only(count: u128) -> Self {
        Self { most: Some(Value::Count(count.into())), ..Self::at_least(count) }
    }

    pub fn at_least(count: u128) -> Self {
        Self { least: Value::Count(count.into()), most: None }
    }

    pub fn parse_counts(text: &str) -> Result<Self, &'static str> {
        Self::parse(text, ValueType::Count, "expected N, A:B, A: or :B")
    }

    pub fn parse_fractions(text: &str) -> Result<Self, &'static str> {
        Self::parse(
            text,
            ValueType::Fraction,
            "expected N, A:B, A: or :B, with numbers such as 9/2",
        )
    }

    fn parse(text: &str, bounds: ValueType, usage: &'static str) -> Result<Self, &'static str> {
        let bound = |text| Value::parse(text, bounds).filter(|value| *value != Value::Undefined);
        let (least, most) = match text.split_once(':').unwrap_or((text, text)) {
            (least, "") => (least, None),
            ("", most) => ("0", Some(most)),
            (least, most) => (least, Some(most)),
        };
        let most = most.map(|most| bound(most).ok_or(usage)).transpose()?;
        let range = Self { least: bound(least).ok_or(usage)?, most };
        if range.is_empty() { Err("the range is empty") } else { Ok(range) }
    }

    /// Yes is 1 and no is 0. A value that is undefined is in no range.
    pub fn contains(&self, value: Value) -> bool {
        let value = value.to_count().map_or(value, Value::Count);
        value != Value::Undefined
            && self.least <= value
            && self.most.as_ref().is_none_or(|most| value <= *most)
    }

    pub fn is_empty(&self) -> bool {
        self.most.as_ref().is_some_and(|most| *most < self.least)
    }

    pub fn is_only_zero(&self) -> bool {
        self.most == Some(Value::Count(Count::ZERO))
    }

    /// Whether it tells apart two counts above zero.
    pub fn needs_count(&self) -> bool {
        self.least > Value::Count(1.into()) || self.most.is_some() && !self.is_only_zero()
    }

    /// The values that are in both, which may be none.
    pub fn intersect(self, other: Self) -> Self {
        Self {
            least: self.least.max(other.least),
            most: self.most.into_iter().chain(other.most).min(),
        }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:", self.least)?;
        self.most.iter().try_for_each(|most| most.fmt(f))
    }
}
