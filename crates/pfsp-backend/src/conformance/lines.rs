//! Random shops with every combination of features.

use pfsp_core::ndarray::{Array, Array2, Array3, Dimension, IntoDimension};
use pfsp_core::{Error, Feature, Instance, MAX_DATE, Objective, ObjectivePair, Setups};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::rules;

/// The size of the shops that [`Lines::each`] makes.
#[derive(Debug, Clone, Copy)]
pub struct Lines {
    jobs: usize,
    machines: usize,
    longest_time: u32,
    longest_setup: u32,
    heaviest: u32,
}

/// Three forms of changeovers (none, by job, by family), and four features that are there or not.
const TIMINGS: usize = 3 << 4;

impl Lines {
    /// Shops of this size, with times and set-ups up to 99 and weights up to 9.
    pub fn new(jobs: usize, machines: usize) -> Self {
        Self { jobs, machines, longest_time: 99, longest_setup: 99, heaviest: 9 }
    }

    /// Draws times and set-ups from 0 to these.
    #[must_use]
    pub fn longest(self, time: u32, setup: u32) -> Self {
        Self { longest_time: time, longest_setup: setup, ..self }
    }

    /// Draws weights from 0 to this.
    #[must_use]
    pub fn heaviest(self, weight: u32) -> Self {
        Self { heaviest: weight, ..self }
    }

    /// One random shop for each combination of set-ups, release dates, ready times, due dates and
    /// weights, with each basic pair of objectives that it allows: 432 in all.
    pub fn each(self, seed: u64) -> impl Iterator<Item = Result<Instance, Error>> {
        let mut random = Random::seed_from_u64(seed);
        goals().flat_map(|goal| (0..TIMINGS).map(move |timing| (goal, timing))).map(
            move |(goal, timing)| {
                self.with_goal(self.timed(timing, &mut random)?, goal, &mut random)
            },
        )
    }

    /// Random shops with each combination of skips, stations, lags, buffers, longest waits and
    /// downtime that has not both of the last two. Each of those 47 comes three times: alone, with dates, and with any
    /// of the features of [`Lines::each`]. The objectives are any basic pair.
    pub fn each_with_rules(self, seed: u64) -> impl Iterator<Item = Result<Instance, Error>> {
        let (mut random, goals) = (Random::seed_from_u64(seed), goals().collect::<Vec<_>>());
        let shops = rules::combinations().flat_map(|rules| (0..3).map(move |kind| (rules, kind)));
        shops.map(move |(rules, kind)| {
            let with_dates = (TIMINGS / 4) * random.random_range(1..4);
            let timing = [0, with_dates, random.random_range(0..TIMINGS)][kind];
            let instance = rules::add(self.timed(timing, &mut random)?, rules, &mut random)?;
            self.with_goal(instance, goals[random.random_range(0..goals.len())], &mut random)
        })
    }

    /// The shops of [`Lines::each_with_rules`] that have stations. In turn, those differ in their times, in
    /// their downtime, and in both. With longest waits, only their times do.
    pub fn each_with_unlike_stations(
        self,
        seed: u64,
    ) -> impl Iterator<Item = Result<Instance, Error>> {
        let mut random = Random::seed_from_u64(seed);
        let has_stations = |shop: &Instance| shop.has(Feature::Stations);
        let shops =
            self.each_with_rules(seed).filter(move |shop| shop.as_ref().map_or(true, has_stations));
        shops.enumerate().map(move |(index, shop)| {
            let (shop, kind) = (shop?, (index + index / 3) % 3);
            let ways = [kind != 1 || shop.has(Feature::MaxWaits), kind != 0];
            let name = format!("{}, unlike in {ways:?}", shop.name());
            rules::make_unlike(shop.with_name(name), ways, &mut random)
        })
    }

    /// The shops of [`Lines::each_with_rules`] and [`Lines::each_with_unlike_stations`] that have downtime.
    /// In turn, they get longest waits, unbroken work, and both.
    pub fn each_with_work_to_fit(self, seed: u64) -> impl Iterator<Item = Result<Instance, Error>> {
        let mut random = Random::seed_from_u64(seed);
        let shops = self.each_with_rules(seed).chain(self.each_with_unlike_stations(seed));
        let has_downtime = |shop: &Instance| shop.has(Feature::Downtime);
        let shops = shops.filter(move |shop| shop.as_ref().map_or(true, has_downtime));
        shops.enumerate().map(move |(index, shop)| {
            let (shop, kind) = (shop?, (index + index / 3) % 3);
            let ways = [kind != 1, kind != 0];
            let name = format!("{}, with waits and unbroken work {ways:?}", shop.name());
            rules::make_hard_to_fit(shop.with_name(name), ways, &mut random)
        })
    }

    /// Five random shops for each pair of objectives and for each objective alone. All have due dates
    /// and weights. They have nothing else; release dates and ready times; set-ups; lags and blocking;
    /// and set-ups with any rules.
    pub fn each_objective(self, seed: u64) -> impl Iterator<Item = Result<Instance, Error>> {
        let mut random = Random::seed_from_u64(seed);
        let alone = Objective::ALL.iter().map(|&objective| ObjectivePair::alone(objective));
        let pairs = ObjectivePair::ALL.iter().copied().chain(alone);
        let combinations: Vec<u8> = rules::combinations().collect();
        pairs.flat_map(|pair| (0..5).map(move |kind| (pair, kind))).map(move |(pair, kind)| {
            let with_dates = (TIMINGS / 4) * random.random_range(0..4);
            let with_setups = 3 * random.random_range(0..TIMINGS / 3) + random.random_range(1..3);
            let timing = [0, 3 * (TIMINGS / 4), with_setups, with_dates, with_setups][kind];
            let mut shop = self.timed(timing, &mut random)?;
            if kind == 3 {
                let blocks = (0..self.machines).map(|_| random.random_bool(0.5).then_some(0));
                shop = shop.with_buffers(blocks)?;
                shop = shop.with_lags(draw(
                    (self.jobs, self.machines),
                    self.longest_time,
                    &mut random,
                ))?;
            } else if kind == 4 {
                let any = combinations[random.random_range(0..combinations.len())];
                shop = rules::add(shop, any, &mut random)?;
            }
            self.with_goal(shop, (pair, [true, true]), &mut random)
        })
    }

    fn with_goal(
        self,
        mut instance: Instance,
        (pair, [due, weights]): Goal,
        random: &mut Random,
    ) -> Result<Instance, Error> {
        if due {
            instance = with_due_dates(instance, random)?;
        }
        if weights {
            instance = instance
                .with_weights((0..self.jobs).map(|_| random.random_range(0..=self.heaviest)))?;
        }
        let name = format!("{:?} for {pair}", instance.features().collect::<Vec<_>>());
        instance.with_name(name).with_objectives(pair)
    }

    fn timed(self, timing: usize, random: &mut Random) -> Result<Instance, Error> {
        let Self { jobs, machines, longest_setup, .. } = self;
        let has = |feature: usize| (timing / 3) >> feature & 1 == 1;
        Instance::check_size(jobs, machines)?;
        let times: Array2<u32> = draw((jobs, machines), self.longest_time, random);
        let (mut setups, mut families) = (Setups::new(), jobs);
        if timing % 3 == 2 {
            families = random.random_range(1..=jobs.div_ceil(2) + 1);
            setups = setups.families((0..jobs).map(|_| random.random_range(0..families)));
        }
        if !timing.is_multiple_of(3) {
            Setups::check_size(families, machines)?;
            let changeovers: Array3<u32> =
                draw((machines, families, families), longest_setup, random);
            setups = setups.changeovers(changeovers);
        }
        if has(0) {
            setups = setups.initial(draw((machines, families), longest_setup, random));
        }
        if has(1) {
            setups = setups.by_job(draw((jobs, machines), longest_setup, random));
        }
        let mut instance = Instance::new(times)?.with_setups(setups)?;
        let horizon = (instance.makespan_ceiling() / 3 + 1).min(MAX_DATE);
        if has(2) {
            instance =
                instance.with_release_dates((0..jobs).map(|_| random.random_range(0..=horizon)))?;
        }
        if has(3) {
            instance = instance.with_machine_ready(
                (0..machines).map(|_| random.random_range(0..=horizon / 2 + 1)),
            )?;
        }
        Ok(instance)
    }
}

/// A pair of objectives, and whether there are due dates and weights.
type Goal = (ObjectivePair, [bool; 2]);

fn goals() -> impl Iterator<Item = Goal> {
    let unweighted =
        ObjectivePair::BASIC.iter().filter(|pair| pair.second() != Objective::WeightedTardiness);
    std::iter::once((ObjectivePair::default(), [false, false]))
        .chain(unweighted.map(|&pair| (pair, [true, false])))
        .chain(ObjectivePair::BASIC.iter().map(|&pair| (pair, [true, true])))
}

/// From all jobs late, some since before time 0, to nearly none. Some jobs have no due date.
fn with_due_dates(instance: Instance, random: &mut Random) -> Result<Instance, Error> {
    let jobs = instance.jobs();
    let makespan =
        instance.evaluate(&pfsp_core::Order::identity(jobs))?.makespan.min(MAX_DATE / 2) as i64;
    let earliest = makespan * random.random_range(-1..3) / 4;
    let dates = (0..jobs).map(|job| {
        let date = earliest + random.random_range(0..=makespan * 3 / 4);
        (job == 0 || random.random_bool(0.9)).then_some(date)
    });
    instance.with_due_dates(dates)
}

fn draw<D: Dimension>(
    shape: impl IntoDimension<Dim = D>,
    most: u32,
    random: &mut Random,
) -> Array<u32, D> {
    Array::from_shape_simple_fn(shape.into_dimension(), || random.random_range(0..=most))
}
