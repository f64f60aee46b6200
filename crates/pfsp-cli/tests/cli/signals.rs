use std::process::{Child, Command, Output};
use std::time::Duration;

use crate::{Desk, points};

/// Sends the signal once `file` exists.
fn interrupt(desk: &Desk, mut child: Child, file: &str, signal: &str) -> Output {
    while !desk.has(file) {
        assert_eq!(child.try_wait().unwrap(), None, "it ended before it wrote {file}");
        std::thread::sleep(Duration::from_millis(10));
    }
    assert!(
        Command::new("sh")
            .arg("-c")
            .arg(format!("kill -{signal} {}", child.id()))
            .status()
            .unwrap()
            .success()
    );
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    output
}

#[test]
fn a_long_run_saves_as_it_goes_and_a_signal_keeps_the_front() {
    for (signal, algorithm) in [("INT", "auto"), ("TERM", "tabu")] {
        let desk = Desk::new();
        let arguments = format!(
            "solve ta051 --algorithm {algorithm} --time-limit 120 --threads 1 --format json --output front.json"
        );
        let output =
            interrupt(&desk, desk.command(&arguments).spawn().unwrap(), "front.json", signal);
        let printed: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_eq!(printed["run"]["stopped_by"], "cancelled");
        assert_eq!(points(&printed), points(&desk.json("merge front.json")));
    }
}

#[test]
fn an_interrupted_campaign_keeps_its_finished_runs_and_does_not_count_the_cut_one() {
    let desk = Desk::new();
    // The first instance is proved at once, and the second would take two minutes.
    let child = desk
        .command("bench plan.csv ta051 --time-limit 120 --threads 1 --output runs")
        .spawn()
        .unwrap();
    let output = interrupt(&desk, child, "runs/plan.run1.json", "INT");
    assert!(String::from_utf8(output.stderr).unwrap().contains("the summary has 1 of 2 runs"));
    assert!(desk.has("runs/ta051.run1.unfinished") && !desk.has("runs/ta051.run1.json"));
}
