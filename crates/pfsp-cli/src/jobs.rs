//! Lists of jobs on the command line, by number from 1 or by name.

use std::collections::HashMap;

use anyhow::{Context, Result, bail, ensure};
use pfsp_core::{Instance, Order};
use pfsp_io::{quote_name, split_names};

#[derive(Clone, Copy, clap::ValueEnum)]
pub(crate) enum OrderBy {
    Number,
    Name,
}

/// An order as a person reads it, and as `--order` takes it back.
pub(crate) fn order_text(instance: &Instance, order: &Order) -> String {
    let label = |&job: &usize| quote_name(&instance.job_label(job)).into_owned();
    let labels: Vec<String> = order.iter().map(label).collect();
    labels.join(if labels.iter().all(|label| label.parse::<u64>().is_ok()) { "," } else { ", " })
}

pub(crate) fn parse_order(text: &str, by: Option<OrderBy>, instance: &Instance) -> Result<Order> {
    let is_whole = |jobs: &[usize]| match (0..instance.jobs()).find(|job| !jobs.contains(job)) {
        Some(job) => bail!(
            "it has {} of the {} jobs; job {} is missing",
            jobs.len(),
            instance.jobs(),
            instance.job_label(job)
        ),
        None => Ok(()),
    };
    Ok(Order::new(parse(text, by, instance, is_whole)?)?)
}

/// Some of the jobs, each once.
pub(crate) fn parse_jobs(
    text: &str,
    by: Option<OrderBy>,
    instance: &Instance,
) -> Result<Vec<usize>> {
    parse(text, by, instance, |_| Ok(()))
}

fn parse(
    text: &str,
    by: Option<OrderBy>,
    instance: &Instance,
    check: impl Fn(&[usize]) -> Result<()>,
) -> Result<Vec<usize>> {
    let (jobs, all_names) = (instance.jobs(), instance.job_names().unwrap_or_default());
    // The exact spelling comes last, so that it wins.
    let lower = all_names.iter().map(|name| name.to_lowercase()).zip(0..);
    let names: HashMap<String, usize> = lower.chain(all_names.iter().cloned().zip(0..)).collect();
    let named = |word: &str| names.get(word).or_else(|| names.get(&word.to_lowercase())).copied();
    let words = match split_names(text) {
        _ if named(text.trim()).is_some() => vec![text.trim().to_owned()],
        words if words.len() > 1 || text.trim_start().starts_with(['"', '\'']) => words,
        _ => text.split_whitespace().map(String::from).collect(),
    };
    let read = |job_of: &dyn Fn(&str) -> Result<usize>| {
        let mut found = Vec::new();
        for word in &words {
            let job = job_of(word)?;
            ensure!(!found.contains(&job), "job {word} is there twice");
            found.push(job);
        }
        check(&found).map(|()| found)
    };
    let by_number = read(&|word| {
        let job = word.parse::<usize>().ok().filter(|number| (1..=jobs).contains(number));
        job.map(|number| number - 1)
            .with_context(|| format!("\"{word}\" is not a job: they are numbered from 1 to {jobs}"))
    });
    let by_name = read(&|word| {
        let has_commas = all_names.iter().any(|name| name.contains(','));
        let advice = if has_commas { ". Put a name with a comma in quotation marks" } else { "" };
        named(word).with_context(|| format!("no job is called \"{word}\"{advice}"))
    });
    let are_numbers = words.iter().all(|word| word.parse::<usize>().is_ok());
    match (by, by_number, by_name) {
        (Some(OrderBy::Number), jobs, _) | (Some(OrderBy::Name), _, jobs) => jobs,
        (None, Ok(one), Ok(other)) if one != other => bail!(
            "these may be the jobs' places in the file or their ids. Say which with --order-by number or --order-by name."
        ),
        (None, Ok(jobs), _) | (None, _, Ok(jobs)) => Ok(jobs),
        (None, by_number, _) if all_names.is_empty() => by_number,
        (None, by_number, _) if are_numbers && !words.iter().any(|word| named(word).is_some()) => {
            by_number
        }
        (None, _, by_name) => by_name,
    }
}
