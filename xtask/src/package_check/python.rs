//! The Python package: each way to install it, in a fresh environment.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::{builder, run_main_job};
use crate::shell::{Checked, command, files_below};

/// Prints a small shop's best makespan, whether the stubs came along, and the packages installed.
const PROGRAM: &str = "
import importlib.metadata, importlib.resources, pfsp
print(pfsp.solve([[5, 9, 8], [9, 3, 10], [9, 4, 5]])[0].makespan)
print(all((importlib.resources.files(pfsp) / name).is_file() for name in ['py.typed', '_native.pyi']))
print(*sorted({package.name for package in importlib.metadata.distributions()} - {'pip', 'setuptools'}))
";
const EXPECTED: &str = "36\nTrue\nnarwhals numpy pfsp\n";

pub(super) fn check(outside: &Path, repository: &Path, url: &str) -> Result<()> {
    let (tools, built) = (environment(outside, "python-tools")?, outside.join("dist"));
    pip_install(outside, &tools).arg("build").check()?;
    let build = |kind: &str, ending: &str| -> Result<OsString> {
        let mut build = builder(Command::new(tools.join("bin/python")), outside);
        if kind == "--wheel" {
            // This one is built as users get it. Some faults show only with optimisation.
            build.env_remove("RUSTFLAGS");
        }
        let build = build.args(["-m", "build", "-qq", kind, "--outdir"]).arg(&built);
        build.arg(repository).check()?;
        let file =
            files_below(&built)?.into_iter().find(|path| path.to_string_lossy().contains(ending));
        Ok(file.with_context(|| format!("no {ending} was built"))?.into())
    };
    let sources = [
        ("wheel", build("--wheel", "-abi3-")?),
        ("sdist", build("--sdist", ".tar.gz")?),
        ("git-url", format!("git+{url}").into()),
    ];
    for (name, source) in sources {
        println!("installing the Python package from its {name}");
        let folder = environment(outside, &format!("from-{name}"))?;
        pip_install(outside, &folder).arg(source).check()?;
        let mut python = Command::new(folder.join("bin/python"));
        let printed = python.args(["-I", "-c", PROGRAM]).current_dir(&folder).read()?;
        ensure!(printed == EXPECTED, "the {name} printed {printed:?}, and not {EXPECTED:?}");
        run_main_job(&folder)?;
    }
    Ok(())
}

fn environment(outside: &Path, name: &str) -> Result<PathBuf> {
    let folder = outside.join(name);
    command("python3 -m venv").arg(&folder).check()?;
    Ok(folder)
}

fn pip_install(outside: &Path, environment: &Path) -> Command {
    let mut pip = builder(Command::new(environment.join("bin/pip")), outside);
    pip.args(["install", "--quiet", "--disable-pip-version-check"]);
    pip
}
