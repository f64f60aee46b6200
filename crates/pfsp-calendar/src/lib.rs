#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod calendar;
mod closed;
mod error;
mod hours;
mod moment;
mod spelling;
mod timing;
mod unit;

pub use calendar::Calendar;
pub use closed::ClosedDays;
pub use error::Error;
pub use hours::Hours;
/// The version of `jiff` whose dates and times this crate takes and gives.
pub use jiff;
pub use moment::Moment;
pub use spelling::DateOrder;
pub use timing::Timing;
pub use unit::ClockUnit;

/// In seconds, as all lengths of time here are.
const DAY: i64 = 86_400;

/// For the other pfsp crates. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::spelling::time_of_day;
}
