//! A sheet's table, with the role of each row and column and those that it could have.

use pfsp_io::{LineRole, Role, RoleTable, Rows};
use pfsp_text::names::{same_name, shortened};
use serde_json::{Value, json};

/// At first the page shows so many lines from the start and from the end, and any that are special.
const FIRST_ROWS: usize = 60;
const FIRST_COLUMNS: usize = 60;
const LAST: usize = 3;
/// More would stall the page.
const MOST_CELLS: usize = 150_000;

/// For the lines across the jobs, such as the columns of a table with a row for each job.
const OF_FIELDS: [(Role, &str); 15] = [
    (Role::Times, "Machine times"),
    (Role::Names, "Job names"),
    (Role::Due, "Due dates"),
    (Role::Release, "Earliest starts"),
    (Role::Weight, "Weights"),
    (Role::Priority, "Priorities"),
    (Role::Family, "Families"),
    (Role::Quantity, "Quantities"),
    (Role::Lags, "Drying or transport"),
    (Role::Units, "Units"),
    (Role::Basis, "Per piece or batch"),
    (Role::Machines, "Machine names"),
    (Role::Steps, "Step numbers"),
    (Role::Note, "Note"),
    (Role::IGNORED, "Leave out"),
];
const OF_JOBS: [(Role, &str); 4] = [
    (Role::Times, "Job"),
    (Role::Header, "Headings"),
    (Role::Setups, "Set-ups"),
    (Role::IGNORED, "Leave out"),
];

/// The headings that tell a sheet of this shape from others.
pub(crate) fn shape(table: &RoleTable) -> Vec<&str> {
    jobs_and_fields(table)[1].iter().map(|line| &*line.heading).collect()
}

/// The lines that are jobs, and those across them.
pub(crate) fn jobs_and_fields(table: &RoleTable) -> [&[LineRole]; 2] {
    if rows_are_jobs(table) {
        [table.rows(), table.columns()]
    } else {
        [table.columns(), table.rows()]
    }
}

pub(crate) fn rows_are_jobs(table: &RoleTable) -> bool {
    table.rows_are() != Some(Rows::Machines)
}

pub(crate) fn view(table: &RoleTable, all_rows: bool) -> Value {
    let shown = |lines: &[LineRole], first: usize, most: usize| -> Vec<usize> {
        let is_shown =
            |&at: &usize| at < first || at + LAST >= lines.len() || lines[at].role != Role::Times;
        (0..lines.len()).filter(is_shown).take(most).collect()
    };
    let columns = shown(table.columns(), FIRST_COLUMNS, 4 * FIRST_COLUMNS);
    let rows = match all_rows {
        true => shown(table.rows(), usize::MAX, MOST_CELLS / columns.len().max(1)),
        false => shown(table.rows(), FIRST_ROWS, 4 * FIRST_ROWS),
    };
    let lines = |all: &[LineRole], shown: &[usize], are_jobs: bool| -> Vec<Value> {
        shown.iter().map(|&at| line(all, at, are_jobs)).collect()
    };
    let cells = |&row: &usize| -> Vec<String> {
        columns.iter().map(|&column| shortened(table.cell(row, column))).collect()
    };
    json!({
        "columns": lines(table.columns(), &columns, !rows_are_jobs(table)),
        "rows": lines(table.rows(), &rows, rows_are_jobs(table)),
        "cells": rows.iter().map(cells).collect::<Vec<_>>(),
        "size": [table.rows().len(), table.columns().len()],
    })
}

fn line(all: &[LineRole], at: usize, is_job: bool) -> Value {
    let own = &all[at];
    let usual = if is_job { &OF_JOBS[..] } else { &OF_FIELDS[..] };
    let mut roles: Vec<(Role, String)> = usual.iter().map(|it| (it.0, it.1.into())).collect();
    let near = all.iter().filter(|it| it.role == Role::Times && it.number != own.number && !is_job);
    let near = near.filter(|it| it.number.abs_diff(own.number) <= FIRST_COLUMNS);
    roles.extend(
        near.map(|it| (Role::Setup(it.number), format!("Set-up of {}", shortened(&it.heading)))),
    );
    let (class, otherwise) = match own.role {
        Role::Times | Role::Setup(_) | Role::Setups | Role::Lags => ("times", "Set-ups".into()),
        Role::Header | Role::Names => ("names", "Headings".into()),
        Role::Undecided => ("undecided", "Not decided".into()),
        Role::Text | Role::Note => ("note", "Note".into()),
        Role::LeftOut(why) if own.role != Role::IGNORED => ("unused", format!("Left out: {why}")),
        Role::LeftOut(_) => ("unused", String::new()),
        _ => ("extra", "Other".into()),
    };
    let label = roles.iter().find(|it| it.0 == own.role).map_or(otherwise, |it| it.1.clone());
    let choice = |(role, label): &(Role, String)| {
        let by_place = own.change_to(*role).value.unwrap_or_default();
        json!([label, if is_job { by_place } else { by_headings(&by_place, own, all, *role) }])
    };
    json!({
        "number": own.number,
        "heading": shortened(&own.heading),
        "role": label,
        "class": class,
        "choices": roles.iter().map(choice).collect::<Vec<_>>(),
    })
}

/// A role that is given by place, as one that follows the headings when the columns move.
fn by_headings(by_place: &str, own: &LineRole, all: &[LineRole], role: Role) -> String {
    let heading = |line: &LineRole| {
        let is_unique =
            all.iter().filter(|other| same_name(&other.heading, &line.heading)).count() == 1;
        (is_unique && line.heading.contains(char::is_alphabetic) && !line.heading.contains('='))
            .then(|| line.heading.clone())
    };
    let (place, word) = by_place.split_once('=').unwrap_or_default();
    let owner = all.iter().find(|line| role == Role::Setup(line.number)).and_then(heading);
    let word = owner.map_or(word.into(), |owner| format!("setup of {owner}"));
    format!("{}={word}", heading(own).unwrap_or(place.into()))
}
