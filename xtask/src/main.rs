//! `cargo xtask`: the chores that cargo has no command for.
#![forbid(unsafe_code)]

mod apt;
mod cross_check;
mod gpu_check;
mod package_check;
mod ptx;
mod rust_cuda;
mod shell;
mod toolchain;
mod web;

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
    /// Build the page for planners, target/web/pfsp.html
    BuildWeb,
    /// Build that page, and drive it in Chromium
    WebCheck {
        /// Time it beside the command instead
        #[arg(long)]
        bench: bool,
    },
    /// Check the PTX and the CUDA backend, without a GPU
    GpuCheck {
        /// Check only the kernels of this file, which another compiler has made
        #[arg(long, value_name = "FILE")]
        ptx: Option<PathBuf>,
    },
    /// Check the ARM and Windows builds under emulation. It needs x86-64 Debian, and installs packages
    CrossCheck {
        /// Check only this one
        #[arg(long, value_enum)]
        only: Option<cross_check::Platform>,
    },
    /// Check that the packages build, install and can be depended on, outside the checkout
    PackageCheck,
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
        Task::BuildWeb => web::build().map(drop),
        Task::WebCheck { bench } => web::check(bench),
        Task::GpuCheck { ptx: Some(path) } => gpu_check::run_on(&path),
        Task::GpuCheck { ptx: None } => gpu_check::run(),
        Task::CrossCheck { only } => cross_check::run(only),
        Task::PackageCheck => package_check::run(),
    }
}
