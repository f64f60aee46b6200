#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![allow(missing_docs, reason = "all but four functions are internal")]

mod account;
mod assemble;
mod delimited;
mod grid;
mod machines;
mod names;
mod number;
mod source;
mod units;

pub use names::{csv_text, quote_name, split_names};
pub use number::parse_time_limit;

/// For the other pfsp crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::account::{Account, listed};
    pub use crate::assemble::draft::Draft;
    pub use crate::assemble::value::Value;
    pub use crate::grid::{Addressing, Grid, Kind};
    pub use crate::names::{count, count_each, folded, numbered, quoted, same_name};
    pub use crate::number::{Amount, counting_step, counts_up};
    pub use crate::units::{Unit, Worded};

    pub mod assemble {
        pub use crate::assemble::*;
    }
    pub mod delimited {
        pub use crate::delimited::*;
    }
    pub mod grid {
        pub use crate::grid::*;
    }
    pub mod machines {
        pub use crate::machines::*;
    }
    pub mod names {
        pub use crate::names::*;
    }
    pub mod number {
        pub use crate::number::*;
    }
    pub mod source {
        pub use crate::source::*;
    }
    pub mod units {
        pub use crate::units::*;
    }
}
