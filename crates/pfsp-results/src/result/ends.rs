//! How far a front's ends can be from their optima.

use std::collections::HashSet;

use pfsp_core::{Bounds, Instance, Objective, Prefix, Solution};

use super::run::RunInfo;

/// One objective's best value on a front, and a value that no order can beat. Both are in ticks, or jobs.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct End {
    /// Which objective.
    pub objective: Objective,
    /// Its best value on the front.
    pub best: u64,
    /// It equals `best` if that is known to be the optimum.
    pub lower_bound: u64,
}

impl End {
    /// The ends of a front that was found by this `run`: the same twice for one objective alone. With jobs kept first, the bounds hold among such orders,
    /// and where jobs may overtake, for every timetable.
    /// They are quick to work out.
    pub fn both(instance: &Instance, front: &[Solution], run: &RunInfo) -> [Self; 2] {
        Self::with_flowtime_bound(instance, front, run, 0)
    }

    /// The same with the [`flowtime_bound`](End::flowtime_bound) of this instance and run.
    #[doc(hidden)]
    pub fn with_flowtime_bound(
        instance: &Instance,
        front: &[Solution],
        run: &RunInfo,
        flowtime: u64,
    ) -> [Self; 2] {
        let (head, rest) = split(instance, run);
        let mut bounds = Bounds::new(instance).after(&head, rest.into_iter());
        bounds.flowtime = bounds.flowtime.max(flowtime);
        let pair = instance.objective_pair();
        pair.both().map(|objective| {
            let bound = bounds.get(objective);
            let best = front
                .iter()
                .map(|solution| solution.objectives().get(objective))
                .min()
                .unwrap_or(bound);
            let lower_bound = match run.proved || run.first_end_proved && objective == pair.first()
            {
                true => best,
                false if bound <= best => bound,
                // A bound that an order beats is not one for this front, and must not pass for a proof.
                false => 0,
            };
            Self { objective, best, lower_bound }
        })
    }

    /// A close bound on the flow time of the `run`'s orders. It can take some tenths of a second.
    #[doc(hidden)]
    pub fn flowtime_bound(instance: &Instance, run: &RunInfo) -> u64 {
        let (head, rest) = split(instance, run);
        Bounds::new(instance).flowtime_after(&head, rest.into_iter())
    }

    /// How far the best value is above the optimum at most.
    pub fn gap(self) -> u64 {
        self.best - self.lower_bound
    }
}

/// The jobs that the run kept first, if it can have, and the others.
fn split<'a>(instance: &'a Instance, run: &RunInfo) -> (Prefix<'a>, Vec<usize>) {
    let mut first: Vec<usize> = run.first.iter().map(|number| number.wrapping_sub(1)).collect();
    let mut head = Prefix::new(instance);
    // Jobs that begin first may be overtaken later.
    if instance.allows_overtaking()
        || first.iter().collect::<HashSet<_>>().len() < first.len()
        || head.run(&first).is_err()
    {
        head.clear();
        first.clear();
    }
    (head, (0..instance.jobs()).filter(|job| !first.contains(job)).collect())
}
