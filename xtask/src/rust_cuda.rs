//! Compiles the kernels with rust-cuda, taken from git. This route has never been run to its end.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::ptx;
use crate::shell::{Checked, command, files_below, root, write};

/// rust-cuda's last release is of 2021, and cannot compile today's Rust.
const REPOSITORY: &str = "https://github.com/Rust-GPU/rust-cuda";
const COMMIT: &str = "946c91f080770f30d42d7c706ac8185969274073";
/// That commit's `rustc_codegen_nvvm` is built against the internals of exactly this compiler.
const NIGHTLY: &str = "nightly-2026-04-02";
const HEADER: &str = "include/cuda.h";

pub(crate) fn build() -> Result<String> {
    let missing = missing_tools();
    ensure!(
        missing.is_empty(),
        "cuda_builder cannot be built here. Missing:\n- {}\nWithout --via, the same source is built with rustc's own NVPTX target.",
        missing.join("\n- ")
    );
    // Outside the checkout, so that nothing in its workspace depends on git.
    let folder = tempfile::tempdir()?;
    let patch =
        format!("[patch.crates-io]\ncuda_std = {{ git = \"{REPOSITORY}\", rev = \"{COMMIT}\" }}\n");
    let library = "\n[lib]\ncrate-type = [\"cdylib\", \"rlib\"]\n";
    let kernels = ptx::stage(&folder.path().join("source"), library, &patch)?;
    let (source, builder) = (root().join("xtask/rust-cuda"), folder.path().join("builder"));
    for file in files_below(&source)? {
        write(&builder.join(file.strip_prefix(&source)?), fs::read(&file)?)?;
    }
    let output = folder.path().join("kernels.ptx");
    let mut cargo = command(&format!("rustup run {NIGHTLY} cargo run --release --"));
    cargo
        .arg(kernels)
        .arg(&output)
        .current_dir(builder)
        .env_remove("RUSTC")
        .env_remove("CARGO_TARGET_DIR")
        .check()?;
    ptx::stamp(&fs::read_to_string(output)?, &format!("rust-cuda {COMMIT} on {NIGHTLY}"))
}

fn missing_tools() -> Vec<String> {
    let answer = |words: &str| {
        let output = command(words)
            .env("RUSTUP_AUTO_INSTALL", "0")
            .output()
            .ok()
            .filter(|output| output.status.success());
        output
            .map(|output| String::from_utf8_lossy(&output.stdout).into_owned())
            .unwrap_or_default()
    };
    let components = if answer("rustup toolchain list").contains(NIGHTLY) {
        answer(&format!("rustup component list --installed --toolchain {NIGHTLY}"))
    } else {
        String::new()
    };
    let llvm_config = env::var("LLVM_CONFIG").unwrap_or("llvm-config".into());
    // The first that has a cuda.h, as rust-cuda chooses it.
    let named =
        ["CUDA_PATH", "CUDA_ROOT", "CUDA_TOOLKIT_ROOT_DIR"].into_iter().filter_map(env::var_os);
    let toolkit =
        (named.map(PathBuf::from).chain(["/usr/local/cuda", "/opt/cuda"].map(PathBuf::from)))
            .find(|toolkit| toolkit.join(HEADER).is_file());
    let needs = [
        (
            ["rust-src", "rustc-dev", "llvm-tools"]
                .iter()
                .all(|component| components.contains(component)),
            format!(
                "Rust {NIGHTLY}: rustup toolchain install {NIGHTLY} -c rust-src -c rustc-dev -c llvm-tools-preview"
            ),
        ),
        (
            answer(&format!("{llvm_config} --version")).starts_with("7."),
            "LLVM 7: set LLVM_CONFIG to its llvm-config".into(),
        ),
        (
            toolkit.is_some_and(|toolkit| has_usable_nvvm(&toolkit)),
            "a CUDA toolkit from 12.0 on, with libNVVM: set CUDA_PATH to it".into(),
        ),
    ];
    needs.into_iter().filter_map(|(present, what)| (!present).then_some(what)).collect()
}

fn has_usable_nvvm(toolkit: &Path) -> bool {
    let header = fs::read_to_string(toolkit.join(HEADER)).unwrap_or_default();
    let version = header
        .lines()
        .find_map(|line| line.strip_prefix("#define CUDA_VERSION")?.trim().parse().ok());
    toolkit.join("nvvm").is_dir() && version.is_some_and(|version: u32| version >= 12_000)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_builder_and_the_kernels_take_the_same_commit() {
        let manifest = fs::read_to_string(root().join("xtask/rust-cuda/Cargo.toml")).unwrap();
        assert!(manifest.contains(&format!("git = \"{REPOSITORY}\", rev = \"{COMMIT}\"")));
    }

    #[test]
    fn only_toolkits_from_12_on_will_do() {
        let toolkit = tempfile::tempdir().unwrap();
        fs::create_dir(toolkit.path().join("nvvm")).unwrap();
        for (version, will_do) in [(11080, false), (12000, true), (13000, true)] {
            write(
                &toolkit.path().join(HEADER),
                format!("#pragma once\n#define CUDA_VERSION {version}\n"),
            )
            .unwrap();
            assert_eq!(has_usable_nvvm(toolkit.path()), will_do, "{version}");
        }
    }
}
