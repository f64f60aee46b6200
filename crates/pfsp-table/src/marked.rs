//! Lines that a workbook hides or strikes through.

use pfsp_settings::{Doubt, DoubtKind, ReadOrSkip, Setting};
use pfsp_text::internal::{Account, listed};

use crate::model::{Cell, Role, Table, TableLine};
use crate::stated::machine_names;

/// Unless the settings say otherwise, what is hidden is left out and what is struck through is read,
/// both with a warning.
pub(crate) fn take_marks(table: &mut Table, account: &mut Account) {
    let (grid, settings, machines) = (table.grid, table.settings(), machine_names(table));
    let is_hidden = |line: &TableLine| {
        if line.is_row { grid.is_row_hidden(line.index) } else { grid.is_column_hidden(line.index) }
    };
    let has_struck = grid.has_struck_cells();
    let is_struck = |cell: Cell| grid.is_struck(cell.row, cell.column);
    let is_struck_out = |line: &TableLine| {
        // People often strike through only a job's name, or a machine's heading.
        let heads = |cell: Cell| (0..cell.row).filter(|row| !table.body.contains(row));
        let is_across = |cell: Cell| match line.is_row {
            true => heads(cell).any(|row| is_struck(Cell { row, ..cell })),
            false => table.body.contains(&cell.row),
        };
        let is_label = |cell: Cell| !cell.is_numeric() && is_struck(cell) && !is_across(cell);
        let struck = || line.filled().filter(|&cell| is_struck(cell)).count();
        has_struck
            && (line.filled().take(2).any(is_label) || 3 * struck() > 2 * line.filled().count())
    };
    let mut take = |role: Role, choice: Option<_>, is_marked: &dyn Fn(&TableLine) -> bool| {
        let (mut with_numbers, is_hidden) = (Vec::new(), role == Role::HIDDEN);
        let is_skipped = choice.map_or(is_hidden, |choice| choice == ReadOrSkip::Skip);
        let is_number =
            |cell: Cell| cell.is_numeric() || cell.text().as_bytes()[0].is_ascii_digit();
        for line in table.records.iter_mut().chain(&mut table.fields) {
            let is_free = || line.is_open() && !machines.iter().any(|name| line.heading.is(name));
            if is_marked(line) && line.filled().next().is_some() && is_free() {
                with_numbers.extend(line.filled().any(is_number).then(|| line.title()));
                line.role = if is_skipped { role } else { line.role };
            }
        }
        let (kind, setting, what) = match is_hidden {
            true => (DoubtKind::Hidden, Setting::Hidden, "hidden or filtered out was left out"),
            false => (DoubtKind::Struck, Setting::Struck, "struck through was read"),
        };
        if choice.is_none() && !with_numbers.is_empty() {
            let doubt = Doubt::new(kind, format!("what is {what}: {}.", listed(with_numbers)));
            let doubt = doubt.offer("take it", setting.to("read"));
            account.warn(doubt.offer("leave it out", setting.to("skip")));
        }
    };
    take(Role::HIDDEN, settings.hidden, &is_hidden);
    take(Role::LeftOut("struck through"), settings.struck, &is_struck_out);
}
