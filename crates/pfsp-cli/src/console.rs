//! Results go to standard output, and notes to standard error.

use std::fmt::Display;
use std::io::{self, Write};

use anyhow::{Context, Result};
use pfsp_core::{Instance, Objective};
use pfsp_io::terminal_text;
use pfsp_pareto::Point;
pub(crate) use pfsp_text::internal::names::count;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub(crate) enum Format {
    #[default]
    Table,
    Json,
    Csv,
}

/// A reader that has seen enough, such as `head`, is no error.
pub(crate) fn print(text: &str) -> Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// Prints JSON. Its strings may hold characters that steer a terminal, so those are escaped.
pub(crate) fn print_json(json: &str) -> Result<()> {
    let steers = |c: char| c > '~' && terminal_text(c.encode_utf8(&mut [0; 4])).starts_with('\\');
    let mut safe = String::with_capacity(json.len());
    for c in json.trim_end().chars() {
        if steers(c) { safe += &format!("\\u{:04x}", u32::from(c)) } else { safe.push(c) }
    }
    print(&(safe + "\n"))
}

pub(crate) fn note(message: impl Display) {
    // There is nowhere left to report a failure to write here.
    let _ = writeln!(io::stderr(), "{}", terminal_text(&message.to_string()));
}

/// As in `makespan 8:45, flow time 43:55`.
pub(crate) fn values_text(instance: &Instance, point: Point) -> String {
    let value = |(objective, value): (Objective, u64)| {
        format!("{} {}", objective.label(), objective.unit(instance.unit()).format(value))
    };
    instance.objective_pair().each().zip(point).map(value).collect::<Vec<_>>().join(", ")
}
