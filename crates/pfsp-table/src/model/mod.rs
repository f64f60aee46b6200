//! A table as its readers see it: cells, lines with roles, and clues about them.

mod amounts;
mod cell;
mod clue;
mod lags;
mod line;
mod table;

pub(crate) use amounts::Amounts;
pub(crate) use cell::{Cell, Form, Measure, median, no_work, shown_mark};
pub(crate) use clue::{Clue, Voice, Weight};
pub(crate) use line::TableLine;
pub(crate) use table::{Census, SAMPLE, Table};
pub use table::{ChangeoverSheet, Context};

pub(crate) use crate::role::Role;
