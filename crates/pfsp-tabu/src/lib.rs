#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod list;
mod neh;
mod search;
mod start;
mod team;

pub use list::TabuList;
pub use pfsp_search::{
    Cancel, Front, MAX_THREADS, Observer, Outcome, Progress, SearchError, Stop, StopReason,
};
pub use search::{MAX_STARTS, TabuSearch};
