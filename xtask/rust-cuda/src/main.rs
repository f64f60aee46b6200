//! Usage: `build-with-rust-cuda KERNEL_CRATE OUTPUT.ptx`. `cargo xtask build-ptx --via rust-cuda` runs it.

use std::error::Error;

use cuda_builder::{CudaBuilder, NvvmArch};

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args_os().skip(1);
    let (kernels, output) =
        arguments.next().zip(arguments.next()).ok_or("expected a crate and an output file")?;
    CudaBuilder::new(kernels)
        .build_args(&["--features", "rust-cuda"])
        .arch(NvvmArch::Compute50)
        .generate_line_info(false)
        .copy_to(output)
        .build()
        .map_err(|error| error.to_string())?;
    Ok(())
}
