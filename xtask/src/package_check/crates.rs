//! The crates: installed, and depended on.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use super::{builder, run_main_job};
use crate::shell::{Checked, command, root, target_dir, write};

const PACKAGES: [&str; 20] = [
    "pfsp-step",
    "pfsp-calendar",
    "pfsp-core",
    "pfsp-pareto",
    "pfsp-backend",
    "pfsp-cuda",
    "pfsp-search",
    "pfsp-tabu",
    "pfsp-solver",
    "pfsp-settings",
    "pfsp-text",
    "pfsp-results",
    "pfsp-table",
    "pfsp-io",
    "pfsp-compare",
    "pfsp-plot",
    "pfsp-plan",
    "pfsp-json",
    "pfsp",
    "pfsp-cli",
];
const VERSION: &str = env!("CARGO_PKG_VERSION");

pub(super) fn check(outside: &Path, url: &str) -> Result<()> {
    unpack_packages(outside)?;
    let cargo = |words: &str, folder: &Path| {
        let mut cargo = builder(command(words), outside);
        cargo.current_dir(folder);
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

    let by_version = format!("pfsp-core = \"{VERSION}\"\npfsp-solver = \"{VERSION}\"");
    let with_json = |source: String| format!("pfsp = {{ {source}, features = [\"serde\"] }}");
    // Within `packages`, a version means the package there.
    let projects = [
        (packages.join("own-backend"), "own_backend", by_version),
        (packages.join("service"), "json_service", with_json(format!("version = \"{VERSION}\""))),
        (outside.join("service"), "json_service", with_json(format!("git = {url:?}"))),
    ];
    for (project, example, dependencies) in projects {
        println!("building the example {example} with {}", dependencies.replace('\n', " and "));
        let package = format!("[package]\nname = \"{example}\"\nedition = \"2021\"");
        write(
            &project.join("Cargo.toml"),
            format!("{package}\n\n[dependencies]\n{dependencies}\n"),
        )?;
        let source = fs::read(root().join(format!("examples/examples/{example}.rs")))?;
        write(&project.join("src/main.rs"), source)?;
        cargo("cargo run --quiet --release", &project).check()?;
    }

    println!("installing from a git URL");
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
