//! What texts say, whatever table they stand in.

mod basis;
mod heading;
mod meaning;
mod progress;
mod station;
pub(crate) mod words;

pub(crate) use basis::{Basis, has_unclear_basis, heads_bases, is_same_unit, split_quantity};
pub(crate) use heading::{Heading, Stated, unit_in_title};
pub use heading::{heading_name, heading_unit};
pub use meaning::{counted_in, heads_plan, role_in, speaks_of_setups};
pub(crate) use meaning::{
    has_meaning, heads_times, is_summary, may_not_be_times, speaks_of_quantity, textbook_role,
};
pub use progress::{Progress, Status};
pub(crate) use station::station_of;
