//! Which walks a thread makes, and for how long.

use crate::auto::context::{Aim, Context, ITERATION};

/// The share of a round for the front's ends, and how many walks its middle gets in the rest.
const FOR_THE_ENDS: f64 = 0.78;
const MIDDLE_WALKS: usize = 8;
/// The share of an end's time in which only the first order changes.
const FOR_THE_FIRST_ORDER: f64 = 0.8;

/// What a walk changes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Freedom {
    /// The later sections serve the jobs as they come.
    FirstOrder,
    AllOrders,
}

#[derive(Clone, Copy)]
pub(super) struct Task {
    pub(super) aim: Aim,
    pub(super) freedom: Freedom,
    /// By the thread's clock.
    pub(super) end: f64,
}

/// The walks of one round, from `now` on. A round takes about a default run, or as long as all before it.
pub(super) fn round(context: &Context<'_, '_>, now: f64) -> Vec<Task> {
    use Freedom::{AllOrders, FirstOrder};
    let default_run = pfsp_search::Stop::default_time_limit(context.instance).as_secs_f64();
    let (usual, left) =
        (now.max(default_run * 1e3 * ITERATION as f64), context.end_of_clock() - now);
    let length = if left < 1.8 * usual { left.max(ITERATION as f64) } else { usual };

    let is_alone = context.instance.objective_pair().is_alone();
    let ends: &[Aim] = match (context.threads, context.thread % 2) {
        _ if is_alone => &[Aim::First],
        (1, _) => &[Aim::First, Aim::Second],
        (_, 0) => &[Aim::First],
        _ => &[Aim::Second],
    };
    let (for_the_ends, middle_walks) =
        if is_alone { (1.0, 0) } else { (FOR_THE_ENDS, MIDDLE_WALKS) };
    let of_an_end = |&aim: &Aim| {
        [(FirstOrder, FOR_THE_FIRST_ORDER), (AllOrders, 1.0 - FOR_THE_FIRST_ORDER)]
            .map(|(freedom, share)| (aim, freedom, share * for_the_ends / ends.len() as f64))
    };
    let middle = [FirstOrder, AllOrders].into_iter().cycle().take(middle_walks);
    let middle =
        middle.map(|freedom| (Aim::Middle, freedom, (1.0 - for_the_ends) / middle_walks as f64));
    let mut end = now;
    let task = |(aim, freedom, share): (Aim, Freedom, f64)| {
        end += share * length;
        Task { aim, freedom, end }
    };
    ends.iter().flat_map(of_an_end).chain(middle).map(task).collect()
}
