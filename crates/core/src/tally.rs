//! The counts of several kinds.

use std::collections::BTreeMap;
use std::ops::AddAssign;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::kind::KINDS;
use crate::{Count, Kind, ParseCountError, Weight};

/// The counts that answer a [`Question`](crate::Question). Adding tallies adds their counts.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tally {
    counts: [Option<Count>; KINDS],
    /// No count in it is zero.
    by_weight: BTreeMap<Weight, Count>,
}

/// The serde form. A format such as bincode's does not say how long it is, so it keeps the three entries of
/// release 1.0. All that has come since follows the count of the matchings, which may be empty, as in
/// `,paths=12` or `,weight 2.5=7`.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Tally")]
struct Form(Texts);

pub(crate) type Texts = [Option<String>; 3];

impl Serialize for Tally {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Form(self.to_texts()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Tally {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_texts(&Form::deserialize(deserializer)?.0).map_err(de::Error::custom)
    }
}

impl Tally {
    /// The count of one kind, if the question asked for it.
    pub fn get(&self, kind: Kind) -> Option<&Count> {
        self.counts[kind as usize].as_ref()
    }

    /// The kinds that were asked for, with their counts.
    pub fn iter(&self) -> impl Iterator<Item = (Kind, &Count)> {
        Kind::ALL.iter().filter_map(|&kind| Some((kind, self.get(kind)?)))
    }

    /// Each weight that occurs, in rising order, with its count. It is empty unless the question has asked
    /// [`by_weight`](crate::Question::by_weight), or for an [`optimum`](crate::Question::optimum).
    pub fn by_weight(&self) -> impl Iterator<Item = (Weight, &Count)> {
        self.by_weight.iter().map(|(&weight, count)| (weight, count))
    }

    /// Checkpoints have this form too, so it can only gain entries.
    pub(crate) fn to_texts(&self) -> Texts {
        let [colorings, cycles, mut last, paths] =
            self.counts.each_ref().map(|count| count.as_ref().map(Count::to_string));
        let weights = self.by_weight().map(|(weight, count)| format!(",weight {weight}={count}"));
        for entry in paths.map(|paths| format!(",paths={paths}")).into_iter().chain(weights) {
            *last.get_or_insert_default() += &entry;
        }
        [colorings, cycles, last]
    }

    pub(crate) fn from_texts([colorings, cycles, last]: &Texts) -> Result<Self, ParseCountError> {
        let (matchings, entries) = match last.as_deref().and_then(|last| last.split_once(',')) {
            Some((own, entries)) => (Some(own).filter(|text| !text.is_empty()), Some(entries)),
            None => (last.as_deref(), None),
        };
        let mut tally = Self::default();
        for (&kind, text) in
            Kind::ALL.iter().zip([colorings.as_deref(), cycles.as_deref(), matchings])
        {
            tally.counts[kind as usize] = text.map(str::parse).transpose()?;
        }
        for entry in entries.into_iter().flat_map(|entries| entries.split(',')) {
            let (key, count) = entry.split_once('=').ok_or(ParseCountError)?;
            match key.strip_prefix("weight ").map(str::parse) {
                Some(Ok(weight)) => tally.add_by_weight(weight, &count.parse()?),
                None if key == "paths" => tally.add(Kind::Paths, &count.parse()?),
                _ => return Err(ParseCountError),
            }
        }
        Ok(tally)
    }

    /// Whether there is no solution of any kind.
    pub(crate) fn is_zero(&self) -> bool {
        self.counts.iter().flatten().all(Count::is_zero)
    }

    /// Notes the weight of some of the solutions. It does not add them to their kind.
    pub(crate) fn add_by_weight(&mut self, weight: Weight, count: &Count) {
        if !count.is_zero() {
            *self.by_weight.entry(weight).or_default() += count;
        }
    }

    pub(crate) fn add(&mut self, kind: Kind, count: &Count) {
        *self.counts[kind as usize].get_or_insert_default() += count;
    }
}

/// Counts of the same kind are added up.
impl FromIterator<(Kind, Count)> for Tally {
    fn from_iter<I: IntoIterator<Item = (Kind, Count)>>(counts: I) -> Self {
        let mut tally = Self::default();
        counts.into_iter().for_each(|(kind, count)| tally.add(kind, &count));
        tally
    }
}

impl AddAssign<&Tally> for Tally {
    fn add_assign(&mut self, other: &Tally) {
        other.iter().for_each(|(kind, count)| self.add(kind, count));
        other.by_weight().for_each(|(weight, count)| self.add_by_weight(weight, count));
    }
}
