//! Everything that can be checked about the CUDA backend without a GPU.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::shell::{Checked, command, root, target_dir, write};
use crate::{ptx, ptxas};

const DEVICE_TESTS: &str =
    "cargo test --quiet --package pfsp-cuda --features cuda --test device --test device_features";
/// A device so small that 20 jobs take several tiles.
const SMALL_DEVICE: [(&str, &str); 2] = [("STAND_IN_THREADS", "7"), ("STAND_IN_SHARED", "8192")];
const SEARCH: &str =
    "solve ta001 --algorithm tabu --starts 3 --iterations 25 --seed 5 --format json";

/// The stand-in driver, and a `pfsp` that is linked against it.
struct Rig {
    folder: PathBuf,
}

pub(crate) fn run() -> Result<()> {
    let shipped = fs::read_to_string(ptx::shipped())?;
    ensure!(
        ptx::is_current(&shipped)?,
        "the shipped PTX is older than its source. Run `cargo xtask build-ptx`."
    );
    let rebuilt = ptx::build()?;
    let rig = Rig::build()?;

    println!("clippy, with the feature on and on the cuda_std layer");
    let features = "--features pfsp-cli/cuda,pfsp-examples/cuda,pfsp-benches/cuda";
    rig.command(&format!(
        "cargo clippy --quiet --workspace --all-targets {features} -- -D warnings"
    ))
    .check()?;
    command("cargo clippy --quiet --package pfsp-kernels --features rust-cuda -- -D warnings")
        .check()?;

    let mut versions = vec![("shipped", &shipped)];
    if rebuilt == shipped {
        println!("the rebuilt PTX equals the shipped one byte for byte, so one round checks both");
    } else {
        versions.push(("rebuilt", &rebuilt));
    }
    for (name, text) in versions {
        println!("checking the {name} PTX");
        let path = rig.folder.join(format!("{name}.ptx"));
        write(&path, text)?;
        ptxas::check(&path)?;
        // The shipped PTX takes the product's own way in.
        let replacement = (name == "rebuilt")
            .then_some(("STAND_IN_PTX", path.to_str().context("the path is text")?));
        for device in [&[][..], &SMALL_DEVICE] {
            let settings: Vec<(&str, &str)> = device.iter().copied().chain(replacement).collect();
            rig.check_conformance(&settings)?;
            rig.check_fronts(&settings)?;
        }
        rig.check_mutants(text)?;
    }
    rig.check_injected_errors()?;
    rig.print_traffic()
}

impl Rig {
    fn build() -> Result<Self> {
        command("cargo build --quiet --release --package cuda-stand-in").check()?;
        let rig = Self { folder: target_dir().join("gpu-check") };
        let library = fs::read(target_dir().join("release/libcuda_stand_in.so"))?;
        // One name for the linker, and one for the loader.
        write(&rig.folder.join("lib64/libcuda.so"), &library)?;
        write(&rig.folder.join("lib64/libcuda.so.1"), &library)?;
        rig.command("cargo build --quiet --package pfsp-cli --features cuda").check()?;
        fs::copy(target_dir().join("debug/pfsp"), rig.folder.join("pfsp"))?;
        Ok(rig)
    }

    fn link(&self, mut command: Command) -> Command {
        command
            .env("CUDA_LIBRARY_PATH", &self.folder)
            .env("LD_LIBRARY_PATH", self.folder.join("lib64"));
        command
    }

    fn command(&self, words: &str) -> Command {
        self.link(command(words))
    }

    fn pfsp(&self, arguments: &str, settings: &[(&str, &str)]) -> Result<Output> {
        let mut pfsp = self.link(Command::new(self.folder.join("pfsp")));
        Ok(pfsp
            .current_dir(root())
            .args(arguments.split(' '))
            .envs(settings.iter().copied())
            .output()?)
    }

    fn check_conformance(&self, settings: &[(&str, &str)]) -> Result<()> {
        let output = self.command(DEVICE_TESTS).envs(settings.iter().copied()).output()?;
        print!("{}", String::from_utf8_lossy(&output.stdout));
        expect_clean(&output, true)
    }

    fn check_fronts(&self, settings: &[(&str, &str)]) -> Result<()> {
        let on_a_line = ["makespan,flowtime", "flowtime,weighted-tardiness"].map(|pair| {
            format!("solve examples/line.json --objectives {pair} --algorithm tabu --starts 3 --iterations 10 --format json")
        });
        let plain =
            [SEARCH, "solve ta031 --algorithm tabu --starts 2 --iterations 3 --format json"];
        for search in plain.into_iter().chain(on_a_line.iter().map(String::as_str)) {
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

    /// Shows that the conformance suite and the stand-in can fail.
    fn check_mutants(&self, ptx: &str) -> Result<()> {
        let plain = [
            ("a removed barrier", "bar.sync", "// bar.sync", 1, "uninitialised read"),
            ("a wrong thread index", "%tid.x", "%ntid.x", 1, "the table's Move"),
            ("an index past a buffer", "+8]", "+80000]", 1, "out of bounds"),
            ("a wrong block index", "%ctaid.x", "0", 1, "the table's Move"),
            ("a wrong recurrence", "max.u32", "min.u32", usize::MAX, "the table's Move"),
            ("an unknown instruction", "max.u32", "sad.u32", 1, "unknown instruction"),
        ];
        let line = [
            ("a wrong recurrence on a line", "max.u32", "min.u32", usize::MAX, "the table's Move"),
            (
                "earliness counted as tardiness",
                "max.s64",
                "min.s64",
                usize::MAX,
                "the table's Move",
            ),
        ];
        let mutants = (plain.map(|mutant| (".entry moves_32", mutant)).into_iter())
            .chain(line.map(|mutant| (".entry line_moves_32", mutant)));
        let path = self.folder.join("mutant.ptx");
        for (entry, (fault, from, to, count, symptom)) in mutants {
            let (before, kernel) =
                ptx.split_once(entry).with_context(|| format!("the PTX has {entry}"))?;
            // Only this kernel is changed.
            let (kernel, after) = kernel.split_at(kernel.find(".entry").unwrap_or(kernel.len()));
            write(&path, format!("{before}{entry}{}{after}", kernel.replacen(from, to, count)))?;
            let output = self
                .command(DEVICE_TESTS)
                .arg("the_backend_conforms")
                .env("STAND_IN_PTX", &path)
                .output()?;
            let log = log(&output);
            ensure!(
                !output.status.success() && log.contains(symptom),
                "{fault} was not caught as `{symptom}`:\n{log}"
            );
            println!("caught {fault}");
        }
        Ok(())
    }

    fn check_injected_errors(&self) -> Result<()> {
        // The call, which of its uses fail in turn, the code, the message, and whether a search had begun.
        let cases: [(&str, &[u32], u32, &str, bool); 14] = [
            ("cuInit", &[1], 100, "no usable CUDA device", false),
            ("cuDeviceGet", &[1], 101, "no usable CUDA device", false),
            ("cuDeviceGetAttribute", &[1, 4], 1, "asking for the GPU's limits", false),
            ("cuDevicePrimaryCtxRetain", &[1], 2, "out of memory while opening the GPU", false),
            ("cuModuleLoadDataEx", &[1], 218, "loading the kernels", false),
            ("cuFuncGetAttribute", &[1, 4], 1, "loading the kernels", false),
            ("cuStreamCreateWithPriority", &[1, 3], 2, "out of memory", false),
            ("cuMemAlloc_v2", &[1], 2, "out of memory while uploading the instance", false),
            ("cuMemAlloc_v2", &[2, 3, 4, 12], 2, "out of memory while allocating buffers", true),
            ("cuMemAllocHost_v2", &[1, 2, 7], 2, "out of memory while allocating buffers", true),
            ("cuMemcpyHtoDAsync_v2", &[110], 999, "the CUDA driver failed", true),
            ("cuMemcpyDtoHAsync_v2", &[1, 110], 999, "downloading the moves", true),
            ("cuLaunchKernel", &[1, 2, 220], 701, "a CUDA kernel failed to run", true),
            ("cuStreamSynchronize", &[130], 700, "IllegalAddress", true),
        ];
        for (call, uses, code, message, had_begun) in cases {
            for failure in uses.iter().map(|number| format!("{call}:{number}:{code}")) {
                let output =
                    self.pfsp(&format!("{SEARCH} --backend cuda"), &[("STAND_IN_FAIL", &failure)])?;
                expect_clean(&output, false).context(failure.clone())?;
                ensure!(
                    log(&output).contains(message),
                    "{failure} should say `{message}`:\n{}",
                    log(&output)
                );
                ensure!(
                    front(&output).is_ok() == had_begun,
                    "{failure}: a front is printed if and only if the search had begun"
                );
            }
        }
        println!("injected driver errors give clear messages, keep the front and leak nothing");
        Ok(())
    }

    /// The figures in `docs/gpu.md`, as the difference between a longer search and a shorter.
    fn print_traffic(&self) -> Result<()> {
        let ledger = |iterations: u32| -> Result<[u64; 3]> {
            let output = self.pfsp(&format!("solve ta061 --algorithm tabu --starts 1 --iterations {iterations} --backend cuda"), &[])?;
            Ok([
                count(&output, "launches")?,
                count(&output, "uploaded")?,
                count(&output, "downloaded")?,
            ])
        };
        let (short, long) = (ledger(5)?, ledger(15)?);
        let [launches, up, down] = [0, 1, 2].map(|index| (long[index] - short[index]) / 10);
        println!("an iteration on 100 jobs: {launches} launches, {up} bytes up, {down} bytes down");
        ensure!(down < 100 * 100, "a scan should download far less than the table");
        let streams =
            count(&self.pfsp(&format!("{SEARCH} --backend cuda --threads 1"), &[])?, "streams")?;
        ensure!(
            streams == 3,
            "each of 3 starts should have its own stream, but there were {streams}"
        );
        Ok(())
    }
}

fn log(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stderr[..], &output.stdout].concat()).into_owned()
}

/// A figure from the stand-in's ledger.
fn count(output: &Output, key: &str) -> Result<u64> {
    let log = log(output);
    let value = log
        .split_whitespace()
        .find_map(|word| word.strip_prefix(key)?.strip_prefix('=')?.parse().ok());
    value.with_context(|| format!("the stand-in did not report `{key}`:\n{log}"))
}

fn expect_clean(output: &Output, succeeds: bool) -> Result<()> {
    ensure!(
        output.status.code() == Some(i32::from(!succeeds)),
        "unexpected {}:\n{}",
        output.status,
        log(output)
    );
    ensure!(
        count(output, "leaked")? + count(output, "faults")? == 0,
        "the driver was misused:\n{}",
        log(output)
    );
    Ok(())
}

fn front(output: &Output) -> Result<Vec<Value>> {
    let result: Value = serde_json::from_slice(&output.stdout)?;
    result["front"]
        .as_array()
        .filter(|front| !front.is_empty())
        .cloned()
        .context("the result has no front")
}
