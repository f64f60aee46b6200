//! Outputs on a full disk, with little memory, and under a signal.

use std::fs;
use std::process::{Command, Stdio};

use crate::desk;
use crate::desk::Desk;

/// The status and the notes of a run under this limit of the shell's.
fn limited(desk: &Desk, limit: &str, arguments: &str) -> (Option<i32>, String) {
    let mut shell = Command::new("sh");
    shell.args([
        "-c",
        &format!("ulimit {limit}; exec \"$0\" {arguments}"),
        env!("CARGO_BIN_EXE_pfsp"),
    ]);
    let output = shell.current_dir(desk.path("")).output().unwrap();
    (output.status.code(), String::from_utf8(output.stderr).unwrap())
}

fn hidden_files(desk: &Desk) -> Vec<fs::DirEntry> {
    let entries = fs::read_dir(desk.path("")).unwrap().map(Result::unwrap);
    entries.filter(|entry| entry.file_name().to_string_lossy().starts_with('.')).collect()
}

#[test]
fn a_result_without_room_leaves_the_old_one() {
    let solve = "solve ta051 --iterations 1 --threads 1 --output plan.json";
    // The limit lies after the end of one, and within the other.
    for (old, is_linked) in
        [("old".into(), true), ("old ".repeat(9000), true), ("old".into(), false)]
    {
        let desk = Desk::empty();
        desk.write("plan.json", &old);
        if is_linked {
            fs::hard_link(desk.path("plan.json"), desk.path("link.json")).unwrap();
        }
        let (status, notes) = limited(&desk, "-f 2", solve);
        assert!(status == Some(1) && notes.contains("plan.json: cannot write it"), "{notes}");
        assert!(desk.read("plan.json") == old && hidden_files(&desk).is_empty());
        desk.run(solve, 0);
        desk.run(if is_linked { "merge link.json" } else { "merge plan.json" }, 0);
    }
}

#[test]
fn no_output_replaces_an_input_by_any_name() {
    let desk = desk();
    desk.run("solve plan.csv --iterations 3 --output first.json", 0);
    fs::copy(desk.path("first.json"), desk.path("second.json")).unwrap();
    fs::hard_link(desk.path("plan.csv"), desk.path("link.csv")).unwrap();
    let inputs = || ["plan.csv", "first.json", "second.json"].map(|name| desk.read(name));
    let before = inputs();
    for arguments in [
        "solve plan.csv --output link.csv",
        "evaluate plan.csv --schedule link.csv",
        "solve plan.csv --replan first.json --at 5 --save-settings first.json",
        "solve plan.csv --warm-start first.json --save-settings ./first.json",
        "evaluate plan.csv --result first.json --save-settings first.json",
        "merge first.json second.json --save-settings second.json",
        "bench ta001 first.json --output runs --save-settings first.json",
    ] {
        desk.fails(arguments, 1, "it is an input");
    }
    assert_eq!(inputs(), before);
    desk.fails("solve ta001 --output plan.csv --schedule link.csv", 1, "named for two outputs");
}

#[test]
fn a_signal_leaves_no_hidden_file() {
    use std::os::unix::process::ExitStatusExt;

    let desk = Desk::empty();
    desk.write(
        "shop.txt",
        &format!("2000 200\n{}", format!("{}\n", "7 ".repeat(2000)).repeat(200)),
    );
    let mut evaluate = desk.command("evaluate shop.txt --schedule table.csv");
    let child = evaluate.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    let mut kill = Command::new("sh");
    kill.args(["-c", &format!("read go; kill -TERM {}", child.id())]);
    let mut kill = kill.stdin(Stdio::piped()).spawn().unwrap();
    let is_begun =
        |entry: &fs::DirEntry| entry.metadata().is_ok_and(|file| file.is_file() && file.len() > 0);
    while !hidden_files(&desk).iter().any(is_begun) && !desk.path("table.csv").exists() {}
    drop(kill.stdin.take());
    kill.wait().unwrap();
    let status = child.wait_with_output().unwrap().status;
    assert!(status.signal() == Some(15) || status.success());
    assert!(hidden_files(&desk).is_empty());
    assert_eq!(desk.read("table.csv").lines().count(), 400_001);
}

#[cfg(target_os = "linux")]
#[test]
fn an_output_that_would_not_fit_in_memory_is_refused_before_the_search() {
    let desk = desk();
    for (output, cap) in [("--schedule big.xlsx", 2_000_000), ("--gantt big.svg", 800_000)] {
        let solve = format!("solve largest_shop.ods --time-limit 3600 --threads 1 {output}");
        let (status, notes) = limited(&desk, &format!("-v {cap}"), &solve);
        assert!(status == Some(1) && notes.contains("MiB of memory"), "{notes}");
    }
}
