#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod backend;
pub mod conformance;
mod error;
mod exchanges;
mod population;
mod query;
mod request;
mod scalar;
mod scan;
mod simd;
mod table;
mod weights;

pub use backend::{Backend, Evaluator, Supported, open};
pub use error::BackendError;
pub use exchanges::Exchanges;
pub use population::Population;
pub use query::Query;
pub use request::{check_request, check_scan};
pub use scalar::Scalar;
pub use scan::Scan;
pub use simd::Simd;
pub use table::Table;
pub use weights::Weights;

/// For the searches that run the shared step on vectors of their own.
#[doc(hidden)]
pub mod internal {
    pub use crate::simd::rules::times::{Lanes, ThirtyTwo, Times, Which};
}
