//! Shops on which work has begun.

use pfsp_core::internal::Record;
use pfsp_core::{Error, Instance, MAX_DATE, Order, Schedule};
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// The shop that is left once a third of the jobs have run.
pub(super) fn after_some_jobs(shop: &Instance) -> Result<Instance, Error> {
    let jobs = Order::identity(shop.jobs());
    let (first, others) = jobs.split_at(shop.jobs() / 3);
    Ok(shop.after(first, others)?.with_name(format!("{} after some jobs", shop.name())))
}

/// The shop at some moment, with a fixed timetable for a third of the jobs.
pub(super) fn with_a_past(shop: &Instance, random: &mut Random) -> Result<Instance, Error> {
    let schedule = Schedule::new(shop, &Order::identity(shop.jobs()))?;
    let fixed = || schedule.by_job().take(shop.jobs().div_ceil(3)).flatten();
    let latest = fixed().map(|operation| operation.end).max().unwrap_or(0);
    let now = random.random_range(0..=latest.min(MAX_DATE));
    let mut last_families =
        vec![None; (0..shop.machines()).map(|machine| shop.stations(machine)).sum()];
    for begun in fixed().filter(|operation| operation.setup_start < now) {
        last_families[shop.station_index(begun.machine, begun.station)] =
            Some(shop.setups().family(begun.job));
    }
    let operations = fixed().copied().collect();
    let record = Record { now, last_families, operations, ..Record::default() };
    shop.clone().with_name(format!("{} with a past", shop.name())).with_past(record)
}
