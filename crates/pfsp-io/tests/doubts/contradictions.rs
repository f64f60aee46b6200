//! Numbers that are left out without a reason, and what does not fit the reading.

use pfsp_io::Reader;
use pfsp_io::settings::DoubtKind::{
    Changeovers, Contradiction, Dates, Empty, LeftOut, NotTimes, Struck,
};
use rust_xlsxwriter::Format;

use crate::{PLAN, TIMES, calm, doubts, preview, settings, times, with_columns, xlsx};

#[test]
fn columns_of_numbers_or_dates_need_a_reason_to_be_left_out() {
    let unexplained = [
        ["Hionta", "25 minuuttia", "40 minuuttia", "5 minuuttia", "10 minuuttia"],
        ["Polish", "20-25", "30-40", "~15", "10-12"],
        ["Toimitus", "2027-01-08", "2027-01-11", "", "2027-01-12"],
    ];
    for cells in unexplained {
        let (text, name) = (with_columns(cells), cells[0]);
        let found = preview(&settings(""), &text);
        assert_eq!(
            (times(&found), found.doubts[0].kind, found.doubts[0].place.column),
            (TIMES.map(Vec::from).into(), LeftOut, Some(5))
        );
        calm(&format!("--ignore {name}"), &text);
    }
    let explained = [
        ["Order date", "2027-01-08", "2027-01-11", "", "2027-01-12"],
        ["Bin", "3M", "12A", "7C", "1B"],
        ["Load", "12 kg", "3 kg", "40 kg", "7 kg"],
        ["Board", "10x20", "30x40", "5x5", "20x20"],
        ["Notes", "2 boxes", "3 pallets", "", "1 crate"],
    ];
    for cells in explained {
        assert_eq!(times(&calm("", with_columns(cells))), TIMES);
    }
    let rivals = with_columns(["Due,Ship by", "300,310", "120,130", "260,270", "410,420"]);
    doubts(
        "",
        rivals,
        LeftOut,
        "column \"Ship by\" was left out: column \"Due\" has the due dates",
    );
    let list = "Order,Station,Time,Jono\nA,Saw,5,3\nA,Coat,7,1\nB,Saw,2,8\nB,Coat,9,4\n";
    doubts("", list, LeftOut, "column \"Jono\"");
}

#[test]
fn a_size_that_the_table_contradicts_is_named() {
    for title in ["5 jobs", "Machines:,4", "4 orders on 2 machines", "Number of jobs = 20"] {
        doubts(
            "",
            format!("{title}\n{PLAN}"),
            Contradiction,
            "line 1 was left out: it states another size",
        );
    }
    for title in ["4 jobs 3 machines", "Orders 2027", "Week 12", "Line 2", "4,3"] {
        calm("", format!("{title}\n{PLAN}"));
    }
    calm("--ignore Ash", format!("4 jobs\n{PLAN}"));
    let rows = "Job,A1,A2,A3,A4\nOak,25,40,15,9\nAsh,50,20,35,7\nElm,10,45,30,8\n\nFir,20,30\n";
    doubts("", rows, LeftOut, "line 6 was left out");
}

#[test]
fn numbers_after_a_benchmark_are_a_solution_or_get_a_warning() {
    let shop = "3 2\n5 7\n2 9\n8 4\n";
    doubts("", format!("{shop}due dates:\n20 30 25\n"), LeftOut, "from line 6 on");
    calm("", format!("{shop}best:\n22\n2 1 3\n"));
}

#[test]
fn an_unknown_key_gets_a_warning_unless_it_only_describes_the_instance() {
    let json = |keys: &str| format!(r#"{{"times": [[5, 7], [2, 9], [8, 4]], {keys}}}"#);
    for (keys, words) in [
        (r#""machine_redy": [0, 9]"#, "\"machine_ready\""),
        (r#""job_nmes": ["a", "b", "c"]"#, "\"job_names\""),
        (r#""unti": "minutes""#, "\"unit\""),
        (r#""order_deadlines": [null, 30, 25]"#, "--due \"order_deadlines\""),
        (r#""extras": {"due": [20, 30, 25]}"#, "\"extras\" is not a known key"),
    ] {
        doubts("", json(keys), LeftOut, words);
    }
    doubts("", json(r#""num_stages": 3"#), Contradiction, "2 machines");
    calm(
        "",
        json(
            r#""seed": 7, "author": "lab [2]", "stages": 2, "best_order": [2, 1, 3], "tags": ["a1"]"#,
        ),
    );
    let beside =
        r#"{"jobs": [{"id": "A", "p": [5, 7]}, {"id": "B", "p": [2, 9]}], "due_dates": [20, 30]}"#;
    doubts("", beside, LeftOut, "\"due_dates\" was left out");
}

#[test]
fn changeovers_under_a_title_that_names_no_machine_are_asked_about() {
    let plan = with_columns(["Väri", "red", "blue", "red", "blue"]);
    let (matrix, list) =
        (",red,blue\nred,0,15\nblue,40,0", "From,To,Time\nred,blue,15\nblue,red,40");
    let file = |text: &str| xlsx(&[("Plan", &plan), ("Changeovers", text)], |sheet| Ok(sheet));
    for text in [
        format!("Paint booth\n{list}"),
        format!("Painting\n{list}"),
        format!("Paintshop{matrix}"),
        format!("Pintura{matrix}"),
    ] {
        let outcomes = doubts("", file(&text), Changeovers, "were taken for every machine");
        let back = |it: &pfsp_io::Preview| {
            [0, 2].map(|at| it.reading.as_ref().unwrap().instance().setups().time(at, Some(1), 0))
        };
        assert_eq!(outcomes.iter().map(back).collect::<Vec<_>>(), [[0, 40], [40, 40]], "{text}");
    }
    for corner in ["Väri", "Colour", "Changeover time (min)", "All machines", "Mistä\\Mihin"] {
        calm("--unit minutes", file(&format!("{corner}{matrix}")));
    }
}

#[test]
fn what_is_struck_through_is_read_with_a_warning() {
    let struck = Format::new().set_font_strikethrough();
    let name = xlsx(&[("Plan", PLAN)], |sheet| sheet.write_with_format(2, 0, "Pine", &struck));
    let outcomes = doubts("", &name, Struck, "what is struck through was read: row 3.");
    assert_eq!(outcomes.iter().map(|it| times(it).len()).collect::<Vec<_>>(), [4, 3]);
    let column = xlsx(&[("Plan", PLAN)], |sheet| {
        sheet.write_with_format(0, 1, "Cut", &struck)?.write_column_with_format(
            1,
            1,
            [25, 50, 10, 90],
            &struck,
        )
    });
    let outcomes = doubts("", &column, Struck, "was read: column \"Cut\".");
    assert_eq!(times(&outcomes[1]), TIMES.map(|job| job[1..].to_vec()));
    let notes = with_columns(["Notes", "", "rush", "", ""]);
    calm("", xlsx(&[("Plan", &notes)], |sheet| sheet.write_with_format(2, 4, "rush", &struck)));
}

#[test]
fn another_sheet_does_not_stand_in_for_an_empty_plan_in_silence() {
    let file = xlsx(&[("Today", "Order,Cut,Sand,Paint"), ("Last week", PLAN)], |sheet| Ok(sheet));
    doubts("", &file, Contradiction, "sheet \"Today\" seems to be the plan");
    calm("--ignore Today", file);
}

#[test]
fn headings_of_time_between_machines_are_asked_about() {
    for heading in ["Cooling", "Transport to Paint", "Puffer", "Wait time", "Transportzeit"] {
        let outcomes = doubts(
            "",
            with_columns([heading, "60", "20", "45", "30"]),
            NotTimes,
            "between machines",
        );
        assert_eq!(times(&outcomes[0]), TIMES);
    }
    calm("--machines Cut..Cooling", with_columns(["Cooling", "60", "20", "45", "30"]));
}

#[test]
fn jobs_that_share_few_machines_are_a_list_in_any_language() {
    let list = "Työ,Vaihe,Kone,Aika\nA,1,Saw,12\nA,2,Drill,20\nB,1,Shear,15\nB,2,Press,22\nC,1,Saw,18\nC,2,Mill,25\n";
    doubts("", list, Empty, "different routes");
}

#[test]
fn a_text_to_ignore_that_no_row_has_today_is_no_fault() {
    let open = with_columns(["Status", "open", "open", "open", "open"]);
    let found = calm("--ignore done --strict", &open);
    assert!(found.reading.unwrap().summary()[0].contains("nothing to leave out as \"done\""));
    let outcomes = doubts("--ignore Snad", PLAN, NotTimes, "column \"Sand\" nearly is");
    assert_eq!(times(&outcomes[0])[0], [25, 15]);
}

#[test]
fn numbers_of_days_are_dates_only_where_a_start_makes_that_likely() {
    let text = "Order,Cut (min),Due\nA,9000,46399.5\nB,9000,46398\n";
    let due = |it: &pfsp_io::Preview| it.reading.as_ref().unwrap().instance().due_date(1);
    let outcomes = doubts("--start 2027-01-10", text, Dates, "and was taken as them");
    assert_eq!(outcomes.iter().map(due).collect::<Vec<_>>(), [Some(1440), Some(463_980)]);
    doubts("", text, Dates, "taken as lengths of time");
    calm("--start 2031-01-10", text);
}

#[test]
fn a_night_shift_goes_on_into_the_next_morning() {
    let night = "--hours Mon-Fri 22:00-06:00 --unit minutes --ready Paint=01:00";
    for start in ["2027-01-12 22:00", "2027-01-12"] {
        let reading = calm(
            &format!("--start {start} {night}"),
            with_columns(["Due", "23:30", "02:00", "", ""]),
        )
        .reading
        .unwrap();
        let instance = reading.instance();
        assert_eq!(
            (instance.due_date(0), instance.due_date(1), instance.ready_time(2)),
            (Some(90), Some(240), 180)
        );
        assert_eq!(instance.clock().unwrap().start_at(0).unwrap().to_string(), "2027-01-12 22:00");
    }
}

#[test]
fn a_stored_plan_keeps_the_start_that_it_was_made_with() {
    let stored = r#"{"times": [[60]], "calendar": {"start": "2027-01-12", "hours": ["22:00-06:00"], "unit": "minutes"}}"#;
    let instance = Reader::new().parse("plan", stored.as_bytes()).unwrap().into_instance();
    assert_eq!(instance.clock().unwrap().start_at(0).unwrap().to_string(), "2027-01-12 00:00");
}
