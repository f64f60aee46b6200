//! Compiles the kernels with rust-cuda, taken from git.

use std::env;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf, absolute};

use anyhow::{Context, Result, ensure};

use crate::ptx;
use crate::shell::{Checked, command, files_below, root, write};

/// rust-cuda's last release is of 2021, and cannot compile today's Rust.
const REPOSITORY: &str = "https://github.com/Rust-GPU/rust-cuda";
const COMMIT: &str = "946c91f080770f30d42d7c706ac8185969274073";
/// That commit's `rustc_codegen_nvvm` is built against the internals of exactly this compiler.
const NIGHTLY: &str = "nightly-2026-04-02";
const HEADER: &str = "include/cuda.h";
/// `cuda_std` takes any later glam too, and does not compile with all of them.
const GLAM: &str = "0.30.9";
/// The first that knows compute capability 5.0. libNVVM writes its own, which older drivers refuse.
const PTX_VERSION: &str = "4.0";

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
    let cargo = |words: &str| command(&format!("rustup run {NIGHTLY} cargo {words}"));
    cargo(&format!("update glam --precise {GLAM}")).current_dir(&kernels).check()?;
    let (source, builder) = (root().join("xtask/rust-cuda"), folder.path().join("builder"));
    for file in files_below(&source)? {
        write(&builder.join(file.strip_prefix(&source)?), fs::read(&file)?)?;
    }
    let output = folder.path().join("kernels.ptx");
    let toolkit = toolkit().context("the toolkit is gone")?;
    cargo("run --release --")
        .args([&kernels, &output])
        .current_dir(builder)
        .env_remove("RUSTC")
        .envs(environment(folder.path(), &toolkit, env::var_os("LD_LIBRARY_PATH"))?)
        .check()?;
    let text = for_any_driver(&fs::read_to_string(output)?);
    ptx::stamp(&text, &format!("rust-cuda {COMMIT} on {NIGHTLY}"))
}

/// cuda_builder looks for its backend in the target folder from two working folders, so that must be
/// absolute. The backend opens libNVVM by its name alone.
fn environment(
    folder: &Path,
    toolkit: &Path,
    libraries: Option<OsString>,
) -> Result<[(&'static str, OsString); 2]> {
    let mut paths = vec![absolute(toolkit)?.join("nvvm/lib64")];
    paths.extend(libraries.iter().flat_map(env::split_paths));
    Ok([
        ("CARGO_TARGET_DIR", absolute(folder)?.join("target").into()),
        ("LD_LIBRARY_PATH", env::join_paths(paths)?),
    ])
}

/// Lowers the version, and drops the hints that need a later one. It also takes the size off the dynamic
/// shared array, which ptxas would make static.
fn for_any_driver(ptx: &str) -> String {
    let mend = |line: &str| match line.split_once('[') {
        Some((array, _)) if line.starts_with(".extern .shared") => format!("{array}[];\n"),
        _ if line.contains(".pragma \"used_bytes_mask") => String::new(),
        _ if line.starts_with(".version") => format!(".version {PTX_VERSION}\n"),
        _ => format!("{line}\n"),
    };
    ptx.lines().map(mend).collect()
}

/// The first that has a cuda.h, as rust-cuda chooses it.
fn toolkit() -> Option<PathBuf> {
    let named =
        ["CUDA_PATH", "CUDA_ROOT", "CUDA_TOOLKIT_ROOT_DIR"].into_iter().filter_map(env::var_os);
    let usual = ["/usr/lib/cuda", "/usr/local/cuda", "/opt/cuda"].map(PathBuf::from);
    named.map(PathBuf::from).chain(usual).find(|toolkit| toolkit.join(HEADER).is_file())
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
            toolkit().is_some_and(|toolkit| has_usable_nvvm(&toolkit)),
            "a CUDA toolkit 12, with libNVVM: set CUDA_PATH to it".into(),
        ),
        (
            env::var_os("LIBCLANG_PATH").is_some() || answer("/sbin/ldconfig -p").contains("libclang"),
            "libclang: install libclang-dev, or set LIBCLANG_PATH".into(),
        ),
        (
            !answer("pkg-config --modversion libcurl openssl").is_empty(),
            "the development files of curl and OpenSSL: install pkg-config, libcurl4-openssl-dev and libssl-dev".into(),
        ),
    ];
    needs.into_iter().filter_map(|(present, what)| (!present).then_some(what)).collect()
}

/// libNVVM 13 refuses compute capability 5.0.
fn has_usable_nvvm(toolkit: &Path) -> bool {
    let header = fs::read_to_string(toolkit.join(HEADER)).unwrap_or_default();
    let version = header
        .lines()
        .find_map(|line| line.strip_prefix("#define CUDA_VERSION")?.trim().parse().ok());
    toolkit.join("nvvm").is_dir() && version.is_some_and(|version: u32| version / 1000 == 12)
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
    fn the_version_is_lowered_and_the_shared_array_made_dynamic() {
        let ptx = ".version 8.8\n.extern .shared .align 16 .b8 own[16];\n\tld.u32 %r1, [%rd1];\n";
        let expected =
            ".version 4.0\n.extern .shared .align 16 .b8 own[];\n\tld.u32 %r1, [%rd1];\n";
        assert_eq!(for_any_driver(ptx), expected);
        assert_eq!(for_any_driver("\t.pragma \"used_bytes_mask 4095\";\n"), "");
    }

    #[test]
    fn the_builder_gets_absolute_paths_and_finds_libnvvm_first() {
        let [(_, target), (_, libraries)] =
            environment(Path::new("work"), Path::new("cuda"), Some("others".into())).unwrap();
        assert_eq!(target, absolute("work").unwrap().join("target"));
        let libraries: Vec<PathBuf> = env::split_paths(&libraries).collect();
        assert_eq!(libraries, [absolute("cuda").unwrap().join("nvvm/lib64"), "others".into()]);
    }

    #[test]
    fn only_toolkits_of_version_12_will_do() {
        let toolkit = tempfile::tempdir().unwrap();
        fs::create_dir(toolkit.path().join("nvvm")).unwrap();
        for (version, will_do) in [(11080, false), (12000, true), (12090, true), (13000, false)] {
            write(
                &toolkit.path().join(HEADER),
                format!("#pragma once\n#define CUDA_VERSION {version}\n"),
            )
            .unwrap();
            assert_eq!(has_usable_nvvm(toolkit.path()), will_do, "{version}");
        }
    }
}
