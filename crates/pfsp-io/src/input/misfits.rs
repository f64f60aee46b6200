//! Jobs that the working hours never allow. The step would put them after the last window of downtime.

use pfsp_core::calendar::Moment;
use pfsp_core::{Instance, Operation};
use pfsp_settings::{Doubt, DoubtKind, Error, Setting};
use pfsp_text::internal::{listed, quoted};

/// In seconds.
pub(super) const WEEK: u64 = 7 * 86_400;

pub(super) struct Misfit {
    pub(super) job: usize,
    name: String,
    /// The first that it cannot begin on, and those that longest waits tie to that.
    machines: Vec<usize>,
}

/// The seconds after which all weeks are alike, for a shop that has only its stated downtime so far.
pub(super) fn settled(shop: &Instance, from: u64) -> u64 {
    let Some(clock) = shop.clock() else { return 0 };
    let of_machine = |machine| {
        let ends =
            (0..shop.stations(machine)).filter_map(|own| shop.downtime_on(machine, own).last());
        ends.map(|window| window.end).fold(shop.ready_time(machine), u64::max)
    };
    let ticks = (0..shop.machines()).map(of_machine).fold(from, u64::max);
    let calendar = clock.calendar();
    let closed = calendar.closed().iter().map(|days| days.last());
    let days = closed.chain(calendar.hours().iter().filter_map(|hours| hours.date()));
    let ends = days.map(|day| calendar.seconds_through(Moment::from(day)).max(0).unsigned_abs());
    ends.fold(clock.seconds(ticks), u64::max)
}

/// In the order of the jobs. Work that fits in any usual week does so in the first, so that which waits
/// longer on the empty line never fits.
pub(super) fn misfits(shop: &Instance, from: u64, settled: u64) -> Vec<Misfit> {
    let seconds = |ticks| shop.clock().map_or(0, |clock| clock.seconds(ticks));
    let misfit = |job: usize| {
        let (route, mut arrival) = (shop.alone(job, from).ok()?, shop.release_date(job));
        let first = route.iter().position(|own| {
            let came = seconds(std::mem::replace(&mut arrival, own.done));
            seconds(own.setup_start) > came.max(settled) + WEEK + WEEK / 2
        })?;
        let is_tied = |own: &&Operation| shop.max_wait(own.machine).is_some();
        let tied = route[first + 1..].iter().take_while(is_tied);
        let machines = [&route[first]].into_iter().chain(tied).map(|own| own.machine).collect();
        Some(Misfit { job, name: shop.job_label(job), machines })
    };
    (0..shop.jobs()).filter_map(misfit).collect()
}

/// Refuses those that are still to be made there, now that the shop has its past.
pub(super) fn refuse(shop: &Instance, misfits: &[Misfit]) -> Result<(), Error> {
    let is_to_come = |misfit: &&Misfit| {
        let job = (0..shop.jobs()).find(|&job| shop.job_label(job) == misfit.name);
        let has_begun = |job| {
            let is_there =
                |own: &Operation, now| own.machine == misfit.machines[0] && own.start < now;
            shop.past()
                .is_some_and(|past| past.route(job).iter().any(|own| is_there(own, past.now())))
        };
        job.is_some_and(|job| shop.visits(job, misfit.machines[0]) && !has_begun(job))
    };
    let to_come: Vec<&Misfit> = misfits.iter().filter(is_to_come).collect();
    refusal(shop, &to_come, |jobs| format!("the working hours never allow {jobs}."))
}

/// Refuses the jobs that fit into no usual week, though the hours of some date may allow them.
pub(super) fn refuse_exceptions(shop: &Instance, settled: u64) -> Result<(), Error> {
    let from = shop.clock().map_or(0, |clock| clock.ticks(settled));
    refusal(shop, &Vec::from_iter(&misfits(shop, from, settled)), |jobs| {
        format!(
            "no usual week allows {jobs}, and not every order reaches the longer hours of a single date."
        )
    })
}

fn refusal(
    shop: &Instance,
    misfits: &[&Misfit],
    problem: impl Fn(String) -> String,
) -> Result<(), Error> {
    if misfits.is_empty() {
        return Ok(());
    }
    let titles = shop.machine_titles();
    let named = |misfit: &&Misfit| {
        let machines: Vec<&str> = misfit.machines.iter().map(|&own| &*titles[own]).collect();
        format!("{} on {}", quoted(&misfit.name), machines.join(" and "))
    };
    let doubt = Doubt::new(DoubtKind::Contradiction, problem(listed(misfits.iter().map(named))));
    let mut doubt = doubt.offer("give longer hours", Setting::Hours);
    if misfits.iter().flat_map(|own| &own.machines).any(|&own| shop.is_unbroken(own)) {
        doubt = doubt.offer("let the work pause", Setting::Unbroken.to("none"));
    }
    if misfits.iter().any(|own| own.machines.len() > 1) {
        doubt = doubt.offer("allow longer waits", Setting::MaxWait);
    }
    Err(doubt.invalid())
}
