//! Errors as Python's exceptions.

use std::fmt::Display;

use pfsp_io::ErrorKind;
use pyo3::PyErr;
use pyo3::exceptions::{PyOSError, PyValueError};

pub(crate) fn value_error(error: impl Display) -> PyErr {
    PyValueError::new_err(as_keywords(&error.to_string()))
}

pub(crate) fn file_error(error: pfsp_io::Error) -> PyErr {
    match error.kind() {
        ErrorKind::Io => PyOSError::new_err(error.to_string()),
        _ => value_error(error),
    }
}

/// Messages name options as the command spells them, so a Python user is told how to spell them.
pub(crate) fn as_keywords(message: &str) -> String {
    let flag = message.split([' ', '(']).find_map(|word| word.strip_prefix("--"));
    let flag = flag
        .map(|flag| flag.trim_end_matches(|c: char| !c.is_alphabetic()))
        .filter(|it| !it.is_empty());
    match flag {
        Some(flag) => {
            format!("{message} (In Python, --{flag} is the keyword {}=.)", flag.replace('-', "_"))
        }
        None => message.into(),
    }
}
