//! One objective alone, beside librallu/dogs-pfsp, for `docs/performance.md`.
//!
//! Usage: `peer PROGRAM [JOBSxMACHINES...]`, where the program is the peer's.
//! Each side has one thread. The peer runs for the default time with each of its guides, and its best
//! value counts. pfsp then runs with its default settings until it has that value.

use std::path::Path;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use pfsp_benches::size;
use pfsp_core::{Instance, Objective, ObjectivePair, taillard};
use pfsp_solver::{Cancel, Observer, Progress, Solver};

const SIZES: [&str; 5] = ["50x20", "100x10", "100x20", "200x10", "200x20"];
const SHOP_SEEDS: [u32; 3] = [141_421_356, 173_205_081, 223_606_798];
const SEARCH_SEEDS: u64 = 3;
/// A search that misses the value runs again, for so many times the default time. If it misses it
/// again, it counts as reaching it then.
const SECOND_TRY: u32 = 4;

/// The peer's arguments. Its other guides and branchings are weaker, by its authors' results.
const GUIDES: [(Objective, &[&str]); 2] = [
    (
        Objective::Makespan,
        &[
            "fb_makespan --branching bi_min --guide walpha",
            "fb_makespan --branching bi_min --guide gap",
            "fb_makespan --branching bi_min --guide combined",
        ],
    ),
    (Objective::Flowtime, &["f_flowtime --guide alpha"]),
];

fn main() -> Result<()> {
    let mut arguments = std::env::args().skip(1);
    let program = arguments.next().context("usage: peer PROGRAM [JOBSxMACHINES...]")?;
    let mut sizes: Vec<String> = arguments.collect();
    if sizes.is_empty() {
        sizes = SIZES.map(String::from).into();
    }
    println!(
        "| Objective | Size | Sooner than the default time | Than the peer found it | Least | Missed |"
    );
    println!("|---|---|--:|--:|--:|--:|");
    for (objective, guides) in GUIDES {
        let mut all = Vec::new();
        for name in &sizes {
            let ([jobs, machines], before) = (size(name)?, all.len());
            for seed in SHOP_SEEDS {
                let shop = taillard::generate(jobs, machines, seed)?;
                let shop = shop.with_objectives(ObjectivePair::alone(objective))?;
                all.extend(contests(&shop, Path::new(&program), guides)?);
            }
            print_row(objective, name, &all[before..]);
        }
        print_row(objective, "All", &all);
    }
    Ok(())
}

/// In seconds.
struct Contest {
    default_time: f64,
    /// When the peer had its value, and when pfsp had it.
    theirs: f64,
    ours: f64,
}

/// The ratios are geometric means.
fn print_row(objective: Objective, name: &str, contests: &[Contest]) {
    let mean = |time: fn(&Contest) -> f64| {
        let logs = contests.iter().map(|contest| (time(contest) / contest.ours).ln());
        (logs.sum::<f64>() / contests.len() as f64).exp()
    };
    let ratios = contests.iter().map(|contest| contest.default_time / contest.ours);
    println!(
        "| {} | {name} | {:.0} | {:.0} | {:.1} | {} of {} |",
        objective.label(),
        mean(|contest| contest.default_time),
        mean(|contest| contest.theirs),
        ratios.clone().fold(f64::INFINITY, f64::min),
        ratios.filter(|&ratio| ratio < 1.0).count(),
        contests.len()
    );
}

fn contests(shop: &Instance, program: &Path, guides: &[&str]) -> Result<Vec<Contest>> {
    let time = Solver::new().time_limit_for(shop).context("there is a default time")?;
    let runs = guides.iter().map(|guide| run_peer(program, shop, guide, time));
    let runs = runs.collect::<Result<Vec<_>>>()?;
    let (value, theirs) = runs.into_iter().min().context("there is a guide")?;
    let contest = |seed| {
        let ours = match time_to_reach(value, shop, seed, time)? {
            Some(ours) => ours,
            None => time_to_reach(value, shop, seed, SECOND_TRY * time)?
                .map_or(SECOND_TRY * time, |ours| ours + time),
        };
        let [default_time, theirs, ours] = [time, theirs, ours].map(|time| time.as_secs_f64());
        Ok(Contest { default_time, theirs, ours })
    };
    (0..SEARCH_SEEDS).map(contest).collect()
}

/// Its best value, and when it had that.
fn run_peer(
    program: &Path,
    shop: &Instance,
    guide: &str,
    time: Duration,
) -> Result<(u64, Duration)> {
    let mut text = format!("{} {}\n", shop.jobs(), shop.machines());
    for machine in shop.times().columns() {
        text += &(machine.iter().map(u32::to_string).collect::<Vec<_>>().join(" ") + "\n");
    }
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, text)?;
    let output = Command::new(program)
        .arg("--instance")
        .arg(file.path())
        .args(["--time", &time.as_secs_f64().to_string()])
        .args(guide.split(' '))
        .output()
        .with_context(|| format!("cannot run {}", program.display()))?;
    ensure!(
        output.status.success(),
        "the peer failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    best_in(&String::from_utf8(output.stdout)?).context("the peer found nothing")
}

/// A row of the peer's log begins with the seconds. The value has dots between thousands.
fn best_in(log: &str) -> Option<(u64, Duration)> {
    let column = log.lines().find_map(|line| line.find("objective"))?;
    let row = |line: &str| {
        let seconds = line.split_whitespace().next()?.parse().ok()?;
        let value = line.get(column..)?.split(' ').next()?.replace('.', "").parse().ok()?;
        Some((value, Duration::try_from_secs_f64(seconds).ok()?))
    };
    log.lines().filter_map(row).min()
}

/// Stops a search once it has a value.
struct Watch {
    value: u64,
    cancel: Cancel,
    reached: Option<Duration>,
}

impl Observer for Watch {
    fn progress(&mut self, progress: &Progress<'_>) {
        if progress.front.covers([self.value; 2]) {
            self.reached.get_or_insert(progress.elapsed);
            self.cancel.trigger();
        }
    }

    fn pause(&self, _: Duration) -> Duration {
        Duration::ZERO
    }
}

fn time_to_reach(
    value: u64,
    shop: &Instance,
    seed: u64,
    limit: Duration,
) -> Result<Option<Duration>> {
    let mut watch = Watch { value, cancel: Cancel::new(), reached: None };
    let solver = Solver::new().threads(1).seed(seed).time_limit(limit).cancel(watch.cancel.clone());
    let outcome = solver.solve_observed(shop, &mut watch)?;
    Ok(watch.reached.or(outcome.front().covers([value; 2]).then(|| outcome.elapsed())))
}
