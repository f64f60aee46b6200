//! Uses the packages as a stranger would, outside the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::shell::{Checked, command, root, target_dir, write};

const PACKAGES: [&str; 12] = [
    "pfsp-calendar",
    "pfsp-core",
    "pfsp-pareto",
    "pfsp-backend",
    "pfsp-cuda",
    "pfsp-search",
    "pfsp-tabu",
    "pfsp-solver",
    "pfsp-io",
    "pfsp-compare",
    "pfsp-plot",
    "pfsp-cli",
];
const VERSION: &str = env!("CARGO_PKG_VERSION");

pub(crate) fn run() -> Result<()> {
    let outside = tempfile::tempdir()?;
    let outside = outside.path();
    unpack_packages(outside)?;
    let cargo = |words: &str, folder: &Path| {
        let mut cargo = command(words);
        // One folder for all builds, so that the dependencies are compiled once.
        cargo
            .current_dir(folder)
            .env("CARGO_TARGET_DIR", outside.join("target"))
            .env_remove("CUDA_LIBRARY_PATH");
        cargo
    };

    println!("installing from the packages");
    let packages = outside.join("packages");
    cargo("cargo install --quiet --root ../from-packages --path", &packages)
        .arg(format!("pfsp-cli-{VERSION}"))
        .check()?;
    run_main_job(&outside.join("from-packages"))?;
    cargo("cargo build --quiet --release", &packages.join(format!("pfsp-cuda-{VERSION}")))
        .check()?;

    println!("building a project that brings its own backend");
    let project = packages.join("own-backend");
    let dependencies = format!("pfsp-core = \"{VERSION}\"\npfsp-solver = \"{VERSION}\"");
    write(
        &project.join("Cargo.toml"),
        format!(
            "[package]\nname = \"own-backend\"\nedition = \"2021\"\n\n[dependencies]\n{dependencies}\n"
        ),
    )?;
    write(
        &project.join("src/main.rs"),
        fs::read(root().join("examples/examples/own_backend.rs"))?,
    )?;
    cargo("cargo run --quiet --release", &project).check()?;

    println!("installing from a git URL");
    let repository = outside.join("repository");
    commit_working_tree(&repository)?;
    let url = format!("file://{}", repository.display());
    cargo("cargo install --quiet --locked --root from-git pfsp-cli --git", outside)
        .arg(url)
        .check()?;
    run_main_job(&outside.join("from-git"))
}

/// Unpacks the packages into `packages`, where they stand in for the registry's.
fn unpack_packages(outside: &Path) -> Result<()> {
    let selection = PACKAGES.into_iter().flat_map(|package| ["--package", package]);
    command("cargo package --quiet --allow-dirty --no-verify").args(selection).check()?;
    let (packages, mut patches) = (outside.join("packages"), String::from("[patch.crates-io]\n"));
    fs::create_dir(&packages)?;
    for package in PACKAGES {
        let name = format!("{package}-{VERSION}");
        command("tar -xzf")
            .arg(target_dir().join(format!("package/{name}.crate")))
            .current_dir(&packages)
            .check()?;
        let folder = packages.join(&name);
        let ptx = (package == "pfsp-cuda").then_some("kernels.ptx");
        for file in ["README.md", "LICENSE-MIT", "LICENSE-APACHE"].into_iter().chain(ptx) {
            ensure!(
                fs::read(folder.join(file)).is_ok_and(|content| content.len() > 100),
                "the package {package} lacks {file}"
            );
        }
        patches += &format!("{package} = {{ path = {:?} }}\n", folder.display().to_string());
    }
    write(&packages.join(".cargo/config.toml"), patches)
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
