//! What a file turns out to hold.

use pfsp_settings::Place;
use pfsp_table::internal::ChangeoverSheet;
use pfsp_text::internal::{Draft, Grid};

pub(super) enum Content {
    Draft(Box<Draft>),
    Table(Box<JobTable>),
}

pub(super) struct JobTable {
    pub(super) grid: Grid,
    /// Where in the file it is, if the file has several.
    pub(super) place: Place,
    /// Its name within a collection.
    pub(super) name: String,
    pub(super) changeovers: Vec<ChangeoverSheet>,
    /// The names of the workbook's other sheets.
    pub(super) others: Vec<String>,
    /// Those of them that can be seen, and play no part.
    pub(super) left_out: Vec<(String, Grid)>,
}

impl JobTable {
    pub(super) fn new(grid: Grid) -> Box<Self> {
        let (place, name, changeovers, others, left_out) = Default::default();
        Box::new(Self { grid, place, name, changeovers, others, left_out })
    }
}
