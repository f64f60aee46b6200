//! Scratch tables beside the real one.

use std::ops::Range;

use pfsp_settings::{ReadSettings, Result};
use pfsp_text::internal::grid::letters;
use pfsp_text::internal::{Account, Addressing, Grid, same_name};
use pfsp_text::split_names;

use crate::language::words::heads_ids;
use crate::model::Cell;

pub(crate) const ANOTHER_TABLE: &str = "another table, with numbers";
/// A table's headings are within this many rows of the top.
const TOP: usize = 30;

/// Columns with no empty one between them.
struct Block<'a> {
    grid: &'a Grid,
    columns: Range<usize>,
    /// Those that have a number in these columns.
    rows: Vec<usize>,
}

/// The grid without the tables that stand beside its main one; `None` if there are none.
pub(crate) fn without_side_tables(
    grid: &Grid,
    settings: &ReadSettings,
    account: &mut Account,
) -> Result<Option<Grid>> {
    let blocks = blocks(grid);
    let ReadSettings { names, due, release, weight, family, quantity, keep, role, .. } = settings;
    let stated = [names, due, release, weight, family, quantity].into_iter().flatten().chain(keep);
    let stated = stated
        .chain(role.iter().filter(|(_, word)| word != "ignored").map(|(name, _)| name))
        .cloned();
    let stated: Vec<String> =
        stated.chain(settings.machines.iter().flat_map(|list| split_names(list))).collect();
    let is_named = |block: &Block| {
        stated.iter().any(|name| {
            let number = name.strip_prefix("column ").unwrap_or(name).parse::<usize>();
            number.is_ok_and(|number| block.columns.contains(&number.wrapping_sub(1)))
                || block.headings().any(|heading| same_name(heading, name))
        })
    };
    let rank = |block: &&Block| {
        (block.has_labels() && is_named(block), block.has_corner(), block.numbers())
    };
    let Some(main) = blocks.iter().rev().max_by_key(rank) else { return Ok(None) };
    let is_side = |block: &&Block| {
        block.columns != main.columns && !is_named(block) && block.is_apart_from(main)
    };
    let sides: Vec<&Block> = blocks.iter().filter(is_side).collect();
    for Block { columns, .. } in &sides {
        let name = |column: usize| match grid.addressing {
            Addressing::Sheet => letters(column),
            _ => (column + 1).to_string(),
        };
        let title = match columns.len() {
            1 => format!("column {}", name(columns.start)),
            _ => format!("columns {} to {}", name(columns.start), name(columns.end - 1)),
        };
        account.leave_out(title, ANOTHER_TABLE);
    }
    let is_kept = |column| !sides.iter().any(|side| side.columns.contains(&column));
    (!sides.is_empty()).then(|| grid.with_columns(is_kept)).transpose()
}

/// Those that have numbers.
fn blocks(grid: &Grid) -> Vec<Block<'_>> {
    let is_used = |column: usize| (0..grid.height()).any(|row| !grid.text(row, column).is_empty());
    let used: Vec<usize> = (0..grid.width()).filter(|&column| is_used(column)).collect();
    let block = |run: &[usize]| {
        let columns = run[0]..run[0] + run.len();
        let has_number = |&row: &usize| columns.clone().any(|column| grid.is_numeric(row, column));
        let rows: Vec<usize> = (0..grid.height()).filter(has_number).collect();
        (!rows.is_empty()).then_some(Block { grid, columns, rows })
    };
    used.chunk_by(|left, right| left + 1 == *right).filter_map(block).collect()
}

impl Block<'_> {
    fn cells(&self, rows: impl Iterator<Item = usize>) -> impl Iterator<Item = Cell<'_>> {
        let grid = self.grid;
        rows.flat_map(move |row| self.columns.clone().map(move |column| Cell { grid, row, column }))
    }

    fn headings(&self) -> impl Iterator<Item = &str> {
        let texts = self.cells(0..self.grid.height().min(TOP)).filter(|cell| !cell.is_numeric());
        texts.map(Cell::text).filter(|text| !text.is_empty())
    }

    fn numbers(&self) -> usize {
        self.cells(self.rows.iter().copied()).filter(|cell| cell.is_numeric()).count()
    }

    fn has_corner(&self) -> bool {
        self.columns.len() > 1
            && (0..=self.rows[0]).any(|row| heads_ids(self.grid.text(row, self.columns.start)))
    }

    /// Whether most of its rows begin with a text.
    fn has_labels(&self) -> bool {
        let (grid, first) = (self.grid, self.columns.start);
        let is_labelled =
            |&&row: &&usize| !grid.text(row, first).is_empty() && !grid.is_numeric(row, first);
        2 * self.rows.iter().filter(is_labelled).count() > self.rows.len()
    }

    /// Whether it is a table of its own, and not further columns of `main`.
    fn is_apart_from(&self, main: &Self) -> bool {
        let strays = self.rows.iter().filter(|row| main.rows.binary_search(row).is_err()).count();
        let own: Vec<&str> = self.headings().take(self.columns.len()).collect();
        let repeated =
            main.headings().take(main.columns.len()).filter(|heading| own.contains(heading));
        if self.has_labels() {
            self.rows != main.rows || self.has_corner() || repeated.count() > 1
        } else {
            strays > 1 || strays == self.rows.len()
        }
    }
}
