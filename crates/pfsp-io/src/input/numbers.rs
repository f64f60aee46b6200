//! An instance from arrays of floats, as numerical programs have them.

use pfsp_core::ndarray::{
    ArrayView, ArrayView1, ArrayView2, ArrayView3, ArrayViewD, Dimension, aview1,
};
use pfsp_core::{Instance, Setups, TimeUnit};
use pfsp_settings::{Error, Rows};
use pfsp_text::assemble::extras::{self, Extras, OptionalTicks, ticks_of};
use pfsp_text::assemble::matrix::Matrix;
use pfsp_text::assemble::rounding::{Precision, places_of};
use pfsp_text::assemble::ticks::{Tick, Ticks};
use pfsp_text::{Amount, quoted};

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
}

/// How many jobs, machines or families there are, and their names.
#[derive(Clone, Copy)]
struct Axis<'a>(usize, Option<&'a [String]>);

/// One of the arrays, with the axes that it needs.
struct Part<'a> {
    key: &'static str,
    values: Option<ArrayViewD<'a, f64>>,
    axes: Vec<Axis<'a>>,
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
        }
    }

    /// Checks the parts, and makes the instance. An error gives a place by its names, or counts from 0.
    pub fn instance(&self) -> Result<Instance, Error> {
        let (shape, family_count) = (self.times.dim(), self.family_count());
        Instance::check_size(shape.0, shape.1).map_err(Error::model)?;
        if self.setup_times.is_some() {
            Setups::check_size(family_count, shape.1).map_err(Error::model)?;
        }
        let jobs = Axis(shape.0, self.job_names.as_deref());
        let machines = Axis(shape.1, self.machine_names.as_deref());
        let own_families = Axis(family_count, self.family_names.as_deref());
        let families = if self.families.is_some() { own_families } else { jobs };
        let lengths @ [times, changeovers, initial, by_job, lags] = &[
            Part::new("times", Some(self.times), &[jobs, machines]),
            Part::new("setup_times", self.setup_times, &[machines, families, families]),
            Part::new("initial_setups", self.initial_setups, &[machines, families]),
            Part::new("job_setups", self.job_setups, &[jobs, machines]),
            Part::new("lags", self.lags, &[jobs, machines]),
        ];
        let dates @ [releases, ready, due, waits] = &[
            Part::new("release_dates", self.release_dates, &[jobs]),
            Part::new("machine_ready", self.machine_ready, &[machines]),
            Part::new("due_dates", self.due_dates, &[jobs]),
            Part::new("max_waits", self.max_waits, &[machines]),
        ];
        let counts @ [weights, stations, buffers] = &[
            Part::new("weights", self.weights, &[jobs]),
            Part::new("stations", self.stations, &[machines]),
            Part::new("buffers", self.buffers, &[machines]),
        ];
        let ends = self.downtime.iter().flatten().map(|windows| windows.as_flattened());
        let downtime: Vec<Part<'_>> = ends
            .map(|it| Part::new("downtime", Some(aview1(it)), &[Axis(it.len(), None)]))
            .collect();
        lengths.iter().chain(dates).chain(counts).chain(&downtime).try_for_each(Part::check)?;

        let moments = || values(dates).chain(values(&downtime));
        let all_are =
            |tick: f64| values(lengths).chain(moments()).all(|it| places_of(it / tick) == 0);
        let durations = [(60.0, TimeUnit::MINUTES), (1.0, TimeUnit::SECONDS)];
        let (tick, precision) =
            match durations.into_iter().find(|&(tick, _)| self.are_seconds && all_are(tick)) {
                Some((tick, unit)) => (tick, Precision::exact(unit)),
                None => (1.0, Precision::of(values(lengths), moments())),
            };
        check_rounding(self.times.iter().map(|time| time / tick), precision)?;
        let amount = |value: f64| precision.amount(value / tick);
        let (row_names, column_names) = (self.job_names.clone(), self.machine_names.clone());
        let time = |job, machine| Ok(amount(self.times[[job, machine]]));
        let instance = Matrix { shape, rows: Rows::Jobs, row_names, column_names }
            .build(time, |job, machine| times.place(&[job, machine]))?
            .with_unit(precision.unit);

        let whole = |value: f64, what| extras::whole(&value.to_string(), what);
        let windows = downtime.iter().filter_map(|it| it.ticks(&instance, amount).transpose());
        let extras = Extras {
            changeovers: changeovers.ticks(&instance, amount)?,
            initial_setups: initial.ticks(&instance, amount)?,
            job_setups: by_job.ticks(&instance, amount)?,
            lags: lags.ticks(&instance, amount)?,
            release_dates: releases.ticks(&instance, amount)?,
            machine_ready: ready.ticks(&instance, amount)?,
            due_dates: due.optional_ticks(&instance, amount)?,
            max_waits: waits.optional_ticks(&instance, amount)?,
            downtime: self.downtime.as_ref().map(|_| windows.collect()).transpose()?,
            weights: weights.each(|value| extras::weight(&value.to_string()))?,
            stations: stations.each(|value| whole(value, "stations"))?,
            buffers: buffers.each(|it| (!it.is_nan()).then(|| whole(it, "places")).transpose())?,
            skips: self.skip_list()?,
            families: self.families.clone(),
            family_names: self.family_names.clone(),
            family_count,
            ..Extras::default()
        };
        extras.add_to(&instance)
    }

    fn skip_list(&self) -> Result<Option<Vec<bool>>, Error> {
        let Some(skips) = self.skips else { return Ok(None) };
        check_shape("skips", skips.shape(), self.times.shape())?;
        Ok(Some(skips.iter().copied().collect()))
    }

    fn family_count(&self) -> usize {
        let Some(families) = &self.families else { return self.times.nrows() };
        (self.family_names.as_ref().map(Vec::len))
            .or(self.setup_times.map(|all| all.dim().1))
            .or(self.initial_setups.map(|all| all.ncols()))
            .unwrap_or_else(|| families.iter().max().map_or(0, |highest| highest.saturating_add(1)))
    }
}

impl<'a> Part<'a> {
    fn new<'v: 'a, D: Dimension>(
        key: &'static str,
        values: Option<ArrayView<'v, f64, D>>,
        axes: &[Axis<'a>],
    ) -> Self {
        Self { key, values: values.map(|all| all.reborrow().into_dyn()), axes: axes.into() }
    }

    /// Such as `times["Racer", "Paint"]`.
    fn place(&self, index: &[usize]) -> String {
        let label = |(&at, Axis(_, names)): (&usize, &Axis<'_>)| {
            names.and_then(|all| all.get(at)).map_or_else(|| at.to_string(), |name| quoted(name))
        };
        let labels: Vec<String> = index.iter().zip(&self.axes).map(label).collect();
        format!("{}[{}]", self.key, labels.join(", "))
    }

    fn check(&self) -> Result<(), Error> {
        let Some(values) = &self.values else { return Ok(()) };
        let shape: Vec<usize> = self.axes.iter().map(|axis| axis.0).collect();
        check_shape(self.key, values.shape(), &shape)?;
        let may_be_negative = self.key == "due_dates";
        let may_be_missing = may_be_negative || ["buffers", "max_waits"].contains(&self.key);
        let fault = |value: f64| match value {
            _ if value.is_nan() && !may_be_missing => {
                Some(Error::invalid("it is NaN, or missing. Write 0 for none."))
            }
            ..0.0 if !may_be_negative => Some(Error::invalid(format_args!("{value} is negative."))),
            ..=-1e19 | 1e19.. => Some(Error::too_large(format_args!("{value:e} is too large."))),
            _ => None,
        };
        // Looking with the indices is far slower, so it is done only to name a place.
        if values.iter().all(|&value| fault(value).is_none()) {
            return Ok(());
        }
        self.each(|value| fault(value).map_or(Ok(()), Err)).map(drop)
    }

    /// What `read` makes of each value. An error names its place.
    fn each<T>(
        &self,
        mut read: impl FnMut(f64) -> Result<T, Error>,
    ) -> Result<Option<Vec<T>>, Error> {
        let Some(values) = &self.values else { return Ok(None) };
        let all = values.indexed_iter();
        let all = all.map(|(at, &value)| read(value).map_err(|it| it.at(self.place(at.slice()))));
        all.collect::<Result<_, _>>().map(Some)
    }

    fn ticks<T: Tick>(
        &self,
        instance: &Instance,
        amount: impl Fn(f64) -> Amount,
    ) -> Result<Option<Ticks<T>>, Error> {
        let ticks = |all: &ArrayViewD<'_, f64>| {
            ticks_of(instance, self.key, all.iter().map(|&it| amount(it)))
        };
        self.values.as_ref().map(ticks).transpose()
    }

    fn optional_ticks(
        &self,
        instance: &Instance,
        amount: impl Fn(f64) -> Amount,
    ) -> Result<Option<OptionalTicks>, Error> {
        let mut ticks = OptionalTicks::new(instance);
        let given =
            self.each(|it| ticks.push_signed((!it.is_nan()).then(|| (amount(it), it < 0.0))))?;
        Ok(given.map(|_| ticks))
    }
}

fn values<'p>(parts: &'p [Part<'_>]) -> impl Iterator<Item = f64> + 'p {
    parts.iter().flat_map(|part| &part.values).flatten().copied().filter(|it| !it.is_nan())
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
    let (lost, all) =
        ticks.fold((0.0, 0.0), |(lost, all), it| (lost + (it - it.round()).abs(), all + it));
    if lost <= MOST_LOST * all {
        return Ok(());
    }
    let message = "they are too small to keep their digits. Use a smaller unit, lower any huge value beside them, or round them yourself.";
    Err(Error::invalid(message).at("times"))
}
