//! The flags that put a plan on the clock.

use anyhow::{Context, Result, anyhow};
use pfsp_core::calendar::{self, Calendar, DateOrder, Hours, Moment};

#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Clock times (local, without time zones)")]
pub(crate) struct CalendarArgs {
    /// When the plan begins, such as "2027-01-08 09:00". All lengths of time, tardiness too, then
    /// count working time
    #[arg(long, value_name = "DATE")]
    start: Option<String>,
    /// When the line is open, such as "Mon-Fri 08:00-12:00,12:30-16:00"; can be repeated [default: always]
    #[arg(long, value_name = "HOURS", requires = "start")]
    hours: Vec<Hours>,
    /// A day on which no shift begins, or FIRST..LAST; can be repeated
    #[arg(long, value_name = "DATE", requires = "start")]
    closed: Vec<String>,
}

impl CalendarArgs {
    pub(crate) fn calendar(&self, order: Option<DateOrder>) -> Result<Option<Calendar>> {
        let Some(start) = &self.start else { return Ok(None) };
        let hours: Vec<String> = self.hours.iter().map(Hours::to_string).collect();
        Moment::parse(start, order, None).map_err(with_advice).context("--start")?;
        let calendar = Calendar::parse(start, &hours, &self.closed, order);
        calendar.map(Some).map_err(with_advice).context("--closed")
    }
}

fn with_advice(error: calendar::Error) -> anyhow::Error {
    match error {
        calendar::Error::AmbiguousDate { .. } => {
            anyhow!(
                "{error}. Write the year first, or use --dates day-first or --dates month-first."
            )
        }
        _ => error.into(),
    }
}
