//! The product on other platforms, under emulation: it must find the fronts that it finds here.

mod arm;
mod windows;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::shell::{Checked, command, root, target_dir};
use crate::toolchain::Toolchain;

/// Between them: both algorithms, the beams, the exact method, a line, a workbook and a calendar.
const SEARCHES: [&str; 6] = [
    "ta001 --algorithm tabu --iterations 200 --seed 3",
    "ta051 --algorithm tabu --iterations 10",
    "ta041 --iterations 150 --seed 1",
    "line.json --objectives makespan,weighted-tardiness --iterations 100",
    "plan.csv --iterations 100 --start 2027-01-08T09:00 --hours 08:00-16:00",
    "template.xlsx --objectives makespan,tardiness --iterations 100",
];

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub(crate) enum Platform {
    /// Linux on 64-bit ARM, under qemu
    Arm,
    /// Windows on x86-64, under wine
    Windows,
}

/// A folder with the inputs, and what the native program makes of each search.
struct Desk {
    folder: tempfile::TempDir,
    expected: Vec<[String; 2]>,
}

pub(crate) fn run(only: Option<Platform>) -> Result<()> {
    let desk = Desk::new()?;
    if only != Some(Platform::Windows) {
        arm::check(&desk)?;
    }
    if only != Some(Platform::Arm) {
        windows::check(&desk)?;
    }
    Ok(())
}

impl Desk {
    fn new() -> Result<Self> {
        println!("building for this machine");
        command("cargo build --quiet --release --package pfsp-cli").check()?;
        let native = || Command::new(target_dir().join("release/pfsp"));
        let mut desk = Self { folder: tempfile::tempdir()?, expected: Vec::new() };
        for file in ["line.json", "plan.csv"] {
            fs::copy(root().join("examples").join(file), desk.path().join(file))?;
        }
        native().args(["template", "template.xlsx"]).current_dir(desk.path()).check()?;
        desk.expected =
            SEARCHES.iter().map(|search| desk.solve(native(), search)).collect::<Result<_>>()?;
        Ok(desk)
    }

    fn path(&self) -> &Path {
        self.folder.path()
    }

    /// The front and the knee's timetable.
    fn solve(&self, mut pfsp: Command, search: &str) -> Result<[String; 2]> {
        let flags = format!("solve {search} --threads 2 --format csv --schedule timetable.csv");
        let output = pfsp.args(flags.split(' ')).current_dir(self.path()).output()?;
        ensure!(
            output.status.success(),
            "{pfsp:?}: {}\n{}",
            output.status,
            String::from_utf8_lossy(&output.stderr)
        );
        let path = self.path().join("timetable.csv");
        let timetable = fs::read_to_string(&path)?;
        fs::remove_file(path)?;
        Ok([String::from_utf8(output.stdout)?, timetable])
    }

    fn compare(&self, platform: &str, pfsp: impl Fn() -> Command) -> Result<()> {
        for (search, expected) in SEARCHES.iter().zip(&self.expected) {
            let found = self.solve(pfsp(), search)?;
            ensure!(
                found == *expected,
                "on {platform}, `pfsp solve {search}` gives\n{found:?}\nand not\n{expected:?}"
            );
        }
        println!(
            "{platform}: the fronts and timetables of {} searches equal the native ones",
            SEARCHES.len()
        );
        Ok(())
    }
}

/// A build for another target, which compiles the standard library too.
struct Cross {
    target: &'static str,
    linker: &'static str,
}

impl Cross {
    fn cargo(&self, words: &str) -> Result<Command> {
        let Self { target, linker } = self;
        let mut cargo = command(&format!(
            "cargo {words} --quiet --locked --release -Zbuild-std --target {target}"
        ));
        cargo
            .arg(format!("--config=target.{target}.linker='{linker}'"))
            .env("CARGO_TARGET_DIR", folder());
        Toolchain::find()?.apply(&mut cargo);
        Ok(cargo)
    }

    fn build(&self, program: &str) -> Result<PathBuf> {
        println!("building for {}", self.target);
        self.cargo("build --package pfsp-cli")?.check()?;
        Ok(folder().join(self.target).join("release").join(program))
    }
}

/// Apart from the usual builds, since the compiler may be another.
fn folder() -> PathBuf {
    target_dir().join("cross-check")
}
