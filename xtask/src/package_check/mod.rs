//! Uses the packages as a stranger would, outside the checkout.

mod crates;
mod python;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::shell::{Checked, command, root, write};

/// What a package holds does not depend on its optimisation or its vector levels, which take most of a build.
const QUICK_BUILDS: &str = "-Copt-level=0 -Cdebug-assertions=off --cfg=disable_dispatch_avx512 \
    --cfg=disable_dispatch_avx2 --cfg=disable_dispatch_sse4_2";

pub(crate) fn run() -> Result<()> {
    let outside = tempfile::tempdir()?;
    let outside = outside.path();
    let repository = outside.join("repository");
    commit_working_tree(&repository)?;
    let url = format!("file://{}", repository.display());
    crates::check(outside, &url)?;
    python::check(outside, &repository, &url)
}

/// Gives all builds one folder, so that the dependencies are compiled once.
fn builder(mut command: Command, outside: &Path) -> Command {
    command
        .current_dir(outside)
        .env("CARGO_TARGET_DIR", outside.join("target"))
        .env("RUSTFLAGS", QUICK_BUILDS)
        .env_remove("CUDA_LIBRARY_PATH");
    command
}

/// A repository with the checkout's files as they are now, committed or not.
fn commit_working_tree(repository: &Path) -> Result<()> {
    for file in command("git ls-files -z --cached --others --exclude-standard")
        .read()?
        .split_terminator('\0')
    {
        if let Ok(content) = fs::read(root().join(file)) {
            write(&repository.join(file), content)?;
        }
    }
    let identity = "-c user.name=pfsp -c user.email=pfsp@example.invalid -c commit.gpgsign=false";
    for words in [
        "git init --quiet",
        "git add --all",
        &format!("git {identity} commit --quiet --message snapshot"),
    ] {
        command(words).current_dir(repository).check()?;
    }
    Ok(())
}

fn run_main_job(installation: &Path) -> Result<()> {
    let pfsp: PathBuf = installation.join("bin/pfsp");
    let output = Command::new(pfsp)
        .args(["solve", "ta041", "--format", "json"])
        .current_dir(installation)
        .read()?;
    let result: Value = serde_json::from_str(&output)?;
    let front = result["front"].as_array().context("the result has a front")?;
    ensure!(front.len() > 1 && result["instance"]["jobs"] == 50, "the main job gave no front");
    println!("pfsp solve ta041: {} points, best makespan {}", front.len(), front[0]["makespan"]);
    Ok(())
}
