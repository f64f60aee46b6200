//! An instance's ticks as dates and times of day.

use std::sync::Arc;

use pfsp_calendar::{Calendar, ClockUnit, Moment};

use crate::dates::list;
use crate::{Error, Instance, TimeUnit};

/// Translates the ticks of an instance that has a calendar. That plays no part in a search: ticks are working
/// time, or in clock time closed hours are downtime, which a reader adds. Each answer is `None` past the year 9999.
///
/// ```
/// use pfsp_core::Instance;
/// use pfsp_core::calendar::{Calendar, ClockUnit};
///
/// let calendar = Calendar::new("2027-01-08 09:00".parse()?, ["Mon-Fri 8-16".parse()?], []);
/// let instance = Instance::from_rows(&[[5, 3]])?.with_calendar(calendar, ClockUnit::Hours);
/// let end = instance.clock().and_then(|clock| clock.end_at(8));
/// assert_eq!(end, Some("2027-01-11 09:00".parse()?));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, Copy)]
pub struct Clock<'a> {
    instance: &'a Instance,
    calendar: &'a Calendar,
    unit: ClockUnit,
}

impl Instance {
    /// Says when time 0 is and when the line is open. `unit` is what a time of 1 stands for, unless
    /// the times are [durations](TimeUnit::MINUTES) already.
    #[must_use]
    pub fn with_calendar(mut self, calendar: Calendar, unit: ClockUnit) -> Self {
        (self.calendar, self.clock_unit) = (Some((Arc::new(calendar), unit)), None);
        self
    }

    /// Says how the due dates were stated. Working time alone cannot tell Friday's close from
    /// Monday's opening. It changes only how they are shown, and new due dates undo it.
    pub fn with_due_moments(
        mut self,
        moments: impl IntoIterator<Item = Option<Moment>>,
    ) -> Result<Self, Error> {
        let moments = list("due moments", self.jobs(), moments)?;
        self.dates.due_moments = moments.iter().any(Option::is_some).then_some(moments);
        Ok(self)
    }

    /// The due dates as they were stated, if any was a date.
    pub fn due_moments(&self) -> Option<&[Option<Moment>]> {
        self.dates.due_moments.as_deref()
    }

    /// The instance's clock, if it has a calendar.
    pub fn clock(&self) -> Option<Clock<'_>> {
        let (calendar, unit) = self.calendar.as_ref()?;
        Some(Clock { instance: self, calendar, unit: self.unit().clock_unit().unwrap_or(*unit) })
    }
}

impl TimeUnit {
    /// For durations, the length of a tick.
    pub fn clock_unit(self) -> Option<ClockUnit> {
        match self {
            Self::MINUTES => Some(ClockUnit::Minutes),
            Self::SECONDS => Some(ClockUnit::Seconds),
            _ => None,
        }
    }
}

impl<'a> Clock<'a> {
    /// The calendar.
    pub fn calendar(&self) -> &'a Calendar {
        self.calendar
    }

    /// What a time of 1 stands for.
    pub fn unit(&self) -> ClockUnit {
        self.unit
    }

    /// `ticks` of working time, to the nearest second.
    pub fn seconds(&self, ticks: u64) -> u64 {
        let scale = 10_u128.pow(self.instance.unit().places());
        let seconds = (u128::from(ticks) * u128::from(self.unit.seconds()) + scale / 2) / scale;
        u64::try_from(seconds).unwrap_or(u64::MAX)
    }

    /// The other way round, to the nearest tick.
    #[doc(hidden)]
    pub fn ticks(&self, seconds: u64) -> u64 {
        let (scale, unit) =
            (10_u128.pow(self.instance.unit().places()), u128::from(self.unit.seconds()));
        u64::try_from((u128::from(seconds) * scale + unit / 2) / unit).unwrap_or(u64::MAX)
    }

    /// When work begins that starts at `ticks`: at a break, after it.
    pub fn start_at(&self, ticks: u64) -> Option<Moment> {
        self.calendar.start_at(self.seconds(ticks))
    }

    /// When work is done that ends at `ticks`: at a break, before it.
    pub fn end_at(&self, ticks: u64) -> Option<Moment> {
        self.calendar.end_at(self.seconds(ticks))
    }

    /// Both for one piece of work. Work that takes no time does not wait for a break to end.
    pub fn span(&self, start: u64, end: u64) -> Option<[Moment; 2]> {
        let is_instant = self.seconds(start) == self.seconds(end);
        let end = self.end_at(end)?;
        Some([if is_instant { end } else { self.start_at(start)? }, end])
    }

    /// The same for work of this job. Work that takes no time is not dated before the job's release.
    pub fn span_of(&self, job: usize, start: u64, end: u64) -> Option<[Moment; 2]> {
        match self.seconds(end) == self.seconds(self.instance.release_date(job)) {
            true => Some([self.start_at(end)?; 2]),
            false => self.span(start, end),
        }
    }

    /// A job's due date, if it has one. A bare date stands for that day's close.
    pub fn due_at(&self, job: usize) -> Option<Moment> {
        let due = self.instance.due_date(job)?;
        let stated = self.instance.due_moments().and_then(|moments| moments[job]);
        stated.or_else(|| {
            let seconds = i64::try_from(self.seconds(due.unsigned_abs())).ok()?;
            self.calendar.deadline(seconds * due.signum())
        })
    }
}
