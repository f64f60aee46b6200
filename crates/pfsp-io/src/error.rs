use std::fmt;

use crate::terminal_text;

/// What kind of thing went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The input is past a limit.
    TooLarge,
    /// The input can be read in more than one way. The message names the option that settles it.
    Ambiguous,
    /// The input is not what it should be.
    Invalid,
    /// A result belongs to another instance.
    Mismatch,
}

/// An error that says where, what, and how to mend it, in one line.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub struct Error {
    kind: ErrorKind,
    /// From the widest to the narrowest: file, sheet, line.
    places: Vec<String>,
    is_elsewhere: bool,
    message: String,
}

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, places: Vec::new(), is_elsewhere: false, message: message.to_string() }
    }

    pub(crate) fn invalid(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Invalid, message)
    }

    pub(crate) fn ambiguous(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Ambiguous, message)
    }

    pub(crate) fn too_large(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::TooLarge, message)
    }

    pub(crate) fn io(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Io, message)
    }

    pub(crate) fn model(error: pfsp_core::Error) -> Self {
        match error {
            pfsp_core::Error::JobCount { jobs: 1.. }
            | pfsp_core::Error::MachineCount { machines: 1.. }
            | pfsp_core::Error::FamilyCount { .. }
            | pfsp_core::Error::SetupCount { .. }
            | pfsp_core::Error::WeightedTardinessRange { .. } => Self::too_large(error),
            _ => Self::invalid(error),
        }
    }

    pub(crate) fn date(error: pfsp_core::calendar::Error) -> Self {
        match error {
            pfsp_core::calendar::Error::AmbiguousDate { .. } => Self::ambiguous(format_args!(
                "{error}. Say which with --dates day-first or --dates month-first."
            )),
            _ => Self::invalid(format_args!("{error}.")),
        }
    }

    /// Says that the places so far are not on the sheet that is being read.
    pub(crate) fn elsewhere(self) -> Self {
        Self { is_elsewhere: true, ..self }
    }

    /// Adds the sheet that is being read, if the error is on it.
    pub(crate) fn within(self, sheet: impl fmt::Display) -> Self {
        if self.is_elsewhere { self } else { self.at(sheet) }
    }

    /// Adds the place that holds those named so far.
    pub(crate) fn at(mut self, place: impl fmt::Display) -> Self {
        self.places.insert(0, place.to_string());
        self
    }

    pub(crate) fn at_line(self, line: usize) -> Self {
        self.at(format_args!("line {line}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.places.is_empty() {
            write!(formatter, "{}: ", terminal_text(&self.places.join(", ")))?;
        }
        formatter.write_str(&terminal_text(&self.message))
    }
}
