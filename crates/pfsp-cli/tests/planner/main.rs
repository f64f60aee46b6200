//! A planner's day with the binary: reading a sheet, clock times, planning again, and handing the plan out.

mod clock;
#[path = "../desk/mod.rs"]
mod desk;
mod handout;
mod paths;
mod reading;
mod replanning;
mod second_day;
mod tutorial;

fn desk() -> desk::Desk {
    desk::Desk::with_fixtures("planner/fixtures")
}
