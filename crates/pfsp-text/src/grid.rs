//! The cells of a table, from any source.

use std::ops::Range;

use pfsp_core::calendar::jiff::SignedDuration;
use pfsp_core::calendar::jiff::civil::{DateTime, date};
use pfsp_core::{MAX_JOBS, MAX_MACHINES};
use pfsp_settings::{DecimalMark, Error, Place};

use crate::names::quoted;
use crate::source::MAX_INPUT_BYTES;
use crate::units::{Unit, looks_like_time};

/// Spreadsheets count their days from here.
pub const DAY_ZERO: DateTime = date(1899, 12, 30).at(0, 0, 0, 0);
/// Rows and columns beyond the limits that titles, totals and notes may take.
const MARGIN: usize = 200;
pub const MOST_LINES: usize = MAX_JOBS + MARGIN;
pub const MOST_CELLS: usize = MOST_LINES * (MAX_MACHINES + MARGIN);
/// The most rows of a list, which has one for each operation or changeover.
pub const MOST_LIST_ROWS: usize = 1 << 19;

/// What a person would look for to find a row.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Addressing {
    Lines,
    Sheet,
    Items,
}

/// What a file knows about a cell, beside its text.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Kind {
    Typed,
    /// A number that is stored as one, so that its mark is a point. So are the next four.
    Stored,
    Percent,
    Money,
    /// Its format shows a unit such as `kg`.
    Measure,
    /// Its format shows a unit of time.
    In(Unit),
    /// A formula whose value was not saved.
    Unsaved,
    /// A formula with the value 0, in a file that says that its values must be calculated again.
    Placeholder,
    /// A formula with the value 0, like all the others.
    SuspectZero,
    /// It has the value of a cell above, with which it is merged.
    MergedDown,
    /// It is merged with a number to its left.
    MergedAcross,
}

#[derive(Debug, Clone)]
pub struct Grid {
    pub addressing: Addressing,
    /// Whether cells were split at spaces, so that an empty cell leaves no trace.
    pub spaced: bool,
    /// The decimal mark to assume where the numbers themselves do not show it.
    pub usual_mark: Option<DecimalMark>,
    /// By row number and by column.
    pub hidden_rows: Vec<Range<usize>>,
    pub hidden_columns: Vec<Range<usize>>,
    /// The rows that are not empty, with their numbers from 1 and their cells.
    rows: Vec<(usize, Range<usize>)>,
    cells: Vec<Stored>,
    text: String,
    width: usize,
}

#[derive(Debug, Clone, Copy)]
struct Stored {
    text_end: u32,
    kind: Kind,
    is_numeric: bool,
    is_struck: bool,
}

impl Grid {
    pub fn new(addressing: Addressing) -> Self {
        Self {
            addressing,
            spaced: false,
            usual_mark: None,
            hidden_rows: Vec::new(),
            hidden_columns: Vec::new(),
            rows: Vec::new(),
            cells: Vec::new(),
            text: String::new(),
            width: 0,
        }
    }

    /// Adds a row, or refuses a table that has grown past the limits.
    pub fn push<Text: AsRef<str>>(
        &mut self,
        number: usize,
        cells: impl IntoIterator<Item = (Text, Kind)>,
    ) -> Result<(), Error> {
        let (first, height) = (self.cells.len(), self.rows.len() + 1);
        for (column, (text, kind)) in cells.into_iter().enumerate() {
            let text = text.as_ref().trim();
            if text.is_empty() {
                continue;
            }
            self.width = self.width.max(column + 1);
            if self.width > MOST_LINES
                || height > MOST_LIST_ROWS
                || self.width * height > MOST_CELLS
                || self.text.len() + text.len() > 2 * MAX_INPUT_BYTES as usize
            {
                return Err(too_large().at(self.row_place(number)));
            }
            let empty = Stored {
                text_end: self.text.len() as u32,
                kind: Kind::Typed,
                is_numeric: false,
                is_struck: false,
            };
            self.cells.resize(first + column, empty);
            self.text.push_str(text);
            let is_numeric = matches!(kind, Kind::Unsaved | Kind::MergedAcross)
                || text.bytes().all(|byte| byte.is_ascii_digit())
                || looks_like_time(text);
            self.cells.push(Stored {
                text_end: self.text.len() as u32,
                kind,
                is_numeric,
                is_struck: false,
            });
        }
        if self.cells.len() > first {
            self.rows.push((number, first..self.cells.len()));
        }
        Ok(())
    }

    /// Strikes through cells of the last row, if it has this number.
    pub fn strike(&mut self, number: usize, columns: impl Iterator<Item = usize>) {
        let Some((_, cells)) = self.rows.last().filter(|row| row.0 == number) else { return };
        columns
            .filter_map(|column| cells.clone().nth(column))
            .for_each(|at| self.cells[at].is_struck = true);
    }

    /// A copy in which only some columns have their cells.
    pub fn with_columns(&self, keeps: impl Fn(usize) -> bool) -> Result<Self, Error> {
        let mut copy = Self { rows: Vec::new(), cells: Vec::new(), width: 0, ..self.clone() };
        copy.text.clear();
        for row in 0..self.height() {
            let cell = |column| match keeps(column) {
                true => (self.text(row, column), self.kind(row, column)),
                false => ("", Kind::Typed),
            };
            copy.push(self.rows[row].0, (0..self.length(row)).map(cell))?;
            copy.strike(
                self.rows[row].0,
                (0..self.length(row)).filter(|&column| self.is_struck(row, column)),
            );
        }
        Ok(copy)
    }

    /// Changes what is known about some cells, given their column and kind.
    pub fn revise(&mut self, revised: impl Fn(usize, Kind) -> Kind) {
        for (_, cells) in &self.rows {
            for (column, cell) in self.cells[cells.clone()].iter_mut().enumerate() {
                cell.kind = revised(column, cell.kind);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.cells[..])
    }

    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The columns up to a row's last cell that is not empty.
    pub fn length(&self, row: usize) -> usize {
        self.rows[row].1.len()
    }

    /// A cell's text, trimmed; empty outside the table.
    pub fn text(&self, row: usize, column: usize) -> &str {
        let Some(index) = self.index(row, column) else { return "" };
        let start = self.cells[..index].last().map_or(0, |before| before.text_end);
        &self.text[start as usize..self.cells[index].text_end as usize]
    }

    /// A row's cells that are not empty, with their columns.
    pub fn filled(&self, row: usize) -> impl Iterator<Item = (usize, &str)> + Clone {
        let cells = (0..self.length(row)).map(move |column| (column, self.text(row, column)));
        cells.filter(|(_, text)| !text.is_empty())
    }

    pub fn kind(&self, row: usize, column: usize) -> Kind {
        self.index(row, column).map_or(Kind::Typed, |index| self.cells[index].kind)
    }

    /// Whether a cell is meant as a number or a duration, valid or not.
    pub fn is_numeric(&self, row: usize, column: usize) -> bool {
        self.index(row, column).is_some_and(|index| self.cells[index].is_numeric)
    }

    pub fn is_struck(&self, row: usize, column: usize) -> bool {
        self.index(row, column).is_some_and(|index| self.cells[index].is_struck)
    }

    pub fn has_struck_cells(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_struck)
    }

    pub fn numeric_cells(&self, row: usize) -> usize {
        self.cells[self.rows[row].1.clone()].iter().filter(|cell| cell.is_numeric).count()
    }

    pub fn has_numbers(&self) -> bool {
        self.cells.iter().any(|cell| cell.is_numeric)
    }

    pub fn is_row_hidden(&self, row: usize) -> bool {
        covers(&self.hidden_rows, self.rows[row].0)
    }

    pub fn is_column_hidden(&self, column: usize) -> bool {
        covers(&self.hidden_columns, column)
    }

    /// Whether no empty row lies between this one and the one before.
    pub fn follows_directly(&self, row: usize) -> bool {
        row > 0 && self.rows[row - 1].0 + 1 == self.rows[row].0
    }

    /// A row's number in the file, from 1.
    pub fn number(&self, row: usize) -> usize {
        self.rows[row].0
    }

    /// Where a row is, such as `line 7`.
    pub fn place(&self, row: usize) -> Place {
        self.row_place(self.number(row))
    }

    /// Where a cell is, such as `cell C7` or `line 7, column 3`.
    pub fn cell_place(&self, row: usize, column: usize, heading: &str) -> Place {
        let (number, heading) = (self.number(row), (!heading.is_empty()).then(|| quoted(heading)));
        let words = match (self.addressing, heading) {
            (Addressing::Sheet, None) => format!("cell {}{number}", letters(column)),
            (Addressing::Sheet, Some(heading)) => {
                format!("cell {}{number}, column {heading}", letters(column))
            }
            (_, None) => format!("{}, column {}", self.place(row), column + 1),
            (_, Some(heading)) => format!("{}, column {heading}", self.place(row)),
        };
        Place::in_table(Some(number), Some(column + 1), words)
    }

    fn row_place(&self, number: usize) -> Place {
        let noun = match self.addressing {
            Addressing::Lines => "line",
            Addressing::Sheet => "row",
            Addressing::Items => "item",
        };
        Place::in_table(Some(number), None, format!("{noun} {number}"))
    }

    fn index(&self, row: usize, column: usize) -> Option<usize> {
        self.rows.get(row)?.1.clone().nth(column)
    }
}

/// The ranges must be in order.
fn covers(ranges: &[Range<usize>], index: usize) -> bool {
    let next = ranges.partition_point(|range| range.end <= index);
    ranges.get(next).is_some_and(|range| range.contains(&index))
}

pub fn too_large() -> Error {
    Error::too_large(format_args!(
        "the table is larger than the limits of {MAX_JOBS} jobs and {MAX_MACHINES} machines, or of {MOST_LIST_ROWS} rows in a list of operations"
    ))
}

/// The moment that a spreadsheet stores as this number of days, to the second.
pub fn day_number(days: f64) -> Option<DateTime> {
    let since = SignedDuration::try_from_secs_f64((days * 86_400.0).round()).ok()?;
    DAY_ZERO.checked_add(since).ok()
}

/// A spreadsheet's name for a column.
pub fn letters(column: usize) -> String {
    let last = char::from(b'A' + (column % 26) as u8);
    if column < 26 { last.to_string() } else { format!("{}{last}", letters(column / 26 - 1)) }
}
