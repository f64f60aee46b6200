//! The command on shops with set-ups and due dates.

mod desk;

use std::fs;

use desk::Desk;
use serde_json::{Value, json};

const SHOP: &str = include_str!("fixtures/minella.txt");
/// Its makespans and tardinesses, from all six orders.
const FRONT: [[u64; 2]; 4] = [[16, 15], [17, 12], [19, 3], [20, 1]];

/// The results among the fixtures were written by release 0.1.0.
fn desk() -> Desk {
    Desk::with_fixtures("fixtures")
}

fn points(result: &Value, keys: [&str; 2]) -> Vec<[u64; 2]> {
    let point = |entry: &Value| keys.map(|key| entry[key].as_u64().unwrap());
    result["front"].as_array().unwrap().iter().map(point).collect()
}

#[test]
fn solve_follows_the_objectives_and_gives_all_values() {
    let desk = desk();
    for algorithm in ["auto", "tabu --iterations 20"] {
        let result = desk.json(&format!(
            "solve minella.txt --objectives makespan,tardiness --algorithm {algorithm}"
        ));
        assert_eq!(points(&result, ["makespan", "tardiness"]), FRONT);
        assert_eq!(
            [&result["format_version"], &result["objectives"]],
            [&json!(2), &json!(["makespan", "tardiness"])]
        );
        assert!(
            result["front"][0]["flowtime"].is_u64()
                && result["front"][0]["weighted_tardiness"].is_u64()
        );
    }
    let [table, notes] = desk.run("solve minella.txt --objectives flowtime,weighted-tardiness", 0);
    assert!(
        table.contains("best weighted tardiness") && !notes.contains("not used"),
        "{table}{notes}"
    );
    assert!(desk.run("solve minella.txt", 0)[1].contains("--objectives makespan,tardiness"));
}

#[test]
fn a_point_is_chosen_by_any_objective_and_evaluated() {
    let desk = desk();
    desk.run("solve minella.txt --objectives makespan,tardiness --output due.csv", 0);
    let tardiness = |choice: &str| {
        desk.json(&format!("evaluate minella.txt --result due.csv {choice}"))["tardiness"].clone()
    };
    let chosen =
        ["--point makespan", "--point 2", "--max-makespan 19", "--point tardiness"].map(tardiness);
    assert_eq!(chosen, FRONT.map(|[_, tardiness]| tardiness));
    assert_eq!(desk.json("evaluate minella.txt")["weighted_tardiness"], 2 * 8 + 3 * 7);
}

#[test]
fn results_of_the_first_release_still_serve_the_files_whose_due_dates_it_skipped() {
    let desk = desk();
    for (name, extension) in
        [("minella", "json"), ("minella", "csv"), ("paradiseo", "json"), ("paradiseo", "csv")]
    {
        let old = format!("{name}_v1.{extension}");
        let new = desk
            .json(&format!("solve {name}.txt --warm-start {old} --time-limit 0 --output new.json"));
        assert_eq!(desk.json(&format!("merge {old} new.json"))["front"], new["front"]);
        let [merged, notes] = desk.run(&format!("merge {old} --instance {name}.txt"), 0);
        assert!(merged.contains("tardiness") && !notes.contains("stored values"), "{notes}");
        desk.run(&format!("compare {old} new.json"), 0);
        desk.run(
            &format!("solve {name}.txt --warm-start {old} --objectives makespan,tardiness"),
            0,
        );
    }
}

#[test]
fn fronts_of_other_objectives_or_due_dates_are_not_mixed_up() {
    let desk = desk();
    desk.run("solve minella.txt --objectives makespan,tardiness --output due.json", 0);
    for command in ["merge", "compare"] {
        desk.fails(
            &format!("{command} due.json minella_v1.json"),
            1,
            "Say which to use with --objectives",
        );
    }
    let merged = desk.json("merge minella_v1.json due.json --objectives makespan,tardiness");
    assert_eq!(points(&merged, ["makespan", "tardiness"]), FRONT);
    desk.fails("solve minella.txt --warm-start due.json --output due.json", 1, "it is an input");

    desk.write("later.txt", &SHOP.replace("\t20\t", "\t21\t"));
    desk.run("solve later.txt --objectives makespan,tardiness --output later.json", 0);
    desk.fails("merge due.json later.json", 1, "other due dates");
    desk.fails("compare due.json later.json", 1, "another instance");
}

#[test]
fn compare_and_bench_name_the_objectives() {
    let desk = desk();
    desk.run("solve minella.txt --objectives makespan,tardiness --output due.json", 0);
    desk.write("other.txt", "16 14\n");
    assert_eq!(
        desk.json("compare due.json other.txt --plot fronts.svg")["fronts"][1]["tardiness"],
        14
    );
    assert!(fs::read_to_string(desk.path("fronts.svg")).unwrap().contains("Total tardiness"));

    fs::create_dir(desk.path("fronts")).unwrap();
    desk.write("fronts/minella.txt", "16 15\n17 0\n");
    let size = &desk.json("bench minella.txt --objectives makespan,tardiness --reference fronts")["sizes"]
        [0];
    assert_eq!(
        (size["coverage"].as_f64(), size.get("tardiness_gap"), size.get("flowtime_gap")),
        (Some(0.5), Some(&Value::Null), None)
    );
    desk.fails("bench minella.txt", 1, "other settings");
}

#[test]
fn bench_measures_a_folder_against_a_table() {
    let desk = desk();
    fs::create_dir_all(desk.path("shops/old")).unwrap();
    for name in ["above", "below", "unlisted", "missed_zero"] {
        desk.write(&format!("shops/{name}.txt"), SHOP);
    }
    desk.write("shops/zero.json", r#"{"times": [[1, 2], [3, 4]], "due_dates": [50, 50]}"#);
    desk.write("shops/README.md", "Five shops.");
    desk.write(
        "shops/best.csv",
        "instance,makespan,tardiness\nabove,8,1\nbelow,16,4\nzero,,0\nmissed_zero,,0\n",
    );
    let command = "bench shops --objectives makespan,tardiness --best-known shops/best.csv";

    let all = &desk.json(&format!("{command} --records shops/records.csv"))["all"];
    let keys =
        ["instances", "makespan_gap", "makespan_worst_gap", "tardiness_gap", "tardiness_below"];
    assert_eq!(keys.map(|key| all[key].as_f64().unwrap()), [5.0, 0.5, 1.0, -0.375, 1.0]);
    assert_eq!([&all["tardiness_zero_runs"], &all["tardiness_zero_reached"]], [2, 1]);

    let records = fs::read_to_string(desk.path("shops/records.csv")).unwrap();
    let order =
        records.strip_prefix("instance,objective,best_known,value,order\nbelow,tardiness,4,1,");
    let order = order.unwrap().trim().replace(' ', ",");
    assert_eq!(desk.json(&format!("evaluate shops/below.txt --order {order}"))["tardiness"], 1);

    let [table, notes] = desk.run(&format!("{command} --records shops/records.csv"), 0);
    assert!(
        table.contains("-37.50%")
            && notes.contains("such as unlisted")
            && notes.contains("left out 1 folder"),
        "{table}{notes}"
    );
    fs::remove_file(desk.path("shops/records.csv")).unwrap();
    desk.fails(&format!("{command} --records shops/best.csv"), 1, "best.csv");
    desk.fails("bench shops/old", 1, "no instance files");
}

#[test]
fn a_folder_does_not_hide_the_size_that_it_is_named_for() {
    let desk = desk();
    for _ in 0..2 {
        assert_eq!(desk.json("bench 20x5 --iterations 1 --output 20x5")["sizes"][0]["runs"], 10);
    }
}

#[test]
fn bad_objectives_are_refused_before_the_search() {
    let desk = desk();
    desk.fails(
        "solve ta001 --objectives makespan,tardiness",
        1,
        "ta001: tardiness needs due dates",
    );
    desk.fails("solve ta041 --time-limit 999999 --point tardiness", 1, "no due dates");
    desk.fails("solve minella.txt --objectives makespan,makespan", 2, "two different");
    desk.fails("solve minella.txt --objectives makespan,cost", 2, "\"cost\" is not an objective");
}
