//! The flags that say how to read a file.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use pfsp_io::{DecimalMark, Reader, Rows};

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Reading a file")]
pub(crate) struct FileArgs {
    /// Which of the file's instances or sheets to read
    #[arg(long, value_name = "NAME|NUMBER")]
    pick: Option<String>,
    /// Make every warning an error
    #[arg(long)]
    strict: bool,
    /// The machines' columns in the order of the line, such as Cut,Weld or Cut..Paint; can be repeated
    #[arg(long, value_name = "COLUMNS")]
    machines: Vec<String>,
    /// The column of the jobs' names
    #[arg(long, value_name = "COLUMN")]
    names: Option<String>,
    /// The column of due dates
    #[arg(long, value_name = "COLUMN")]
    due: Option<String>,
    /// The column of release dates
    #[arg(long, value_name = "COLUMN")]
    release: Option<String>,
    /// The column that says how many times each job's tardiness counts
    #[arg(long, value_name = "COLUMN")]
    weight: Option<String>,
    /// The column of the families, between which there are changeovers
    #[arg(long, value_name = "COLUMN")]
    family: Option<String>,
    /// A column of quantities; times are then for each piece
    #[arg(long, value_name = "COLUMN")]
    quantity: Option<String>,
    /// A file of changeovers between families: from/to matrices, or a list of machine, from, to and time
    #[arg(long, value_name = "FILE")]
    pub(crate) setups: Option<PathBuf>,
    /// What to do with a workbook's hidden and filtered rows and columns [default: skip, with a warning]
    #[arg(long, value_name = "WHAT", value_parser = one_of([("read", true), ("skip", false)]))]
    hidden: Option<bool>,
    /// What the rows are
    #[arg(long, value_parser = one_of([("jobs", Rows::Jobs), ("machines", Rows::Machines), ("operations", Rows::Operations)]))]
    rows: Option<Rows>,
    /// The decimal mark
    #[arg(long, value_name = "MARK", value_parser = one_of([("point", DecimalMark::Point), ("comma", DecimalMark::Comma)]))]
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
    /// Read empty cells, "-", "x" and "n/a" as times of 0. The job still waits its turn there
    #[arg(long)]
    empty_as_zero: bool,
    /// Leave out a column (by heading or number), a row (by any text in it) or a sheet; can be repeated
    #[arg(long, value_name = "COLUMN")]
    ignore: Vec<String>,
    /// Take a column or row as times, whatever it is called; can be repeated
    #[arg(long, value_name = "COLUMN")]
    keep: Vec<String>,
}

pub(crate) fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    choices: [(&'static str, T); N],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.map(|(word, _)| word))
        .map(move |word| choices.iter().find(|(own, _)| *own == word).unwrap_or(&choices[0]).1)
}

fn yes_or_no() -> impl TypedValueParser<Value = bool> {
    one_of([("yes", true), ("no", false)])
}

impl FileArgs {
    pub(crate) fn reader(&self) -> Reader {
        let mut reader = Reader::new().empty_as_zero(self.empty_as_zero).strict(self.strict);
        reader = self.pick.iter().fold(reader, Reader::pick);
        reader = self.machines.iter().fold(reader, Reader::machines);
        reader = self.names.iter().fold(reader, Reader::names);
        reader = self.due.iter().fold(reader, Reader::due);
        reader = self.release.iter().fold(reader, Reader::release);
        reader = self.weight.iter().fold(reader, Reader::weight);
        reader = self.family.iter().fold(reader, Reader::family);
        reader = self.quantity.iter().fold(reader, Reader::quantity);
        reader = self.setups.iter().fold(reader, Reader::setups);
        reader = self.encoding.iter().fold(reader, Reader::encoding);
        reader = self.ignore.iter().fold(reader, Reader::ignore);
        reader = self.keep.iter().fold(reader, Reader::keep);
        reader = self.hidden.into_iter().fold(reader, Reader::hidden);
        reader = self.rows.into_iter().fold(reader, Reader::rows);
        reader = self.decimal.into_iter().fold(reader, Reader::decimal);
        reader = self.header.into_iter().fold(reader, Reader::header);
        reader = self.ids.into_iter().fold(reader, Reader::ids);
        self.totals.into_iter().fold(reader, Reader::totals)
    }
}
