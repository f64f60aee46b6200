//! From an INSTANCE argument to an instance.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use pfsp_core::taillard::Benchmark;
use pfsp_core::{Instance, ObjectivePair};
use pfsp_io::{DecimalMark, FrontFile, Reader, Rows};

use crate::console;

#[derive(clap::Args)]
pub(crate) struct ObjectiveArgs {
    /// The front's two objectives: makespan or flowtime, and then flowtime, tardiness or
    /// weighted-tardiness [default: makespan,flowtime, or those of the result files]
    #[arg(long, value_name = "A,B")]
    objectives: Option<ObjectivePair>,
}

impl ObjectiveArgs {
    /// The pair that was asked for, or else the default.
    pub(crate) fn pair(&self) -> ObjectivePair {
        self.objectives.unwrap_or_default()
    }

    /// The pair that was asked for, or else the one that all `files` have.
    pub(crate) fn pair_for(&self, files: &[FrontFile], paths: &[PathBuf]) -> Result<ObjectivePair> {
        let mut stated = files
            .iter()
            .zip(paths)
            .filter_map(|(file, path)| Some((file.objectives()?, path.display())));
        let (None, Some((own, first))) = (self.objectives, stated.next()) else {
            return Ok(self.pair());
        };
        if let Some((pair, other)) = stated.find(|(pair, _)| *pair != own) {
            bail!(
                "{other}: its objectives are {pair}, but those of {first} are {own}. Say which to use with --objectives."
            );
        }
        Ok(own)
    }
}

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Reading a file")]
pub(crate) struct ReadArgs {
    /// Which of the file's instances or sheets to read
    #[arg(long, value_name = "NAME|NUMBER")]
    pick: Option<String>,
    /// What the rows are
    #[arg(long, value_parser = either(("jobs", Rows::Jobs), ("machines", Rows::Machines)))]
    rows: Option<Rows>,
    /// The decimal mark
    #[arg(long, value_name = "MARK", value_parser = either(("point", DecimalMark::Point), ("comma", DecimalMark::Comma)))]
    decimal: Option<DecimalMark>,
    /// The text's encoding, such as windows-1250
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// Whether the first row of numbers is a header
    #[arg(long, value_name = "ANSWER", value_parser = yes_or_no())]
    header: Option<bool>,
    /// Whether the first column of numbers holds ids
    #[arg(long, value_name = "ANSWER", value_parser = yes_or_no())]
    ids: Option<bool>,
    /// Whether a last row or column of sums holds totals
    #[arg(long, value_name = "ANSWER", value_parser = yes_or_no())]
    totals: Option<bool>,
    /// Read empty cells as times of 0
    #[arg(long)]
    empty_as_zero: bool,
    /// Leave out a column (by heading or number) or a row (by label); can be repeated
    #[arg(long, value_name = "COLUMN")]
    ignore: Vec<String>,
    /// Take a column or row as times, whatever it is called; can be repeated
    #[arg(long, value_name = "COLUMN")]
    keep: Vec<String>,
}

fn either<T: Copy + Send + Sync + 'static>(
    one: (&'static str, T),
    other: (&'static str, T),
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new([one.0, other.0])
        .map(move |word| if word == one.0 { one.1 } else { other.1 })
}

fn yes_or_no() -> impl TypedValueParser<Value = bool> {
    either(("yes", true), ("no", false))
}

impl ReadArgs {
    /// Loads a benchmark by name, a file, or standard input, and says how a file was read.
    pub(crate) fn load(&self, instance: &Path, pair: ObjectivePair) -> Result<Instance> {
        let text = instance.to_string_lossy();
        if let (Ok(benchmark), false) = (Benchmark::named(&text), instance.is_file()) {
            if *self != Self::default() {
                console::note(format_args!(
                    "{text} is built in, so the flags for reading a file are not used"
                ));
            }
            return benchmark.instance().with_objectives(pair).context(text.into_owned());
        }
        if !instance.exists() && text != "-" {
            bail!(
                "{text}: there is no such file, and it is not one of Taillard's instances, ta001 to ta120"
            );
        }
        let (name, reading) = match &*text {
            "-" => {
                ("stdin", self.reader().objectives(pair).read("stdin", std::io::stdin().lock())?)
            }
            name => (name, self.reader().objectives(pair).read_file(instance)?),
        };
        console::note(format_args!("{name}: {}", reading.notes().join("; ")));
        Ok(reading.into_instance())
    }

    fn reader(&self) -> Reader {
        let mut reader = Reader::new().empty_as_zero(self.empty_as_zero);
        reader = self.pick.iter().fold(reader, Reader::pick);
        reader = self.rows.into_iter().fold(reader, Reader::rows);
        reader = self.decimal.into_iter().fold(reader, Reader::decimal);
        reader = self.encoding.iter().fold(reader, Reader::encoding);
        reader = self.header.into_iter().fold(reader, Reader::header);
        reader = self.ids.into_iter().fold(reader, Reader::ids);
        reader = self.totals.into_iter().fold(reader, Reader::totals);
        reader = self.ignore.iter().fold(reader, Reader::ignore);
        self.keep.iter().fold(reader, Reader::keep)
    }
}

/// The file behind an INSTANCE argument, which no output may replace.
pub(crate) fn file_of(instance: &Path) -> &Path {
    if instance == Path::new("-") { Path::new("/dev/stdin") } else { instance }
}
