#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod best_known;
mod error;
mod handout;
mod input;
mod number;
mod output;
mod result;
mod source;
mod template;
mod text;
mod timetable;
mod warm_start;

pub use best_known::BestKnown;
pub use error::{Error, ErrorKind};
pub use handout::timetable_xlsx;
pub use input::{DecimalMark, Numbers, Reader, Reading, Rows};
pub use number::parse_time_limit;
pub use output::OutputFile;
pub use result::{
    FORMAT_VERSION, FrontFile, RunInfo, Trace, due_fingerprint, fingerprint, result_csv,
    result_json,
};
pub use template::template_xlsx;
pub use text::{csv_text, quote_name, split_names, terminal_text};
pub use timetable::timetable_csv;
pub use warm_start::{CarriedOver, WarmStart};
