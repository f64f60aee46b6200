#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod error;
mod insertion;
mod outcome;
mod run;
mod stop;
mod threads;

pub use error::SearchError;
pub use insertion::insert_best;
pub use outcome::{Attentive, Front, Observer, Outcome, Progress};
pub use run::{Run, offer_entrants, offer_order};
pub use stop::{Cancel, Stop, StopReason};
pub use threads::{MAX_THREADS, default_threads, in_parallel};
