//! How one job follows another on a line, and what it adds to an objective. Both are written once, over
//! an abstract number, so that plain code, the lanes of a vector and the threads of a GPU all run them.
//!
//! It serves the other pfsp crates, and may change with them. Programs use `pfsp-core`.
#![no_std]
#![forbid(unsafe_code)]

mod downtime;
mod line;
mod number;
mod state;
mod step;
mod tally;

#[doc(hidden)]
pub use {
    downtime::{Near, Windows, latest_start, unbroken_work, work},
    line::{Job, Line, Machine, Span, rule},
    number::{Mask, Number},
    state::{Layout, Part, Slices, State, WithWindows},
    step::{step, step_through},
    tally::{Finished, Stake, Tally, Total},
};
