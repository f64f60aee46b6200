//! A folder to run `pfsp` in.
#![allow(dead_code, reason = "each test program uses a part")]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;
use tempfile::TempDir;

pub(crate) struct Desk(TempDir);

/// Splits at spaces, but not within quotation marks.
fn words(line: &str) -> Vec<String> {
    let (mut words, mut quote) = (vec![String::new()], None);
    for c in line.trim().chars() {
        match (c, quote) {
            ('"' | '\'', None) => quote = Some(c),
            (_, Some(open)) if c == open => quote = None,
            (' ', None) => words.push(String::new()),
            _ => words.last_mut().unwrap().push(c),
        }
    }
    words.retain(|word| !word.is_empty());
    words
}

impl Desk {
    pub(crate) fn empty() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// With a copy of the files in a folder of the tests.
    pub(crate) fn with_fixtures(folder: &str) -> Self {
        let desk = Self::empty();
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder);
        for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
            fs::copy(entry.path(), desk.0.path().join(entry.file_name())).unwrap();
        }
        desk
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: &str) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_pfsp"));
        command.args(words(arguments)).current_dir(self.0.path());
        command
    }

    /// Standard output and then standard error of a run that must end with `status`.
    #[track_caller]
    pub(crate) fn run(&self, arguments: &str, status: i32) -> [String; 2] {
        let output = self.command(arguments).output().unwrap();
        let texts = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert_eq!(output.status.code(), Some(status), "pfsp {arguments}\n{}", texts[1]);
        texts
    }

    #[track_caller]
    pub(crate) fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.run(&format!("{arguments} --format json"), 0)[0]).unwrap()
    }

    /// Checks that the run ends with `status`, and has `words` on standard error.
    #[track_caller]
    pub(crate) fn fails(&self, arguments: &str, status: i32, words: &str) {
        let [_, notes] = self.run(arguments, status);
        assert!(notes.contains(words), "pfsp {arguments}\n{notes}");
    }

    #[track_caller]
    pub(crate) fn notes(&self, arguments: &str, words: &str) {
        self.fails(arguments, 0, words);
    }
}
