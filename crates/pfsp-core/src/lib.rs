#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod bounds;
mod clock;
mod dates;
mod error;
mod features;
mod instance;
mod objective;
mod objectives;
mod order;
mod prefix;
mod schedule;
mod setups;
pub mod taillard;
mod unit;

pub use clock::Clock;
pub use dates::{MAX_DATE, MAX_WEIGHT};
pub use error::Error;
pub use features::Feature;
pub use instance::{Instance, MAX_JOBS, MAX_MACHINES};
/// The version of `ndarray` that [`Instance::new`] takes.
pub use ndarray;
pub use objective::{Objective, ObjectivePair};
pub use objectives::{Objectives, Solution};
pub use order::{Move, Order};
/// The version of `pfsp-calendar` that [`Instance::with_calendar`] takes.
pub use pfsp_calendar as calendar;
pub use prefix::Prefix;
pub use schedule::{Operation, Schedule};
pub use setups::{MAX_SETUP_ENTRIES, SetupTable, Setups};
pub use unit::TimeUnit;
