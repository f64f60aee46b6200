//! Tables with a row for each operation, as ERP systems export them. [`keys`] finds the columns of
//! the job and the machine, and [`route`] the order of the machines.

mod keys;
mod route;

use std::rc::Rc;

use pfsp_core::Instance;

use super::Survey;
use crate::input::matrix::rows_note;
use crate::input::table::changeovers::ChangeoverSheet;
use crate::input::table::layout::{ABSENT, Layout, Machine, Series};
use crate::input::table::line::Role;
use crate::input::table::words::SETUP;
use crate::text::quoted;
use crate::{Error, Rows};
use keys::Keys;
pub(in crate::input) use keys::may_list_operations;

impl<'a> Survey<'a, '_> {
    pub(super) fn list_of_operations(
        mut self,
        keys: Keys<'a>,
        changeovers: &[ChangeoverSheet],
    ) -> Result<Layout<'a>, Error> {
        Instance::check_size(keys.job.names.len(), keys.machine.names.len())
            .map_err(Error::model)?;
        let (time, setup) = self.sort_operation_fields(&keys)?;
        self.find_family(changeovers);
        self.find_mark();
        self.question_zeros(time)?;
        let rows = self.rows_by_machine(&keys)?;
        let order = self.route(&keys, &rows)?;

        let headings = self.column_headings();
        let in_grid = |records: &[usize]| -> Rc<[usize]> {
            records
                .iter()
                .map(|&record| self.records.get(record).map_or(ABSENT, |row| row.index))
                .collect()
        };
        let machine = |&machine: &usize| {
            let along = in_grid(&rows[machine]);
            Machine {
                name: keys.machine.names[machine].into(),
                setups: setup.map(|setup| self.series(setup, Rc::clone(&along), &headings)),
                times: self.series(time, along, &headings),
            }
        };
        let extra = |role: Role| -> Result<Option<Series<'a>>, Error> {
            let Some(field) = self.field_with(role) else { return Ok(None) };
            Ok(Some(self.series(field, in_grid(&self.one_for_each_job(&keys, field)?), &headings)))
        };
        let layout = Layout {
            jobs: keys.job.names.len(),
            job_names: Some(keys.job.names.iter().map(|&name| name.into()).collect()),
            machines: order.iter().map(machine).collect(),
            has_machine_names: true,
            due: extra(Role::Due)?,
            release: extra(Role::Release)?,
            weight: extra(Role::Weight)?,
            family: extra(Role::Family)?,
            quantity: extra(Role::Quantity)?,
            mark: self.mark,
            unit: self.title_unit,
        };
        let title = |field: usize| self.fields[field].title(self.grid);
        let parts = [
            ("jobs", Some(keys.job.field)),
            ("machines", Some(keys.machine.field)),
            ("their order", keys.step),
            ("times", Some(time)),
        ];
        let parts: Vec<String> = parts
            .iter()
            .filter_map(|&(what, field)| Some(format!("{what} in {}", title(field?))))
            .collect();
        self.account.layout.extend([rows_note(Rows::Operations), parts.join(", ")]);
        self.account_for_the_rest();
        Ok(layout)
    }

    /// Returns the fields of the times and of the set-ups.
    fn sort_operation_fields(&mut self, keys: &Keys<'_>) -> Result<(usize, Option<usize>), Error> {
        let mut is_operation = vec![false; self.records.len()];
        keys.records.iter().for_each(|&record| is_operation[record] = true);
        for (record, _) in self
            .records
            .iter_mut()
            .zip(is_operation)
            .filter(|(it, is)| !is && it.role == Role::Times)
        {
            record.role = Role::Unused("headings or totals");
        }
        for field in [keys.job.field, keys.machine.field].into_iter().chain(keys.step) {
            self.fields[field].role = Role::Names;
        }
        let candidates = self.time_candidates(keys);
        // In a list, "Min" is a unit and not a statistic.
        let kept = candidates.iter().copied().find(|&field| self.fields[field].is_stated);
        let headed: Vec<usize> =
            candidates.iter().copied().filter(|&field| self.heads_times(field)).collect();
        let time = match (kept, &headed[..], &candidates[..]) {
            (Some(only), ..) | (_, &[only], _) | (_, [], &[only]) => only,
            (.., []) => {
                return Err(Error::invalid(
                    "it has a row for each operation, but no column with their times. Name it with --keep.",
                ));
            }
            _ => {
                let choices = if headed.is_empty() { &candidates } else { &headed };
                let choices: Vec<String> = choices
                    .iter()
                    .map(|&field| format!("--keep {}", self.fields[field].argument(self.grid)))
                    .collect();
                return Err(Error::ambiguous(format_args!(
                    "it has a row for each operation, and several columns may have their times. Say which with {}. If each row is a job, use --rows jobs.",
                    choices.join(" or ")
                )));
            }
        };
        self.fields[time].is_stated = true;
        let mut setup = None;
        for field in self.machines().into_iter().filter(|&field| field != time) {
            let (line, census) = (&self.fields[field], self.census(field));
            self.fields[field].role = match (census.filled, 2 * census.numbers > census.filled) {
                (0, _) => Role::Unused("empty"),
                (_, false) => Role::Text,
                _ if SETUP.is_in(line.name()) && *setup.get_or_insert(field) == field => {
                    Role::Setup(time)
                }
                _ if super::fields::has_meaning(line.name()) || line.name().len() == 1 => {
                    Role::Times
                }
                _ => Role::Unused("numbers, but not the operation's time"),
            };
        }
        self.sort_fields_by_heading()?;
        for line in self.fields.iter_mut().filter(|line| line.is_open()) {
            line.role = Role::Text;
        }
        Ok((time, setup))
    }

    /// By machine and job, the record of that operation.
    fn rows_by_machine(&self, keys: &Keys<'_>) -> Result<Vec<Vec<usize>>, Error> {
        let (jobs, machines) = (&keys.job.names, &keys.machine.names);
        let mut rows = vec![vec![ABSENT; jobs.len()]; machines.len()];
        for (&record, (job, machine)) in keys.records.iter().zip(keys.pairs()) {
            if std::mem::replace(&mut rows[machine][job], record) != ABSENT {
                let message = format!(
                    "job {} comes to {} a second time. In a flow shop, every job passes each machine once.",
                    quoted(jobs[job]),
                    quoted(machines[machine])
                );
                return Err(Error::invalid(message).at(self.grid.place(self.records[record].index)));
            }
        }
        let gap = rows.iter().enumerate().find_map(|(machine, rows)| {
            Some((machine, rows.iter().position(|&row| row == ABSENT)?))
        });
        match gap.filter(|_| !self.options.empty_as_zero) {
            Some((machine, job)) => Err(Error::invalid(format_args!(
                "it has a row for each operation, and the jobs have different routes: {} has no operation on {}. In a flow shop, every job passes all machines. With --empty-as-zero it needs no work there, but still waits its turn.",
                quoted(jobs[job]),
                quoted(machines[machine])
            ))),
            None => Ok(rows),
        }
    }

    /// By job, a record that has its value of a field. Its other records must agree, or be blank.
    fn one_for_each_job(&self, keys: &Keys<'_>, field: usize) -> Result<Vec<usize>, Error> {
        let mut chosen = vec![ABSENT; keys.job.names.len()];
        for (&record, (job, _)) in keys.records.iter().zip(keys.pairs()) {
            let cell = self.cell(record, field);
            if chosen[job] == ABSENT || self.cell(chosen[job], field).is_blank() {
                chosen[job] = record;
            } else if !cell.is_blank() && cell.text() != self.cell(chosen[job], field).text() {
                let line = &self.fields[field];
                let message = format!(
                    "job {} has another value in {} here than above, and can have only one. Keep it in one row, or use --ignore {}.",
                    quoted(keys.job.names[job]),
                    line.title(self.grid),
                    line.argument(self.grid)
                );
                return Err(Error::invalid(message).at(self.grid.place(cell.row)));
            }
        }
        Ok(chosen)
    }
}
