//! Jobs as people list them: by number from 1, or by name.

use std::collections::HashSet;

use pfsp_core::{Instance, Order};
use pfsp_io::internal::staying_ahead;
use pfsp_settings::{Doubt, DoubtKind, Error, OrderBy, ReplanningSettings, Setting, phrase};
use pfsp_text::internal::listed;
use pfsp_text::internal::names::{NameIndex, quote_name, quoted, split_names};

/// An order as a person reads it, and as [`find_order`] takes it back.
pub fn order_text(instance: &Instance, order: &Order) -> String {
    let label = |&job: &usize| quote_name(&instance.job_label(job)).into_owned();
    let labels: Vec<String> = order.iter().map(label).collect();
    labels.join(if labels.iter().all(|label| label.parse::<u64>().is_ok()) { "," } else { ", " })
}

/// Finds jobs by name, without regard to case, spacing or the spelling of accents. The exact spelling wins.
pub fn job_finder(instance: &Instance) -> impl Fn(&str) -> Result<usize, Error> + use<> {
    let names = NameIndex::new(instance.job_names().unwrap_or_default().iter().cloned());
    move |name| {
        names.find(name).ok_or_else(|| Error::invalid(format!("no job is called {}", quoted(name))))
    }
}

/// All jobs, from a list such as `3,1,2` or `Axle, "Frame, red", Pin`.
pub fn find_order(text: &str, by: Option<OrderBy>, instance: &Instance) -> Result<Order, Error> {
    Order::new(find(text, by, instance, true)?).map_err(Error::model)
}

/// Some of the jobs, each once.
pub fn find_jobs(
    text: &str,
    by: Option<OrderBy>,
    instance: &Instance,
) -> Result<Vec<usize>, Error> {
    find(text, by, instance, false)
}

/// Says why a job that is to be first cannot be. A list that cannot be read is refused by the search.
pub(crate) fn doubt_first(instance: &Instance, said: &ReplanningSettings) -> Option<Doubt> {
    let (past, mut ahead) = (instance.past()?, staying_ahead(instance));
    let first = find_jobs(said.first.as_ref()?, said.order_by, instance).ok()?;
    let (job, count) = first.into_iter().find_map(|job| {
        let place = ahead.iter().position(|&other| other == job);
        place.map(|place| ahead.remove(place));
        let count = place.unwrap_or(if past.route(job).is_empty() { ahead.len() } else { 0 });
        (count > 0).then_some((job, count))
    })?;
    let name = |&job: &usize| quoted(&instance.job_label(job));
    let can_overtake = !instance.allows_overtaking() && instance.section_starts().len() > 1;
    let why = match can_overtake {
        true => "the line keeps one order",
        false => {
            "jobs keep their order on the way to a machine, unless they can wait there without limit"
        }
    };
    let ahead = listed(ahead[..count].iter().map(name));
    let problem =
        format!(": job {} cannot pass {ahead}, which are under way, since {why}.", name(&job));
    let doubt = Doubt::new(DoubtKind::Contradiction, phrase![Setting::First, problem]);
    Some(if can_overtake {
        doubt.offer("let jobs overtake", Setting::Overtaking.to("yes"))
    } else {
        doubt
    })
}

fn find(
    text: &str,
    by: Option<OrderBy>,
    instance: &Instance,
    needs_all: bool,
) -> Result<Vec<usize>, Error> {
    let (jobs, names, named) =
        (instance.jobs(), instance.job_names().unwrap_or_default(), job_finder(instance));
    let words = match split_names(text) {
        _ if named(text.trim()).is_ok() => vec![text.trim().to_owned()],
        words if words.len() > 1 || text.trim_start().starts_with(['"', '\'']) => words,
        _ => text.split_whitespace().map(String::from).collect(),
    };
    let read = |job_of: &dyn Fn(&str) -> Result<usize, Error>| {
        let (found, mut seen): (Vec<usize>, _) =
            (words.iter().map(|word| job_of(word)).collect::<Result<_, _>>()?, HashSet::new());
        if let Some(again) = found.iter().position(|&job| !seen.insert(job)) {
            return Err(Error::invalid(format!("job {} is there twice", words[again])));
        }
        match (0..jobs)
            .find(|job| needs_all && !seen.contains(job))
            .map(|job| instance.job_label(job))
        {
            Some(job) => Err(Error::invalid(format!(
                "it has {} of the {jobs} jobs; job {job} is missing",
                found.len()
            ))),
            None => Ok(found),
        }
    };
    let by_number = read(&|word| {
        let job = word.parse::<usize>().ok().filter(|number| (1..=jobs).contains(number));
        let unknown =
            || format!("{} is not a job: they are numbered from 1 to {jobs}", quoted(word));
        job.map(|number| number - 1).ok_or_else(|| Error::invalid(unknown()))
    });
    let by_name = read(&|word| {
        named(word).map_err(|error| match names.iter().any(|name| name.contains(',')) {
            true => Error::invalid(format!("{error}. Put a name with a comma in quotation marks")),
            false => error,
        })
    });
    let is_number = |word: &String| word.parse::<usize>().is_ok() && named(word).is_err();
    match (by, by_number, by_name) {
        (Some(OrderBy::Number), jobs, _) | (Some(_), _, jobs) => jobs,
        (None, Ok(one), Ok(other)) if one != other => {
            let doubt = Doubt::new(
                DoubtKind::Ids,
                "these may be the jobs' places in the file or their ids.",
            );
            Err(doubt.offer_each("say which", Setting::OrderBy, ["number", "name"]).into())
        }
        (None, Ok(jobs), _) | (None, _, Ok(jobs)) => Ok(jobs),
        (None, by_number, _) if names.is_empty() || words.iter().all(is_number) => by_number,
        (None, _, by_name) => by_name,
    }
}
