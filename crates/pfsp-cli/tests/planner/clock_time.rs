//! Time that goes on at night, and work that cannot pause.

use crate::desk::Desk;
use crate::situation::{Days, FRIDAY, MONDAY, read, run, solve, write_workbook};

const LATE_ON_FRIDAY: &str = "--start '2027-01-08 15:00' --hours 'Mon-Fri 08:00-16:00'";
const OVEN: &str = "Order,Mould (min),Oven (min),Pack (min) / A,60,600,30";
const SOUP: &str = "Batch,Cool (min),Fill (min) / Soup,60,30";

#[test]
fn paint_dries_overnight() {
    let sheet = "Order,Spray (min),Pack (min) / A,60,30";
    let flags = "--start '2027-01-11 15:00' --hours 'Mon-Fri 08:00-16:00' --lag Spray=16:00";
    assert_eq!(read(sheet, &format!("{flags} --timing clock")).calm().end(), "12 08:30");
    assert_eq!(read(sheet, &format!("{flags} --timing working")).calm().end(), "14 08:30");
    read(sheet, &format!("{flags} --strict")).warns("a lag does not run on");
}

#[test]
fn an_oven_runs_unattended() {
    let flags = format!("{FRIDAY} --hours Oven=00:00-24:00");
    let outcome = read(OVEN, &format!("{flags} --timing clock"));
    assert_eq!([&outcome.when("A", "Oven"), outcome.end()], ["08 09:00..08 19:00", "11 08:30"]);
    read(OVEN, &flags).warns("--timing clock");
    read(OVEN, &format!("{FRIDAY} --hours 'Oven=Mon-Fri 12:00-22:00'")).warns("--timing clock");
    let down = read(OVEN, &format!("{flags} --timing clock --down Oven=2027-01-08"));
    assert_eq!(down.calm().when("A", "Oven"), "09 00:00..09 10:00");
}

#[test]
fn a_batch_is_not_cut_by_the_night() {
    let flags = format!("{LATE_ON_FRIDAY} --max-wait Fill=30");
    let outcome = read(SOUP, &format!("{flags} --unbroken all --timing clock"));
    assert_eq!([&outcome.when("Soup", "Cool"), outcome.end()], ["11 08:00..11 09:00", "11 09:30"]);
    read(SOUP, &flags).warns("wait longer than allowed");
    read(SOUP, &format!("{LATE_ON_FRIDAY} --unbroken Fill")).warns("unbroken work can be cut");
    read(SOUP, "--unbroken Fill").warns("never down");
    read(SOUP, "--unbroken Fil").stops("--unbroken");
}

#[test]
fn a_longest_wait_goes_with_a_breakdown() {
    let flags = "--max-wait Fill=10 --down Fill=50..200";
    let days = Days::new("Batch,Cool,Fill / Soup,60,30", flags);
    let first = days.first.calm();
    assert_eq!([first.when("Soup", "Cool"), first.when("Soup", "Fill")], ["130..190", "200..230"]);
    assert_eq!(run(&days.desk, "merge first.json").calm().rows, first.rows);
}

#[test]
fn work_that_the_hours_never_allow_is_named() {
    let clock = format!("{FRIDAY} --timing clock");
    read(OVEN, &format!("{clock} --unbroken Oven")).stops("never allow \"A\" on Oven");
    let apart = "--hours 'Cool=Mon 08:00-12:00' --hours 'Fill=Wed 08:00-12:00' --max-wait Fill=30";
    read(SOUP, &format!("{clock} {apart}")).stops("\"Soup\" on Cool and Fill");
    let cancelled = "Order,Oven (min),Status / A,600,cancelled / B,60,";
    assert_eq!(read(cancelled, &format!("{clock} --unbroken all")).calm().jobs(), "B");
    let after_a_holiday = format!("{clock} --unbroken all --closed 2027-01-08..2027-02-21");
    assert_eq!(read(SOUP, &after_a_holiday).calm().end(), "22 09:30");
}

#[test]
fn lateness_counts_the_clock_from_the_days_close() {
    let sheet = "Order,Cut (min),Due / A,540,2027-01-08";
    assert_eq!(read(sheet, FRIDAY).cell("A", "Cut", "lateness"), "60");
    let clock = read(sheet, "--start 2027-01-08 --hours 'Mon-Fri 08:00-16:00' --timing clock");
    assert_eq!(
        [clock.cell("A", "Cut", "start"), clock.cell("A", "Cut", "lateness")],
        ["0", "3900"]
    );
}

#[test]
fn own_hours_last_half_a_year() {
    let row = |job: usize| {
        let times = (0..20).map(|machine| format!(",{}", 120 + (job + machine) % 3));
        format!(" / N{job}{}", times.collect::<String>())
    };
    let machines: String = ('A'..='T').map(|letter| format!(",W{letter} (min)")).collect();
    let sheet = format!("Order{machines}{}", (0..380).map(row).collect::<String>());
    let outcome = read(&sheet, &format!("{FRIDAY} --hours 'WC=Mon-Fri 08:00-12:00,12:30-15:00'"));
    let ends = outcome.calm().rows.iter().filter(|row| row["machine"].starts_with("WC"));
    assert_eq!(ends.filter(|row| row["end_at"][11..] <= *"15:00").count(), 380);
}

#[test]
fn results_keep_the_clock_and_unbroken_work() {
    let sheet = "Order,Cut (min),Oven (min) / A,300,240 / B,120,300";
    let days = Days::new(sheet, &format!("{MONDAY} --timing clock --unbroken Oven --first A"));
    assert_eq!(days.first.calm().when("A", "Oven"), "12 08:00..12 12:00");
    assert_eq!(run(&days.desk, "merge first.json").calm().rows, days.first.rows);
    assert_eq!(days.again("--at '2027-01-11 14:00'").calm().rows, days.first.rows);
    let longer = days.again("--at '2027-01-11 14:00' --hours 'Mon-Fri 08:00-23:00'");
    assert_eq!(longer.calm().when("A", "Oven"), "11 14:00..11 18:00");
    assert!(days.desk.read("first.json").contains("\"format_version\": 4"));
}

#[test]
fn a_plan_in_working_time_can_go_on_by_the_clock() {
    let days = Days::new(
        "Order,Spray (min),Pack (min) / A,400,30 / B,300,30",
        &format!("{MONDAY} --first A"),
    );
    let flags = "--at '2027-01-12 09:00' --timing clock --lag Spray=16:00 --output second.json";
    let again = days.again(flags);
    assert_eq!(again.calm().when("B", "Spray"), days.first.when("B", "Spray"));
    assert_eq!(again.when("B", "Pack"), "13 08:00..13 08:30");
    assert_eq!(run(&days.desk, "merge second.json").calm().rows, again.rows);
}

#[test]
fn a_workbook_has_both_settings_and_the_charts_say_so() {
    let desk = Desk::empty();
    let settings =
        "Setting,Value / Start,2027-01-08 15:30 / Working hours,Mon-Fri 08:00-16:00 / Timing,Clock";
    let sheets = [
        ("Plan", "Batch,Cool (min),Fill (min) / Soup,60,30 / Stock,50,5"),
        ("Settings", settings),
        ("Line", "Machine,Unbroken / Cool,yes"),
    ];
    write_workbook(&desk, "plan.xlsx", &sheets);
    let outcome = solve(&desk, "plan.xlsx --first Soup --gantt chart.svg --report plan.html");
    assert_eq!(outcome.calm().when("Soup", "Cool"), "11 08:00..11 09:00");
    assert!(desk.read("plan.html").contains("Clock time"));
    let chart = desk.read("chart.svg");
    let band = chart.lines().find(|line| line.contains("class=\"closed\"")).unwrap();
    let width: f64 =
        band.split("width=\"").nth(1).unwrap().split('"').next().unwrap().parse().unwrap();
    // The weekend is 97% of the plan.
    assert!((300.0..500.0).contains(&width) && chart.contains("count the clock"), "{band}");
}

#[test]
fn what_has_no_effect_on_the_clock_is_said() {
    let clock = format!("{FRIDAY} --timing clock");
    read(SOUP, &format!("{clock} --down 'Cool=2027-01-09 10:00..12:00'")).warns("closed then");
    read(SOUP, &format!("{clock} --down 'Cool=2027-01-08 15:00..2027-01-11 09:00'"))
        .calm()
        .says("from 2027-01-08 15:00 to 2027-01-11 09:00");
    read("Order,Cut (min),Oven (min) / A,480,0 / B,10,100", &clock).warns("no work on");
    let dated = "--hours '2027-01-08 08:00-20:00' --unbroken Oven";
    read("Order,Cut (min),Oven (min) / A,30,600 / B,200,100", &format!("{clock} {dated}"))
        .stops("no usual week allows \"A\" on Oven");

    let days = Days::new(SOUP, &clock);
    let opened = run(&days.desk, "evaluate sheet.csv --result first.json --timing clock");
    assert_eq!(opened.calm().rows, days.first.rows);
    let calendar = r#""calendar": {"start": "2027-01-08 12:00", "unit": "minutes"}"#;
    days.desk.write("shop.json", &format!(r#"{{"times": [[1, 2]], {calendar}}}"#));
    solve(&days.desk, "shop.json --timing clock").stops("a calendar of its own");
}
