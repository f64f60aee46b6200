//! The values of the settings that are one of a few.

use pfsp_core::Objective;
use pfsp_core::calendar::{DateOrder, Timing};

use crate::value::{Form, Value};

/// Gives each value its word.
macro_rules! words {
    ($Type:ty: $($word:literal => $value:expr),+) => {
        impl Value for $Type {
            const FORM: Form = Form::Choice(&[$($word),+]);

            fn parse(text: &str, _: &str) -> Result<Self, String> {
                match text {
                    $($word => Ok($value),)+
                    _ => Err(format!("it must be one of {}, not {text:?}", [$($word),+].join(", "))),
                }
            }

            fn text(&self) -> String {
                let all = [$(($word, $value)),+];
                all.iter().find(|(_, own)| own == self).map_or("", |(word, _)| word).into()
            }
        }
    };
}

words!(bool: "yes" => true, "no" => false);
words!(DateOrder: "day-first" => DateOrder::DayFirst, "month-first" => DateOrder::MonthFirst);
words!(Timing: "working" => Timing::Working, "clock" => Timing::Clock);
words!(Rows: "jobs" => Rows::Jobs, "machines" => Rows::Machines, "operations" => Rows::Operations);
words!(DecimalMark: "point" => DecimalMark::Point, "comma" => DecimalMark::Comma);
words!(ReadOrSkip: "read" => ReadOrSkip::Read, "skip" => ReadOrSkip::Skip);
words!(Skip: "empty" => Skip::Empty, "zero" => Skip::Zero);
words!(OrderBy: "number" => OrderBy::Number, "name" => OrderBy::Name);
words!(ColourBy: "job" => ColourBy::Job, "family" => ColourBy::Family);
words!(AlgorithmName: "auto" => AlgorithmName::Auto, "tabu" => AlgorithmName::Tabu);
words!(BackendName: "auto" => BackendName::Auto, "scalar" => BackendName::Scalar, "simd" => BackendName::Simd, "cuda" => BackendName::Cuda);

/// What the colours of a Gantt chart's bars tell apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColourBy {
    /// Each job has its own.
    Job,
    /// The jobs of a family share one.
    Family,
}

/// What the rows of a matrix are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rows {
    /// A row for each job.
    Jobs,
    /// A row for each machine.
    Machines,
    /// A row for each operation, which names its job and its machine.
    Operations,
}

/// The mark between the whole part of a number and its fraction.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum DecimalMark {
    /// `1.25`; a comma then separates thousands.
    Point,
    /// `1,25`; a point then separates thousands.
    Comma,
}

/// What to do with rows and columns that a workbook marks.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadOrSkip {
    /// They count as any others do.
    Read,
    /// They are left out.
    Skip,
}

/// What says that a job does not visit a machine.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Skip {
    /// An empty cell, a mark such as `-`, or an operation that a list does not have.
    Empty,
    /// A time of 0.
    Zero,
}

/// How a list gives its jobs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum OrderBy {
    /// By their places in the file, from 1.
    Number,
    /// By their names.
    Name,
}

/// How to search.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum AlgorithmName {
    /// The default strategy.
    Auto,
    /// Żelazny and Pempera's multi-start tabu search.
    Tabu,
}

/// What evaluates the moves.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum BackendName {
    /// The same as `Simd`.
    Auto,
    /// The plain baseline.
    Scalar,
    /// The processor's vector instructions.
    Simd,
    /// An NVIDIA GPU.
    Cuda,
}

/// One point of a front.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum WhichPoint {
    /// The best in this objective.
    Best(Objective),
    /// The best compromise between the front's two ends.
    Knee,
    /// By its place, from 1.
    Number(usize),
}

impl Value for WhichPoint {
    const FORM: Form = Form::Word;

    fn parse(text: &str, _: &str) -> Result<Self, String> {
        match (text, text.parse(), text.parse()) {
            ("knee", ..) => Ok(Self::Knee),
            (_, Ok(objective), _) => Ok(Self::Best(objective)),
            (.., Ok(number @ 1..)) => Ok(Self::Number(number)),
            _ => {
                Err("expected an objective such as makespan or late-jobs, knee, or a number from 1"
                    .into())
            }
        }
    }

    fn text(&self) -> String {
        match self {
            Self::Best(objective) => objective.to_string(),
            Self::Knee => "knee".into(),
            Self::Number(number) => number.to_string(),
        }
    }
}
