//! Tables as people save them, in two steps.
//!
//! 1. [`survey`] gives every row and column a [`Role`](line::Role), on evidence: its heading, unit,
//!    cell format, visibility, size beside the others, and sums. It asks or warns where in doubt.
//! 2. [`build`] reads the cells of the resulting [`Layout`](layout::Layout), brings them to one
//!    unit, and makes the instance. It decides no roles.

mod build;
mod cell;
mod changeovers;
mod heading;
mod layout;
mod line;
mod survey;
mod words;

use pfsp_core::Instance;

use super::account::Account;
use super::grid::Grid;
use crate::{Error, Reader};
pub(super) use build::time_of_day;
pub(super) use changeovers::{ChangeoverSheet, holds_changeovers};
pub(super) use survey::may_list_operations;
pub(super) use words::is_measure_unit;

pub(super) fn read(
    grid: &Grid,
    mut changeovers: Vec<ChangeoverSheet>,
    options: &Reader,
    account: &mut Account,
) -> Result<Instance, Error> {
    if let Some(path) = &options.setups {
        changeovers = ChangeoverSheet::read_file(path, options).map_err(Error::elsewhere)?;
    }
    let main = survey::without_side_tables(grid, options, account)?;
    let layout =
        survey::survey(main.as_ref().unwrap_or(grid), grid, &changeovers, options, account)?;
    build::build(&layout, &changeovers, options, account)
}

/// Whether a sheet has enough numbers to be the one that is meant.
pub(super) fn holds_times(grid: &Grid) -> bool {
    (0..grid.height()).filter(|&row| grid.numeric_cells(row) > 0).nth(1).is_some()
}

/// A heading without its unit.
pub(crate) fn heading_name(text: &str) -> String {
    heading::Heading::new(text).name
}
