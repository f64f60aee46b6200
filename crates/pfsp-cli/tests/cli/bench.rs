use crate::Desk;

const CAMPAIGN: &str = "bench ta001..ta002 ta011 plan.csv --runs 2 --iterations 3 --threads 1";

#[test]
fn shards_together_equal_the_whole() {
    let desk = Desk::new();
    let whole = desk.json(&format!("{CAMPAIGN} --output whole"));
    for (shard, runs) in [(1, 3), (2, 3), (3, 2)] {
        let (_, notes) = desk.run(&format!("{CAMPAIGN} --output parts --shard {shard}/3"), 0);
        assert!(notes.contains(&format!("{runs} runs to make")), "{notes}");
    }
    let (summary, notes) = desk.run(&format!("{CAMPAIGN} --output parts --format json"), 0);
    assert!(notes.contains("0 runs to make"));
    assert_eq!(serde_json::from_str::<serde_json::Value>(&summary).unwrap(), whole);
    let front = |folder: &str| {
        desk.json(&format!("merge {folder}/ta011.run1.json {folder}/ta011.run2.json"))["front"]
            .clone()
    };
    assert_eq!(front("parts"), front("whole"));
}

#[test]
fn a_campaign_resumes_and_refuses_other_settings() {
    let desk = Desk::new();
    desk.ok(&format!("{CAMPAIGN} --output runs"));
    let kept = desk.read("runs/ta001.run1.json");
    std::fs::remove_file(desk.0.path().join("runs/ta002.run2.json")).unwrap();
    assert!(desk.run(&format!("{CAMPAIGN} --output runs"), 0).1.contains("1 run to make"));
    assert_eq!(desk.read("runs/ta001.run1.json"), kept);

    desk.fails("bench ta003 --iterations 4 --threads 1 --output runs", "other settings");
    desk.write("plan.csv", "Saw\n5\n7\n");
    desk.fails(&format!("{CAMPAIGN} --output runs"), "another instance");
}

#[test]
fn the_summary_has_the_papers_tables() {
    let desk = Desk::new();
    // The exact front is (13, 25) and (16, 21); the reference has the first and a worse second.
    desk.write("two.csv", "Saw,Paint\n2,10\n4,1\n");
    desk.write("two.txt", "13 25\n20 21\n");
    let size = &desk.json("bench two.csv --runs 2 --reference .")["sizes"][0];
    let figures =
        ["share", "reference_share", "unique", "reference_unique", "coverage", "ratio_sd"]
            .map(|key| &size[key]);
    assert_eq!(figures, [1.0, 0.5, 0.5, 0.0, 1.0, 0.0]);
    assert!((size["ratio"].as_f64().unwrap() - 87.0 / 71.0).abs() < 1e-12);
    assert!(desk.ok("bench two.csv --runs 2 --reference .").contains("Table II"));

    let size = &desk.json("bench 20x5 --time-limit 0 --output listed")["sizes"][0];
    assert_eq!(size["instances"], 10);
    assert!(size["makespan_gap"].as_f64().unwrap() > 0.05 && size["ratio"].is_null());
    desk.fails("bench 30x5", "His sizes are");
    desk.fails("bench ta009..ta001", "is empty");
}
