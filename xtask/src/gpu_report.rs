//! For someone with a GPU: the conformance suite, and then the paper's speed-up test.

use std::process::Command;

use anyhow::{Context, Result};

use crate::rig::Rig;
use crate::shell::{Checked, command, target_dir};

/// They name the whole workspace, so that the dependencies have the features of the tests' build.
pub(crate) const DEVICE_TESTS: &str =
    "cargo test --quiet --workspace --features pfsp-cli/cuda --test device --test device_features";
const SPEEDS: &str =
    "cargo build --quiet --workspace --features pfsp-examples/cuda --example gpu_speedup";

/// Text for `docs/gpu.md`. With a rig, the device is the stand-in.
pub(crate) fn report(rig: Option<&Rig>) -> Result<String> {
    let cargo = |words: &str| match rig {
        Some(rig) => rig.command(words),
        None => command(&format!("{words} --release")),
    };
    eprintln!("building the CUDA backend");
    cargo(DEVICE_TESTS).arg("--no-run").check().context(
        "the CUDA backend cannot be built. docs/gpu.md says how the linker finds NVIDIA's driver",
    )?;
    eprintln!("running the conformance suite");
    cargo(DEVICE_TESTS)
        .stdout(std::io::stderr())
        .read()
        .context("the conformance suite did not pass, so no speed is measured")?;
    eprintln!("running the speed-up test");
    cargo(SPEEDS).check()?;
    let profile = if rig.is_some() { "debug" } else { "release" };
    let speeds = Command::new(target_dir().join(profile).join("examples/gpu_speedup"));
    let mut speeds = rig.iter().fold(speeds, |speeds, rig| rig.link(speeds));
    Ok(format!("The conformance suite passes. {}", speeds.read()?))
}
