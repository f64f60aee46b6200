#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

pub use pfsp_backend as backend;
#[cfg(feature = "files")]
pub use pfsp_compare as compare;
pub use pfsp_core as model;
#[cfg(feature = "cuda")]
pub use pfsp_cuda as cuda;
#[cfg(feature = "files")]
pub use pfsp_io as io;
#[cfg(feature = "serde")]
pub use pfsp_json as json;
pub use pfsp_pareto as pareto;
#[cfg(feature = "files")]
pub use pfsp_plan as plan;
#[cfg(feature = "files")]
pub use pfsp_plot as plot;
pub use pfsp_search as search;
pub use pfsp_solver as solver;
pub use pfsp_tabu as tabu;
pub use prelude::*;

/// What most programs need.
pub mod prelude {
    pub use pfsp_backend::{Backend, Evaluator, Exchanges, Population, Scalar, Simd, open};
    pub use pfsp_core::{
        Instance, Move, Objective, ObjectivePair, Objectives, Operation, Order, Schedule, Section,
        Setups, Solution, taillard,
    };
    #[cfg(feature = "cuda")]
    pub use pfsp_cuda::Cuda;
    #[cfg(feature = "serde")]
    pub use pfsp_json::Json;
    pub use pfsp_pareto::{Archive, Point, Rivals};
    pub use pfsp_search::{Cancel, Front, Observer, Outcome, Progress, Run, Stop, StopReason};
    pub use pfsp_solver::{Algorithm, OwnObjective, Solver};
}
