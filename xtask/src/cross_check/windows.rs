//! Windows, with its own rules for file names and for Ctrl-C.

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::{Cross, Desk, folder};
use crate::apt;
use crate::shell::{Checked, command, write};

const WINDOWS: Cross = Cross { target: "x86_64-pc-windows-gnu", linker: "x86_64-w64-mingw32-gcc" };
/// Rust's standard library needs `ProcessPrng`, which wine 8 lacks. `SystemFunction036` is `RtlGenRandom`.
const RANDOM_BYTES: &str = "
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID buffer, ULONG length);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T length) {
    return SystemFunction036(buffer, (ULONG)length);
}
";
const PATIENCE: Duration = Duration::from_secs(120);

struct Wine<'a> {
    pfsp: PathBuf,
    desk: &'a Path,
}

pub(super) fn check(desk: &Desk) -> Result<()> {
    apt::install(&["gcc-mingw-w64-x86-64-win32", "wine", "wine64", "bsdutils"])?;
    let wine = Wine { pfsp: WINDOWS.build("pfsp.exe")?, desk: desk.path() };
    wine.make_prefix()?;
    desk.compare("Windows", || wine.pfsp(""))?;
    wine.check_outputs()?;
    wine.check_ctrl_c()
}

impl Wine<'_> {
    /// With a prefix of our own, so that the user's is left alone.
    fn command(&self, words: &str) -> Command {
        let mut command = command(words);
        command.current_dir(self.desk).env("WINEPREFIX", folder().join("wine"));
        // The second keeps wine from offering to download .NET and a browser.
        command.env("WINEDEBUG", "-all").env("WINEDLLOVERRIDES", "mscoree,mshtml=");
        command
    }

    fn pfsp(&self, arguments: &str) -> Command {
        let mut wine = self.command("wine");
        wine.arg(&self.pfsp).args(arguments.split_whitespace());
        wine
    }

    fn make_prefix(&self) -> Result<()> {
        self.command("wine wineboot --init").check()?;
        let library = folder().join("wine/drive_c/windows/system32/bcryptprimitives.dll");
        if !library.exists() {
            let source = folder().join("random_bytes.c");
            write(&source, RANDOM_BYTES)?;
            command(WINDOWS.linker)
                .arg(source)
                .args(["-shared", "-ladvapi32", "-o"])
                .arg(library)
                .check()?;
        }
        Ok(())
    }

    fn check_outputs(&self) -> Result<()> {
        let solve = |arguments: &str| self.pfsp(&format!("solve {arguments} --iterations 1"));
        let refuses = |pfsp: &mut Command, words: &str| {
            let output = pfsp.output()?;
            let notes = String::from_utf8_lossy(&output.stderr);
            ensure!(
                output.status.code() == Some(1) && notes.contains(words),
                "{pfsp:?} should say `{words}`, but ended with {}:\n{notes}",
                output.status
            );
            Ok(())
        };
        for (arguments, words) in [
            ("ta001 --output Same.csv --schedule same.csv", "named for two outputs"),
            ("ta001 --output Über.csv --schedule .\\über.CSV", "named for two outputs"),
            ("ta001 --output dot.csv --schedule dot.csv.", "named for two outputs"),
            ("plan.csv --schedule PLAN.csv", "it is an input"),
            ("ta001 --output newdir\\", "it is a folder"),
        ] {
            refuses(solve(arguments).env("LC_ALL", "C.UTF-8"), words)?;
        }
        // Windows' own shell redirects, because wine cannot tell which file a Unix shell has opened.
        fs::copy(&self.pfsp, self.desk.join("pfsp.exe"))?;
        for (arguments, words) in [
            ("ta001 --output X.json > x.json", "standard output goes there too"),
            ("- --schedule plan.csv < plan.csv", "it is an input"),
        ] {
            refuses(self.command("wine cmd /c").arg(format!("pfsp.exe solve {arguments}")), words)?;
        }
        let discarded = solve("ta001 --output NUL --schedule nul").output()?;
        ensure!(
            discarded.status.success() && !self.desk.join("NUL").exists(),
            "NUL should take any output: {discarded:?}"
        );
        println!("Windows: no output replaces another, an input or what is printed");
        Ok(())
    }

    /// `script` gives wine a terminal, which becomes the program's console.
    fn check_ctrl_c(&self) -> Result<()> {
        let search = "wine \"$PFSP\" solve ta051 --time-limit 300 --output kept.json";
        let mut script = self.command("script --quiet --return /dev/null --command");
        script.arg(format!("exec {search}")).env("PFSP", &self.pfsp).env("SHELL", "/bin/sh");
        let mut terminal = script.stdin(Stdio::piped()).stdout(Stdio::null()).spawn()?;
        let (kept, started) = (self.desk.join("kept.json"), Instant::now());
        // The front is saved as the search goes, so the file shows that it has begun.
        while !kept.exists() && terminal.try_wait()?.is_none() && started.elapsed() < PATIENCE {
            std::thread::sleep(Duration::from_millis(100));
        }
        let mut keyboard = terminal.stdin.take().context("the terminal has a keyboard")?;
        keyboard.write_all(b"\x03")?;
        let status = terminal.wait()?;
        let result: Value = serde_json::from_slice(&fs::read(kept)?)?;
        ensure!(
            status.code() == Some(130)
                && result["run"]["stopped_by"] == "cancelled"
                && result["front"][0].is_object(),
            "Ctrl-C should keep the front, but gave {status} and the run {}",
            result["run"]
        );
        println!("Windows: Ctrl-C keeps the front");
        Ok(())
    }
}
