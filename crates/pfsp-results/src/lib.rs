#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod best_known;
#[doc(hidden)]
pub mod instance;
mod result;
mod timetable;

pub use best_known::BestKnown;
pub use pfsp_settings::{Cause, Error, ErrorKind, Place};
pub use result::{
    End, FORMAT_VERSION, FrontFile, RunInfo, Trace, due_fingerprint, fingerprint, result_csv,
    result_json, result_json_with_ends,
};
#[doc(hidden)]
pub use result::{
    MAX_RESULT_BYTES, StoredSection, instance_json, objectives_cell, sections_cell, sections_json,
    solution_json, unfit_sections,
};
pub use timetable::{timetable_csv, timetable_json};
