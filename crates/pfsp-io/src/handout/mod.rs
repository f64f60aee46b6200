//! A schedule as a workbook for the shop floor.

mod rows;

use std::collections::HashSet;

use pfsp_core::calendar::{ClockUnit, Timing};
use pfsp_core::{Instance, Schedule};
use pfsp_settings::Error;
use rust_xlsxwriter::{Color, Format, FormatAlign, Workbook, Worksheet, XlsxError};

use crate::template::{heading_format, row_height};
use rows::{Row, Rows, Value};

const SECONDS_IN_A_DAY: f64 = 86_400.0;
/// Spreadsheets' limits, in UTF-16 units.
const LONGEST_SHEET_NAME: usize = 31;
const LONGEST_TEXT: usize = 32_767;
const WIDEST_COLUMN: usize = 50;

/// The schedule as an xlsx file: the sheet `Jobs`, with each job's start, end, due date and
/// lateness, and then a sheet for each machine, with its downtime. Dates and durations are real ones,
/// and names are text. If the shop has a past, what is under way is marked, and what is done comes last.
pub fn timetable_xlsx(instance: &Instance, schedule: &Schedule) -> Result<Vec<u8>, Error> {
    timetable_xlsx_with_changes(instance, schedule, &[])
}

/// The same with a last sheet `Changes`, if there are any. Each is what has happened, to which job, and how.
pub fn timetable_xlsx_with_changes(
    instance: &Instance,
    schedule: &Schedule,
    changes: &[[String; 3]],
) -> Result<Vec<u8>, Error> {
    let timing = instance.clock().map_or("", |clock| match clock.calendar().timing() {
        Timing::Working => " Lateness counts working time.",
        _ => " Lateness counts the clock.",
    });
    let summary = schedule.summary(instance).to_string() + timing;
    let rows = Rows::new(instance, schedule);
    let write = || {
        let (mut workbook, writer) = (Workbook::new(), Writer::new(instance));
        // Excel keeps the name "History" for itself.
        let mut taken = HashSet::from(["history".to_owned()]);
        let mut add = |name: &str, rows: &mut dyn Iterator<Item = Row<'_>>| {
            let sheet = workbook.add_worksheet().set_name(sheet_name(name, &mut taken))?;
            let title: String = format!("{}: {name}", instance.name()).chars().take(100).collect();
            sheet.set_header(format!("&L&B {}&R&P / &N", title.replace('&', "&&")));
            sheet.set_footer(format!("&L{}", summary.replace('&', "&&")));
            writer.fill(sheet, rows)
        };
        add("Jobs", &mut rows.of_jobs())?;
        for (machine, title) in instance.machine_titles().iter().enumerate() {
            add(title, &mut rows.of_machine(machine))?;
        }
        if !changes.is_empty() {
            let row = |change: &[String; 3]| {
                ["Change", "Job", "How"].into_iter().zip(change.clone().map(Value::Text)).collect()
            };
            add("Changes", &mut changes.iter().map(row))?;
        }
        workbook.save_to_buffer()
    };
    write().map_err(Error::io)
}

/// A name that spreadsheets take, and that no other sheet has.
fn sheet_name(name: &str, taken: &mut HashSet<String>) -> String {
    let plain = name.replace(|c: char| c.is_control() || "[]:*?/\\".contains(c), " ");
    let numbered = (1..).map(|number| {
        let suffix = if number == 1 { String::new() } else { format!(" ({number})") };
        match cut(&plain, LONGEST_SHEET_NAME - suffix.len()).trim_matches(['\'', ' ']) {
            "" => format!("Machine{suffix}"),
            stem => format!("{stem}{suffix}"),
        }
    });
    numbered.into_iter().find(|name| taken.insert(name.to_lowercase())).unwrap_or_default()
}

fn cut(text: &str, most: usize) -> &str {
    let mut used = 0;
    let overflow = text.char_indices().find(|(_, c)| {
        used += c.len_utf16();
        used > most
    });
    overflow.map_or(text, |(end, _)| &text[..end])
}

struct Writer<'a> {
    instance: &'a Instance,
    /// What a time of 1 stands for, if that is known. Lengths are then durations.
    unit: Option<ClockUnit>,
    length: Format,
    late: Format,
    text: Format,
    /// Without and with a time of day.
    dates: [Format; 2],
}

impl<'a> Writer<'a> {
    fn new(instance: &'a Instance) -> Self {
        let unit = instance.clock_unit();
        let tick = unit.map(|unit| (unit.seconds(), 10_u32.pow(instance.unit().places())));
        let are_minutes = |(seconds, parts): (u32, u32)| {
            let by_station =
                (0..instance.machines()).filter_map(|machine| instance.station_times(machine));
            (instance.times().into_iter().chain(by_station.flatten().flatten()))
                .all(|&time| u64::from(time) * u64::from(seconds) % (60 * u64::from(parts)) == 0)
        };
        let seconds = if tick.is_none_or(are_minutes) { "" } else { ":ss" };
        let length = Format::new()
            .set_num_format(unit.map_or("General".into(), |_| format!("[h]:mm{seconds}")));
        let dates = ["ddd yyyy-mm-dd".into(), format!("ddd yyyy-mm-dd hh:mm{seconds}")];
        Self {
            instance,
            unit,
            late: length.clone().set_bold().set_font_color(Color::RGB(0xC0_18_2B)),
            length,
            text: Format::new().set_num_format("@").set_text_wrap().set_indent(1),
            dates: dates.map(|code: String| Format::new().set_num_format(code)),
        }
    }

    fn fill(
        &self,
        sheet: &mut Worksheet,
        rows: &mut dyn Iterator<Item = Row<'_>>,
    ) -> Result<(), XlsxError> {
        let mut widths: Vec<usize> = Vec::new();
        for (cells, row) in rows.zip(1..) {
            widths.resize(cells.len(), 0);
            for (((heading, value), width), column) in cells.into_iter().zip(&mut widths).zip(0..) {
                if row == 1 {
                    let format = match value {
                        Value::Text(_) => heading_format().set_indent(1),
                        _ => heading_format().set_align(FormatAlign::Right),
                    };
                    sheet.write_string_with_format(
                        0,
                        column,
                        cut(heading, LONGEST_TEXT),
                        &format,
                    )?;
                }
                *width = self.write(sheet, (row, column), value)?.max(heading.len()).max(*width);
            }
        }
        for (width, column) in widths.into_iter().zip(0..) {
            sheet.set_column_width(column, width.min(WIDEST_COLUMN) as f64 + 3.0)?;
        }
        sheet.set_landscape().set_print_fit_to_pages(1, 0).set_print_gridlines(true);
        sheet.set_repeat_rows(0, 0)?.set_freeze_panes(1, 0).map(drop)
    }

    /// Returns about how many characters it takes.
    fn write(
        &self,
        sheet: &mut Worksheet,
        (row, column): (u32, u16),
        value: Value,
    ) -> Result<usize, XlsxError> {
        let unit = self.instance.unit();
        let mut length = |ticks: i64, format: &Format| {
            let count = ticks as f64 / 10_f64.powi(unit.places() as i32);
            match self.unit {
                // Spreadsheets cannot show a duration below 0.
                Some(_) if ticks < 0 => sheet.write_string(row, column, unit.format_signed(ticks)),
                Some(one) => sheet.write_number_with_format(
                    row,
                    column,
                    count * f64::from(one.seconds()) / SECONDS_IN_A_DAY,
                    format,
                ),
                None => sheet.write_number_with_format(row, column, count, format),
            }
            .map(|_| unit.format_signed(ticks).len() + 2)
        };
        match value {
            Value::Length(ticks) => length(ticks, &self.length),
            Value::Lateness(ticks) => {
                length(ticks as i64, if ticks > 0 { &self.late } else { &self.length })
            }
            Value::Count(count) => sheet.write_number(row, column, count as f64).map(|_| 0),
            Value::Text(text) => {
                if text.len() > WIDEST_COLUMN || text.contains('\n') {
                    sheet.set_row_height(row, row_height(&text, WIDEST_COLUMN))?;
                }
                sheet.write_string_with_format(
                    row,
                    column,
                    cut(&text, LONGEST_TEXT),
                    &self.text,
                )?;
                Ok(text.len())
            }
            // Spreadsheets have no earlier dates.
            Value::At(moment) if moment.date().year() <= 1900 => {
                sheet.write_string(row, column, moment.to_string()).map(|_| 20)
            }
            Value::At(moment) => {
                let format = &self.dates[usize::from(moment.time().is_some())];
                sheet
                    .write_datetime_with_format(row, column, moment.to_datetime(), format)
                    .map(|_| 21)
            }
            Value::Empty => Ok(0),
        }
    }
}
