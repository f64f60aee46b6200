//! Errors as Python's exceptions, with settings spelled as keywords.

use std::cell::Cell;
use std::fmt::Display;

use pfsp_io::ErrorKind;
use pfsp_plan::settings::{Arity, Form};
use pfsp_plan::{Change, Doubt, Error, Setting, Wording};
use pyo3::PyErr;
use pyo3::exceptions::{PyOSError, PyValueError};

/// Spells a setting as in `ignore="Qty"`, and says at the first of a message that it is a keyword.
#[derive(Default)]
pub(crate) struct Keywords {
    has_said: Cell<bool>,
}

impl Wording for Keywords {
    fn spell(&self, Change { setting, value, .. }: &Change) -> String {
        let value = match (value.as_deref(), setting.takes()) {
            (_, (Arity::Switch, _)) | (Some("yes"), (_, Form::Choice(_))) => "True".into(),
            (Some("no"), (_, Form::Choice(_))) => "False".into(),
            (None, _) => String::new(),
            (Some(text), (_, Form::Number)) => text.into(),
            (Some(text), _) if *setting == Setting::Swap => format!("[{text:?}]"),
            (Some(text), (_, form)) => match text.rsplit_once('=').filter(|_| form == Form::Pair) {
                Some((name, value)) => format!("{{{name:?}: {value:?}}}"),
                None => format!("{text:?}"),
            },
        };
        let lead = if self.has_said.replace(true) { "" } else { "the keyword " };
        format!("{lead}{}={value}", setting.key())
    }
}

pub(crate) fn worded(doubts: &[Doubt]) -> Vec<String> {
    doubts.iter().map(|doubt| doubt.phrase().worded(&Keywords::default())).collect()
}

/// For a message that speaks of no setting.
pub(crate) fn value_error(error: impl Display) -> PyErr {
    PyValueError::new_err(error.to_string())
}

pub(crate) fn plan_error(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let message = error.worded(&Keywords::default());
    match error {
        Error::Input(error) if error.kind() == ErrorKind::Io => PyOSError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}
