use serde_json::{Value, json};

use crate::desk;

fn named_orders(result: &Value) -> Vec<Vec<&Value>> {
    let name = |job: &Value| &result["instance"]["job_names"][job.as_u64().unwrap() as usize - 1];
    let order = |point: &'_ Value| point["order"].as_array().unwrap().iter().map(name).collect();
    result["front"].as_array().unwrap().iter().map(order).collect()
}

#[test]
fn yesterdays_plan_serves_after_rows_were_sorted_added_removed_or_edited() {
    let desk = desk();
    for (result, edited) in
        [("old.json", "other times: \"Racer\""), ("old.csv", "times or dates have changed")]
    {
        let old = desk.json(&format!("solve plan.csv --output {result}"));
        let again =
            |plan: &str| format!("solve plan_{plan}.csv --warm-start {result} --time-limit 0");
        let changes = [
            ("sorted", "in another order"),
            ("added", "added: \"BMX\""),
            ("removed", "removed: \"Cargo\""),
            ("edited", edited),
        ];
        for (plan, words) in changes {
            desk.notes(&again(plan), words);
            desk.fails(
                &format!("merge {result} --instance plan_{plan}.csv"),
                1,
                "another instance",
            );
        }
        let sorted = desk.json(&again("sorted"));
        assert_eq!(named_orders(&sorted).len(), 5);
        assert!(
            named_orders(&old).iter().filter(|order| named_orders(&sorted).contains(order)).count()
                >= 4
        );
        desk.fails(&format!("solve work_orders.csv --warm-start {result}"), 1, "another instance");
    }
}

#[test]
fn shops_that_only_number_their_jobs_alike_are_different_and_unnamed_jobs_match_by_their_times() {
    let desk = desk();
    desk.write("one.csv", "Job,M1,M2\nJ1,5,7\nJ2,2,9\nJ3,8,4\n");
    desk.write("other.csv", "Job,M1,M2\nJ1,1,3\nJ2,6,6\nJ3,9,2\n");
    desk.write("bare.csv", "8,4\n3,3\n5,7\n2,9\n");
    desk.run("solve one.csv --output one.json", 0);
    desk.fails("solve other.csv --warm-start one.json", 1, "another instance");
    desk.notes(
        "solve bare.csv --warm-start one.json",
        "3 of today's 4 jobs were in it; added: \"2\"",
    );
}

#[test]
fn a_plain_list_of_names_is_a_warm_start() {
    let desk = desk();
    desk.run("solve plan.csv --point makespan --schedule times.csv", 0);
    let names = ["Child", "Gravel", "Folding", "Tourer", "Racer", "Cargo", "City", "Tandem"];
    let lists = [
        names.join("\r\n"),
        names.join(", "),
        names.join(" > "),
        json!(names).to_string(),
        format!("Order\n{}", names.join("\n").to_lowercase()),
        desk.read("times.csv"),
    ];
    assert_ne!(desk.json("solve plan.csv --time-limit 0")["front"][0]["makespan"], 525);
    for list in lists {
        desk.write("list.txt", &list);
        assert_eq!(
            desk.json("solve plan.csv --warm-start list.txt --time-limit 0")["front"][0]["makespan"],
            525,
            "{list}"
        );
    }
    desk.write("list.txt", "City\nUnicycle\n");
    desk.notes("solve plan.csv --warm-start list.txt", "removed: \"Unicycle\"");
    desk.fails("solve plan.csv --warm-start list.txt --output list.txt", 1, "it is an input");
    desk.fails("solve work_orders.csv --warm-start list.txt", 1, "names none of the jobs");
}

#[test]
fn started_jobs_stay_first_and_machines_come_free_late() {
    let desk = desk();
    let result = desk.json(
        "solve plan.csv --first Cargo,racer --ready Cut=0:20 --ready Paint=5h --schedule times.csv",
    );
    assert!(named_orders(&result).iter().all(|order| order[..2] == ["Cargo", "Racer"]));
    assert_eq!(
        [&result["run"]["first"], &result["instance"]["machine_ready"]],
        [&json!([3, 2]), &json!([20, 0, 300, 0])]
    );
    assert!(
        desk.read("times.csv")
            .contains("1,Cargo,Cut,0:20,1:25\n1,Cargo,Weld,1:25,3:05\n1,Cargo,Paint,5:00,5:50\n")
    );
    desk.fails("solve plan.csv --first Cargo,Cargo", 1, "--first: job Cargo is there twice");
    desk.fails("solve plan.csv --first Crago", 1, "no job is called \"Crago\"");
    desk.fails("solve plan.csv --ready Paint", 2, "MACHINE=TIME");
}
