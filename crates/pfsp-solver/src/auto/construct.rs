//! Constructive starts. NEH is not among them: the narrowest beams are quicker, and adding it
//! made no measurable difference.

use pfsp_backend::BackendError;
use pfsp_core::{Error, Instance, Objective, Objectives, Prefix};

use super::context::Context;

/// Offers shortest-first, and Johnson's rule on the two halves of the line. They are optimal for
/// one machine, and for the makespan of two. Where dates or families count, it offers their order too.
///
/// Returns whether an order meets the `lower_bounds` of both objectives, which proves the front.
pub(super) fn sorted_orders(
    context: &mut Context<'_, '_>,
    lower_bounds: Objectives,
) -> Result<bool, BackendError> {
    let instance = context.instance;
    let mut jobs: Vec<usize> = (0..instance.jobs()).collect();
    jobs.sort_by_cached_key(|&job| instance.job_total(job));
    context.offer(jobs.clone())?;

    jobs.sort_by_cached_key(|&job| {
        let times = instance.job_times(job);
        let sum = |half: &[u32]| half.iter().copied().map(i64::from).sum::<i64>();
        let (early, late) =
            (sum(&times[..times.len() / 2]), sum(&times[times.len().div_ceil(2)..]));
        if early < late { (0, early) } else { (1, -late) }
    });
    context.offer(jobs.clone())?;

    if instance.release_dates().is_some() {
        jobs.sort_by_cached_key(|&job| (instance.release_date(job), instance.job_total(job)));
        context.offer(jobs.clone())?;
    }
    if instance.objective_pair().each().any(Objective::needs_due_dates) {
        jobs.sort_by_key(|&job| instance.due_date(job).unwrap_or(i64::MAX));
        context.offer(jobs.clone())?;
    }
    if instance.objective_pair().each().any(Objective::is_count) {
        context.offer(late_ones_last(instance, &jobs)?)?;
    }
    if instance.objective_pair().has(Objective::SetupTime) {
        jobs.sort_by_key(|&job| instance.setups().family(job));
        context.offer(jobs)?;
    }
    Ok(context.front.covers(instance.objective_pair().point(lower_bounds)))
}

/// Keeps the jobs that are on time in this order, and moves each other one to the end.
fn late_ones_last(instance: &Instance, jobs: &[usize]) -> Result<Vec<usize>, Error> {
    let (mut on_time, mut late) = (Vec::new(), Vec::new());
    let (mut prefix, mut trial) = (Prefix::new(instance), Prefix::new(instance));
    for &job in jobs {
        trial.clone_from(&prefix);
        if instance.tardiness(job, trial.push(job)?) > 0 {
            late.push(job);
        } else {
            on_time.push(job);
            std::mem::swap(&mut prefix, &mut trial);
        }
    }
    Ok([on_time, late].concat())
}
