//! Doubts as data: what raises one, and that each remedy settles it.

mod cases;
mod contradictions;
mod formats;
mod roles;

use pfsp_io::settings::{Arity, Doubt, DoubtKind, Setting, Settings};
use pfsp_io::{Preview, Reader};
use rust_xlsxwriter::{Workbook, Worksheet, XlsxError};

const TIMES: [[u32; 3]; 4] = [[25, 40, 15], [50, 20, 35], [10, 45, 30], [90, 15, 20]];
const PLAN: &str =
    "Order,Cut,Sand,Paint\nOak,25,40,15\nPine,50,20,35\nAsh,10,45,30\nElm,90,15,20\n";

/// The plan with further cells after each line.
fn with_columns(cells: [&str; 5]) -> String {
    PLAN.lines().zip(cells).map(|(line, more)| format!("{line},{more}\n")).collect()
}

/// From flags such as `--pick 1 --empty-as-zero`.
fn settings(flags: &str) -> Settings {
    let mut settings = Settings::default();
    for flag in flags.split("--").skip(1).map(str::trim) {
        let (key, value) = flag.split_once(' ').unwrap_or((flag, "yes"));
        settings.set(Setting::named(&key.replace('-', "_")).unwrap(), value).unwrap();
    }
    settings
}

fn preview(settings: &Settings, file: impl AsRef<[u8]>) -> Preview {
    Reader::from_settings(settings).unwrap().preview("plan", file.as_ref())
}

fn times(preview: &Preview) -> Vec<Vec<u32>> {
    let instance = preview.reading.as_ref().unwrap().instance();
    (0..instance.jobs()).map(|job| instance.job_times(job).to_vec()).collect()
}

#[track_caller]
fn calm(flags: &str, file: impl AsRef<[u8]>) -> Preview {
    let preview = preview(&settings(flags), file);
    assert!(preview.doubts.is_empty(), "{}", preview.doubts[0]);
    preview
}

/// Checks that the file raises one doubt, of this kind and with these words, and that each of its
/// remedies settles it. Returns what the file gives after each.
#[track_caller]
fn doubts(flags: &str, file: impl AsRef<[u8]>, kind: DoubtKind, words: &str) -> Vec<Preview> {
    let found = preview(&settings(flags), &file).doubts;
    let [doubt] = &found[..] else { panic!("{found:#?}") };
    assert!(doubt.kind == kind && doubt.to_string().contains(words), "{:?}: {doubt}", doubt.kind);
    remedied(&settings(flags), file.as_ref(), doubt)
}

#[track_caller]
fn remedied(settings: &Settings, file: &[u8], doubt: &Doubt) -> Vec<Preview> {
    let mut outcomes = Vec::new();
    for remedy in &doubt.remedies {
        let (mut settings, mut change) = (settings.clone(), remedy.change.clone());
        if change.value.is_none() && change.setting.takes().0 != Arity::Switch {
            assert_eq!(change.setting, Setting::Start, "only the user knows a start: {doubt}");
            change.value = Some("2027-01-04 06:00".into());
        }
        settings.apply(&change).unwrap();
        let after = preview(&settings, file);
        let again = after.doubts.iter().find(|it| {
            it.kind == DoubtKind::Fault
                || (it.kind, &it.place) == (doubt.kind, &doubt.place) && it.problem == doubt.problem
        });
        assert!(again.is_none(), "{doubt}\nafter {change:?}:\n{}", again.unwrap());
        outcomes.push(after);
    }
    outcomes
}

/// Sheets from CSV text. `edit` gets the first.
fn xlsx(
    sheets: &[(&str, &str)],
    edit: impl FnOnce(&mut Worksheet) -> Result<&mut Worksheet, XlsxError>,
) -> Vec<u8> {
    let mut workbook = Workbook::new();
    for (name, text) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        let cells = text
            .lines()
            .zip(0..)
            .flat_map(|(line, row)| line.split(',').zip(0..).map(move |it| (row, it)));
        for (row, (cell, column)) in cells {
            match cell.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number).unwrap(),
                Err(_) => sheet.write(row, column, cell).unwrap(),
            };
        }
    }
    edit(workbook.worksheet_from_index(0).unwrap()).unwrap();
    workbook.save_to_buffer().unwrap()
}
