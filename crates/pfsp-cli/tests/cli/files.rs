use crate::{Desk, PLAN, points};

#[test]
fn a_chosen_point_becomes_a_timetable() {
    let desk = Desk::new();
    desk.write("two.csv", "Job,Saw,Paint\nLong,0:20,2:00\nShort,0:30,0:10\n");
    let timetable = |choice: &str| {
        desk.ok(&format!("solve two.csv {choice} --schedule times.csv"));
        desk.read("times.csv")
    };
    let quickest = "position,job,machine,start,end\n1,Long,Saw,0:00,0:20\n1,Long,Paint,0:20,2:20\n2,Short,Saw,0:20,0:50\n2,Short,Paint,2:20,2:30\n";
    for choice in ["--point makespan", "--point 1", "--max-makespan 2:49"] {
        assert_eq!(timetable(choice), quickest);
    }
    for choice in ["--point flowtime", "--max-makespan 2:50"] {
        assert!(timetable(choice).contains("1,Short,Saw,0:00,0:30"));
    }
    desk.fails(
        "solve two.csv --max-makespan 2:00 --output kept.json",
        "the shortest found is 2:30",
    );
    desk.fails("merge kept.json --point 3", "the front has 2 points");
    desk.ok("evaluate two.csv --result kept.json --point makespan --schedule again.csv");
    assert_eq!(desk.read("again.csv"), quickest);
}

/// The time limit would hold the test up for days if the paths were checked after the search.
#[test]
fn outputs_are_checked_before_the_search() {
    let desk = Desk::new();
    desk.fails(
        "solve ta041 --time-limit 999999 --output missing/front.json",
        "its folder does not exist",
    );
    desk.fails("solve ta041 --time-limit 999999 --report .", "it is a folder");
    desk.fails("solve ta041 --time-limit 999999 --report plan.csv/report.html", "cannot write it");
    desk.fails("solve ta041 --time-limit 999999 --output same --plot ./same", "two outputs");
    desk.fails("solve plan.csv --schedule ./plan.csv", "it is an input");
    assert_eq!(desk.read("plan.csv"), PLAN);
    assert_eq!(std::fs::read_dir(desk.0.path()).unwrap().count(), 1);
}

#[test]
fn merge_and_warm_start_cover_their_inputs_and_refuse_others() {
    let desk = Desk::new();
    let tabu = desk.json("solve ta041 --algorithm tabu --iterations 20 --output tabu.csv");
    let auto = desk.json("solve ta041 --iterations 2 --output auto.json");
    let covers = |result: &serde_json::Value, input| {
        points(input)
            .iter()
            .all(|old| points(result).iter().any(|new| new[0] <= old[0] && new[1] <= old[1]))
    };
    let merged = desk.json("merge tabu.csv auto.json");
    assert!(covers(&merged, &tabu) && covers(&merged, &auto));
    assert_eq!(desk.json("merge tabu.csv")["front"], tabu["front"]);
    assert!(covers(
        &desk.json("solve ta041 --time-limit 0 --warm-start auto.json --output auto.json"),
        &auto
    ));

    desk.ok("solve ta042 --iterations 1 --output other.json");
    for command in [
        "merge auto.json other.json",
        "compare auto.json other.json",
        "solve ta041 --warm-start other.json",
    ] {
        desk.fails(command, "another instance");
    }
    desk.write("cut.json", &desk.read("auto.json")[..300]);
    for command in
        ["merge cut.json", "compare cut.json auto.json", "solve ta041 --warm-start cut.json"]
    {
        desk.fails(command, "cut.json: the JSON is cut short");
    }
    let first = format!("\"makespan\": {},", points(&desk.json("merge auto.json"))[0][0]);
    desk.write("boast.json", &desk.read("auto.json").replacen(&first, "\"makespan\": 1,", 1));
    assert_eq!(desk.json("merge boast.json")["front"], desk.json("merge auto.json")["front"]);
}

#[test]
fn compare_prints_its_reference_point() {
    let desk = Desk::new();
    desk.write("one.txt", "10.000000 50.000000\n20 30\n");
    desk.write("other.txt", "15 50\n");
    assert!(
        desk.ok("compare one.txt other.txt --plot fronts.svg").contains("reference point (24, 60)")
    );
    assert!(desk.read("fronts.svg").contains("other.txt"));
    let comparison = desk.json("compare one.txt other.txt --reference-point 30,60");
    let one = &comparison["fronts"][0];
    assert_eq!([&one["hypervolume"], &one["area"], &one["coverage"]], [220.0 / 1440.0, 400.0, 1.0]);
    assert_eq!(comparison["fronts"][1]["epsilon"], 20.0);
}

#[test]
fn names_stay_text_in_every_output() {
    let desk = Desk::new();
    desk.write(
        "odd.csv",
        "Job,@SUM(A1),<b>\n<script>,50,70\n=1+1,20,90\n\u{1b}[31mred\u{9b},80,40\n",
    );
    let table =
        desk.ok("solve odd.csv --output o.csv --report o.html --gantt o.svg --schedule times.csv");
    assert!(table.contains("<script>") && table.contains("\\u{1b}[31mred"));
    for text in [
        table,
        desk.ok("solve odd.csv --format json"),
        desk.ok("evaluate odd.csv"),
        desk.read("o.csv"),
    ] {
        assert!(!text.contains(['\u{1b}', '\u{9b}']));
    }
    for file in ["o.html", "o.svg"] {
        assert!(!desk.read(file).contains("<script>") && !desk.read(file).contains("<b>"));
    }
    assert!(desk.read("times.csv").contains(",'=1+1,'@SUM(A1),"));
    assert!(desk.read("o.csv").contains(",'=1+1 > "));
    assert_eq!(desk.json("solve odd.csv")["instance"]["job_names"][1], "=1+1");
}

#[test]
fn a_closed_pipe_is_no_error_and_the_file_is_still_saved() {
    let desk = Desk::new();
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let mut command = desk.command("solve plan.csv --output front.json");
    assert!(command.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap().success());
    assert!(desk.has("front.json"));
}

#[cfg(target_os = "linux")]
#[test]
fn the_file_that_standard_output_goes_to_is_not_replaced() {
    let desk = Desk::new();
    let log = std::fs::File::create(desk.0.path().join("log")).unwrap();
    let output = desk.command("solve plan.csv --output log").stdout(log).output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().contains("standard output goes there too"));
}
