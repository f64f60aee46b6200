#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod backend;
mod changes;
mod choice;
mod error;
mod inputs;
mod jobs;
mod merge;
mod output;
mod plan;
mod planned;
mod search;

pub use backend::open_backend;
pub use error::Error;
pub use inputs::Inputs;
pub use jobs::{find_jobs, find_order, job_finder, order_text};
pub use output::Output;
pub use pfsp_io::{
    EarlierPlan, End, FrontFile, InputFile, Preview, Role, RoleTable, RunInfo, Source, WarmStart,
};
pub use pfsp_settings as settings;
pub use pfsp_settings::{Change, Doubt, Setting, Settings, Wording};
pub use pfsp_solver::Cancel;
pub use plan::Plan;
pub use planned::Planned;
pub use search::{Search, SoFar};
