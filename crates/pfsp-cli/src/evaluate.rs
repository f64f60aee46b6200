use std::collections::HashMap;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use pfsp_core::{Instance, Objective, Order, TimeUnit};
use pfsp_io::FrontFile;
use serde_json::json;

use crate::choice::{ChoiceArgs, Paths};
use crate::console::{self, Format};
use crate::front_output::order_text;
use crate::input::{ObjectiveArgs, ReadArgs, file_of};
use crate::merge::evaluated_front;
use crate::sheet::{self, Cell, Key, Row};

/// Work out the objectives and the schedule of one order
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pfsp evaluate plan.xlsx
  pfsp evaluate plan.csv --order 3,1,2 --gantt gantt.svg
  pfsp evaluate plan.csv --result plan.json --point makespan --schedule timetable.csv")]
pub(crate) struct Args {
    /// ta001 to ta120, a file, or - for standard input
    instance: PathBuf,
    /// The jobs, by number from 1 or by name [default: as listed]
    #[arg(long, value_name = "3,1,2", allow_hyphen_values = true)]
    order: Option<String>,
    /// What --order gives, where the jobs' names are numbers too
    #[arg(long, value_enum, value_name = "WHAT", requires = "order")]
    order_by: Option<OrderBy>,
    /// Take the order from a point of this result file
    #[arg(long, value_name = "RESULT", conflicts_with = "order")]
    result: Option<PathBuf>,
    #[command(flatten)]
    objectives: ObjectiveArgs,
    #[command(flatten)]
    choice: ChoiceArgs,
    #[command(flatten)]
    read: ReadArgs,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum OrderBy {
    Number,
    Name,
}

pub(crate) fn run(args: &Args, format: Format) -> Result<()> {
    let result = args.result.as_ref().map(FrontFile::read_file).transpose()?;
    let pair = args.objectives.pair_for(result.as_slice(), args.result.as_slice())?;
    let instance = args.read.load(&args.instance, pair)?;
    let mut paths = Paths::new(args.result.as_deref().into_iter().chain([file_of(&args.instance)]));
    let choice = args.choice.prepare(&instance, &mut paths)?;
    ensure!(
        args.result.is_some() || !choice.names_a_point(),
        "--point and --max-makespan choose from a front. Name one with --result."
    );
    let order = match (result.zip(args.result.as_ref()), &args.order) {
        (Some((file, path)), _) => {
            choice.pick(&instance, &evaluated_front(&file, path, &instance)?)?.order().clone()
        }
        (None, Some(text)) => parse_order(text, args.order_by, &instance).context("--order")?,
        (None, None) => Order::identity(instance.jobs()),
    };
    choice.write(&instance, &order)?;

    let (objectives, bounds, unit) =
        (instance.evaluate(&order)?, instance.lower_bounds(), instance.unit());
    let mut row = Row::new([
        ("instance", Cell::Text(instance.name().into())),
        ("jobs", Cell::Count(instance.jobs())),
        ("machines", Cell::Count(instance.machines())),
    ]);
    // The columns that every instance has keep their places.
    let (plain, lateness): (Vec<_>, Vec<_>) =
        instance.objectives().partition(|objective| !objective.needs_due_dates());
    let cells = |shown: &[Objective]| -> Vec<(Key, Cell)> {
        let values =
            shown.iter().map(|&one| (one.key().into(), Cell::Time(objectives.get(one), unit)));
        let bound = |&one: &Objective| {
            (format!("{}_lower_bound", one.key()).into(), Cell::Time(bounds.get(one), unit))
        };
        values.chain(shown.iter().map(bound)).collect()
    };
    row.0.extend(cells(&plain));
    if format == Format::Csv {
        row.push("order", Cell::Text(order_text(&instance, &order)));
    }
    row.0.extend(cells(&lateness));
    match format {
        Format::Csv => return console::print(&sheet::csv(&[row])),
        Format::Table => {
            row.push("order", Cell::Text(order_text(&instance, &order)));
            return console::print(&row.listing());
        }
        Format::Json => row.push("order", Cell::List(order.iter().map(|job| job + 1).collect())),
    }
    row.extend(instance.job_names().map(|names| ("job_names", Cell::List(json!(names)))));
    row.extend(instance.machine_names().map(|names| ("machine_names", Cell::List(json!(names)))));
    let durations = [(TimeUnit::MINUTES, "minutes"), (TimeUnit::SECONDS, "seconds")];
    let duration = durations.iter().find(|(duration, _)| *duration == unit);
    row.extend(duration.map(|&(_, name)| ("unit", Cell::Text(name.into()))));
    console::print_json(&serde_json::to_string(&row)?)
}

fn parse_order(text: &str, by: Option<OrderBy>, instance: &Instance) -> Result<Order> {
    let jobs = instance.jobs();
    let words: Vec<&str> = if text.contains(',') || jobs == 1 {
        text.split(',').map(str::trim).collect()
    } else {
        text.split_whitespace().collect()
    };
    let by_number = permutation(&words, instance, |word| {
        let job = word.parse::<usize>().ok().filter(|number| (1..=jobs).contains(number));
        job.map(|number| number - 1)
            .with_context(|| format!("\"{word}\" is not a job: they are numbered from 1 to {jobs}"))
    });
    let names: HashMap<&str, usize> =
        instance.job_names().unwrap_or_default().iter().map(String::as_str).zip(0..).collect();
    let by_name = permutation(&words, instance, |word| {
        names.get(word).copied().with_context(|| format!("no job is called \"{word}\""))
    });
    match (by, by_number, by_name) {
        (Some(OrderBy::Number), order, _) | (Some(OrderBy::Name), _, order) => order,
        (None, Ok(one), Ok(other)) if one != other => {
            bail!(
                "these may be the jobs' places in the file or their ids. Say which with --order-by number or --order-by name."
            )
        }
        (None, Ok(order), _) | (None, _, Ok(order)) => Ok(order),
        (None, by_number, by_name) => {
            if words.iter().any(|word| names.contains_key(word)) {
                by_name
            } else {
                by_number
            }
        }
    }
}

fn permutation(
    words: &[&str],
    instance: &Instance,
    job_of: impl Fn(&str) -> Result<usize>,
) -> Result<Order> {
    let mut seen = vec![false; instance.jobs()];
    let mut jobs = Vec::new();
    for word in words {
        let job = job_of(word)?;
        ensure!(!std::mem::replace(&mut seen[job], true), "job {word} is there twice");
        jobs.push(job);
    }
    if let Some(job) = seen.iter().position(|seen| !seen) {
        bail!(
            "it has {} of the {} jobs; job {} is missing",
            jobs.len(),
            seen.len(),
            instance.job_label(job)
        );
    }
    Ok(Order::new(jobs)?)
}
