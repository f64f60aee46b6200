//! NVIDIA's assembler, which needs no GPU.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell::{Checked, cache, command};

/// A wheel, the assembler's place in it, and its architectures. CUDA 13 no longer has those before 7.5.
const ASSEMBLERS: [(&str, &str, &[u32]); 2] = [
    (
        "nvidia-cuda-nvcc-cu12==12.9.86",
        "nvidia/cuda_nvcc/bin/ptxas",
        &[50, 52, 53, 60, 61, 62, 70, 72],
    ),
    (
        "nvidia-cuda-nvcc==13.5.37",
        "nvidia/cu13/bin/ptxas",
        &[75, 80, 86, 87, 89, 90, 100, 103, 110, 120],
    ),
];

pub(super) fn newest() -> Result<PathBuf> {
    install(ASSEMBLERS[1].0, ASSEMBLERS[1].1)
}

/// The program at this place in a wheel.
pub(super) fn install(wheel: &str, place: &str) -> Result<PathBuf> {
    let folder = cache(&wheel.replace("==", "-"))?;
    let program = folder.join(place);
    if !program.is_file() {
        let mut pip = command("python3 -m pip install --quiet --no-deps --upgrade --target");
        pip.arg(&folder)
            .arg(wheel)
            .check()
            .context("NVIDIA's tools are fetched with Python's pip")?;
    }
    Ok(program)
}

/// Assembles `ptx` for every architecture, and prints each kernel's registers. Fails on a spill or a stack frame.
pub(super) fn check(ptx: &Path) -> Result<()> {
    ASSEMBLERS.into_iter().try_for_each(|(wheel, place, architectures)| {
        assemble(&install(wheel, place)?, ptx, architectures)
    })
}

fn assemble(ptxas: &Path, ptx: &Path, architectures: &[u32]) -> Result<()> {
    let folder = tempfile::tempdir()?;
    for architecture in architectures {
        let mut assemble = Command::new(ptxas);
        assemble.args([
            "--verbose",
            "--warning-as-error",
            "--warn-on-spills",
            "--warn-on-local-memory-usage",
        ]);
        let output = assemble
            .arg(format!("-arch=sm_{architecture}"))
            .arg(ptx)
            .arg("-o")
            .arg(folder.path().join("cubin"))
            .output()?;
        let log = String::from_utf8_lossy(&output.stderr);
        ensure!(
            output.status.success(),
            "ptxas refuses {} for sm_{architecture}:\n{log}",
            ptx.display()
        );
        let mut kernels = Vec::new();
        for report in log.split("Compiling entry function '").skip(1) {
            ensure!(
                report.contains(" 0 bytes stack frame, 0 bytes spill stores, 0 bytes spill loads"),
                "a kernel uses local memory on sm_{architecture}:\n{report}"
            );
            let registers = report.split_once("Used ").and_then(|(_, rest)| rest.split(' ').next());
            kernels.push(format!(
                "{} {}",
                report.split('\'').next().unwrap_or_default(),
                registers.context("ptxas reports registers")?
            ));
        }
        ensure!(!kernels.is_empty(), "ptxas found no kernel:\n{log}");
        println!(
            "sm_{architecture}: no spills and no stack frames; registers: {}",
            kernels.join(", ")
        );
    }
    Ok(())
}
