//! Stations that differ.

use crate::desk::Desk;

const ALIKE: &str = "Order,Laser\nA,60\nB,60\nC,60\n";
const COLUMNS: &str = "Order,Laser/1 (min),Laser/2 (min),Pack (min)\nA,60,,5\nB,60,30,5\nC,,20,5\n";

fn with_sheet(sheet: &str) -> Desk {
    let desk = Desk::empty();
    desk.write("sheet.csv", sheet);
    desk
}

fn makespan(desk: &Desk, flags: &str) -> f64 {
    let result = desk.json(&format!("solve sheet.csv --iterations 30 --threads 1 {flags}"));
    result["front"][0]["makespan"].as_f64().unwrap()
}

#[test]
fn a_station_is_quicker_or_down() {
    let desk = with_sheet(ALIKE);
    assert_eq!(makespan(&desk, "--stations Laser=2 --speed Laser/2=2"), 60.0);
    assert_eq!(makespan(&desk, "--stations Laser=3 --down Laser/2=0..500"), 120.0);
}

#[test]
fn a_speed_gets_the_decimals_that_it_needs() {
    let desk = with_sheet(ALIKE);
    assert_eq!(makespan(&desk, "--stations Laser=2 --speed Laser/2=8"), 22.5);
    assert_eq!(makespan(&desk, "--stations Laser=2 --speed Laser/2=700%"), 25.8);
    desk.notes("evaluate sheet.csv --stations Laser=2 --speed Laser/2=7", "rounded to 0.1");
}

#[test]
fn each_station_may_have_a_column() {
    let desk = with_sheet(COLUMNS);
    assert_eq!(makespan(&desk, "--strict --output plan.json"), 65.0);
    assert!(desk.read("plan.json").contains("[[60,null],5]"));
    assert_eq!(desk.json("merge plan.json")["front"][0]["makespan"], 65);
    desk.write("sheet.csv", &COLUMNS.replace('/', " "));
    assert_eq!(makespan(&desk, "--stations Laser=2"), 65.0);
}

#[test]
fn a_workbook_says_the_same() {
    let desk = Desk::empty();
    let flags = "--stations Weld=2 --speed Weld/2=2 --down Weld/1=0..1:00 --overtaking yes";
    desk.run(&format!("template said.xlsx {flags}"), 0);
    desk.run("template plain.xlsx", 0);
    let shop = |words: &str| desk.json(&format!("solve {words} --iterations 1"))["instance"].take();
    let (said, flagged) = (shop("said.xlsx"), shop(&format!("plain.xlsx {flags}")));
    assert_eq!(
        (&said["fingerprint"], &said["overtaking"]),
        (&flagged["fingerprint"], &true.into())
    );
    assert_ne!(said["fingerprint"], shop("plain.xlsx --stations Weld=2")["fingerprint"]);
}

#[test]
fn planning_again_keeps_the_speeds_and_a_stations_downtime() {
    let desk = with_sheet(ALIKE);
    assert_eq!(
        makespan(
            &desk,
            "--stations Laser=2 --speed Laser/2=2 --down Laser/1=70..500 --output plan.json"
        ),
        60.0
    );
    desk.write("sheet.csv", &format!("{ALIKE}D,60\nE,60\n"));
    assert_eq!(makespan(&desk, "--replan plan.json --at 45"), 120.0);
    assert_eq!(
        makespan(&desk, "--replan plan.json --at 45 --speed Laser/2=1 --down Laser=none"),
        120.0
    );
}

#[test]
fn bad_input_is_named_with_its_place() {
    let desk = with_sheet(ALIKE);
    desk.fails(
        "evaluate sheet.csv --stations 2 --speed Laser/2=0",
        1,
        "--speed \"Laser/2=0\": a speed is a number above 0",
    );
    desk.fails("evaluate sheet.csv --stations 2 --speed Laser/3=2", 1, "no such station");
    desk.fails("evaluate sheet.csv --down Laser/2=0..5", 1, "--stations \"Laser=2\"");
    desk.write("sheet.csv", &format!("{COLUMNS}D,,,5\n"));
    desk.fails("evaluate sheet.csv", 1, "line 5, column \"Laser/1 (min)\": no station of");
    desk.run("evaluate sheet.csv --skip empty", 0);
    desk.fails("evaluate sheet.csv --skip empty --stations Laser=3", 1, "times for 2 stations");
    desk.notes("evaluate sheet.csv --skip empty --speed Laser/2=2", "has no effect");
}

#[test]
fn planning_again_takes_edited_times_at_the_earlier_speeds_and_knows_jobs_without_names() {
    let desk = with_sheet(ALIKE);
    makespan(&desk, "--stations Laser=2 --speed Laser/2=2 --output plan.json");
    desk.write("sheet.csv", &ALIKE.replace("60", "120"));
    assert_eq!(makespan(&desk, "--replan plan.json --at 0"), 120.0);

    for (sheet, flags) in [
        ("Cut,Weld\n20,60\n30,90\n10,30\n", "--stations Weld=2 --speed Weld/2=1.333"),
        ("Cut,Weld/1,Weld/2\n20,60,30\n30,,90\n10,30,15\n", ""),
    ] {
        desk.write("sheet.csv", sheet);
        let before =
            makespan(&desk, &format!("{flags} --ids no --point makespan --output plan.json"));
        assert_eq!(makespan(&desk, "--ids no --replan plan.json --at 25"), before, "{sheet}");
    }
}

#[test]
fn stations_are_known_however_their_times_are_laid_out() {
    for (sheet, flags, expected) in [
        ("Job,Laser/1,Laser/2,Laser/3\nA,5,,7\nB,9,,6\n", "", 6.0),
        ("Job,Laser/2,Laser/1\nA,7,5\nB,6,9\n", "--down Laser/1=0..99", 13.0),
        ("Job,Laser/1,Laser/2,Laser setup,Laser lag\nA,5,7,1,10\nB,9,6,2,20\n", "", 28.0),
        ("Job,Laser/1,Laser/2,Pack\nA,5,7,1\nB,9,6,1\n", "--machines Laser", 6.0),
        ("Job,Laser/1,Laser/2\nA,5,7\nB,0,6\n", "--skip zero", 6.0),
        ("Job,Machine,Time\nA,Laser/1,5\nA,Laser/2,7\nB,Laser/2,6\nA,Pack,1\nB,Pack,1\n", "", 7.0),
    ] {
        assert_eq!(makespan(&with_sheet(sheet), flags), expected, "{sheet}");
    }
    let desk = with_sheet("Job,Laser/1,Cut,Laser/2\nA,5,1,7\nB,9,2,6\n");
    desk.notes("evaluate sheet.csv", "put them side by side");
    for (columns, advice) in [
        ("Laser/1,Laser/1 lag,Laser/2,Laser/2 lag", "Give it once, as \"Laser lag\""),
        ("Cut,Laser/1,Laser/2,Laser/2 setup", "Give it once, as \"Laser setup\""),
    ] {
        desk.write("sheet.csv", &format!("Job,{columns}\nA,5,1,7,2\nB,9,2,6,4\n"));
        desk.fails("evaluate sheet.csv", 1, advice);
    }
    desk.write("sheet.csv", COLUMNS);
    desk.fails("evaluate sheet.csv --lag Laser/2=5", 1, "holds for all stations");
}
