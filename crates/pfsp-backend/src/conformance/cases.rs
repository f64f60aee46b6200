//! The instances and queries of the suite.

use std::ops::Range;

use pfsp_core::ndarray::Array2;
use pfsp_core::{Error, Feature, Instance, MAX_WEIGHT, Move, ObjectivePair, Objectives};
use pfsp_pareto::Archive;
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::Lines;
use super::progress::{after_some_jobs, with_a_past};
use crate::{Backend, BackendError, Query, Weights};

/// Job counts lie on both sides of 4, 8, 16, 32 and 64 lanes.
const SIZES: [(usize, usize); 14] = [
    (1, 1),
    (1, 4),
    (2, 1),
    (3, 70),
    (4, 2),
    (5, 21),
    (7, 3),
    (9, 61),
    (15, 5),
    (16, 10),
    (17, 11),
    (31, 2),
    (33, 4),
    (67, 2),
];

pub(super) fn instances() -> Result<Vec<Instance>, Error> {
    let mut random = Random::seed_from_u64(0);
    let mut instances = Vec::new();
    let mut add = |name: &str, size: (usize, usize), times: Range<u64>| {
        let times =
            Array2::from_shape_simple_fn(size, || random.random_range(times.clone()) as u32);
        Instance::new(times).map(|instance| instances.push(instance.with_name(name)))
    };
    for size in SIZES {
        add("ordinary times", size, 1..100)?;
        add("zeros and ties", size, 0..2)?;
    }
    add("all zero", (6, 3), 0..1)?;
    add("equal jobs", (18, 3), 7..8)?;
    add("the largest times", (10, 4), (1 << 32) - 1000..1 << 32)?;
    // 18 jobs on 3 machines have a makespan of 20 operations, and a neighbour's bound is 23.
    for limit in [1_u64 << 15, 1 << 16, 1 << 31, 1 << 32] {
        for operations in [19, 20, 21, 24] {
            let time = limit / operations;
            add("times near a lane's limit", (18, 3), time - time / 16..time + time / 16)?;
        }
        for makespan in [limit - 1, limit] {
            add("times at a lane's limit", (3, 1), makespan / 3..makespan / 3 + 2)?;
        }
    }
    Ok(instances)
}

/// At each size and scale, a sample of the combinations of features that `backend` supports.
pub(super) fn lines(backend: &(impl Backend + ?Sized)) -> Result<Vec<Instance>, Error> {
    let samples = [
        (Lines::new(1, 3), 7),
        (Lines::new(2, 2), 7),
        (Lines::new(7, 3), 61),
        (Lines::new(18, 5), 19),
        (Lines::new(35, 2), 7),
        // Where set-ups dwarf the times, an insertion often makes later jobs earlier.
        (Lines::new(13, 3).longest(1, 500), 31),
        (Lines::new(11, 2).longest(2, 2), 13),
        (Lines::new(12, 3).longest(2_500, 2_500), 17),
        (Lines::new(9, 2).heaviest(8_000), 13),
        (Lines::new(9, 3).longest(1 << 28, 1 << 27), 11),
        (Lines::new(8, 2).longest(u32::MAX, u32::MAX).heaviest(MAX_WEIGHT), 11),
    ];
    let with_rules = [
        (Lines::new(1, 2), 5),
        (Lines::new(6, 3), 31),
        (Lines::new(18, 3), 7),
        (Lines::new(34, 2), 2),
        (Lines::new(8, 3).longest(2, 2), 13),
        (Lines::new(9, 2).longest(6_000, 2_000), 11),
        (Lines::new(6, 2).longest(u32::MAX, u32::MAX), 5),
    ];
    let with_any_objectives = [
        (Lines::new(11, 3), 97),
        (Lines::new(34, 2), 5),
        (Lines::new(10, 2).longest(1, 500), 31),
        (Lines::new(9, 2).longest(5_000, 2_000), 17),
        (Lines::new(8, 2).longest(u32::MAX, u32::MAX).heaviest(MAX_WEIGHT), 11),
    ];
    let mut random = Random::seed_from_u64(0);
    let mut pools: Vec<(Vec<Instance>, usize)> = Vec::new();
    for (lines, count) in samples {
        pools.push((lines.each(random.random()).collect::<Result<_, _>>()?, count));
    }
    for (lines, count) in with_rules {
        pools.push((lines.each_with_rules(random.random()).collect::<Result<_, _>>()?, count));
    }
    for (lines, count) in with_any_objectives {
        pools.push((lines.each_objective(random.random()).collect::<Result<_, _>>()?, count));
    }
    let (small, seed) = (Lines::new(10, 3), random.random());
    let ruled = || small.each_with_rules(seed);
    let begun = ruled().map(|shop| after_some_jobs(&shop?)).collect::<Result<_, _>>()?;
    let all = small.each(seed).step_by(5).chain(ruled());
    let fixed = all.map(|shop| with_a_past(&shop?, &mut random)).collect::<Result<_, _>>()?;
    pools.extend([(begun, 23), (fixed, 13)]);
    for (lines, count) in with_rules {
        let shops = lines.each_with_unlike_stations(random.random());
        pools.push((shops.collect::<Result<_, _>>()?, count.div_ceil(2)));
    }
    let begun = small.each_with_unlike_stations(seed).map(|shop| after_some_jobs(&shop?));
    pools.push((begun.collect::<Result<_, _>>()?, 5));
    for (lines, count) in with_rules {
        let shops = lines.each_with_work_to_fit(random.random());
        pools.push((shops.collect::<Result<_, _>>()?, count.div_ceil(2)));
    }

    let mut chosen = Vec::new();
    for (pool, count) in &mut pools {
        pool.retain(|line| {
            line.required_features().chain(line.features()).next().is_some()
                && line.features().chain(line.required_features()).all(|one| backend.supports(one))
        });
        pool.shuffle(&mut random);
        chosen.extend(pool.iter().take(*count).cloned());
    }
    // Each feature also comes with as few others as it can.
    for &feature in Feature::ALL {
        let shops = pools.iter().flat_map(|(pool, _)| pool).filter(|shop| shop.jobs() > 5);
        let mut with_it: Vec<_> =
            shops.filter(|shop| shop.required_features().any(|own| own == feature)).collect();
        with_it.sort_by_key(|shop| shop.features().count());
        chosen.extend(with_it.into_iter().take(2).cloned());
    }
    Ok(chosen)
}

/// Owns what a random [`Query`] borrows.
pub(super) struct Question {
    weights: Weights,
    targets: Option<Vec<Range<usize>>>,
    aspiration: u128,
    cutoff: Option<Objectives>,
    front: Option<Archive<()>>,
    staying: bool,
}

impl Question {
    /// Levels and fronts are taken from `moves`, so that ties with them occur.
    pub(super) fn random(
        moves: &[(Move, Objectives)],
        pair: ObjectivePair,
        jobs: usize,
        random: &mut Random,
    ) -> Result<Self, BackendError> {
        let weights = match random.random_range(0..6) {
            0 => Weights::first_of(pair),
            1 => Weights::second_of(pair),
            2 => Weights::of(pair, [u32::MAX, random.random()])?,
            3 => Weights::of(pair, [random.random_range(1..1000), 1])?,
            _ => Weights::of(pair, [random.random_range(1..10), random.random_range(1..10)])?,
        };
        let sample = |random: &mut Random, most: usize| -> Vec<Objectives> {
            let count = random.random_range(0..=most);
            (0..count).filter_map(|_| moves.choose(random)).map(|&(_, after)| after).collect()
        };
        let interval = |random: &mut Random| {
            let start = random.random_range(0..=jobs);
            start..random.random_range(start..=jobs)
        };
        let good =
            |sample: Vec<Objectives>| sample.into_iter().min_by_key(|&one| weights.rank(one));
        Ok(Self {
            weights,
            targets: random.random_bool(0.7).then(|| (0..jobs).map(|_| interval(random)).collect()),
            aspiration: good(sample(random, 8)).map_or(0, |level| weights.cost(level)),
            cutoff: good(sample(random, jobs)).filter(|_| random.random_bool(0.3)),
            front: random.random_bool(0.8).then(|| {
                let most = if random.random_bool(0.5) { 3 } else { moves.len() };
                sample(random, most).iter().map(|&one| (pair.point(one), ())).collect()
            }),
            staying: random.random_bool(0.3),
        })
    }

    pub(super) fn query(&self) -> Query<'_> {
        let mut query = Query::new(self.weights).with_aspiration(self.aspiration);
        query = self.targets.as_ref().map_or(query, |targets| query.with_targets(targets));
        query = self.cutoff.map_or(query, |cutoff| query.with_cutoff(cutoff));
        query = self.front.as_ref().map_or(query, |front| query.with_front(front));
        if self.staying { query.with_staying() } else { query }
    }
}
