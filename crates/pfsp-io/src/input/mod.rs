//! Instance files. The content decides the reader: a workbook, JSON, data with keys, a benchmark
//! file with an "n m" line, or a table. [`finish`] then adds what the settings say about any of them.

mod benchmark;
mod calendar_doubts;
mod content;
mod finish;
mod hours;
mod json;
mod keyed;
mod layers;
mod line;
mod line_doubts;
mod misfits;
mod numbers;
mod options;
mod pick;
mod read;
mod reading;
mod replan;
mod speeds;
mod times;
mod workbook;

pub use hours::stated_downtime;
pub use layers::read_settings;
pub use numbers::Numbers;
pub use options::Reader;
pub use read::holds_only_changeovers;
pub use reading::{Preview, Reading, breakdowns, objectives_note, staying_ahead};
pub use replan::{EarlierPlan, settings_of};
pub(crate) use workbook::settings::{COLUMNS, LABELS, SHEETS};
