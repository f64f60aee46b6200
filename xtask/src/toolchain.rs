//! A compiler with the source of the standard library, for targets that rustup has not installed.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{Checked, cache, command, files_below};

/// Debian's compiler and its library's source. The first pair is the newer one in Debian 12.
const DEBIAN_PACKAGES: [[&str; 2]; 2] = [["rustc-web", "rust-web-src"], ["rustc", "rust-src"]];
/// Of their dependencies, those that a plain system lacks.
const DEBIAN_LIBRARIES: [&str; 5] = ["libstd-rust", "libllvm", "libz3", "libedit", "libxml2"];

pub(crate) struct Toolchain {
    rustc: PathBuf,
    libraries: Option<OsString>,
}

impl Toolchain {
    /// The usual compiler if it has rust-src; else Debian's, unpacked into the cache.
    pub(crate) fn find() -> Result<Self> {
        let sysroot = PathBuf::from(command("rustc --print sysroot").read()?.trim());
        if sysroot.join("lib/rustlib/src/rust/library/core").is_dir() {
            return Ok(Self { rustc: sysroot.join("bin/rustc"), libraries: None });
        }
        let folder = cache("debian-rustc")?;
        let unpacked = folder.join("unpacked");
        if !unpacked.is_dir() {
            unpack_debians(&folder, &unpacked)
                .context("found no source of Rust's library. Run `rustup component add rust-src`, or use Debian")?;
        }
        let lib = unpacked.join("usr/lib");
        let libraries =
            std::env::join_paths([lib.join(format!("{}-linux-gnu", std::env::consts::ARCH)), lib])?;
        Ok(Self { rustc: unpacked.join("usr/bin/rustc"), libraries: Some(libraries) })
    }

    pub(crate) fn version(&self) -> Result<String> {
        Ok(self.apply(Command::new(&self.rustc).arg("--version")).read()?.trim().to_owned())
    }

    /// Makes `command` use this compiler, with the unstable flags that the target needs.
    pub(crate) fn apply<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command.env("RUSTC", &self.rustc).env("RUSTC_BOOTSTRAP", "1");
        command.envs(self.libraries.iter().map(|paths| ("LD_LIBRARY_PATH", paths)))
    }
}

/// Installs nothing, and needs no root: apt keeps its lists in `folder`.
fn unpack_debians(folder: &Path, unpacked: &Path) -> Result<()> {
    println!("unpacking Debian's Rust compiler into {}", folder.display());
    let work = tempfile::tempdir_in(folder)?;
    let [lists, debs, tree] = ["lists", "debs", "tree"].map(|name| work.path().join(name));
    fs::create_dir_all(lists.join("partial"))?;
    fs::create_dir(&debs)?;
    let apt = |words: &str| {
        let mut apt = command(words);
        apt.current_dir(&debs).env("LC_ALL", "C").arg("-oAPT::Sandbox::User=root");
        apt.arg(format!("-oDir::State::Lists={}", lists.display()))
            .arg(format!("-oDir::Cache={}", work.path().display()));
        apt
    };
    apt("apt-get update -qq").check()?;
    let exists = |pair: &&[&str; 2]| {
        apt("apt-cache show").arg(pair[1]).output().is_ok_and(|shown| !shown.stdout.is_empty())
    };
    let wanted = DEBIAN_PACKAGES.iter().find(exists).context("apt knows no Rust compiler")?;

    let mut packages: Vec<String> = wanted.map(String::from).into();
    let mut next = 0;
    while let Some(package) = packages.get(next) {
        for line in apt("apt-cache depends").arg(package).read()?.lines() {
            let Some(needed) = line.trim().strip_prefix("Depends: ") else { continue };
            if DEBIAN_LIBRARIES.iter().any(|name| needed.starts_with(name))
                && !packages.iter().any(|known| known == needed)
            {
                packages.push(needed.into());
            }
        }
        next += 1;
    }
    apt("apt-get download -qq").args(&packages).check()?;
    for deb in files_below(&debs)? {
        command("dpkg -x").arg(deb).arg(&tree).check()?;
    }
    Ok(fs::rename(tree, unpacked)?)
}
