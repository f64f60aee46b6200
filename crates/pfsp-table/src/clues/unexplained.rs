//! Numbers that are left out need a reason. Where the table gives none, they get a warning.

use pfsp_settings::DoubtKind;
use pfsp_text::number::counts_up;

use crate::cell::Cell;
use crate::clue::{Clue, Weight};
use crate::heading::Stated;
use crate::line::Line;
use crate::meaning::{is_summary, may_not_be_times};
use crate::role::Role;
use crate::table::{Census, Table};
use crate::words::{ARTICLE, REMARK, RESOURCES, heads_ids};

/// `25 Minuuttia`, `20-25` or `~25`, but no code such as `3M`, and no other measure such as `12 kg`.
fn may_be_time(text: &str) -> bool {
    let number = text.trim_start_matches(['~', '≈', '<', '>', ' ']);
    let rest = number.trim_start_matches(|c: char| c.is_ascii_digit() || ".,".contains(c));
    let is_range = rest.strip_prefix(['-', '–']).is_some_and(|end| end.parse::<u8>().is_ok());
    let is_worded = !rest.contains(|c: char| c.is_ascii_digit() || c == '×')
        && !rest.starts_with(char::is_uppercase);
    number.starts_with(|c: char| c.is_ascii_digit())
        && number.len() - rest.len() <= 4
        && (is_range || (is_worded && Stated::read(rest).is_none()))
}

/// A heading that says what they are is a reason, and so are ids, and the user's own choice of the times.
pub(super) fn fields<'a>(table: &Table<'a>) -> Vec<Clue> {
    let is_list = table.field_with(Role::Machines).is_some();
    let are_times_named =
        !table.stated_machines.is_empty() || (is_list && table.fields.iter().any(|it| it.is_kept));
    let is_unexplained = |field: &&Line<'a>| {
        let (name, Census { filled, numbers }) = (field.name(), table.census(field));
        let texts = || table.cells(field).map(Cell::text).filter(|text| !text.is_empty());
        let is_described = heads_ids(name)
            || is_summary(name)
            || [REMARK, ARTICLE].iter().any(|it| it.is_in(name))
            || may_not_be_times(&field.heading);
        let are_ids = numbers == filled && (name.is_empty() || counts_up(texts()));
        !is_described
            && !are_ids
            && 4 * numbers.max(texts().filter(|it| may_be_time(it)).count()) > filled
    };
    let texts = table.fields.iter().filter(|field| field.role == Role::Text && !are_times_named);
    let clue = |field| {
        Clue::likely(
            field,
            Role::Text,
            DoubtKind::LeftOut,
            "it has numbers, and nothing says what they are",
            &[Role::Times],
        )
    };
    texts.filter(is_unexplained).map(clue).collect()
}

/// Outside the body, a label is a reason, unless the row could be a job. So are headings of its own,
/// and numbers that give the table's size.
pub(super) fn rows(table: &Table<'_>) -> Vec<Clue> {
    let (grid, size) = (table.grid, [table.jobs().len(), table.machines().len()]);
    let own_header = (table.body.end..grid.height())
        .find(|&row| grid.numeric_cells(row) == 0 && grid.filled(row).count() > 1);
    let is_unexplained = |row: &&Line<'_>| {
        let (numbers, is_below) = (grid.numeric_cells(row.index), row.index >= table.body.end);
        let is_explained = match row.filled().find(|cell| !cell.is_numeric()).map(Cell::text) {
            _ if numbers == 0 || own_header.is_some_and(|header| header < row.index) => true,
            Some(label) if is_summary(label) || RESOURCES.is_in(label) => true,
            Some(_) => {
                numbers == 1
                    || (table.has_header && !is_below)
                    || 2 * numbers < row.filled().count()
            }
            None if numbers == 1 && is_below => true,
            None => row
                .filled()
                .all(|cell| cell.text().parse().is_ok_and(|count| size.contains(&count))),
        };
        !is_explained
    };
    let why = format!(
        "it has numbers, and they are not the size of the {} jobs and {} machines that were found",
        size[0], size[1]
    );
    let clue = |row: &Line<'_>| {
        let may_be_job = table
            .machines()
            .iter()
            .all(|field| !field.is_row && row.cell(field.index).is_numeric());
        Clue::likely(
            row,
            row.role,
            DoubtKind::LeftOut,
            &why,
            &[Role::Times][..usize::from(may_be_job)],
        )
        .weighing(Weight::Hint)
    };
    table.rows_outside().filter(is_unexplained).map(clue).collect()
}
