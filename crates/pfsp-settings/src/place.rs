//! Where a doubt or an error lies.

use std::fmt;

use serde::Serialize;

use crate::text::quoted;
use crate::{Phrase, Setting};

/// A place in the input, as far as it is known.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Place {
    /// The file's name.
    pub file: Option<String>,
    /// The sheet's name.
    pub sheet: Option<String>,
    /// The line, row or item, from 1.
    pub row: Option<usize>,
    /// The column, from 1.
    pub column: Option<usize>,
    /// The key, in JSON and the like.
    pub key: Option<String>,
    /// The setting, if the fault is in its value.
    pub setting: Option<Setting>,
    /// How a message names it, from the widest part to the narrowest.
    #[serde(skip)]
    words: Vec<Phrase>,
}

/// These serve pfsp's own readers.
#[doc(hidden)]
impl Place {
    pub fn of_file(name: &str) -> Self {
        Self { file: Some(name.into()), ..name.into() }
    }

    pub fn of_sheet(name: &str) -> Self {
        Self { sheet: Some(name.into()), ..format!("sheet {}", quoted(name)).into() }
    }

    pub fn of_key(key: &str) -> Self {
        Self { key: Some(key.into()), ..quoted(key).into() }
    }

    pub fn of_line(number: usize) -> Self {
        Self::in_table(Some(number), None, format!("line {number}"))
    }

    pub fn in_table(row: Option<usize>, column: Option<usize>, words: String) -> Self {
        Self { row, column, ..words.into() }
    }

    /// The same place, for a message that names it already.
    #[must_use]
    pub fn unspoken(self) -> Self {
        Self { words: Vec::new(), ..self }
    }

    /// This place within a wider one. A place in one file is not on a sheet of another, nor is one
    /// on a sheet on another.
    #[must_use]
    pub fn within(self, wider: Self) -> Self {
        if wider.sheet.is_some() && (self.file.is_some() || self.sheet.is_some()) {
            return self;
        }
        Self {
            file: self.file.or(wider.file),
            sheet: self.sheet.or(wider.sheet),
            row: self.row.or(wider.row),
            column: self.column.or(wider.column),
            key: self.key.or(wider.key),
            setting: self.setting.or(wider.setting),
            words: [wider.words, self.words].concat(),
        }
    }

    pub fn phrase(&self) -> Phrase {
        Phrase::join(self.words.iter().filter(|words| !words.is_empty()).cloned(), ", ")
    }
}

impl<Words: Into<Phrase>> From<Words> for Place {
    fn from(words: Words) -> Self {
        Self { words: vec![words.into()], ..Self::default() }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.phrase().fmt(formatter)
    }
}
