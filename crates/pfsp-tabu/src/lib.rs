#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod error;
mod list;
mod neh;
mod outcome;
mod run;
mod search;
mod start;
mod stop;
mod team;

pub use error::SearchError;
pub use outcome::{Front, Observer, Outcome, Progress};
pub use search::{MAX_STARTS, MAX_THREADS, TabuSearch};
pub use stop::{Cancel, Stop, StopReason};

/// What `pfsp-solver` shares with the tabu search. It is not part of the stable API.
#[doc(hidden)]
pub mod internal {
    pub use crate::list::TabuList;
    pub use crate::neh::insert_best;
    pub use crate::run::{Run, offer_entrants, offer_order};
    pub use crate::search::{default_threads, in_parallel};
}
