use serde_json::json;

use crate::{desk, number};

#[test]
fn campaigns_get_means_wins_and_corrected_tests_by_size() {
    let desk = desk();
    // On instance k, one front is the point (10, 50). The other is k ticks worse in the first objective.
    for (size, instance) in
        ["20x5", "50x5"].iter().flat_map(|size| (1..=6).map(move |instance| (size, instance)))
    {
        let name = format!("shop{instance}_{size}");
        let (better, worse) =
            ("10 50\n30 40\n".to_owned(), format!("{} 50\n30 40\n", 10 + instance));
        let (ours, theirs) =
            if *size == "50x5" && instance == 1 { (&worse, &better) } else { (&better, &worse) };
        desk.write(&format!("ours/{name}.dat"), &format!("{ours}\n{ours}"));
        desk.write(&format!("theirs/{name}/FUN0.tsv"), theirs);
        desk.write(&format!("theirs/{name}/VAR0.tsv"), "3 1 2\n");
        (1..=3).for_each(|seed| desk.write(&format!("same/{name}_seed{seed}.txt"), ours));
    }
    desk.write("ours/lone.txt", "1 2\n");
    desk.notes(
        "compare ours theirs",
        "ours: 1 of its instances, such as lone, are not in every folder",
    );
    let study = desk.json("compare ours theirs");
    let tests = [0, 1, 2].map(|at| {
        json!(["size", "wins", "losses", "p", "p_holm"].map(|key| &study["tests"][at][key]))
    });
    // 2 of the 64 ways to sign six ranks are as extreme, and 4 with the lowest rank against; of the 4,096 for twelve, 6.
    let expected = [
        json!(["20x5", 6, 0, 2.0 / 64.0, 4.0 / 64.0]),
        json!(["50x5", 5, 1, 4.0 / 64.0, 4.0 / 64.0]),
        json!(["all", 11, 1, 6.0 / 4096.0, 18.0 / 4096.0]),
    ];
    assert_eq!(tests, expected);
    let theirs = &study["sizes"][1];
    assert_eq!([&study["sizes"][0]["runs"], &theirs["runs"]], [12, 6]);
    assert!((number(&theirs["normalised_epsilon"]) - 3.5 / 20.0).abs() < 1e-12);

    let three = desk.json("compare ours theirs same --indicator igd-plus");
    assert_eq!(
        json!(["against", "ties", "p"].map(|key| &three["tests"][1][key])),
        json!(["same", 6, 1.0])
    );
    assert_eq!(desk.run("compare ours theirs same --format csv", 0)[0].lines().count(), 1 + 3 * 6);
    desk.fails("compare ours theirs --plot p.svg", 1, "--instance shop1_20x5");
    desk.run("compare ours same --instance shop2_20x5 --plot p.svg", 0);
    assert!(desk.read("p.svg").contains("same: median of 3 runs"));
    desk.fails("compare ours dominated.txt", 1, "only folders");
}

#[test]
fn our_campaigns_compare_with_published_fronts_and_a_reference_folder() {
    let desk = desk();
    desk.run("bench ta001 ta011 --runs 2 --iterations 20 --threads 1 --traces --output auto", 0);
    desk.write("published/Ta001_1.txt", "1400 16000\n");
    desk.write("published/ta011.txt", "1700 23000\n1750 22500\n");
    let study = desk.json("compare auto published");
    assert_eq!(
        json!([0, 1, 2].map(|at| &study["tests"][at]["size"])),
        json!(["20x5", "20x10", "all"])
    );
    assert_eq!([&study["tests"][2]["wins"], &study["sizes"][4]["runs"]], [2, 4]);
    assert!(
        number(&desk.json("compare auto --reference published")["sizes"][1]["normalised_epsilon"])
            < 0.0
    );
    desk.run("compare auto/ta001.run1.trace.csv auto/ta001.run2.trace.csv --plot time.svg", 0);
}

#[test]
fn bench_takes_every_instance_of_a_file_and_gives_a_row_for_each_run() {
    let desk = desk();
    desk.write("two.txt", "3 2\n5 7\n2 9\n8 4\n3 2\n1 1\n2 2\n3 3\n");
    let runs = desk.json("bench two.txt --runs 2 --seed 5 --per-run")["runs"].clone();
    let row = |at: usize| {
        json!(["instance", "run", "seed", "makespan", "stopped_by"].map(|key| &runs[at][key]))
    };
    assert_eq!(
        [row(1), row(2)],
        [json!(["two#1", 2, 6, 22, "proved"]), json!(["two#2", 1, 5, 9, "proved"])]
    );
    assert!(runs.as_array().unwrap().len() == 4 && runs[3]["seconds"].is_f64());
    assert_eq!(desk.json("bench two.txt --pick 2 --seed 5")["sizes"][0]["instances"], 1);
}

#[test]
fn a_killed_campaign_keeps_the_front_of_its_current_run() {
    let desk = desk();
    let mut campaign = desk.command("bench ta051 --time-limit 120 --threads 1 --output runs");
    let mut child = campaign.stderr(std::process::Stdio::null()).spawn().unwrap();
    while !desk.path("runs/ta051.run1.unfinished").exists() {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(desk.json("merge runs/ta051.run1.unfinished")["front"][0]["makespan"].is_u64());
}
