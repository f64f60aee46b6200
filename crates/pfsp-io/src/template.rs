//! A small workbook to start from.

use pfsp_core::calendar::Timing;
use pfsp_settings::{Error, PerMachine, Setting, Settings};
use pfsp_text::internal::same_name;
use rust_xlsxwriter::{Color, Format, FormatAlign, Workbook, Worksheet, XlsxError};

use crate::input::{COLUMNS, LABELS, SHEETS};

type Row = Vec<String>;

const PLAN: &str = "\
Order|Family|Cut (min)|Weld setup (min)|Weld (min)|Paint (min)|Assemble (min)|Release (h)|Due (h)|Weight|Customer|Status|Remaining (min)
Tourer|white|25|10|70|40|55|0|7|1|Shop||
Racer|red|50|10|35|75|30|0|4|5|Cycling club||
Cargo|black|65|20|100|50|80|1|12|2|Bakery||
Tandem|red|45|20|85|70|25|0|11|1|Bike hire||
Child|white|15|5|30|20|45|2|6|3|Shop||
Folding|black|55|10|20|15|65|0||1|Stock||
Gravel|red|20|10|50|65|15|0|9|2|Cycling club||
City|white|35|5|15|45|40|0|5|1|Bike hire||";

const MACHINES: [&str; 4] = ["Cut", "Weld", "Paint", "Assemble"];

/// The rows that the sheet of settings always has.
const SETTINGS: [(Setting, &str); 6] = [
    (
        Setting::Start,
        "When the plan begins, such as 2027-01-08 09:00. Without it, times count from 0.",
    ),
    (
        Setting::Hours,
        "Such as Mon-Fri 08:00-12:00,12:30-16:00; 2027-01-09 08:00-12:00 for an extra Saturday.",
    ),
    (Setting::Closed, "Such as 2027-01-11; 2027-12-24..2028-01-02"),
    (
        Setting::Timing,
        "clock lets paint dry overnight, and nights count as lateness. With working, time stops while the line is closed.",
    ),
    (
        Setting::Objectives,
        "Two, such as makespan,late-jobs, or one alone. Without it, due dates make tardiness an objective.",
    ),
    (
        Setting::Overtaking,
        "yes lets jobs change their order while they wait, as in a workshop. A conveyor keeps one order.",
    ),
];

const CHANGEOVERS: &str = "\
Paint (min)|white|red|black
white|0|15|15
red|40|0|15
black|60|35|0
start|10|10|10";

const HELP: &str = "\
Part|What it means
Order|A name for each job. Add and remove rows as you like.
Cut, Weld, Paint, Assemble|A column for each machine, in the order of the line, with the time that each job needs there. Rename, add or remove them. Stations that differ can each have a column, as Cut/1 and Cut/2, with an empty cell where a job cannot go.
Weld setup|A set-up that the job needs on that machine, whatever ran before. Any machine can have one.
Release|When the job can start, in hours from the start of the plan. With a start in the settings, a date will do too.
Due|When the job should be done, in the same way. It may be empty.
Weight|How many times the job's lateness counts.
Family|Jobs of one family need no changeover between them.
The sheet Changeovers|The time to change from the family at the side to the family on top, and from the start of the plan. The corner names the machine; without a name, it holds for all. Put further matrices below it.
Customer|Any column of text is shown beside the job, in the timetable and the report.
Status, Passed, Remaining|How far a job is: done, cancelled or on hold; the last machine that it has finished; and the time that it still needs on the machine where it is.
The sheet Settings|What you would otherwise give as flags, which override it. Any flag's name can head a further row. Put semicolons between several values.
The sheet Line|A row for each machine that has a rule: its stations side by side, the places and the longest wait in front of it, the lag after it (such as 45 min of drying), its own hours, its downtime (such as 2027-01-11 10:00..12:00), when it is first ready, its speed, and whether its work is unbroken (yes if it cannot pause). A row such as Weld/2 gives the speed or the downtime of one station.
Quantities, priorities|If your times are for each piece, or you have priorities in place of weights, add that column, and name it in a row Quantity or Priority of the settings.
What you do not need|Delete it. Only the machines' times are required.";

/// An xlsx file with a plan that has every extra, its changeovers, sheets for the settings and the
/// line, and a sheet that explains them.
pub fn template_xlsx() -> Result<Vec<u8>, Error> {
    template_with(&Settings::default())
}

/// The same with these settings filled in.
pub fn template_with(settings: &Settings) -> Result<Vec<u8>, Error> {
    let mut settings = settings.clone();
    settings.calendar.timing.get_or_insert(Timing::Clock);
    template_with_only(&settings)
}

/// The same with no timing, unless the settings have one.
pub fn template_with_only(settings: &Settings) -> Result<Vec<u8>, Error> {
    let table = |text: &str| -> Vec<Row> {
        text.lines().map(|line| line.split('|').map(String::from).collect()).collect()
    };
    let [general, line] = settings_sheets(settings);
    let sheets = [
        ("Plan", with_dates(table(PLAN), settings)),
        ("Changeovers", table(CHANGEOVERS)),
        (SHEETS[0], general),
        (SHEETS[1], line),
        ("Help", table(HELP)),
    ];
    let write = || {
        let mut workbook = Workbook::new();
        for (name, rows) in &sheets {
            fill(workbook.add_worksheet().set_name(*name)?, rows)?;
        }
        workbook.save_to_buffer()
    };
    write().map_err(Error::io)
}

/// The example's due dates are working hours, so on the clock it has the moments that those lead to.
fn with_dates(mut plan: Vec<Row>, settings: &Settings) -> Vec<Row> {
    let calendar =
        settings.to_calendar().ok().flatten().filter(|own| own.timing() == Timing::Clock);
    let column = plan[0].iter().position(|heading| heading == "Due (h)");
    if let Some((calendar, column)) = calendar.zip(column) {
        let working = calendar.with_timing(Timing::Working);
        for cell in plan.iter_mut().map(|row| &mut row[column]) {
            let moment = cell.parse::<u64>().ok().and_then(|hours| working.end_at(hours * 3_600));
            *cell = moment.map_or(String::new(), |moment| moment.to_string());
        }
        plan[0][column] = "Due".into();
    }
    plan
}

/// A value for one machine goes into its row of the line, and any other into the settings.
fn settings_sheets(settings: &Settings) -> [Vec<Row>; 2] {
    let row =
        |first: &str| [first].into_iter().chain(COLUMNS.map(|_| "")).map(String::from).collect();
    let mut line: Vec<Row> = MACHINES.map(row).into();
    let mut general: Vec<Row> =
        vec![["Setting", "Value", "What it means"].map(String::from).into()];
    let others = Setting::all().filter(|&setting| SETTINGS.iter().all(|own| own.0 != setting));
    for (setting, help) in SETTINGS.into_iter().chain(others.map(|setting| (setting, ""))) {
        let (column, mut values) = (COLUMNS.iter().position(|own| own.0 == setting), Vec::new());
        for text in settings.get(setting) {
            let (Some(column), PerMachine { machine: Some(name), value }) =
                (column, PerMachine::from(&*text))
            else {
                values.push(text);
                continue;
            };
            let at = line.iter().position(|own| same_name(&own[0], &name)).unwrap_or(line.len());
            line.extend((at == line.len()).then(|| row(&name)));
            let cell = &mut line[at][column + 1];
            *cell = if cell.is_empty() { value } else { format!("{cell}; {value}") };
        }
        if !help.is_empty() || !values.is_empty() {
            let key = setting.key().replace('_', " ");
            let label = LABELS
                .iter()
                .find(|own| own.0 == setting)
                .map_or_else(|| key[..1].to_uppercase() + &key[1..], |own| own.1.into());
            general.push(vec![
                label,
                values.join("; "),
                if help.is_empty() { setting.help() } else { help }.into(),
            ]);
        }
    }
    line.insert(
        0,
        ["Machine"].into_iter().chain(COLUMNS.map(|own| own.1[0])).map(String::from).collect(),
    );
    [general, line]
}

pub(crate) fn heading_format() -> Format {
    Format::new().set_bold().set_background_color(Color::RGB(0xE1_E5_EA))
}

/// Spreadsheets do not all fit a row to its wrapped text.
pub(crate) fn row_height(text: &str, column_width: usize) -> f64 {
    let lines: usize = text.lines().map(|line| line.len().div_ceil(column_width)).sum();
    15.0 * lines.clamp(1, 20) as f64
}

fn fill(sheet: &mut Worksheet, rows: &[Row]) -> Result<(), XlsxError> {
    const WIDEST: usize = 90;
    /// Room to type in.
    const BLANK: usize = 16;
    let mut widths = vec![0; rows[0].len()];
    for (cells, row) in rows.iter().zip(0..) {
        for (((text, below), width), column) in cells.iter().zip(&rows[1]).zip(&mut widths).zip(0..)
        {
            let format = match (row, below.parse::<f64>()) {
                (0, Ok(_)) => heading_format().set_align(FormatAlign::Right),
                (0, _) => heading_format().set_indent(u8::from(column > 0)),
                _ => Format::new()
                    .set_text_wrap()
                    .set_align(FormatAlign::Top)
                    .set_indent(u8::from(column > 0)),
            };
            match text.parse::<u32>() {
                Ok(number) => sheet.write_number(row, column, number)?,
                Err(_) if text.is_empty() => &mut *sheet,
                Err(_) => sheet.write_string_with_format(row, column, text, &format)?,
            };
            if text.len() > WIDEST {
                sheet.set_row_height(row, row_height(text, WIDEST))?;
            }
            *width = if below.is_empty() { text.len().max(BLANK) } else { text.len() }
                .clamp(*width, WIDEST);
        }
    }
    for (width, column) in widths.into_iter().zip(0..) {
        sheet.set_column_width(column, width as f64 + 3.0)?;
    }
    sheet.set_landscape().set_print_fit_to_pages(1, 0).set_freeze_panes(1, 1).map(drop)
}
