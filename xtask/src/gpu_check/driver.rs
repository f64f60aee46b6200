//! How pfsp finds the driver, uses it, and bears its errors.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::SEARCH;
use super::rig::{Rig, count, expect_clean, front, log};
use crate::shell::{Checked, command, target_dir, write};

impl Rig {
    pub(super) fn check_driver(&self) -> Result<()> {
        self.check_without_driver()?;
        self.check_beside_cust()?;
        self.check_injected_errors()?;
        self.check_other_gpus()?;
        self.check_bounded_launches()?;
        self.check_report()?;
        self.print_traffic()
    }

    fn check_without_driver(&self) -> Result<()> {
        let needed = command("ldd").arg(self.file("pfsp")?).read()?;
        ensure!(!needed.contains("libcuda"), "pfsp is linked to the driver:\n{needed}");
        let mut old = fs::read(self.folder.join("lib64/libcuda.so.1"))?;
        let newer = b"cuDevicePrimaryCtxRelease_v2";
        for start in 0..old.len() {
            if old[start..].starts_with(newer) {
                old[start + newer.len() - 1] = b'1';
            }
        }
        // An empty file hides any real driver of this machine.
        for (library, cause) in
            [(Vec::new(), "driver is not installed"), (old, "driver is too old")]
        {
            let folder = tempfile::tempdir()?;
            write(&folder.path().join("libcuda.so.1"), library)?;
            let settings = [("LD_LIBRARY_PATH", &*folder.path().to_string_lossy())];
            front(&self.pfsp(SEARCH, &settings)?)?;
            for words in [&format!("{SEARCH} --backend cuda"), "gpu-report"] {
                let output = self.pfsp(words, &settings)?;
                ensure!(
                    output.status.code() == Some(1)
                        && output.stdout.is_empty()
                        && log(&output).contains(cause),
                    "`pfsp {words}` should fail with `{cause}`:\n{}",
                    log(&output)
                );
            }
        }
        println!(
            "pfsp has no link to the driver, runs without one, and names a missing or an old one"
        );
        Ok(())
    }

    /// The program is linked to the stand-in, as it would be to NVIDIA's library.
    fn check_beside_cust(&self) -> Result<()> {
        let program = self.folder.join("uses_cust");
        let mut rustc = command("rustc --edition 2024 -D warnings xtask/uses_cust.rs -o");
        rustc.arg(&program).arg("-L").arg(self.folder.join("lib64"));
        rustc.arg(format!("-Ldependency={}", target_dir().join("debug/deps").display()));
        for library in ["cust", "pfsp_backend", "pfsp_core", "pfsp_cuda"] {
            rustc.arg(format!("--extern={library}={}", self.file(library)?.display()));
        }
        rustc.check()?;
        expect_clean(&self.on_stand_in(Command::new(program)).output()?, true)?;
        println!(
            "a program that uses cust itself keeps its memory, its context and that one's flags"
        );
        Ok(())
    }

    fn check_injected_errors(&self) -> Result<()> {
        // The call, which of its uses fail in turn, the code, the message, and whether a search had begun.
        let cases: [(&str, &[u32], u32, &str, bool); 26] = [
            ("cuInit", &[1], 100, "no usable CUDA device", false),
            ("cuInit", &[1], 34, "the stub library", false),
            ("cuInit", &[1], 803, "driver mismatch: its library and its kernel module", false),
            ("cuInit", &[1], 804, "driver mismatch: this GPU cannot use the forward", false),
            ("cuInit", &[1], 12345, "status 12345, an error of the stand-in", false),
            ("cuCtxPushCurrent_v2", &[1, 2], 201, "the CUDA driver failed", false),
            ("cuCtxPushCurrent_v2", &[100, 101, 102], 201, "selecting the GPU", true),
            ("cuEventCreate", &[1, 3], 2, "out of memory", false),
            ("cuEventRecord", &[130], 999, "a CUDA kernel failed to run", true),
            ("cuDevicePrimaryCtxRetain", &[1], 46, "the device is busy", false),
            ("cuModuleLoadDataEx", &[1], 221, "JIT compiler is missing", false),
            ("cuModuleLoadDataEx", &[1], 222, "the driver is too old", false),
            ("cuEventSynchronize", &[130], 702, "watchdog", true),
            ("cuDeviceGet", &[1], 101, "no usable CUDA device", false),
            ("cuDeviceGetAttribute", &[1, 5], 1, "asking for the GPU's limits", false),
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
            ("cuEventSynchronize", &[130], 700, "IllegalAddress", true),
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

    /// The other checks run on compute capability 5.0.
    fn check_other_gpus(&self) -> Result<()> {
        let search = |setting| self.pfsp(&format!("{SEARCH} --backend cuda"), &[setting]);
        expect_clean(&search(("STAND_IN_CAPABILITY", "120"))?, true)?;
        let old = search(("STAND_IN_CAPABILITY", "37"))?;
        expect_clean(&old, false)?;
        ensure!(log(&old).contains("capability 3.7, and the kernels need 5.0"), "{}", log(&old));
        println!("GPUs from compute capability 5.0 are used");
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
        for (has_watchdog, failure) in
            [("1", "cuLaunchKernel:3000:999"), ("0", "cuLaunchKernel:9:999")]
        {
            let mut pfsp = self.program("pfsp")?;
            pfsp.arg("solve").arg(&shop).arg("--warm-start").arg(&order);
            pfsp.args("--algorithm tabu --starts 1 --iterations 1 --backend cuda".split(' '));
            let settings = [
                ("STAND_IN_DRY", "1"),
                ("STAND_IN_WATCHDOG", has_watchdog),
                ("STAND_IN_FAIL", failure),
            ];
            let output = pfsp.envs(settings).output()?;
            expect_clean(&output, false)?;
            let cells = count(&output, "largest")? * JOBS * MACHINES;
            let launch = format!(
                "with STAND_IN_WATCHDOG={has_watchdog}, the largest launch on {JOBS}x{MACHINES} has {cells} cell updates"
            );
            ensure!((1..=1 << 30).contains(&cells) == (has_watchdog == "1"), "{launch}");
            println!("{launch}");
        }
        Ok(())
    }

    fn check_report(&self) -> Result<()> {
        let report = self.pfsp("gpu-report", &[])?;
        expect_clean(&report, true)?;
        let text = log(&report);
        ensure!(
            ["is right on", "the same fronts", "No speeds"]
                .iter()
                .all(|words| text.contains(words))
                && !text.contains('|'),
            "gpu-report should check the stand-in, and refuse to time it:\n{text}"
        );
        let failed = self.pfsp("gpu-report", &[("STAND_IN_DRY", "1")])?;
        expect_clean(&failed, false)?;
        ensure!(log(&failed).contains("fails the conformance suite"), "{}", log(&failed));
        println!("gpu-report gives no speeds for the stand-in, nor for a GPU that is wrong");
        Ok(())
    }

    /// The launches and bytes of an iteration, as the difference between a longer search and a shorter.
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
