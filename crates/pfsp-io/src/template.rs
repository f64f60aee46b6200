//! A small workbook to start from.

use pfsp_settings::Error;
use rust_xlsxwriter::{Color, Format, FormatAlign, Workbook, Worksheet, XlsxError};

const PLAN: &str = "\
Order|Family|Cut (min)|Weld setup (min)|Weld (min)|Paint (min)|Assemble (min)|Release (h)|Due (h)|Weight
Tourer|white|25|10|70|40|55|0|7|1
Racer|red|50|10|35|75|30|0|4|5
Cargo|black|65|20|100|50|80|1|12|2
Tandem|red|45|20|85|70|25|0|11|1
Child|white|15|5|30|20|45|2|6|3
Folding|black|55|10|20|15|65|0||1
Gravel|red|20|10|50|65|15|0|9|2
City|white|35|5|15|45|40|0|5|1";

const CHANGEOVERS: &str = "\
Paint (min)|white|red|black
white|0|15|15
red|40|0|15
black|60|35|0
start|10|10|10";

const HELP: &str = "\
Part|What it means
Order|A name for each job. Add and remove rows as you like.
Cut, Weld, Paint, Assemble|A column for each machine, in the order of the line, with the time that each job needs there. Rename, add or remove them.
Weld setup|A set-up that the job needs on that machine, whatever ran before. Any machine can have one.
Release|When the job can start, in working hours from the start of the plan. With --start, a date will do too.
Due|When the job should be done, in the same way. It may be empty.
Weight|How many times the job's lateness counts.
Family|Jobs of one family need no changeover between them.
The sheet Changeovers|The time to change from the family at the side to the family on top, and from the start of the plan. The corner names the machine; without a name, it holds for all. Put further matrices below it.
Quantities|If your times are for each piece, add a column for the quantity and name it with --quantity.
What you do not need|Delete it. Only the machines' times are required.";

/// An xlsx file with a plan that has every extra, its changeovers, and a sheet that explains them.
pub fn template_xlsx() -> Result<Vec<u8>, Error> {
    let write = || {
        let mut workbook = Workbook::new();
        for (name, table) in [("Plan", PLAN), ("Changeovers", CHANGEOVERS), ("Help", HELP)] {
            fill(workbook.add_worksheet().set_name(name)?, table)?;
        }
        workbook.save_to_buffer()
    };
    write().map_err(Error::io)
}

pub(crate) fn heading_format() -> Format {
    Format::new().set_bold().set_background_color(Color::RGB(0xE1_E5_EA))
}

/// Spreadsheets do not all fit a row to its wrapped text.
pub(crate) fn row_height(text: &str, column_width: usize) -> f64 {
    let lines: usize = text.lines().map(|line| line.len().div_ceil(column_width)).sum();
    15.0 * lines.clamp(1, 20) as f64
}

fn fill(sheet: &mut Worksheet, table: &str) -> Result<(), XlsxError> {
    const WIDEST: usize = 90;
    let first_row: Vec<&str> = table.lines().nth(1).unwrap_or_default().split('|').collect();
    let mut widths = vec![0; first_row.len()];
    for (line, row) in table.lines().zip(0..) {
        for (((text, below), width), column) in
            line.split('|').zip(&first_row).zip(&mut widths).zip(0..)
        {
            let format = match (row, below.parse::<f64>()) {
                (0, Ok(_)) => heading_format().set_align(FormatAlign::Right),
                (0, _) => heading_format(),
                _ => Format::new().set_text_wrap().set_align(FormatAlign::Top),
            };
            match text.parse::<f64>() {
                Ok(number) => sheet.write_number(row, column, number)?,
                Err(_) => sheet.write_string_with_format(row, column, text, &format)?,
            };
            if text.len() > WIDEST {
                sheet.set_row_height(row, row_height(text, WIDEST))?;
            }
            *width = text.len().clamp(*width, WIDEST);
        }
    }
    for (width, column) in widths.into_iter().zip(0..) {
        sheet.set_column_width(column, width as f64 + 3.0)?;
    }
    sheet.set_landscape().set_print_fit_to_pages(1, 0).set_freeze_panes(1, 1).map(drop)
}
