//! Counts the machine instructions in the kernels' inner loops, as an H100 would run them.

use std::collections::HashMap;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::ptxas;
use crate::shell::Checked;

const DISASSEMBLER: (&str, &str) = ("nvidia-cuda-nvdisasm==13.5.76", "nvidia/cu13/bin/nvdisasm");
const MOST_FOR_A_CELL: f64 = 3.2;
/// A shop's machines, and the kernels that serve it: without dates, and with them.
const SHOPS: [(usize, [&str; 2]); 2] =
    [(20, ["moves_on_20", "line_moves_on_20"]), (60, ["moves_on_64", "line_moves_on_64"])];

pub(super) fn check(ptx: &Path) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let cubin = folder.path().join("cubin");
    Command::new(ptxas::newest()?).arg("-arch=sm_90").arg(ptx).arg("-o").arg(&cubin).check()?;
    let nvdisasm = ptxas::install(DISASSEMBLER.0, DISASSEMBLER.1)?;
    let listing = Command::new(nvdisasm).arg("--print-code").arg(cubin).read()?;
    for (machines, kernels) in SHOPS {
        let [plain, dated] = kernels.map(|kernel| {
            let length = inner_loop(&listing, kernel, machines);
            length
                .map(|length| length as f64 / machines as f64)
                .with_context(|| format!("{kernel} has no loop over jobs"))
        });
        let (plain, dated) = (plain?, dated?);
        println!(
            "sm_90, {machines} machines: {plain:.2} instructions for a cell, and at most {dated:.2} with dates"
        );
        ensure!(plain <= MOST_FOR_A_CELL, "a cell should take at most {MOST_FOR_A_CELL}");
    }
    Ok(())
}

/// The instructions of the shortest loop that takes a job through all machines, in all its branches.
/// Each machine but the first takes a maximum.
fn inner_loop(listing: &str, kernel: &str, machines: usize) -> Option<usize> {
    let (_, code) = listing.split_once(&format!("\n.text.{kernel}:"))?;
    let (mut labels, mut instructions, mut loops) = (HashMap::new(), Vec::new(), Vec::new());
    for line in code.lines().map(str::trim).take_while(|line| !line.starts_with(".section")) {
        if let Some(label) = line.strip_suffix(':') {
            labels.insert(label, instructions.len());
        } else if line.starts_with("/*") {
            instructions.push(line);
            let target = line.split(['(', ')']).nth(1).filter(|_| line.contains(" BRA "));
            loops.extend(target.and_then(|label| Some(*labels.get(label)?..instructions.len())));
        }
    }
    let maxima = |body: &[&str]| body.iter().filter(|line| line.contains("MNMX")).count();
    let bodies = loops.into_iter().map(|span| &instructions[span]);
    bodies.filter(|body| maxima(body) + 1 >= machines).map(<[_]>::len).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_innermost_loop_with_a_whole_pass_is_counted() {
        let listing = "
.text.own:
.L_outer:
    /*00*/ MOV R1, R2 ;
.L_inner:
    /*10*/ VIMNMX.U32 R1, R2, R3, !PT ;
    /*20*/ @P0 BRA `(.L_later) ;
    /*30*/ VIMNMX.U32 R1, R2, R3, !PT ;
.L_later:
    /*40*/ @P0 BRA `(.L_inner) ;
    /*50*/ @P0 BRA `(.L_outer) ;
.L_idle:
    /*60*/ BRA `(.L_idle) ;
";
        assert_eq!(inner_loop(listing, "own", 3), Some(4));
        assert_eq!(inner_loop(listing, "own", 4), None);
        assert_eq!(inner_loop(listing, "other", 3), None);
    }
}
