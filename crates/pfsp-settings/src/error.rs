use std::fmt;

use pfsp_core::calendar;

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

/// An error that says where, what, and how to mend it. It is displayed in one line, with [`Flags`].
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub struct Error {
    kind: ErrorKind,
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
        Self { kind, doubts: vec![doubt] }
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
    pub fn refused(why: impl fmt::Display) -> Self {
        Self::invalid(why.to_string())
    }

    pub fn io(why: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Io, why.to_string())
    }

    pub fn model(error: pfsp_core::Error) -> Self {
        match error {
            pfsp_core::Error::JobCount { jobs: 1.. }
            | pfsp_core::Error::MachineCount { machines: 1.. }
            | pfsp_core::Error::FamilyCount { .. }
            | pfsp_core::Error::SetupCount { .. }
            | pfsp_core::Error::PlaceCount { .. }
            | pfsp_core::Error::FlowtimeRange { .. }
            | pfsp_core::Error::WeightedTardinessRange { .. } => Self::too_large(error.to_string()),
            _ => Self::refused(error),
        }
    }

    pub fn date(error: calendar::Error) -> Self {
        match error {
            calendar::Error::AmbiguousDate { .. } => {
                Doubt::new(DoubtKind::Dates, format!("{error}."))
                    .offer_each("say which", Setting::Dates, ["day-first", "month-first"])
                    .into()
            }
            _ => Self::invalid(format!("{error}.")),
        }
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
