//! A stand-in for NVIDIA's `libcuda`, for tests only. It serves the calls of `pfsp-cuda`,
//! and interprets the PTX that it is given. It is stricter than a GPU.
//!
//! | Variable | Effect |
//! |---|---|
//! | `STAND_IN_PTX=FILE` | Load this in place of the PTX that is passed |
//! | `STAND_IN_THREADS=N`, `STAND_IN_SHARED=BYTES` | A block's limits, in place of 1,024 and 48 KiB |
//! | `STAND_IN_CAPABILITY=N` | Ten times the compute capability, in place of 50 |
//! | `STAND_IN_WATCHDOG=0` | The GPU has no watchdog |
//! | `STAND_IN_DRY=1` | Launches are counted, and not run |
//! | `STAND_IN_FAIL=CALL:N:CODE` | The N-th call of that name, from 1, returns that code |
//!
//! At exit it prints a ledger to standard error: what is still allocated, and the work done.
//!
//! It plays the oldest GPU and driver that pfsp supports. It catches unknown instructions, reads that
//! are out of bounds or uninitialised, divergent barriers, and a missing context. It runs threads in
//! three orders, and does a stream's work only when that is awaited.

#[allow(unsafe_code, reason = "the C interface")]
mod api;
mod driver;
mod execute;
mod memory;
mod parse;
#[cfg(test)]
mod tests;
