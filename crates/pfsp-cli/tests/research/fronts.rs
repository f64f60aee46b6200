use serde_json::json;

use crate::{desk, number};

#[test]
fn all_fronts_come_to_one_unit_which_is_named() {
    let desk = desk();
    for result in ["plan.json", "result.csv"] {
        desk.run(&format!("solve plan.csv --output {result}"), 0);
        let both = desk.json(&format!("compare front_hms.txt {result}"));
        assert_eq!(
            [&both["unit"], &both["fronts"][1]["makespan"]],
            [&json!("seconds"), &json!(525 * 60)]
        );
        assert!((0.8..1.0).contains(&number(&both["fronts"][0]["ratio"])));
    }
    assert!(desk.run("compare front_hms.txt plan.json", 0)[0].contains("igd plus, in seconds"));
    desk.write("hours.txt", "8.75 44\n");
    desk.notes(
        "compare hours.txt plan.json",
        "warning: hours.txt: its plain numbers were taken as minutes",
    );
    assert_eq!(
        desk.json("compare hours.txt plan.json --unit hours")["fronts"][0]["makespan"],
        525 * 60
    );
    desk.fails("compare hours.txt plan.json front_hms.txt", 1, "--unit");

    desk.write("fronts/plan.txt", "8:45:00 43:55:00\n");
    let size = &desk.json("bench plan.csv --reference fronts")["sizes"][0];
    assert_eq!([&size["coverage"], &size["reference_share"]], [1.0, 0.2]);
    desk.write("late.txt", "makespan tardiness\n8:45 1:00\n");
    desk.fails("compare late.txt plan.json", 1, "its objectives are");
}

#[test]
fn numbers_as_numpy_pandas_and_spreadsheets_save_them_are_read() {
    let desk = desk();
    desk.write("plain.txt", "4 12\n4.1 11.9\n");
    desk.write("pandas.csv", ",0,1\n0,4.0,12.0\n1,4.1000000000000005,11.9\n");
    desk.write("headed.txt", "# flowtime makespan\n1.2e+01 4.0e+00\n1.19e+01 4.1e+00\n");
    for file in ["numpy_front.txt", "pandas.csv", "headed.txt"] {
        assert_eq!(
            desk.json(&format!("compare {file} plain.txt"))["fronts"][1]["covers"],
            json!([1.0, 1.0])
        );
        assert_eq!(
            desk.json(&format!("compare plain.txt {file}"))["fronts"][1]["covers"],
            json!([1.0, 1.0])
        );
    }
    assert_eq!(desk.json("compare result_points_as_float.csv")["fronts"][0]["points"], 2);
    desk.write("cut.csv", &desk.read("result_points_as_float.csv").replace("2.0,", "3.0,"));
    desk.fails("compare cut.csv", 1, "it has 2 of its 3 points");
}

#[test]
fn runs_in_one_file_are_scored_one_by_one_and_drawn_as_their_median() {
    let desk = desk();
    desk.write("sets.csv", "f1,f2,set\n10,50,1\n20,40,1\n12,45,2\n18,42,2\n9,60,3\n");
    for file in ["three_runs.dat", "sets.csv"] {
        desk.notes(&format!("compare {file} --plot median.svg"), "it has 3 runs");
        let fronts = desk.json(&format!("compare {file}"))["fronts"].clone();
        assert_eq!([0, 1, 2].map(|run| fronts[run]["points"].clone()), [2, 2, 1]);
        assert_eq!(desk.json(&format!("compare {file} --pool"))["fronts"][0]["points"], 5);
        let chart = desk.read("median.svg");
        let median = ["10, flow time 60", "12, flow time 50", "20, flow time 42"];
        assert!(
            median.iter().all(|point| chart.contains(point))
                && chart.matches("class=\"point\"").count() == 3
        );
    }
}

#[test]
fn swapped_columns_are_refused_until_they_are_turned() {
    let desk = desk();
    desk.write("right.txt", "makespan flowtime\n3035 91000\n3100 89000\n");
    desk.write("due.txt", "makespan tardiness\n3035 90000\n");
    for others in ["", "right.txt", "dominated.txt", "due.txt"] {
        desk.fails(&format!("compare swapped.txt {others}"), 1, "--swap \"swapped.txt\"");
    }
    assert_eq!(
        desk.json("compare swapped.txt right.txt --swap swapped.txt")["fronts"][0]["ratio"],
        1.0
    );
}

#[test]
fn an_area_of_0_is_explained_and_fixed_bounds_make_calls_comparable() {
    let desk = desk();
    desk.notes(
        "compare dominated.txt --reference-point 20,200",
        "its area is 0, because none of its points is below the reference point (20, 200)",
    );
    let score = |file: &str, flags: &str| {
        number(&desk.json(&format!("compare {file}.txt {flags}"))["fronts"][0]["min_max"])
    };
    assert!(score("dominated", "") > score("dominating", ""));
    desk.notes("compare dominated.txt", "cannot be set beside those of another call");
    for flags in ["--ideal 20,130 --nadir 40,160", "--reference dominated.txt"] {
        assert!(score("dominated", flags) < score("dominating", flags));
        assert!(
            !desk.run(&format!("compare dominated.txt {flags}"), 0)[1].contains("another call")
        );
    }
    let against = desk.json("compare dominated.txt --reference dominating.txt");
    assert_eq!(
        [&against["fronts"][0]["epsilon"], &against["fronts"][0]["normalised_epsilon"]],
        [1.0, 0.1]
    );
    desk.fails("compare dominated.txt --ideal 40,130 --nadir 20,160", 1, "must be below");
}

#[test]
fn merge_remembers_a_proof_only_while_it_holds() {
    let desk = desk();
    desk.run("solve plan.csv --output proved.json", 0);
    desk.run("solve plan.csv --time-limit 0 --output quick.json", 0);
    desk.run("solve plan.csv --first Cargo --output cargo.json", 0);
    let is_proved = |files: &str| desk.json(&format!("merge {files}"))["run"]["proved"].clone();
    let merges = [
        "quick.json proved.json",
        "proved.json cargo.json",
        "cargo.json",
        "quick.json",
        "cargo.json quick.json",
    ];
    assert_eq!(merges.map(is_proved), [true, true, true, false, false]);
    assert!(desk.run("merge cargo.json", 0)[0].contains("proved exact. Kept first: Cargo."));
}

#[test]
fn a_trace_ends_in_the_front_and_is_drawn_against_time() {
    let desk = desk();
    desk.run("solve ta041 --iterations 300 --threads 1 --trace auto.csv --output auto.json", 0);
    desk.run("solve ta041 --algorithm tabu --iterations 30 --trace tabu.csv", 0);
    let trace = desk.read("auto.csv");
    let seconds: Vec<f64> =
        trace.lines().skip(1).map(|row| row.split(',').next().unwrap().parse().unwrap()).collect();
    assert!(trace.starts_with("seconds,iterations,makespan,flowtime,") && seconds.is_sorted());
    assert_eq!(desk.json("compare auto.csv auto.json")["fronts"][0]["covers"], json!([1.0, 1.0]));
    desk.run("compare auto.csv tabu.csv --plot time.svg", 0);
    assert!(desk.read("time.svg").contains("Hypervolume against time"));

    desk.write("steps.csv", "seconds,makespan,flowtime\n0.5,20,50\n2,10,50\n2,20,30\n");
    desk.run("compare steps.csv --plot steps.svg", 0);
    for step in
        ["Seconds 0.5, Normalised hypervolume 0.01", "Seconds 2, Normalised hypervolume 0.21"]
    {
        assert!(desk.read("steps.svg").contains(step), "{step}");
    }
}

#[test]
fn columns_of_text_may_come_before_the_objectives() {
    let desk = desk();
    desk.write("labelled.csv", "tool,shop,flowtime,makespan\nnsga,a,900,30\nnsga,a,800,40\n");
    desk.write("bare.txt", "30 900\n40 800\n");
    let front = &desk.json("compare labelled.csv bare.txt")["fronts"][0];
    assert_eq!(
        [&front["points"], &front["makespan"], &front["ratio"]],
        [&json!(2), &json!(30), &json!(1.0)]
    );
}
