//! Debian's packages, installed on the system.

use anyhow::{Context, Result};

use crate::shell::{Checked, command};

/// Installs those that are missing, with sudo unless this is root.
pub(crate) fn install(packages: &[&str]) -> Result<()> {
    let is_installed = |package: &str| {
        let shown =
            command("dpkg-query --show --showformat=${db:Status-Status}").arg(package).output();
        shown.is_ok_and(|shown| shown.stdout == b"installed")
    };
    let missing: Vec<&str> =
        packages.iter().copied().filter(|package| !is_installed(package)).collect();
    if missing.is_empty() {
        return Ok(());
    }
    println!("installing {}", missing.join(", "));
    let sudo = if command("id -u").read()?.trim() == "0" { "" } else { "sudo" };
    let apt =
        |words| command(&format!("{sudo} env DEBIAN_FRONTEND=noninteractive apt-get -qq {words}"));
    let installed = apt("update")
        .check()
        .and_then(|()| apt("install -y --no-install-recommends").args(&missing).read());
    installed.map(drop).context("this task needs Debian's apt")
}
