//! Changeovers with the family before at the side and the family after on top. A sheet may have
//! several, below or beside each other.

use std::collections::HashSet;
use std::ops::Range;

use super::{Entry, Names};
use crate::input::account::Account;
use crate::input::grid::Grid;
use crate::input::table::cell::Cell;
use crate::input::table::heading::{Heading, Stated, unit_in_title};
use crate::input::table::words::{self, ALL, FAMILY, FILLER, FROM, MACHINE, SETUP, TO, Words};
use crate::text::{folded, quoted};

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
    (first_numbers.saturating_sub(1)..grid.height().min(first_numbers + 1))
        .flat_map(|row| starting_in(grid, row))
        .next()
        .is_some_and(|matrix| {
            let titles = matrix.titles(grid, 0, sheet_name);
            !grid.is_numeric(matrix.header, matrix.columns.start)
                || titles.iter().any(|title| SETUP.is_in(title) || FROM.is_in(title))
        })
}

pub(super) fn entries<'a>(
    grid: &'a Grid,
    sheet_name: &'a str,
    names: &Names,
    account: &mut Account,
) -> Vec<Entry<'a>> {
    let (mut entries, mut row, mut free_from) = (Vec::new(), 0, 0);
    while row < grid.height() {
        let matrices = starting_in(grid, row);
        for matrix in &matrices {
            let titles = matrix.titles(grid, free_from, sheet_name);
            let unit = titles
                .iter()
                .find_map(|title| Heading::new(title).unit.unit().or(unit_in_title(title)));
            let is_turned = matrix.is_turned(grid, free_from);
            let mut machine = machine_in(&titles, names, account);
            for row in matrix.rows.clone() {
                // The machines may have a column of their own.
                let left = matrix
                    .side
                    .checked_sub(1)
                    .map(|column| (grid.text(matrix.header, column), grid.text(row, column)));
                if let Some((_, name)) = left.filter(|(heading, name)| {
                    !name.is_empty() && (MACHINE.begins(heading) || names.machine(name).is_some())
                }) {
                    machine = name;
                }
                for column in matrix.columns.clone() {
                    let (side, top) =
                        (grid.text(row, matrix.side), grid.text(matrix.header, column));
                    let (from, to) = if is_turned { (top, side) } else { (side, top) };
                    let unit = unit.map_or(Stated::Nothing, Stated::Time);
                    entries.push(Entry {
                        machine,
                        from,
                        to,
                        cell: Cell { grid, row, column },
                        unit,
                    });
                }
            }
        }
        if let Some(end) = matrices.iter().map(|matrix| matrix.rows.end).max() {
            (row, free_from) = (end, end);
        } else {
            row += 1;
        }
    }
    entries
}

/// The part of a title such as `Changeovers on Paint (min)` that is a machine's name; empty if none is.
pub(super) fn machine_in<'a>(titles: &[&'a str], names: &Names, account: &mut Account) -> &'a str {
    let mut mention = None;
    for title in titles {
        let is_break = |c: char| !c.is_alphanumeric();
        let breaks = title.char_indices().filter(|&(_, c)| is_break(c)).take(40);
        let starts = [0].into_iter().chain(breaks.clone().map(|(at, c)| at + c.len_utf8()));
        let ends: Vec<usize> = breaks.map(|(at, _)| at).chain([title.len()]).collect();
        let parts = starts.flat_map(|start| {
            ends.iter().filter(move |&&end| end > start).map(move |&end| start..end)
        });
        let named = parts.filter(|part| names.machines.contains_key(&folded(&title[part.clone()])));
        let Some(part) = named.max_by_key(Range::len) else {
            if ALL.is_all_of(title, &[MACHINE]) {
                return "";
            }
            mention = mention.or_else(|| Some((title, misspelt_machine(title, names)?)));
            continue;
        };
        let rest = format!("{} {}", &title[..part.start], &title[part.end..]);
        let others = words::without(&rest, &[SETUP, FILLER, FROM, TO, MACHINE, FAMILY]);
        if others.iter().all(|word| Stated::read(word).is_some()) {
            return &title[part];
        }
        mention = mention.or(Some((title, title[part].to_owned())));
    }
    if let Some((title, machine)) = mention {
        account.warn(format!(
            "the changeovers under {} were taken for every machine. Write {} or \"all machines\" in their corner.",
            quoted(title),
            quoted(&machine)
        ));
    }
    ""
}

/// The machine whose name a title is, but for one slip.
fn misspelt_machine(title: &str, names: &Names) -> Option<String> {
    let title =
        Some(folded(&Heading::new(title).name)).filter(|it| (4..100).contains(&it.len()))?;
    let is_near = |name: &&String| name.len() < 100 && strsim::osa_distance(&title, name) == 1;
    names.machines.keys().filter(is_near).min().cloned()
}

/// The matrices whose header is this row.
fn starting_in(grid: &Grid, header: usize) -> Vec<Matrix> {
    let (mut matrices, mut side) = (Vec::new(), 0);
    while side + 1 < grid.length(header) {
        // The side is the first column of a block, or the second or third after labels.
        let begins_block =
            side < 3 || (1..=2).any(|back| grid.text(header, side - back).is_empty());
        match begins_block.then(|| Matrix::at(grid, header, side)).flatten() {
            Some(matrix) => {
                side = matrix.columns.end;
                matrices.push(matrix);
            }
            None => side += 1,
        }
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
            !grid.text(row, side).is_empty()
                && cells().filter(|cell| !cell.is_numeric() && !cell.is_blank()).count()
                    <= if is_family { slips } else { 0 }
                && (is_family
                    || (grid.follows_directly(row) && !is_header && cells().any(Cell::is_numeric)))
        };
        let mut first_rows = (first..grid.height()).take(3).take_while(belongs);
        first_rows.find(|&row| top.contains(&folded(grid.text(row, side))))?;
        let rows = first..first + (first..grid.height()).take_while(belongs).count();
        let at_side: HashSet<String> =
            rows.clone().map(|row| folded(grid.text(row, side))).collect();
        let shared = top.intersection(&at_side).count();
        (top.len() == columns.len() && top.len() > 1 && 2 * shared >= top.len()).then_some(Self {
            header,
            side,
            columns,
            rows,
        })
    }

    /// Whether its labels put the family before on top. The rows from `first` on are its own.
    fn is_turned(&self, grid: &Grid, first: usize) -> bool {
        let corner = grid.text(self.header, self.side);
        if let Some((to, from)) = TO.position(corner).zip(FROM.position(corner)) {
            return to < from;
        }
        let says = |kind: Words, text: &str| kind.is_all_of(text, &[FAMILY, FILLER]);
        let above = self.header.checked_sub(1).filter(|&row| row >= first);
        above.is_some_and(|row| self.columns.clone().any(|it| says(FROM, grid.text(row, it))))
            && (self.header..self.rows.end).any(|row| {
                (self.side.saturating_sub(1)..=self.side).any(|it| says(TO, grid.text(row, it)))
            })
    }

    /// From the nearest on: the corner, the texts above it since row `first`, and the sheet's name.
    fn titles<'a>(&self, grid: &'a Grid, first: usize, sheet_name: &'a str) -> Vec<&'a str> {
        let above = (first..self.header).rev().take(3).flat_map(|row| {
            (self.side.saturating_sub(1)..self.columns.end)
                .map(move |column| grid.text(row, column))
        });
        let corner = grid.text(self.header, self.side);
        [corner]
            .into_iter()
            .chain(above)
            .chain([sheet_name])
            .filter(|title| !title.is_empty())
            .collect()
    }
}
