//! The GPU kernels: one body in safe Rust over the trait [`Block`], and three thin layers that
//! implement it: rustc's NVPTX target, rust-cuda, and the host.
#![no_std]
#![allow(unexpected_cfgs)] // cuda_std's macros test for a target that is gone.
#![warn(missing_docs, clippy::undocumented_unsafe_blocks)]
#![deny(unsafe_code, unsafe_op_in_unsafe_fn)]
#![cfg_attr(target_os = "cuda", feature(stdarch_nvptx))]
#![cfg_attr(
    all(target_os = "cuda", not(feature = "rust-cuda")),
    feature(abi_ptx, asm_experimental_arch)
)]

// The file lies in pfsp-cuda, whose package must hold it.
#[path = "../../crates/pfsp-cuda/src/abi.rs"]
#[macro_use]
pub mod abi;
mod block;
mod column;
#[cfg(any(target_os = "cuda", feature = "rust-cuda"))]
#[allow(unsafe_code)]
mod device;
mod evaluation;
mod fast;
#[cfg(not(target_os = "cuda"))]
pub mod host;
mod job;
mod moves;
mod orders;
mod registers;
mod request;
mod rules;
mod select;

pub use block::{Block, Buffer};
