//! What the default strategy loses without each of its components, for `docs/performance.md`.
//!
//! Each run has one thread and a fixed effort, so the table is the same on any machine.

use anyhow::{Context, Result, ensure};
use pfsp_benches::{EXTRAS, RULES, miss, with_data, with_rules};
use pfsp_core::Instance;
use pfsp_pareto::statistics::{mean, standard_deviation};
use pfsp_pareto::{Archive, Point};
use pfsp_solver::Solver;
use pfsp_solver::internal::Component;
use rayon::prelude::*;

const ITERATIONS: u64 = 500;
const SHOPS: u32 = 20;

/// A kind of shop, with its name.
type Kind = (&'static str, fn(u32) -> Result<Instance>);

const SMALL: Kind = ("30x10", |seed| plain("uniform", [30, 10], seed));
const MIDDLING: Kind = ("100x10", |seed| plain("uniform", [100, 10], seed));
const HUGE: Kind = ("5000x2", |seed| plain("uniform", [5000, 2], seed));
const MAKESPAN: Kind =
    ("100x20, makespan", |seed| aimed("makespan", plain("uniform", [100, 20], seed)));
const FLOWTIME: Kind =
    ("200x20, flow time", |seed| aimed("flowtime", plain("uniform", [200, 20], seed)));
const UNEQUAL: Kind = ("Unequal loads, flow time", |seed| {
    aimed("flowtime", plain("machine-correlated", [100, 10], seed))
});
const TARDINESS: Kind =
    ("Tardiness", |seed| aimed("tardiness", line("Due dates, many late", seed)));
const SETUPS: Kind = ("Set-ups, makespan", |seed| aimed("makespan", line("Set-ups to 124", seed)));
const BLOCKING: Kind = ("Blocking, makespan", |seed| aimed("makespan", ruled("Blocking", seed)));

/// Each component, on the kind of shop that it is meant for.
const TRIALS: [(Kind, &[&[Component]]); 9] = {
    use Component::*;
    [
        (HUGE, &[&[Construction]]),
        (SMALL, &[&[Tabu]]),
        (MIDDLING, &[&[ForwardBeam], &[LocalSearch]]),
        (MAKESPAN, &[&[TwoEndedBeam]]),
        (BLOCKING, &[&[Annealing]]),
        (TARDINESS, &[&[Greedy], &[Weight("temperature")]]),
        (
            FLOWTIME,
            &[&[SegmentBeam], &[Weight("idle")], &[Weight("tilt"), Weight("fade"), Weight("rise")]],
        ),
        (UNEQUAL, &[&[Weight("bottleneck")]]),
        (SETUPS, &[&[Weight("bound")], &[Weight("makespan_idle")], &[Weight("credit")]]),
    ]
};

fn main() -> Result<()> {
    println!("| Left out | Shops | Loss | Standard error |\n|---|---|--:|--:|");
    for ((name, generate), trials) in TRIALS {
        let of_shop = |index| losses(trials, &generate(7_919_000 * index)?);
        let by_shop: Vec<_> = (1..=SHOPS).into_par_iter().map(of_shop).collect::<Result<_>>()?;
        for (index, left_out) in trials.iter().enumerate() {
            let losses = Vec::from_iter(by_shop.iter().map(|losses| losses[index]));
            ensure!(losses.iter().any(|&loss| loss != 0.0), "{left_out:?} plays no part there");
            let (mean, deviation) =
                mean(&losses).zip(standard_deviation(&losses)).context("too few shops")?;
            let error = deviation / f64::from(SHOPS).sqrt();
            println!("| {left_out:?} | {name} | {mean:.3}% | {error:.3}% |");
        }
    }
    Ok(())
}

fn aimed(objectives: &str, shop: Result<Instance>) -> Result<Instance> {
    Ok(shop?.with_objectives(objectives.parse()?)?)
}

fn plain(data: &str, [jobs, machines]: [usize; 2], seed: u32) -> Result<Instance> {
    with_data(data, jobs, machines, seed.into())
}

fn line(name: &str, seed: u32) -> Result<Instance> {
    EXTRAS.iter().find(|line| line.name == name).context("no such line")?.generate(120, 10, seed)
}

fn ruled(name: &str, seed: u32) -> Result<Instance> {
    let (_, add) = RULES.into_iter().find(|rule| rule.0 == name).context("no such rule")?;
    with_rules(name, add, [120, 10], seed)
}

/// By trial: how many per cent more than the whole strategy it misses the best points of all runs by.
fn losses(trials: &[&[Component]], shop: &Instance) -> Result<Vec<f64>> {
    let front = |left_out: &[Component]| -> Result<Vec<Point>> {
        let whole = Solver::new().threads(1).iterations(ITERATIONS);
        let solver = left_out.iter().copied().fold(whole, Solver::without);
        Ok(solver.solve(shop)?.front().points().to_vec())
    };
    let whole = front(&[])?;
    let fronts: Vec<_> = trials.iter().map(|left_out| front(left_out)).collect::<Result<_>>()?;
    let all = fronts.iter().flatten().chain(&whole);
    let best: Archive<()> = all.map(|&point| (point, ())).collect();
    let percent = |front: &[Point]| 100.0 * miss(front, best.points());
    Ok(fronts.iter().map(|front| percent(front) - percent(&whole)).collect())
}
