//! Linux on 64-bit ARM, where the SIMD backend uses NEON.

use anyhow::Result;

use super::{Cross, Desk};
use crate::apt;
use crate::shell::{Checked, command};

const ARM: Cross = Cross { target: "aarch64-unknown-linux-gnu", linker: "aarch64-linux-gnu-gcc" };
const QEMU: &str = "qemu-aarch64 -L /usr/aarch64-linux-gnu";

pub(super) fn check(desk: &Desk) -> Result<()> {
    apt::install(&["qemu-user", "gcc-aarch64-linux-gnu", "libc6-dev-arm64-cross"])?;
    let pfsp = ARM.build("pfsp")?;
    desk.compare("ARM", || {
        let mut qemu = command(QEMU);
        qemu.arg(&pfsp);
        qemu
    })?;
    ARM.cargo("test --package pfsp-backend --test conformance --test features")?
        .arg(format!("--config=target.{}.runner='{QEMU}'", ARM.target))
        .check()?;
    println!("ARM: the conformance suite passes on NEON");
    Ok(())
}
