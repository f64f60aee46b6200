//! The last step of every reader: from amounts to an instance in one unit.

pub mod extras;
pub mod matrix;
pub mod rounding;
pub mod ticks;
