#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod auto;
mod completion;
mod head;
mod no_wait;
mod own;
mod recast;
mod solver;

pub use own::OwnObjective;
pub use pfsp_backend as backend;
pub use pfsp_core::{Instance, Objective, ObjectivePair, Order, Section, Solution};
pub use pfsp_pareto as pareto;
pub use pfsp_search::{
    Attentive, Cancel, Front, Observer, Outcome, Progress, SearchError, StopReason,
};
pub use solver::{Algorithm, Solver};

/// For the benchmarks.
#[doc(hidden)]
pub mod internal {
    pub use crate::auto::Component;
}
