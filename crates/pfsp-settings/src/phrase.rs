//! Text that speaks of settings, which each front end spells in its own way.

use std::fmt;

use serde::{Serialize, Serializer};

use crate::{Form, Setting};

/// A change to the settings.
#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Change {
    /// The setting to change.
    pub setting: Setting,
    /// Its new value, or one more. A switch needs none. Otherwise, `None` means that only the user
    /// knows it, as with the date on which a plan begins.
    pub value: Option<String>,
}

impl Setting {
    /// The change that gives it this value, or adds the value if it takes several.
    pub fn to(self, value: impl Into<String>) -> Change {
        Change { setting: self, value: Some(value.into()) }
    }
}

impl From<Setting> for Change {
    fn from(setting: Setting) -> Self {
        Self { setting, value: None }
    }
}

/// How a front end spells a setting: as a flag, a keyword or the label of a field.
pub trait Wording {
    /// The setting, with its value if the change has one.
    fn spell(&self, change: &Change) -> String;
}

/// The wording of the `pfsp` command, such as `--ignore "Qty"`, in a form that a shell passes on.
#[derive(Debug, Clone, Copy, Default)]
pub struct Flags;

impl Wording for Flags {
    fn spell(&self, Change { setting, value }: &Change) -> String {
        let flag = format!("--{}", setting.key().replace('_', "-"));
        let Some(value) = value else { return flag };
        let is_free = matches!(setting.takes().1, Form::Text | Form::Pair);
        let separator = if value.starts_with('-') { '=' } else { ' ' };
        match value {
            _ if !is_free || value.parse::<u64>().is_ok() => format!("{flag}{separator}{value}"),
            _ if !value.contains(['"', '$', '`', '!']) && !value.ends_with('\\') => {
                format!("{flag}{separator}\"{value}\"")
            }
            _ => format!("{flag}{separator}'{}'", value.replace('\'', "'\\''")),
        }
    }
}

/// Words with settings among them. It is displayed and serialised with [`Flags`].
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Phrase(Vec<Piece>);

#[derive(Debug, Clone, PartialEq, Eq)]
enum Piece {
    Words(String),
    Setting(Change),
}

/// Joins texts, settings, changes and phrases to a [`Phrase`].
#[doc(hidden)]
#[macro_export]
macro_rules! phrase {
    ($($piece:expr),+ $(,)?) => { $crate::Phrase::default()$(.and($piece))+ };
}

impl Phrase {
    /// The text, with each setting as `wording` spells it.
    pub fn worded(&self, wording: &dyn Wording) -> String {
        let text = |piece: &Piece| match piece {
            Piece::Words(words) => words.clone(),
            Piece::Setting(change) => wording.spell(change),
        };
        self.0.iter().map(text).collect()
    }

    /// With more at its end.
    #[must_use]
    pub fn and(mut self, more: impl Into<Self>) -> Self {
        self.0.extend(more.into().0);
        self
    }

    /// Several phrases as one, with `separator` between them.
    pub fn join(phrases: impl IntoIterator<Item: Into<Self>>, separator: &str) -> Self {
        let phrases = phrases.into_iter().map(Into::into);
        phrases.reduce(|all: Self, next| all.and(separator).and(next)).unwrap_or_default()
    }

    /// Whether it says nothing.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl From<String> for Phrase {
    fn from(words: String) -> Self {
        Self((!words.is_empty()).then_some(Piece::Words(words)).into_iter().collect())
    }
}

impl From<&str> for Phrase {
    fn from(words: &str) -> Self {
        words.to_owned().into()
    }
}

impl From<fmt::Arguments<'_>> for Phrase {
    fn from(words: fmt::Arguments<'_>) -> Self {
        words.to_string().into()
    }
}

impl From<Change> for Phrase {
    fn from(change: Change) -> Self {
        Self(vec![Piece::Setting(change)])
    }
}

impl From<Setting> for Phrase {
    fn from(setting: Setting) -> Self {
        Change::from(setting).into()
    }
}

impl fmt::Display for Phrase {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.worded(&Flags))
    }
}

impl Serialize for Phrase {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
