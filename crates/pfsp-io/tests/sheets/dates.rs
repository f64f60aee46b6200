//! Dates and times of day, which a calendar turns into working time.

use pfsp_core::calendar::{Calendar, ClockUnit, DateOrder};
use pfsp_core::{Instance, TimeUnit};
use pfsp_io::Reader;

use crate::{PLAN, TIMES, read_with, refuses, times, warns, with_columns};

/// It starts on a Friday, which then has 390 minutes left. Other days have 450.
pub(crate) fn on_the_clock() -> Reader {
    let hours = ["Mon-Fri 08:00-12:00,12:30-16:00".parse().unwrap()];
    let calendar = Calendar::new("2027-01-08 09:00".parse().unwrap(), hours, []);
    Reader::new().calendar(calendar).unit(ClockUnit::Minutes)
}

fn due(instance: &Instance) -> Vec<i64> {
    instance.due_dates().unwrap().iter().flatten().copied().collect()
}

#[test]
fn dates_in_the_usual_spellings_become_working_time() {
    let spellings = [
        ["Due", "2027-01-08", "2027-01-11 09:00", "2027-01-13", "2027-01-07"],
        ["Termin", "08.01.2027", "11.01.2027 09:00", "13.1.27", "7.1."],
        ["Ship date", "08/01/2027", "11/01/2027 09:00", "13/01/2027", "07/01/2027"],
        ["Delivery", "1/8/2027", "1/11/2027 9:00 AM", "1/13/2027", "1/7/2027"],
        ["Due", "8 Jan", "Mon 11 Jan 9am", "January 13", "20270107"],
    ];
    for cells in spellings {
        let instance = read_with(on_the_clock(), with_columns(cells));
        assert_eq!(times(&instance), TIMES);
        assert_eq!(due(&instance), [390, 450, 390 + 3 * 450, -60], "{cells:?}");
        assert_eq!(instance.clock().unwrap().due_at(1).unwrap().to_string(), "2027-01-11 09:00");
    }
    let released = with_columns(["Release", "2027-01-11", "2027-01-04", "2027-01-08 12:15", ""]);
    assert_eq!(read_with(on_the_clock(), released).release_dates().unwrap(), [390, 0, 180, 0]);
    let exported = with_columns(["Due", "2027-01-08 00:00:00", "2027-01-11 00:00:00", "", ""]);
    assert_eq!(due(&read_with(on_the_clock(), exported)), [390, 840]);
}

#[test]
fn day_and_month_are_asked_about() {
    let text = with_columns(["Due", "01/02/2027", "", "", ""]);
    refuses(
        on_the_clock(),
        &text,
        "line 2, column \"Due\": in \"01/02/2027\", the day or the month may come first. Say which with --dates",
    );
    let first = |order| due(&read_with(on_the_clock().dates(order), &text))[0];
    assert_eq!(
        [DateOrder::DayFirst, DateOrder::MonthFirst].map(first),
        [390 + 16 * 450, -60 - 4 * 450]
    );
    refuses(
        on_the_clock(),
        with_columns(["Due", "2027-01-08", "2027-01-11", "soon", ""]),
        "\"soon\" is not a date",
    );
}

#[test]
fn a_clock_needs_a_unit_and_dates_need_a_start() {
    let calendar = Calendar::new("2027-01-08".parse().unwrap(), [], []);
    refuses(Reader::new().calendar(calendar.clone()), PLAN, "--unit minutes");
    let titled = read_with(Reader::new().calendar(calendar), format!("Times in hours\n{PLAN}"));
    assert_eq!(titled.clock().unwrap().end_at(25).unwrap().to_string(), "2027-01-09 01:00");

    let dated = with_columns(["Due", "2027-01-08", "2027-01-11", "", ""]);
    assert_eq!(warns(Reader::new(), &dated, "--start").due_dates(), None);
    refuses(Reader::new().due("Due"), &dated, "--start");
    warns(on_the_clock(), dated.replace("Due", "Toimitus"), "--due \"Toimitus\"");
}

#[test]
fn a_bare_time_is_one_of_the_first_day_unless_it_is_before_the_start() {
    let text = |first| format!("Order,Cut,Sand,Due\nA,0:25,0:40,{first}\nB,0:50,0:20,14:00\n");
    assert_eq!(due(&read_with(on_the_clock(), text("11:00"))), [120, 270]);
    assert_eq!(due(&read_with(on_the_clock(), text("2:00"))), [120, 840]);
    assert_eq!(due(&warns(on_the_clock(), text("8:00"), "times of day")), [480, 840]);
}

#[test]
fn hours_stay_hours_unless_a_date_does_not_fit_them() {
    let unit = |due: &str| {
        read_with(on_the_clock(), format!("Order,Cut (h),Sand (h),Due\nA,1,2,2027-01-08 {due}\n"))
            .unit()
    };
    assert_eq!([unit("10:30"), unit("10:20")], [TimeUnit::decimal(1).unwrap(), TimeUnit::MINUTES]);
}

#[test]
fn machines_come_free_at_times_dates_and_times_of_day() {
    let ready = |reader: Reader, time| read_with(reader.ready("sand", time), PLAN).ready_time(1);
    let spellings = ["90", "1:30", "1h 30m", "10:30", "2027-01-08 10:30"];
    assert_eq!(spellings.map(|time| ready(on_the_clock(), time)), [90; 5]);
    assert_eq!(ready(on_the_clock(), "2027-01-11"), 390);
    let text = "Order,Cut setup,Cut (min),Sand (min),Due,Weight\nA,1,5,7,-3,2\nB,2,2,9,,1\n";
    let finer = read_with(
        Reader::new().ready("Cut", "2.5").ready("2", "1"),
        text.replace("setup", "setup (min)"),
    );
    assert_eq!(
        (finer.machine_ready().unwrap(), finer.job_times(1)),
        (&[25, 10][..], &[20, 90][..])
    );
    assert_eq!(
        (finer.setups().time(0, None, 1), finer.due_dates().unwrap(), finer.weight(0)),
        (20, &[Some(-30), None][..], 2)
    );
    refuses(Reader::new().ready("Snad", "5"), PLAN, "They are Cut, Sand, Paint");
    refuses(Reader::new().ready("Sand", "1:30"), PLAN, "--unit");
    refuses(Reader::new().ready("Sand", "2027-01-08"), PLAN, "--start");
}
