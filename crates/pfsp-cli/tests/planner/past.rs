//! What has begun is a record, whatever is said today about the line and the jobs.

use crate::desk;
use crate::desk::Desk;
use crate::situation::{Days, FRIDAY, MONDAY, run, solve, write, write_workbook};

pub(crate) const FOUR: &str = "Order,Cut,Paint / A,10,20 / B,15,30 / C,20,40 / D,25,50";
const TWO_DAYS: &str = "Order,Cut (min),Weld (min) / A,240,180 / B,180,120";
pub(crate) const WELDS: &str = "Order,Laser (min),Weld (min),Due / A,10,240,2027-01-15 / B,10,240,2027-01-15 / C,10,240,2027-01-15";
const RUSH: &str = " / RUSH,10,30,2027-01-11 13:00";

#[test]
fn a_rush_order_passes_the_jobs_that_wait() {
    let days = Days::new(WELDS, &format!("{MONDAY} --objectives makespan,tardiness"));
    days.with(&format!("{WELDS}{RUSH}"));
    let rush =
        days.again("--at '2027-01-11 09:00' --overtaking yes --point tardiness --output rush.json");
    assert_eq!(rush.calm().when("RUSH", "Weld"), "11 12:10..11 12:40");
    assert_eq!(run(&days.desk, "merge rush.json").rows, rush.rows);
    assert_eq!(
        days.after("rush.json", "--at '2027-01-11 12:20'").when("RUSH", "Weld"),
        "11 12:10..11 12:40"
    );
}

#[test]
fn without_overtaking_it_is_said_why_it_cannot() {
    let days = Days::new(WELDS, &format!("{MONDAY} --first A,B,C"));
    days.with(&format!("{WELDS}{RUSH}"));
    days.again("--at '2027-01-11 09:00'").calm().says("no job can pass \"B\", \"C\"");
    days.again("--at '2027-01-11 09:00' --first RUSH").warns("\"RUSH\" cannot pass \"B\", \"C\"");
    days.again("--at '2027-01-11 09:00' --first RUSH --strict").stops("--overtaking");
    days.again("--at '2027-01-11 09:00' --first A,B,C,RUSH").calm();
}

#[test]
fn new_hours_hold_from_the_moment_on() {
    let days = Days::new(TWO_DAYS, &format!("{MONDAY} --first A,B"));
    let longer =
        days.again("--at '2027-01-12 08:00' --hours 'Mon-Fri 08:00-22:00' --output second.json");
    assert_eq!(longer.when("B", "Weld"), "11 15:00..12 09:00");
    assert_eq!(run(&days.desk, "merge second.json").rows, longer.rows);
    assert_eq!(days.desk.json("merge second.json")["format_version"], 4);
    assert_eq!(
        days.again("--at '2027-01-12 08:00' --hours 'Mon-Fri 08:00-12:00'").end(),
        "12 09:00"
    );
    let own = days.again("--at 480 --hours 'Weld=Mon-Fri 13:00-14:00'");
    assert_eq!(
        [own.when("A", "Weld"), own.when("B", "Weld")],
        ["11 12:00..11 15:00", "11 15:00..12 14:00"]
    );
}

#[test]
fn a_saturday_is_added_after_closing() {
    let days = Days::new("Order,Cut (min) / A,600", FRIDAY);
    days.again("--at '2027-01-08 16:00' --output second.json");
    let flags = "--at '2027-01-08 17:00' --hours '2027-01-09 08:00-12:00'";
    assert_eq!(days.after("second.json", flags).end(), "09 10:00");
}

#[test]
fn a_new_lag_moves_no_finished_work() {
    assert_eq!(
        Days::new(FOUR, "--first A,B,C,D").again("--at 65 --lag Cut=30").when("B", "Paint"),
        "30..60"
    );
}

#[test]
fn a_wait_that_can_no_longer_be_kept_is_named() {
    let days = Days::new(FOUR, "--first A,B,C,D");
    days.again("--at 46 --max-wait Paint=5").warns("\"C\", \"D\" will wait longer than allowed");
}

#[test]
fn stations_are_lost_and_added() {
    let sheet = "Order,Press (min),Pack (min) / A,120,10 / B,120,10 / C,120,10 / D,120,10";
    let days = Days::new(sheet, &format!("{MONDAY} --stations Press=2 --first A,B,C,D"));
    let flags = "--at '2027-01-11 13:00' --stations Press=1 --gantt chart.svg";
    let lost = days.with(&format!("{sheet} / E,120,10")).again(flags);
    assert_eq!([lost.end(), lost.cell("D", "Press", "station")], ["11 15:10", "2"]);
    assert!(days.desk.read("chart.svg").contains("Press #2"));

    let days = Days::new(
        "Order,Laser (min),Weld (min) / A,10,240 / B,10,240 / C,10,240 / D,10,240",
        MONDAY,
    );
    assert_eq!(days.again("--at '2027-01-11 09:00' --stations Weld=4").end(), "11 13:00");
}

#[test]
fn a_breakdown_lasts_longer() {
    let days = Days::new(
        "Order,Weld (min),Paint (min) / A,90,10",
        &format!("{MONDAY} --down Weld=09:00..11:30"),
    );
    assert_eq!(
        days.again("--at '2027-01-11 11:00' --down Weld=11:00..13:00").when("A", "Weld"),
        "11 08:00..11 13:30"
    );
}

#[test]
fn a_workbooks_breakdown_does_not_recur() {
    let desk = desk();
    let first = solve(&desk, "stale_down.xlsx --point makespan --output first.json");
    let again = solve(
        &desk,
        "stale_down.xlsx --replan first.json --at '2027-01-11 08:00' --point makespan",
    );
    assert_eq!(again.end(), first.end());
}

#[test]
fn a_workbooks_new_time_of_day_is_todays_and_its_old_one_is_not() {
    let desk = Desk::empty();
    let with = |line: &str| {
        let sheets = [("Plan", "Order,Cut (min) / A,900"), ("Line", line)];
        write_workbook(&desk, "shop.xlsx", &sheets);
    };
    with("Machine,Ready,Down / Cut,09:00,10:00..11:00");
    assert_eq!(
        solve(&desk, &format!("shop.xlsx --pick Plan {MONDAY} --output first.json")).end(),
        "13 09:00"
    );
    let again = "shop.xlsx --pick Plan --replan first.json --at '2027-01-12 08:00'";
    assert_eq!(solve(&desk, again).end(), "13 09:00");
    with("Machine,Ready,Down / Cut,09:00,13:00..14:00");
    assert_eq!(solve(&desk, again).end(), "13 10:00");
}

#[test]
fn repeated_names_lose_no_order() {
    let days = Days::new(
        "Order,Cut,Paint / Racer,10,20 / Cargo,30,40 / Tandem,40,50 / Racer,60,90",
        "--point flowtime",
    );
    assert_eq!(
        days.with("Order,Cut,Paint / Cargo,30,40 / Tandem,40,50 / Racer,60,90")
            .again("--at 35")
            .makespan(),
        230.0
    );
    days.with("Order,Cut,Paint / Cargo,30,40 / Racer,65,90")
        .again("--at 35")
        .warns("a name of its own");

    let days = Days::new("Order,Cut / Racer,10 / Racer,10 / Racer,10", "--first 1,2,3");
    assert_eq!(days.with("Order,Cut / Racer,10 / Racer,10").again("--at 15").makespan(), 30.0);
}

#[test]
fn a_job_that_may_be_another_is_asked_about() {
    let days = Days::new(FOUR, "--first A,B,C,D");
    days.with(&FOUR.replace("B,", "Bee,")).again("--at 35").warns("\"Bee\" is new");
    days.with(&FOUR.replace("A,10", "A,70")).again("--at 35").warns("Give a new order");
    days.with(&FOUR.replace("B,15,30", "B,15,35")).again("--at 35").warns("keeps its earlier time");
    days.with("Order,Cut,Paint,Release / A,10,20,90 / B,15,30,0")
        .again("--at 35")
        .warns("later release date");
}

#[test]
fn todays_sheet_beats_the_result() {
    let days = Days::new("Order,Cut,Paint,Paint lag / A,10,20,30 / B,15,10,", "");
    assert_eq!(
        days.with("Order,Cut,Paint,Paint lag / A,10,20,0 / B,15,10,0 / D,5,5,0")
            .again("--at 1")
            .rows[0]
            .get("done"),
        None
    );

    let sheet = "Order,Cut,Paint,Paint lag,Pack / A,10,,,5 / B,15,10,0,5";
    assert!(
        Days::new(sheet, "--skip empty")
            .with(&format!("{sheet} / D,1,0,600,1"))
            .again("--at 1")
            .makespan()
            > 600.0
    );
}

#[test]
fn a_zero_means_what_it_meant_for_the_earlier_plan() {
    let (empty, zero) = ("Order,Cut,Paint / A,10,20 / B,15,", "Order,Cut,Paint / A,10,20 / B,15,0");
    assert_eq!(Days::new(empty, "--skip empty").with(zero).again("--at 1").rows.len(), 4);
    assert_eq!(
        Days::new(zero, "--skip zero")
            .with("Order,Cut,Paint / A,10,20 / C,5,0")
            .again("--at 1")
            .rows
            .len(),
        3
    );
}

#[test]
fn a_machine_that_nobody_visits_today_stays() {
    let days = Days::new(
        "Order,Cut,Paint,Pack / A,10,20,5 / B,20,,10 / C,35,,12",
        "--skip empty --first A",
    );
    assert_eq!(
        days.with("Order,Cut,Paint,Pack / B,20,,10 / C,35,,12")
            .again("--at 36 --skip empty")
            .calm()
            .jobs(),
        "B,C"
    );
}

#[test]
fn the_last_due_date_may_go() {
    let days = Days::new(
        "Order,Cut,Pack,Due / A,10,5,20 / B,20,10, / C,35,12,",
        "--objectives makespan,tardiness --first A",
    );
    days.with("Order,Cut,Pack,Due / B,20,10, / C,35,12,").again("--at 16").warns("--objectives");
}

#[test]
fn a_deleted_row_moves_no_other_job() {
    let days = Days::new(
        "Order,Cut,Weld / A,1,20 / B,2,9 / C,4,35 / D,3,11",
        "--buffers Weld=1 --first A,B,C,D",
    );
    assert_eq!(
        days.with("Order,Cut,Weld / C,4,35 / D,3,11").again("--at 40").cell("C", "Cut", "leave"),
        "21"
    );
}

#[test]
fn a_moment_or_a_breakdown_that_makes_no_sense_is_asked_about() {
    let days = Days::new(TWO_DAYS, &format!("{MONDAY} --first A,B"));
    days.again("--at '2026-01-11 10:00'").warns("before the plan's start");
    days.again("--at '2028-01-11 10:00'").warns("long after the plan's end");
    days.again("--at '2027-01-11 17:00' --down Cut=08:00..12:00")
        .warns("Cut=2027-01-12 08:00..12:00");
    days.again("--at '2027-01-11 17:00' --down 'Cut=2027-01-11 08:00..12:00'")
        .calm()
        .says("held up: \"A\"");
}

#[test]
fn a_set_up_that_has_begun_stays_when_its_job_is_held_up() {
    let desk = Desk::empty();
    write(&desk, "sheet.csv", "Order,Cut,Paint setup,Paint / A,30,20,10");
    solve(&desk, "sheet.csv --output first.json");
    let again =
        solve(&desk, "sheet.csv --replan first.json --at 15 --down Cut=15..45 --down Paint=30..58");
    assert_eq!(again.when("A", "Paint"), "60..70");
}

#[test]
fn the_results_of_every_release_can_be_followed() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../pfsp-io/tests/fixtures");
    for name in ["result_v1", "result_v2", "result_v3", "result_v3_waits", "replanned/minutes"] {
        let (desk, result) = (Desk::empty(), format!("'{folder}/{name}.json'"));
        let stored = desk.json(&format!("merge {result} --point 1"));
        let at = stored["instance"]["now"].as_f64().unwrap_or(0.0)
            + stored["front"][0]["makespan"].as_f64().unwrap() / 3.0;
        let begun = |arguments: String| {
            desk.run(&format!("{arguments} --schedule table.json"), 0);
            let table: serde_json::Value = serde_json::from_str(&desk.read("table.json")).unwrap();
            let mut operations = table["operations"].as_array().unwrap().clone();
            operations.retain(|own| own["start"].as_f64().unwrap() < at.floor());
            operations.iter_mut().for_each(|own| own["position"] = 0.into());
            operations
        };
        let before = begun(format!("merge {result} --point 1"));
        let after = begun(format!(
            "solve {result} --replan {result} --followed 1 --at {} --iterations 2",
            at.floor()
        ));
        assert!(!before.is_empty() && before == after, "{name}: {before:?} {after:?}");
    }
}
