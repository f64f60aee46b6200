//! Changeovers with the family before at the side and the family after on top. A sheet may have
//! several, below or beside each other.

use std::collections::HashSet;
use std::ops::Range;

use pfsp_text::internal::{Account, Grid, folded};

use super::sheet::{Entry, Sheet};
use super::titles::machines_in;
use crate::language::words::{FAMILY, FILLER, FROM, MACHINE, SETUP, TO, Words};
use crate::language::{Heading, Stated, unit_in_title};
use crate::model::Cell;

struct Matrix {
    header: usize,
    /// The column of the families before.
    side: usize,
    columns: Range<usize>,
    rows: Range<usize>,
}

/// Whether a matrix has the sheet's first numbers. Numbered jobs on numbered machines look the same, so there a word must say that it is changeovers.
pub(super) fn is_evident(grid: &Grid, sheet_name: &str) -> bool {
    let first_numbers = (0..grid.height()).find(|&row| grid.numeric_cells(row) > 0).unwrap_or(0);
    let headers = first_numbers.saturating_sub(1)..grid.height().min(first_numbers + 1);
    let Some(matrix) = headers.flat_map(|row| starting_in(grid, row)).next() else { return false };
    let titles = matrix.titles(grid, 0, sheet_name);
    !grid.is_numeric(matrix.header, matrix.columns.start)
        || titles.iter().any(|title| SETUP.is_in(title) || FROM.is_in(title))
}

pub(super) fn entries<'a>(sheet: &Sheet<'a>, account: &mut Account) -> Vec<Entry<'a>> {
    let (grid, sheet_name) = (&sheet.own.grid, &sheet.own.name);
    let (mut entries, mut row, mut free_from) = (Vec::new(), 0, 0);
    while row < grid.height() {
        let matrices = starting_in(grid, row);
        for matrix in &matrices {
            let titles = matrix.titles(grid, free_from, sheet_name);
            let unit_in = |title: &&str| Heading::new(title).unit.unit().or(unit_in_title(title));
            let unit = titles.iter().find_map(unit_in).map_or(Stated::Nothing, Stated::Time);
            let is_turned = matrix.is_turned(grid, free_from);
            // The machines may have a column of their own.
            let label = |row: usize| grid.text(row, matrix.side.wrapping_sub(1));
            let is_headed = MACHINE.begins(label(matrix.header));
            let is_machine =
                |text: &&str| !text.is_empty() && (is_headed || sheet.machine(text).is_some());
            let beside = |row: usize| Some(label(row)).filter(is_machine).map(|own| vec![own]);
            let corner = grid.text(matrix.header, matrix.side);
            let mut machines = beside(matrix.rows.start)
                .unwrap_or_else(|| machines_in(corner, &titles, sheet, account));
            for row in matrix.rows.clone() {
                machines = beside(row).unwrap_or(machines);
                for column in matrix.columns.clone() {
                    let (side, top) =
                        (grid.text(row, matrix.side), grid.text(matrix.header, column));
                    let (from, to) = if is_turned { (top, side) } else { (side, top) };
                    let cell = Cell { grid, row, column };
                    entries.extend(machines.iter().map(|machine| Entry {
                        machine,
                        from,
                        to,
                        cell,
                        unit,
                    }));
                }
            }
        }
        let end = matrices.iter().map(|matrix| matrix.rows.end).max();
        (row, free_from) = end.map_or((row + 1, free_from), |end| (end, end));
    }
    entries
}

/// The matrices whose header is this row.
fn starting_in(grid: &Grid, header: usize) -> Vec<Matrix> {
    let (mut matrices, mut side) = (Vec::new(), 0);
    while side + 1 < grid.length(header) {
        // The side is the first column of a block, or the second or third after labels.
        let begins_block =
            side < 3 || (1..=2).any(|back| grid.text(header, side - back).is_empty());
        let matrix = begins_block.then(|| Matrix::at(grid, header, side)).flatten();
        side = matrix.as_ref().map_or(side + 1, |matrix| matrix.columns.end);
        matrices.extend(matrix);
    }
    matrices
}

impl Matrix {
    fn at(grid: &Grid, header: usize, side: usize) -> Option<Self> {
        let end = (side + 1..).find(|&column| grid.text(header, column).is_empty())?;
        // A row of units may follow the header, and columns of notes the families.
        let first = header + 1 + usize::from(grid.text(header + 1, side).is_empty());
        let is_note = |&column: &usize| {
            let cells = (first..first + 2).map(|row| Cell { grid, row, column });
            !cells.clone().any(Cell::is_numeric) && !cells.clone().all(Cell::is_blank)
        };
        let columns = side + 1..end - (side + 1..end).rev().take_while(is_note).count();
        let top: HashSet<String> =
            columns.clone().map(|column| folded(grid.text(header, column))).collect();
        // A row with a slip in it is still a row, so that the error can point to the slip.
        let slips = usize::from(!columns.clone().any(|column| grid.is_numeric(header, column)));
        let belongs = |&row: &usize| {
            let cells = || columns.clone().map(|column| Cell { grid, row, column });
            let is_family = top.contains(&folded(grid.text(row, side)));
            let is_header = cells().all(|cell| cell.text() == grid.text(header, cell.column));
            let texts = cells().filter(|cell| !cell.is_numeric() && !cell.is_blank()).count();
            let goes_on = grid.follows_directly(row) && !is_header && cells().any(Cell::is_numeric);
            let fits = if is_family { texts <= slips } else { texts == 0 && goes_on };
            fits && !grid.text(row, side).is_empty()
        };
        let mut first_rows = (first..grid.height()).take(3).take_while(belongs);
        first_rows.find(|&row| top.contains(&folded(grid.text(row, side))))?;
        let rows = first..first + (first..grid.height()).take_while(belongs).count();
        let at_side: HashSet<String> =
            rows.clone().map(|row| folded(grid.text(row, side))).collect();
        let shared = top.intersection(&at_side).count();
        let is_square = top.len() == columns.len() && top.len() > 1 && 2 * shared >= top.len();
        is_square.then_some(Self { header, side, columns, rows })
    }

    /// Whether its labels put the family before on top. The rows from `first` on are its own.
    fn is_turned(&self, grid: &Grid, first: usize) -> bool {
        let corner = grid.text(self.header, self.side);
        if let Some((to, from)) = TO.position(corner).zip(FROM.position(corner)) {
            return to < from;
        }
        let says = |kind: Words, text: &str| kind.is_all_of(text, &[FAMILY, FILLER]);
        let above = self.header.checked_sub(1).filter(|&row| row >= first);
        above.is_some_and(|row| {
            self.columns.clone().any(|column| says(FROM, grid.text(row, column)))
        }) && (self.header..self.rows.end).any(|row| {
            (self.side.saturating_sub(1)..=self.side).any(|column| says(TO, grid.text(row, column)))
        })
    }

    /// From the nearest on: the corner, the texts above it since row `first`, and the sheet's name.
    fn titles<'a>(&self, grid: &'a Grid, first: usize, sheet_name: &'a str) -> Vec<&'a str> {
        let above = (first..self.header).rev().take(3).flat_map(|row| {
            (self.side.saturating_sub(1)..self.columns.end)
                .map(move |column| grid.text(row, column))
        });
        let corner = grid.text(self.header, self.side);
        let all = [corner].into_iter().chain(above).chain([sheet_name]);
        all.filter(|title| !title.is_empty()).collect()
    }
}
