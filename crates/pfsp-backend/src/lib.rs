#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod backend;
pub mod conformance;
mod error;
mod query;
mod scalar;
mod scan;
mod simd;
mod table;

pub use backend::{Backend, Evaluator, Supported, check_request, open};
pub use error::BackendError;
pub use query::{Query, Weights};
pub use scalar::Scalar;
pub use scan::Scan;
pub use simd::Simd;
pub use table::Table;
