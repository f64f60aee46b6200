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

/// All that the crate has.
#[doc(hidden)]
pub mod internal {
    pub use crate::downtime::{Near, Windows, latest_start, unbroken_work, work};
    pub use crate::line::{Job, Line, Machine, Span, rule};
    pub use crate::number::{Mask, Number};
    pub use crate::state::{Downtime, Layout, List, Slices, State, WithWindows};
    pub use crate::step::{step, step_through};
    pub use crate::tally::{Finished, Stake, Tally, Total};
}
