//! The cells of a table, from any source.

use csv::StringRecord;
use pfsp_core::{MAX_JOBS, MAX_MACHINES};

use crate::number::looks_numeric;
use crate::{DecimalMark, Error};

/// Rows and columns beyond the limits that titles, totals and notes may take.
const MARGIN: usize = 200;
pub(super) const MOST_LINES: usize = MAX_JOBS + MARGIN;
pub(super) const MOST_CELLS: usize = MOST_LINES * (MAX_MACHINES + MARGIN);

/// Leads the text of a cell that its file stores as a number, whose mark is thus a point. No
/// decoded text holds this character.
pub(super) const STORED_NUMBER: char = '\0';

/// What a person would look for to find a row.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Addressing {
    Lines,
    Sheet,
    Items,
}

pub(super) struct Grid {
    pub(super) addressing: Addressing,
    /// Whether cells were split at spaces, so that an empty cell leaves no trace.
    pub(super) spaced: bool,
    /// The decimal mark to assume where the numbers themselves do not show it.
    pub(super) usual_mark: Option<DecimalMark>,
    /// The rows that are not empty, with their numbers from 1.
    rows: Vec<(usize, StringRecord)>,
    width: usize,
}

impl Grid {
    pub(super) fn new(addressing: Addressing) -> Self {
        Self { addressing, spaced: false, usual_mark: None, rows: Vec::new(), width: 0 }
    }

    /// Adds a row, or refuses a table that has grown past the limits.
    pub(super) fn push(
        &mut self,
        number: usize,
        cells: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<(), Error> {
        let mut record = StringRecord::new();
        for (column, cell) in cells.into_iter().enumerate() {
            let cell = cell.as_ref().trim();
            if cell.is_empty() {
                continue;
            }
            self.width = self.width.max(column + 1);
            let height = self.rows.len() + 1;
            if self.width.max(height) > MOST_LINES || self.width * height > MOST_CELLS {
                return Err(too_large().at(self.row_place(number)));
            }
            (record.len()..column).for_each(|_| record.push_field(""));
            record.push_field(cell);
        }
        if !record.is_empty() {
            self.rows.push((number, record));
        }
        Ok(())
    }

    pub(super) fn height(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn width(&self) -> usize {
        self.width
    }

    /// The columns up to a row's last cell that is not empty.
    pub(super) fn length(&self, row: usize) -> usize {
        self.rows[row].1.len()
    }

    /// A cell's text, trimmed; empty outside the row.
    pub(super) fn text(&self, row: usize, column: usize) -> &str {
        self.raw(row, column).trim_start_matches(STORED_NUMBER)
    }

    pub(super) fn is_stored_number(&self, row: usize, column: usize) -> bool {
        self.raw(row, column).starts_with(STORED_NUMBER)
    }

    pub(super) fn is_numeric(&self, row: usize, column: usize) -> bool {
        let text = self.text(row, column);
        !text.is_empty() && (text.bytes().all(|byte| byte.is_ascii_digit()) || looks_numeric(text))
    }

    pub(super) fn numeric_cells(&self, row: usize) -> usize {
        (0..self.length(row)).filter(|&column| self.is_numeric(row, column)).count()
    }

    /// Whether no empty row lies between this one and the one before.
    pub(super) fn follows_directly(&self, row: usize) -> bool {
        self.rows[row - 1].0 + 1 == self.rows[row].0
    }

    /// Where a row is, such as `line 7`.
    pub(super) fn place(&self, row: usize) -> String {
        self.row_place(self.rows[row].0)
    }

    /// Where a cell is, such as `cell C7` or `line 7, column 3`.
    pub(super) fn cell_place(&self, row: usize, column: usize, heading: &str) -> String {
        let heading = (!heading.is_empty()).then(|| crate::text::quoted(heading));
        match (self.addressing, heading) {
            (Addressing::Sheet, None) => format!("cell {}{}", letters(column), self.rows[row].0),
            (Addressing::Sheet, Some(heading)) => {
                format!("cell {}{}, column {heading}", letters(column), self.rows[row].0)
            }
            (_, heading) => format!(
                "{}, column {}",
                self.place(row),
                heading.unwrap_or((column + 1).to_string())
            ),
        }
    }

    fn row_place(&self, number: usize) -> String {
        match self.addressing {
            Addressing::Lines => format!("line {number}"),
            Addressing::Sheet => format!("row {number}"),
            Addressing::Items => format!("item {number}"),
        }
    }

    fn raw(&self, row: usize, column: usize) -> &str {
        self.rows[row].1.get(column).unwrap_or_default()
    }
}

pub(super) fn too_large() -> Error {
    Error::too_large(format_args!(
        "the table is larger than the limits of {MAX_JOBS} jobs and {MAX_MACHINES} machines"
    ))
}

/// A spreadsheet's name for a column.
fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.to_string() } else { format!("{}{last}", letters(column / 26 - 1)) }
}
