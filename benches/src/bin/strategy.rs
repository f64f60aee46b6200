//! Measures the default strategy on generated instances, for `docs/quality.md`.
//!
//! Usage: `strategy parts|rules|unlike|any-time|exact|own`

use std::time::Duration;

use anyhow::{Result, bail};
use pfsp_benches::{LINES, RULES, with_rules};
use pfsp_core::ndarray::Array2;
use pfsp_core::{Instance, taillard};
use pfsp_pareto::{Archive, Frame, Point, coverage};
use pfsp_solver::{Algorithm, OwnObjective, Part, Solver, StopReason};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

const KINDS: [&str; 8] = [
    "uniform",
    "job-correlated",
    "machine-correlated",
    "one bottleneck",
    "five kinds of job",
    "half zeros",
    "two machines",
    "one machine",
];

fn main() -> Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("parts") => parts(),
        Some("rules") => rules(),
        Some("unlike") => unlike(),
        Some("any-time") => any_time(),
        Some("exact") => exact(),
        Some("own") => own(),
        _ => bail!("usage: strategy parts|rules|unlike|any-time|exact|own"),
    }
}

fn shop(kind: &str, jobs: usize, machines: usize, seed: u64) -> Result<Instance> {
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

/// The front after this share of the default time.
fn front(solver: Solver, instance: &Instance, share: f64) -> Result<Vec<Point>> {
    let limit = solver.time_limit_for(instance).unwrap_or_default().mul_f64(share);
    Ok(solver.time_limit(limit).solve(instance)?.front().points().to_vec())
}

/// The hypervolume of each front over that of the first.
fn ratios(fronts: &[Vec<Point>]) -> Vec<f64> {
    let frame = Frame::paper(&fronts.iter().map(Vec::as_slice).collect::<Vec<_>>());
    fronts.iter().map(|front| frame.hypervolume(front) / frame.hypervolume(&fronts[0])).collect()
}

/// The mean factor by which `front` misses each point of `other`, less 1.
fn miss(front: &[Point], other: &[Point]) -> f64 {
    let factor = |own: &Point, point: &Point| {
        [0, 1].map(|axis| own[axis] as f64 / point[axis] as f64).into_iter().fold(0.0, f64::max)
    };
    let least = |point| front.iter().map(|own| factor(own, point)).fold(f64::INFINITY, f64::min);
    other.iter().map(least).sum::<f64>() / other.len() as f64 - 1.0
}

fn parts() -> Result<()> {
    use Part::{ForwardBeam, Greedy, LocalSearch, TwoEndedBeam, WindowBeam};
    // Jobs, machines, and instances.
    const SIZES: [(usize, usize, u32); 3] = [(50, 10, 6), (50, 20, 4), (100, 20, 2)];
    const SHARE: f64 = 0.2;
    let left_out: [&[Part]; 10] = [
        &[],
        &[ForwardBeam],
        &[TwoEndedBeam],
        &[WindowBeam],
        &[Greedy],
        &[LocalSearch],
        &[WindowBeam, Greedy],
        &[WindowBeam, LocalSearch],
        &[Greedy, LocalSearch],
        &[],
    ];
    let mut rows = left_out.map(|parts| format!("| {parts:?} |"));
    for (jobs, machines, count) in SIZES {
        let mut misses = [0.0; 10];
        for seed in 1..=count {
            let instance = taillard::generate(jobs, machines, 7_919_000 * seed)?;
            let run = |(parts, seed): (&[Part], u64)| {
                front(
                    parts.iter().copied().fold(Solver::new().seed(seed), Solver::without),
                    &instance,
                    SHARE,
                )
            };
            let fronts: Vec<_> = left_out.into_iter().zip(0..).map(run).collect::<Result<_>>()?;
            let pooled: Archive<()> = fronts.iter().flatten().map(|&point| (point, ())).collect();
            misses
                .iter_mut()
                .zip(&fronts)
                .for_each(|(sum, own)| *sum += miss(own, pooled.points()));
        }
        rows.iter_mut()
            .zip(misses)
            .for_each(|(row, sum)| *row += &format!(" {:.2}% |", 100.0 * sum / f64::from(count)));
    }
    let sizes = SIZES.map(|(jobs, machines, _)| format!("{jobs}x{machines}")).join(" | ");
    println!("| Left out | {sizes} |\n|---|{}\n{}", "--:|".repeat(SIZES.len()), rows.join("\n"));
    Ok(())
}

fn rules() -> Result<()> {
    println!("| Shop | 30x5 | 50x10 |\n|---|--:|--:|");
    for (name, add) in RULES {
        let mut row = format!("| {name} |");
        for size in [[30, 5], [50, 10]] {
            let share = |seed: u32| {
                let (shop, solver) =
                    (with_rules(name, add, size, seed)?, Solver::new().seed(seed.into()));
                let tabu = front(solver.clone().algorithm(Algorithm::Tabu), &shop, 1.0)?;
                Ok(coverage(&front(solver, &shop, 1.0)?, &tabu))
            };
            row += &format!(" {:.0}% |", 100.0 * (1..=3).map(share).sum::<Result<f64>>()? / 3.0);
        }
        println!("{row}");
    }
    Ok(())
}

fn unlike() -> Result<()> {
    println!(
        "| Data | Size | Hypervolume, auto over tabu | Tabu's points equalled or beaten |\n|---|---|--:|--:|"
    );
    let (jobs, machines) = (100, 10);
    for kind in &KINDS[1..] {
        let instance = shop(kind, jobs, machines, 1)?;
        let fronts = [
            front(Solver::new().algorithm(Algorithm::Tabu), &instance, 1.0)?,
            front(Solver::new(), &instance, 1.0)?,
        ];
        let (ratio, covered) = (ratios(&fronts)[1], 100.0 * coverage(&fronts[1], &fronts[0]));
        println!("| {kind} | {jobs}x{} | {ratio:.4} | {covered:.0}% |", instance.machines());
    }
    Ok(())
}

fn any_time() -> Result<()> {
    println!("| Size | 1/100 of the time | 1/10 | 5 times |\n|---|--:|--:|--:|");
    for (jobs, machines) in [(50, 20), (100, 10), (100, 20)] {
        let instance = shop("uniform", jobs, machines, 1)?;
        let fronts: Vec<_> = [1.0, 0.01, 0.1, 5.0]
            .iter()
            .map(|&share| front(Solver::new(), &instance, share))
            .collect::<Result<_>>()?;
        let ratios = ratios(&fronts);
        println!("| {jobs}x{machines} | {:.3} | {:.3} | {:.3} |", ratios[1], ratios[2], ratios[3]);
    }
    Ok(())
}

fn exact() -> Result<()> {
    const INSTANCES: u64 = 5;
    println!("| Data | Slowest of {INSTANCES} proofs on 15x10 |\n|---|--:|");
    for kind in &KINDS[..6] {
        let slowest = slowest_proof((0..INSTANCES).map(|seed| shop(kind, 15, 10, seed)))?;
        println!("| {kind} | {slowest:.2} s |");
    }
    for line in LINES {
        let shops = (1..=INSTANCES as u32).map(|seed| line.generate(15, 10, 7_919_000 * seed));
        println!("| {}; {} | {:.2} s |", line.name, line.pair, slowest_proof(shops)?);
    }
    Ok(())
}

fn slowest_proof(shops: impl Iterator<Item = Result<Instance>>) -> Result<f64> {
    let mut slowest = Duration::ZERO;
    for (index, instance) in shops.enumerate() {
        let outcome = Solver::new().prove().solve(&instance?)?;
        anyhow::ensure!(outcome.stopped_by() == StopReason::Proved, "shop {index} was not proved");
        slowest = slowest.max(outcome.elapsed());
    }
    Ok(slowest.as_secs_f64())
}

/// Makespan and flow time as functions of the user's, against the built-in front.
fn own() -> Result<()> {
    let objectives = [
        OwnObjective::of_ends("last end", |ends| ends.iter().copied().max().unwrap_or(0)),
        OwnObjective::of_ends("all ends", |ends| ends.iter().sum()),
    ];
    println!("| Size | Mean miss | Worst |\n|---|--:|--:|");
    for (jobs, machines, shops) in [(20, 10, 3), (50, 10, 5), (100, 10, 2)] {
        let mut misses = Vec::new();
        for seed in 0..shops {
            let instance = shop("uniform", jobs, machines, seed)?;
            let found = Solver::new().solve_own(&instance, &objectives)?;
            misses
                .push(100.0 * miss(found.front().points(), &front(Solver::new(), &instance, 1.0)?));
        }
        let (mean, worst) = (
            misses.iter().sum::<f64>() / shops as f64,
            misses.iter().copied().fold(f64::MIN, f64::max),
        );
        println!("| {jobs}x{machines} | {mean:.2}% | {worst:.2}% |");
    }
    Ok(())
}
