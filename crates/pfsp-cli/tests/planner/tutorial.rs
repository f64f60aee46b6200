//! Runs the tutorial, and the README's short form of it, as they are written.

use crate::desk::Desk;

fn page(path: &str) -> String {
    std::fs::read_to_string(format!("{}/../../{path}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

#[test]
fn the_tutorials_commands_print_what_it_shows() {
    assert!(follow(&page("docs/tutorial.md")) >= 5);
}

#[test]
fn the_readmes_plan_is_what_its_commands_print() {
    let readme = page("README.md");
    let section = readme.split("\n## ").find(|it| it.starts_with("From a spreadsheet")).unwrap();
    assert_eq!(follow(section), 2);
}

/// A `csv` block is saved under the file name before it, an `sh` block is run, and each line of a
/// `text` block must be in what the last command printed, up to any `…`. Returns the number of commands.
fn follow(page: &str) -> usize {
    let (desk, parts): (_, Vec<&str>) = (Desk::empty(), page.split("```").collect());
    let (mut printed, mut commands) = (String::new(), 0);
    for pair in parts.chunks_exact(2) {
        let (language, block) = pair[1].split_once('\n').unwrap();
        match language {
            "csv" => {
                desk.write(pair[0].rsplit('`').find(|word| word.ends_with(".csv")).unwrap(), block)
            }
            "sh" => {
                for command in block.replace("\\\n", "").lines() {
                    printed = desk.run(command.strip_prefix("pfsp ").unwrap(), 0).concat();
                    assert!(!printed.contains("warning:"), "{printed}");
                    commands += 1;
                }
            }
            _ => {
                for line in block.lines().flat_map(|line| line.split('…')) {
                    assert!(printed.contains(line), "{line}\nis not in\n{printed}");
                }
            }
        }
    }
    assert!(desk.path("floor.xlsx").exists());
    commands
}
