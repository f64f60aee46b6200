//! The roles that the settings give, which need no weighing.

use pfsp_settings::{Doubt, DoubtKind, Error, Setting, phrase};
use pfsp_text::account::{Account, listed};
use pfsp_text::grid::Grid;
use pfsp_text::names::{misspelt, quoted, same_name, split_names};

use crate::heading::Heading;
use crate::line::Line;
use crate::role::{Role, SETUP_OF};
use crate::table::Table;

/// Rows or columns, by their indices.
struct Found {
    are_rows: bool,
    indices: Vec<usize>,
}

/// `whole` is the grid with any tables beside this one.
pub(crate) fn take_roles(
    table: &mut Table<'_>,
    whole: &Grid,
    account: &mut Account,
) -> Result<(), Error> {
    let mut all = pfsp_settings::Settings::default();
    all.reading = table.settings().clone();
    for (role, setting) in Role::with_settings() {
        for name in all.get(setting) {
            let found = called(table, &name, role == Role::IGNORED);
            if found.indices.is_empty() && role == Role::IGNORED {
                nothing_to_ignore(table, whole, &name, account);
                continue;
            }
            let mut columns =
                found.indices.iter().filter(|_| !found.are_rows).map(|&it| &table.fields[it]);
            if let Some(line) = columns.find(|line| line.is_settled && line.role != role) {
                let title = line.title();
                return Err(Error::invalid(phrase![
                    title,
                    " is named by ",
                    setting,
                    " and by another flag or keyword."
                ]));
            }
            give(table, &found, role, setting, &name)?;
        }
    }
    for (name, word) in &table.settings().role {
        let owner =
            word.trim().strip_prefix(SETUP_OF).map(|owner| (owner, called(table, owner, false)));
        let role = match owner {
            Some((owner, found)) => {
                let &index =
                    found.indices.first().ok_or_else(|| unknown(table, Setting::Role, owner))?;
                Role::Setup(table.line_mut(found.are_rows, index).number())
            }
            None => Role::named(word).ok_or_else(|| {
                let (word, all) = (quoted(word), Role::words().collect::<Vec<_>>().join(", "));
                Error::invalid(format!(
                    "{word} is not a role. They are {all}, and {SETUP_OF}MACHINE."
                ))
                .in_setting(Setting::Role)
            })?,
        };
        // The last word counts, so a line that had the role before is weighed afresh.
        for line in table
            .records
            .iter_mut()
            .chain(&mut table.fields)
            .filter(|it| it.role == role && role.is_single())
        {
            (line.role, line.is_settled) = (Role::Times, false);
        }
        give(table, &called(table, name, false), role, Setting::Role, name)?;
    }
    Ok(())
}

/// That is no fault, since a daily script may leave out the rows that are done, and today none is.
fn nothing_to_ignore(table: &Table<'_>, whole: &Grid, name: &str, account: &mut Account) {
    let has_it = |grid: &Grid| {
        (0..grid.height()).any(|row| grid.filled(row).any(|(_, it)| same_name(it, name)))
    };
    if table.context.changeovers.iter().map(|it| &it.grid).chain([whole]).any(has_it) {
        return;
    }
    account.note(format!("nothing to leave out as {}", quoted(name)));
    let said = || table.settings().ignore.iter().chain(&table.settings().keep);
    let mut open = table.fields.iter().filter(|column| !said().any(|it| column.is_called(it)));
    if let Some(column) = open.find(|column| misspelt(name, [column.name()]).is_some()) {
        let problem =
            format!("nothing is called {}, but {} nearly is.", quoted(name), column.title());
        account.warn(column.doubt(DoubtKind::NotTimes, problem, &[Role::IGNORED]));
    }
}

fn give(
    table: &mut Table<'_>,
    found: &Found,
    role: Role,
    setting: Setting,
    name: &str,
) -> Result<(), Error> {
    if found.indices.is_empty() {
        return Err(unknown(table, setting, name));
    }
    if role.is_single() && !found.are_rows && found.indices.len() > 1 {
        let problem = phrase![
            "several columns are called ",
            quoted(name),
            ". Give ",
            setting,
            " the number of one."
        ];
        return Err(Doubt::new(DoubtKind::Extra, problem).into());
    }
    for &index in &found.indices {
        let line = table.line_mut(found.are_rows, index);
        (line.role, line.is_settled, line.is_kept) = (role, true, role == Role::Times);
    }
    Ok(())
}

/// The names that the settings give for the machines, with lists taken apart.
pub(crate) fn machine_names(table: &Table<'_>) -> Vec<String> {
    let names = |list: &String| match columns_called(table, list).is_empty() {
        true => split_names(list),
        false => vec![list.clone()],
    };
    table.settings().machines.iter().flat_map(names).collect()
}

/// They are columns, or else rows. Returns whether they are rows.
pub(crate) fn take_machines(table: &mut Table<'_>) -> Result<bool, Error> {
    let (mut places, mut are_rows) = (Vec::new(), None);
    for name in machine_names(table) {
        let range = name.split_once("..").filter(|_| columns_called(table, &name).is_empty());
        let (first, last) = range.unwrap_or((&name, &name));
        let are_rows = *are_rows.get_or_insert_with(|| columns_called(table, first).is_empty());
        let find = |name: &str| {
            let found = if are_rows {
                rows_called(table, name, false)
            } else {
                columns_called(table, name)
            };
            found.first().copied().ok_or_else(|| unknown(table, Setting::Machines, name))
        };
        let (first, last) = (find(first)?, find(last)?);
        let mut span: Vec<usize> = (first.min(last)..=first.max(last)).collect();
        if first > last {
            span.reverse();
        }
        for place in span {
            let line = table.line_mut(are_rows, place);
            if first != last && line.role != Role::Times {
                continue;
            }
            if places.contains(&place) || (line.is_settled && line.role != Role::Times) {
                return Err(Error::invalid(phrase![
                    line.title(),
                    " is named twice, once by ",
                    Setting::Machines,
                    "."
                ]));
            }
            (line.role, line.is_settled) = (Role::Times, true);
            places.push(place);
        }
    }
    table.stated_machines = places;
    Ok(are_rows == Some(true))
}

/// Columns come before rows. With `by_any_text`, a status such as `done` finds its rows.
fn called(table: &Table<'_>, name: &str, by_any_text: bool) -> Found {
    match columns_called(table, name) {
        none if none.is_empty() => {
            Found { are_rows: true, indices: rows_called(table, name, by_any_text) }
        }
        indices => Found { are_rows: false, indices },
    }
}

/// By heading or, if that is nobody's, by number.
pub(crate) fn columns_called(table: &Table<'_>, name: &str) -> Vec<usize> {
    let number = name.strip_prefix("column ").unwrap_or(name).parse().ok();
    let tests: [&dyn Fn(&Line<'_>) -> bool; 3] =
        [&|line| same_name(&line.heading.text, name), &|line| line.is_called(name), &|line| {
            number == Some(line.number())
        }];
    let having = |test: &dyn Fn(&Line<'_>) -> bool| -> Vec<usize> {
        table.fields.iter().filter(|line| test(line)).map(|line| line.index).collect()
    };
    let found = tests.into_iter().map(having).find(|found| !found.is_empty());
    found.filter(|_| !name.trim().is_empty()).unwrap_or_default()
}

/// The number in `row 7`, `line 7` or `item 7`.
pub(crate) fn row_number(name: &str) -> Option<usize> {
    let (noun, number) = name.trim().split_once(' ')?;
    ["row", "line", "item"].iter().find(|own| own.eq_ignore_ascii_case(noun))?;
    number.trim().parse().ok()
}

/// By a label in its first cells or, if that is nobody's, by its place.
fn rows_called(table: &Table<'_>, name: &str, by_any_text: bool) -> Vec<usize> {
    let grid = table.grid;
    let is_called = |&row: &usize| {
        let cells = grid.filled(row).take(if by_any_text { usize::MAX } else { 2 });
        let labels = cells.filter(|&(column, _)| column == 0 || !grid.is_numeric(row, column));
        labels
            .map(|(_, text)| Heading::new(text))
            .any(|it| same_name(&it.text, name) || same_name(&it.name, name))
    };
    let labelled: Vec<usize> = table.body.clone().filter(is_called).collect();
    let by_place = (0..grid.height()).filter(|&row| row_number(name) == Some(grid.number(row)));
    if labelled.is_empty() { by_place.collect() } else { labelled }
}

fn unknown(table: &Table<'_>, setting: Setting, name: &str) -> Error {
    let headings =
        table.fields.iter().map(|field| &field.heading.text).filter(|text| !text.is_empty());
    let known = match table.has_header {
        true => format!("Its headings are {}", listed(headings.map(|text| quoted(text)))),
        false => format!("Its columns are 1 to {}", table.fields.len()),
    };
    Error::invalid(phrase!["it has no column ", quoted(name), " for ", setting, ". ", known, "."])
}
