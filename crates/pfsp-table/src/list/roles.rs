//! The roles in a list of operations, and its layout.

use std::rc::Rc;

use pfsp_core::Instance;
use pfsp_settings::{Doubt, DoubtKind, Error, Result, Rows, Setting};
use pfsp_text::internal::assemble::matrix::rows_note;
use pfsp_text::internal::{Account, quoted};

use super::key::List;
use super::route::route;
use crate::language::words::SETUP;
use crate::language::{Progress, has_meaning, heads_bases, heads_times, textbook_role};
use crate::layout::{ABSENT, Layout, Machine, Series, is_extra, is_note};
use crate::model::{Clue, Role, Table, TableLine, Weight, no_work};

const ONCE: &str = "In a flow shop, every job passes each machine once.";

impl<'a> List<'a> {
    /// What the keys say about the rows, and about the columns whose headings have no more to say.
    pub(crate) fn clues(&self, table: &Table<'a>) -> Result<Vec<Clue>> {
        Instance::check_size(self.job.names.len(), self.machine.names.len())
            .map_err(Error::model)?;
        let time = self.time_column(table)?;
        let keys = self.parts(time);
        let keys =
            keys.map(|(field, role, _)| Clue::sure(&table.fields[field], role, Weight::Final));
        let others =
            table.jobs().into_iter().filter(|row| self.rows.binary_search(&row.index).is_err());
        let rows =
            others.map(|row| Clue::sure(row, Role::LeftOut("headings or totals"), Weight::Proof));
        let mut setups = None;
        let column = |field: &TableLine<'a>| {
            let (name, census) = (field.name(), table.census(field));
            let role = match () {
                () if census.filled == 0 => Role::EMPTY,
                () if table.holds_units(field) => Role::Units,
                () if 2 * census.numbers <= census.filled => Role::Text,
                () if SETUP.is_in(name) && *setups.get_or_insert(field.index) == field.index => {
                    Role::Setup(time.number())
                }
                () if has_meaning(name) || heads_bases(name) || textbook_role(name).is_some() => {
                    return None;
                }
                () => Role::Text,
            };
            Some(Clue::sure(field, role, Weight::Hint))
        };
        Ok(keys.chain(rows).chain(table.machines().into_iter().filter_map(column)).collect())
    }

    fn time_column<'t>(&self, table: &'t Table<'a>) -> Result<&'t TableLine<'a>> {
        let candidates = self.time_candidates(table);
        // In a list, "Min" is a unit and not a statistic.
        let headed: Vec<&TableLine<'a>> =
            candidates.iter().copied().filter(|field| heads_times(&field.heading)).collect();
        let doubt = |rest: &str| {
            Doubt::new(DoubtKind::NotTimes, format!("it has a row for each operation, {rest}"))
        };
        match (candidates.iter().find(|field| field.is_settled), &headed[..], &candidates[..]) {
            (Some(&only), ..) | (_, &[only], _) | (_, [], &[only]) => Ok(only),
            (.., []) => {
                let has_numbers =
                    |field: &&TableLine<'a>| !self.is_key(field) && table.census(field).numbers > 0;
                let numbers =
                    table.machines().into_iter().filter(has_numbers).map(TableLine::argument);
                let rest = "but no column with their times. A rate or a quantity is none: write the time that each takes.";
                let label = "if a column does have them";
                Err(doubt(rest).offer_each(label, Setting::Keep, numbers).invalid())
            }
            _ => {
                let choices = if headed.is_empty() { &candidates } else { &headed };
                let doubt = doubt("and several columns may have their times.");
                let doubt =
                    doubt.say_which(Setting::Keep, choices.iter().map(|field| field.argument()));
                Err(doubt.offer("if each row is a job", Setting::Rows.to("jobs")).into())
            }
        }
    }

    /// The columns that the list is made of, with what each holds.
    fn parts(&self, time: &TableLine) -> impl Iterator<Item = (usize, Role, &'static str)> {
        let job = (self.job.field, Role::Names, "jobs");
        let machine = (self.machine.field, Role::Machines, "machines");
        let step = self.step.map(|step| (step, Role::Steps, "their order"));
        [job, machine].into_iter().chain(step).chain([(time.index, Role::Times, "times")])
    }

    pub(crate) fn layout(&self, table: &'a Table<'a>, account: &mut Account) -> Result<Layout<'a>> {
        let time = self.time_column(table)?;
        let setups = table.field_with(Role::Setup(time.number()));
        let rows = self.rows_by_machine(table)?;
        let machine = |machine: usize| {
            let along: Rc<[usize]> = rows[machine].as_slice().into();
            let series = |field| Series::new(table, field, &along);
            let name = self.machine.names[machine].into();
            Machine {
                name,
                setups: setups.map(series),
                times: series(time),
                other_stations: Vec::new(),
            }
        };
        let extra = |field| -> Result<_> {
            Ok(Series::new(table, field, &self.one_for_each_job(field)?.into()))
        };
        let extras = table.fields.iter().filter(is_extra).map(extra);
        // Text that differs among a job's operations is not about the job.
        let mut notes = Vec::new();
        for field in table.fields.iter().filter(is_note) {
            match extra(field) {
                Ok(note) => notes.push(note),
                Err(_) if Progress::under(&field.heading.text).is_some() => {
                    let problem = "differs among a job's operations, so it has no effect.";
                    let doubt = field.says(DoubtKind::LeftOut, problem);
                    account.warn(doubt.offer("say how far each job has come", Setting::Passed));
                }
                Err(_) => {}
            }
        }
        let parts = self.parts(time);
        let parts =
            parts.map(|(field, _, what)| format!("{what} in {}", table.fields[field].title()));
        account.note(rows_note(Rows::Operations));
        account.note(parts.collect::<Vec<_>>().join(", "));
        let job_names = Some(self.job.names.iter().map(|&name| name.into()).collect());
        let machines = route(self, table, &rows, account)?.into_iter().map(machine).collect();
        let (jobs, extras) = (self.job.names.len(), extras.collect::<Result<_>>()?);
        Ok(Layout { table, jobs, job_names, machines, has_machine_names: true, extras, notes })
    }

    /// By machine and job, the row of that operation.
    fn rows_by_machine(&self, table: &Table) -> Result<Vec<Vec<usize>>> {
        let (jobs, machines) = (&self.job.names, &self.machine.names);
        let mut rows = vec![vec![ABSENT; jobs.len()]; machines.len()];
        for (row, job, machine) in self.operations() {
            if std::mem::replace(&mut rows[machine][job], row) != ABSENT {
                let (job, machine) = (quoted(jobs[job]), quoted(machines[machine]));
                let problem = format!("job {job} comes to {machine} a second time. {ONCE}");
                return Err(Error::invalid(problem).at(table.grid.place(row)));
            }
        }
        // A job needs just one of a machine's stations.
        let is_machine = |(_, name): &(_, &&str)| table.machine_of_station(name).is_none();
        let gap = rows.iter().zip(machines).filter(is_machine).find_map(|(rows, machine)| {
            Some((quoted(jobs[rows.iter().position(|&row| row == ABSENT)?]), quoted(machine)))
        });
        let Some((job, machine)) = gap.filter(|_| !table.takes_blanks()) else {
            return Ok(rows);
        };
        let problem = "it has a row for each operation, and the jobs have different routes";
        Err(no_work(format!("{problem}: {job} has no operation on {machine}.")).invalid())
    }

    /// By job, a row that has its value of a field. Its other rows must agree, or be blank.
    fn one_for_each_job(&self, field: &TableLine) -> Result<Vec<usize>> {
        let mut chosen = vec![ABSENT; self.job.names.len()];
        for (row, job, _) in self.operations() {
            let (cell, earlier) = (field.cell(row), field.cell(chosen[job]));
            if earlier.is_blank() {
                chosen[job] = row;
            } else if !cell.is_blank() && cell.text() != earlier.text() {
                let (job, title) = (quoted(self.job.names[job]), field.title());
                let problem = format!("job {job} has another value in {title} here than above, ")
                    + "and can have only one. Keep it in one row.";
                let doubt =
                    field.doubt(DoubtKind::Contradiction, problem).at(field.grid.place(row));
                return Err(field.offering(&[Role::IGNORED], doubt).invalid());
            }
        }
        Ok(chosen)
    }
}
