//! The serde form of a question.
//!
//! A format such as bincode's does not say how many fields a struct has. So a question that release 1.1 could
//! ask keeps its two fields, and any other has a bit in `kinds` that announces a third.

use std::fmt;

use serde::de::{self, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Question, Target, Weighing};
use crate::kind::KINDS;
use crate::{Optimum, Palette};

const FIELDS: &[&str] = &["kinds", "constraints", "settings"];
const HAS_SETTINGS: u8 = 1 << 7;

/// An entry of the third field. New variants go at the end.
#[derive(Serialize, Deserialize)]
enum Setting {
    Palette(Palette),
    Optimum(Optimum),
    ByWeight,
}

impl Serialize for Question {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { kinds, constraints, palette, weighing } = self;
        let mut settings = Vec::from_iter(palette.clone().map(Setting::Palette));
        match *weighing {
            Weighing::Ignored => {}
            Weighing::Best(optimum) => settings.push(Setting::Optimum(optimum)),
            Weighing::Each => settings.push(Setting::ByWeight),
        }
        let is_plain = settings.is_empty();
        let mut form = serializer.serialize_struct("Question", if is_plain { 2 } else { 3 })?;
        form.serialize_field(FIELDS[0], &if is_plain { *kinds } else { kinds | HAS_SETTINGS })?;
        form.serialize_field(FIELDS[1], constraints)?;
        if !is_plain {
            form.serialize_field(FIELDS[2], &settings)?;
        }
        form.end()
    }
}

impl<'de> Deserialize<'de> for Question {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_struct("Question", FIELDS, Fields::default())
    }
}

#[derive(Default)]
struct Fields {
    kinds: Option<u8>,
    constraints: Option<Vec<(Target, bool)>>,
    settings: Option<Vec<Setting>>,
}

impl Fields {
    fn has_settings(&self) -> bool {
        self.kinds.is_some_and(|kinds| kinds & HAS_SETTINGS != 0)
    }

    fn finish<E: de::Error>(self) -> Result<Question, E> {
        if self.has_settings() && self.settings.is_none() {
            return Err(E::missing_field(FIELDS[2]));
        }
        let kinds = self.kinds.ok_or_else(|| E::missing_field(FIELDS[0]))? & !HAS_SETTINGS;
        let constraints = self.constraints.ok_or_else(|| E::missing_field(FIELDS[1]))?;
        if !(1..1 << KINDS).contains(&kinds) {
            return Err(E::custom("a question must ask for some of the known kinds"));
        }
        let plain = Question { kinds, constraints, palette: None, weighing: Weighing::Ignored };
        Ok(self.settings.into_iter().flatten().fold(plain, |question, setting| match setting {
            Setting::Palette(palette) => question.palette(&palette),
            Setting::Optimum(optimum) => question.optimum(optimum),
            Setting::ByWeight => question.by_weight(),
        }))
    }
}

impl<'de> Visitor<'de> for Fields {
    type Value = Question;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a question")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut fields: A) -> Result<Question, A::Error> {
        (self.kinds, self.constraints) = (fields.next_element()?, fields.next_element()?);
        if self.has_settings() {
            self.settings = fields.next_element()?;
        }
        self.finish()
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut fields: A) -> Result<Question, A::Error> {
        while let Some(name) = fields.next_key::<String>()? {
            match FIELDS.iter().position(|field| *field == name) {
                Some(0) => self.kinds = Some(fields.next_value()?),
                Some(1) => self.constraints = Some(fields.next_value()?),
                Some(_) => self.settings = Some(fields.next_value()?),
                None => _ = fields.next_value::<IgnoredAny>()?,
            }
        }
        self.finish()
    }
}
