//! Whether the rows are jobs or machines.

use std::collections::HashMap;

use pfsp_settings::{Error, Rows, Setting, phrase};
use pfsp_text::account::Account;
use pfsp_text::assemble::matrix::{ask_rows, is_flat, rows_note};
use pfsp_text::names::folded;
use pfsp_text::number::counts_up;

use crate::heading::Heading;
use crate::line::Line;
use crate::meaning::role_in;
use crate::role::Role;
use crate::table::Table;
use crate::words::{self, JOB, MACHINE, PROCESS, STEP, Words};

/// Gives each row the label in the column of names.
pub(crate) fn label_rows(table: &mut Table<'_>) {
    let Some(names) = table.field_with(Role::Names).map(|column| column.index) else { return };
    let mut counts: HashMap<String, usize> =
        table.fields.iter().map(|it| (folded(it.name()), 1)).collect();
    for row in table.records.iter_mut().filter(|it| table.body.contains(&it.index) || it.is_kept) {
        // A total or a group's heading may have its label in another column.
        let is_lone = row.filled().nth(1).is_none();
        let other = row
            .filled()
            .next()
            .filter(|it| !it.is_numeric() && (is_lone || words::is_total(it.text())));
        let own = Some(row.cell(names)).filter(|cell| !cell.text().is_empty());
        row.heading = Heading::new(own.or(other).map_or("", |cell| cell.text()));
        *counts.entry(folded(&row.heading.text)).or_default() += 1;
    }
    for row in &mut table.records {
        // A setting would take a number for that of a column.
        let is_number = row.heading.text.parse().is_ok_and(|it: usize| it <= table.fields.len());
        row.is_unique =
            counts.get(&folded(&row.heading.text)) == Some(&1) && !is_number && names < 2;
    }
}

/// Turns a table that has a row for each machine, so that its columns are the records.
pub(crate) fn orient(
    table: &mut Table<'_>,
    machines_are_rows: bool,
    account: &mut Account,
) -> Result<(), Error> {
    let states_field =
        |line: &Line<'_>| line.is_settled && line.role.is_single() && line.role != Role::Setups;
    let names_rows = machines_are_rows || table.records.iter().any(states_field);
    let names_columns = (!table.stated_machines.is_empty() && !machines_are_rows)
        || table.fields.iter().any(|it| states_field(it) && it.role != Role::Names);
    let rows = match table.settings().rows {
        Some(rows) => rows,
        None if names_rows => Rows::Machines,
        None if !table.stated_machines.is_empty() => Rows::Jobs,
        None => by_labels(table, account)?,
    };
    let is_turned = rows == Rows::Machines;
    if if is_turned { names_columns } else { names_rows } {
        let rule = ". Machines, dates and the like must all be columns, or all be rows.";
        return Err(Error::invalid(phrase![
            "the settings name both rows and columns, or disagree with ",
            Setting::Rows,
            rule
        ]));
    }
    let (row, column) = if is_turned { ("machine", "job") } else { ("job", "machine") };
    account.note(rows_note(rows));
    if table.has_header {
        account.note(format!("the header taken as {column} names"));
    }
    if let Some(names) = table.field_with(Role::Names) {
        let title = if names.index == 0 { "the first column".into() } else { names.title() };
        account.note(format!("{title} taken as {row} ids"));
    }
    if is_turned {
        std::mem::swap(&mut table.records, &mut table.fields);
        for row in 0..table.fields.len() {
            let census = table.census(&table.fields[row]);
            if table.fields[row].is_open() && census.numbers == 0 && !table.grid.spaced {
                table.fields[row].role = if census.filled == 0 { Role::GROUP } else { Role::Text };
            }
        }
    }
    Ok(())
}

/// `p1j` or `p_{j,1}`: the times of any job on one machine.
fn is_textbook_machine(label: &str) -> bool {
    let letters: String = label.chars().filter(|c| c.is_alphabetic()).collect();
    words::has_digit(label) && ["pj", "pi"].contains(&letters.as_str())
}

fn by_labels(table: &Table<'_>, account: &mut Account) -> Result<Rows, Error> {
    let labels: Vec<&str> = table.jobs().into_iter().map(Line::name).collect();
    let headings: Vec<&str> = table.machines().into_iter().map(Line::name).collect();
    // A due date or a quantity may stand among them, so most is enough.
    let most = |texts: &[&str], kind: Words| {
        2 * texts.iter().filter(|it| kind.begins(it)).count() > texts.len()
    };
    let [job_rows, job_columns] = [&labels, &headings].map(|texts| most(texts, JOB));
    let [machine_rows, machine_columns] = [&labels, &headings].map(|texts| most(texts, MACHINE));
    let corner = table.field_with(Role::Names).map_or("", Line::name);
    let has_extra = |texts: &[&str]| texts.iter().any(|text| role_in(text).is_some());
    let has_extra_row = has_extra(&labels) && !has_extra(&headings);
    let are_order_numbers = headings.len() > 1
        && headings.iter().all(|text| words::number_in(text) >= Some(100))
        && !labels.iter().any(|label| words::has_digit(label));
    let are_words = labels.iter().all(|label| !words::has_digit(label) && label.len() > 1);
    let says_jobs = JOB.begins(corner) || job_rows || machine_columns;
    let says_machines = MACHINE.begins(corner) || machine_rows || job_columns;
    let is_doubtful = match (says_jobs, says_machines) {
        _ if labels.iter().filter(|label| is_textbook_machine(label)).count() > 1 => {
            return Ok(Rows::Machines);
        }
        (false, true) => return Ok(Rows::Machines),
        // `Job` in the corner may head the header's row, and not the first column.
        (true, false) => {
            let counts = headings.len() > labels.len() && counts_up(headings.iter().copied());
            !job_rows
                && !machine_columns
                && (has_extra_row || (are_words && (are_order_numbers || counts)))
        }
        (true, true) if JOB.begins(corner) && machine_columns => false,
        (true, true) if machine_rows && !machine_columns && corner.contains(['/', '\\']) => {
            return Ok(Rows::Machines);
        }
        (true, true) if !machine_rows && !job_columns => false,
        (true, true) => {
            return Err(
                ask_rows("the labels disagree on whether the rows are jobs or machines.").into()
            );
        }
        (false, false) => {
            [STEP, PROCESS].iter().any(|kind| kind.is_all_of(corner, &[]))
                || are_order_numbers
                || has_extra_row
                || (is_flat((labels.len(), headings.len()))
                    && are_words
                    && !words::heads_ids(corner))
        }
    };
    account
        .warnings
        .extend(is_doubtful.then(|| ask_rows("the rows were taken as jobs, but may be machines.")));
    Ok(Rows::Jobs)
}
