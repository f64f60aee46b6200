#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod bounds;
mod error;
mod instance;
mod objectives;
mod order;
mod prefix;
mod schedule;
pub mod taillard;
mod unit;

pub use error::Error;
pub use instance::{Feature, Instance, MAX_JOBS, MAX_MACHINES};
/// The version of `ndarray` that [`Instance::new`] takes.
pub use ndarray;
pub use objectives::{Objectives, Solution};
pub use order::{Move, Order};
pub use prefix::Prefix;
pub use schedule::{Operation, Schedule};
pub use unit::TimeUnit;
