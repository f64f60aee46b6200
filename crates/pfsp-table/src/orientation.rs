//! Whether the rows are jobs or machines.

use pfsp_settings::{Error, Result, Rows, Setting, phrase};
use pfsp_text::internal::assemble::matrix::{ask_rows, is_flat, rows_note};
use pfsp_text::internal::{Account, count_each, counts_up, folded};

use crate::language::words::{self, JOB, MACHINE, PROCESS, STEP, Words, heads_ids};
use crate::language::{Heading, role_in};
use crate::model::{Cell, Role, Table, TableLine};

/// Gives each row the label in the column of names.
pub(crate) fn label_rows(table: &mut Table) {
    let Some(names) = table.field_with(Role::Names).map(|column| column.index) else { return };
    for row in table.records.iter_mut().filter(|row| table.body.contains(&row.index) || row.is_kept)
    {
        // A total or a group's heading may have its label in another column.
        let is_lone = row.filled().nth(1).is_none();
        let is_label =
            |cell: &Cell| !cell.is_numeric() && (is_lone || words::is_total(cell.text()));
        let other = row.filled().next().filter(is_label);
        let own = Some(row.cell(names)).filter(|cell| !cell.text().is_empty());
        row.heading = Heading::new(own.or(other).map_or("", |cell| cell.text()));
    }
    let labels = table.records.iter().map(|row| &*row.heading.text);
    let counts = count_each(labels.chain(table.fields.iter().map(TableLine::name)));
    for row in &mut table.records {
        // A setting would take a number for that of a column.
        let is_number =
            row.heading.text.parse().is_ok_and(|number: usize| number <= table.fields.len());
        row.is_unique =
            counts.get(&folded(&row.heading.text)) == Some(&1) && !is_number && names < 2;
    }
}

/// Turns a table that has a row for each machine, so that its columns are the records. With
/// `rows_named`, the settings name rows as the machines.
pub(crate) fn orient(table: &mut Table, rows_named: bool, account: &mut Account) -> Result<()> {
    let states_field =
        |line: &TableLine| line.is_settled && line.role.is_single() && line.role != Role::Setups;
    let names_rows = rows_named || table.records.iter().any(states_field);
    let names_columns = (!table.stated_machines.is_empty() && !rows_named)
        || table.fields.iter().any(|field| states_field(field) && field.role != Role::Names);
    let rows = match table.settings().rows {
        Some(rows) => rows,
        None if names_rows => Rows::Machines,
        None if !table.stated_machines.is_empty() => Rows::Jobs,
        None => by_labels(table, account)?,
    };
    let is_turned = rows == Rows::Machines;
    if if is_turned { names_columns } else { names_rows } {
        let problem = "the settings name both rows and columns, or disagree with ";
        let rule = ". Machines, dates and the like must all be columns, or all be rows.";
        return Err(Error::invalid(phrase![problem, Setting::Rows, rule]));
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

fn by_labels(table: &Table, account: &mut Account) -> Result<Rows> {
    let labels: Vec<&str> = table.jobs().into_iter().map(TableLine::name).collect();
    let headings: Vec<&str> = table.machines().into_iter().map(TableLine::name).collect();
    // A due date or a quantity may stand among them, so most is enough.
    let most = |texts: &[&str], kind: Words| {
        2 * texts.iter().filter(|text| kind.begins(text)).count() > texts.len()
    };
    let [job_rows, job_columns] = [&labels, &headings].map(|texts| most(texts, JOB));
    let [machine_rows, machine_columns] = [&labels, &headings].map(|texts| most(texts, MACHINE));
    let corner = table.field_with(Role::Names).map_or("", TableLine::name);
    let has_extra = |texts: &[&str]| texts.iter().any(|text| role_in(text).is_some());
    let has_extra_row = has_extra(&labels) && !has_extra(&headings);
    let are_order_numbers = headings.len() > 1
        && headings.iter().all(|text| words::number_in(text) >= Some(100))
        && !labels.iter().any(|label| words::has_digit(label));
    let are_words = labels.iter().all(|label| !words::has_digit(label) && label.len() > 1);
    let says_jobs = JOB.begins(corner) || job_rows || machine_columns;
    let says_machines = MACHINE.begins(corner) || machine_rows || job_columns;
    let is_textbooks = labels.iter().filter(|label| is_textbook_machine(label)).count() > 1;
    let is_doubtful = match (says_jobs, says_machines) {
        _ if is_textbooks => return Ok(Rows::Machines),
        (false, true) => return Ok(Rows::Machines),
        // `Job` in the corner may head the header's row, and not the first column.
        (true, false) => {
            let counts = headings.len() > labels.len() && counts_up(headings.iter().copied());
            let are_machines = are_words && (are_order_numbers || counts);
            !job_rows && !machine_columns && (has_extra_row || are_machines)
        }
        (true, true) if JOB.begins(corner) && machine_columns => false,
        (true, true) if machine_rows && !machine_columns && corner.contains(['/', '\\']) => {
            return Ok(Rows::Machines);
        }
        (true, true) if !machine_rows && !job_columns => false,
        (true, true) => {
            let problem = "the labels disagree on whether the rows are jobs or machines.";
            return Err(ask_rows(problem).into());
        }
        (false, false) => {
            let is_flat = is_flat((labels.len(), headings.len())) && are_words;
            let heads_steps = [STEP, PROCESS].iter().any(|kind| kind.is_all_of(corner, &[]));
            heads_steps || are_order_numbers || has_extra_row || (is_flat && !heads_ids(corner))
        }
    };
    let doubt = || ask_rows("the rows were taken as jobs, but may be machines.");
    account.warnings.extend(is_doubtful.then(doubt));
    Ok(Rows::Jobs)
}
