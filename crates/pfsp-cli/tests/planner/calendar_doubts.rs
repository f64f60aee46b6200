//! What is said of the clock has an effect, or a message says why not.

use crate::desk::Desk;
use crate::situation::{MONDAY, read, run};

const TWO_DAYS: &str = "Order,Cut (min),Weld (min) / A,240,180 / B,180,120";

#[test]
fn days_beside_shifts_are_doubted() {
    let sheet = "Order,Build,Inspect / A,2d,4h";
    read(sheet, MONDAY).warns("taken as 24 working hours");
    read(sheet, "--start '2027-01-11 08:00'").calm();
    read("Order,Build (days),Inspect (days) / A,2,1", MONDAY)
        .stops("a working day has no one length");
    read(TWO_DAYS, &format!("{MONDAY} --lag Cut=1d")).warns("taken as 24 working hours");
}

#[test]
fn a_setting_without_effect_is_doubted() {
    for (flag, words) in [
        ("--down Cut=2026-01-11", "it ends before work starts"),
        ("--down 'Cut=2027-01-16 09:00..12:00'", "the line is closed then"),
        ("--ready Cut=2027-01-04", "it lies before the start"),
        ("--ready Cut=07:30", "As a time of day, it lies before the start"),
        ("--closed 2026-01-12", "Its year may be wrong"),
    ] {
        read(TWO_DAYS, &format!("{MONDAY} {flag}")).warns(words);
    }
}

#[test]
fn hours_that_others_swallow_are_doubted() {
    for (first, second, words) in [
        ("Mon-Fri 08:00-12:00", "12:30-16:00", "name no days"),
        ("Mon-Fri 06:00-14:00", "Fri 06:00-12:00", "since hours add up"),
        ("Fr 06:00-12:00", "Mo-Fr 06:00-14:00", "since hours add up"),
        ("Weld=Mon-Fri 06:00-14:00", "Weld=Fri 06:00-12:00", "since hours add up"),
    ] {
        let flags = format!("--start '2027-01-08 08:00' --hours '{first}' --hours '{second}'");
        read(TWO_DAYS, &flags).warns(words);
    }
    read(TWO_DAYS, &format!("{MONDAY} --hours 'Sat 08:00-12:00'")).calm();
}

#[test]
fn clock_times_may_have_a_dot() {
    for hours in ["Mo-Fr 6.00-14.00", "Mon-Fri 06:00-14:00"] {
        let flags = format!("--start '2027-01-11 06:00' --hours '{hours}' --down Cut=8.00..11.30");
        let outcome = read("Order,Cut (min) / A,180", &flags);
        assert_eq!(outcome.cell("A", "Cut", "end_at"), "2027-01-11 12:30");
    }
    let late = read("Order,Cut (min) / A,180", "--start '11.01.2027 6.15' --ready Cut=7.45");
    assert_eq!(late.cell("A", "Cut", "start_at"), "2027-01-11 07:45");
}

#[test]
fn the_order_of_dates_holds_in_a_stored_calendar() {
    let desk = Desk::empty();
    let calendar = r#"{"start":"08/01/2027 09:00","unit":"minutes"}"#;
    desk.write(
        "shop.json",
        &format!(r#"{{"times":[[1,2]],"unit":"minutes","calendar":{calendar}}}"#),
    );
    for (order, end) in [("day-first", "2027-01-08 09:03"), ("month-first", "2027-08-01 09:03")] {
        let outcome = run(&desk, &format!("evaluate shop.json --dates {order}"));
        assert_eq!(outcome.calm().rows[1]["end_at"], end);
    }
}

#[test]
fn a_dot_at_the_end_makes_a_date() {
    let sheet = "Order,Cut (min),Weld (min) / A,900,60";
    for (flag, makespan) in [
        ("--down Cut=12.01.", 1440.0),
        ("--down Cut=12.01...13.01.", 1920.0),
        ("--ready Cut=12.01.", 1440.0),
    ] {
        assert_eq!(
            read(sheet, &format!("{MONDAY} --dates day-first {flag}")).makespan(),
            makespan,
            "{flag}"
        );
    }
    let due = read("Auftrag,Cut (min),Termin / A,180,12.01. / B,120,13.01.", MONDAY);
    assert_eq!(due.cell("B", "Cut", "due"), "1440");
}

#[test]
fn dotted_times_in_cells_are_doubted() {
    read("Order,Cut (min),Release / A,180,8.30 / B,120,9.15", MONDAY)
        .warns("may have times of day");
    read(TWO_DAYS, "--start '2027-01-11 6.00' --ready Cut=8.3")
        .warns("Write a time of day with a colon");
}
