//! Several errors as one, so that an output that fails does not cost the others, or hide theirs.

use std::fmt;

use anyhow::{Error, Result};

#[derive(Debug, Default)]
pub(crate) struct Failures(Vec<Error>);

impl Failures {
    /// Each error that `error` stands for.
    pub(crate) fn within(error: Error) -> Vec<Error> {
        error.downcast().map_or_else(|single| vec![single], |Self(all)| all)
    }

    pub(crate) fn keep<T>(&mut self, result: Result<T, impl Into<Error>>) -> Option<T> {
        result.map_err(|error| self.0.extend(Self::within(error.into()))).ok()
    }

    pub(crate) fn finish(self) -> Result<()> {
        if self.0.is_empty() { Ok(()) } else { Err(Error::msg(self)) }
    }
}

impl fmt::Display for Failures {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let messages: Vec<String> = self.0.iter().map(message).collect();
        formatter.write_str(&messages.join("; "))
    }
}

/// The error with its contexts. One of pfsp's own says all that its sources do, so they are left out.
pub(crate) fn message(error: &Error) -> String {
    let mut parts = Vec::new();
    for link in error.chain() {
        parts.push(link.to_string());
        if link.is::<pfsp_io::Error>()
            || link.is::<pfsp_plan::Error>()
            || link.is::<pfsp_compare::Error>()
        {
            break;
        }
    }
    parts.join(": ")
}
