#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]

mod axis;
mod colours;
mod draw;
mod front;
mod gantt;
mod labels;
mod legend;
mod report;
mod rows;
mod timeline;
mod trace;

pub use front::FrontChart;
pub use gantt::GanttChart;
pub use report::Report;
pub use trace::TraceChart;
