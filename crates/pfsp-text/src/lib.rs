#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod account;
#[doc(hidden)]
pub mod assemble;
#[doc(hidden)]
pub mod delimited;
#[doc(hidden)]
pub mod grid;
#[doc(hidden)]
pub mod machines;
#[doc(hidden)]
pub mod names;
#[doc(hidden)]
pub mod number;
#[doc(hidden)]
pub mod source;
#[doc(hidden)]
pub mod units;

#[doc(hidden)]
pub use {
    account::{Account, listed},
    assemble::{draft::Draft, value::Value},
    grid::{Addressing, Grid, Kind},
    names::{count, count_each, folded, numbered, quoted, same_name},
    number::{Amount, counting_step, counts_up},
    units::{Unit, Worded},
};

pub use names::{csv_text, quote_name, split_names};
pub use number::parse_time_limit;
