use calamine::{Data, Reader, Xlsx, open_workbook};

use crate::clock::{DATED, WEEK};
use crate::desk;

#[test]
fn the_workbook_has_real_dates_and_durations_and_names_as_text() {
    let desk = desk();
    desk.write("dated.csv", DATED);
    desk.run(&format!("evaluate dated.csv {WEEK} --schedule floor.xlsx"), 0);
    let mut workbook: Xlsx<_> = open_workbook(desk.path("floor.xlsx")).unwrap();
    assert_eq!(workbook.sheet_names(), ["Jobs", "Cut", "Paint"]);
    let show = |cell: &Data| match cell {
        Data::DateTime(time) if time.is_duration() => format!("{:.0} min", time.as_f64() * 1440.0),
        Data::DateTime(date) => {
            let (_, _, day, hour, minute, ..) = date.to_ymd_hms_milli();
            format!("{day}. {hour}:{minute:02}")
        }
        Data::String(text) => format!("'{text}"),
        other => other.to_string(),
    };
    let mut rows = |sheet| -> Vec<String> {
        let range = workbook.worksheet_range(sheet).unwrap();
        range.rows().skip(1).map(|row| row.iter().map(show).collect::<Vec<_>>().join("|")).collect()
    };
    assert_eq!(
        rows("Jobs"),
        ["1|'=1+1|8. 9:30|8. 16:00|8. 0:00|0 min", "2|'007|8. 12:30|12. 8:45|8. 14:00|165 min"]
    );
    assert_eq!(
        rows("Cut"),
        [
            "1|'=1+1|8. 9:00|30 min|8. 9:30|8. 12:00|150 min",
            "2|'007||0 min|8. 12:30|8. 13:30|60 min"
        ]
    );

    let long = "x".repeat(40);
    desk.write(
        "odd.csv",
        &format!("Order,Cut,CUT,History,'a/b:c',{long}1,{long}2\nA,1,2,3,4,5,6\n"),
    );
    desk.run("evaluate odd.csv --schedule odd.xlsx", 0);
    let names = open_workbook::<Xlsx<_>, _>(desk.path("odd.xlsx")).unwrap().sheet_names();
    assert_eq!(
        names,
        [
            "Jobs",
            "Cut",
            "CUT (2)",
            "History (2)",
            "a b c",
            &long[..31],
            &format!("{} (2)", &long[..27])
        ]
    );
}

/// The time limit would hold the test up for days if the endings were checked after the search.
#[test]
fn endings_that_are_not_written_are_all_refused_before_the_search() {
    let [_, errors] = desk().run("solve ta041 --time-limit 999999 --gantt g.png --report r.PDF --output o.xlsx --schedule s.ods", 1);
    for file in ["g.png", "r.PDF", "o.xlsx", "s.ods"] {
        assert!(
            errors.lines().any(|line| line.starts_with(&format!("error: {file}:"))),
            "{errors}"
        );
    }
    desk().run("solve plan.csv --output front.txt --schedule times", 0);
}

#[cfg(target_os = "linux")]
#[test]
fn outputs_that_fail_are_all_named_and_the_others_are_written() {
    let desk = desk();
    let [out, errors] = desk.run(
        "solve plan.csv --output /dev/full --schedule /dev/full --gantt g.svg --report r.html",
        1,
    );
    assert_eq!(errors.matches("error: /dev/full: cannot write it").count(), 2, "{errors}");
    assert!(out.contains("knee") && desk.path("g.svg").exists() && desk.path("r.html").exists());
    let [out, _] = desk.run("evaluate plan.csv --schedule /dev/full --gantt h.svg", 1);
    assert!(out.contains("makespan") && desk.path("h.svg").exists());
}

#[test]
fn the_report_opens_on_the_chosen_point() {
    let desk = desk();
    for (choice, index) in [("", 3), ("--max-makespan 9:00", 2), ("--point flowtime", 4)] {
        desk.run(&format!("solve plan.csv {choice} --report r.html"), 0);
        assert!(desk.read("r.html").contains(&format!("\"opening\":{index},")), "{choice}");
    }
}

#[test]
fn gantt_labels_tell_the_jobs_apart_and_the_legend_has_them_whole() {
    let desk = desk();
    desk.run("evaluate work_orders.csv --gantt g.svg", 0);
    let chart = desk.read("g.svg");
    let texts: Vec<&str> =
        chart.split("</text>").filter_map(|part| part.rsplit('>').next()).map(str::trim).collect();
    let cut: Vec<&&str> = texts.iter().filter(|text| text.contains('…')).collect();
    assert!(
        cut.len() > 50 && cut.iter().all(|text| text.ends_with(|c: char| c.is_ascii_digit())),
        "{cut:?}"
    );
    assert!((10_401..=10_420).all(|number| texts.contains(&&*format!("WO-2026-{number}"))));
}

/// `script` gives the command a terminal. Its flags differ on other systems.
#[cfg(target_os = "linux")]
#[test]
fn a_terminal_gets_a_screenful_with_the_ends_and_the_knee() {
    let desk = desk();
    let points = desk.json("solve ta051 --iterations 200 --threads 1 --output long.json")["front"]
        .as_array()
        .unwrap()
        .len();
    let on_terminal = |flags: &str| {
        let merge = format!(
            "stty rows 20 cols 90; '{}' merge long.json {flags}",
            env!("CARGO_BIN_EXE_pfsp")
        );
        let mut script = std::process::Command::new("script");
        let output =
            script.args(["-qec", &merge, "/dev/null"]).current_dir(desk.path("")).output().unwrap();
        String::from_utf8(output.stdout).unwrap()
    };
    let short = on_terminal("--point 2");
    assert!(points > 20 && short.lines().count() < 20, "{short}");
    for words in ["merged", "best makespan", "\n    2  ", "knee", "best flow time", "--all"] {
        assert!(short.contains(words), "{words}: {short}");
    }
    assert!(on_terminal("--all").lines().count() > points);
    assert!(desk.run("merge long.json", 0)[0].lines().count() > points);
}
