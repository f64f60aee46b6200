//! Stations that take different times, or cannot take every job.

use std::sync::Arc;

use ndarray::{Array2, ArrayView2};

use crate::{Error, Instance};

impl Instance {
    /// Says by `[job, station]` how long each job takes on each of a machine's stations; `None` where it
    /// cannot go. The job's entry in [`Instance::times`] becomes the least of them.
    ///
    /// ```
    /// use pfsp_core::ndarray::array;
    /// use pfsp_core::{Instance, Order};
    ///
    /// // The second station is twice as quick, but cannot take the first job.
    /// let shop = Instance::from_rows(&[[8], [8], [8]])?.with_stations([2])?;
    /// let times = array![[Some(8), None], [Some(8), Some(4)], [Some(8), Some(4)]];
    /// assert_eq!(shop.with_station_times(0, times)?.evaluate(&Order::identity(3))?.makespan, 8);
    /// # Ok::<(), pfsp_core::Error>(())
    /// ```
    pub fn with_station_times(
        mut self,
        machine: usize,
        times: Array2<Option<u32>>,
    ) -> Result<Self, Error> {
        self.check_station(machine, 0)?;
        let (expected, found) = (vec![self.jobs(), self.stations(machine)], times.shape().into());
        if expected != found {
            return Err(Error::Shape { what: "times (jobs x stations)", expected, found });
        }
        let is_refused = |job| times.row(job).iter().all(Option::is_none);
        if let Some(job) =
            (0..self.jobs()).find(|&job| self.visits(job, machine) && is_refused(job))
        {
            return Err(Error::NoStation { job, machine });
        }
        Arc::make_mut(&mut self.rules).station_times[machine] = Some(times);
        self.tidy_station_times(machine);
        self.with_rules(|_| ())
    }

    /// The table of [`Instance::with_station_times`], unless each job has one time on all stations.
    pub fn station_times(&self, machine: usize) -> Option<ArrayView2<'_, Option<u32>>> {
        self.rules.station_times.get(machine)?.as_ref().map(|all| all.view())
    }

    /// A job's time on one station of a machine, if it can go there.
    #[inline]
    pub fn time_on(&self, job: usize, machine: usize, station: usize) -> Option<u32> {
        match self.station_times(machine) {
            Some(times) => *times.get((job, station))?,
            None => {
                self.times.get((job, machine)).copied().filter(|_| station < self.stations(machine))
            }
        }
    }

    /// Checks that there is such a machine, and that it has such a station.
    pub fn check_station(&self, machine: usize, station: usize) -> Result<(), Error> {
        match (self.machines(), self.stations(machine)) {
            (machines, _) if machine >= machines => {
                Err(Error::UnknownMachine { machine, machines })
            }
            (_, stations) if station >= stations => {
                Err(Error::UnknownStation { machine, station, stations })
            }
            _ => Ok(()),
        }
    }

    /// Gives a job one time on all of a machine's stations.
    pub(crate) fn set_time(&mut self, job: usize, machine: usize, time: u32) {
        self.times[(job, machine)] = time;
        if let Some(times) = &mut Arc::make_mut(&mut self.rules).station_times[machine] {
            times.row_mut(job).fill(Some(time));
        }
    }

    /// Takes each job's least time as that of the machine, and drops a table that says no more than those.
    pub(super) fn tidy_station_times(&mut self, machine: usize) {
        let Some(mut times) = Arc::make_mut(&mut self.rules).station_times[machine].take() else {
            return;
        };
        for (job, mut row) in times.rows_mut().into_iter().enumerate() {
            if !self.visits(job, machine) {
                row.fill(Some(0));
            }
            self.times[(job, machine)] = row.iter().flatten().copied().min().unwrap_or(0);
        }
        let differ = times.rows().into_iter().any(|row| row.iter().any(|time| *time != row[0]));
        Arc::make_mut(&mut self.rules).station_times[machine] = differ.then_some(times);
    }
}
