//! Outputs that would replace each other, an input, or what is printed. `cargo xtask cross-check` runs
//! the like on Windows.

use std::fs::{self, File};

use crate::desk::Desk;

#[test]
fn names_that_differ_in_case_collide_where_the_file_system_ignores_case() {
    let desk = Desk::empty();
    desk.write("Probe", "");
    let solve = "solve ta001 --iterations 1 --output Same.csv --schedule same.csv";
    if desk.path("probe").exists() {
        desk.fails(solve, 1, "same.csv: it is named for two outputs");
    } else {
        desk.run(solve, 0);
        assert!(
            desk.read("Same.csv").contains("makespan") && desk.read("same.csv").contains("start")
        );
    }
    let mut names = fs::read_dir(desk.path("")).unwrap().map(|entry| entry.unwrap().file_name());
    assert!(names.all(|name| !name.to_string_lossy().starts_with(".pfsp")));
}

#[test]
fn a_name_that_ends_in_a_separator_is_a_folder() {
    let desk = Desk::empty();
    desk.fails(
        &format!("solve ta001 --output new{}", std::path::MAIN_SEPARATOR),
        1,
        "it is a folder",
    );
}

#[test]
fn a_redirected_file_is_not_replaced() {
    let desk = Desk::empty();
    let notes = |command: &mut std::process::Command| {
        let output = command.output().unwrap();
        assert_eq!(output.status.code(), Some(1));
        String::from_utf8(output.stderr).unwrap()
    };
    desk.write("best.csv", "instance,makespan\nta001,1278\n");
    for arguments in [
        "solve ta001 --output x.csv",
        "bench ta001 --best-known best.csv --output runs --records x.csv",
    ] {
        let printed = File::create(desk.path("x.csv")).unwrap();
        assert!(
            notes(desk.command(arguments).stdout(printed))
                .contains("x.csv: standard output goes there too")
        );
    }
    desk.write("x.csv", "1,2,3\n4,5,6\n");
    let read = File::open(desk.path("x.csv")).unwrap();
    assert!(notes(desk.command("solve - --output x.csv").stdin(read)).contains("it is an input"));
    assert_eq!(desk.read("x.csv"), "1,2,3\n4,5,6\n");
}
