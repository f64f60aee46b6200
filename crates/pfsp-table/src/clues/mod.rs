//! The evidence on what each line is. A finder sees the table and changes nothing, and it knows of
//! no other finder. [`weigh`](crate::weigh) decides among what they find.
//!
//! Evidence comes in grades, because numbers can be compared only among lines that hold times. All
//! finders of a grade see the same table, as the grades before have left it.

mod contents;
mod contradictions;
mod drying;
mod headings;
mod labels;
mod patterns;
mod repeats;
mod routes;
mod setups;
mod sizes;
mod sums;
mod unexplained;
mod values;

use crate::model::{Clue, Table};

pub(crate) type Grade = &'static [fn(&Table) -> Vec<Clue>];

/// What a column's cells are.
pub(crate) const CONTENTS: Grade = &[contents::text_and_names];

/// What headings, labels and formats say.
pub(crate) const WORDS: Grade = &[
    headings::roles,
    headings::families_by_changeovers,
    headings::other_fields,
    drying::fields,
    setups::beside_machines,
    routes::machine_labels,
    labels::groups_and_blanks,
    labels::rows_about_machines,
];

/// What is computed from other lines.
pub(crate) const SUMS: Grade = &[sums::records, sums::fields, patterns::computed_fields];

/// What is unlike the others, does not fit the reading, or was left out for no reason.
pub(crate) const ODDITIES: Grade = &[
    patterns::marks_and_statistics,
    patterns::last_records,
    sizes::outlying_records,
    sizes::outlying_fields,
    contents::stray_columns,
    contents::unsaved_formulas,
    headings::lone_machine,
    routes::written_routes,
    contradictions::stated_sizes,
    contradictions::machines_sorted_as_text,
    repeats::copies,
    unexplained::fields,
    unexplained::rows,
    unexplained::jobs_without_times,
];

/// The grades for a list of operations, whose keys and times are known.
pub(crate) const OF_A_LIST: [Grade; 2] = [
    &[headings::roles, headings::families_by_changeovers],
    &[
        contents::unsaved_formulas,
        unexplained::fields,
        unexplained::rows,
        unexplained::jobs_without_times,
    ],
];
