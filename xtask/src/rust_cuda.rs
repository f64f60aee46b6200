//! Compiles the kernels with rust-cuda's published release. This route has never been run to its end.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::ptx;
use crate::shell::{Checked, command, files_below, root, write};

/// `rustc_codegen_nvvm` 0.3 is built against the internals of exactly this compiler.
const NIGHTLY: &str = "nightly-2021-12-04";
const HEADER: &str = "include/cuda.h";

pub(crate) fn build() -> Result<String> {
    let missing = missing_tools();
    ensure!(
        missing.is_empty(),
        "cuda_builder 0.3.0 cannot be built here. Missing:\n- {}\nWithout --via, the same source is built with rustc's own NVPTX target.",
        missing.join("\n- ")
    );
    // Outside the checkout, whose workspace and configuration a cargo of 2021 cannot read.
    let folder = tempfile::tempdir()?;
    let kernels = ptx::stage(folder.path(), "[lib]\ncrate-type = [\"cdylib\", \"rlib\"]\n")?;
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
    ptx::stamp(&fs::read_to_string(output)?, &format!("cuda_builder 0.3.0 on {NIGHTLY}"))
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
            "a CUDA toolkit from 11.2 to 11.8, with libNVVM: set CUDA_PATH to it".into(),
        ),
    ];
    needs.into_iter().filter_map(|(present, what)| (!present).then_some(what)).collect()
}

/// `rustc_codegen_nvvm` 0.3 rejects the libNVVM of CUDA 12, and that before 11.2 is too old for it.
fn has_usable_nvvm(toolkit: &Path) -> bool {
    let header = fs::read_to_string(toolkit.join(HEADER)).unwrap_or_default();
    let version = header
        .lines()
        .find_map(|line| line.strip_prefix("#define CUDA_VERSION")?.trim().parse().ok());
    toolkit.join("nvvm").is_dir()
        && version.is_some_and(|version: u32| (11_020..11_090).contains(&version))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_toolkits_from_11_2_to_11_8_will_do() {
        let toolkit = tempfile::tempdir().unwrap();
        fs::create_dir(toolkit.path().join("nvvm")).unwrap();
        for (version, will_do) in [(11010, false), (11020, true), (11080, true), (12000, false)] {
            write(
                &toolkit.path().join(HEADER),
                format!("#pragma once\n#define CUDA_VERSION {version}\n"),
            )
            .unwrap();
            assert_eq!(has_usable_nvvm(toolkit.path()), will_do, "{version}");
        }
    }
}
