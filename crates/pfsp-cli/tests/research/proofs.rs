use serde_json::json;

use crate::{desk, number};

const FRONTS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/proved-fronts.csv");

#[test]
fn a_proof_gives_the_published_front_and_the_table_is_a_reference() {
    let desk = desk();
    desk.run(&format!("bench ta002 --prove --reference '{FRONTS}' --fronts own.csv"), 0);
    let points = |table: String| -> Vec<String> {
        let rows = table.lines().filter(|row| row.starts_with("ta002") && row.contains(",true,"));
        rows.map(|row| row[..16].into()).collect()
    };
    assert_eq!(points(desk.read("own.csv")), points(std::fs::read_to_string(FRONTS).unwrap()));
    assert_eq!(points(desk.read("own.csv")).len(), 8);
    desk.fails("bench ta002 --reference plan.csv --output other", 1, "a column \"instance\"");
}

/// Its orders are evaluated again, and a note would say if one did not have its values.
#[test]
fn the_published_fronts_have_their_values_and_the_best_known_ends() {
    let [_, notes] =
        desk().run(&format!("bench ta001..ta030 --iterations 0 --reference '{FRONTS}'"), 0);
    assert!(!notes.contains("stored values") && !notes.contains("has no front"), "{notes}");
    for (name, file) in pfsp_io::FrontFile::read_many(FRONTS).unwrap() {
        let benchmark = pfsp_core::taillard::Benchmark::named(&name).unwrap();
        let (front, best) =
            (file.solutions(&benchmark.instance()).unwrap(), benchmark.best_known());
        assert_eq!(
            (front[0].makespan(), front[front.len() - 1].flowtime()),
            (best.makespan, best.flowtime)
        );
    }
}

#[test]
fn a_proof_that_is_stopped_says_so_and_how_far_the_ends_can_be_from_their_optima() {
    let (desk, stopped) = (desk(), "solve ta023 --prove --iterations 300 --threads 2");
    let result = desk.json(stopped);
    assert_eq!(
        [&result["run"]["proved"], &result["run"]["stopped_by"], &result["run"]["iterations"]],
        [&json!(false), &json!("iterations"), &json!(300)]
    );
    for (end, optimum) in
        [(&result["ends"]["makespan"], 2326.0), (&result["ends"]["flowtime"], 33920.0)]
    {
        assert!(number(&end["lower_bound"]) <= optimum && number(&end["best"]) >= optimum);
        assert_eq!(number(&end["gap"]), number(&end["best"]) - number(&end["lower_bound"]));
    }
    desk.run("solve ta023 --prove --time-limit 0.05 --report r.html", 0);
    assert!(desk.read("r.html").contains("The front is not proved. Its best makespan is at most"));
    assert_eq!(desk.json("solve plan.csv")["ends"]["flowtime"]["gap"], 0);
}

#[test]
fn what_cannot_be_proved_is_refused_at_once() {
    let desk = desk();
    desk.fails("solve ta031 --prove", 1, "at most 25 jobs, and this one has 50");
    desk.fails(
        "solve ta021 --prove --memory-limit 50MB",
        1,
        "at most 18 jobs within the memory limit of 50 MB",
    );
    desk.fails("solve ta001 --prove --algorithm tabu", 1, "proves nothing");
    desk.fails("solve ta001 --memory-limit 500", 2, "with its unit");
}

#[test]
fn a_stall_limit_ends_a_search_that_has_no_other() {
    let result = desk().json("solve ta031 --stall-limit 0.05");
    assert_eq!(result["run"]["stopped_by"], "stall_limit");
}
