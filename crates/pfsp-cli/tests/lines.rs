//! The command on shops with set-ups and due dates.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

const SHOP: &str = include_str!("fixtures/minella.txt");
/// Its makespans and tardinesses, from all six orders.
const FRONT: [[u64; 2]; 4] = [[16, 15], [17, 12], [19, 3], [20, 1]];

struct Desk(TempDir);

impl Desk {
    /// A folder with the fixtures. The results among them were written by release 0.1.0.
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        for entry in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures"))
            .unwrap()
            .map(Result::unwrap)
        {
            fs::copy(entry.path(), desk.0.path().join(entry.file_name())).unwrap();
        }
        desk
    }

    fn write(&self, name: &str, content: &str) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    /// Standard output and then standard error of a run that must end with `status`.
    fn run(&self, arguments: &str, status: i32) -> [String; 2] {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pfsp"));
        let output =
            command.args(arguments.split(' ')).current_dir(self.0.path()).output().unwrap();
        let texts = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "pfsp {arguments}\n{}", texts[1]);
        texts
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --format json"), 0)[0]).unwrap()
    }

    fn fails(&self, arguments: &str, status: i32, message: &str) {
        let [_, error] = self.run(arguments, status);
        assert!(error.contains(message), "pfsp {arguments}\n{error}");
    }
}

fn points(result: &Value, keys: [&str; 2]) -> Vec<[u64; 2]> {
    let point = |entry: &Value| keys.map(|key| entry[key].as_u64().unwrap());
    result["front"].as_array().unwrap().iter().map(point).collect()
}

#[test]
fn solve_follows_the_objectives_and_gives_all_values() {
    let desk = Desk::new();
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
    let desk = Desk::new();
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
    let desk = Desk::new();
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
    let desk = Desk::new();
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
    let desk = Desk::new();
    desk.run("solve minella.txt --objectives makespan,tardiness --output due.json", 0);
    desk.write("other.txt", "16 14\n");
    assert_eq!(
        desk.json("compare due.json other.txt --plot fronts.svg")["fronts"][1]["tardiness"],
        14
    );
    assert!(
        fs::read_to_string(desk.0.path().join("fronts.svg")).unwrap().contains("Total tardiness")
    );

    fs::create_dir(desk.0.path().join("fronts")).unwrap();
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
fn bad_objectives_are_refused_before_the_search() {
    let desk = Desk::new();
    desk.fails(
        "solve ta001 --objectives makespan,tardiness",
        1,
        "ta001: tardiness needs due dates",
    );
    desk.fails("solve ta041 --time-limit 999999 --point tardiness", 1, "no due dates");
    desk.fails("solve minella.txt --objectives tardiness,makespan", 2, "as in makespan,tardiness");
    desk.fails("solve minella.txt --objectives makespan,cost", 2, "\"cost\" is not an objective");
}
