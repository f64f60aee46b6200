//! The binary, as its users run it.

mod bench;
mod files;
#[cfg(unix)]
mod signals;
mod solve;

use std::fs;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

const PLAN: &str =
    "Order,Saw,Weld,Paint\nFrame,5,9,8\nAxle,9,3,10\nLever,9,4,5\nWheel,4,8,8\nPin,1,6,1.5\n";

/// An empty folder to run `pfsp` in, but for `plan.csv`.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("plan.csv", PLAN);
        desk
    }

    fn write(&self, name: &str, content: &str) {
        fs::write(self.0.path().join(name), content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn has(&self, name: &str) -> bool {
        self.0.path().join(name).exists()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pfsp"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    /// Standard output and standard error of a run that must end with `status`.
    fn run(&self, arguments: &str, status: i32) -> (String, String) {
        let output = self.command(arguments).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "pfsp {arguments}\n{err}");
        (out, err)
    }

    fn ok(&self, arguments: &str) -> String {
        self.run(arguments, 0).0
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --format json"))).unwrap()
    }

    /// Checks that the run fails, with `message` in one last line.
    fn fails(&self, arguments: &str, message: &str) {
        let (_, err) = self.run(arguments, 1);
        let last = err.lines().last().unwrap();
        assert!(last.starts_with("error: ") && last.contains(message), "pfsp {arguments}\n{err}");
    }
}

fn points(result: &Value) -> Vec<[u64; 2]> {
    let point = |entry: &Value| ["makespan", "flowtime"].map(|key| entry[key].as_u64().unwrap());
    result["front"].as_array().unwrap().iter().map(point).collect()
}
