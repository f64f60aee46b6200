//! Everything that can be checked about the CUDA backend without a GPU.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::gpu_report::{self, DEVICE_TESTS};
use crate::rig::{Rig, count, expect_clean, front, log};
use crate::shell::{Checked, command, write};
use crate::{ptx, ptxas};

/// A device so small that 20 jobs take several tiles.
const SMALL_DEVICE: [(&str, &str); 2] = [("STAND_IN_THREADS", "7"), ("STAND_IN_SHARED", "8192")];
const SEARCH: &str =
    "solve ta001 --algorithm tabu --starts 3 --iterations 25 --seed 5 --format json";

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
    rig.check_other_gpus()?;
    rig.check_bounded_launches()?;
    rig.check_report()?;
    rig.print_traffic()
}

impl Rig {
    fn check_conformance(&self, settings: &[(&str, &str)]) -> Result<()> {
        let output = self.command(DEVICE_TESTS).envs(settings.iter().copied()).output()?;
        print!("{}", String::from_utf8_lossy(&output.stdout));
        expect_clean(&output, true)
    }

    fn check_fronts(&self, settings: &[(&str, &str)]) -> Result<()> {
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
        let rules = [
            ("a wrong step under rules", "max.u32", "min.u32", usize::MAX, "the table's Move"),
            ("a wrong station or place", "min.u32", "max.u32", usize::MAX, "the table's Move"),
        ];
        let mutants = (plain.map(|mutant| (".entry moves_32", mutant)).into_iter())
            .chain(line.map(|mutant| (".entry line_moves_32", mutant)))
            .chain(rules.map(|mutant| (".entry rule_moves_32", mutant)));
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
        let cases: [(&str, &[u32], u32, &str, bool); 23] = [
            ("cuInit", &[1], 100, "no usable CUDA device", false),
            ("cuInit", &[1], 34, "the stub library", false),
            ("cuInit", &[1], 803, "driver mismatch: its library and its kernel module", false),
            ("cuInit", &[1], 804, "driver mismatch: this GPU cannot use the forward", false),
            ("cuInit", &[1], 12345, "status 12345, an error of the stand-in", false),
            ("cuDevicePrimaryCtxSetFlags_v2", &[1], 1, "opening the GPU", false),
            ("cuDevicePrimaryCtxRetain", &[1], 46, "the device is busy", false),
            ("cuModuleLoadDataEx", &[1], 221, "JIT compiler is missing", false),
            ("cuModuleLoadDataEx", &[1], 222, "the driver is too old", false),
            ("cuStreamSynchronize", &[130], 702, "watchdog", true),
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

    /// The other checks run on compute capability 5.0, in a context of pfsp's own.
    fn check_other_gpus(&self) -> Result<()> {
        let search = |setting| self.pfsp(&format!("{SEARCH} --backend cuda"), &[setting]);
        expect_clean(&search(("STAND_IN_CAPABILITY", "120"))?, true)?;
        let old = search(("STAND_IN_CAPABILITY", "37"))?;
        expect_clean(&old, false)?;
        ensure!(log(&old).contains("capability 3.7, and the kernels need 5.0"), "{}", log(&old));
        // This also shows that the stand-in notices threads that spin.
        let shared = search(("STAND_IN_FAIL", "cuDevicePrimaryCtxSetFlags_v2:1:708"))?;
        ensure!(
            shared.status.success() && count(&shared, "spins")? > 0,
            "a context that another library has set up should be used as it is:\n{}",
            log(&shared)
        );
        println!("GPUs from compute capability 5.0 are used, and no thread spins");
        Ok(())
    }

    /// On the largest shop, whose kernels the stand-in would take years to run.
    fn check_bounded_launches(&self) -> Result<()> {
        const JOBS: u64 = 5000;
        const MACHINES: u64 = 1000;
        let (shop, order) = (self.folder.join("largest.csv"), self.folder.join("order.txt"));
        let row = format!("{}7\n", "3,".repeat(MACHINES as usize - 1));
        write(&shop, row.repeat(JOBS as usize))?;
        write(&order, (1..=JOBS).map(|job| format!("{job}\n")).collect::<String>())?;
        let mut pfsp = self.link(Command::new(self.folder.join("pfsp")));
        pfsp.arg("solve").arg(shop).arg("--warm-start").arg(order);
        pfsp.args("--algorithm tabu --starts 1 --iterations 1 --backend cuda".split(' '));
        let output = pfsp
            .env("STAND_IN_DRY", "1")
            .env("STAND_IN_FAIL", "cuLaunchKernel:3000:999")
            .output()?;
        expect_clean(&output, false)?;
        let cells = count(&output, "largest")? * JOBS * MACHINES;
        ensure!(
            (1..=1 << 30).contains(&cells),
            "a launch on {JOBS}x{MACHINES} has {cells} cell updates"
        );
        println!("the largest launch on {JOBS}x{MACHINES} has {cells} cell updates");
        Ok(())
    }

    fn check_report(&self) -> Result<()> {
        let report = gpu_report::report(Some(self))?;
        ensure!(
            report.contains("No speeds") && !report.contains('|'),
            "gpu-report should refuse to time the stand-in:\n{report}"
        );
        println!("gpu-report gives no speeds for the stand-in");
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
