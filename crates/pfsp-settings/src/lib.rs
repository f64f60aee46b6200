#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod apply;
mod catalog;
mod choices;
mod doubt;
mod error;
mod layers;
mod phrase;
mod place;
mod settings;
mod stored;
mod text;
mod value;

pub use choices::{
    AlgorithmName, BackendName, ColourBy, DecimalMark, OrderBy, ReadOrSkip, Rows, Skip, WhichPoint,
};
pub use doubt::{Doubt, DoubtKind, Remedy};
pub use error::{Cause, Error, ErrorKind, Result};
pub use phrase::{Change, Flags, Phrase, Wording};
pub use place::Place;
pub use settings::{
    CalendarSettings, ChartSettings, ChoiceSettings, FrontSettings, Group, LineSettings,
    ReadSettings, ReplanningSettings, SearchSettings, Setting, Settings,
};
pub use text::terminal_text;
pub use value::{Arity, Bytes, Form, PerMachine};

/// For the other pfsp crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::text::{misspelt, nearest, quoted, shortened};
}
