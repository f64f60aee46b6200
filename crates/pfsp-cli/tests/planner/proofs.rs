//! What is called proved, and what a refused proof advises.

use serde_json::{Value, json};

use crate::desk::Desk;

#[test]
fn a_result_that_contradicts_itself_is_not_proved() {
    let desk = Desk::empty();
    desk.write("shop.json", r#"{"times":[[54,79,16],[83,3,89],[15,11,49],[71,99,15],[77,56,89],[36,70,45],[53,99,60]]}"#);
    desk.run("solve shop.json --prove --point makespan --output whole.json", 0);
    let whole: Value = serde_json::from_str(&desk.read("whole.json")).unwrap();
    assert!(whole["front"].as_array().unwrap().len() > 2);
    let is_proved = |result: &Value| {
        desk.write("edited.json", &result.to_string());
        let [printed, notes] = desk.run("merge edited.json --format json", 0);
        let is_proved = serde_json::from_str::<Value>(&printed).unwrap()["run"]["proved"] == true;
        assert_ne!(is_proved, notes.contains("so it is not proved"), "{notes}");
        is_proved
    };
    // Older files have no count of their points.
    let mut uncounted = whole.clone();
    uncounted.as_object_mut().unwrap().remove("points").unwrap();
    assert!(is_proved(&whole) && is_proved(&uncounted));

    let edits: [fn(&mut Value); 7] = [
        |result| drop(result["front"].as_array_mut().unwrap().remove(0)),
        |result| drop(result["front"].as_array_mut().unwrap().pop()),
        |result| result["front"][1] = result["front"][0].clone(),
        |result| result["ends"]["flowtime"]["lower_bound"] = json!(1),
        |result| result["run"]["stopped_by"] = json!("time_limit"),
        |result| result["run"]["chosen"] = json!(99),
        |result| result["run"]["first"] = json!([4]),
    ];
    for (number, edit) in edits.into_iter().enumerate() {
        let mut edited = uncounted.clone();
        edit(&mut edited);
        assert!(!is_proved(&edited), "edit {number}");
    }
    let mut gapped = whole;
    gapped["front"].as_array_mut().unwrap().remove(1);
    assert!(!is_proved(&gapped));
}

#[test]
fn the_size_that_a_refusal_names_holds_behind_first_jobs() {
    let desk = Desk::empty();
    for (limit, most) in [("1MB", 13), ("20MB", 17)] {
        let solve =
            format!("solve ta021 --prove --memory-limit {limit} --iterations 1 --threads 1");
        desk.fails(&solve, 1, &format!(" {most} "));
        let first = |count: usize| {
            let jobs: Vec<String> = (1..=count).map(|job| job.to_string()).collect();
            format!("{solve} --first {}", jobs.join(","))
        };
        desk.fails(&first(19 - most), 1, &format!(" {most} "));
        desk.run(&first(20 - most), 0);
    }
}

#[test]
fn a_result_has_the_close_bound_on_flow_time() {
    let desk = Desk::empty();
    let bound = |result: Value| result["ends"]["flowtime"]["lower_bound"].as_u64().unwrap();
    let solved = bound(desk.json("solve ta031 --iterations 2 --threads 1 --output front.json"));
    // The best known is 64,802.
    assert!((61_000..64_802).contains(&solved), "{solved}");
    assert_eq!(bound(desk.json("merge front.json")), solved);
    assert!(bound(desk.json("solve ta031 --iterations 2 --threads 1 --first 1,2,3")) > solved);
}
