#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod assignment;
mod bounds;
mod check;
mod clock;
mod dates;
mod error;
mod features;
mod instance;
mod limits;
mod objective;
mod objectives;
mod operation;
mod order;
mod pair;
mod parts;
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

/// It belongs in `internal`, but a released test names it here.
#[doc(hidden)]
pub use bounds::Bounds;
pub use check::{Fault, Violation};
pub use clock::Clock;
pub use error::Error;
pub use features::Feature;
pub use instance::Instance;
pub use limits::{
    MAX_DATE, MAX_JOBS, MAX_MACHINES, MAX_PLACES, MAX_SETUP_ENTRIES, MAX_STATIONS, MAX_WEIGHT,
    MAX_WINDOWS,
};
/// The version of `ndarray` that [`Instance::new`] takes.
pub use ndarray;
pub use objective::Objective;
pub use objectives::Objectives;
pub use operation::Operation;
pub use order::{Move, Order};
pub use pair::ObjectivePair;
pub use past::Past;
/// The version of `pfsp-calendar` that [`Instance::with_calendar`] takes.
pub use pfsp_calendar as calendar;
pub use prefix::Prefix;
pub use schedule::Schedule;
pub use sections::Section;
pub use setups::{SetupTable, Setups};
pub use showing::{Lengths, Note, Summary};
pub use solution::Solution;
pub use unit::TimeUnit;

/// For the other pfsp crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::assignment::assign;
    pub use crate::past::{Correction, Followed, HandedOut, Record, Remaining};
    pub use crate::rules::{LineView, Route};
    pub use crate::showing::{SetAside, Speeds};

    pub mod parts {
        pub use crate::parts::*;
    }
}
