#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod archive;
mod attainment;
mod bounds;
mod hypervolume;
mod indicators;
mod rivals;
pub mod statistics;

pub use archive::{Archive, Point, dominates};
pub use attainment::attainment;
pub use bounds::Bounds;
pub use hypervolume::{Frame, hypervolume};
pub use indicators::{Share, additive_epsilon, coverage, igd_plus, knee, shares};
pub use rivals::Rivals;
