use crate::desk;

pub(crate) const WEEK: &str =
    r#"--start "2027-01-08 09:00" --hours "Mon-Fri 08:00-12:00,12:30-16:00" --closed 2027-01-11"#;
pub(crate) const DATED: &str = "Order,Cut setup,Cut,Paint,Due\n=1+1,0:30,2:30,3:30,2027-01-08\n007,0,1:00,0:45,2027-01-08 14:00\n";

#[test]
fn the_timetable_gains_dates_and_work_waits_for_the_break_to_end() {
    let desk = desk();
    desk.write("dated.csv", DATED);
    desk.run(&format!("evaluate dated.csv {WEEK} --schedule times.csv --gantt g.svg --strict"), 0);
    assert_eq!(
        desk.read("times.csv"),
        "position,job,machine,start,end,setup,due,lateness,start_at,end_at\n\
         1,'=1+1,Cut,0:30,3:00,0:30,6:30,,2027-01-08 09:30,2027-01-08 12:00\n\
         1,'=1+1,Paint,3:00,6:30,0:00,6:30,0:00,2027-01-08 12:30,2027-01-08 16:00\n\
         2,007,Cut,3:00,4:00,0:00,4:30,,2027-01-08 12:30,2027-01-08 13:30\n\
         2,007,Paint,6:30,7:15,0:00,4:30,2:45,2027-01-12 08:00,2027-01-12 08:45\n"
    );
    for label in ["Fri 8 Jan", "Tue 12 Jan", "12:30", "(due 2027-01-08 14:00, 2:45 late)"] {
        assert!(desk.read("g.svg").contains(label), "{label}");
    }
}

#[test]
fn the_calendar_only_translates_and_result_files_keep_it() {
    let desk = desk();
    let plain = desk.json("solve ta001 --iterations 9 --threads 1");
    let night = r#"--start 2027-01-08 --hours "Mon-Fri 22:00-06:00" --hours "Sat 08:00-12:00" --unit minutes"#;
    for result in ["night.json", "night.csv"] {
        let solve = format!(
            "solve ta001 --iterations 9 --threads 1 {night} --output {result} --schedule first.csv"
        );
        assert_eq!(desk.json(&solve)["front"], plain["front"]);
        assert!(desk.read("first.csv").lines().nth(1).unwrap().contains(",2027-01-08 22:00,"));
        for again in [format!("merge {result}"), format!("evaluate ta001 --result {result}")] {
            desk.run(&format!("{again} --schedule again.csv"), 0);
            assert_eq!(desk.read("again.csv"), desk.read("first.csv"));
        }
    }
    desk.write("dated.csv", DATED);
    desk.run(&format!("solve dated.csv {WEEK} --output dated.json --gantt first.svg"), 0);
    for again in ["merge dated.json", "evaluate dated.csv --result dated.json"] {
        desk.run(&format!("{again} --gantt again.svg"), 0);
        assert_eq!(desk.read("again.svg"), desk.read("first.svg"));
    }
    desk.fails("merge dated.json --start 2027-02-01", 1, "a calendar of its own");
}

#[test]
fn what_is_unclear_is_asked() {
    let desk = desk();
    desk.fails("solve ta001 --start 2027-01-08", 1, "--unit minutes");
    desk.fails("solve plan.csv --start 01/02/2027", 1, "--dates day-first");
    desk.notes(
        "solve plan.csv --start 01/02/2027 --closed 2/2..3/2 --dates day-first",
        "closed 2027-02-02..2027-02-03",
    );
    desk.fails("solve plan.csv --hours 8-16", 2, "--start");
    desk.fails("solve plan.csv --start 2027-01-08 --hours Mon-Fri", 2, "it has no times");
    desk.fails("solve plan.csv --start soon", 1, "--start: \"soon\" is not a date");
}
