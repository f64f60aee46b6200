//! The stand-in driver, a `pfsp` that is linked against it, and what the two print.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::shell::{Checked, command, root, target_dir, write};

pub(crate) struct Rig {
    pub(crate) folder: PathBuf,
}

impl Rig {
    pub(crate) fn build() -> Result<Self> {
        command("cargo build --quiet --release --package cuda-stand-in").check()?;
        let rig = Self { folder: target_dir().join("gpu-check") };
        let library = fs::read(target_dir().join("release/libcuda_stand_in.so"))?;
        // One name for the linker, and one for the loader.
        write(&rig.folder.join("lib64/libcuda.so"), &library)?;
        write(&rig.folder.join("lib64/libcuda.so.1"), &library)?;
        rig.command(
            "cargo build --quiet --workspace --features pfsp-cli/cuda --bin pfsp --test device",
        )
        .check()?;
        fs::copy(target_dir().join("debug/pfsp"), rig.folder.join("pfsp"))?;
        Ok(rig)
    }

    pub(crate) fn link(&self, mut command: Command) -> Command {
        command
            .env("CUDA_LIBRARY_PATH", &self.folder)
            .env("LD_LIBRARY_PATH", self.folder.join("lib64"));
        command
    }

    pub(crate) fn command(&self, words: &str) -> Command {
        self.link(command(words))
    }

    pub(crate) fn pfsp(&self, arguments: &str, settings: &[(&str, &str)]) -> Result<Output> {
        let mut pfsp = self.link(Command::new(self.folder.join("pfsp")));
        Ok(pfsp
            .current_dir(root())
            .args(arguments.split(' '))
            .envs(settings.iter().copied())
            .output()?)
    }
}

pub(crate) fn log(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stderr[..], &output.stdout].concat()).into_owned()
}

/// A figure from the stand-in's ledger.
pub(crate) fn count(output: &Output, key: &str) -> Result<u64> {
    let log = log(output);
    let value = log
        .split_whitespace()
        .find_map(|word| word.strip_prefix(key)?.strip_prefix('=')?.parse().ok());
    value.with_context(|| format!("the stand-in did not report `{key}`:\n{log}"))
}

pub(crate) fn expect_clean(output: &Output, succeeds: bool) -> Result<()> {
    ensure!(
        output.status.code() == Some(i32::from(!succeeds)),
        "unexpected {}:\n{}",
        output.status,
        log(output)
    );
    ensure!(
        count(output, "leaked")? + count(output, "faults")? + count(output, "spins")? == 0,
        "the driver was misused:\n{}",
        log(output)
    );
    Ok(())
}

pub(crate) fn front(output: &Output) -> Result<Vec<Value>> {
    let result: Value = serde_json::from_slice(&output.stdout)?;
    result["front"]
        .as_array()
        .filter(|front| !front.is_empty())
        .cloned()
        .context("the result has no front")
}
