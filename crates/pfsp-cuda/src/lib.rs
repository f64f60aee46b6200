#![doc = include_str!("../README.md")]

#[cfg(any(feature = "cuda", test))]
#[allow(unreachable_pub, reason = "kernels-rs exports the same file")]
mod abi;
#[cfg(any(feature = "cuda", test))]
mod device;
#[cfg(feature = "cuda")]
#[allow(unsafe_code, reason = "calls of the driver")]
mod driver;
#[cfg(any(feature = "cuda", test))]
mod edges;
mod error;
#[cfg(any(feature = "cuda", test))]
mod evaluator;
#[cfg(any(feature = "cuda", test))]
mod heads;
#[cfg(test)]
mod host_tests;
#[cfg(any(feature = "cuda", test))]
mod kernels;
#[cfg(any(feature = "cuda", test))]
mod request;
#[cfg(any(feature = "cuda", test))]
mod shop;
#[cfg(any(feature = "cuda", test))]
mod tiles;

#[cfg(feature = "cuda")]
pub use driver::Cuda;
pub use error::CudaError;

/// For the report and the tests.
#[cfg(any(feature = "cuda", test))]
#[doc(hidden)]
pub mod internal {
    pub use crate::edges::edge_shops;
}
