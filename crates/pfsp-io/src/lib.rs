#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod handout;
mod input;
mod matching;
mod output;
mod source;
mod template;
mod warm_start;

pub use handout::timetable_xlsx;
pub use input::{EarlierPlan, Numbers, Preview, Reader, Reading, read_settings};
pub use output::OutputFile;
pub use pfsp_results::{
    BestKnown, End, FORMAT_VERSION, FrontFile, RunInfo, Trace, due_fingerprint, fingerprint,
    result_csv, result_json, timetable_csv, timetable_json,
};
pub use pfsp_settings as settings;
pub use pfsp_settings::{Cause, DecimalMark, Error, ErrorKind, Place, Rows, Skip, terminal_text};
pub use pfsp_table::{LineRole, Role, RoleTable};
pub use pfsp_text::{csv_text, parse_time_limit, quote_name, split_names};
pub use source::{InputFile, Source};
pub use template::{template_with, template_xlsx};
pub use warm_start::{CarriedOver, WarmStart};

/// For pfsp's own front ends.
#[doc(hidden)]
pub mod internal {
    pub use pfsp_results::internal::{
        objectives_cell, result_json_with_ends, sections_cell, sections_json,
    };
    pub use pfsp_table::internal::speaks_of_setups;

    pub use crate::handout::timetable_xlsx_with_changes;
    pub use crate::input::{
        breakdowns, holds_only_changeovers, objectives_note, settings_of as inherited_settings,
        stated_downtime, staying_ahead,
    };
    pub use crate::template::template_with_only;
}
