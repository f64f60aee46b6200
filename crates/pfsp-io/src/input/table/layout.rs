//! Where a table has each part of an instance: the outcome of the survey, and all that the builder knows.

use std::rc::Rc;

use super::cell::Cell;
use super::heading::Stated;
use super::line::Line;
use crate::input::grid::Grid;
use crate::input::units::Unit;
use crate::{DecimalMark, Error};

/// In [`Series::along`], for an operation that the table does not list. Its cell is empty.
pub(super) const ABSENT: usize = usize::MAX;

pub(super) struct Layout<'a> {
    pub(super) jobs: usize,
    pub(super) job_names: Option<Vec<String>>,
    /// In the order of the line.
    pub(super) machines: Vec<Machine<'a>>,
    pub(super) has_machine_names: bool,
    pub(super) due: Option<Series<'a>>,
    pub(super) release: Option<Series<'a>>,
    pub(super) weight: Option<Series<'a>>,
    pub(super) family: Option<Series<'a>>,
    pub(super) quantity: Option<Series<'a>>,
    /// The decimal mark that the typed numbers show.
    pub(super) mark: Option<DecimalMark>,
    /// The unit that a title gives for the whole table.
    pub(super) unit: Option<Unit>,
}

pub(super) struct Machine<'a> {
    /// With the unit, if the heading has one.
    pub(super) name: String,
    pub(super) times: Series<'a>,
    pub(super) setups: Option<Series<'a>>,
}

/// A cell for each job, all in one row or column.
#[derive(Clone)]
pub(super) struct Series<'a> {
    pub(super) grid: &'a Grid,
    pub(super) line: Line,
    /// By job: the column or the row at which its cell lies.
    pub(super) along: Rc<[usize]>,
    /// The column that has a unit for each row.
    pub(super) units: Option<usize>,
    /// By column, for messages.
    pub(super) headings: Rc<[String]>,
}

impl<'a> Series<'a> {
    pub(super) fn cell(&self, job: usize) -> Cell<'a> {
        self.line.cell(self.grid, self.along[job])
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = Cell<'a>> + Clone {
        (0..self.along.len()).map(|job| self.cell(job))
    }

    pub(super) fn stated(&self, cell: Cell<'_>) -> Stated {
        cell.stated(self.units, &self.line.heading)
    }

    pub(super) fn title(&self) -> String {
        self.line.title(self.grid)
    }

    pub(super) fn argument(&self) -> String {
        self.line.argument(self.grid)
    }

    pub(super) fn place(&self, cell: Cell<'_>) -> String {
        match cell.row {
            ABSENT => self.title(),
            row => self.grid.cell_place(row, cell.column, &self.headings[cell.column]),
        }
    }

    /// Reads each cell. An error gets the cell's place.
    pub(super) fn read<T>(
        &self,
        mut read: impl FnMut(Cell<'a>) -> Result<T, Error>,
    ) -> Result<Vec<T>, Error> {
        self.cells().map(|cell| read(cell).map_err(|error| error.at(self.place(cell)))).collect()
    }
}
