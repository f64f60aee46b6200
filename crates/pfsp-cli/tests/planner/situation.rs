//! A small sheet and some flags, with what the command makes of them.

use std::collections::{BTreeSet, HashMap};

use rust_xlsxwriter::Workbook;

use crate::desk::Desk;

pub(crate) const MONDAY: &str = "--start '2027-01-11 08:00' --hours 'Mon-Fri 08:00-16:00'";
pub(crate) const FRIDAY: &str = "--start '2027-01-08 08:00' --hours 'Mon-Fri 08:00-16:00'";

pub(crate) struct Outcome {
    status: Option<i32>,
    pub(crate) said: String,
    /// The timetable's rows, by their headings.
    pub(crate) rows: Vec<HashMap<String, String>>,
}

/// A ` / ` ends a row.
pub(crate) fn write(desk: &Desk, name: &str, rows: &str) {
    desk.write(name, &(rows.replace(" / ", "\n") + "\n"));
}

/// Each sheet is its name and its rows.
pub(crate) fn write_workbook(desk: &Desk, name: &str, sheets: &[(&str, &str)]) {
    let mut workbook = Workbook::new();
    for (name, rows) in sheets {
        let sheet = workbook.add_worksheet().set_name(*name).unwrap();
        for (cells, row) in rows.split(" / ").zip(0..) {
            for (cell, column) in cells.split(',').zip(0..) {
                match cell.parse::<f64>() {
                    Ok(number) => sheet.write(row, column, number).unwrap(),
                    Err(_) => sheet.write(row, column, cell).unwrap(),
                };
            }
        }
    }
    workbook.save(desk.path(name)).unwrap();
}

pub(crate) fn run(desk: &Desk, arguments: &str) -> Outcome {
    desk.write("table.csv", "");
    let output = desk.command(&format!("{arguments} --schedule table.csv")).output().unwrap();
    let table = desk.read("table.csv");
    let mut lines = table.trim_start_matches('\u{feff}').lines().map(|line| line.split(','));
    let headings: Vec<String> = lines.next().into_iter().flatten().map(String::from).collect();
    let rows = lines.map(|cells| headings.iter().cloned().zip(cells.map(String::from)).collect());
    let said = format!("pfsp {arguments}\n{}", String::from_utf8(output.stderr).unwrap());
    Outcome { status: output.status.code(), said, rows: rows.collect() }
}

/// The jobs in the order of the sheet.
pub(crate) fn read(rows: &str, flags: &str) -> Outcome {
    let desk = Desk::empty();
    write(&desk, "sheet.csv", rows);
    run(&desk, &format!("evaluate sheet.csv {flags}"))
}

/// A desk on which a plan has been made.
pub(crate) struct Days {
    pub(crate) desk: Desk,
    pub(crate) first: Outcome,
}

impl Days {
    pub(crate) fn new(rows: &str, flags: &str) -> Self {
        let desk = Desk::empty();
        write(&desk, "sheet.csv", rows);
        Self { first: solve(&desk, &format!("sheet.csv {flags} --output first.json")), desk }
    }

    /// Gives the sheet other rows.
    pub(crate) fn with(&self, rows: &str) -> &Self {
        write(&self.desk, "sheet.csv", rows);
        self
    }

    pub(crate) fn again(&self, flags: &str) -> Outcome {
        self.after("first.json", flags)
    }

    pub(crate) fn after(&self, result: &str, flags: &str) -> Outcome {
        solve(&self.desk, &format!("sheet.csv --replan {result} {flags}"))
    }
}

pub(crate) fn solve(desk: &Desk, arguments: &str) -> Outcome {
    run(desk, &format!("solve {arguments} --iterations 30 --threads 1"))
}

impl Outcome {
    #[track_caller]
    pub(crate) fn calm(&self) -> &Self {
        assert!(self.status == Some(0) && !self.said.contains("warning:"), "{}", self.said);
        self
    }

    #[track_caller]
    pub(crate) fn warns(&self, words: &str) {
        self.ends_with(0, "warning:", words);
    }

    #[track_caller]
    pub(crate) fn stops(&self, words: &str) {
        self.ends_with(1, "error:", words);
    }

    #[track_caller]
    fn ends_with(&self, status: i32, sign: &str, words: &str) {
        let has_words =
            self.said.lines().any(|line| line.starts_with(sign) && line.contains(words));
        assert!(self.status == Some(status) && has_words, "{}", self.said);
    }

    #[track_caller]
    pub(crate) fn cell(&self, job: &str, machine: &str, heading: &str) -> &str {
        let mut rows = self.calm().rows.iter();
        &rows.find(|row| row["job"] == job && row["machine"].starts_with(machine)).unwrap()[heading]
    }

    /// Its start and end; with a calendar as the day and the time. It may have warned.
    #[track_caller]
    pub(crate) fn when(&self, job: &str, machine: &str) -> String {
        let row =
            self.rows.iter().find(|row| row["job"] == job && row["machine"].starts_with(machine));
        let row = row.unwrap_or_else(|| panic!("{}", self.said));
        match row.get("start_at") {
            Some(start) => format!("{}..{}", &start[8..], &row["end_at"][8..]),
            None => format!("{}..{}", row["start"], row["end"]),
        }
    }

    /// The day and the time at which the last operation ends.
    #[track_caller]
    pub(crate) fn end(&self) -> &str {
        self.calm().rows.iter().map(|row| &row["end_at"][8..]).max().unwrap()
    }

    /// Their names, sorted and with commas between.
    pub(crate) fn jobs(&self) -> String {
        let names: BTreeSet<&str> = self.rows.iter().map(|row| &*row["job"]).collect();
        Vec::from_iter(names).join(",")
    }

    #[track_caller]
    pub(crate) fn says(&self, words: &str) {
        assert!(self.said.contains(words), "{}", self.said);
    }

    /// For times that are plain numbers.
    #[track_caller]
    pub(crate) fn makespan(&self) -> f64 {
        self.calm().rows.iter().map(|row| row["end"].parse().unwrap()).fold(0.0, f64::max)
    }
}
