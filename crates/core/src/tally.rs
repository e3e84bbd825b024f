//! The counts of several kinds.

use std::ops::AddAssign;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::kind::KINDS;
use crate::{Count, Kind, ParseCountError};

/// The counts that answer a [`Question`](crate::Question). Adding tallies adds their counts.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tally([Option<Count>; KINDS]);

/// The serde form. A format such as bincode's does not say how long it is, so it keeps the three entries of
/// release 1.0, and the count of the paths shares the last.
#[derive(Serialize, Deserialize)]
#[serde(rename = "Tally")]
struct Form(Texts);

pub(crate) type Texts = [Option<String>; 3];

/// It follows the count of the matchings, which may be empty.
const BEFORE_PATHS: &str = ",paths=";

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
        self.0[kind as usize].as_ref()
    }

    /// The kinds that were asked for, with their counts.
    pub fn iter(&self) -> impl Iterator<Item = (Kind, &Count)> {
        Kind::ALL.iter().filter_map(|&kind| Some((kind, self.get(kind)?)))
    }

    /// Checkpoints have this form too, so it never changes.
    pub(crate) fn to_texts(&self) -> Texts {
        let [colorings, cycles, matchings, paths] =
            self.0.each_ref().map(|count| count.as_ref().map(Count::to_string));
        let both = paths.map(|paths| matchings.clone().unwrap_or_default() + BEFORE_PATHS + &paths);
        [colorings, cycles, both.or(matchings)]
    }

    pub(crate) fn from_texts([colorings, cycles, last]: &Texts) -> Result<Self, ParseCountError> {
        let (matchings, paths) =
            match last.as_deref().and_then(|both| both.split_once(BEFORE_PATHS)) {
                Some((matchings, paths)) => {
                    (Some(matchings).filter(|text| !text.is_empty()), Some(paths))
                }
                None => (last.as_deref(), None),
            };
        let texts =
            Kind::ALL.iter().zip([colorings.as_deref(), cycles.as_deref(), matchings, paths]);
        texts.filter_map(|(&kind, text)| Some(text?.parse().map(|count| (kind, count)))).collect()
    }

    /// Whether there is no solution of any kind.
    pub(crate) fn is_zero(&self) -> bool {
        self.0.iter().flatten().all(Count::is_zero)
    }

    pub(crate) fn add(&mut self, kind: Kind, count: &Count) {
        *self.0[kind as usize].get_or_insert_default() += count;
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
    }
}
