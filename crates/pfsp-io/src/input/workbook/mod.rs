//! xlsx and ods files.

mod limits;

use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Ods, Reader as _, SheetType, SheetVisible, Xlsx};
use pfsp_core::{Instance, TimeUnit};

use super::grid::{Addressing, Grid, MOST_LINES, STORED_NUMBER, too_large};
use super::{Reader, pick, table};
use crate::Error;
use crate::text::quoted;

const SECONDS_IN_A_DAY: f64 = 86_400.0;
/// A time of day on a date this late is a date. Earlier ones are durations of more than a day.
const FIRST_DATE: f64 = 1_000.0;

enum Workbook<'a> {
    Xlsx(Box<Xlsx<Cursor<&'a [u8]>>>),
    Ods(Box<Ods<Cursor<&'a [u8]>>>),
}

pub(super) fn read(
    bytes: &[u8],
    options: &Reader,
    notes: &mut Vec<String>,
) -> Result<Instance, Error> {
    // calamine can panic on a damaged file, and this library must not.
    let chosen = catch_unwind(AssertUnwindSafe(|| choose_sheet(bytes, options, notes)));
    let (name, grid) = chosen.unwrap_or_else(|_| Err(damaged("it could not be parsed")))?;
    table::read(&grid, options, notes)
        .map_err(|error| error.at(format_args!("sheet {}", quoted(&name))))
}

fn damaged(why: impl std::fmt::Display) -> Error {
    Error::invalid(format_args!("this is not a sound xlsx or ods file: {why}"))
}

/// The sheet that `--pick` names, or else the only visible one with times on it.
fn choose_sheet(
    bytes: &[u8],
    options: &Reader,
    notes: &mut Vec<String>,
) -> Result<(String, Grid), Error> {
    let mut workbook = match limits::check(bytes)? {
        limits::Kind::Ods => {
            Workbook::Ods(Box::new(Ods::new(Cursor::new(bytes)).map_err(damaged)?))
        }
        limits::Kind::Xlsx => {
            Workbook::Xlsx(Box::new(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?))
        }
    };
    let sheets = match &workbook {
        Workbook::Xlsx(xlsx) => xlsx.sheets_metadata().to_vec(),
        Workbook::Ods(ods) => ods.sheets_metadata().to_vec(),
    };
    let names: Vec<_> = sheets.iter().map(|sheet| Some(sheet.name.as_str())).collect();
    let mut index = None;
    if options.pick.is_none() && sheets.len() > 1 {
        let mut with_times = (0..sheets.len()).filter(|&index| {
            let sheet = &sheets[index];
            sheet.visible == SheetVisible::Visible
                && sheet.typ == SheetType::WorkSheet
                && workbook.grid(&sheet.name).ok().is_none_or(|grid| table::holds_times(&grid))
        });
        index = with_times.next().filter(|_| with_times.next().is_none());
    }
    let name = &sheets[index.map_or_else(|| pick(&names, options, "sheet"), Ok)?].name;
    if sheets.len() > 1 {
        let why = if index.is_some() {
            ", the only one with a table (--pick chooses another)"
        } else {
            ""
        };
        notes.push(format!("sheet {}{why}", quoted(name)));
    }
    let grid =
        workbook.grid(name).map_err(|error| error.at(format_args!("sheet {}", quoted(name))))?;
    Ok((name.clone(), grid))
}

impl Workbook<'_> {
    fn grid(&mut self, sheet: &str) -> Result<Grid, Error> {
        let mut grid = Grid::new(Addressing::Sheet);
        let mut row = (0, Vec::new());
        let mut add = |(number, column): (usize, usize), text: String| {
            if text.is_empty() {
                return Ok(());
            }
            if column >= MOST_LINES {
                return Err(too_large());
            }
            if number != row.0 {
                grid.push(row.0 + 1, row.1.drain(..))?;
                row.0 = number;
            }
            row.1.resize(row.1.len().max(column + 1), String::new());
            row.1[column] = text;
            Ok(())
        };
        match self {
            // Cell by cell, because a range is dense: one far cell would take gigabytes.
            Self::Xlsx(xlsx) => {
                let mut cells = xlsx.worksheet_cells_reader(sheet).map_err(damaged)?;
                while let Some(cell) = cells.next_cell().map_err(damaged)? {
                    let (number, column) = cell.get_position();
                    add(
                        (number as usize, column as usize),
                        text(&cell.get_value().clone().into()),
                    )?;
                }
            }
            Self::Ods(ods) => {
                let range = ods.worksheet_range(sheet).map_err(damaged)?;
                let (top, left) = range.start().unwrap_or_default();
                for (number, column, value) in range.used_cells() {
                    add((top as usize + number, left as usize + column), text(value))?;
                }
            }
        }
        grid.push(row.0 + 1, row.1)?;
        Ok(grid)
    }
}

fn text(value: &Data) -> String {
    match value {
        Data::Int(number) => format!("{STORED_NUMBER}{number}"),
        // A spreadsheet shows 15 digits, which hides the binary error in 0.1 + 0.2.
        Data::Float(number) => {
            format!("{STORED_NUMBER}{}", format!("{number:.14e}").parse().unwrap_or(*number))
        }
        Data::DateTime(time) if time.is_duration() || time.as_f64() < FIRST_DATE => {
            duration(time.as_f64() * SECONDS_IN_A_DAY)
        }
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02}")
        }
        Data::DurationIso(iso) => iso_seconds(iso).map_or_else(|| iso.clone(), duration),
        other => other.to_string().replace(STORED_NUMBER, ""),
    }
}

/// As a person would type it. What is negative or has parts of a second keeps that, and is refused later.
fn duration(seconds: f64) -> String {
    let milliseconds = (seconds.abs() * 1e3).round() as u64;
    let (sign, whole) = (if seconds < 0.0 { "-" } else { "" }, milliseconds / 1000);
    match (whole % 60, milliseconds % 1000) {
        (0, 0) => format!("{sign}{}", TimeUnit::MINUTES.format(whole / 60)),
        (_, 0) => format!("{sign}{}", TimeUnit::SECONDS.format(whole)),
        (_, part) => format!("{sign}{}.{part:03}", TimeUnit::SECONDS.format(whole)),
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
