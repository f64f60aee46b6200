//! The last step of every reader: from amounts, through a draft, to an instance in one unit.

pub mod draft;
pub mod matrix;
pub mod rounding;
mod series;
pub mod value;
