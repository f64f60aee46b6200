//! What texts say, whatever table they stand in.

mod heading;
mod meaning;
pub(crate) mod words;

pub use heading::heading_name;
pub(crate) use heading::{Heading, Stated, unit_in_title};
pub use meaning::{counted_in, heads_plan, role_in, speaks_of_setups};
pub(crate) use meaning::{has_meaning, heads_times, is_summary, may_not_be_times, textbook_role};
