#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod campaign;
mod error;
mod fronts;
mod runs;
mod yardstick;

pub use campaign::{Campaigns, Contest, Group, Indicator, Means, Study, Trial};
pub use error::Error;
pub use fronts::{Entry, Fronts, Options, points_in};
pub use pfsp_pareto::statistics;
pub use runs::{Duel, OverRuns, gap};
pub use yardstick::{Comparison, Scores, Standing, Yardstick};
