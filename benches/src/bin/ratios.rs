//! The SIMD backend's speed as ratios to the scalar one, for `docs/performance.md`.
//!
//! Usage: `ratios [JOBSxMACHINES...]` for the plain shop, `ratios lines` for set-ups and dates,
//! `ratios objectives` for the other objectives, `ratios rules [NAME...]`, or `ratios orders` for
//! populations and exchanges.
//! The contenders take turns, so that noise hits them alike.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use pfsp_backend::{
    Backend, BackendError, Evaluator, Exchanges, Population, Query, Scalar, Scan, Simd, Supported,
    Table, open,
};
use pfsp_benches::{EXTRAS, RULES, lines_with_other_objectives, size, with_rules};
use pfsp_core::{Feature, Instance, Order, taillard};
use pfsp_tabu::{Stop, TabuSearch};
use rand::SeedableRng;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

const SIZES: &str =
    "20x5 20x10 20x20 50x5 50x10 50x20 100x5 100x10 100x20 200x10 200x20 500x20 800x60";
const SEED: u32 = 12_345;
/// About a quarter of a second of scalar work.
const CELLS_IN_A_SAMPLE: usize = 300_000_000;

fn main() -> Result<()> {
    let mut sizes: Vec<String> = std::env::args().skip(1).collect();
    match sizes.split_first() {
        Some((kind, _)) if kind == "lines" => {
            return lines(EXTRAS.iter().map(|line| (line.name, line.generate(100, 20, SEED))));
        }
        Some((kind, _)) if kind == "objectives" => {
            let all = lines_with_other_objectives();
            return lines(all.map(|line| (line.name, line.generate(100, 20, SEED))));
        }
        Some((kind, names)) if kind == "rules" => {
            let wanted =
                RULES.into_iter().filter(|rule| names.is_empty() || names.contains(&rule.0.into()));
            return lines(wanted.map(|(name, add)| (name, with_rules(name, add, [100, 20], SEED))));
        }
        Some((kind, _)) if kind == "orders" => return whole_orders(),
        _ => {}
    }
    if sizes.is_empty() {
        sizes = SIZES.split(' ').map(String::from).collect();
    }
    println!(
        "| Size | Table | Iteration, no bounds | Iteration | Moves skipped | Scalar ms | SIMD ms | Two threads |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    for name in sizes {
        let [jobs, machines] = size(&name)?;
        let instance = taillard::generate(jobs, machines, SEED)?;
        println!("| {name} | {} |", measure(&instance)?.join(" | "));
    }
    Ok(())
}

/// A tabu iteration on 100x20, with the processor's two best vector levels.
fn lines(shops: impl Iterator<Item = (&'static str, Result<Instance>)>) -> Result<()> {
    println!(
        "| Shop | Objectives | Best vector level | The next level | Moves skipped | Scalar ms |\n|---|---|--:|--:|--:|--:|"
    );
    let levels = Simd::each_level();
    for (name, instance) in shops {
        let instance = instance?;
        let mut rounds = Vec::new();
        for _ in 0..5 {
            let scalar = unbounded(&instance, &Scalar, 1)?;
            let ratio = |back: usize| {
                anyhow::Ok(
                    scalar / bounded(&instance, levels[levels.len().saturating_sub(back)], 1)?,
                )
            };
            rounds.push([ratio(1)?, ratio(2)?, scalar * 1e3]);
        }
        let ([best, next, scalar], skipped) = (medians(rounds), skipped(&instance)?);
        let pair = instance.objective_pair();
        println!("| {name} | {pair} | {best:.0} | {next:.0} | {skipped:.1}% | {scalar:.1} |");
    }
    Ok(())
}

/// Random orders, with their checks, and the exchanges of one; on 100x20.
fn whole_orders() -> Result<()> {
    const ORDERS: usize = 1024;
    println!(
        "| Shop | Objectives of 1,024 orders | Their ends | All exchanges | Scalar µs an order |"
    );
    println!("|---|--:|--:|--:|--:|");
    let (mut jobs, mut random) = (Vec::from_iter(0..100), Random::seed_from_u64(SEED.into()));
    let shuffled = |_| {
        jobs.shuffle(&mut random);
        jobs.clone()
    };
    let orders: Vec<Vec<usize>> = (0..ORDERS).map(shuffled).collect();
    let lines = [0, 2, 4].map(|index| (EXTRAS[index].name, EXTRAS[index].generate(100, 20, SEED)));
    let ruled = RULES.map(|(name, add)| (name, with_rules(name, add, [100, 20], SEED)));
    let plain = ("Plain", taillard::generate(100, 20, SEED).map_err(Into::into));
    for (name, shop) in [plain].into_iter().chain(lines).chain(ruled) {
        let shop = shop?;
        let (mut population, mut table) = (Population::new(&shop), Exchanges::new(&shop));
        let mut seconds = |evaluator: &mut dyn Evaluator| {
            anyhow::Ok([
                timed(|| evaluator.points(refill(&mut population, &orders)?))?,
                timed(|| evaluator.ends(refill(&mut population, &orders)?))?,
                timed(|| evaluator.exchanges(&orders[0], 0..100, &mut table))?,
            ])
        };
        let (mut scalar, mut simd, mut rounds) =
            (open(&Scalar, &shop)?, open(&Simd::new(), &shop)?, Vec::new());
        for _ in 0..9 {
            let (slow, fast) = (seconds(&mut *scalar)?, seconds(&mut *simd)?);
            rounds.push([
                slow[0] / fast[0],
                slow[1] / fast[1],
                slow[2] / fast[2],
                slow[0] * 1e6 / ORDERS as f64,
            ]);
        }
        let [points, ends, exchanges, scalar] = medians(rounds);
        println!("| {name} | {points:.1} | {ends:.1} | {exchanges:.0} | {scalar:.1} |");
    }
    Ok(())
}

/// As a genetic algorithm does in each generation. It checks the orders.
fn refill<'p, 'a>(
    population: &'p mut Population<'a>,
    orders: &[Vec<usize>],
) -> Result<&'p Population<'a>, BackendError> {
    population.clear();
    orders.iter().try_for_each(|order| population.push(order))?;
    Ok(population)
}

/// The mean seconds of as many calls as fill 10 ms.
fn timed<T>(mut work: impl FnMut() -> Result<T, BackendError>) -> Result<f64> {
    let (began, mut calls) = (Instant::now(), 0.0);
    while began.elapsed() < Duration::from_millis(10) {
        std::hint::black_box(work()?);
        calls += 1.0;
    }
    Ok(began.elapsed().as_secs_f64() / calls)
}

fn cells(instance: &Instance) -> usize {
    let work = if instance.has_rules() { 2 * instance.line().work() } else { 1 };
    instance.jobs().pow(3) * instance.machines() * work
}

fn iterations(instance: &Instance) -> u64 {
    let least = if instance.has_rules() { 10 } else { 50 };
    (10 * CELLS_IN_A_SAMPLE / cells(instance)).clamp(least, 5_000) as u64
}

/// The seconds of an iteration without bounds, which do not depend on the order or the weights.
fn unbounded(instance: &Instance, backend: &dyn Backend, speed: usize) -> Result<f64> {
    let count = (speed * CELLS_IN_A_SAMPLE / cells(instance)).max(1);
    let search = TabuSearch::new(Stop::new().iterations(count as u64)).starts(1).threads(1);
    let search = search.warm_start([Order::identity(instance.jobs())]);
    Ok(search.run(instance, backend)?.elapsed().as_secs_f64() / count as f64)
}

/// The seconds of an iteration as shipped, over ten starts and without their construction.
fn bounded(instance: &Instance, simd: Simd, threads: usize) -> Result<f64> {
    let seconds = |count: u64| {
        let search = TabuSearch::new(Stop::new().iterations(count)).threads(threads);
        search.run(instance, &simd).map(|outcome| outcome.elapsed().as_secs_f64())
    };
    Ok((seconds(iterations(instance))? - seconds(0)?) / (10 * iterations(instance)) as f64)
}

/// The per cent of moves that are never evaluated.
fn skipped(instance: &Instance) -> Result<f64> {
    let probe = Probe { counts: Some(Arc::default()) };
    TabuSearch::new(Stop::new().iterations(iterations(instance))).run(instance, &probe)?;
    let [evaluated, all] = &*probe.counts.context("the probe counts")?;
    Ok(100.0 * (1.0 - evaluated.load(Relaxed) as f64 / all.load(Relaxed) as f64))
}

fn medians<const COLUMNS: usize>(mut rounds: Vec<[f64; COLUMNS]>) -> [f64; COLUMNS] {
    std::array::from_fn(|column| {
        rounds.sort_by(|one, other| one[column].total_cmp(&other[column]));
        rounds[rounds.len() / 2][column]
    })
}

fn measure(instance: &Instance) -> Result<Vec<String>> {
    let mut rounds = Vec::new();
    for _ in 0..if instance.jobs() > 500 { 1 } else { 5 } {
        let table =
            table_seconds(&Scalar, instance, 1)? / table_seconds(&Simd::new(), instance, 40)?;
        let (scalar, simd) = (unbounded(instance, &Scalar, 1)?, bounded(instance, Simd::new(), 1)?);
        let no_bounds = scalar / unbounded(instance, &Probe::default(), 30)?;
        rounds.push([
            table,
            no_bounds,
            scalar / simd,
            scalar * 1e3,
            simd * 1e3,
            simd / bounded(instance, Simd::new(), 2)?,
        ]);
    }
    let [table, no_bounds, iteration, scalar_ms, simd_ms, threads] = medians(rounds);
    let skipped = skipped(instance)?;
    Ok(vec![
        format!("{table:.0}"),
        format!("{no_bounds:.0}"),
        format!("{iteration:.0}"),
        format!("{skipped:.1}%"),
        format!("{scalar_ms:.3}"),
        format!("{simd_ms:.4}"),
        format!("{threads:.2}"),
    ])
}

/// The time for one source's moves. Large instances are timed on a part of the table.
fn table_seconds(backend: &dyn Backend, instance: &Instance, speed: usize) -> Result<f64> {
    let jobs = instance.jobs();
    let wanted = (speed * CELLS_IN_A_SAMPLE / (jobs * jobs * instance.machines())).max(1);
    let sources = if wanted < jobs { wanted.next_multiple_of(16).min(jobs) } else { jobs };
    let repeats = (wanted / sources).max(1);
    let (mut evaluator, mut table) = (open(backend, instance)?, Table::new());
    let order = Order::identity(jobs);
    let began = Instant::now();
    for _ in 0..repeats {
        evaluator.table(&order, 0..sources, &mut table)?;
    }
    Ok(began.elapsed().as_secs_f64() / (repeats * sources) as f64)
}

/// The SIMD backend, counting the moves that it evaluates and all moves; or, with nothing to count
/// in, with its scan replaced by the default one over the table.
#[derive(Default)]
struct Probe {
    counts: Option<Arc<[AtomicU64; 2]>>,
}

struct TableOnly<'a>(Box<dyn Evaluator + 'a>);
struct Counting<'a>(Box<dyn Evaluator + 'a>, Arc<[AtomicU64; 2]>);

impl Backend for Probe {
    fn name(&self) -> &str {
        "probe"
    }

    fn supports(&self, feature: Feature) -> bool {
        Simd::new().supports(feature)
    }

    fn evaluator<'a>(
        &self,
        instance: Supported<'a>,
    ) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        let simd = Simd::new().evaluator(instance)?;
        Ok(match &self.counts {
            Some(counts) => Box::new(Counting(simd, Arc::clone(counts))),
            None => Box::new(TableOnly(simd)),
        })
    }
}

impl Evaluator for TableOnly<'_> {
    fn table(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        table: &mut Table,
    ) -> Result<(), BackendError> {
        self.0.table(jobs, sources, table)
    }

    fn batch_size(&self, jobs: usize) -> usize {
        self.0.batch_size(jobs)
    }
}

impl Evaluator for Counting<'_> {
    fn table(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        table: &mut Table,
    ) -> Result<(), BackendError> {
        self.0.table(jobs, sources, table)
    }

    fn scan(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        query: &Query<'_>,
        scan: &mut Scan,
    ) -> Result<(), BackendError> {
        let before = scan.evaluated();
        self.0.scan(jobs, sources.clone(), query, scan)?;
        // NEH, which counts staying, is not part of an iteration.
        if !query.counts_staying() {
            self.1[0].fetch_add(scan.evaluated() - before, Relaxed);
            self.1[1].fetch_add((sources.len() * jobs.len()) as u64, Relaxed);
        }
        Ok(())
    }

    fn batch_size(&self, jobs: usize) -> usize {
        self.0.batch_size(jobs)
    }
}
