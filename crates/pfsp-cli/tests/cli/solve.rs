use serde_json::json;

use crate::{Desk, points};

#[test]
fn the_json_has_the_promised_keys_and_orders_that_evaluate_to_its_values() {
    let desk = Desk::new();
    let result = desk.json(
        "solve ta001 --algorithm tabu --iterations 50 --seed 3 --threads 2 --output saved.json",
    );
    assert_eq!(result["format_version"], 1);
    assert_eq!(
        ["name", "jobs", "machines"].map(|key| &result["instance"][key]),
        [&json!("ta001"), &json!(20), &json!(5)]
    );
    let run = ["algorithm", "backend", "seed", "threads", "iterations", "stopped_by"]
        .map(|key| &result["run"][key]);
    assert_eq!(json!(run), json!(["tabu", "simd", 3, 2, 50, "iterations"]));
    assert!(result["run"]["seconds"].is_f64() && points(&result).is_sorted());
    assert_eq!(
        result,
        serde_json::from_str::<serde_json::Value>(&desk.read("saved.json")).unwrap()
    );

    let order = result["front"][0]["order"].to_string();
    let evaluated =
        desk.json(&format!("evaluate ta001 --order {}", order.trim_matches(['[', ']'])));
    assert_eq!(
        ["makespan", "flowtime"].map(|key| evaluated[key].as_u64().unwrap()),
        points(&result)[0]
    );
}

#[test]
fn the_table_marks_the_ends_and_the_knee_and_no_bar_is_drawn_off_a_terminal() {
    let (out, err) = Desk::new().run("solve ta011 --iterations 30", 0);
    for mark in ["best makespan", "knee", "best flow time", "Best known"] {
        assert!(out.contains(mark), "{out}");
    }
    assert_eq!(err, "");
}

#[test]
fn evaluate_takes_the_listed_order_numbers_names_and_standard_input() {
    let desk = Desk::new();
    assert_eq!(desk.json("evaluate ta001")["flowtime"], 18_286);
    assert_eq!(desk.json("evaluate plan.csv")["makespan"], 46.5);
    assert_eq!(
        desk.json("evaluate plan.csv --order 5,4,1,2,3"),
        desk.json("evaluate plan.csv --order Pin,Wheel,Frame,Axle,Lever")
    );
    let plan = std::fs::File::open(desk.0.path().join("plan.csv")).unwrap();
    let piped = desk.command("evaluate - --format csv").stdin(plan).output().unwrap();
    assert!(String::from_utf8(piped.stdout).unwrap().contains("stdin,5,3,46.5,"));
    assert!(String::from_utf8(piped.stderr).unwrap().starts_with("stdin: 5 jobs x 3 machines"));

    desk.write("ids.csv", "Job,Saw\n2,5\n1,7\n");
    desk.fails("evaluate ids.csv --order 1,2", "--order-by");
    assert_eq!(desk.json("evaluate ids.csv --order 1,2 --order-by name")["flowtime"], 19);
}

#[test]
fn bad_input_gets_one_clear_line() {
    let desk = Desk::new();
    desk.fails("solve ta121", "ta001 to ta120");
    desk.fails("solve ta001 --threads 0", "threads must be from 1");
    desk.fails("solve ta001 --starts 3", "--algorithm tabu");
    desk.fails("solve ta001 --algorithm tabu --starts 99999", "starts must be from 1 to 1000");
    desk.fails("evaluate plan.csv --order 1,2,3,4,4", "job 4 is there twice");
    desk.fails("evaluate plan.csv --order 0,1,2,3,4", "numbered from 1 to 5");
    desk.fails("evaluate plan.csv --order 1,2", "job Lever is missing");
    desk.fails("evaluate .", "directory");
    #[cfg(not(feature = "cuda"))]
    desk.fails("solve ta001 --backend cuda", "--features cuda");
    for limit in ["-1", "nan", "1e99"] {
        assert!(
            desk.run(&format!("solve ta001 --time-limit {limit}"), 2)
                .1
                .contains("number of seconds")
        );
    }
}

#[test]
fn help_has_examples_and_completions_know_the_flags() {
    let desk = Desk::new();
    for command in ["solve", "evaluate", "compare", "merge", "bench"] {
        assert!(desk.ok(&format!("{command} --help")).contains(&format!("  pfsp {command} ")));
    }
    assert!(desk.ok("completions bash").contains("--warm-start"));
}
