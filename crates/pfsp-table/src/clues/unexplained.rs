//! Numbers and jobs that are left out need a reason. Where the table gives none, they get a warning.

use pfsp_text::internal::{counts_up, quoted};

use crate::language::words::{self, ARTICLE, REMARK, RESOURCES, heads_ids};
use crate::language::{Stated, is_summary, may_not_be_times};
use crate::model::{Cell, Census, Clue, Role, Table, TableLine, Weight};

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
    let are_times_named = !table.stated_machines.is_empty()
        || (is_list && table.fields.iter().any(|field| field.is_kept));
    let is_unexplained = |field: &&TableLine<'a>| {
        let (name, Census { filled, numbers }) = (field.name(), table.census(field));
        let texts = || table.cells(field).map(Cell::text).filter(|text| !text.is_empty());
        let is_described = heads_ids(name) || is_summary(name) || may_not_be_times(&field.heading);
        let is_described = is_described || REMARK.is_in(name) || ARTICLE.is_in(name);
        let are_ids = numbers == filled && (name.is_empty() || counts_up(texts()));
        let times = numbers.max(texts().filter(|text| may_be_time(text)).count());
        !is_described && !are_ids && 4 * times > filled
    };
    let texts = table.fields.iter().filter(|field| field.role == Role::Text && !are_times_named);
    let why = "it has numbers, and nothing says what they are";
    let clue = |field| Clue::likely(field, Role::Text, why, &[Role::Times]);
    texts.filter(is_unexplained).map(clue).collect()
}

/// Outside the body, a label is a reason, unless the row could be a job. So are headings of its own,
/// and numbers that give the table's size.
pub(super) fn rows(table: &Table) -> Vec<Clue> {
    let (grid, size) = (table.grid, [table.jobs().len(), table.machines().len()]);
    let own_header = (table.body.end..grid.height())
        .find(|&row| grid.numeric_cells(row) == 0 && grid.filled(row).count() > 1);
    let is_explained = |row: &TableLine| {
        let (numbers, is_below) = (grid.numeric_cells(row.index), row.index >= table.body.end);
        let is_size = |cell: Cell| cell.text().parse().is_ok_and(|count| size.contains(&count));
        match row.filled().find(|cell| !cell.is_numeric()).map(Cell::text) {
            _ if numbers == 0 || own_header.is_some_and(|header| header < row.index) => true,
            Some(label) if is_summary(label) || RESOURCES.is_in(label) => true,
            Some(_) if table.has_header && !is_below => true,
            Some(_) => numbers == 1 || 2 * numbers < row.filled().count(),
            None => (numbers == 1 && is_below) || row.filled().all(is_size),
        }
    };
    let found = format!("the {} jobs and {} machines that were found", size[0], size[1]);
    let why = format!("it has numbers, and they are not the size of {found}");
    let clue = |row: &TableLine| {
        let has_time = |field: &TableLine| !field.is_row && row.cell(field.index).is_numeric();
        let may_be_job = table.machines().into_iter().all(has_time);
        Clue::likely(row, row.role, &why, if may_be_job { &[Role::Times] } else { &[] })
    };
    table.rows_outside().filter(|row| !is_explained(row)).map(clue).collect()
}

/// The body begins and ends with times. A row that touches it and is named as the jobs are may be a
/// job whose times were forgotten.
pub(super) fn jobs_without_times(table: &Table) -> Vec<Clue> {
    let (grid, body) = (table.grid, &table.body);
    let Some(names) = table.field_with(Role::Names).filter(|names| !names.is_row) else {
        return Vec::new();
    };
    let shape = |name: &str| (name.split_whitespace().count(), words::has_digit(name));
    let shapes: Vec<_> = body.clone().map(|row| shape(names.cell(row).text())).collect();
    // `Seat post` may follow `Frame`, but `Page 1` and `Approved` are no names beside `A-101`.
    let is_like_a_name = |name: &str| {
        let (count, has_digit) = shape(name);
        let fits =
            |own: &(usize, bool)| has_digit == own.1 && count <= own.0 + usize::from(!has_digit);
        name.bytes().all(|byte| byte.is_ascii_digit())
            || !name.contains(':') && shapes.iter().any(fits)
    };
    let is_of_the_table = |cell: Cell| {
        let mut columns = table.lines().filter(|line| !line.is_row && line.index == cell.column);
        columns.any(|column| {
            !column.name().is_empty() && (column.role != Role::Times || cell.is_blank())
        })
    };
    let may_be_job = |row: &&TableLine| {
        let name = names.cell(row.index).text();
        let touches = match row.index < body.start {
            true => table.lines().any(|own| own.role == Role::Header && own.index < row.index),
            false => (body.end..=row.index).all(|own| grid.follows_directly(own)),
        };
        let is_label = name.ends_with([':', '.', '!'])
            || is_summary(name)
            || REMARK.begins(name)
            || RESOURCES.is_in(name);
        let has_more = row.filled().count() > 1;
        touches
            && name.contains(char::is_alphanumeric)
            && !is_label
            && row.filled().all(|cell| cell.column == names.index || is_of_the_table(cell))
            && (has_more || row.index >= body.end && is_like_a_name(name))
    };
    let clue = |row: &TableLine| {
        let why =
            format!("{} may be a job, but has no times", quoted(names.cell(row.index).text()));
        Clue::likely(row, row.role, &why, &[]).weighing(Weight::Word)
    };
    table.rows_outside().filter(|_| !grid.spaced).filter(may_be_job).map(clue).collect()
}
