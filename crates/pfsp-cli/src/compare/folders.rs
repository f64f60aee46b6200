//! Campaigns.

use anyhow::{Result, ensure};
use pfsp_compare::{Campaigns, Contest, Group, Indicator, Means, Options, Study};
use pfsp_core::Objective;
use pfsp_io::OutputFile;
use serde::Serialize;

use super::{Args, chart, tell};
use crate::console::{self, Format};
use crate::failures::Failures;
use crate::sheet::{self, Cell, Row};

const CONTEST_KEYS: [&str; 7] = ["against", "wins", "ties", "losses", "statistic", "p", "p_holm"];

#[derive(Serialize)]
struct Printed<'a> {
    objectives: Vec<&'static str>,
    campaigns: &'a [String],
    indicator: &'static str,
    sizes: Vec<Row>,
    tests: Vec<Row>,
    instances: Vec<Row>,
}

pub(super) fn run(
    args: &Args,
    options: &Options,
    plot: Option<OutputFile>,
    format: Format,
) -> Result<()> {
    let mut campaigns = Campaigns::read(&args.fronts, args.reference.as_deref(), options)?;
    if !args.instance.is_empty() {
        campaigns.select(&args.instance)?;
    }
    let (pair, count) = (campaigns.objectives, campaigns.trials.len());
    ensure!(
        count == 1 || (plot.is_none() && args.ideal.is_none()),
        "--plot, --ideal and --nadir are for one instance, and the folders share {count}. Choose one, as with --instance {}.",
        campaigns.trials[0].name
    );
    let first = &mut campaigns.trials[0];
    first.yardstick = args.with_bounds(first.yardstick.clone(), pair, first.unit)?;
    let indicator = args.indicator.unwrap_or_default();
    let study = campaigns.study(indicator);
    let empty = study.instances.iter().flatten().filter(|means| means.min_max == 0.0).count();
    if empty > 0 {
        campaigns.notes.push(format!(
            "{empty} mean hypervolumes are 0, because no point is within a tenth of the bounds in both objectives. --indicator epsilon can tell such fronts apart."
        ));
    }
    tell(&campaigns.notes, &campaigns.warnings);

    let (mut failures, first) = (Failures::default(), &campaigns.trials[0]);
    failures.keep(print(&campaigns, &study, indicator, args.reference.is_some(), format));
    failures.keep(
        plot.map_or(Ok(()), |file| {
            file.write(chart(&first.name, &first.entries, pair, first.unit))
        }),
    );
    failures.finish()
}

fn means_row(first: (&'static str, &str), campaign: &str, instances: usize, means: &Means) -> Row {
    let real = |value: f64| if value.is_nan() { Cell::Missing } else { Cell::Real(value, 4) };
    Row::new([
        (first.0, Cell::Text(first.1.into())),
        ("campaign", Cell::Text(campaign.into())),
        ("instances", Cell::Count(instances)),
        ("runs", Cell::Count(means.runs)),
        ("points", Cell::Real(means.points, 1)),
        ("hypervolume", real(means.hypervolume)),
        ("min_max", real(means.min_max)),
        ("normalised_epsilon", real(means.normalised_epsilon)),
        ("multiplicative_epsilon", real(means.multiplicative_epsilon)),
        ("normalised_igd_plus", real(means.normalised_igd_plus)),
    ])
}

/// Under [`CONTEST_KEYS`], as the campaign at `side` sees it.
fn contest_cells(contest: &Contest, side: usize, labels: &[String]) -> [Cell; 7] {
    let counts = [contest.wins, contest.losses];
    [
        Cell::Text(labels[contest.campaigns[1 - side]].clone()),
        Cell::Count(counts[side]),
        Cell::Count(contest.ties),
        Cell::Count(counts[1 - side]),
        Cell::Real(contest.test.statistic, 1),
        Cell::Chance(contest.test.p_value),
        Cell::Chance(contest.p_holm),
    ]
}

/// A row for each size, campaign and rival, so that one table has it all.
fn flat_rows(group: &Group, labels: &[String]) -> Vec<Row> {
    let mut rows = Vec::new();
    for (campaign, means) in group.means.iter().enumerate() {
        let own = means_row(("size", &group.size), &labels[campaign], group.instances, means);
        let with = |contest: &Contest| {
            let (mut row, side) = (
                own.clone(),
                contest.campaigns.iter().position(|&contestant| contestant == campaign)?,
            );
            row.extend(CONTEST_KEYS.into_iter().zip(contest_cells(contest, side, labels)));
            Some(row)
        };
        rows.extend(group.contests.iter().filter_map(with));
        rows.extend(group.contests.is_empty().then_some(own));
    }
    rows
}

fn print(
    campaigns: &Campaigns,
    study: &Study,
    indicator: Indicator,
    has_references: bool,
    format: Format,
) -> Result<()> {
    let (labels, mut sizes, mut tests) = (&campaigns.labels, Vec::new(), Vec::new());
    for group in &study.groups {
        let row = |(label, means): (&String, _)| {
            means_row(("size", &group.size), label, group.instances, means)
        };
        sizes.extend(labels.iter().zip(&group.means).map(row));
        for contest in &group.contests {
            let [size, campaign] =
                [&group.size, &labels[contest.campaigns[0]]].map(|text| Cell::Text(text.clone()));
            let cells = CONTEST_KEYS.into_iter().zip(contest_cells(contest, 0, labels));
            tests.push(Row::new([("size", size), ("campaign", campaign)].into_iter().chain(cells)));
        }
    }
    let indicator = match indicator {
        Indicator::Epsilon => "normalised_epsilon",
        Indicator::IgdPlus => "normalised_igd_plus",
        _ => "min_max",
    };
    match format {
        Format::Csv => console::print(&sheet::csv(
            &study.groups.iter().flat_map(|group| flat_rows(group, labels)).collect::<Vec<_>>(),
        )),
        Format::Json => {
            let mut instances = Vec::new();
            for (trial, means) in campaigns.trials.iter().zip(&study.instances) {
                let row = |(label, means): (&String, _)| {
                    means_row(("instance", &trial.name), label, 1, means)
                };
                instances.extend(labels.iter().zip(means).map(row));
            }
            let objectives = campaigns.objectives.each().map(Objective::key).collect();
            let printed =
                Printed { objectives, campaigns: labels, indicator, sizes, tests, instances };
            console::print_json(&serde_json::to_string_pretty(&printed)?)
        }
        Format::Table => {
            let basis =
                if has_references { "its reference front" } else { "all runs in these folders" };
            let mut text =
                format!("Means over instances, each scaled by {basis}\n{}", sheet::table(&sizes));
            if !tests.is_empty() {
                text += &format!(
                    "\nInstances won by the mean {}, and Wilcoxon's two-sided test, paired by instance\n{}\n\
                     p holm: corrected for all {}. Fewer than 6 instances cannot give a p below 0.05.\n",
                    indicator.replace('_', " ").replace("min max", "min max hypervolume"),
                    sheet::table(&tests),
                    console::count(tests.len(), "test")
                );
            }
            console::print(&text)
        }
    }
}
