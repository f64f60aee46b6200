//! The floor's own word on how far the jobs have come, and what it gets back.

use calamine::{Reader, Xlsx, open_workbook};

use crate::desk::Desk;
use crate::past::{FOUR, WELDS};
use crate::situation::{Days, MONDAY, read, run, solve, write};

const IN_PROGRESS: &str =
    "Order,Cut,Weld,Paint,Passed / A,50,40,30,Weld / B,50,40,30,Cut / C,50,40,30,";

#[test]
fn corrections_last() {
    for (sheet, first, job) in [
        (FOUR, "--first A,B,C,D", "A"),
        ("Cut,Paint / 10,20 / 15,30 / 20,40", "--first 1,2,3 --ids no", "1"),
    ] {
        let days = Days::new(sheet, first);
        let done = days.again(&format!("--at 27 --done {job} --ids no --output second.json"));
        let later = days.after("second.json", "--at 28 --ids no --output third.json");
        assert_eq!(later.calm().jobs(), done.jobs());
        assert_eq!(days.after("third.json", "--at 29 --ids no").jobs(), done.jobs());
    }
    let days = Days::new(FOUR, "--first A,B,C,D");
    let corrected =
        days.again("--at 12 --remaining B@Paint=5 --point makespan --output second.json");
    assert_eq!(corrected.when("B", "Paint"), "30..35");
    assert_eq!(
        days.after("second.json", "--at 12 --point makespan").makespan(),
        corrected.makespan()
    );
    days.after("second.json", "--at 32 --output third.json").calm();
    assert_eq!(days.after("third.json", "--at 33").calm().when("B", "Paint"), "30..35");
}

#[test]
fn a_job_that_was_marked_as_done_can_be_opened_again() {
    let days = Days::new(FOUR, "--first A,B,C,D");
    days.again("--at 27 --done A --output second.json");
    assert_eq!(days.after("second.json", "--at 28 --passed A=Cut").calm().jobs(), "A,B,C,D");
    days.again("--at 27 --done A --passed A=Cut").stops("both");
}

#[test]
fn a_result_without_a_job_that_is_done_opens() {
    let days = Days::new("Order,Cut,Paint,Paint lag / A,10,20,30 / B,15,10, / C,20,25,", "");
    let again = days.again("--at 40 --done A --output second.json");
    assert_eq!(run(&days.desk, "merge second.json").calm().rows, again.rows);
}

#[test]
fn a_status_is_obeyed_in_each_language() {
    for [heading, open, cancelled, done, on_hold] in [
        ["Status", "in progress", "cancelled", "Done", "on hold"],
        ["Status", "nicht erledigt", "storniert", "fertig", "gesperrt"],
        ["Statut", "en cours", "annulée", "terminé", "en attente"],
        ["Estado", "pendiente", "cancelado", "terminada", "en espera"],
        ["Stan", "w toku", "anulowane", "zakończone", "wstrzymane"],
    ] {
        let sheet = format!(
            "Order,Cut,Weld,{heading} / A,60,60,{open} / B,60,60,{cancelled} / C,60,60,{done} / D,60,60,{on_hold}"
        );
        let outcome = read(&sheet, "");
        assert_eq!(outcome.calm().jobs(), "A");
        outcome.says("\"C\" (done); \"B\" (cancelled); \"D\" (on hold)");
        assert_eq!(read(&sheet, &format!("--ignore {heading}")).jobs(), "A,B,C,D");
    }
    assert_eq!(read("Order,Cut,Weld,Cancelled / A,6,7,no / B,8,9,x", "").calm().jobs(), "A");
    assert_eq!(read("Order,Cut,Weld,Done / A,6,7,0 / B,8,9,1", "").calm().jobs(), "A");
}

#[test]
fn a_status_that_is_not_known_is_asked_about() {
    read("Order,Cut,Status / A,60,open / B,60,partly done", "").warns("\"partly done\"");
    read("Order,Cut,State / A,60,Texas / B,60,Ohio", "").calm();
    read("Order,Cut,Weld,Passed / A,60,5,yes / B,60,5,no", "").warns("names no machine");
    read("Order,Cut,Weld,Passed / A,60,5,Cut / B,60,5,Wled", "").stops("job \"B\"");
    read("Order,Cut,Weld,Remaining / A,60,5,10 / B,60,5,", "").warns("--passed");
    read(
        "Order,Machine,Time,Status / A,Cut,5,done / A,Weld,6,open / B,Cut,7,open / B,Weld,8,open",
        "",
    )
    .warns("--passed");
}

#[test]
fn a_job_on_hold_goes_on_where_it_was() {
    let days = Days::new(FOUR, "--first A,B,C,D");
    let held = days
        .with("Order,Cut,Paint,Status / B,15,30,on hold / C,20,40,")
        .again("--at 27 --output second.json");
    held.calm().says("on hold: \"B\"");
    let back = days.with("Order,Cut,Paint / B,15,30 / C,20,40").after("second.json", "--at 28");
    assert_eq!((back.when("B", "Paint"), back.rows.len()), ("28..58".into(), 3));
}

#[test]
fn work_in_progress_needs_no_earlier_plan() {
    for flags in ["--overtaking yes", ""] {
        let days = Days::new(IN_PROGRESS, &format!("{flags} --point makespan"));
        assert_eq!(
            [days.first.when("A", "Paint"), days.first.when("B", "Weld")],
            ["0..30", "0..40"]
        );
        assert_eq!((days.first.makespan(), days.first.rows.len()), (120.0, 6));
        days.again("--at 60").warns("says the same of \"A\", \"B\"");
        assert_eq!(
            days.with("Order,Cut,Weld,Paint / A,50,40,30 / B,50,40,30 / C,50,40,30")
                .again("--at 60")
                .makespan(),
            120.0
        );
    }
    let days = Days::new(FOUR, "--passed C=Cut --remaining C=5 --passed A=Paint");
    assert_eq!([days.first.when("C", "Paint"), days.first.jobs()], ["0..5", "B,C,D"]);
}

#[test]
fn the_floor_did_otherwise() {
    let days = Days::new(WELDS, &format!("{MONDAY} --first A,B,C"));
    let said = "--overtaking yes --passed C=Weld --passed A=Laser --passed B=Laser";
    for (at, end) in [("12:10", "12 12:10"), ("12:00", "12 12:00")] {
        let again = days.again(&format!("--at '2027-01-11 {at}' {said}"));
        assert!(
            again.when("A", "Weld").min(again.when("B", "Weld")).starts_with(&format!("11 {at}"))
        );
        assert_eq!(again.end(), end);
    }
    let as_planned = days.again("--at '2027-01-11 12:00' --passed A=Laser --passed B=Laser");
    assert_eq!(as_planned.calm().rows, days.first.rows);
}

#[test]
fn a_job_that_is_done_early_leaves_the_set_ups_of_others_alone() {
    let desk = Desk::empty();
    write(&desk, "sheet.csv", "Order,Family,Cut,Paint / A,red,5,30 / B,white,5,30 / C,red,5,30");
    write(&desk, "colours.csv", "Paint,red,white / red,0,10 / white,40,0");
    solve(&desk, "sheet.csv --setups colours.csv --first A,B,C --output first.json");
    assert_eq!(
        solve(&desk, "sheet.csv --replan first.json --at 20 --done B").when("C", "Paint"),
        "35..65"
    );
}

#[test]
fn the_floor_gets_what_is_left_to_do_and_every_change() {
    let rows = |jobs: std::ops::Range<u32>| {
        jobs.map(|job| format!(" / Job {job},10,20,")).collect::<String>()
    };
    let first: Vec<String> = (1..=20).map(|number| number.to_string()).collect();
    let days = Days::new(
        &format!("Order,Cut,Paint,Status{}", rows(1..21)),
        &format!("--first {}", first.join(",")),
    );
    days.with(&format!("Order,Cut,Paint,Status{} / Job 19,10,20,cancelled", rows(1..19)));
    let flags =
        "--at 35 --down Paint=60..65 --iterations 1 --schedule floor.xlsx --report plan.html";
    days.desk.notes(&format!("solve sheet.csv --replan first.json {flags}"), "and 4 more");

    let mut workbook: Xlsx<_> = open_workbook(days.desk.path("floor.xlsx")).unwrap();
    let mut sheet = |name: &str, columns: std::ops::Range<usize>| -> Vec<String> {
        let row = |cells: &[calamine::Data]| {
            Vec::from_iter(cells[columns.clone()].iter().map(ToString::to_string)).join("|")
        };
        workbook.worksheet_range(name).unwrap().rows().skip(1).map(row).collect()
    };
    let paint = sheet("Paint", 1..5);
    assert_eq!(paint[..3], ["Job 2|under way|30|50", "Job 3||50|75", "(machine down)||60|65"]);
    assert_eq!(paint.last().unwrap(), "Job 1|done|10|30");
    let jobs = sheet("Jobs", 1..3);
    assert_eq!([&jobs[0], &jobs[17]], ["Job 2|under way", "Job 1|done"]);
    let changes = sheet("Changes", 0..3);
    assert_eq!(changes.iter().filter(|row| row.starts_with("other ends|")).count(), 16);
    assert!(
        ["Job 19", "Job 20"].iter().all(|job| changes.contains(&format!("cancelled|{job}|"))),
        "{changes:?}"
    );
    let report = days.desk.read("plan.html");
    assert!(
        report.contains("cancelled: \"Job 19\", \"Job 20\"")
            && report.matches(" 5 later").count() == 16
    );
}

#[test]
fn a_column_of_crosses_is_one_of_ticks() {
    for heading in ["Done", "Cancelled", "On hold", "Erledigt"] {
        let sheet = format!("Order,Cut,Paint,{heading} / A,10,20,x / B,10,20,");
        assert_eq!(read(&sheet, "").calm().jobs(), "B");
    }
    assert_eq!(read("Order,Cut,Hold / A,10,1 / B,20,0 / C,5,1", "").jobs(), "A,B,C");
}

#[test]
fn a_job_that_goes_back_needs_its_whole_time_again() {
    let days = Days::new("Order,Cut,Weld / A,10,100 / B,10,60 / C,10,200", "--first A,B,C");
    days.again("--at 15 --remaining B@Weld=5 --output second.json");
    assert_eq!(days.after("second.json", "--at 16 --passed B=none").makespan(), 370.0);
    days.with("Order,Cut,Weld,Status,Remaining / A,10,100,on hold,15 / B,10,60,, / C,10,200,,");
    days.again("--at 95").warns("not kept while it is on hold");
}

#[test]
fn a_job_with_a_rare_route_is_a_job_in_any_row() {
    for rows in ["A,,42, / B,30,,180 / C,30,,168", "B,30,,180 / C,30,,168 / A,,42,"] {
        let outcome = read(&format!("Order,Cut,Weld,Paint / {rows}"), "--skip empty");
        assert_eq!(outcome.calm().jobs(), "A,B,C");
    }
}

#[test]
fn empty_cells_stay_skips_on_a_day_without_any() {
    let days = Days::new("Order,Cut,Weld / A,10, / B,10,20 / C,10,20", "--skip empty --first A");
    days.again("--at 5 --done A --output second.json");
    assert_eq!(days.after("second.json", "--at 6").calm().jobs(), "B,C");
}

#[test]
fn jobs_and_moments_are_known_again_in_another_unit() {
    let days = Days::new("Cut (h),Paint (h) / 0.5,1 / 1,2 / 1.5,0.5", "--first 1,2,3 --ids no");
    days.with("Cut (min),Paint (min) / 30,60 / 60,120 / 90,30");
    assert_eq!(days.again("--at 75 --ids no").calm().makespan(), 240.0);
    let days = Days::new("Order,Cut (h) / A,10.5", MONDAY);
    days.again("--at '2027-01-11 12:10' --output second.json");
    let minutes = days.with("Order,Cut (min) / A,630");
    assert_eq!(minutes.after("second.json", "--at '2027-01-11 12:10'").calm().makespan(), 630.0);
}

#[test]
fn what_the_earlier_plan_cannot_know_is_asked_about() {
    let longer = "--at '2027-01-11 15:00' --hours 'Mon-Fri 08:00-22:00'";
    let sheet = "Order,Weld (min) / A,600";
    let days = Days::new(sheet, &format!("{MONDAY} --down Weld=14:00..20:00"));
    days.again(longer).warns("as far as the earlier hours reached");
    assert_eq!(days.again(&format!("{longer} --down Weld=15:00..20:00")).calm().end(), "12 10:00");
    let days = Days::new(sheet, &format!("{MONDAY} --down Weld=14:00..15:30"));
    days.again(longer).calm();
    days.again("--at '2027-01-12 10:00' --closed 2027-01-11").warns("only from the moment on");

    let own = "--hours 'Weld=Mon-Fri 08:00-12:00' --down Weld=11:00..15:00";
    let days = Days::new(sheet, &format!("{MONDAY} {own}"));
    let lifted = "--at '2027-01-11 11:30' --hours 'Weld=Mon-Fri 08:00-16:00'";
    days.again(lifted).warns("as far as the earlier hours reached");
    days.again(&format!("{lifted} --down Weld=11:00..15:00")).calm();

    let days = Days::new("Order,Family,Cut,Paint / A,red,10,20 / B,red,10,20", "");
    days.with("Order,Family,Cut,Paint / A,red,10,20 / B,red,10,20 / C,blue,10,20");
    days.again("--at 25").warns("only one family");
}
