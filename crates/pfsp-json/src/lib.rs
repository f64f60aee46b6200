#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

pub mod instance;
mod outcome;
mod schedule;
mod solution;

use std::fmt;
use std::str::FromStr;

use pfsp_results::internal::instance::{Record, parse};
use pfsp_text::internal::names::{nearest, quoted};
use serde::{Deserialize, Serialize};
use serde_json::json;
use serde_json::value::RawValue;

pub use outcome::{Solved, SolvedOwn};
pub use pfsp_results::{Cause, Error, ErrorKind, Place, RunInfo};

/// A document that is well formed, and not yet read. It keeps its text, so no number is rounded.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Json(Box<RawValue>);

impl Json {
    /// Its text.
    pub fn as_str(&self) -> &str {
        self.0.get()
    }

    /// An answer to a bad request: the `error`'s message, and for one of this crate's its `cause` and `place`.
    pub fn of_error(error: &(dyn std::error::Error + 'static)) -> Self {
        let mut answer = json!({"error": error.to_string()});
        if let Some(own) = error.downcast_ref::<Error>() {
            (answer["cause"], answer["place"]) = (json!(own.cause()), json!(own.place()));
        }
        Self::written(answer.to_string())
    }

    /// For a text that pfsp has written, and that is well formed therefore.
    fn written(text: String) -> Self {
        Self(RawValue::from_string(text).unwrap_or_default())
    }

    /// A program sees no warning, so a key that would have no effect is an error.
    fn refuse_other_keys(
        &self,
        known: impl Iterator<Item = &'static str> + Clone,
    ) -> Result<(), Error> {
        let Record(fields) = parse(self.as_str())?;
        let is_known = |key: &&str| known.clone().any(|own| own == *key);
        let Some(key) = fields.iter().map(|(key, _)| key.as_str()).find(|key| !is_known(key))
        else {
            return Ok(());
        };
        let hint = nearest(key, known)
            .map_or(String::new(), |near| format!(" The nearest is {}.", quoted(near)));
        let error = Error::invalid(format!("it is not a known key.{hint}"));
        Err(error.because(Cause::UnknownKey).at(Place::of_key(key)))
    }
}

impl FromStr for Json {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        parse(text)
    }
}

impl fmt::Display for Json {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.as_str())
    }
}
