//! Tables of best-known values, such as come with a family of benchmarks.

use std::collections::HashMap;
use std::path::Path;

use pfsp_core::{Instance, Objective};
use pfsp_settings::{Error, ErrorKind};
use pfsp_text::internal::delimited::{Delimiter, for_each_row};
use pfsp_text::internal::names::quoted;
use pfsp_text::internal::number::{self, Amount, looks_numeric};
use pfsp_text::internal::source;

use crate::result::{heading, objective_headed};

const NAME_HEADINGS: [&str; 4] = ["instance", "instancename", "name", "file"];
/// What a cell may hold where no value is known.
const BLANKS: [&str; 6] = ["", "-", "na", "n/a", "nan", "null"];
const EXTENSIONS: [&str; 6] = [".txt", ".csv", ".json", ".dat", ".xlsx", ".ods"];

/// The best-known values of named instances: CSV with a column `instance`, and a column named for
/// each objective. Other columns are skipped.
///
/// ```
/// use pfsp_core::{Objective, taillard};
///
/// let table = pfsp_results::BestKnown::parse("best.csv", b"instance,makespan\nta001,1278\n")?;
/// assert_eq!(table.value(&taillard::instance("ta001")?, Objective::Makespan), Some(1278));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct BestKnown {
    values: HashMap<(String, Objective), Amount>,
}

struct Columns {
    name: usize,
    objectives: Vec<(usize, Objective)>,
    count: usize,
}

impl BestKnown {
    /// Reads a file.
    pub fn read_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (name, bytes) = source::read_file(path.as_ref(), source::MAX_INPUT_BYTES)?;
        Self::parse(&name, &bytes)
    }

    /// Reads a file's content. `name` is for messages.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self, Error> {
        let text = source::decode(bytes, None, &mut Vec::new());
        text.and_then(|text| Self::from_text(&source::tidy(text)))
            .map_err(|error| error.in_file(name))
    }

    /// The value for an instance, in its ticks and rounded down. Names are compared without regard
    /// to case or to an extension such as `.txt`.
    pub fn value(&self, instance: &Instance, objective: Objective) -> Option<u64> {
        self.values.get(&(key(instance.name()), objective))?.ticks(objective.unit(instance.unit()))
    }

    fn from_text(text: &str) -> Result<Self, Error> {
        let (mut table, mut columns, delimiter) = (Self::default(), None, delimiter_of(text));
        for_each_row(text, delimiter, |line, cells| {
            let cells: Vec<&str> = cells.collect();
            match &columns {
                _ if cells.iter().all(|cell| cell.is_empty()) => Ok(()),
                None => Columns::find(&cells).map(|found| columns = found),
                Some(columns) => table.take_row(columns, &cells, delimiter),
            }
            .map_err(|error| error.at_line(line))
        })?;
        match columns {
            None => Err(Error::invalid(
                "it needs a column headed instance, and one headed makespan, flowtime or another objective.",
            )),
            Some(_) if table.values.is_empty() => Err(Error::invalid("it has no values.")),
            Some(_) => Ok(table),
        }
    }

    fn take_row(
        &mut self,
        columns: &Columns,
        cells: &[&str],
        delimiter: Delimiter,
    ) -> Result<(), Error> {
        // A decimal comma or a space in a name would move the values to other columns.
        if cells.iter().skip(columns.count).any(|cell| !cell.is_empty()) {
            return Err(Error::invalid("it has more cells than there are headings."));
        }
        let cell = |column: usize| cells.get(column).copied().unwrap_or_default();
        for &(column, objective) in &columns.objectives {
            let (name, text) = (cell(columns.name), cell(column));
            if BLANKS.contains(&&*text.to_lowercase()) {
                continue;
            }
            if !looks_numeric(text) {
                return Err(Error::invalid(format_args!(
                    "{} is not a {}. Leave the cell empty if none is known.",
                    quoted(text),
                    objective.name()
                )));
            }
            if name.is_empty() {
                return Err(Error::invalid("it has a value, but names no instance."));
            }
            let mark = delimiter.usual_mark().filter(|_| !text.contains(','));
            let value = number::parse(text, mark).map_err(|error| match error.kind() {
                ErrorKind::Ambiguous => Error::invalid(format_args!(
                    "{} may have a decimal mark or a thousands separator. Write no separator, or a further 0 after decimals.",
                    quoted(text)
                )),
                _ => error,
            })?;
            if *self.values.entry((key(name), objective)).or_insert(value) != value {
                return Err(Error::invalid(format_args!(
                    "{} has another {} in a row above.",
                    quoted(name),
                    objective.name()
                )));
            }
        }
        Ok(())
    }
}

impl Columns {
    /// `None` for a row above the headings, such as a title.
    fn find(cells: &[&str]) -> Result<Option<Self>, Error> {
        let headings: Vec<String> = cells.iter().map(|cell| heading(cell)).collect();
        let mut objectives: Vec<(usize, Objective)> = Vec::new();
        for (column, heading) in headings.iter().enumerate() {
            let Some(objective) = objective_headed(heading) else { continue };
            if objectives.iter().any(|&(_, earlier)| earlier == objective) {
                return Err(Error::invalid(format_args!(
                    "two columns give the {}.",
                    objective.name()
                )));
            }
            objectives.push((column, objective));
        }
        let name =
            NAME_HEADINGS.iter().find_map(|name| headings.iter().position(|own| own == name));
        Ok(name.filter(|_| !objectives.is_empty()).map(|name| Self {
            name,
            objectives,
            count: cells.len(),
        }))
    }
}

/// The one that splits some line into the headings. Names such as `I_0,2_50` would mislead a count of numbers.
fn delimiter_of(text: &str) -> Delimiter {
    const TITLE_LINES: usize = 50;
    let finds_headings = |delimiter: &Delimiter| {
        let cells = |line| delimiter.tokens(line).collect::<Vec<_>>();
        text.lines().take(TITLE_LINES).any(|line| !matches!(Columns::find(&cells(line)), Ok(None)))
    };
    b",;\t|".map(Delimiter::Byte).into_iter().find(finds_headings).unwrap_or(Delimiter::Spaces)
}

fn key(name: &str) -> String {
    let name = name.to_lowercase();
    EXTENSIONS.iter().find_map(|extension| name.strip_suffix(extension)).unwrap_or(&name).to_owned()
}
