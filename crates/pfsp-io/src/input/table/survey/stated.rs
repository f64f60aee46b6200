//! Roles that need no weighing: those that options give, what is hidden, and columns of units.

use super::Survey;
use crate::Error;
use crate::input::account::listed;
use crate::input::grid::Grid;
use crate::input::table::heading::{Heading, Stated};
use crate::input::table::line::{Line, Role};
use crate::text::{quoted, same_name, split_names};

impl Survey<'_, '_> {
    /// `--ignore` may also name something `elsewhere`, such as a machine in the changeovers.
    pub(super) fn take_stated_roles(&mut self, elsewhere: &[&Grid]) -> Result<(), Error> {
        let options = self.options;
        for name in &options.ignore {
            let has_it = |grid: &&Grid| {
                (0..grid.height())
                    .any(|row| grid.filled(row).any(|(_, text)| same_name(text, name)))
            };
            if !self.state(name, Role::Unused("by --ignore")) && !elsewhere.iter().any(has_it) {
                return Err(self.unknown("--ignore", name));
            }
        }
        let roles = [
            ("--names", &options.names, Role::Names),
            ("--due", &options.due, Role::Due),
            ("--release", &options.release, Role::Release),
            ("--weight", &options.weight, Role::Weight),
            ("--family", &options.family, Role::Family),
            ("--quantity", &options.quantity, Role::Quantity),
        ];
        let single =
            roles.into_iter().filter_map(|(flag, name, role)| Some((flag, name.as_ref()?, role)));
        for (flag, name, role) in
            options.keep.iter().map(|name| ("--keep", name, Role::Times)).chain(single)
        {
            let taken = self.columns_called(name).into_iter().map(|field| &self.fields[field]);
            if let Some(line) = taken.into_iter().find(|line| line.is_stated && line.role != role) {
                let title = line.title(self.grid);
                return Err(Error::invalid(format_args!(
                    "{title} is named by {flag} and by another flag."
                )));
            }
            if !self.state(name, role) {
                return Err(self.unknown(flag, name));
            }
            if role != Role::Times && self.columns_called(name).len() > 1 {
                return Err(Error::ambiguous(format_args!(
                    "several columns are called {}. Give {flag} the column's number.",
                    quoted(name)
                )));
            }
        }
        Ok(())
    }

    /// The names in `--machines`, with lists taken apart.
    pub(super) fn machine_arguments(&self) -> Vec<String> {
        let names = |list: &String| match self.columns_called(list).is_empty() {
            true => split_names(list),
            false => vec![list.clone()],
        };
        self.options.machines.iter().flat_map(names).collect()
    }

    /// They are columns, or else rows. Their places are the same once the table is turned.
    pub(super) fn take_stated_machines(&mut self) -> Result<(), Error> {
        let names = self.machine_arguments();
        let ends = |name: &str| {
            let range = name.split_once("..").filter(|_| self.columns_called(name).is_empty());
            range.map_or([name; 2], Into::into).map(String::from)
        };
        let ends: Vec<[String; 2]> = names.iter().map(|name| ends(name)).collect();
        let are_columns =
            ends.first().is_some_and(|[first, _]| !self.columns_called(first).is_empty());
        let find = |name: &String| {
            let found =
                if are_columns { self.columns_called(name) } else { self.rows_called(name, 2) };
            found.first().copied().ok_or_else(|| self.unknown("--machines", name))
        };
        let mut places = Vec::new();
        for [first, last] in &ends {
            let (first, last) = (find(first)?, find(last)?);
            let lines = if are_columns { &self.fields } else { &self.records };
            let is_meant = |&place: &usize| first == last || lines[place].role == Role::Times;
            let mut span: Vec<usize> =
                (first.min(last)..=first.max(last)).filter(is_meant).collect();
            if first > last {
                span.reverse();
            }
            places.extend(span);
        }
        let lines = if are_columns { &mut self.fields } else { &mut self.records };
        for (count, &place) in places.iter().enumerate() {
            let line = &mut lines[place];
            if places[..count].contains(&place) || (line.is_stated && line.role != Role::Times) {
                let title = line.title(self.grid);
                return Err(Error::invalid(format_args!(
                    "{title} is named twice, once by --machines."
                )));
            }
            (line.role, line.is_stated) = (Role::Times, true);
        }
        self.stated_machines = places;
        Ok(())
    }

    pub(super) fn leave_out_hidden(&mut self) {
        let (grid, options) = (self.grid, self.options);
        if options.hidden == Some(true) {
            return;
        }
        let mut with_numbers = Vec::new();
        let machines = self.machine_arguments();
        for line in self.records.iter_mut().chain(&mut self.fields).filter(|line| line.is_open()) {
            let (is_hidden, across) = match line.is_row {
                true => (grid.is_row_hidden(line.index), 0..grid.width()),
                false => (grid.is_column_hidden(line.index), 0..grid.height()),
            };
            let cells = across.map(|across| line.cell(grid, across));
            let is_named = || machines.iter().any(|name| line.is_called(name));
            if is_hidden && !is_named() && cells.clone().any(|cell| !cell.text().is_empty()) {
                let has_digits = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
                if cells.clone().any(|cell| cell.is_numeric() || has_digits(cell.text())) {
                    with_numbers.push(line.title(grid));
                }
                line.role = Role::Unused("hidden");
            }
        }
        if options.hidden.is_none() && !with_numbers.is_empty() {
            self.account.warn(format!(
                "what is hidden or filtered out was left out: {}. Take it with --hidden read, or confirm it with --hidden skip.",
                listed(with_numbers)
            ));
        }
    }

    /// A column that gives each row's unit, as exports have it.
    pub(super) fn find_unit_columns(&mut self) {
        for field in 1..self.fields.len() {
            let mut texts =
                self.cells(field).map(|cell| cell.text()).filter(|text| !text.is_empty());
            let is_unit = |text| Stated::read(text).is_some_and(|unit| unit.unit().is_some());
            let has_units = texts.next().is_some_and(is_unit) && texts.all(is_unit);
            drop(texts);
            if has_units && self.fields[field].is_open() {
                self.fields[field].role = Role::Units;
                self.unit_columns.push(field);
            }
        }
    }

    /// By heading or, if that is nobody's, by number.
    pub(super) fn columns_called(&self, name: &str) -> Vec<usize> {
        let having = |test: &dyn Fn(&Line) -> bool| -> Vec<usize> {
            (0..self.fields.len()).filter(|&field| test(&self.fields[field])).collect()
        };
        let tests: [&dyn Fn(&Line) -> bool; 3] =
            [&|line| same_name(&line.heading.text, name), &|line| line.is_called(name), &|line| {
                name.parse() == Ok(line.index + 1)
            }];
        let found = tests.into_iter().map(having).find(|found| !found.is_empty());
        found.filter(|_| !name.trim().is_empty()).unwrap_or_default()
    }

    /// By one of its first `cells` that is a label, or by its place, such as `row 7`.
    fn rows_called(&self, name: &str, cells: usize) -> Vec<usize> {
        let grid = self.grid;
        let is_called = |&record: &usize| {
            let row = self.records[record].index;
            let labels = grid
                .filled(row)
                .take(cells)
                .filter(|&(column, _)| column == 0 || !grid.is_numeric(row, column));
            let mut labels = labels.map(|(_, text)| Heading::new(text));
            same_name(&grid.place(row), name)
                || labels.any(|label| same_name(&label.text, name) || same_name(&label.name, name))
        };
        (0..self.records.len()).filter(is_called).collect()
    }

    /// Returns whether anything is called so.
    fn state(&mut self, name: &str, role: Role) -> bool {
        let columns = self.columns_called(name);
        let (places, lines) = match columns.is_empty() {
            // Any text in a row can leave it out, such as the status "done".
            true if matches!(role, Role::Unused(_)) => {
                (self.rows_called(name, usize::MAX), &mut self.records)
            }
            true => (self.rows_called(name, 2), &mut self.records),
            false => (columns, &mut self.fields),
        };
        for &place in &places {
            (lines[place].role, lines[place].is_stated) = (role, true);
        }
        !places.is_empty()
    }

    fn unknown(&self, flag: &str, name: &str) -> Error {
        let headings =
            self.fields.iter().map(|field| &field.heading.text).filter(|text| !text.is_empty());
        let known = match self.has_header {
            true => format!("Its headings are {}", listed(headings.map(|text| quoted(text)))),
            false => format!("Its columns are 1 to {}", self.fields.len()),
        };
        Error::invalid(format_args!("it has no column {} for {flag}. {known}.", quoted(name)))
    }
}
