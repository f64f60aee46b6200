//! From a sheet's values, formulas and marks to a grid.

use std::collections::{BTreeMap, HashSet};

use calamine::Data;
use pfsp_core::TimeUnit;

use super::marks::{Marks, Position};
use pfsp_settings::Error;
use pfsp_text::grid::{Addressing, Grid, Kind, MOST_LINES, too_large};

const SECONDS_IN_A_DAY: f64 = 86_400.0;
/// A time of day on a date this late is a date. Earlier ones are durations of more than a day.
const FIRST_DATE: f64 = 1_000.0;

type Cell = (String, Kind);

/// Takes cells row by row.
pub(super) struct Filler {
    marks: Marks,
    grid: Grid,
    row: usize,
    cells: Vec<Cell>,
    /// By column: the last row of a merged area, and what its cells show.
    merged: BTreeMap<usize, (usize, Cell)>,
    /// The columns in which a formula has another number than 0.
    calculated: HashSet<usize>,
}

impl Filler {
    pub(super) fn new(marks: Marks) -> Self {
        let (grid, merged) = (Grid::new(Addressing::Sheet), BTreeMap::new());
        Self { marks, grid, row: 0, cells: Vec::new(), merged, calculated: HashSet::new() }
    }

    pub(super) fn add(
        &mut self,
        at: Position,
        value: &Data,
        is_formula: bool,
    ) -> Result<(), Error> {
        let (text, kind) = match (value, text(value)) {
            (Data::Empty, _) if is_formula => ("=".into(), Kind::Unsaved),
            (_, text) if text.is_empty() => return Ok(()),
            (_, text) if is_formula && ["0", "0:00"].contains(&&*text) => (text, Kind::SuspectZero),
            (Data::Int(_) | Data::Float(_), text) => {
                (text, self.marks.formats.get(&at).copied().unwrap_or(Kind::Stored))
            }
            (_, text) => (text, Kind::Typed),
        };
        if is_formula && !matches!(kind, Kind::Unsaved | Kind::SuspectZero) {
            self.calculated.insert(at.1);
        }
        if at.0 != self.row {
            self.end_row()?;
            self.row = at.0;
        }
        if let Some(&(last_row, last_column)) = self.marks.merges.get(&at) {
            self.merged.insert(at.1, (last_row, (text.clone(), kind)));
            // A merged title stays in its first cell.
            for column in (at.1 + 1..=last_column).filter(|_| kind != Kind::Typed) {
                self.set(column, (text.clone(), Kind::MergedAcross))?;
            }
        }
        self.set(at.1, (text, kind))
    }

    pub(super) fn finish(mut self) -> Result<Grid, Error> {
        self.end_row()?;
        let Self { mut marks, mut grid, calculated, .. } = self;
        grid.revise(|column, kind| match kind {
            Kind::SuspectZero if marks.is_stale && !calculated.contains(&column) => {
                Kind::Placeholder
            }
            Kind::SuspectZero if !calculated.is_empty() => Kind::Stored,
            _ => kind,
        });
        marks.hidden_rows.sort_by_key(|rows| rows.start);
        marks.hidden_columns.sort_by_key(|columns| columns.start);
        grid.hidden_rows =
            marks.hidden_rows.iter().map(|rows| rows.start + 1..rows.end + 1).collect();
        grid.hidden_columns = marks.hidden_columns;
        Ok(grid)
    }

    fn set(&mut self, column: usize, cell: Cell) -> Result<(), Error> {
        if column >= MOST_LINES {
            return Err(too_large());
        }
        self.cells.resize(self.cells.len().max(column + 1), (String::new(), Kind::Typed));
        self.cells[column] = cell;
        Ok(())
    }

    fn end_row(&mut self) -> Result<(), Error> {
        self.merged.retain(|_, (last_row, _)| *last_row >= self.row);
        for (column, (_, (text, kind))) in self.merged.clone() {
            if self.cells.get(column).is_none_or(|(own, _)| own.is_empty()) {
                self.set(
                    column,
                    (text, if kind == Kind::Stored { Kind::MergedDown } else { kind }),
                )?;
            }
        }
        self.grid.push(self.row + 1, self.cells.drain(..))
    }
}

fn text(value: &Data) -> String {
    match value {
        // A spreadsheet shows 15 digits, which hides the binary error in 0.1 + 0.2.
        Data::Float(number) => format!("{number:.14e}").parse().unwrap_or(*number).to_string(),
        Data::DateTime(time) if time.is_duration() || time.as_f64() < FIRST_DATE => {
            duration(time.as_f64() * SECONDS_IN_A_DAY)
        }
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            match (date.as_f64().fract() * SECONDS_IN_A_DAY).round() as u64 {
                0 => format!("{year}-{month:02}-{day:02}"),
                second => {
                    format!("{year}-{month:02}-{day:02} {}", TimeUnit::SECONDS.format(second))
                }
            }
        }
        Data::DurationIso(iso) => iso_seconds(iso).map_or_else(|| iso.clone(), duration),
        other => other.to_string(),
    }
}

/// As a person would type it.
fn duration(seconds: f64) -> String {
    let milliseconds = (seconds.abs() * 1e3).round() as u64;
    let (sign, whole) = (if seconds < 0.0 { "-" } else { "" }, milliseconds / 1000);
    match (whole % 60, milliseconds % 1000) {
        (0, 0) => format!("{sign}{}", TimeUnit::MINUTES.format(whole / 60)),
        (_, 0) => format!("{sign}{}", TimeUnit::SECONDS.format(whole)),
        // Four places cannot be taken for a group of thousands.
        (_, part) => format!("{sign}{whole}.{part:03}0 s"),
    }
}

/// Reads a duration such as `PT01H30M00S` or `P1DT2H`.
fn iso_seconds(iso: &str) -> Option<f64> {
    let (days, mut rest) = iso.strip_prefix('P')?.split_once('T')?;
    let mut seconds = if days.is_empty() {
        0.0
    } else {
        days.strip_suffix('D')?.parse::<f64>().ok()? * SECONDS_IN_A_DAY
    };
    for (letter, length) in [('H', 3600.0), ('M', 60.0), ('S', 1.0)] {
        if let Some((count, after)) = rest.split_once(letter) {
            seconds += count.parse::<f64>().ok()? * length;
            rest = after;
        }
    }
    rest.is_empty().then_some(seconds)
}
