//! What a sheet has gets an effect, or a message says why not.

use crate::desk;
use crate::desk::Desk;
use crate::situation::{read, run, write, write_workbook};

const FOUR: &str = "Order,Cut,Paint / A,10,20 / B,15,30 / C,20,40 / D,25,50";

#[test]
fn a_sheet_that_is_left_out_may_matter() {
    let desk = desk();
    run(&desk, "evaluate routes_on_another_sheet.xlsx --pick Times").warns("the jobs' routes");
    run(&desk, "evaluate line_german.xlsx").warns("seems to have settings");
    for (name, rows, words) in [
        (
            "Dates",
            "Order,Due / A,2027-01-12 / B,2027-01-13 / C,2027-01-13",
            Some("more about the jobs"),
        ),
        ("Crew", "Where,Operators / Cut,1 / Paint,2", Some("more about the machines")),
        ("Holidays", "2027-01-12 / 2027-01-13", Some("settings")),
        ("Betriebsferien", "Von,Bis / 2027-01-12,2027-01-13", Some("settings")),
        ("Read me", "Who,What / Planning,keeps this file", None),
    ] {
        write_workbook(&desk, "shop.xlsx", &[("Plan", FOUR), (name, rows)]);
        let outcome = run(&desk, "evaluate shop.xlsx --pick Plan");
        words.map_or_else(|| assert_eq!(outcome.makespan(), 150.0), |words| outcome.warns(words));
        run(&desk, &format!("evaluate shop.xlsx --ignore '{name}'")).calm();
    }
}

#[test]
fn further_cells_and_rows_of_a_setting_are_not_lost() {
    let desk = desk();
    desk.notes("evaluate settings_third_cell.xlsx", "closed 2027-01-11, 2027-01-12");
    for (rows, words) in [
        ("Start,2027-01-11,09:00", "\"09:00\" was left out"),
        ("Start,2027-01-11 / Closed days,2027-01-12,to,2027-01-14", "\"to\" was left out"),
        ("Start,2027-01-11 / Closed days,2027-01-12,bis 2027-01-14", "was left out"),
        ("Lag,Cut=30,Paint=10", "\"Paint=10\" was left out"),
        ("Start,2027-01-11 / Closed days,2027-01-12,#2", "\"#2\" was left out"),
        ("Start,2027-01-11 / Start,2027-01-12", "has a row above too"),
    ] {
        let settings = format!("Setting,Value / Unit,minutes / {rows}");
        write_workbook(&desk, "shop.xlsx", &[("Plan", FOUR), ("Settings", &settings)]);
        run(&desk, "evaluate shop.xlsx").warns(words);
    }
}

#[test]
fn a_setting_goes_on_in_further_cells_and_prose_is_a_remark() {
    let desk = Desk::empty();
    let settings = "Setting,Value,,Bemerkung / Unit,minutes,,Schicht 1 / Start,2027-01-11 \
        / Downtime,Cut=06:00..06:30,Paint=06:00..07:00 / Working hours,Mon-Fri 06:00-14:00,2 shifts from March on";
    write_workbook(&desk, "shop.xlsx", &[("Plan", FOUR), ("Settings", settings)]);
    assert_eq!(run(&desk, "evaluate shop.xlsx").cell("D", "Paint", "end"), "200");
    write_workbook(
        &desk,
        "shop.xlsx",
        &[("Plan", FOUR), ("Line", "Machine,Stations / Cut,2 / Cut,3")],
    );
    run(&desk, "evaluate shop.xlsx").warns("has a row above too");
}

#[test]
fn one_table_of_changeovers_serves_two_machines() {
    let desk = Desk::empty();
    write(&desk, "clean.csv", "Cleaning (min),peanut,plain / peanut,0,60 / plain,60,0");
    let sheet = "Batch,Family,Mix (min),Cook (min),Fill (min) / Satay,peanut,30,30,30 / Tomato,plain,30,30,30";
    write(&desk, "sheet.csv", sheet);
    let flags =
        "--setups clean.csv --setups-on 'Cleaning (min)=Mix' --setups-on 'Cleaning (min)=Fill'";
    let outcome = run(&desk, &format!("evaluate sheet.csv {flags}"));
    let setups = ["Mix", "Cook", "Fill"].map(|machine| outcome.cell("Tomato", machine, "setup"));
    assert_eq!(setups, ["60", "0", "60"]);
}

#[test]
fn a_family_is_needed_only_where_it_changes_over() {
    let (desk, evaluate) = (Desk::empty(), "evaluate sheet.csv --setups colours.csv --skip empty");
    write(&desk, "colours.csv", "Coat,white,red / white,0,15 / red,40,0");
    write(&desk, "sheet.csv", "Order,Family,Cut,Coat / A,white,10,10 / B,,10, / C,red,10,10");
    assert_eq!(run(&desk, evaluate).makespan(), 45.0);
    write(&desk, "sheet.csv", "Order,Family,Cut,Coat / A,white,10,10 / B,,10,5 / C,red,10,10");
    run(&desk, evaluate).stops("family");
}

#[test]
fn drying_is_asked_about_before_it_becomes_a_machine() {
    let sheet =
        |heading| format!("Job,Spray (h),{heading} (h),Pack (h) / A,1,16,1 / B,1,16,1 / C,1,16,1");
    for heading in ["Lacquer dry", "Curing", "Cure time", "Trocknung", "Secado"] {
        read(&sheet(heading), "").stops("speaks of drying or curing");
        assert_eq!(read(&sheet(heading), &format!("--role '{heading} (h)=lags'")).makespan(), 20.0);
        assert_eq!(read(&sheet(heading), &format!("--keep '{heading} (h)'")).makespan(), 50.0);
    }
    read(&sheet("Dry"), "").warns("speaks of drying or curing");
    for heading in
        ["Curing oven", "Trockenkammer", "Autoclave cure", "Dry etch", "Trockenschleifen"]
    {
        assert_eq!(read(&sheet(heading), "").makespan(), 50.0);
    }
}

#[test]
fn a_last_order_without_times_is_doubted() {
    let sheet = "Order,Customer,Cut,Weld / A,Ng,10,20 / B,Lee,15,30 / C,Roy,20,40";
    read(&format!("{sheet} / G,Park,,"), "").warns("\"G\" may be a job, but has no times");
    for footer in ["Page 1", "Stand: 12.01.2027", "Erstellt: Meier", "Approved"] {
        read(&format!("Order,Cut,Weld / A-101,1,2 / A-102,3,1 / A-107,2,2 / {footer}"), "").calm();
    }
    for name in ["E", "Seat post", "4711"] {
        read(&format!("{FOUR} / {name},,"), "").warns("may be a job, but has no times");
    }
    read(&format!("{FOUR} / All times were taken from last year's records.,,"), "").calm();
}

#[test]
fn a_sheet_that_was_pasted_twice_is_doubted() {
    for copy in [FOUR, "A,10,20 / B,15,30 / C,20,40 / D,25,50", "C,20,40 / D,25,50"] {
        read(&format!("{FOUR} / {copy}"), "").warns("pasted twice");
    }
}

#[test]
fn sheets_that_name_one_part_count_it_each() {
    desk().fails("evaluate many_sheets.xlsx", 1, "unpacked, it is larger than the limit");
}
