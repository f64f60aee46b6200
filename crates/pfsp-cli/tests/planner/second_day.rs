use calamine::{Reader, Xlsx, open_workbook};

use crate::desk::Desk;

const HEADER: &str = "Order,Colour,Cut (min),Paint (min),Due,Customer,Status,Remaining (min)\n";
const JOBS: [&str; 4] = [
    "Gate,white,60,120,2027-01-08,Shop,,\n",
    "Rail,red,60,60,2027-01-08,Bakery,,\n",
    "Post,red,120,60,2027-01-08 14:00,Shop,,\n",
    "Door,white,180,30,2027-01-11,Stock,,\n",
];

/// Friday's plan has the jobs as listed. Paint has Gate from 9 to 11, Rail until 12:10, Post until
/// 13:10, and Door from 15:00 to 15:30.
fn friday() -> Desk {
    let desk = Desk::empty();
    desk.write("plan.csv", &format!("{HEADER}{}", JOBS.concat()));
    desk.write(
        "colours.csv",
        "Paint (min),white,red,blue\nwhite,0,10,15\nred,40,0,25\nblue,50,30,0\n",
    );
    desk.run(
        "solve plan.csv --setups colours.csv --start \"2027-01-08 08:00\" --hours \"Mon-Fri 8-16\" --buffers Paint=2 \
         --objectives makespan,tardiness --first Gate,Rail,Post,Door --output friday.json --save-settings line.json",
        0,
    );
    desk
}

/// What it says, and each operation as `job machine set-up start end`, with the day and the time.
fn again(desk: &Desk, sheet: &str, flags: &str) -> (String, Vec<String>) {
    let [_, notes] =
        desk.run(&format!("solve {sheet} --replan friday.json --schedule t.csv {flags}"), 0);
    let row = |line: &str| {
        let cells: Vec<&str> = line.split(',').collect();
        format!(
            "{} {} {} {} {}",
            cells[1],
            &cells[2][..3],
            cells[5],
            &cells[9][8..],
            &cells[10][8..]
        )
    };
    (notes, desk.read("t.csv").lines().skip(1).map(row).collect())
}

#[track_caller]
fn assert_has(rows: &[String], expected: &[&str]) {
    assert!(expected.iter().all(|row| rows.iter().any(|own| own == row)), "{rows:#?}");
}

#[test]
fn a_breakdown_pauses_the_work_in_hand_and_the_command_says_who_is_late() {
    let desk = friday();
    let (notes, rows) = again(
        &desk,
        "plan.csv",
        "--at \"2027-01-08 10:30\" --down Paint=10:30..12:30 --output again.json",
    );
    assert_has(
        &rows,
        &[
            "Gate Pai 0 08 09:00 08 13:00",
            "Post Cut 0 08 10:00 08 12:00",
            "Rail Pai 10 08 13:10 08 14:10",
        ],
    );
    for words in [
        "0 jobs done, 3 under way, 1 to order",
        "now late: \"Post\" by 1:10 h",
        "1 of 4 jobs is late",
        "buffers Paint (min) 2",
    ] {
        assert!(notes.contains(words), "{words}: {notes}");
    }
    // The breakdown is remembered, and a later word on it replaces the first.
    std::fs::rename(desk.path("again.json"), desk.path("friday.json")).unwrap();
    assert_has(
        &again(&desk, "plan.csv", "--at \"2027-01-08 11:00\"").1,
        &["Gate Pai 0 08 09:00 08 13:00"],
    );
    let (_, rows) = again(&desk, "plan.csv", "--at \"2027-01-08 11:00\" --down Paint=10:30..11:30");
    assert_has(&rows, &["Gate Pai 0 08 09:00 08 12:00"]);
    desk.fails(
        "solve plan.csv --replan friday.json --at \"2027-01-08 09:00\"",
        1,
        "it lies before 2027-01-08 10:30",
    );
}

#[test]
fn a_breakdown_that_began_earlier_holds_up_what_could_not_start() {
    let (notes, rows) =
        again(&friday(), "plan.csv", "--at \"2027-01-08 11:30\" --down Paint=10:00..12:00");
    assert_has(&rows, &["Gate Pai 0 08 09:00 08 13:00", "Rail Pai 10 08 13:10 08 14:10"]);
    assert!(notes.contains("held up: \"Rail\""), "{notes}");
}

#[test]
fn the_booth_keeps_the_colour_of_a_job_that_has_gone_from_the_sheet() {
    let desk = friday();
    desk.write("today.csv", &format!("{HEADER}Sign,blue,5,20,2027-01-11,Shop,,\n"));
    let (_, rows) = again(&desk, "today.csv", "--at \"2027-01-11 08:00\" --setups colours.csv");
    assert_has(&rows, &["Sign Cut 0 11 08:00 11 08:05", "Sign Pai 15 11 08:15 11 08:35"]);
    let without = "solve today.csv --replan friday.json --at 2027-01-11";
    desk.fails(without, 1, "name the column of families with --family");
    desk.fails(&format!("{without} --family Colour"), 1, "has none for \"blue\"");
}

#[test]
fn a_planner_marks_a_job_as_done_or_gives_the_time_that_remains() {
    let (desk, at) = (friday(), "--at \"2027-01-08 10:30\"");
    let sheet =
        |gate: &str| format!("{HEADER}{}{}", JOBS[0].replace(",,", gate), JOBS[1..].concat());
    desk.write("done.csv", &sheet(",Done,"));
    desk.write("slow.csv", &sheet(",,90"));
    for (sheet, flags) in [("done.csv", ""), ("plan.csv", "--done gate")] {
        let (_, rows) = again(&desk, sheet, &format!("{at} {flags}"));
        assert_has(&rows, &["Rail Pai 10 08 10:40 08 11:40"]);
        assert_eq!(rows.len(), 6);
    }
    for (sheet, flags) in [("slow.csv", ""), ("plan.csv", "--remaining Gate=1:30")] {
        assert_has(
            &again(&desk, sheet, &format!("{at} {flags}")).1,
            &["Gate Pai 0 08 09:00 08 12:00"],
        );
    }
    let (_, rows) = again(&desk, "plan.csv", &format!("{at} --remaining Rail@Cut=20"));
    assert_has(&rows, &["Rail Cut 0 08 09:00 08 10:50", "Post Cut 0 08 10:50 08 12:50"]);
    desk.fails(
        &format!("solve plan.csv --replan friday.json {at} --remaining Door=5"),
        1,
        "Door@Cut",
    );
    desk.fails("solve plan.csv --done Gate", 1, "--replan");
    desk.fails("solve plan.csv --replan friday.json", 1, "--at");
}

#[test]
fn hours_that_are_given_anew_leave_the_past_where_it_was() {
    let flags = "--at \"2027-01-08 11:30\" --hours \"2027-01-08 08:00-12:00\" --hours \"2027-01-09 08:00-14:00\"";
    let (_, rows) = again(&friday(), "plan.csv", flags);
    assert_has(
        &rows,
        &[
            "Gate Pai 0 08 09:00 08 11:00",
            "Rail Pai 10 08 11:10 09 08:10",
            "Door Pai 40 09 11:00 09 11:30",
        ],
    );
}

#[test]
fn settings_are_saved_and_read_and_a_warm_start_says_what_it_leaves_behind() {
    let desk = friday();
    let own = desk.json("solve plan.csv --setups colours.csv --settings line.json --buffers 1");
    assert_eq!(
        (&own["objectives"][1], &own["instance"]["buffers"][1]),
        (&"tardiness".into(), &1.into())
    );
    assert!(
        own["run"]["first"].is_null() && own["instance"]["calendar"]["hours"][0] == "Mon-Fri 8-16"
    );
    desk.notes(
        "solve plan.csv --warm-start friday.json",
        "not its calendar or its objectives (makespan,tardiness)",
    );
    desk.write("bad.json", r#"{"statoins": "Paint=2"}"#);
    desk.fails("solve plan.csv --settings bad.json", 1, "the nearest is \"stations\"");
}

#[test]
fn the_floor_gets_the_notes_and_machines_without_their_unit() {
    let desk = friday();
    desk.notes(
        "merge friday.json --schedule floor.xlsx --gantt g.svg",
        "The plan ends on Fri 2027-01-08 15:30; no job is late; set-ups take 0:50 h in all.",
    );
    let mut workbook: Xlsx<_> = open_workbook(desk.path("floor.xlsx")).unwrap();
    assert_eq!(workbook.sheet_names(), ["Jobs", "Cut", "Paint"]);
    assert_eq!(
        workbook.worksheet_range("Paint").unwrap().rows().nth(2).unwrap().last().unwrap(),
        "Bakery"
    );
    let colours = |chart: String| {
        chart
            .split("<g fill=")
            .skip(1)
            .map(|it| it[..9].to_owned())
            .collect::<std::collections::BTreeSet<_>>()
            .len()
    };
    assert_eq!(colours(desk.read("g.svg")), 2);
    desk.run("merge friday.json --gantt g.svg --colours job", 0);
    assert_eq!(colours(desk.read("g.svg")), 4);
}

#[test]
fn work_that_takes_no_time_is_not_dated_before_its_release() {
    let desk = Desk::empty();
    desk.write(
        "plan.csv",
        "Order,Check (min),Paint (min),Release\nGate,0,60,2027-01-11\nRail,10,60,2027-01-11\n",
    );
    desk.run("evaluate plan.csv --start 2027-01-08 --hours \"Mon-Fri 8-16\" --schedule t.csv", 0);
    assert!(desk.read("t.csv").contains("Check (min),480,480,2027-01-11 08:00,2027-01-11 08:00"));
}
