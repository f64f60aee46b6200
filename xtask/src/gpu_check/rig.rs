//! The stand-in driver, the programs that run on it, and what they print.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::shell::{Checked, command, root, target_dir, write};

/// It names the whole workspace, so that the dependencies have the features of the tests' build.
const BUILD: &str = "cargo build --quiet --message-format json-render-diagnostics --workspace \
    --features pfsp-cli/cuda --bin pfsp --test device --test device_features --test device_kernels";

pub(super) struct Rig {
    pub(super) folder: PathBuf,
    /// What was built, by the name of its target.
    files: HashMap<String, PathBuf>,
}

impl Rig {
    pub(super) fn build() -> Result<Self> {
        command("cargo build --quiet --release --package cuda-stand-in").check()?;
        let folder = target_dir().join("gpu-check");
        let library = fs::read(target_dir().join("release/libcuda_stand_in.so"))?;
        // One name for the linker, and one for the loader.
        write(&folder.join("lib64/libcuda.so"), &library)?;
        write(&folder.join("lib64/libcuda.so.1"), &library)?;
        let mut files = HashMap::new();
        for line in command(BUILD).read()?.lines() {
            let built: Value = serde_json::from_str(line)?;
            let file = built["executable"].as_str().or(built["filenames"][0].as_str());
            if let Some((name, file)) = built["target"]["name"].as_str().zip(file) {
                files.insert(name.to_owned(), file.into());
            }
        }
        // Another build would put a pfsp without the feature in its place.
        fs::copy(target_dir().join("debug/pfsp"), folder.join("pfsp"))?;
        files.insert("pfsp".into(), folder.join("pfsp"));
        Ok(Self { folder, files })
    }

    pub(super) fn file(&self, target: &str) -> Result<&Path> {
        Ok(self.files.get(target).with_context(|| format!("{target} was not built"))?)
    }

    pub(super) fn on_stand_in(&self, mut command: Command) -> Command {
        command.current_dir(root()).env("LD_LIBRARY_PATH", self.folder.join("lib64"));
        command
    }

    pub(super) fn program(&self, target: &str) -> Result<Command> {
        Ok(self.on_stand_in(Command::new(self.file(target)?)))
    }

    pub(super) fn pfsp(&self, arguments: &str, settings: &[(&str, &str)]) -> Result<Output> {
        Ok(self
            .program("pfsp")?
            .args(arguments.split(' '))
            .envs(settings.iter().copied())
            .output()?)
    }
}

pub(super) fn log(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stderr[..], &output.stdout].concat()).into_owned()
}

/// A figure from the stand-in's ledger.
pub(super) fn count(output: &Output, key: &str) -> Result<u64> {
    let log = log(output);
    let value = log
        .split_whitespace()
        .find_map(|word| word.strip_prefix(key)?.strip_prefix('=')?.parse().ok());
    value.with_context(|| format!("the stand-in did not report `{key}`:\n{log}"))
}

pub(super) fn expect_clean(output: &Output, succeeds: bool) -> Result<()> {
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

pub(super) fn front(output: &Output) -> Result<Vec<Value>> {
    let result: Value = serde_json::from_slice(&output.stdout)?;
    result["front"]
        .as_array()
        .filter(|front| !front.is_empty())
        .cloned()
        .context("the result has no front")
}
