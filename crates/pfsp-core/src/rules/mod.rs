//! The rules of a real line: skips, stations, lags, buffers, longest waits and downtime. Each is
//! optional, and `docs/model.md` says what they do to a schedule.

mod downtime;
mod unlike;
mod view;

use std::sync::Arc;

use ndarray::{Array2, ArrayView2, Axis};
use pfsp_step::internal::{Machine, Span, rule};

use crate::dates::list;
use crate::{Error, Feature, Instance, MAX_DATE, MAX_PLACES, MAX_STATIONS, Past};
use downtime::Downtime;

pub use view::{LineView, Route};

/// A table that says nothing, such as lags that are all 0, is not kept.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Rules {
    /// These two are by job and machine, in standard layout.
    skips: Option<Array2<bool>>,
    lags: Option<Array2<u32>>,
    /// The rest is by machine.
    pub(crate) machines: Vec<Machine>,
    buffers: Vec<Option<usize>>,
    downtime: Vec<Downtime>,
    /// By job and station, where the stations' times differ. `None` is a station that the job cannot use.
    station_times: Vec<Option<Array2<Option<u32>>>>,
    /// The step's bits for all of these.
    bits: u16,
    pub(crate) in_progress: Option<InProgress>,
    pub(crate) past: Option<Arc<Past>>,
}

/// What earlier jobs have left on a line, where a ready time for each machine cannot say it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct InProgress {
    /// The lasting part of the step's state.
    pub(crate) state: Vec<u64>,
    pub(crate) has_setups: bool,
    pub(crate) makespan_ceiling: u64,
}

impl Rules {
    pub(crate) fn none(machines: usize) -> Self {
        let plain = |first| Machine {
            stations: Span { first, count: 1 },
            max_wait: u64::MAX,
            ..Machine::default()
        };
        Self {
            skips: None,
            lags: None,
            machines: (0..machines).map(plain).collect(),
            buffers: vec![None; machines],
            downtime: vec![Downtime::default(); machines],
            station_times: vec![None; machines],
            bits: 0,
            in_progress: None,
            past: None,
        }
    }

    /// The same line for some of its jobs, without its past.
    pub(crate) fn of_jobs(&self, jobs: &[usize]) -> Self {
        let skips = self.skips.as_ref().map(|all| all.select(Axis(0), jobs));
        let lags = self.lags.as_ref().map(|all| all.select(Axis(0), jobs));
        let of_jobs = |all: &Option<Array2<_>>| all.as_ref().map(|all| all.select(Axis(0), jobs));
        Self {
            skips: skips.map(standard),
            lags: lags.map(standard),
            station_times: self.station_times.iter().map(of_jobs).collect(),
            past: None,
            ..self.clone()
        }
    }

    pub(crate) fn features(&self) -> [(Feature, bool); 12] {
        let has = |bit: u16| self.bits & bit != 0;
        [
            (Feature::Skips, has(rule::SKIPS)),
            (Feature::Stations, has(rule::STATIONS)),
            (Feature::Lags, has(rule::LAGS)),
            (Feature::Buffers, has(rule::BUFFERS)),
            (Feature::MaxWaits, has(rule::MAX_WAITS)),
            (Feature::Downtime, has(rule::DOWNTIME)),
            (
                Feature::UnlikeStations,
                has(rule::UNLIKE) && self.station_times.iter().any(Option::is_some),
            ),
            (
                Feature::StationDowntime,
                has(rule::UNLIKE) && self.downtime.iter().any(Downtime::differs),
            ),
            (Feature::WaitsWithDowntime, has(rule::MAX_WAITS) && has(rule::DOWNTIME)),
            (Feature::UnbrokenWork, has(rule::UNBROKEN)),
            (Feature::JobsInProgress, self.in_progress.is_some()),
            (Feature::Past, self.past.is_some()),
        ]
    }

    fn find_bits(&self) -> u16 {
        let any = |test: fn(&Machine) -> bool| self.machines.iter().any(test);
        let mut with_downtime =
            self.machines.iter().zip(&self.downtime).filter(|(_, own)| !own.is_empty());
        let rules = [
            (rule::SKIPS, self.skips.is_some()),
            (rule::LAGS, self.lags.is_some()),
            (rule::STATIONS, any(|machine| machine.stations.count > 1)),
            (rule::BUFFERS, self.buffers.iter().any(Option::is_some)),
            (rule::PLACES, any(|machine| machine.places.is_some_and(|places| places.count > 0))),
            (rule::MAX_WAITS, any(|machine| machine.max_wait != u64::MAX)),
            (rule::DOWNTIME, with_downtime.clone().next().is_some()),
            (rule::UNBROKEN, with_downtime.any(|(machine, _)| machine.is_unbroken)),
            (rule::UNLIKE, any(|machine| machine.is_unlike)),
        ];
        rules.iter().filter(|(_, is_present)| *is_present).map(|(bit, _)| bit).sum()
    }
}

impl Instance {
    /// Says by `[job, machine]` which machines each job does not visit. It has no queue, set-up or
    /// lag there, and its time there becomes 0. Every job needs an operation.
    ///
    /// ```
    /// use pfsp_core::ndarray::array;
    /// use pfsp_core::{Instance, Order};
    ///
    /// // The second job needs no sawing, so it does not wait for the saw.
    /// let shop = Instance::from_rows(&[[9, 0], [0, 2]])?;
    /// let shop = shop.with_skips(array![[false, true], [true, false]])?;
    /// assert_eq!(shop.evaluate(&Order::identity(2))?.flowtime, 9 + 2);
    /// # Ok::<(), pfsp_core::Error>(())
    /// ```
    pub fn with_skips(mut self, skips: Array2<bool>) -> Result<Self, Error> {
        let skips = self.by_job_and_machine("skips (jobs x machines)", skips)?;
        if let Some(skips) = &skips {
            if let Some(job) =
                skips.rows().into_iter().position(|row| row.iter().all(|&is_skipped| is_skipped))
            {
                return Err(Error::NoOperation { job });
            }
            self.times.zip_mut_with(skips, |time, &is_skipped| *time *= u32::from(!is_skipped));
        }
        Arc::make_mut(&mut self.rules).skips = skips;
        (0..self.machines()).for_each(|machine| self.tidy_station_times(machine));
        self.with_rules(|_| ())
    }

    /// Says how many stations of each machine work side by side, from 1 to [`MAX_STATIONS`]. A job
    /// takes the one on which it ends first. Give this before anything about single stations.
    ///
    /// ```
    /// use pfsp_core::{Instance, Order};
    ///
    /// let shop = Instance::from_rows(&[[1, 8], [1, 3], [1, 3]])?.with_stations([1, 2])?;
    /// assert_eq!(shop.evaluate(&Order::identity(3))?.makespan, 9);
    /// # Ok::<(), pfsp_core::Error>(())
    /// ```
    pub fn with_stations(self, stations: impl IntoIterator<Item = usize>) -> Result<Self, Error> {
        let stations = list("numbers of stations", self.machines(), stations)?;
        if let Some(machine) = stations.iter().position(|count| !(1..=MAX_STATIONS).contains(count))
        {
            return Err(Error::StationCount { machine, stations: stations[machine] });
        }
        let is_changed = |&machine: &usize| {
            self.rules.machines[machine].is_unlike && stations[machine] != self.stations(machine)
        };
        if let Some(machine) = (0..self.machines()).find(is_changed) {
            return Err(Error::StationsDiffer { machine, stations: self.stations(machine) });
        }
        self.with_rules(|rules| {
            let mut first = 0;
            for (machine, count) in rules.machines.iter_mut().zip(stations) {
                machine.stations = Span { first, count };
                first += count;
            }
        })
    }

    /// Says by `[job, machine]` how long after its work there a job can go on, or is done: time for
    /// drying or transport, which needs no machine.
    pub fn with_lags(self, lags: Array2<u32>) -> Result<Self, Error> {
        let lags = self.by_job_and_machine("lags (jobs x machines)", lags)?;
        self.with_rules(|rules| rules.lags = lags)
    }

    /// Says how many places there are in front of each machine; `None` for no limit. A job that finds
    /// none stays on its last machine, and blocks it. All 0 is the blocking flow shop.
    ///
    /// ```
    /// use pfsp_core::{Instance, Order, Schedule};
    ///
    /// let shop = Instance::from_rows(&[[1, 8], [1, 3]])?.with_buffers([None, Some(0)])?;
    /// let blocked = Schedule::new(&shop, &Order::identity(2))?.operations()[2];
    /// assert_eq!((blocked.end, blocked.leave), (2, 9));
    /// # Ok::<(), pfsp_core::Error>(())
    /// ```
    pub fn with_buffers(
        self,
        places: impl IntoIterator<Item: Into<Option<usize>>>,
    ) -> Result<Self, Error> {
        let buffers = list("buffers", self.machines(), places.into_iter().map(Into::into))?;
        let mut total = 0;
        let span = |places: &Option<usize>| {
            let count = places.filter(|&count| count < self.jobs())?;
            total += count;
            Some(Span { first: total - count, count })
        };
        let spans: Vec<Option<Span>> = buffers.iter().map(span).collect();
        if total > MAX_PLACES {
            return Err(Error::PlaceCount { places: total });
        }
        self.with_rules(|rules| {
            rules.machines.iter_mut().zip(spans).for_each(|(machine, span)| machine.places = span);
            rules.buffers = buffers;
        })
    }

    /// Says how long a job may wait in front of each machine, after its lag; `None` for no limit. Its
    /// earlier work is put off to fit. All 0 is the no-wait flow shop.
    pub fn with_max_waits(
        self,
        waits: impl IntoIterator<Item: Into<Option<u64>>>,
    ) -> Result<Self, Error> {
        let waits = list("longest waits", self.machines(), waits.into_iter().map(Into::into))?;
        if let Some(index) = waits.iter().position(|&wait| wait > Some(MAX_DATE)) {
            return Err(Error::Date { what: "longest waits", index });
        }
        self.with_rules(|rules| {
            for (machine, wait) in rules.machines.iter_mut().zip(waits) {
                machine.max_wait = wait.unwrap_or(u64::MAX);
            }
        })
    }

    /// The table of [`Instance::with_skips`], unless every job visits every machine.
    pub fn skips(&self) -> Option<ArrayView2<'_, bool>> {
        self.rules.skips.as_ref().map(|all| all.view())
    }

    /// The table of [`Instance::with_lags`], unless all are 0.
    pub fn lags(&self) -> Option<ArrayView2<'_, u32>> {
        self.rules.lags.as_ref().map(|all| all.view())
    }

    /// Whether a job visits a machine; by default it does.
    #[inline]
    pub fn visits(&self, job: usize, machine: usize) -> bool {
        self.rules.skips.as_ref().and_then(|skips| skips.get((job, machine))) != Some(&true)
    }

    /// A job's lag after a machine; 0 by default, and where it does not visit.
    #[inline]
    pub fn lag(&self, job: usize, machine: usize) -> u64 {
        let lag = self.rules.lags.as_ref().and_then(|lags| lags.get((job, machine)));
        lag.filter(|_| self.visits(job, machine)).map_or(0, |&lag| lag.into())
    }

    /// A machine's number of stations; by default 1.
    #[inline]
    pub fn stations(&self, machine: usize) -> usize {
        self.rules.machines.get(machine).map_or(1, |machine| machine.stations.count)
    }

    /// The places in front of a machine, if they are limited.
    pub fn buffer(&self, machine: usize) -> Option<usize> {
        *self.rules.buffers.get(machine)?
    }

    /// How long a job may wait in front of a machine, if that is limited.
    pub fn max_wait(&self, machine: usize) -> Option<u64> {
        Some(self.rules.machines.get(machine)?.max_wait).filter(|&wait| wait != u64::MAX)
    }

    /// Whether it has skips, stations, lags, buffers, longest waits, downtime or a past.
    #[inline]
    pub fn has_rules(&self) -> bool {
        self.rules.bits != 0 || self.rules.past.is_some()
    }

    fn by_job_and_machine<T: Clone + Default + PartialEq>(
        &self,
        what: &'static str,
        table: Array2<T>,
    ) -> Result<Option<Array2<T>>, Error> {
        if table.dim() != self.times.dim() {
            let (expected, found) = (self.times.shape().into(), table.shape().into());
            return Err(Error::Shape { what, expected, found });
        }
        Ok(table.iter().any(|entry| *entry != T::default()).then(|| standard(table)))
    }

    fn with_rules(mut self, change: impl FnOnce(&mut Rules)) -> Result<Self, Error> {
        let rules = Arc::make_mut(&mut self.rules);
        change(rules);
        for (index, machine) in rules.machines.iter_mut().enumerate() {
            machine.is_unlike =
                rules.station_times[index].is_some() || rules.downtime[index].differs();
        }
        rules.bits = rules.find_bits();
        self.checked()
    }
}

fn standard<T: Clone>(table: Array2<T>) -> Array2<T> {
    if table.is_standard_layout() { table } else { table.as_standard_layout().into_owned() }
}
