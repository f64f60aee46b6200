//! From a sheet's cells, with their formulas and marks, to a grid.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use pfsp_settings::Error;
use pfsp_text::internal::grid::{Addressing, Grid, Kind, MOST_LINES, too_large};

/// A row and a column, from 0.
pub(super) type Position = (usize, usize);

/// Takes a sheet's name, whether it is a visible worksheet, and the way to read it.
pub(super) type TakeSheet<'a> = dyn FnMut(&str, bool, &mut dyn FnMut() -> Result<Grid, Error>) + 'a;

/// What a cell's style says.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Look {
    /// What a number in it is.
    pub(super) kind: Option<Kind>,
    pub(super) is_struck: bool,
}

#[derive(Clone, Default)]
pub(super) struct Cell {
    /// `None` if it has no saved value.
    pub(super) text: Option<String>,
    pub(super) is_number: bool,
    pub(super) is_formula: bool,
    pub(super) look: Look,
    /// The last cell of the merged area that it begins.
    pub(super) merged_to: Option<Position>,
}

/// Takes cells row by row.
pub(super) struct Filler {
    /// Both from 0.
    pub(super) hidden_rows: Vec<Range<usize>>,
    pub(super) hidden_columns: Vec<Range<usize>>,
    /// Whether the file says that its formulas' saved values cannot be trusted.
    pub(super) is_stale: bool,
    grid: Grid,
    row: usize,
    cells: Vec<(String, Kind)>,
    struck: Vec<usize>,
    /// By column: the last row of a merged area, and what its cells show.
    merged: BTreeMap<usize, (usize, (String, Kind))>,
    /// The columns in which a formula has another number than 0.
    calculated: HashSet<usize>,
}

impl Filler {
    pub(super) fn new() -> Self {
        let (hidden_rows, hidden_columns, cells, struck, merged, calculated) = Default::default();
        let grid = Grid::new(Addressing::Sheet);
        Self {
            hidden_rows,
            hidden_columns,
            is_stale: false,
            grid,
            row: 0,
            cells,
            struck,
            merged,
            calculated,
        }
    }

    pub(super) fn add(&mut self, (row, column): Position, cell: &Cell) -> Result<(), Error> {
        let (text, kind) = match cell.text.as_deref() {
            None if cell.is_formula => ("=", Kind::Unsaved),
            None | Some("") => return Ok(()),
            Some(text @ ("0" | "0:00")) if cell.is_formula => (text, Kind::SuspectZero),
            Some(text) if cell.is_number => (text, cell.look.kind.unwrap_or(Kind::Stored)),
            Some(text) => (text, Kind::Typed),
        };
        if cell.is_formula && !matches!(kind, Kind::Unsaved | Kind::SuspectZero) {
            self.calculated.insert(column);
        }
        if row != self.row {
            self.end_row()?;
            self.row = row;
        }
        if let Some((last_row, last_column)) = cell.merged_to {
            self.merged.insert(column, (last_row, (text.into(), kind)));
            // A merged title stays in its first cell.
            for column in (column + 1..=last_column).take_while(|_| kind != Kind::Typed) {
                self.set(column, (text.into(), Kind::MergedAcross))?;
            }
        }
        self.struck.extend(cell.look.is_struck.then_some(column));
        self.set(column, (text.into(), kind))
    }

    pub(super) fn finish(mut self) -> Result<Grid, Error> {
        self.end_row()?;
        let Self { mut hidden_rows, mut hidden_columns, is_stale, mut grid, calculated, .. } = self;
        grid.revise(|column, kind| match kind {
            Kind::SuspectZero if is_stale && !calculated.contains(&column) => Kind::Placeholder,
            Kind::SuspectZero if !calculated.is_empty() => Kind::Stored,
            _ => kind,
        });
        hidden_rows.sort_by_key(|rows| rows.start);
        hidden_columns.sort_by_key(|columns| columns.start);
        grid.hidden_rows = hidden_rows.iter().map(|rows| rows.start + 1..rows.end + 1).collect();
        grid.hidden_columns = hidden_columns;
        Ok(grid)
    }

    fn set(&mut self, column: usize, cell: (String, Kind)) -> Result<(), Error> {
        if column >= MOST_LINES {
            return Err(too_large());
        }
        self.cells.resize(self.cells.len().max(column + 1), (String::new(), Kind::Typed));
        self.cells[column] = cell;
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), Error> {
        self.merged.retain(|_, (last_row, _)| *last_row >= self.row);
        for (column, (_, (text, kind))) in self.merged.clone() {
            if self.cells.get(column).is_none_or(|(own, _)| own.is_empty()) {
                self.set(
                    column,
                    (text, if kind == Kind::Stored { Kind::MergedDown } else { kind }),
                )?;
            }
        }
        self.grid.push(self.row + 1, self.cells.drain(..))?;
        self.grid.strike(self.row + 1, self.struck.drain(..));
        Ok(())
    }
}
