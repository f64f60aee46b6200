//! From an instance to its parts, and back.

use std::collections::BTreeMap;

use ndarray::{Array, Array2, ArrayView, Dimension, IntoDimension, indices};

use super::{Axis, Part, Size, Topic, Values};
use crate::past::Record;
use crate::{Error, Feature, Instance, Operation, Setups};

#[doc(hidden)]
impl Instance {
    pub fn size(&self) -> Size {
        let families = self.setups().family_count();
        Size { jobs: self.jobs(), machines: self.machines(), families }
    }

    /// The values of a part, if it has that.
    pub fn part(&self, part: Part) -> Option<Values<'_>> {
        let (setups, machines) = (self.setups(), 0..self.machines());
        let rule = |feature| self.has(feature).then_some(machines);
        Some(match part {
            Part::Times => {
                let mut skips = self.skips().into_iter().flatten();
                let time = move |time| (skips.next() != Some(&true)).then_some(time);
                optional(self.all_times().iter().copied().map(time))
            }
            Part::DueDates => Box::new(self.due_dates()?.iter().copied()),
            Part::Weights => given(self.weights()?.iter().copied()),
            Part::ReleaseDates => given(self.release_dates()?.iter().copied()),
            Part::MachineReady => given(self.machine_ready()?.iter().copied()),
            Part::Families => given(setups.families()?.iter().copied()),
            Part::InitialSetups => lengths(setups.initial()?),
            Part::JobSetups => lengths(setups.by_job()?),
            Part::Changeovers => lengths(setups.changeovers()?),
            Part::Stations => given(rule(Feature::Stations)?.map(|at| self.stations(at))),
            Part::Lags => lengths(self.lags()?),
            Part::Buffers => optional(rule(Feature::Buffers)?.map(|at| self.buffer(at))),
            Part::MaxWaits => optional(rule(Feature::MaxWaits)?.map(|at| self.max_wait(at))),
            Part::Downtime => optional(rule(Feature::Downtime)?.flat_map(move |machine| {
                let own =
                    move |station| (Some(station as u64), self.station_downtime(machine, station));
                let lists = (0..self.stations(machine)).map(own);
                [(None, self.downtime(machine))].into_iter().chain(lists).flat_map(
                    move |(station, all)| {
                        all.iter().flat_map(move |window| {
                            [Some(machine as u64), Some(window.start), Some(window.end), station]
                        })
                    },
                )
            })),
            Part::Unbroken => {
                let answers = (0..self.machines()).map(|machine| self.is_unbroken(machine));
                answers.clone().any(|is_unbroken| is_unbroken).then(|| given(answers))?
            }
            Part::StationTimes => {
                optional(rule(Feature::UnlikeStations)?.flat_map(move |machine| {
                    let cells =
                        indices(self.station_times(machine).map_or((0, 0), |all| all.dim()));
                    cells.into_iter().flat_map(move |(job, station)| {
                        let time = self.time_on(job, machine, station).map(|time| time as usize);
                        [Some(job), Some(machine), Some(station), time]
                    })
                }))
            }
            Part::Now => given([self.past()?.now()].into_iter()),
            Part::LastFamilies => optional(self.past()?.last_families().iter().copied()),
            Part::Fixed => given(self.past()?.placed().flat_map(|operation| {
                let Operation { job, machine, station, setup, start, leave, .. } = *operation;
                [job as u64, machine as u64, station as u64, setup, start, leave]
            })),
            Part::Recorded => {
                let odd = self.past()?.placed().filter(|&own| *own != own.by_the_rules(self));
                unless_empty(odd.flat_map(|own| {
                    [own.job as u64, own.machine as u64, own.setup_start, own.end, own.done]
                }))?
            }
            Part::MachinesPassed => {
                let past = self.past()?;
                let passed = (0..self.jobs()).map(|job| past.machines_passed(job));
                passed.clone().any(|count| count > 0).then(|| given(passed))?
            }
            Part::PartlyDone => unless_empty(self.past()?.partly_done().iter().flatten().copied())?,
        })
    }

    /// The instance of these parts. Their values must be in range.
    pub fn from_parts<'a>(
        size: Size,
        family_names: Option<Vec<String>>,
        mut take: impl FnMut(Part) -> Option<Values<'a>>,
    ) -> Result<Self, Error> {
        let Size { jobs, machines, families } = size;
        let (by_job, by_family) = ((jobs, machines), (machines, families));
        let mut skips = Vec::new();
        let times = take(Part::Times).into_iter().flatten();
        let times = times.inspect(|time| skips.push(time.is_none())).map(whole);
        let mut shop = Self::new(table(Part::Times, by_job, times)?)?;
        shop = shop.with_skips(table(Part::Times, by_job, skips.into_iter())?)?;

        // The set-ups and the past are each made of several parts.
        let mut setups =
            family_names.map_or(Setups::new(), |names| Setups::new().family_names(names));
        let (mut now, mut record) = (None, Record::default());
        let (mut fixed, mut recorded) = (Vec::new(), BTreeMap::new());
        for part in Part::ALL.into_iter().filter(|&part| part != Part::Times) {
            let Some(mut values) = take(part) else { continue };
            match part {
                Part::Times => {}
                Part::DueDates => shop = shop.with_due_dates(values)?,
                Part::Weights => shop = shop.with_weights(values.map(whole))?,
                Part::ReleaseDates => shop = shop.with_release_dates(values.map(whole))?,
                Part::MachineReady => shop = shop.with_machine_ready(values.map(whole))?,
                Part::Families => setups = setups.families(values.map(whole)),
                Part::InitialSetups => {
                    setups = setups.initial(table(part, by_family, values.map(whole))?);
                }
                Part::JobSetups => setups = setups.by_job(table(part, by_job, values.map(whole))?),
                Part::Changeovers => {
                    let shape = (machines, families, families);
                    setups = setups.changeovers(table(part, shape, values.map(whole))?);
                }
                Part::Stations => shop = shop.with_stations(values.map(whole))?,
                Part::Lags => shop = shop.with_lags(table(part, by_job, values.map(whole))?)?,
                Part::Buffers => shop = shop.with_buffers(values.map(narrowed::<usize>))?,
                Part::MaxWaits => shop = shop.with_max_waits(values.map(narrowed::<u64>))?,
                Part::Downtime => shop = with_windows(shop, values)?,
                Part::Unbroken => shop = shop.with_unbroken(values.map(|own| own > Some(0)))?,
                Part::StationTimes => shop = with_station_times(shop, values)?,
                Part::Now => now = narrowed(values.next().flatten()),
                Part::LastFamilies => record.last_families = values.map(narrowed).collect(),
                Part::Fixed => fixed = records(values).collect(),
                Part::Recorded => {
                    for [job, machine, times @ ..] in records::<5>(values) {
                        recorded.insert([job, machine], times.map(whole));
                    }
                }
                Part::MachinesPassed => record.machines_passed = values.map(whole).collect(),
                Part::PartlyDone => {
                    record.partly_done = records(values).map(|entry| entry.map(whole)).collect();
                }
            }
        }
        shop = shop.with_setups(setups)?;
        let Some(now) = now else { return Ok(shop) };
        let unknown = || Error::Past { why: "an operation is not one of the shop's".into() };
        for [job, machine, station, setup, start, leave] in fixed {
            let own = Operation::new(&shop, 0, whole(job), whole(machine), whole(start));
            let own = own.map_err(|_| unknown())?.on_station(&shop, whole(station));
            let mut own = Operation { leave: whole(leave), ..own.with_setup(&shop, whole(setup)) };
            if let Some(times) = recorded.remove(&[job, machine]) {
                [own.setup_start, own.end, own.done] = times;
            }
            record.operations.push(own);
        }
        if recorded.is_empty() { shop.with_past(Record { now, ..record }) } else { Err(unknown()) }
    }

    /// The same shop with just these jobs, and no past. All families stay.
    pub fn only(&self, jobs: &[usize]) -> Result<Self, Error> {
        self.check_sequence(jobs)?;
        let setups = self.setups();
        let has_families = !setups.is_empty() || setups.families().is_some();
        let take = |part: Part| match part.form().axes {
            _ if part.form().topic == Topic::Past || part == Part::StationTimes => None,
            _ if part == Part::Families && has_families => {
                Some(given(jobs.iter().map(|&job| setups.family(job))))
            }
            [Axis::Job, ..] => {
                let all: Vec<Option<i64>> = self.part(part)?.collect();
                let width = all.len() / self.jobs();
                let indices = jobs.iter().flat_map(move |job| job * width..(job + 1) * width);
                Some(optional(indices.map(move |index| all[index])))
            }
            _ => self.part(part),
        };
        let size = Size { jobs: jobs.len(), ..self.size() };
        let mut shop = Self::from_parts(size, has_families.then(|| self.family_labels()), take)?;
        for machine in 0..self.machines() {
            if let Some(times) = self.station_times(machine) {
                shop = shop.with_station_times(machine, times.select(ndarray::Axis(0), jobs))?;
            }
        }
        shop.shown_as(self, jobs)?.with_objectives(self.pair)
    }
}

fn optional<'a, T: TryInto<i64>>(values: impl Iterator<Item = Option<T>> + 'a) -> Values<'a> {
    Box::new(values.map(|value| value.map(|value| value.try_into().unwrap_or(i64::MAX))))
}

fn given<'a, T: TryInto<i64> + 'a>(values: impl Iterator<Item = T> + 'a) -> Values<'a> {
    optional(values.map(Some))
}

fn unless_empty<'a, T: TryInto<i64> + 'a>(
    values: impl Iterator<Item = T> + 'a,
) -> Option<Values<'a>> {
    let mut values = values.peekable();
    values.peek().is_some().then(|| given(values))
}

fn lengths<'a, D: Dimension + 'a>(table: ArrayView<'a, u32, D>) -> Values<'a> {
    given(table.into_iter().copied())
}

fn narrowed<T: TryFrom<i64>>(value: Option<i64>) -> Option<T> {
    value?.try_into().ok()
}

fn whole<T: TryFrom<i64> + Default>(value: Option<i64>) -> T {
    narrowed(value).unwrap_or_default()
}

fn records<const FIELDS: usize>(values: Values<'_>) -> impl Iterator<Item = [Option<i64>; FIELDS]> {
    let mut values = values.peekable();
    std::iter::from_fn(move || {
        values.peek()?;
        Some(std::array::from_fn(|_| values.next().flatten()))
    })
}

fn with_windows(shop: Instance, values: Values<'_>) -> Result<Instance, Error> {
    let mut lists = BTreeMap::<(usize, Option<usize>), Vec<_>>::new();
    for [machine, from, to, station] in records(values) {
        lists.entry((whole(machine), narrowed(station))).or_default().push(whole(from)..whole(to));
    }
    let of_machines = (0..shop.machines()).map(|machine| lists.remove(&(machine, None)));
    let shop = shop.with_downtime(of_machines.map(Option::unwrap_or_default))?;
    lists.into_iter().try_fold(shop, |shop, ((machine, station), windows)| {
        shop.with_station_downtime(machine, station.unwrap_or(0), windows)
    })
}

/// Of two records for one station, the later counts.
fn with_station_times(shop: Instance, values: Values<'_>) -> Result<Instance, Error> {
    let mut tables = BTreeMap::new();
    for [job, machine, station, time] in records(values) {
        let [job, machine, station] = [job, machine, station].map(whole::<usize>);
        shop.check_station(machine, station)?;
        let alike = || {
            let shape = (shop.jobs(), shop.stations(machine));
            Array2::from_shape_fn(shape, |(job, station)| shop.time_on(job, machine, station))
        };
        let cell = tables.entry(machine).or_insert_with(alike).get_mut((job, station));
        *cell.ok_or(Error::UnknownJob { job, jobs: shop.jobs() })? = narrowed(time);
    }
    tables
        .into_iter()
        .try_fold(shop, |shop, (machine, times)| shop.with_station_times(machine, times))
}

fn table<T, D: Dimension>(
    part: Part,
    shape: impl IntoDimension<Dim = D>,
    values: impl Iterator<Item = T>,
) -> Result<Array<T, D>, Error> {
    let (shape, values) = (shape.into_dimension(), values.collect::<Vec<T>>());
    let wrong = Error::Length { what: part.key(), expected: shape.size(), found: values.len() };
    Array::from_shape_vec(shape, values).map_err(|_| wrong)
}
