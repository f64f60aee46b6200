//! NVIDIA's assembler, which needs no GPU.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::shell::{Checked, cache, command};

const WHEEL: &str = "nvidia-cuda-nvcc==13.5.37";
const ARCHITECTURES: [u32; 10] = [75, 80, 86, 87, 89, 90, 100, 103, 110, 120];

fn install() -> Result<PathBuf> {
    let folder = cache(&WHEEL.replace("==", "-"))?;
    let ptxas = folder.join("nvidia/cu13/bin/ptxas");
    if !ptxas.is_file() {
        let mut pip = command("python3 -m pip install --quiet --no-deps --upgrade --target");
        pip.arg(&folder).arg(WHEEL).check().context("ptxas is fetched with Python's pip")?;
    }
    Ok(ptxas)
}

/// Assembles `ptx` for every architecture, and prints each kernel's registers. Fails on a spill.
pub(crate) fn check(ptx: &Path) -> Result<()> {
    let (ptxas, folder) = (install()?, tempfile::tempdir()?);
    for architecture in ARCHITECTURES {
        let mut assemble = Command::new(&ptxas);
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
                report.contains(" 0 bytes spill stores, 0 bytes spill loads"),
                "a kernel spills on sm_{architecture}:\n{report}"
            );
            let registers = report.split_once("Used ").and_then(|(_, rest)| rest.split(' ').next());
            kernels.push(format!(
                "{} {}",
                report.split('\'').next().unwrap_or_default(),
                registers.context("ptxas reports registers")?
            ));
        }
        ensure!(!kernels.is_empty(), "ptxas found no kernel:\n{log}");
        println!("sm_{architecture}: no spills; registers: {}", kernels.join(", "));
    }
    Ok(())
}
