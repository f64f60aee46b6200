//! JSON objects whose keys are not known beforehand.

use std::fmt;

use pfsp_settings::Error;
use pfsp_text::internal::grid::{MOST_CELLS, too_large};
use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::value::RawValue;

/// Refuses a text that has a mark more often than any table has cells.
pub fn check_count(text: &str, mark: u8) -> Result<(), Error> {
    match text.bytes().filter(|&byte| byte == mark).count() {
        ..=MOST_CELLS => Ok(()),
        _ => Err(too_large()),
    }
}

/// An object's fields in the order written, which for a record is the order of the machines.
pub struct Record<'a>(pub Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Record<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Record(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Record<'de> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(field) = map.next_entry()? {
            self.0.push(field);
        }
        Ok(self)
    }
}
