//! Runs the tutorial as it is written.

use crate::desk::Desk;

/// A `csv` block is saved under the file name before it, an `sh` block is run, and each line of a
/// `text` block must be in what the last command printed, up to any `…`.
#[test]
fn the_tutorials_commands_print_what_it_shows() {
    let tutorial =
        std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/tutorial.md"))
            .unwrap();
    let (desk, parts): (_, Vec<&str>) = (Desk::empty(), tutorial.split("```").collect());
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
    assert!(commands >= 5 && desk.path("floor.xlsx").exists());
}
