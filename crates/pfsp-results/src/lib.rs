#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod best_known;
#[doc(hidden)]
pub mod instance;
mod result;
mod timetable;

pub use best_known::BestKnown;
pub use pfsp_settings::{Error, ErrorKind};
pub use result::{
    End, FORMAT_VERSION, FrontFile, RunInfo, Trace, due_fingerprint, fingerprint, result_csv,
    result_json, result_json_with_ends,
};
#[doc(hidden)]
pub use result::{MAX_RESULT_BYTES, objectives_cell};
pub use timetable::timetable_csv;
