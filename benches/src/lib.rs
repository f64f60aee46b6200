//! The generated shops that the benchmarks share.

use anyhow::{Context, Result};
use pfsp_core::ndarray::{Array2, Array3};
use pfsp_core::{Error, Instance, Objective, ObjectivePair, Setups, taillard};
use pfsp_pareto::Point;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// The jobs and the machines in `50x20`.
pub fn size(name: &str) -> Result<[usize; 2]> {
    let (jobs, machines) = name.split_once('x').context("write a size as 50x20")?;
    Ok([jobs.parse()?, machines.parse()?])
}

/// Ways to draw the times. All but the first have more structure than the benchmarks, as real shops do.
pub const DATA: [&str; 8] = [
    "uniform",
    "job-correlated",
    "machine-correlated",
    "one bottleneck",
    "five kinds of job",
    "half zeros",
    "two machines",
    "one machine",
];

/// A plain shop with one `kind` of [`DATA`].
pub fn with_data(kind: &str, jobs: usize, machines: usize, seed: u64) -> Result<Instance> {
    let mut random = Random::seed_from_u64(seed);
    let machines = match kind {
        "one machine" => 1,
        "two machines" => 2,
        _ => machines,
    };
    let base = Array2::from_shape_simple_fn((jobs, machines), || random.random_range(1..100_u32));
    let time = |(job, machine): (usize, usize)| match kind {
        "job-correlated" => base[[job, 0]] + random.random_range(0..20),
        "machine-correlated" => base[[0, machine]] + random.random_range(0..40),
        "one bottleneck" => base[[job, machine]] * if machine == machines / 2 { 3 } else { 1 },
        "five kinds of job" => base[[job % 5, machine]],
        "half zeros" => base[[job, machine]] * random.random_range(0..2),
        _ => base[[job, machine]],
    };
    Ok(Instance::new(Array2::from_shape_fn((jobs, machines), time))?)
}

/// What a generated shop has beside Taillard's times.
#[derive(Debug, Clone, Copy)]
pub struct Extras {
    /// What the tables call it.
    pub name: &'static str,
    /// The longest changeover between two jobs; 0 for none.
    longest_setup: u32,
    /// Due dates lie this share of the makespan's lower bound before it on average, in a range of
    /// 0.6 times that bound.
    tightness: Option<f64>,
    /// Initial set-ups, those of each job, release dates, ready times and weights.
    has_the_rest: bool,
    /// Its objectives.
    pub pair: ObjectivePair,
}

const fn due(name: &'static str, tightness: f64, pair: ObjectivePair) -> Extras {
    Extras { name, longest_setup: 0, tightness: Some(tightness), has_the_rest: false, pair }
}

const fn setups(name: &'static str, longest_setup: u32) -> Extras {
    Extras {
        name,
        longest_setup,
        tightness: None,
        has_the_rest: false,
        pair: ObjectivePair::MAKESPAN_FLOWTIME,
    }
}

const fn everything(name: &'static str, pair: ObjectivePair) -> Extras {
    Extras { name, longest_setup: 49, tightness: Some(0.4), has_the_rest: true, pair }
}

/// One of each kind.
pub const EXTRAS: [Extras; 8] = [
    due("Due dates, many late", 0.4, ObjectivePair::MAKESPAN_TARDINESS),
    due("Due dates, few late", 0.2, ObjectivePair::MAKESPAN_TARDINESS),
    setups("Set-ups to 49", 49),
    setups("Set-ups to 124", 124),
    everything("Everything", ObjectivePair::MAKESPAN_WEIGHTED_TARDINESS),
    due("Due dates, many late", 0.4, ObjectivePair::FLOWTIME_TARDINESS),
    due("Due dates, few late", 0.2, ObjectivePair::FLOWTIME_TARDINESS),
    everything("Everything", ObjectivePair::FLOWTIME_WEIGHTED_TARDINESS),
];

/// Each objective that no basic pair has: alone, against the makespan, and against the tardiness.
pub fn lines_with_other_objectives() -> impl Iterator<Item = Extras> {
    let is_basic = |objective| ObjectivePair::BASIC.iter().any(|pair| pair.has(objective));
    let others = Objective::ALL.iter().copied().filter(move |&objective| !is_basic(objective));
    others.flat_map(|objective| {
        let line = match objective.needs_due_dates() && !objective.is_weighted() {
            true => due("Due dates, many late", 0.4, ObjectivePair::default()),
            false => everything("Everything", ObjectivePair::default()),
        };
        let pairs = [Objective::Makespan, Objective::Tardiness]
            .into_iter()
            .filter_map(move |first| ObjectivePair::new(first, objective).ok());
        pairs.chain([ObjectivePair::alone(objective)]).map(move |pair| Extras { pair, ..line })
    })
}

impl Extras {
    /// A shop of this kind.
    pub fn generate(&self, jobs: usize, machines: usize, seed: u32) -> Result<Instance> {
        let mut random = Random::seed_from_u64(seed.into());
        let mut setups = Setups::new();
        let mut setup = || random.random_range(1..=self.longest_setup);
        if self.longest_setup > 0 {
            setups = setups
                .changeovers(Array3::from_shape_simple_fn((machines, jobs, jobs), &mut setup));
        }
        if self.has_the_rest {
            setups = setups.initial(Array2::from_shape_simple_fn((machines, jobs), &mut setup));
            setups = setups.by_job(Array2::from_shape_simple_fn((jobs, machines), &mut setup));
        }
        let mut instance = taillard::generate(jobs, machines, seed)?.with_setups(setups)?;
        let bound = instance.lower_bounds().makespan;
        if self.has_the_rest {
            instance = instance
                .with_release_dates((0..jobs).map(|_| random.random_range(0..bound / 2)))?
                .with_machine_ready((0..machines).map(|_| random.random_range(0..200)))?
                .with_weights((0..jobs).map(|_| random.random_range(1..=10)))?;
        }
        if let Some(tightness) = self.tightness {
            let date =
                |_| (bound as f64 * (1.0 - tightness + random.random_range(-0.3..0.3))) as i64;
            instance = instance.with_due_dates((0..jobs).map(date))?;
        }
        Ok(instance.with_objectives(self.pair)?)
    }
}

/// Adds rules to a shop.
pub type AddRules = fn(Instance, &mut Random) -> Result<Instance, Error>;

/// Each rule alone, with its name, and then several together.
pub const RULES: [(&str, AddRules); 11] = [
    ("Blocking", |shop, _| shop.clone().with_buffers(vec![0; shop.machines()])),
    ("Lags", lags),
    ("Skips", skips),
    ("Stations", stations),
    ("Buffers", buffers),
    ("Longest waits", max_waits),
    ("Downtime", downtime),
    ("Unbroken work", unbroken),
    ("All but longest waits", |shop, random| downtime(all_others(shop, random)?, random)),
    ("All but downtime", |shop, random| max_waits(all_others(shop, random)?, random)),
    ("All", |shop, random| unbroken(max_waits(all_others(shop, random)?, random)?, random)),
];

/// A shop with these rules. With all of them, it has set-ups, dates and weights too.
pub fn with_rules(
    name: &str,
    add: AddRules,
    [jobs, machines]: [usize; 2],
    seed: u32,
) -> Result<Instance> {
    let shop = match name.starts_with("All") {
        true => everything("", ObjectivePair::MAKESPAN_WEIGHTED_TARDINESS)
            .generate(jobs, machines, seed)?,
        false => taillard::generate(jobs, machines, seed)?,
    };
    Ok(add(shop, &mut Random::seed_from_u64(seed.into()))?)
}

fn all_others(shop: Instance, random: &mut Random) -> Result<Instance, Error> {
    [skips, stations, lags, buffers].into_iter().try_fold(shop, |shop, add| add(shop, random))
}

fn by_machine<T>(shop: &Instance, draw: impl FnMut() -> T) -> Vec<T> {
    std::iter::repeat_with(draw).take(shop.machines()).collect()
}

/// A fifth of the operations, but none on the last machine.
fn skips(shop: Instance, random: &mut Random) -> Result<Instance, Error> {
    let skips = |(_, machine)| machine + 1 < shop.machines() && random.random_bool(0.2);
    let skips = Array2::from_shape_fn(shop.times().dim(), skips);
    shop.with_skips(skips)
}

fn stations(shop: Instance, random: &mut Random) -> Result<Instance, Error> {
    let stations = by_machine(&shop, || random.random_range(2..=4));
    shop.with_stations(stations)
}

fn lags(shop: Instance, random: &mut Random) -> Result<Instance, Error> {
    let lags = shop.times().map(|_| random.random_range(0..100));
    shop.with_lags(lags)
}

fn buffers(shop: Instance, random: &mut Random) -> Result<Instance, Error> {
    let places = by_machine(&shop, || random.random_range(1..=3));
    shop.with_buffers(places)
}

fn max_waits(shop: Instance, random: &mut Random) -> Result<Instance, Error> {
    let waits = by_machine(&shop, || random.random_range(0..100));
    shop.with_max_waits(waits)
}

/// On each machine, a window of 50 to 150 in every 1,000.
fn downtime(shop: Instance, random: &mut Random) -> Result<Instance, Error> {
    let periods = 2 * shop.lower_bounds().makespan / 1000 + 1;
    let mut window = |period: u64| {
        let from = 1000 * period + random.random_range(0..800);
        from..from + random.random_range(50..=150)
    };
    let windows = by_machine(&shop, || (0..periods).map(&mut window).collect::<Vec<_>>());
    shop.with_downtime(windows)
}

/// Downtime, in which work cannot pause on every other machine.
fn unbroken(shop: Instance, random: &mut Random) -> Result<Instance, Error> {
    let machines = (0..shop.machines()).map(|machine| machine % 2 == 0);
    downtime(shop, random)?.with_unbroken(machines)
}

/// The mean factor by which `front` misses each point of `other`, less 1.
pub fn miss(front: &[Point], other: &[Point]) -> f64 {
    let factor = |own: &Point, point: &Point| {
        [0, 1]
            .map(|axis| own[axis].max(1) as f64 / point[axis].max(1) as f64)
            .into_iter()
            .fold(0.0, f64::max)
    };
    let least = |point| front.iter().map(|own| factor(own, point)).fold(f64::INFINITY, f64::min);
    other.iter().map(least).sum::<f64>() / other.len() as f64 - 1.0
}
