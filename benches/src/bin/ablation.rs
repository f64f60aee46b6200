//! What the default strategy loses without each of its components, for `docs/performance.md`.
//!
//! Usage: `ablation searches|weights [SHOPS]`
//!
//! Each run has one thread and a fixed effort, so the table is the same on any machine.

use anyhow::{Context, Result, bail};
use pfsp_benches::{LINES, RULES, with_data, with_rules};
use pfsp_core::Instance;
use pfsp_pareto::{Frame, Point};
use pfsp_solver::Solver;
use pfsp_solver::internal::{Component, GUIDE_WEIGHTS};
use rayon::prelude::*;

const ITERATIONS: u64 = 400;
/// No test or benchmark that the strategy was tuned on has these seeds.
const FIRST_SEED: u32 = 7_919_000;

const BEAMS: [Component; 3] =
    [Component::ForwardBeam, Component::WindowBeam, Component::TwoEndedBeam];
const IMPROVERS: [Component; 4] =
    [Component::Greedy, Component::Annealing, Component::Tabu, Component::LocalSearch];

/// A kind of shop, with its name.
type Kind = (&'static str, fn(u32) -> Result<Instance>);

const PLAIN: Kind = ("100x10", |seed| with_data("uniform", 100, 10, seed.into()));
const SETUPS: Kind = ("Set-ups", |seed| line("Set-ups to 124", seed));
const DUE_DATES: Kind = ("Due dates", |seed| line("Due dates, many late", seed));
const STATIONS: Kind = ("Stations", |seed| ruled("Stations", seed));
const BLOCKING: Kind = ("Blocking", |seed| ruled("Blocking", seed));

fn main() -> Result<()> {
    let shops = std::env::args().nth(2).map_or(Ok(12), |count| count.parse())?;
    match std::env::args().nth(1).as_deref() {
        Some("searches") => {
            let small: Kind = ("30x10", |seed| with_data("uniform", 30, 10, seed.into()));
            let large: Kind = ("2000x20", |seed| with_data("uniform", 2000, 20, seed.into()));
            let late: Kind = ("Late jobs", |seed| {
                Ok(DUE_DATES.1(seed)?.with_objectives("makespan,late-jobs".parse()?)?)
            });
            let searches = [&[Component::Construction][..], &BEAMS, &IMPROVERS].concat();
            let kinds = [small, PLAIN, large, SETUPS, DUE_DATES, late, STATIONS, BLOCKING];
            table(&Solver::new(), &searches, &kinds, shops)
        }
        Some("weights") => {
            let unequal: Kind =
                ("Unequal loads", |seed| with_data("machine-correlated", 100, 10, seed.into()));
            let weights = Vec::from_iter(GUIDE_WEIGHTS.iter().copied().map(Component::Weight));
            // The other searches would hide some of what a guide does.
            let beams_alone = IMPROVERS.into_iter().fold(Solver::new(), Solver::without);
            table(
                &beams_alone,
                &weights,
                &[PLAIN, unequal, SETUPS, DUE_DATES, STATIONS, BLOCKING],
                shops,
            )
        }
        _ => bail!("usage: ablation searches|weights [SHOPS]"),
    }
}

fn line(name: &str, seed: u32) -> Result<Instance> {
    LINES.iter().find(|line| line.name == name).context("no such line")?.generate(50, 10, seed)
}

fn ruled(name: &str, seed: u32) -> Result<Instance> {
    let (_, add) = RULES.into_iter().find(|rule| rule.0 == name).context("no such rule")?;
    with_rules(name, add, [50, 10], seed)
}

fn table(solver: &Solver, components: &[Component], kinds: &[Kind], shops: u32) -> Result<()> {
    let mut rows = Vec::from_iter(components.iter().map(|component| format!("| {component:?} |")));
    for (_, generate) in kinds {
        let of_shop = |index| losses(solver, components, &generate(FIRST_SEED * index)?);
        let by_shop: Vec<_> = (1..=shops).into_par_iter().map(of_shop).collect::<Result<_>>()?;
        for (index, row) in rows.iter_mut().enumerate() {
            *row += &format!(
                " {} |",
                cell(&Vec::from_iter(by_shop.iter().map(|losses| losses[index])))
            );
        }
    }
    let names = Vec::from_iter(kinds.iter().map(|(name, _)| *name)).join(" | ");
    println!("| Left out | {names} |\n|---|{}\n{}", "--:|".repeat(kinds.len()), rows.join("\n"));
    Ok(())
}

/// By component: the per cent of the min-max hypervolume that is lost without it.
fn losses(solver: &Solver, components: &[Component], shop: &Instance) -> Result<Vec<f64>> {
    let front = |solver: Solver| -> Result<Vec<Point>> {
        Ok(solver.threads(1).iterations(ITERATIONS).solve(shop)?.front().points().to_vec())
    };
    let whole = front(solver.clone())?;
    let fronts = components.iter().map(|&component| front(solver.clone().without(component)));
    let fronts: Vec<_> = fronts.collect::<Result<_>>()?;
    let frame = Frame::min_max(&Vec::from_iter(fronts.iter().chain([&whole]).map(Vec::as_slice)));
    let loss = |front: &Vec<Point>| 100.0 * (frame.hypervolume(&whole) - frame.hypervolume(front));
    Ok(fronts.iter().map(loss).collect())
}

/// The mean, in bold if it is over two standard errors. It is empty if the component played no part.
fn cell(losses: &[f64]) -> String {
    let count = losses.len() as f64;
    let mean = losses.iter().sum::<f64>() / count;
    let variance = losses.iter().map(|loss| (loss - mean).powi(2)).sum::<f64>() / (count - 1.0);
    if losses.iter().all(|&loss| loss == 0.0) {
        String::new()
    } else if mean.abs() > 2.0 * (variance / count).sqrt() {
        format!("**{mean:.1}**")
    } else {
        format!("{mean:.1}")
    }
}
