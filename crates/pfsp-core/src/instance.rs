use std::collections::BTreeMap;
use std::sync::Arc;

use ndarray::{Array2, ArrayView2};
use pfsp_calendar::{Calendar, ClockUnit};

use crate::dates::Dates;
use crate::rules::Rules;
use crate::showing::SetAside;
use crate::{Error, MAX_JOBS, MAX_MACHINES, Note, ObjectivePair, SetupTable, TimeUnit};

/// A problem to solve: the times of jobs on machines, and the two objectives to trade. All else
/// is optional, and is added by a `with_…` method:
///
/// - set-ups, release dates, ready times, due dates and weights;
/// - the rules of a real line: skips, stations, lags, buffers, longest waits and downtime;
/// - stations that differ, and jobs that overtake;
/// - names, notes, a unit and a calendar, which change only how a schedule is shown.
///
/// ```
/// use pfsp_core::{Instance, ObjectivePair, Order};
///
/// let instance = Instance::from_rows(&[[3, 2], [1, 4]])?
///     .with_release_dates([0, 4])?
///     .with_due_dates([Some(4), None])?
///     .with_objectives(ObjectivePair::MAKESPAN_TARDINESS)?;
/// let values = instance.evaluate(&Order::identity(2))?;
/// assert_eq!((values.makespan, values.flowtime, values.tardiness), (9, 10, 1));
/// # Ok::<(), pfsp_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Instance {
    /// Always in standard layout, so that a job's times are one slice.
    pub(crate) times: Array2<u32>,
    name: String,
    pub(crate) job_names: Option<Vec<String>>,
    pub(crate) machine_names: Option<Vec<String>>,
    unit: TimeUnit,
    /// Shared, because it can be far larger than the rest.
    pub(crate) setups: Arc<SetupTable>,
    pub(crate) rules: Arc<Rules>,
    pub(crate) dates: Dates,
    pub(crate) pair: ObjectivePair,
    pub(crate) overtaking: Option<bool>,
    pub(crate) calendar: Option<(Arc<Calendar>, ClockUnit)>,
    pub(crate) clock_unit: Option<ClockUnit>,
    pub(crate) plain_unit: Option<ClockUnit>,
    /// By machine and station, as bits.
    pub(crate) speeds_used: BTreeMap<(usize, usize), u64>,
    pub(crate) set_aside: Vec<SetAside>,
    pub(crate) notes: Vec<Note>,
}

impl Instance {
    /// Takes one row for each job and one column for each machine. A time may be zero: the job
    /// still passes that machine in its turn.
    pub fn new(times: Array2<u32>) -> Result<Self, Error> {
        Self::check_size(times.nrows(), times.ncols())?;
        Ok(Self {
            setups: Arc::new(SetupTable::none(times.nrows(), times.ncols())),
            rules: Arc::new(Rules::none(times.ncols())),
            dates: Dates::default(),
            pair: ObjectivePair::default(),
            overtaking: None,
            calendar: None,
            clock_unit: None,
            plain_unit: None,
            speeds_used: BTreeMap::new(),
            set_aside: Vec::new(),
            notes: Vec::new(),
            times: times.as_standard_layout().into_owned(),
            name: String::new(),
            job_names: None,
            machine_names: None,
            unit: TimeUnit::WHOLE,
        })
    }

    /// Like [`Instance::new`], from plain rows.
    pub fn from_rows<Row: AsRef<[u32]>>(rows: &[Row]) -> Result<Self, Error> {
        let expected = rows.first().map_or(0, |row| row.as_ref().len());
        Self::check_size(rows.len(), expected)?;
        if let Some(row) = rows.iter().position(|row| row.as_ref().len() != expected) {
            return Err(Error::RaggedRow { row, expected, found: rows[row].as_ref().len() });
        }
        let time = |(job, machine): (usize, usize)| rows[job].as_ref()[machine];
        Self::new(Array2::from_shape_fn((rows.len(), expected), time))
    }

    /// Checks a size against the limits, before memory is spent on it.
    pub fn check_size(jobs: usize, machines: usize) -> Result<(), Error> {
        if !(1..=MAX_JOBS).contains(&jobs) {
            return Err(Error::JobCount { jobs });
        }
        if !(1..=MAX_MACHINES).contains(&machines) {
            return Err(Error::MachineCount { machines });
        }
        Ok(())
    }

    /// Names the instance.
    #[must_use]
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = name.into();
        self
    }

    /// Names every job.
    pub fn with_job_names(
        mut self,
        names: impl IntoIterator<Item: Into<String>>,
    ) -> Result<Self, Error> {
        self.job_names = Some(exactly(self.jobs(), names)?);
        Ok(self)
    }

    /// Names every machine.
    pub fn with_machine_names(
        mut self,
        names: impl IntoIterator<Item: Into<String>>,
    ) -> Result<Self, Error> {
        self.machine_names = Some(exactly(self.machines(), names)?);
        Ok(self)
    }

    /// Says what one tick of the integer times stands for. It changes only how times are shown.
    #[must_use]
    pub fn with_unit(mut self, unit: TimeUnit) -> Self {
        self.unit = unit;
        self
    }

    /// The number of jobs.
    #[inline]
    pub fn jobs(&self) -> usize {
        self.times.nrows()
    }

    /// The number of machines.
    #[inline]
    pub fn machines(&self) -> usize {
        self.times.ncols()
    }

    /// All times, indexed by `[job, machine]`. Where stations differ, it is the least of theirs.
    pub fn times(&self) -> ArrayView2<'_, u32> {
        self.times.view()
    }

    /// All times, job after job.
    #[inline]
    pub(crate) fn all_times(&self) -> &[u32] {
        self.times.as_slice().unwrap_or_default()
    }

    /// One job's time on each machine; empty if there is no such job.
    #[inline]
    pub fn job_times(&self, job: usize) -> &[u32] {
        match self.times.as_slice() {
            Some(all) if job < self.jobs() => &all[job * self.machines()..][..self.machines()],
            _ => &[],
        }
    }

    /// One job's time on all machines together; 0 if there is no such job.
    pub fn job_total(&self, job: usize) -> u64 {
        self.job_times(job).iter().copied().map(u64::from).sum()
    }

    /// The mean time that an operation takes up its machine, with a set-up halfway between its
    /// shortest and longest. It is the scale of what one move can change.
    #[doc(hidden)]
    pub fn mean_time(&self) -> f64 {
        let doubled = self.times.indexed_iter().map(|((job, machine), &time)| {
            let (least, most) = if self.setups.is_empty() {
                (0, 0)
            } else {
                self.setups.range_after_another(machine, job)
            };
            2 * u64::from(time) + least + most
        });
        doubled.sum::<u64>() as f64 / (2 * self.times.len()) as f64
    }

    /// The instance's name; empty unless one was given.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The jobs' names, if they have any.
    pub fn job_names(&self) -> Option<&[String]> {
        self.job_names.as_deref()
    }

    /// The machines' names, if they have any.
    pub fn machine_names(&self) -> Option<&[String]> {
        self.machine_names.as_deref()
    }

    /// What a person calls a job: its name, or its number counted from 1.
    pub fn job_label(&self, job: usize) -> String {
        label(self.job_names(), job, "")
    }

    /// What a person calls a machine: its name, or `M1`, `M2` and so on.
    pub fn machine_label(&self, machine: usize) -> String {
        label(self.machine_names(), machine, "M")
    }

    /// What one tick stands for.
    pub fn unit(&self) -> TimeUnit {
        self.unit
    }
}

fn exactly(
    expected: usize,
    names: impl IntoIterator<Item: Into<String>>,
) -> Result<Vec<String>, Error> {
    let names: Vec<String> = names.into_iter().map(Into::into).collect();
    match names.len() {
        found if found == expected => Ok(names),
        found => Err(Error::NameCount { expected, found }),
    }
}

fn label(names: Option<&[String]>, index: usize, prefix: &str) -> String {
    let name = names.and_then(|names| names.get(index));
    name.cloned().unwrap_or_else(|| format!("{prefix}{}", index.saturating_add(1)))
}
