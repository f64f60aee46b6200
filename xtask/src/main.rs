//! `cargo xtask`: the chores that cargo has no command for.
#![forbid(unsafe_code)]

mod gpu_check;
mod package_check;
mod ptx;
mod ptxas;
mod rust_cuda;
mod shell;
mod toolchain;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

#[derive(Parser)]
enum Task {
    /// Compile kernels-rs to the PTX that pfsp-cuda ships
    BuildPtx {
        /// The compiler
        #[arg(long, value_enum, default_value_t)]
        via: Route,
        /// Write the PTX here instead
        #[arg(long, value_name = "FILE")]
        output: Option<PathBuf>,
    },
    /// Check the PTX and the CUDA backend, without a GPU
    GpuCheck,
    /// Check that the packages build, install and can be depended on, outside the checkout
    PackageCheck {
        /// Of Python's three ways to install, try the wheel alone
        #[arg(long)]
        wheel_only: bool,
    },
}

#[derive(Clone, Copy, Default, ValueEnum)]
enum Route {
    /// rustc's own NVPTX target
    #[default]
    Rustc,
    /// rust-cuda's cuda_builder
    RustCuda,
}

fn main() -> ExitCode {
    run(Task::parse())
        .inspect_err(|error| eprintln!("error: {error:#}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn run(task: Task) -> anyhow::Result<()> {
    match task {
        Task::BuildPtx { via, output } => {
            let text = match via {
                Route::Rustc => ptx::build()?,
                Route::RustCuda => rust_cuda::build()?,
            };
            let path = output.unwrap_or_else(ptx::shipped);
            std::fs::write(&path, text)?;
            println!("wrote {}", path.display());
            Ok(())
        }
        Task::GpuCheck => gpu_check::run(),
        Task::PackageCheck { wheel_only } => package_check::run(wheel_only),
    }
}
