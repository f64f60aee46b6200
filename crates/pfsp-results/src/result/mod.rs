//! Result files: a front, with what ties it to its instance.

mod ends;
mod fingerprint;
mod front_file;
mod lists;
mod parts;
mod proof;
mod run;
mod sections;
mod table;
mod trace;
mod write;

pub use ends::End;
pub use fingerprint::{due_fingerprint, fingerprint};
pub use front_file::{FORMAT_VERSION, FrontFile, MAX_RESULT_BYTES};
pub use run::RunInfo;
pub use sections::{StoredSection, sections_cell, sections_json, unfit_sections};
pub(crate) use table::{heading, objective_headed};
pub use trace::Trace;
pub use write::{
    instance_json, objectives_cell, result_csv, result_json, result_json_with_ends, solution_json,
};
