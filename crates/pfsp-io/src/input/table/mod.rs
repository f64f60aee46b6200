//! Finds the times in a table as people save it: [`rows`] finds the header and the body,
//! [`columns`] sorts out ids, notes and times, and [`totals`] drops sums.

mod columns;
mod rows;
mod totals;
mod words;

use pfsp_core::Instance;

use super::grid::Grid;
use super::matrix::{Matrix, rows_note, square_error};
use super::same_name;
use crate::number::{self, Amount, implied_mark};
use crate::text::quoted;
use crate::{DecimalMark, Error, Reader, Rows};

struct Table<'a> {
    grid: &'a Grid,
    options: &'a Reader,
    notes: &'a mut Vec<String>,
    /// One for each column of the grid; all empty if there is no header.
    headings: Vec<&'a str>,
    /// The rows and the columns that hold times.
    body: Vec<usize>,
    times: Vec<usize>,
    ids: Option<usize>,
    mark: Option<DecimalMark>,
}

pub(super) fn read(
    grid: &Grid,
    options: &Reader,
    notes: &mut Vec<String>,
) -> Result<Instance, Error> {
    let mut table = Table {
        grid,
        options,
        notes,
        headings: vec![""; grid.width()],
        body: Vec::new(),
        times: Vec::new(),
        ids: None,
        mark: options.decimal,
    };
    table.find_rows()?;
    table.find_columns()?;
    table.find_mark();
    table.drop_totals()?;
    let rows = table.orientation()?;
    table.question_labels(rows)?;
    table.build(rows)
}

/// Whether a sheet has enough numbers to be the one that is meant.
pub(super) fn holds_times(grid: &Grid) -> bool {
    (0..grid.height()).filter(|&row| grid.numeric_cells(row) > 0).nth(1).is_some()
}

impl<'a> Table<'a> {
    fn has_header(&self) -> bool {
        self.headings.iter().any(|heading| !heading.is_empty())
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + Clone {
        let grid = self.grid;
        self.body.iter().map(move |&row| grid.text(row, column))
    }

    fn label(&self, row: usize) -> &'a str {
        self.ids.map_or("", |column| self.grid.text(row, column).trim_end_matches(':'))
    }

    /// How a message, and an option, refer to a column.
    fn column_name(&self, column: usize) -> String {
        if self.headings[column].is_empty() {
            (column + 1).to_string()
        } else {
            quoted(self.headings[column])
        }
    }

    /// Whether `name` is the column's heading or, if it is nobody's, its number.
    fn is_column(&self, name: &str, column: usize) -> bool {
        let is_heading = |heading: &&str| same_name(heading, name);
        is_heading(&self.headings[column])
            || (name.parse() == Ok(column + 1) && !self.headings.iter().any(is_heading))
    }

    fn is_kept(&self, column: usize) -> bool {
        self.options.keep.iter().any(|name| self.is_column(name, column))
    }

    fn ask_about_column(&self, column: usize, why: &str) -> Error {
        let name = self.column_name(column);
        Error::ambiguous(format_args!(
            "column {name} {why}. Leave it out with --ignore {name}, or take it as times with --keep {name}."
        ))
    }

    fn find_mark(&mut self) {
        let cells =
            self.body.iter().flat_map(|&row| self.times.iter().map(move |&column| (row, column)));
        let typed = cells.filter(|&(row, column)| !self.grid.is_stored_number(row, column));
        let mut marked = typed
            .map(|(row, column)| self.grid.text(row, column))
            .filter(|text| text.contains(['.', ',']));
        self.mark = self.mark.or_else(|| marked.find_map(implied_mark));
        if self.mark == Some(DecimalMark::Comma) {
            self.notes.push("decimal commas".into());
        }
    }

    fn amount(&self, row: usize, column: usize) -> Result<Amount, Error> {
        match self.grid.text(row, column) {
            "" if self.grid.spaced => Err(Error::invalid("the line has too few times.")),
            "" if self.options.empty_as_zero => Ok(Amount::ZERO),
            "" => Err(Error::ambiguous(
                "the cell is empty. If the job skips this machine, write 0 or use --empty-as-zero.",
            )),
            text if self.grid.is_stored_number(row, column) => {
                number::parse(text, Some(DecimalMark::Point))
            }
            text => number::parse(
                text,
                self.mark.or(self.grid.usual_mark.filter(|_| !text.contains(','))),
            ),
        }
    }

    fn orientation(&self) -> Result<Rows, Error> {
        if let Some(rows) = self.options.rows {
            return Ok(rows);
        }
        // A due date or a quantity may stand among them, so most is enough.
        let most = |count: usize, of: usize| 2 * count > of;
        let labels = |test: fn(&str) -> bool| {
            most(self.body.iter().filter(|&&row| test(self.label(row))).count(), self.body.len())
        };
        let headings = |test: fn(&str) -> bool| {
            most(
                self.times.iter().filter(|&&column| test(self.headings[column])).count(),
                self.times.len(),
            )
        };
        let corner = self.ids.map_or("", |column| self.headings[column]);
        let says_jobs =
            words::names_job(corner) || labels(words::names_job) || headings(words::names_machine);
        let says_machines = words::names_machine(corner)
            || labels(words::names_machine)
            || headings(words::names_job);
        let (height, width) = (self.body.len(), self.times.len());
        let is_bare = !self.has_header() && self.ids.is_none();
        match (says_jobs, says_machines) {
            (false, true) => Ok(Rows::Machines),
            (true, true) if words::names_job(corner) && headings(words::names_machine) => {
                Ok(Rows::Jobs)
            }
            (true, true)
                if labels(words::names_machine)
                    && !labels(words::names_job)
                    && !headings(words::names_machine)
                    && corner.contains(['/', '\\']) =>
            {
                Ok(Rows::Machines)
            }
            (true, true) if !labels(words::names_machine) && !headings(words::names_job) => {
                Ok(Rows::Jobs)
            }
            (true, true) => Err(Error::ambiguous(
                "the labels disagree on whether the rows are jobs or machines. Say which with --rows jobs or --rows machines.",
            )),
            _ if is_bare && height == width && height > 1 => Err(square_error(height)),
            // Benchmarks have far more jobs than machines, and are often printed this way round.
            _ if is_bare && width >= (2 * height).max(8) => Err(Error::ambiguous(format_args!(
                "with {height} rows and {width} columns, the rows may be machines. Say what they are with --rows jobs or --rows machines."
            ))),
            _ => Ok(Rows::Jobs),
        }
    }

    /// Stops at a machine that is called something like "due date".
    fn question_labels(&self, rows: Rows) -> Result<(), Error> {
        if rows == Rows::Jobs {
            let doubtful = |&&column: &&usize| {
                words::may_not_be_a_time(self.headings[column]) && !self.is_kept(column)
            };
            return self.times.iter().find(doubtful).map_or(Ok(()), |&column| {
                Err(self.ask_about_column(column, "may not be a machine"))
            });
        }
        let doubtful = |label: &&str| {
            words::may_not_be_a_time(label)
                && !self.options.keep.iter().any(|name| same_name(name, label))
        };
        self.body.iter().map(|&row| self.label(row)).find(doubtful).map(quoted).map_or(Ok(()), |name| {
            Err(Error::ambiguous(format_args!(
                "row {name} may not be a machine. Leave it out with --ignore {name}, or take it as times with --keep {name}."
            )))
        })
    }

    fn build(self, rows: Rows) -> Result<Instance, Error> {
        let (row_kind, column_kind) =
            if rows == Rows::Jobs { ("job", "machine") } else { ("machine", "job") };
        let or_number = |(name, number): (&str, usize)| {
            if name.is_empty() { number.to_string() } else { name.to_owned() }
        };
        let mut matrix = Matrix::unnamed((self.body.len(), self.times.len()), rows);
        let mut notes = vec![rows_note(rows)];
        if self.has_header() {
            matrix.column_names = Some(
                self.times
                    .iter()
                    .map(|&column| self.headings[column])
                    .zip(1..)
                    .map(or_number)
                    .collect(),
            );
            notes.push(format!("the header taken as {column_kind} names"));
        }
        if let Some(ids) = self.ids {
            let names: Vec<String> =
                self.body.iter().map(|&row| self.label(row)).zip(1..).map(or_number).collect();
            let column = if ids == 0 {
                "the first column".into()
            } else {
                format!("column {}", self.column_name(ids))
            };
            notes.push(format!("{column} taken as {row_kind} ids"));
            let mut seen = std::collections::HashSet::new();
            notes.extend(
                names
                    .iter()
                    .find(|name| !seen.insert(*name))
                    .map(|name| format!("the id {} is used more than once", quoted(name))),
            );
            matrix.row_names = Some(names);
        }
        let instance = matrix.build(
            |row, column| self.amount(self.body[row], self.times[column]),
            |row, column| {
                self.grid.cell_place(
                    self.body[row],
                    self.times[column],
                    self.headings[self.times[column]],
                )
            },
        )?;
        if number::is_duration(instance.unit()) {
            notes.push("times read as durations".into());
        }
        self.notes.splice(0..0, notes);
        Ok(instance)
    }
}
