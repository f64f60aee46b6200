//! No length's unit changes what another means.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::desk;
use crate::desk::Desk;
use crate::situation::{FRIDAY, Outcome, read, run, write, write_workbook};

const UNITS: [(&str, f64); 3] = [("s", 1.0), ("min", 60.0), ("h", 3600.0)];
const SOLVE: &str = "solve sheet.csv --iterations 3 --threads 1";

#[test]
fn seconds_in_one_flag_shrink_no_other() {
    let (desk, sheet) = (Desk::empty(), "Order,Cut,Paint / A,0:10,0:20");
    let booth = read(sheet, &format!("{FRIDAY} --hours 'Paint=Mon-Fri 12:00-16:00' --lag Cut=2.5"));
    assert!(booth.cell("A", "Paint", "start_at").starts_with("2027-01-08 12:00"));
    assert!(booth.cell("A", "Paint", "end_at").starts_with("2027-01-08 12:20"));

    write(&desk, "sheet.csv", sheet);
    run(&desk, &format!("{SOLVE} {FRIDAY} --lag Cut=2.5 --output first.json")).calm();
    write(&desk, "sheet.csv", &format!("{sheet} / B,0:10,0:20"));
    let again = run(&desk, &format!("{SOLVE} --replan first.json --at '2027-01-08 11:00'"));
    assert!(again.cell("B", "Cut", "start_at").starts_with("2027-01-08 11:00"));
}

#[test]
fn plain_numbers_keep_the_unit_of_the_earlier_plan() {
    let desk = Desk::empty();
    write(&desk, "sheet.csv", "Order,Cut,Paint / A,2,3");
    run(&desk, &format!("{SOLVE} {FRIDAY} --unit hours --output first.json")).calm();
    write(&desk, "sheet.csv", "Order,Cut,Paint / A,2:00,3:00");
    let again = run(&desk, &format!("{SOLVE} --replan first.json --at 0 --lag Cut=1"));
    assert_eq!(again.cell("A", "Paint", "start_at"), "2027-01-08 11:00");
}

#[test]
fn half_a_minute_in_a_cell_shrinks_no_lag() {
    desk().notes("evaluate template_half_minute.xlsx", "lags Paint 0:45:00");
}

#[test]
fn a_plain_number_beside_seconds_is_doubted() {
    read("Order,Cut,Paint / A,0:10:30,0:20:15", "--lag Cut=5").warns("taken as seconds");
}

/// The same lengths for the same seed, each spelled as the other seed has it.
struct Writer {
    lengths: Random,
    /// Without it, all are in seconds.
    spelling: Option<Random>,
}

impl Writer {
    fn unit(&mut self) -> (&'static str, f64) {
        self.spelling.as_mut().map_or(UNITS[0], |random| *UNITS.choose(random).unwrap())
    }

    /// Steps of 18 seconds have an exact decimal in every unit. Half of the lengths are whole minutes.
    fn seconds(&mut self, from_minute: u32) -> u32 {
        let step = if self.lengths.random_bool(0.5) { 18 } else { 180 };
        60 * from_minute + step * self.lengths.random_range(1..10)
    }

    fn spelled(&mut self, seconds: u32, plain: Option<f64>, may_be_clock: bool) -> String {
        let (symbol, size) = self.unit();
        let form = self.spelling.as_mut().map_or(0, |random| random.random_range(0..5));
        let (hours, minutes, rest) = (seconds / 3600, seconds / 60 % 60, seconds % 60);
        match (form, plain) {
            (1 | 2, Some(plain)) => (f64::from(seconds) / plain).to_string(),
            (3, _) if may_be_clock => format!("{hours}:{minutes:02}:{rest:02}"),
            (4, _) => format!("{}m {rest}s", seconds / 60),
            _ => format!("{} {symbol}", f64::from(seconds) / size),
        }
    }

    /// `plain` is what a bare number counts there.
    fn length(&mut self, plain: f64) -> String {
        let seconds = self.seconds(0);
        self.spelled(seconds, Some(plain), true)
    }

    /// From the start. With a colon, it would be a time of day.
    fn moment(&mut self, from_minute: u32, plain: Option<f64>) -> String {
        let seconds = self.seconds(from_minute);
        self.spelled(seconds, plain, false)
    }

    /// The timetables of a plan, and of that plan made again after a breakdown.
    fn plans(mut self) -> [Vec<Vec<String>>; 2] {
        let (desk, (symbol, plain), (lag_symbol, lag)) = (Desk::empty(), self.unit(), self.unit());
        let mut sheet = format!(
            "Order,Family,Cut ({symbol}),Weld ({symbol}),Paint ({symbol}),Weld lag ({lag_symbol})"
        );
        for job in ["A,red", "B,white", "C,red", "D,white"] {
            let cells = [plain, plain, plain, lag].map(|plain| self.length(plain));
            sheet += &format!(" / {job},{}", cells.join(","));
        }
        let (setup_symbol, setup) = self.unit();
        let [to_white, to_red] = [(); 2].map(|()| self.length(setup));
        let setups =
            format!("Paint ({setup_symbol}),red,white / red,0,{to_white} / white,{to_red},0");
        let line =
            format!("Machine,Lag / Cut,{} / Paint,{}", self.length(plain), self.length(plain));
        let sheets = [("Plan", &*sheet), ("Changeovers", &setups), ("Line", &line)];
        write_workbook(&desk, "shop.xlsx", &sheets);

        let solve = "solve shop.xlsx --iterations 1 --threads 1 --first A,B,C";
        let [ready, from, to] = [0, 30, 60].map(|minute| self.moment(minute, Some(plain)));
        let flags = format!(
            "{FRIDAY} --hours 'Paint=Mon-Fri 08:00-08:50,09:20-16:00' --ready 'Cut={ready}' --down 'Weld={from}..{to}'"
        );
        let first = run(&desk, &format!("{solve} {flags} --output first.json"));
        let [at, from, to] = [30, 90, 120].map(|minute| self.moment(minute, None));
        let flags = format!("--replan first.json --at '{at}' --down 'Paint={from}..{to}'");
        [first, run(&desk, &format!("{solve} {flags}"))].map(|outcome| moments(&outcome))
    }
}

fn moments(outcome: &Outcome) -> Vec<Vec<String>> {
    assert_eq!(outcome.rows.len(), 12, "{}", outcome.said);
    let to_the_second = |text: &String| format!("{text}:00").chars().take(19).collect();
    let keys = ["job", "machine", "start_at", "end_at", "done_at"];
    let cells = |key: &str, text: &String| match key {
        "machine" => text.split(' ').take(1).collect(),
        _ => to_the_second(text),
    };
    outcome.rows.iter().map(|row| keys.map(|key| cells(key, &row[key])).into()).collect()
}

#[test]
fn a_plan_is_the_same_in_whichever_unit_each_length_is_written() {
    for seed in 0..12 {
        let plans = |spelling: Option<u64>| {
            let spelling = spelling.map(|own| Random::seed_from_u64(1000 * own + seed));
            Writer { lengths: Random::seed_from_u64(seed), spelling }.plans()
        };
        let in_seconds = plans(None);
        for spelling in 1..=5 {
            assert_eq!(plans(Some(spelling)), in_seconds, "seed {seed}, spelling {spelling}");
        }
    }
}
