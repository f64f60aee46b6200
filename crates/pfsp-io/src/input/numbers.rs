//! An instance from arrays of floats, as numerical programs have them.

use pfsp_core::ndarray::{ArrayView1, ArrayView2, ArrayView3, ArrayViewD, Dimension};
use pfsp_core::{Instance, Setups, TimeUnit};
use pfsp_settings::{Error, Rows};
use pfsp_text::assemble::extras::{self, Extras, OptionalTicks, ticks_for};
use pfsp_text::assemble::matrix::Matrix;
use pfsp_text::assemble::rounding::{Precision, places_of};
use pfsp_text::assemble::ticks::{Tick, Ticks};
use pfsp_text::number::Amount;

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
}

/// A key, the values, and the shape that they need.
type Part<'a> = (&'static str, Option<ArrayViewD<'a, f64>>, Vec<usize>);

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
        }
    }

    /// Checks the parts, and makes the instance. An error counts places from 0.
    pub fn instance(&self) -> Result<Instance, Error> {
        let ((jobs, machines), families) = (self.times.dim(), self.family_count());
        Instance::check_size(jobs, machines).map_err(Error::model)?;
        if self.setup_times.is_some() {
            Setups::check_size(families, machines).map_err(Error::model)?;
        }
        let lengths: [Part<'_>; 4] = [
            ("times", Some(self.times.into_dyn()), vec![jobs, machines]),
            (
                "setup_times",
                self.setup_times.map(ArrayView3::into_dyn),
                vec![machines, families, families],
            ),
            (
                "initial_setups",
                self.initial_setups.map(ArrayView2::into_dyn),
                vec![machines, families],
            ),
            ("job_setups", self.job_setups.map(ArrayView2::into_dyn), vec![jobs, machines]),
        ];
        let dates: [Part<'_>; 3] = [
            ("release_dates", self.release_dates.map(ArrayView1::into_dyn), vec![jobs]),
            ("machine_ready", self.machine_ready.map(ArrayView1::into_dyn), vec![machines]),
            ("due_dates", self.due_dates.map(ArrayView1::into_dyn), vec![jobs]),
        ];
        let weights = ("weights", self.weights.map(ArrayView1::into_dyn), vec![jobs]);
        lengths.iter().chain(&dates).chain([&weights]).try_for_each(check)?;

        let all_are =
            |tick: f64| values(&lengths).chain(values(&dates)).all(|it| places_of(it / tick) == 0);
        let durations = [(60.0, TimeUnit::MINUTES), (1.0, TimeUnit::SECONDS)];
        let (tick, precision) =
            match durations.into_iter().find(|&(tick, _)| self.are_seconds && all_are(tick)) {
                Some((tick, unit)) => (tick, Precision::exact(unit)),
                None => (1.0, Precision::of(values(&lengths), values(&dates))),
            };
        check_rounding(self.times.iter().map(|time| time / tick), precision)?;
        let amount = |value: f64| precision.amount(value / tick);
        let matrix = Matrix::unnamed((jobs, machines), Rows::Jobs);
        let time = |job, machine| Ok(amount(self.times[[job, machine]]));
        let instance = matrix
            .build(time, |job, machine| format!("times[{job}, {machine}]"))?
            .with_unit(precision.unit);

        let mut due_dates = OptionalTicks::new(&instance);
        for &due in self.due_dates.iter().flatten() {
            let signed = (!due.is_nan()).then(|| (amount(due), due < 0.0));
            due_dates.push_signed(signed).map_err(|error| error.at("due_dates"))?;
        }
        let weight =
            |value: &f64| extras::weight(&value.to_string()).map_err(|error| error.at("weights"));
        let extras = Extras {
            changeovers: ticks(&instance, &lengths[1], amount)?,
            initial_setups: ticks(&instance, &lengths[2], amount)?,
            job_setups: ticks(&instance, &lengths[3], amount)?,
            release_dates: ticks(&instance, &dates[0], amount)?,
            machine_ready: ticks(&instance, &dates[1], amount)?,
            due_dates: self.due_dates.map(|_| due_dates),
            weights: self.weights.map(|all| all.iter().map(weight).collect()).transpose()?,
            families: self.families.clone(),
            family_names: self.family_names.clone(),
            family_count: families,
            ..Extras::default()
        };
        extras.add_to(&instance)
    }

    fn family_count(&self) -> usize {
        let Some(families) = &self.families else { return self.times.nrows() };
        (self.family_names.as_ref().map(Vec::len))
            .or(self.setup_times.map(|all| all.dim().1))
            .or(self.initial_setups.map(|all| all.ncols()))
            .unwrap_or_else(|| families.iter().max().map_or(0, |highest| highest.saturating_add(1)))
    }
}

fn values<'p>(parts: &'p [Part<'_>]) -> impl Iterator<Item = f64> + 'p {
    parts.iter().flat_map(|(_, values, _)| values).flatten().copied().filter(|it| !it.is_nan())
}

fn check((key, values, shape): &Part<'_>) -> Result<(), Error> {
    let Some(values) = values else { return Ok(()) };
    if values.shape() != shape {
        let message = format!("it has the shape {:?}, but needs {shape:?}.", values.shape());
        return Err(Error::invalid(message).at(*key));
    }
    let is_wrong = |value: f64| {
        value.abs() >= 1e19 || (*key != "due_dates" && (value.is_nan() || value < 0.0))
    };
    // Looking with the indices is far slower, so it is done only to name a place.
    if !values.iter().any(|&value| is_wrong(value)) {
        return Ok(());
    }
    values.indexed_iter().find(|&(_, &value)| is_wrong(value)).map_or(Ok(()), |(index, &value)| {
        let error = match value {
            _ if value.is_nan() => Error::invalid("it is NaN, or missing. Write 0 for none."),
            ..0.0 if *key != "due_dates" => Error::invalid(format_args!("{value} is negative.")),
            _ => Error::too_large(format_args!("{value:e} is too large.")),
        };
        Err(error.at(format_args!("{key}{:?}", index.slice())))
    })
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

fn ticks<T: Tick>(
    instance: &Instance,
    (key, values, _): &Part<'_>,
    amount: impl Fn(f64) -> Amount,
) -> Result<Option<Ticks<T>>, Error> {
    let Some(values) = values else { return Ok(None) };
    let mut ticks = ticks_for(instance, values.len());
    values
        .iter()
        .try_for_each(|&value| ticks.push(amount(value)))
        .map_err(|error| error.at(*key))?;
    Ok(Some(ticks))
}
