use std::fmt;
use std::sync::Arc;

use pfsp_core::calendar;
use serde::Serialize;

use crate::{Doubt, DoubtKind, Flags, Phrase, Place, Setting, Wording, terminal_text};

/// What kind of thing went wrong.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The input is past a limit.
    TooLarge,
    /// The input can be read in more than one way. The error's doubts have the remedies.
    Ambiguous,
    /// The input is not what it should be.
    Invalid,
    /// A result belongs to another instance.
    Mismatch,
}

/// At which level the input is wrong. It tells apart errors of one [`ErrorKind`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    /// The text is not well formed, as JSON that lacks a bracket.
    Syntax,
    /// A list has the wrong length, or a part is missing or of another type.
    Shape,
    /// One value cannot be what it stands for, as a negative time.
    Value,
    /// A key means nothing there.
    UnknownKey,
    /// The model refuses it, as 99 stations. The source is a [`pfsp_core::Error`].
    Model,
    /// A timetable breaks a rule. The source is a [`pfsp_core::Violation`].
    Rule,
    /// None of these.
    Other,
}

/// An error that says where, what, and how to mend it. It is displayed in one line, with [`Flags`].
///
/// Its [source](std::error::Error::source) is the error of the system, the parser or the model that it
/// comes from. Its own message says all that that one does.
#[derive(Debug, Clone)]
pub struct Error {
    kind: ErrorKind,
    cause: Cause,
    source: Option<Arc<dyn std::error::Error + Send + Sync>>,
    /// At least one. The first has the place in its words, and the others only as data.
    doubts: Vec<Doubt>,
}

/// What a reader gives.
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// What kind of thing went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// At which level the input is wrong.
    pub fn cause(&self) -> Cause {
        self.cause
    }

    /// Where it is, as far as that is known.
    pub fn place(&self) -> &Place {
        &self.doubts[0].place
    }

    /// The same as data, with the remedies. There is one, unless warnings were made errors or may
    /// be the cause.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }

    /// The message, with each setting as `wording` spells it.
    pub fn worded(&self, wording: &dyn Wording) -> String {
        let message = Phrase::join(self.doubts.iter().map(Doubt::phrase), " Also: ");
        terminal_text(&message.worded(wording)).into_owned()
    }
}

/// These serve pfsp's own crates.
#[doc(hidden)]
impl Error {
    pub fn of(kind: ErrorKind, doubt: Doubt) -> Self {
        Self { kind, cause: Cause::Other, source: None, doubts: vec![doubt] }
    }

    pub fn new(kind: ErrorKind, problem: impl Into<Phrase>) -> Self {
        Self::of(kind, Doubt::new(DoubtKind::Fault, problem))
    }

    pub fn invalid(problem: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::Invalid, problem)
    }

    pub fn too_large(problem: impl Into<Phrase>) -> Self {
        Self::new(ErrorKind::TooLarge, problem)
    }

    /// For another library's complaint about the input.
    pub fn refused(source: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self::invalid(source.to_string()).with_source(source)
    }

    pub fn io(source: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self::new(ErrorKind::Io, source.to_string()).with_source(source)
    }

    pub fn model(error: pfsp_core::Error) -> Self {
        let kind = match error {
            pfsp_core::Error::JobCount { jobs: 1.. }
            | pfsp_core::Error::MachineCount { machines: 1.. }
            | pfsp_core::Error::FamilyCount { .. }
            | pfsp_core::Error::SetupCount { .. }
            | pfsp_core::Error::PlaceCount { .. }
            | pfsp_core::Error::FlowtimeRange { .. }
            | pfsp_core::Error::WeightedTardinessRange { .. } => ErrorKind::TooLarge,
            _ => ErrorKind::Invalid,
        };
        Self::new(kind, error.to_string()).because(Cause::Model).with_source(error)
    }

    pub fn date(error: calendar::Error) -> Self {
        let own: Self = match error {
            calendar::Error::AmbiguousDate { .. } => {
                Doubt::new(DoubtKind::Dates, format!("{error}."))
                    .offer_each("say which", Setting::Dates, ["day-first", "month-first"])
                    .into()
            }
            _ => Self::invalid(format!("{error}.")),
        };
        own.because(Cause::Value).with_source(error)
    }

    #[must_use]
    pub fn because(self, cause: Cause) -> Self {
        Self { cause, ..self }
    }

    #[must_use]
    pub fn with_source(self, source: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self { source: Some(Arc::new(source)), ..self }
    }

    /// Adds doubts that stand beside its own.
    #[must_use]
    pub fn also(mut self, doubts: impl IntoIterator<Item = Doubt>) -> Self {
        self.doubts.extend(doubts);
        self
    }

    /// Adds the place that holds those named so far.
    #[must_use]
    pub fn at(self, place: impl Into<Place>) -> Self {
        let place = place.into();
        let placed = |(index, doubt): (usize, Doubt)| match index {
            0 => doubt.at(place.clone()),
            _ => doubt.about(place.clone()),
        };
        Self { doubts: self.doubts.into_iter().enumerate().map(placed).collect(), ..self }
    }

    #[must_use]
    pub fn at_line(self, line: usize) -> Self {
        self.at(Place::of_line(line))
    }

    #[must_use]
    pub fn in_file(self, name: &str) -> Self {
        self.at(Place::of_file(name))
    }

    #[must_use]
    pub fn in_setting(self, change: impl Into<crate::Change>) -> Self {
        let change = change.into();
        let setting = Some(change.setting);
        let mut place = Place::from(change);
        place.setting = setting;
        self.at(place)
    }
}

/// A question that must be answered before the reading can go on.
impl From<Doubt> for Error {
    fn from(doubt: Doubt) -> Self {
        Self::of(ErrorKind::Ambiguous, doubt)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.source.as_deref()?)
    }
}

/// A source adds nothing to the message, and cannot be compared.
impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        (self.kind, self.cause, &self.doubts) == (other.kind, other.cause, &other.doubts)
    }
}

impl Eq for Error {}

// A source is only ever read.
impl std::panic::UnwindSafe for Error {}
impl std::panic::RefUnwindSafe for Error {}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(&Flags))
    }
}

#[doc(hidden)]
impl Doubt {
    /// As the error for an input that is wrong, and not merely unclear.
    pub fn invalid(self) -> Error {
        Error::of(ErrorKind::Invalid, self)
    }

    pub fn say_which(
        self,
        setting: Setting,
        values: impl IntoIterator<Item: Into<String>>,
    ) -> Self {
        self.offer_each("say which", setting, values)
    }

    pub fn yes_or_no(self, label: &str, setting: Setting) -> Self {
        self.offer_each(label, setting, ["yes", "no"])
    }
}
