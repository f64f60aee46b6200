//! A planner's day with the binary: reading a sheet, clock times, planning again, and handing the plan out.

mod calendar_doubts;
mod clock;
mod clock_time;
#[path = "../desk/mod.rs"]
mod desk;
mod handout;
#[cfg(unix)]
mod limits;
mod overtaking;
mod past;
mod paths;
mod progress;
mod proofs;
mod reading;
mod replanning;
mod routings;
mod second_day;
mod sheet_doubts;
mod situation;
mod stations;
mod tutorial;
mod units;

fn desk() -> desk::Desk {
    desk::Desk::with_fixtures("planner/fixtures")
}
