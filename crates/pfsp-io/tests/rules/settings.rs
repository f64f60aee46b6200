use pfsp_core::Instance;
use pfsp_core::calendar::Calendar;
use pfsp_io::{Reader, Skip};

use crate::{PLAN, by_machine, read, reading, refuses};

/// From a Friday at nine.
fn on_the_clock(hours: &str) -> Reader {
    let start = "2027-01-08 09:00".parse().unwrap();
    Reader::new().calendar(Calendar::new(start, [hours.parse().unwrap()], []))
}

#[test]
fn a_machines_own_value_beats_that_for_all_in_any_order() {
    let shop = read(
        Reader::new().stations("weld=3").stations("2").buffers("0").buffers("3=unlimited"),
        PLAN,
    );
    assert_eq!(by_machine(&shop, Instance::stations), [2, 3, 2]);
    assert_eq!(by_machine(&shop, Instance::buffer), [Some(0), Some(0), None]);
}

#[test]
fn lengths_have_any_spelling_and_are_never_times_of_day() {
    let reader =
        on_the_clock("08:00-16:00").lag("Cut=10:30").lag("Weld=1h 5m").max_wait("Paint=2.5");
    let shop = read(reader, PLAN);
    assert_eq!((shop.lag(2, 0), shop.lag(2, 1), shop.max_wait(2)), (6300, 650, Some(25)));
}

#[test]
fn settings_replace_what_a_file_says_of_their_machines_and_keep_the_rest() {
    let file = r#"{"times": [[5, null], [2, 9], [8, 4]], "stations": [2, 3], "lags": [[1, 0], [2, 3], [0, 0]],
        "buffers": [null, 1], "downtime": [[[3, 4]], []], "machine_ready": [0, 6]}"#;
    let shop = read(Reader::new().stations("M2=1").lag("2=0.5").down("1=10..12"), file);
    assert_eq!((by_machine(&shop, Instance::stations), shop.buffer(1)), (vec![2, 1], Some(1)));
    assert_eq!((shop.lag(1, 0), shop.lag(1, 1), shop.ready_time(1)), (20, 5, 60));
    assert!(shop.downtime(0) == [30..40, 100..120] && !shop.visits(0, 1));
    let waits = r#"{"times": [[5, 1], [2, 9], [8, 4]], "max_waits": [0, 0]}"#;
    assert_eq!(read(Reader::new().max_wait("none").down("1..2"), waits).max_wait(1), None);
}

#[test]
fn downtime_is_given_in_lengths_times_of_day_or_dates() {
    let week = "Mon-Fri 08:00-16:00";
    for (hours, window, from, to) in [
        (week, "60..1h 30m", 60, 90),
        (week, "10:00..12:00", 60, 180),
        (week, "08:00..10:00", 0, 60),
        (week, "2027-01-11 10:00..12:00", 540, 660),
        (week, "2027-01-08 15:00..2027-01-11 09:00", 360, 480),
        (week, "2027-01-11", 420, 900),
        (week, "2027-01-01..2027-01-11", 0, 900),
        ("00:00-24:00", "22:00..02:00", 780, 1020),
    ] {
        let shop = read(on_the_clock(hours).down(format!("Weld={window}").as_str()), PLAN);
        assert_eq!(shop.downtime(1), std::slice::from_ref(&(from..to)), "{window}");
    }
    assert!(!read(on_the_clock(week).down("2027-01-04"), PLAN).has_rules());
    refuses(on_the_clock(week).down("11:00..10:00"), PLAN, "before it begins");
    refuses(on_the_clock(week).down("2027-01-10..2027-01-09"), PLAN, "before it begins");
    refuses(on_the_clock(week).down("1:00..2:00"), PLAN, "before the line starts");
}

#[test]
fn a_bad_setting_is_refused_with_its_flag() {
    let new = Reader::new;
    for (reader, words) in [
        (new().stations("Oven=2"), "--stations \"Oven=2\": there is no such machine"),
        (new().stations("Weld=0"), "\"Weld (min)\" needs 1 to 16 stations"),
        (new().stations("two"), "--stations \"two\": \"two\" is not a whole number"),
        (new().buffers("Weld=-1"), "--buffers \"Weld=-1\""),
        (new().lag("Weld=-5"), "--lag \"Weld=-5\""),
        (new().lag("9999999999"), "is above"),
        (new().max_wait("soon"), "--max-wait \"soon\""),
        (new().down("Weld=30"), "a beginning and an end"),
        (new().down("Weld=30..20"), "\"Weld (min)\" from 30 to 20 ends before it begins"),
        (new().down("2027-01-11"), "a date needs --start"),
        (new().unbroken("Weld=maybe"), "neither yes nor no"),
    ] {
        refuses(reader, PLAN, words);
    }
}

#[test]
fn a_job_that_would_wait_where_it_has_no_work_is_told_to_skip() {
    let plan = PLAN.replace("Rail,30", "Rail,0");
    for reader in [Reader::new().ready("Cut", "60"), Reader::new().down("Cut=0..60")] {
        let warning = reading(reader.clone(), &plan).warnings().concat();
        assert!(warning.contains("\"Rail\" has no work on \"Cut (min)\""), "{warning}");
        assert!(warning.contains("--skip zero"), "{warning}");
        assert!(!read(reader.skip(Skip::Zero), &plan).visits(1, 0));
    }
    read(Reader::new().down("Weld=0..60"), &plan);
}

#[test]
fn the_summary_lists_the_rules() {
    let reader = Reader::new().stations("Weld=2").buffers("0").lag("Paint=45").down("Cut=5..9");
    let line = "line: stations Weld (min) 2; lags Paint (min) 45; buffers 0 everywhere; down Cut (min) from 5 to 9";
    let summary = reading(reader, PLAN).summary().join("\n");
    assert!(summary.contains(line), "{summary}");
}
