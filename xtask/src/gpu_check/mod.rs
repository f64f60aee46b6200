//! Everything that can be checked about the CUDA backend without a GPU.
//!
//! - NVIDIA's assembler takes the PTX for 18 architectures, with no spill and no stack frame.
//! - On the stand-in, the conformance suite passes on a usual and on a tiny device, and at each edge
//!   between two kernels. Tabu's fronts equal the scalar backend's.
//! - Each kernel has at least one *mutant*, a copy with a fault put in, and all are caught.
//! - The program has no link to the driver, and a program that uses cust itself can use pfsp too.
//! - Injected driver errors name their cause, keep the front found so far, and leak nothing.
//! - No waiting thread spins, and launches keep their bound under a watchdog.

mod driver;
mod kernels;
mod loops;
mod ptxas;
mod rig;

use std::fs;
use std::path::{Path, absolute};

use anyhow::{Context, Result, ensure};

use crate::ptx;
use crate::shell::{Checked, command, write};
use rig::Rig;

/// A device so small that 20 jobs take several tiles.
const SMALL_DEVICE: [(&str, &str); 2] = [("STAND_IN_THREADS", "7"), ("STAND_IN_SHARED", "8192")];
const SEARCH: &str =
    "solve ta001 --algorithm tabu --starts 3 --iterations 25 --seed 5 --format json";

pub(crate) fn run() -> Result<()> {
    let (shipped, rebuilt, rig) = (read_current(&ptx::shipped())?, ptx::build()?, Rig::build()?);
    println!("clippy, with the feature on and on the cuda_std layer");
    let features = "--features pfsp-cli/cuda,pfsp-examples/cuda,pfsp-benches/cuda";
    command(&format!("cargo clippy --quiet --workspace --all-targets {features} -- -D warnings"))
        .check()?;
    command("cargo clippy --quiet --package pfsp-kernels --features rust-cuda -- -D warnings")
        .check()?;

    loops::check(&ptx::shipped())?;
    check_kernels(&rig, &ptx::shipped())?;
    if rebuilt == shipped {
        println!("the rebuilt PTX equals the shipped one byte for byte, so one round checks both");
    } else {
        let path = rig.folder.join("rebuilt.ptx");
        write(&path, rebuilt)?;
        check_kernels(&rig, &path)?;
    }
    rig.check_driver()
}

/// For the PTX of another compiler.
pub(crate) fn run_on(path: &Path) -> Result<()> {
    check_kernels(&Rig::build()?, &absolute(path)?)
}

fn read_current(path: &Path) -> Result<String> {
    let name = path.display();
    let text = fs::read_to_string(path).with_context(|| format!("cannot read {name}"))?;
    ensure!(
        ptx::is_current(&text)?,
        "{name} is older than its source. Run `cargo xtask build-ptx`."
    );
    Ok(text)
}

fn check_kernels(rig: &Rig, path: &Path) -> Result<()> {
    println!("checking {}", path.display());
    let text = read_current(path)?;
    ptxas::check(path)?;
    // The shipped PTX takes the product's own way in.
    let replacement = (path != ptx::shipped())
        .then_some(("STAND_IN_PTX", path.to_str().context("the path is text")?));
    for device in [&[][..], &SMALL_DEVICE] {
        let settings: Vec<(&str, &str)> = device.iter().copied().chain(replacement).collect();
        rig.check_conformance(&settings)?;
        rig.check_fronts(&settings)?;
    }
    rig.check_mutants(&text)
}
