//! Release dates, machine ready times, due dates and weights.

use pfsp_calendar::Moment;

use crate::{Error, Instance, MAX_DATE, MAX_WEIGHT, Objective};

/// Weighted tardiness stays below this, which leaves room for signed sums of it.
const WEIGHTED_TARDINESS_LIMIT: u128 = 1 << 62;

/// A list that says nothing, such as release dates that are all 0, is not kept.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Dates {
    release: Option<Vec<u64>>,
    ready: Option<Vec<u64>>,
    due: Option<Vec<Option<i64>>>,
    pub(crate) due_moments: Option<Vec<Option<Moment>>>,
    weights: Option<Vec<u32>>,
}

impl Instance {
    /// Says when each job can start on the first machine.
    pub fn with_release_dates(
        mut self,
        dates: impl IntoIterator<Item = u64>,
    ) -> Result<Self, Error> {
        self.dates.release = starts("release dates", self.jobs(), dates)?;
        self.checked()
    }

    /// Says when each machine is first free, for a set-up too.
    pub fn with_machine_ready(
        mut self,
        times: impl IntoIterator<Item = u64>,
    ) -> Result<Self, Error> {
        self.dates.ready = starts("machine ready times", self.machines(), times)?;
        self.checked()
    }

    /// Says by when each job should end: `None` if it has no due date, and below 0 if it is late already.
    pub fn with_due_dates(
        mut self,
        dates: impl IntoIterator<Item: Into<Option<i64>>>,
    ) -> Result<Self, Error> {
        let dates = list("due dates", self.jobs(), dates.into_iter().map(Into::into))?;
        check_dates("due dates", dates.iter().map(|date| date.map_or(0, i64::unsigned_abs)))?;
        self.dates.due = dates.iter().any(Option::is_some).then_some(dates);
        self.dates.due_moments = None;
        self.checked()
    }

    /// Says how many times each job counts in the weighted tardiness and the weighted late jobs.
    pub fn with_weights(mut self, weights: impl IntoIterator<Item = u32>) -> Result<Self, Error> {
        let weights = list("weights", self.jobs(), weights)?;
        if let Some(job) = weights.iter().position(|&weight| weight > MAX_WEIGHT) {
            return Err(Error::Weight { job, weight: weights[job] });
        }
        self.dates.weights = Some(weights);
        self.checked()
    }

    /// Each job's release date, unless all are 0.
    pub fn release_dates(&self) -> Option<&[u64]> {
        self.dates.release.as_deref()
    }

    /// Each machine's ready time, unless all are 0.
    pub fn machine_ready(&self) -> Option<&[u64]> {
        self.dates.ready.as_deref()
    }

    /// Each job's due date, unless no job has one.
    pub fn due_dates(&self) -> Option<&[Option<i64>]> {
        self.dates.due.as_deref()
    }

    /// Each job's weight, if they were given.
    pub fn weights(&self) -> Option<&[u32]> {
        self.dates.weights.as_deref()
    }

    /// One job's release date; by default 0.
    #[inline]
    pub fn release_date(&self, job: usize) -> u64 {
        entry(&self.dates.release, job).unwrap_or(0)
    }

    /// One machine's ready time; by default 0.
    #[inline]
    pub fn ready_time(&self, machine: usize) -> u64 {
        entry(&self.dates.ready, machine).unwrap_or(0)
    }

    /// One job's due date, if it has one.
    #[inline]
    pub fn due_date(&self, job: usize) -> Option<i64> {
        entry(&self.dates.due, job).flatten()
    }

    /// One job's weight; by default 1.
    #[inline]
    pub fn weight(&self, job: usize) -> u32 {
        entry(&self.dates.weights, job).unwrap_or(1)
    }

    /// How many times a job's tardiness counts in the second objective of the instance's pair.
    #[inline]
    pub fn tardiness_weight(&self, job: usize) -> u32 {
        match (self.pair.second(), self.due_date(job)) {
            (Objective::WeightedTardiness, Some(_)) => self.weight(job),
            (Objective::Tardiness, Some(_)) => 1,
            _ => 0,
        }
    }

    /// How long after its due date a job is that ends at `end`; 0 if it is on time or has none.
    #[inline]
    pub fn tardiness(&self, job: usize, end: u64) -> u64 {
        self.due_date(job).map_or(0, |due| end.saturating_add_signed(-due))
    }

    /// Checks what no single part can: that the objectives are defined, and cannot wrap.
    pub(crate) fn checked(self) -> Result<Self, Error> {
        let about_lateness = self.pair.each().find(|objective| objective.needs_due_dates());
        if let (Some(objective), None) = (about_lateness, self.due_dates()) {
            return Err(Error::NoDueDates { objective });
        }
        // Without rules, the limits of the parts see to this.
        if self.has_rules() || self.allows_overtaking() {
            let (jobs, span) = (self.jobs(), self.makespan_ceiling());
            if (span + MAX_DATE).saturating_mul(jobs as u64) >= 1 << 60 {
                return Err(Error::FlowtimeRange { jobs, span });
            }
        }
        if let (Some(dates), Some(weights)) = (self.due_dates(), self.weights()) {
            let overdue = dates.iter().flatten().map(|date| date.min(&0).unsigned_abs()).max();
            let span = self.makespan_ceiling() + overdue.unwrap_or(0);
            let total: u64 = weights.iter().copied().map(u64::from).sum();
            if u128::from(total) * u128::from(span) >= WEIGHTED_TARDINESS_LIMIT {
                return Err(Error::WeightedTardinessRange { total, span });
            }
        }
        self.check_past()?;
        Ok(self)
    }
}

#[inline]
fn entry<T: Copy>(list: &Option<Vec<T>>, index: usize) -> Option<T> {
    list.as_ref()?.get(index).copied()
}

pub(crate) fn list<T>(
    what: &'static str,
    expected: usize,
    values: impl IntoIterator<Item = T>,
) -> Result<Vec<T>, Error> {
    let values: Vec<T> = values.into_iter().collect();
    match values.len() {
        found if found == expected => Ok(values),
        found => Err(Error::Length { what, expected, found }),
    }
}

fn starts(
    what: &'static str,
    expected: usize,
    dates: impl IntoIterator<Item = u64>,
) -> Result<Option<Vec<u64>>, Error> {
    let dates = list(what, expected, dates)?;
    check_dates(what, dates.iter().copied())?;
    Ok(dates.iter().any(|&date| date > 0).then_some(dates))
}

fn check_dates(what: &'static str, mut sizes: impl Iterator<Item = u64>) -> Result<(), Error> {
    sizes.position(|size| size > MAX_DATE).map_or(Ok(()), |index| Err(Error::Date { what, index }))
}
