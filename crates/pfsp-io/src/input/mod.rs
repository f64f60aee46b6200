//! Instance files. The content decides the reader: a workbook, JSON, a benchmark file with an
//! "n m" line, or a table.

mod benchmark;
mod delimited;
mod extras;
mod grid;
pub(crate) mod json;
mod matrix;
mod options;
mod table;
mod ticks;
mod workbook;

use std::io::Read;
use std::path::Path;

use pfsp_core::{Instance, Objective};

use crate::Error;
use crate::source::{self, MAX_INPUT_BYTES};
use crate::text::quoted;
pub(crate) use delimited::{Delimiter, for_each_row};
pub use options::{DecimalMark, Reader, Rows};

/// An instance, and how its file was read.
#[derive(Debug, Clone)]
pub struct Reading {
    instance: Instance,
    notes: Vec<String>,
}

impl Reading {
    /// The instance.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Takes the instance.
    pub fn into_instance(self) -> Instance {
        self.instance
    }

    /// The size, then each choice that was made and each thing that was left out. Show them to
    /// the user. They can hold text from the file.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl Reader {
    /// Reads a file.
    pub fn read_file(&self, path: impl AsRef<Path>) -> Result<Reading, Error> {
        let name = path.as_ref().display().to_string();
        let bytes =
            source::read_file(path.as_ref(), MAX_INPUT_BYTES).map_err(|error| error.at(&name))?;
        self.parse(&name, &bytes)
    }

    /// Reads a stream to its end. `name` is for messages, and names the instance.
    pub fn read(&self, name: &str, stream: impl Read) -> Result<Reading, Error> {
        self.parse(
            name,
            &source::read_stream(stream, MAX_INPUT_BYTES).map_err(|error| error.at(name))?,
        )
    }

    /// Reads a file's content. `name` is for messages, and names the instance.
    pub fn parse(&self, name: &str, bytes: &[u8]) -> Result<Reading, Error> {
        let mut notes = Vec::new();
        let mut instance = self.recognise(bytes, &mut notes).map_err(|error| error.at(name))?;
        if instance.name().is_empty() || instance.name().starts_with('#') {
            let stem = Path::new(name).file_stem().unwrap_or_default().to_string_lossy();
            let name = format!("{stem}{}", instance.name());
            instance = instance.with_name(name);
        }
        notes.insert(0, format!("{} jobs x {} machines", instance.jobs(), instance.machines()));
        extras::describe(&instance, &mut notes);
        let instance = instance
            .with_objectives(self.objectives)
            .map_err(|error| Error::model(error).at(name))?;
        notes.extend(objectives_note(&instance).map(String::from));
        Ok(Reading { instance, notes })
    }

    fn recognise(&self, bytes: &[u8], notes: &mut Vec<String>) -> Result<Instance, Error> {
        source::check_length(bytes.len() as u64, MAX_INPUT_BYTES)?;
        if bytes.starts_with(b"PK\x03\x04") {
            return workbook::read(bytes, self, notes);
        }
        if bytes.starts_with(b"\xD0\xCF\x11\xE0") {
            return Err(Error::invalid(
                "this is an old .xls file, or one with a password. Save it as xlsx or CSV.",
            ));
        }
        let text = source::decode(bytes, self.encoding.as_deref(), notes)?;
        if let Some(json) = json::find(&text) {
            pick(&[None], self, "instance")?;
            return json::read(json, self, notes);
        }
        let text = source::tidy(text);
        let delimiter = Delimiter::detect(&text);
        if let Some(instance) = benchmark::read(&text, delimiter, self, notes)? {
            return Ok(instance);
        }
        pick(&[None], self, "instance")?;
        table::read(&delimited::split_table(&text, delimiter)?, self, notes)
    }
}

/// Says what the file has that the objectives pass over, or the other way round.
fn objectives_note(instance: &Instance) -> Option<&'static str> {
    let has = (instance.due_dates().is_some(), instance.weights().is_some());
    match (instance.objective_pair().second(), has) {
        (Objective::Flowtime, (true, false)) => Some(
            "due dates are not used in a search, unless you add --objectives makespan,tardiness",
        ),
        (Objective::Flowtime, (true, true)) => Some(
            "due dates are not used in a search, unless you add --objectives makespan,tardiness or makespan,weighted-tardiness",
        ),
        (_, (false, true)) => Some("weights are not used without due dates"),
        (Objective::Tardiness, (_, true)) => {
            Some("weights are not used in a search, unless --objectives names weighted-tardiness")
        }
        (Objective::WeightedTardiness, (_, false)) => {
            Some("it has no weights, so every job has the weight 1")
        }
        _ => None,
    }
}

/// The index of the item that `--pick` names: by its name, or else by its number from 1.
fn pick(names: &[Option<&str>], options: &Reader, item: &str) -> Result<usize, Error> {
    const MOST_LISTED: usize = 150;
    let list = || {
        let entry = |(name, number): (&Option<&str>, usize)| match name {
            Some(name) => format!("{number} {}", quoted(name)),
            None => number.to_string(),
        };
        let entries: Vec<_> = names.iter().zip(1..).take(MOST_LISTED).map(entry).collect();
        entries.join(", ") + if names.len() > MOST_LISTED { ", …" } else { "" }
    };
    let Some(wanted) = &options.pick else {
        let message =
            || format!("it has {} {item}s. Choose one with --pick: {}", names.len(), list());
        return if names.len() == 1 { Ok(0) } else { Err(Error::ambiguous(message())) };
    };
    let by_name = names.iter().position(|name| name.is_some_and(|name| same_name(name, wanted)));
    let by_number =
        || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
    let missing = || format!("it has no {item} {}. --pick can be: {}", quoted(wanted), list());
    by_name.or_else(by_number).ok_or_else(|| Error::invalid(missing()))
}

fn same_name(one: &str, other: &str) -> bool {
    one.trim().to_lowercase() == other.trim().to_lowercase()
}
