#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

#[doc(hidden)]
pub mod assignment;
mod bounds;
mod check;
mod clock;
mod dates;
mod error;
mod features;
mod instance;
mod objective;
mod objectives;
mod operation;
mod order;
mod pair;
#[doc(hidden)]
pub mod parts;
mod past;
mod prefix;
mod rest;
mod rules;
mod schedule;
mod sections;
mod setups;
mod showing;
mod solution;
pub mod taillard;
mod unit;

#[doc(hidden)]
pub use bounds::Bounds;
pub use check::{Fault, Violation};
pub use clock::Clock;
pub use dates::{MAX_DATE, MAX_WEIGHT};
pub use error::Error;
pub use features::Feature;
pub use instance::{Instance, MAX_JOBS, MAX_MACHINES};
/// The version of `ndarray` that [`Instance::new`] takes.
pub use ndarray;
pub use objective::Objective;
pub use objectives::Objectives;
pub use operation::Operation;
pub use order::{Move, Order};
pub use pair::ObjectivePair;
pub use past::Past;
#[doc(hidden)]
pub use past::{Correction, Followed, HandedOut, Record, Remaining};
/// The version of `pfsp-calendar` that [`Instance::with_calendar`] takes.
pub use pfsp_calendar as calendar;
pub use prefix::Prefix;
#[doc(hidden)]
pub use rules::{LineView, Route};
pub use rules::{MAX_PLACES, MAX_STATIONS, MAX_WINDOWS};
pub use schedule::Schedule;
pub use sections::Section;
pub use setups::{MAX_SETUP_ENTRIES, SetupTable, Setups};
pub use showing::{Lengths, Note, Summary};
#[doc(hidden)]
pub use showing::{SetAside, Speeds};
pub use solution::Solution;
pub use unit::TimeUnit;
