//! Sheets as planners lay them out: what is read, what is asked, and that advice leads to the right shop.

mod cases;
mod changeovers;
mod dates;
mod extras;
mod keyed;
mod operations;
mod random;
mod roles;
mod second_day;
mod units;
mod workbooks;

use pfsp_core::Instance;
use pfsp_io::{Reader, Reading};

/// The shop that most tests lay out in one way or another.
const TIMES: [[u32; 3]; 4] = [[25, 40, 15], [50, 20, 35], [10, 45, 30], [90, 15, 20]];
const JOBS: [&str; 4] = ["Oak", "Pine", "Ash", "Elm"];
const MACHINES: [&str; 3] = ["Cut", "Sand", "Paint"];
const PLAN: &str =
    "Order,Cut,Sand,Paint\nOak,25,40,15\nPine,50,20,35\nAsh,10,45,30\nElm,90,15,20\n";

/// The plan with further cells after each line.
fn with_columns(cells: [&str; 5]) -> String {
    PLAN.lines().zip(cells).map(|(line, more)| format!("{line},{more}\n")).collect()
}

fn reading(reader: &Reader, file: impl AsRef<[u8]>) -> Reading {
    let shown = std::str::from_utf8(file.as_ref()).unwrap_or("a workbook");
    reader.parse("plan", file.as_ref()).unwrap_or_else(|error| panic!("{error}\n{shown:.900}"))
}

/// Reads a file that must raise no doubt.
fn read_with(reader: Reader, file: impl AsRef<[u8]>) -> Instance {
    reading(&reader.strict(true), file).into_instance()
}

fn read(file: impl AsRef<[u8]>) -> Instance {
    read_with(Reader::new(), file)
}

fn times(instance: &Instance) -> Vec<Vec<u32>> {
    (0..instance.jobs()).map(|job| instance.job_times(job).to_vec()).collect()
}

#[track_caller]
fn refuses(reader: Reader, file: impl AsRef<[u8]>, words: &str) {
    let error = match reader.parse("plan", file.as_ref()) {
        Ok(reading) => panic!("read as {:?}", reading.summary()),
        Err(error) => error.to_string(),
    };
    assert!(error.contains(words), "{error}");
}

/// The file is read, but with a warning that has these words, which `--strict` makes an error.
#[track_caller]
fn warns(reader: Reader, file: impl AsRef<[u8]>, words: &str) -> Instance {
    let reading = reading(&reader, &file);
    assert!(reading.warnings().join(" ").contains(words), "{:?}", reading.warnings());
    refuses(reader.strict(true), file, words);
    reading.into_instance()
}

fn summary(reader: Reader, file: impl AsRef<[u8]>) -> String {
    reading(&reader, file).summary().join("\n")
}
