#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod best_known;
mod instance;
mod result;
mod timetable;

pub use best_known::BestKnown;
pub use pfsp_settings::{Cause, Error, ErrorKind, Place};
pub use result::{
    End, FORMAT_VERSION, FrontFile, RunInfo, Trace, due_fingerprint, fingerprint, result_csv,
    result_json,
};
pub use timetable::{timetable_csv, timetable_json};

/// For the other pfsp crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::result::{
        MAX_RESULT_BYTES, StoredSection, instance_json, objectives_cell, result_json_with_ends,
        sections_cell, sections_json, solution_json, unfit_sections,
    };

    pub mod instance {
        pub use crate::instance::*;
    }
}
