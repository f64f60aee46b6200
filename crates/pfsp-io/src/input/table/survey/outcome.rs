//! From roles to a layout, and to the account of what was left out.

use std::rc::Rc;

use super::{Survey, having};
use crate::Error;
use crate::input::table::layout::{Layout, Machine, Series};
use crate::input::table::line::{Line, Role};
use crate::input::table::words::{self, RUN};

impl<'a> Survey<'a, '_> {
    /// The layout of a table with a record for each job.
    pub(super) fn matrix(mut self) -> Result<Layout<'a>, Error> {
        let jobs = self.jobs();
        let along: Rc<[usize]> = jobs.iter().map(|&job| self.records[job].index).collect();
        let headings = self.column_headings();
        let series = |field: usize| self.series(field, Rc::clone(&along), &headings);
        let common_setups =
            having(&self.records, Role::Setups).first().map(|&record| &self.records[record]);
        let order = self.machines_in_order();
        if let Some(extra) = self.machines().into_iter().find(|field| !order.contains(field)) {
            let title = self.fields[extra].title(self.grid);
            return Err(Error::invalid(format_args!(
                "{title} is named by --keep, but --machines does not give its place."
            )));
        }
        let machine = |(&field, number): (&usize, usize)| {
            let own_setups = self.field_with(Role::Setup(field)).map(series);
            let common = common_setups.map(|record| {
                let mut series =
                    self.series(field, vec![record.index; jobs.len()].into(), &headings);
                series.line.heading.unit = record.heading.unit.or(series.line.heading.unit);
                series
            });
            if let (Some(own), Some(record)) = (&own_setups, common_setups) {
                return Err(self.ask(record, &format!("has set-ups, and so has {}", own.title())));
            }
            let line = &self.fields[field];
            let name =
                if own_setups.is_some() { without_run(line) } else { or_number(line, number) };
            Ok(Machine { name, times: series(field), setups: own_setups.or(common) })
        };
        let machines = order.iter().zip(1..).map(machine).collect::<Result<Vec<_>, Error>>()?;
        let has_names = |lines: &[Line]| {
            lines.iter().any(|line| line.role == Role::Times && !line.heading.text.is_empty())
        };
        let names = jobs.iter().zip(1..).map(|(&job, number)| {
            match self.records[job].heading.text.as_str() {
                "=" => number.to_string(),
                _ => or_number(&self.records[job], number),
            }
        });
        let extra = |role| self.field_with(role).map(series);
        let layout = Layout {
            jobs: jobs.len(),
            job_names: has_names(&self.records).then(|| names.collect()),
            has_machine_names: has_names(&self.fields),
            machines,
            due: extra(Role::Due),
            release: extra(Role::Release),
            weight: extra(Role::Weight),
            family: extra(Role::Family),
            quantity: extra(Role::Quantity),
            mark: self.mark,
            unit: self.title_unit,
        };
        if let Some(record) = common_setups {
            let source = format!("a set-up before every job from {}", record.title(self.grid));
            self.account.sources.push(source);
        }
        self.account_for_the_rest();
        Ok(layout)
    }

    pub(super) fn column_headings(&self) -> Rc<[String]> {
        let columns = self.records.iter().chain(&self.fields).filter(|line| !line.is_row);
        columns.map(|column| column.heading.text.clone()).collect()
    }

    pub(super) fn series(
        &self,
        field: usize,
        along: Rc<[usize]>,
        headings: &Rc<[String]>,
    ) -> Series<'a> {
        let (line, units) = (self.fields[field].clone(), self.units_of(field));
        Series { grid: self.grid, line, along, units, headings: Rc::clone(headings) }
    }

    /// Names every line that plays no part, and says which of them have numbers.
    pub(super) fn account_for_the_rest(&mut self) {
        let grid = self.grid;
        let mut lines: Vec<&Line> = self.records.iter().chain(&self.fields).collect();
        lines.sort_by_key(|line| !line.is_row);
        let rows: Vec<usize> =
            lines.iter().filter(|line| line.is_row).map(|row| row.index).collect();
        for line in lines {
            let has_numbers = || match line.is_row {
                true => grid.numeric_cells(line.index) > 0,
                false => rows.iter().any(|&row| grid.is_numeric(row, line.index)),
            };
            let why = match line.role {
                Role::Unused("empty") if line.heading.text.is_empty() => continue,
                Role::Unused(why) => why,
                Role::Total => "totals or statistics",
                Role::GroupHeading => "headings of groups",
                Role::Text if has_numbers() => "numbers, but not times",
                Role::Text => "",
                _ => continue,
            };
            self.account.leave_out(line.title(grid), why);
        }
    }
}

fn or_number(line: &Line, number: usize) -> String {
    if line.heading.text.is_empty() { number.to_string() } else { line.heading.text.clone() }
}

/// Beside `Cut setup`, the machine of `Cut run` is called `Cut`.
fn without_run(line: &Line) -> String {
    let parts = line
        .name()
        .split([' ', '_'])
        .filter(|part| !RUN.is_all_of(part, &[]) || words::has_digit(part));
    match parts.collect::<Vec<_>>().join(" ") {
        name if name.contains(char::is_alphabetic) && name.len() < line.name().len() => name,
        _ => line.heading.text.clone(),
    }
}
