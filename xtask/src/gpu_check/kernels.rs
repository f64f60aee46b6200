//! The kernels' answers on the stand-in, and whether a wrong kernel would be noticed.

use anyhow::{Context, Result, ensure};

use super::SEARCH;
use super::rig::{Rig, expect_clean, front, log};
use crate::ptx;
use crate::shell::write;

/// Which of a kernel's occurrences of some text a mutant changes.
#[derive(Clone, Copy)]
enum Which {
    First,
    Last,
    All,
    /// A kernel's first minimum is that of its first change.
    AllButFirst,
}

/// The fault, the text that is changed, what it becomes, which occurrences, and how the fault shows.
type Mutant = (&'static str, &'static str, &'static str, Which, &'static str);

const WRONG_MOVE: &str = "the table's Move";
const WRONG_ORDER: &str = "the point of";

fn mutants(kernel: &str) -> Vec<Mutant> {
    use Which::*;
    let wrong = if kernel.contains("orders") { WRONG_ORDER } else { WRONG_MOVE };
    let mut mutants = match kernel {
        "choose" => {
            return vec![(
                "a removed barrier",
                "bar.sync",
                "// bar.sync",
                First,
                "uninitialised read",
            )];
        }
        "moves_on_8" => vec![
            ("a removed barrier", "bar.sync", "// bar.sync", First, "uninitialised read"),
            ("a wrong thread index", "%tid.x", "0", First, wrong),
            ("an index past a buffer", "+8]", "+80000]", First, "out of bounds"),
            ("a wrong block index", "%ctaid.x", "0", First, wrong),
            ("an unknown instruction", "max.u32", "sad.u32", First, "unknown instruction"),
        ],
        "line_moves_32" | "line_moves_on_20" => {
            vec![("a wrong tardiness", "max.u64", "min.u64", All, wrong)]
        }
        "rule_moves_32" | "rule_orders_32" => {
            vec![("a wrong station or place", "min.u32", "max.u32", AllButFirst, wrong)]
        }
        _ => Vec::new(),
    };
    mutants.push(match kernel {
        _ if kernel.contains("_on_") => ("a wrong last machine", "max.u32", "min.u32", Last, wrong),
        _ if kernel.ends_with("32") => ("a wrong recurrence", "max.u32", "min.u32", All, wrong),
        _ => ("a wrong recurrence", "max.u64", "min.u64", All, wrong),
    });
    mutants
}

fn mutate(code: &str, from: &str, to: &str, which: Which) -> Option<String> {
    let (before, after) = match which {
        Which::First => code.split_once(from)?,
        Which::Last => code.rsplit_once(from)?,
        Which::AllButFirst => {
            let (before, after) = code.split_once(from)?;
            return Some(format!("{before}{from}{}", mutate(after, from, to, Which::All)?));
        }
        Which::All => return code.contains(from).then(|| code.replace(from, to)),
    };
    Some(format!("{before}{to}{after}"))
}

impl Rig {
    pub(super) fn check_conformance(&self, settings: &[(&str, &str)]) -> Result<()> {
        for test in ["device", "device_features", "device_kernels"] {
            let output =
                self.program(test)?.arg("--quiet").envs(settings.iter().copied()).output()?;
            print!("{}", String::from_utf8_lossy(&output.stdout));
            expect_clean(&output, true)?;
        }
        Ok(())
    }

    pub(super) fn check_fronts(&self, settings: &[(&str, &str)]) -> Result<()> {
        let on_a_line = ["makespan,flowtime", "flowtime,weighted-tardiness"].map(|pair| {
            format!("solve examples/line.json --objectives {pair} --algorithm tabu --starts 3 --iterations 10 --format json")
        });
        let others = [
            SEARCH,
            "solve ta031 --algorithm tabu --starts 2 --iterations 3 --format json",
            "solve examples/line.json --stations Paint=2 --buffers 1 --lag 20 --down Prime=60..100 --first 3 --algorithm tabu --starts 2 --iterations 8 --format json",
            "solve examples/plan.csv --max-wait 0:10 --algorithm tabu --starts 2 --iterations 8 --format json",
        ];
        for search in others.into_iter().chain(on_a_line.iter().map(String::as_str)) {
            let on_gpu = self.pfsp(&format!("{search} --backend cuda"), settings)?;
            expect_clean(&on_gpu, true)?;
            let scalar = self.pfsp(&format!("{search} --backend scalar"), &[])?;
            ensure!(
                front(&on_gpu)? == front(&scalar)?,
                "`pfsp {search}` finds another front on cuda than on scalar"
            );
        }
        println!("cuda and scalar find the same tabu fronts");
        Ok(())
    }

    /// Shows that the tests reach each kernel, and that they and the stand-in can fail.
    pub(super) fn check_mutants(&self, text: &str) -> Result<()> {
        let (path, mut caught) = (self.folder.join("mutant.ptx"), 0);
        for (kernel, code) in ptx::kernels(text) {
            for (fault, from, to, which, symptom) in mutants(kernel) {
                let mutant = mutate(code, from, to, which)
                    .with_context(|| format!("{kernel} has no `{from}`"))?;
                write(&path, text.replacen(code, &mutant, 1))?;
                let output = self.program("device_kernels")?.env("STAND_IN_PTX", &path).output()?;
                let log = log(&output);
                ensure!(
                    !output.status.success() && log.contains(symptom),
                    "{fault} in {kernel} was not caught as `{symptom}`:\n{log}"
                );
                caught += 1;
            }
        }
        println!("all {caught} mutants are caught, of which each kernel has at least one");
        Ok(())
    }
}
