//! One cell, and the amount of time in it.

use pfsp_settings::{DecimalMark, Doubt, DoubtKind, Error, Place, Result, Setting};
use pfsp_text::internal::{Grid, Kind, Unit, Worded, number};

use crate::language::{Heading, Stated};

const NO_WORK: [&str; 10] =
    ["-", "--", "\u{2013}", "\u{2014}", "x", "×", "n/a", "na", "n.a.", "none"];
const UNSAVED: &str =
    "its formula has no saved value. Open the file in a spreadsheet program, and save it.";
const MERGED: &str = "it is merged with the cell to its left, so it is not clear whose the number is. Unmerge them, and give each its own.";

/// The decimal mark, if it is known.
pub(crate) type Mark = Option<DecimalMark>;

#[derive(Clone, Copy)]
pub(crate) struct Cell<'a> {
    pub(crate) grid: &'a Grid,
    pub(crate) row: usize,
    pub(crate) column: usize,
}

/// How a time was written, which says what its value counts.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Form {
    /// A number of no known unit.
    Plain,
    /// A number whose unit stands in a heading or a format.
    In(Unit),
    /// Seconds, written as `1:30` or `1:30:15`.
    Clock { has_seconds: bool },
    /// Seconds, written as `1h 30m`, with the largest unit.
    Worded(Unit),
    /// Seconds of working time up to a date.
    Dated,
}

#[derive(Clone, Copy)]
pub(crate) struct Measure {
    pub(crate) value: f64,
    pub(crate) form: Form,
}

impl Measure {
    pub(crate) const ZERO: Self = Self { value: 0.0, form: Form::Plain };

    pub(crate) fn times(self, factor: f64) -> Self {
        Self { value: self.value * factor, ..self }
    }

    /// A plain number counts `plain`.
    pub(crate) fn seconds(self, plain: Unit) -> f64 {
        match self.form {
            Form::Plain => self.value * plain.seconds(),
            Form::In(unit) => self.value * unit.seconds(),
            _ => self.value,
        }
    }
}

impl<'a> Cell<'a> {
    pub(crate) fn text(self) -> &'a str {
        self.grid.text(self.row, self.column)
    }

    pub(crate) fn kind(self) -> Kind {
        self.grid.kind(self.row, self.column)
    }

    pub(crate) fn is_numeric(self) -> bool {
        self.grid.is_numeric(self.row, self.column)
    }

    /// Whether it is empty, or has a mark such as `-`.
    pub(crate) fn is_blank(self) -> bool {
        let text = self.text();
        text.is_empty() || NO_WORK.iter().any(|mark| mark.eq_ignore_ascii_case(text))
    }

    /// The decimal mark of its number, given the one that the table's other cells show.
    pub(crate) fn mark(self, shown: Mark) -> Mark {
        match self.kind() {
            Kind::Typed => shown.or(self.grid.usual_mark.filter(|_| !self.text().contains(','))),
            _ => Some(DecimalMark::Point),
        }
    }

    /// Its unit: that of its row in the column of `units`, or else that of its heading.
    pub(crate) fn stated(self, units: Option<usize>, heading: &Heading) -> Stated {
        let beside = units.and_then(|column| Stated::read(self.grid.text(self.row, column)));
        beside.unwrap_or_default().or(heading.unit)
    }

    /// Refuses a cell whose text is not what a person sees in it.
    pub(crate) fn check_is_saved(self) -> Result<()> {
        Err(Error::invalid(match self.kind() {
            Kind::Unsaved => UNSAVED,
            Kind::MergedAcross => MERGED,
            _ => return Ok(()),
        }))
    }

    pub(crate) fn place(self) -> Place {
        self.grid.cell_place(self.row, self.column, "")
    }

    pub(crate) fn measure(self, shown: Mark, stated: Stated) -> Result<Measure> {
        self.read(self.text(), shown, stated)
    }

    /// The same for a part of its text, such as that after a sign.
    pub(crate) fn read(self, text: &str, shown: Mark, stated: Stated) -> Result<Measure> {
        self.check_is_saved()?;
        let mark = self.mark(shown);
        let has_letters = text.contains(char::is_alphabetic);
        if let Some(worded) = has_letters.then(|| Worded::split(text)).flatten() {
            let form = Form::Worded(worded.largest_unit());
            return Ok(Measure { value: worded.seconds(mark)?, form });
        }
        if text.contains(':') {
            let has_seconds = text.matches(':').count() > 1;
            let is_short = stated == Stated::MinutesAndSeconds && !has_seconds;
            let value = number::clock_seconds(text)? / if is_short { 60.0 } else { 1.0 };
            return Ok(Measure {
                value,
                form: Form::Clock { has_seconds: has_seconds || is_short },
            });
        }
        let unit = if let Kind::In(unit) = self.kind() { Some(unit) } else { stated.unit() };
        Ok(Measure { value: number::value(text, mark)?, form: unit.map_or(Form::Plain, Form::In) })
    }
}

/// The doubt about a time that is missing.
pub(crate) fn no_work(problem: String) -> Doubt {
    let doubt = Doubt::new(DoubtKind::Empty, problem + " Write 0 if the job needs no work there.");
    let doubt = doubt.offer("if it does not visit that machine", Setting::Skip.to("empty"));
    let doubt = doubt.offer("for times of 0", Setting::EmptyAsZero);
    doubt.remark("It still waits its turn at that machine.")
}

/// The decimal mark that one of the typed cells can only have been written with.
pub(crate) fn shown_mark<'a>(cells: impl Iterator<Item = Cell<'a>>) -> Mark {
    let typed = cells.filter(|cell| cell.kind() == Kind::Typed).map(Cell::text);
    let numbers = typed.map(|text| text.trim_end_matches(|c: char| !c.is_ascii_digit()));
    numbers.filter(|text| text.contains(['.', ','])).find_map(number::implied_mark)
}

pub(crate) fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
