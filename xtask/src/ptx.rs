//! Compiles the kernels with rustc's NVPTX target, and ties a PTX file to its source.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use sha2::{Digest, Sha256};

use crate::shell::{Checked, command, files_below, root, write};
use crate::toolchain::Toolchain;

/// Jump threading can copy a barrier into both sides of a divergent branch
/// (rust-lang/rust#137086), and ptxas accepts the result.
const RUSTFLAGS: &str = "-Ctarget-cpu=sm_50 -Zmir-enable-passes=-JumpThreading";
const PROFILE: &str = "[profile.release]\npanic = \"abort\"\nlto = \"fat\"\ncodegen-units = 1\n";
const WORKSPACE: &str = "[workspace]\nresolver = \"3\"\nmembers = [\"kernels-rs\"]\n\
    [workspace.package]\nedition = \"2024\"\nlicense = \"MIT OR Apache-2.0\"\n";
const STEP: &str = "crates/pfsp-step";
const STEP_MANIFEST: &str = "[package]\nname = \"pfsp-step\"\nedition.workspace = true\n";
const HASH_LINE: &str = "// Source: ";

pub(crate) fn shipped() -> PathBuf {
    root().join("crates/pfsp-cuda/kernels.ptx")
}

/// A static library with fat LTO is one module, so no linker is needed.
pub(crate) fn build() -> Result<String> {
    let toolchain = Toolchain::find()?;
    let folder = tempfile::tempdir()?;
    let output = folder.path().join("kernels.ptx");
    let mut cargo = command(
        "cargo rustc --quiet --release -Zbuild-std=core --target nvptx64-nvidia-cuda --crate-type staticlib --",
    );
    cargo.arg(format!("--emit=asm={}", output.display())).current_dir(stage(
        folder.path(),
        "",
        PROFILE,
    )?);
    cargo
        .env("RUSTFLAGS", RUSTFLAGS)
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .env("CARGO_TARGET_DIR", folder.path().join("target"));
    toolchain.apply(&mut cargo).check()?;
    stamp(&fs::read_to_string(output)?, &toolchain.version()?)
}

/// Copies the kernels' source into a workspace of its own, and returns the crate's folder. The two
/// texts are added to the crate's manifest and to the workspace's.
pub(crate) fn stage(folder: &Path, for_crate: &str, for_workspace: &str) -> Result<PathBuf> {
    for source in sources()? {
        let added = if source.ends_with("Cargo.toml") { for_crate } else { "" };
        write(&folder.join(&source), fs::read_to_string(root().join(&source))? + added)?;
    }
    write(&folder.join("Cargo.toml"), format!("{WORKSPACE}{for_workspace}"))?;
    write(&folder.join(STEP).join("Cargo.toml"), STEP_MANIFEST)?;
    Ok(folder.join("kernels-rs"))
}

/// Each kernel's name, and its text from that name on.
pub(crate) fn kernels(ptx: &str) -> impl Iterator<Item = (&str, &str)> {
    ptx.split(".entry ")
        .skip(1)
        .map(|code| (code.split('(').next().unwrap_or_default().trim(), code))
}

/// Refuses a PTX in which the compiler has copied or dropped a barrier.
fn check_barriers(ptx: &str) -> Result<()> {
    for (name, kernel) in kernels(ptx) {
        let expected = if name.contains("orders") { 1 } else { 3 };
        let found = kernel.matches("bar.sync").count() + kernel.matches("barrier.sync").count();
        ensure!(
            found == expected,
            "the kernel {name} has {found} barriers, and its source {expected}"
        );
    }
    Ok(())
}

pub(crate) fn stamp(ptx: &str, compiler: &str) -> Result<String> {
    check_barriers(ptx)?;
    Ok(format!(
        "// Made by `cargo xtask build-ptx` from kernels-rs. Do not edit.\n// Compiler: {compiler}\n{HASH_LINE}{}\n{ptx}",
        source_hash()?
    ))
}

/// Whether `ptx` was made from today's source, by whichever compiler.
pub(crate) fn is_current(ptx: &str) -> Result<bool> {
    Ok(ptx.lines().find_map(|line| line.strip_prefix(HASH_LINE)) == Some(&source_hash()?))
}

fn sources() -> Result<Vec<PathBuf>> {
    let mut files = files_below(&root().join("kernels-rs/src"))?;
    files.extend(files_below(&root().join(STEP).join("src"))?);
    files.retain(|file| file.extension().is_some_and(|extension| extension == "rs"));
    files.extend(
        ["kernels-rs/Cargo.toml", "crates/pfsp-cuda/src/abi.rs"].map(|file| root().join(file)),
    );
    files.iter().map(|file| Ok(file.strip_prefix(root())?.to_owned())).collect()
}

fn source_hash() -> Result<String> {
    let mut hash = Sha256::new().chain_update(RUSTFLAGS).chain_update(PROFILE);
    for source in sources()? {
        hash.update(fs::read(root().join(source))?);
    }
    Ok(hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copied_barrier_is_refused() {
        let ptx = fs::read_to_string(shipped()).unwrap();
        check_barriers(&ptx).unwrap();
        let copied = check_barriers(&ptx.replacen("bar.sync", "bar.sync 0; bar.sync", 1));
        assert!(copied.unwrap_err().to_string().contains("barriers"));
    }

    #[test]
    fn the_shipped_ptx_is_as_new_as_its_source() {
        let ptx = fs::read_to_string(shipped()).unwrap();
        assert!(is_current(&ptx).unwrap(), "run `cargo xtask build-ptx`");
        assert!(!is_current(&ptx.replace(HASH_LINE, &format!("{HASH_LINE}0"))).unwrap());
    }
}
