use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use pfsp_core::{Instance, Objective, ObjectivePair, Order, Solution};
use pfsp_io::internal::{sections_cell, sections_json};
use pfsp_plan::settings::ChoiceSettings;
use pfsp_plan::{FrontFile, Settings, find_order, order_text};
use serde_json::json;

use crate::console::{self, Format};
use crate::failures::Failures;
use crate::input::ReadArgs;
use crate::outputs::{self, PointArgs};
use crate::sheet::{self, Cell, Key, Row};

/// The checker needs about 100 bytes for each operation, so a shop without rules is spared it past this many.
const MOST_CHECKED: usize = 1_000_000;

/// Work out the objectives and the schedule of one order
#[derive(clap::Args)]
#[command(after_help = "Examples:
  pfsp evaluate plan.xlsx
  pfsp evaluate plan.csv --order 3,1,2 --gantt gantt.svg
  pfsp evaluate plan.csv --result plan.json --point makespan --schedule timetable.csv")]
pub(crate) struct Args {
    /// ta001 to ta120, a file, or - for standard input
    instance: PathBuf,
    /// The jobs, by number from 1 or by name; a name with a comma goes in quotation marks [default: as listed]
    #[arg(long, value_name = "3,1,2", allow_hyphen_values = true)]
    order: Option<String>,
    /// Take the order from a point of this result file
    #[arg(long, value_name = "RESULT", conflicts_with = "order")]
    result: Option<PathBuf>,
    #[command(flatten)]
    outputs: PointArgs,
    #[command(flatten)]
    read: ReadArgs,
}

pub(crate) fn run(args: &Args, settings: &Settings, format: Format) -> Result<()> {
    let result = args.result.as_ref().map(FrontFile::read_file).transpose()?;
    let plan =
        args.read.load(&args.instance, settings, |inputs| inputs.for_results(result.as_slice()))?;
    let paths =
        args.read.begin_outputs(args.result.iter().chain([&args.instance]), plan.settings())?;
    let (targets, instance) = (args.outputs.prepare(paths, plan.instance())?, plan.instance());
    ensure!(
        result.is_some() || settings.choice == ChoiceSettings::default(),
        "--point and --max-makespan choose from a front. Name one with --result."
    );
    let planned = match (&result, &args.order) {
        (Some(file), _) => plan.open(file)?,
        (None, Some(text)) => plan.evaluate(
            find_order(text, settings.replanning.order_by, instance).context("--order")?,
        )?,
        (None, None) => plan.evaluate(Order::identity(instance.jobs()))?,
    };
    if instance.has_rules() || instance.times().len() <= MOST_CHECKED {
        planned.schedule()?;
    }
    planned.notes.iter().for_each(console::note);
    if result.is_some() {
        outputs::announce_point(&planned)?;
    }
    let mut failures = Failures::default();
    failures.keep(outputs::write(&planned, &targets));
    failures.keep(print(instance, planned.solution()?, format));
    failures.finish()
}

fn print(instance: &Instance, solution: &Solution, format: Format) -> Result<()> {
    let (order, objectives, bounds, unit) =
        (solution.order(), solution.objectives(), instance.lower_bounds(), instance.unit());
    let mut row = Row::new([
        ("instance", Cell::Text(instance.name().into())),
        ("jobs", Cell::Count(instance.jobs())),
        ("machines", Cell::Count(instance.machines())),
    ]);
    // The columns that every instance has keep their places.
    let (plain, others): (Vec<_>, Vec<_>) =
        instance.objectives().partition(|&objective| ObjectivePair::default().has(objective));
    let cells = |shown: &[Objective]| -> Vec<(Key, Cell)> {
        let values = shown
            .iter()
            .map(|&one| (one.key().into(), Cell::Time(objectives.get(one), one.unit(unit))));
        let bound = |&one: &Objective| {
            (
                format!("{}_lower_bound", one.key()).into(),
                Cell::Time(bounds.get(one), one.unit(unit)),
            )
        };
        values.chain(shown.iter().map(bound)).collect()
    };
    row.0.extend(cells(&plain));
    if format == Format::Csv {
        row.push("order", Cell::Text(order_text(instance, order)));
    }
    row.0.extend(cells(&others));
    let sections = sections_json(solution).map(|json| match format {
        Format::Json => serde_json::from_str(&json).map(Cell::List),
        _ => Ok(Cell::Text(sections_cell(solution))),
    });
    row.extend(sections.transpose()?.map(|cell| ("sections", cell)));
    match format {
        Format::Csv => return console::print(&sheet::csv(&[row])),
        Format::Table => {
            row.push("order", Cell::Text(order_text(instance, order)));
            return console::print(&row.listing());
        }
        Format::Json => row.push("order", Cell::List(order.iter().map(|job| job + 1).collect())),
    }
    row.extend(instance.job_names().map(|names| ("job_names", Cell::List(json!(names)))));
    row.extend(instance.machine_names().map(|names| ("machine_names", Cell::List(json!(names)))));
    row.extend(unit.clock_unit().map(|unit| ("unit", Cell::Text(unit.to_string()))));
    console::print_json(&serde_json::to_string(&row)?)
}
