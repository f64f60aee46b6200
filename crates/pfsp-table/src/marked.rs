//! Lines that a workbook hides or strikes through.

use pfsp_settings::{Doubt, DoubtKind, ReadOrSkip, Setting};
use pfsp_text::account::{Account, listed};

use crate::cell::Cell;
use crate::line::Line;
use crate::role::Role;
use crate::stated::machine_names;
use crate::table::Table;

/// Unless the settings say otherwise, what is hidden is left out and what is struck through is read,
/// both with a warning.
pub(crate) fn take_marks(table: &mut Table<'_>, account: &mut Account) {
    let (grid, settings, machines) = (table.grid, table.settings(), machine_names(table));
    let is_hidden = |line: &Line<'_>| {
        if line.is_row { grid.is_row_hidden(line.index) } else { grid.is_column_hidden(line.index) }
    };
    let has_struck = grid.has_struck_cells();
    let is_struck = |line: &Line<'_>| {
        let marks = || line.filled().map(|cell| grid.is_struck(cell.row, cell.column));
        // People often strike through only a job's name, or a machine's heading.
        let is_across = |cell: Cell<'_>| match line.is_row {
            true => (0..cell.row)
                .any(|row| !table.body.contains(&row) && grid.is_struck(row, cell.column)),
            false => table.body.contains(&cell.row),
        };
        let is_label =
            |it: Cell<'_>| !it.is_numeric() && grid.is_struck(it.row, it.column) && !is_across(it);
        has_struck
            && (line.filled().take(2).any(is_label)
                || 3 * marks().filter(|&is| is).count() > 2 * marks().count())
    };
    let marks: [(_, &dyn Fn(&Line<'_>) -> bool); 2] = [
        (
            (
                DoubtKind::Hidden,
                Setting::Hidden,
                settings.hidden,
                Role::HIDDEN,
                "what is hidden or filtered out was left out",
            ),
            &is_hidden,
        ),
        (
            (
                DoubtKind::Struck,
                Setting::Struck,
                settings.struck,
                Role::LeftOut("struck through"),
                "what is struck through was read",
            ),
            &is_struck,
        ),
    ];
    for ((kind, setting, choice, role, what), is_marked) in marks {
        let mut with_numbers = Vec::new();
        let is_skipped = choice.map_or(role == Role::HIDDEN, |choice| choice == ReadOrSkip::Skip);
        for line in table.records.iter_mut().chain(&mut table.fields) {
            if line.is_open()
                && is_marked(line)
                && line.filled().next().is_some()
                && !machines.iter().any(|it| line.is_called(it))
            {
                let has_numbers = line.filled().any(|it| {
                    it.is_numeric() || it.text().starts_with(|c: char| c.is_ascii_digit())
                });
                with_numbers.extend(has_numbers.then(|| line.title()));
                line.role = if is_skipped { role } else { line.role };
            }
        }
        if choice.is_none() && !with_numbers.is_empty() {
            let doubt = Doubt::new(kind, format!("{what}: {}.", listed(with_numbers)));
            account.warn(
                doubt
                    .offer("take it", setting.to("read"))
                    .offer("leave it out", setting.to("skip")),
            );
        }
    }
}
