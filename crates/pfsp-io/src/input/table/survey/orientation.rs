//! Whether the rows are jobs or machines.

use super::Survey;
use super::fields::role_in;
use crate::input::benchmark::counts_up;
use crate::input::matrix::{is_flat, rows_note};
use crate::input::table::line::Role;
use crate::input::table::words::{self, JOB, MACHINE, PROCESS, STEP, Words};
use crate::{Error, Rows};

/// `p1j` or `p_{j,1}`: the times of any job on one machine.
fn is_textbook_machine(label: &str) -> bool {
    let letters: String = label.chars().filter(|c| c.is_alphabetic()).collect();
    words::has_digit(label) && ["pj", "pi"].contains(&letters.as_str())
}

impl Survey<'_, '_> {
    /// Turns a table that has a row for each machine, so that its columns are the records.
    pub(super) fn orient(&mut self) -> Result<(), Error> {
        let is_field = |role: Role| !matches!(role, Role::Times | Role::Unused(_));
        let names_rows = self.records.iter().any(|row| row.is_stated && is_field(row.role))
            || self.stated_machines.first().is_some_and(|&first| {
                self.records.get(first).is_some_and(|row| row.is_stated)
                    && !self.fields.get(first).is_some_and(|column| column.is_stated)
            });
        let rows = match self.options.rows {
            Some(rows) => rows,
            None if names_rows => Rows::Machines,
            None if !self.stated_machines.is_empty() => Rows::Jobs,
            None => self.weigh_labels()?,
        };
        let is_turned = rows == Rows::Machines;
        let names_columns = self
            .fields
            .iter()
            .any(|it| it.is_stated && is_field(it.role) && it.role != Role::Names)
            || (!self.stated_machines.is_empty() && !names_rows);
        if if is_turned { names_columns } else { names_rows } {
            return Err(Error::invalid(
                "the flags name both rows and columns, or disagree with --rows. Machines, dates and the like must all be columns, or all be rows.",
            ));
        }
        let (row, column) = if is_turned { ("machine", "job") } else { ("job", "machine") };
        self.account.layout.push(rows_note(rows));
        if self.has_header {
            self.account.layout.push(format!("the header taken as {column} names"));
        }
        if let Some(names) = self.field_with(Role::Names) {
            let title = if names == 0 {
                "the first column".into()
            } else {
                self.fields[names].title(self.grid)
            };
            self.account.layout.push(format!("{title} taken as {row} ids"));
        }
        if is_turned {
            std::mem::swap(&mut self.records, &mut self.fields);
            for field in 0..self.fields.len() {
                let census = self.census(field);
                if self.fields[field].is_open() && census.numbers == 0 && !self.grid.spaced {
                    self.fields[field].role =
                        if census.filled == 0 { Role::GroupHeading } else { Role::Text };
                }
            }
        }
        Ok(())
    }

    fn weigh_labels(&mut self) -> Result<Rows, Error> {
        let (jobs, machines) = (self.jobs(), self.machines());
        let labels: Vec<&str> = jobs.iter().map(|&row| self.records[row].name()).collect();
        let headings: Vec<&str> =
            machines.iter().map(|&column| self.fields[column].name()).collect();
        // A due date or a quantity may stand among them, so most is enough.
        let most = |texts: &[&str], kind: Words| {
            2 * texts.iter().filter(|text| kind.begins(text)).count() > texts.len()
        };
        let corner = self.field_with(Role::Names).map_or("", |names| self.fields[names].name());
        if labels.iter().filter(|label| is_textbook_machine(label)).count() > 1 {
            return Ok(Rows::Machines);
        }
        let has_extra = |texts: &[&str]| texts.iter().any(|text| role_in(text).is_some());
        let has_extra_row = has_extra(&labels) && !has_extra(&headings);
        let are_order_numbers = headings.len() > 1
            && headings.iter().all(|text| words::number_in(text) >= Some(100))
            && !labels.iter().any(|label| words::has_digit(label));
        let are_words = labels.iter().all(|label| !words::has_digit(label) && label.len() > 1);
        let says_jobs = JOB.begins(corner) || most(&labels, JOB) || most(&headings, MACHINE);
        let says_machines =
            MACHINE.begins(corner) || most(&labels, MACHINE) || most(&headings, JOB);
        match (says_jobs, says_machines) {
            (true, false) => {
                // `Job` in the corner may head the header's row, and not the first column.
                let heads_header = !most(&labels, JOB)
                    && !most(&headings, MACHINE)
                    && (has_extra_row
                        || (are_words && are_order_numbers)
                        || (are_words
                            && headings.len() > labels.len()
                            && counts_up(headings.iter().copied())));
                Ok(self.jobs_in_rows(heads_header))
            }
            (false, true) => Ok(Rows::Machines),
            (true, true) if JOB.begins(corner) && most(&headings, MACHINE) => Ok(Rows::Jobs),
            (true, true)
                if most(&labels, MACHINE)
                    && !most(&headings, MACHINE)
                    && corner.contains(['/', '\\']) =>
            {
                Ok(Rows::Machines)
            }
            (true, true) if !most(&labels, MACHINE) && !most(&headings, JOB) => Ok(Rows::Jobs),
            (true, true) => Err(Error::ambiguous(
                "the labels disagree on whether the rows are jobs or machines. Say which with --rows jobs or --rows machines.",
            )),
            (false, false) => {
                let is_doubtful = [STEP, PROCESS].iter().any(|kind| kind.is_all_of(corner, &[]))
                    || are_order_numbers
                    || has_extra_row
                    || (is_flat((jobs.len(), machines.len()))
                        && are_words
                        && !words::heads_ids(corner));
                Ok(self.jobs_in_rows(is_doubtful))
            }
        }
    }

    fn jobs_in_rows(&mut self, is_doubtful: bool) -> Rows {
        if is_doubtful {
            self.account.warn(
                "the rows were taken as jobs, but may be machines. Say which with --rows jobs or --rows machines.",
            );
        }
        Rows::Jobs
    }

    pub(super) fn is_bare(&self) -> bool {
        !self.has_header && self.field_with(Role::Names).is_none()
    }
}
