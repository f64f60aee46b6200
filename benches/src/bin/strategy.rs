//! Measures the default strategy on generated instances, for `docs/performance.md`.
//!
//! Usage: `strategy rules|unlike|any-time|exact|own`

use std::time::Duration;

use anyhow::{Result, bail};
use pfsp_benches::{DATA, EXTRAS, RULES, miss, with_data, with_rules};
use pfsp_core::Instance;
use pfsp_pareto::{Frame, Point, coverage};
use pfsp_solver::{Algorithm, OwnObjective, Solver, StopReason};

fn main() -> Result<()> {
    match std::env::args().nth(1).as_deref() {
        Some("rules") => rules(),
        Some("unlike") => unlike(),
        Some("any-time") => any_time(),
        Some("exact") => exact(),
        Some("own") => own(),
        _ => bail!("usage: strategy rules|unlike|any-time|exact|own"),
    }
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
    for kind in &DATA[1..] {
        let instance = with_data(kind, jobs, machines, 1)?;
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
        let instance = with_data("uniform", jobs, machines, 1)?;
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
    for kind in &DATA[..6] {
        let slowest = slowest_proof((0..INSTANCES).map(|seed| with_data(kind, 15, 10, seed)))?;
        println!("| {kind} | {slowest:.2} s |");
    }
    for line in EXTRAS {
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
            let instance = with_data("uniform", jobs, machines, seed)?;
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
