//! The command with any two objectives, or with one alone.

mod desk;

use desk::Desk;
use serde_json::{Value, json};

/// One machine. The shortest first leaves four jobs late, and no order fewer than two.
const HOURS: &str = "Order,Saw,Due\nA,0.25,9\nB,1.5,1.5\nC,2.25,3.75\nD,3,4\nE,4,5\n";
const DURATIONS: &str =
    "Order,Saw,Due\nA,0:15,9:00\nB,1:30,1:30\nC,2:15,3:45\nD,3:00,4:00\nE,4:00,5:00\n";

fn desk() -> Desk {
    let desk = Desk::with_fixtures("fixtures");
    desk.write("hours.csv", HOURS);
    desk.write("durations.csv", DURATIONS);
    desk
}

fn column(result: &Value, key: &str) -> Vec<Value> {
    result["front"].as_array().unwrap().iter().map(|point| point[key].clone()).collect()
}

#[test]
fn a_count_is_never_shown_as_a_time() {
    let desk = desk();
    for sheet in ["hours.csv", "durations.csv"] {
        let [table, _] = desk.run(
            &format!(
                "solve {sheet} --objectives late-jobs --output r.json --trace t.csv --gantt g.svg --plot p.svg"
            ),
            0,
        );
        let row = table.lines().find(|line| line.contains("fewest late jobs")).unwrap();
        assert_eq!(row.split_whitespace().nth(1), Some("2"), "{table}");
        let stored: Value = serde_json::from_str(&desk.read("r.json")).unwrap();
        assert_eq!(stored["ends"], json!({"late_jobs": {"best": 2, "lower_bound": 2, "gap": 0}}));
        assert_eq!(desk.read("t.csv").lines().last().unwrap().split(',').nth(2), Some("2"));
        assert!(desk.read("g.svg").contains("late jobs 2\n"));
        assert!(desk.read("p.svg").contains("late jobs 2<"));
        assert_eq!(desk.json(&format!("evaluate {sheet} --result r.json"))["late_jobs"], 2);
        assert_eq!(column(&desk.json("merge r.json"), "late_jobs"), [2]);
    }
}

#[test]
fn fronts_that_count_jobs_are_compared_in_any_unit() {
    let desk = desk();
    for sheet in ["hours.csv", "durations.csv"] {
        for output in ["a.json", "b.csv"] {
            let solve = format!("solve {sheet} --objectives late-jobs,flowtime --output {output}");
            desk.run(&solve, 0);
        }
        let compared = desk.json("compare a.json b.csv");
        assert_eq!(compared["objectives"], json!(["late_jobs", "flowtime"]));
        for front in compared["fronts"].as_array().unwrap() {
            assert_eq!([&front["late_jobs"], &front["coverage"]], [&json!(2), &json!(1.0)]);
        }
    }
}

#[test]
fn the_first_objective_is_the_one_that_sorts_the_front() {
    let desk = desk();
    for algorithm in ["auto", "tabu --iterations 20"] {
        let result = desk.json(&format!(
            "solve minella.txt --objectives tardiness,makespan --algorithm {algorithm} --output r.json"
        ));
        assert_eq!(column(&result, "tardiness"), [1, 3, 12, 15]);
        assert_eq!(column(&result, "makespan"), [20, 19, 17, 16]);
        assert_eq!(result["format_version"], 4);
    }
    let within = desk.json("evaluate minella.txt --result r.json --max-makespan 19");
    assert_eq!(within["tardiness"], 3);
}

#[test]
fn one_objective_gives_one_plan_and_its_distance_from_the_bound() {
    let desk = desk();
    let text = desk.run("solve ta051 --objectives makespan --iterations 5", 0).concat();
    assert!(text.contains("1 plan") && text.contains("The makespan is at most"), "{text}");
    assert!(!text.contains("front") && !text.contains("knee"), "{text}");

    let met = desk.json("solve minella.txt --objectives makespan --time-limit 1000");
    assert_eq!([&met["objectives"], &met["run"]["proved"]], [&json!(["makespan"]), &json!(true)]);
    assert_eq!(column(&met, "makespan"), [16]);
}

#[test]
fn a_campaign_for_one_objective_has_one_gap() {
    let summary = desk().json("bench ta001 --objectives makespan --iterations 200");
    let size = &summary["sizes"][0];
    assert_eq!(size["makespan_gap"], 0.0, "{summary}");
    assert!(size.get("flowtime_gap").is_none(), "{summary}");
}

#[test]
fn an_objective_that_the_shop_gives_no_meaning_is_refused() {
    let desk = desk();
    desk.fails("solve ta001 --objectives setup-time", 1, "no set-ups");
    desk.fails("solve ta001 --objectives makespan,late-jobs", 1, "due dates");
    desk.fails("solve ta001 --objectives late", 2, "max-tardiness");
}

#[test]
fn an_instance_in_json_may_name_its_objectives() {
    let desk = desk();
    let shop = |names: &str| format!(r#"{{"times": [[3, 2], [1, 4]], "objectives": {names}}}"#);
    desk.write("own.json", &shop(r#"["flowtime"]"#));
    assert_eq!(desk.json("solve own.json --strict")["objectives"], json!(["flowtime"]));
    assert_eq!(
        desk.json("solve own.json --objectives makespan")["objectives"],
        json!(["makespan"])
    );
    desk.fails("bench own.json ta001 --iterations 1", 1, "Choose for all with --objectives");

    desk.run("solve own.json --objectives flowtime,makespan --output result.json", 0);
    desk.notes("solve result.json", "\"objectives\" (those of the stored front");
    assert_eq!(
        desk.json("solve own.json --replan result.json --at 0")["objectives"],
        json!(["flowtime"])
    );

    desk.write("other.json", &shop("2"));
    desk.notes("solve other.json", "\"objectives\": it was left out");
    desk.fails("solve other.json --strict", 1, "\"objectives\"");
}

#[test]
fn a_timetable_can_be_json() {
    let desk = desk();
    desk.run("evaluate hours.csv --schedule plan.json", 0);
    let timetable: Value = serde_json::from_str(&desk.read("plan.json")).unwrap();
    let second = json!({"position": 2, "job": 2, "machine": 1, "start": 0.25, "end": 1.75, "job_name": "B", "machine_name": "Saw"});
    assert_eq!(
        [&timetable["order"], &timetable["operations"][1]],
        [&json!([1, 2, 3, 4, 5]), &second]
    );
}

#[test]
fn another_tools_front_may_have_its_columns_in_either_order() {
    let desk = desk();
    desk.run("solve hours.csv --objectives late-jobs,makespan --output ours.json", 0);
    for (name, text) in
        [("a.csv", "late_jobs,makespan\n3,11\n"), ("b.csv", "makespan,late_jobs\n11,3\n")]
    {
        desk.write(name, text);
        let comparison = desk.json(&format!("compare ours.json {name}"));
        assert_eq!(comparison["objectives"], json!(["late_jobs", "makespan"]), "{comparison}");
    }
    desk.write("mean.csv", "late_jobs,makespan\n1.6,11\n");
    desk.fails("compare ours.json mean.csv", 1, "1.6 is no count of late jobs");

    std::fs::create_dir(desk.path("fronts")).unwrap();
    desk.write("fronts/ta001.txt", "1278 15000\n");
    let bench = "bench ta001 --objectives flowtime,makespan --iterations 1 --reference fronts";
    desk.fails(bench, 1, "the wrong way round");
}

#[test]
fn the_search_ends_at_the_bound_behind_first_jobs_too() {
    let desk = desk();
    let shop = json!({"times": (1..=30).map(|time| [time]).collect::<Vec<_>>(), "buffers": [1],
        "families": vec![0; 30], "setup_times": [[[14]]], "initial_setups": [[22]], "stations": [1]});
    desk.write("shop.json", &shop.to_string());
    for objective in ["makespan", "setup-time"] {
        let result = desk
            .json(&format!("solve shop.json --objectives {objective} --first 2,3 --iterations 50"));
        assert_eq!(result["run"]["stopped_by"], "proved", "{objective}");
    }
}
