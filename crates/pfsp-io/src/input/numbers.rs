//! An instance from arrays of floats, as numerical programs have them.

use pfsp_core::internal::parts::{Axis, Measure, Part};
use pfsp_core::ndarray::{ArrayView1, ArrayView2, ArrayView3, ArrayViewD, Dimension};
use pfsp_core::{Instance, Setups, TimeUnit};
use pfsp_settings::Error;
use pfsp_text::internal::assemble::rounding::{Precision, places_of};
use pfsp_text::internal::{Amount, Draft, Value, quoted};

/// The parts of an instance, named and shaped as its JSON keys are. They become integers in the
/// coarsest unit that holds them all; computed values that do not fit are rounded, as in a file.
///
/// ```
/// use pfsp_core::ndarray::array;
/// use pfsp_io::Numbers;
///
/// let (times, due) = (array![[1.5, 2.0], [0.25, 1.0]], array![4.0, f64::NAN]);
/// let mut numbers = Numbers::new(times.view());
/// numbers.due_dates = Some(due.view());
/// let instance = numbers.instance()?;
/// assert_eq!((instance.job_times(0), instance.due_date(0)), (&[150, 200][..], Some(400)));
/// # Ok::<(), pfsp_io::Error>(())
/// ```
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Numbers<'a> {
    /// By job and machine.
    pub times: ArrayView2<'a, f64>,
    /// By job.
    pub release_dates: Option<ArrayView1<'a, f64>>,
    /// By job; NaN for a job that has none.
    pub due_dates: Option<ArrayView1<'a, f64>>,
    /// By job; whole numbers.
    pub weights: Option<ArrayView1<'a, f64>>,
    /// By machine.
    pub machine_ready: Option<ArrayView1<'a, f64>>,
    /// By job, counted from 0.
    pub families: Option<Vec<usize>>,
    /// By family.
    pub family_names: Option<Vec<String>>,
    /// By machine, family before and family after.
    pub setup_times: Option<ArrayView3<'a, f64>>,
    /// By machine and family.
    pub initial_setups: Option<ArrayView2<'a, f64>>,
    /// By job and machine.
    pub job_setups: Option<ArrayView2<'a, f64>>,
    /// Whether all count seconds. Whole ones then become [durations](TimeUnit::MINUTES).
    pub are_seconds: bool,
    /// By job.
    pub job_names: Option<Vec<String>>,
    /// By machine.
    pub machine_names: Option<Vec<String>>,
    /// By job and machine: whether the job skips the machine.
    pub skips: Option<ArrayView2<'a, bool>>,
    /// By job and machine.
    pub lags: Option<ArrayView2<'a, f64>>,
    /// By machine; whole numbers.
    pub stations: Option<ArrayView1<'a, f64>>,
    /// By machine; whole numbers, or NaN for no limit.
    pub buffers: Option<ArrayView1<'a, f64>>,
    /// By machine; NaN for no limit.
    pub max_waits: Option<ArrayView1<'a, f64>>,
    /// By machine: the beginning and the end of each window.
    pub downtime: Option<Vec<Vec<[f64; 2]>>>,
    /// The windows of single stations, each with its machine and its station.
    pub station_downtime: Vec<([usize; 2], [f64; 2])>,
    /// For some machines, the times by job and station; NaN where the job cannot go. They take the place
    /// of that machine's column of the times.
    pub station_times: Vec<(usize, ArrayView2<'a, f64>)>,
}

impl<'a> Numbers<'a> {
    /// A plain shop. Set the other fields for more.
    pub fn new(times: ArrayView2<'a, f64>) -> Self {
        Self {
            times,
            release_dates: None,
            due_dates: None,
            weights: None,
            machine_ready: None,
            families: None,
            family_names: None,
            setup_times: None,
            initial_setups: None,
            job_setups: None,
            are_seconds: false,
            job_names: None,
            machine_names: None,
            skips: None,
            lags: None,
            stations: None,
            buffers: None,
            max_waits: None,
            downtime: None,
            station_downtime: Vec::new(),
            station_times: Vec::new(),
        }
    }

    /// Checks the parts, and makes the instance. An error gives a place by its names, or counts from 0.
    pub fn instance(&self) -> Result<Instance, Error> {
        let arrays = [
            (Part::Changeovers, self.setup_times.map(|all| all.into_dyn())),
            (Part::InitialSetups, self.initial_setups.map(|all| all.into_dyn())),
            (Part::JobSetups, self.job_setups.map(|all| all.into_dyn())),
            (Part::Lags, self.lags.map(|all| all.into_dyn())),
            (Part::ReleaseDates, self.release_dates.map(|all| all.into_dyn())),
            (Part::MachineReady, self.machine_ready.map(|all| all.into_dyn())),
            (Part::DueDates, self.due_dates.map(|all| all.into_dyn())),
            (Part::MaxWaits, self.max_waits.map(|all| all.into_dyn())),
            (Part::Weights, self.weights.map(|all| all.into_dyn())),
            (Part::Stations, self.stations.map(|all| all.into_dyn())),
            (Part::Buffers, self.buffers.map(|all| all.into_dyn())),
        ];
        self.draft(arrays.into_iter().filter_map(|(part, array)| Some((part, array?))))?.finish()
    }

    /// With these arrays in the place of its own optional ones of floats.
    #[doc(hidden)]
    pub fn draft(
        &self,
        arrays: impl Iterator<Item = (Part, ArrayViewD<'a, f64>)>,
    ) -> Result<Draft, Error> {
        let arrays: Vec<_> =
            [(Part::Times, self.times.into_dyn())].into_iter().chain(arrays).collect();
        let mut draft = Draft::new(self.times.nrows(), self.times.ncols())?;
        draft.size.families = self.family_count(&arrays);
        draft.job_names.clone_from(&self.job_names);
        draft.machine_names.clone_from(&self.machine_names);
        draft.family_names.clone_from(&self.family_names);
        for (part, array) in &arrays {
            if *part == Part::Changeovers {
                Setups::check_size(draft.size.families, draft.size.machines)
                    .map_err(Error::model)?;
            }
            check_shape(part.key(), array.shape(), &draft.size.shape(*part))?;
            let form = part.form();
            let may_be_missing = form.blank.is_none() && *part != Part::Times;
            self.for_each(*part, array, |value| check(value, form.fields[0], may_be_missing))?;
        }
        let of_stations = || self.station_downtime.iter().map(|(_, ends)| ends);
        let ends =
            || self.downtime.iter().flatten().flatten().chain(of_stations()).flatten().copied();
        ends()
            .try_for_each(|end| check(end, Measure::Moment, false))
            .map_err(|error| error.at("downtime"))?;
        let by_station = || self.station_times.iter().flat_map(|(_, times)| times).copied();
        by_station()
            .try_for_each(|time| check(time, Measure::Length, true))
            .map_err(|error| error.at(Part::StationTimes.key()))?;

        let values = |is_length: bool| {
            let own = arrays.iter().filter(move |(part, _)| {
                let measure = part.form().fields[0];
                measure.most_ticks().is_some() && is_length == (measure == Measure::Length)
            });
            own.flat_map(|(_, array)| array).copied().filter(|value| !value.is_nan())
        };
        let lengths = || values(true).chain(by_station().filter(|time| !time.is_nan()));
        let moments = || values(false).chain(ends());
        let all_are =
            |tick: f64| lengths().chain(moments()).all(|time| places_of(time / tick) == 0);
        let durations = [(60.0, TimeUnit::MINUTES), (1.0, TimeUnit::SECONDS)];
        let (tick, precision) =
            match durations.into_iter().find(|&(tick, _)| self.are_seconds && all_are(tick)) {
                Some((tick, unit)) => (tick, Precision::exact(unit)),
                None => (1.0, Precision::of(lengths(), moments())),
            };
        check_rounding(self.times.iter().map(|time| time / tick), precision)?;
        draft.allow_for(Amount { digits: 1, unit: precision.unit })?;

        let amount = |time: f64| precision.amount(time / tick);
        for (part, array) in &arrays {
            let measure = part.form().fields[0];
            self.for_each(*part, array, |value| match measure.most_ticks() {
                _ if value.is_nan() => draft.push(*part, Value::Blank),
                Some(_) => draft.push(*part, Value::signed(amount(value), value < 0.0)),
                None => draft.push(*part, Value::count(measure, &value.to_string())?),
            })?;
        }
        if let Some(downtime) = &self.downtime {
            check_shape("downtime", &[downtime.len()], &[draft.size.machines])?;
            for (machine, windows) in downtime.iter().enumerate() {
                windows
                    .iter()
                    .try_for_each(|ends| draft.add_window((machine, None), ends.map(amount)))?;
            }
        }
        for &([machine, station], ends) in &self.station_downtime {
            draft.add_window((machine, Some(station)), ends.map(amount))?;
        }
        self.add_station_times(&mut draft, amount)?;
        if let Some(skips) = self.skips {
            check_shape("skips", skips.shape(), self.times.shape())?;
            for (index, _) in skips.indexed_iter().filter(|&(_, &is_skipped)| is_skipped) {
                draft.set(Part::Times, &<[usize; 2]>::from(index), Value::Blank)?;
            }
        }
        draft.fill(Part::Families, self.families.iter().flatten().copied())?;
        Ok(draft)
    }

    /// A table says how many stations its machine has, unless the draft does.
    fn add_station_times(
        &self,
        draft: &mut Draft,
        amount: impl Fn(f64) -> Amount,
    ) -> Result<(), Error> {
        let (are_counted, machines) = (draft.lists(Part::Stations), draft.size.machines);
        for &(machine, times) in &self.station_times {
            if machine >= machines {
                return Err(Error::model(pfsp_core::Error::UnknownMachine { machine, machines }));
            }
            if !are_counted {
                draft.set(Part::Stations, &[machine], times.ncols())?;
            }
            let name = self.machine_names.iter().flatten().nth(machine);
            let key =
                format!("station_times[{}]", name.map_or(machine.to_string(), |name| quoted(name)));
            check_shape(&key, times.shape(), &[draft.size.jobs, draft.stations(machine)])?;
            for ((job, station), &time) in times.indexed_iter() {
                let time = (!time.is_nan()).then(|| amount(time));
                draft
                    .set_station_time([job, machine, station], time)
                    .map_err(|error| error.at(&*key))?;
            }
        }
        Ok(())
    }

    fn family_count(&self, arrays: &[(Part, ArrayViewD<'_, f64>)]) -> usize {
        let Some(families) = &self.families else { return self.times.nrows() };
        let by_family = |(part, _): &&(Part, _)| part.form().axes.contains(&Axis::Family);
        let stated =
            arrays.iter().find(by_family).and_then(|(_, array)| array.shape().get(1).copied());
        (self.family_names.as_ref().map(Vec::len).or(stated))
            .unwrap_or_else(|| families.iter().max().map_or(0, |highest| highest.saturating_add(1)))
    }

    /// An error gets its place, such as `times["Racer", "Paint"]`.
    fn for_each(
        &self,
        part: Part,
        array: &ArrayViewD<'_, f64>,
        mut take: impl FnMut(f64) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut values = array.iter().enumerate();
        let Some((position, error)) =
            values.find_map(|(at, &value)| Some((at, take(value).err()?)))
        else {
            return Ok(());
        };
        let label = |(&at, axis): (&usize, &Axis)| {
            let names = match axis {
                Axis::Machine => &self.machine_names,
                Axis::Family if self.families.is_some() => &self.family_names,
                _ => &self.job_names,
            };
            names.iter().flatten().nth(at).map_or_else(|| at.to_string(), |name| quoted(name))
        };
        let index = array.indexed_iter().nth(position).map(|(index, _)| index).unwrap_or_default();
        let labels: Vec<String> = index.slice().iter().zip(part.form().axes).map(label).collect();
        Err(error.at(format_args!("{}[{}]", part.key(), labels.join(", "))))
    }
}

fn check(value: f64, measure: Measure, may_be_missing: bool) -> Result<(), Error> {
    match value {
        _ if value.is_nan() && !may_be_missing => {
            Err(Error::invalid("it is NaN, or missing. Write 0 for none."))
        }
        ..0.0 if measure != Measure::Deadline => {
            Err(Error::invalid(format_args!("{value} is negative.")))
        }
        ..=-1e19 | 1e19.. => Err(Error::too_large(format_args!("{value:e} is too large."))),
        _ => Ok(()),
    }
}

fn check_shape(key: &str, found: &[usize], needed: &[usize]) -> Result<(), Error> {
    let problem = format!("it has the shape {found:?}, but needs {needed:?}.");
    if found == needed { Ok(()) } else { Err(Error::invalid(problem).at(key)) }
}

/// Times that are tiny, in themselves or beside a huge value, would be rounded into another shop.
fn check_rounding(times: impl Iterator<Item = f64>, precision: Precision) -> Result<(), Error> {
    const MOST_LOST: f64 = 1e-3;
    let places = precision.unit.places();
    let ticks = times.map(|time| time * 10_f64.powi(places as i32));
    let (lost, all) = ticks
        .fold((0.0, 0.0), |(lost, all), time| (lost + (time - time.round()).abs(), all + time));
    if lost <= MOST_LOST * all {
        return Ok(());
    }
    let message = "they are too small to keep their digits. Use a smaller unit, lower any huge value beside them, or round them yourself.";
    Err(Error::invalid(message).at("times"))
}
