//! How far a front's ends can be from their optima.

use std::collections::HashSet;

use pfsp_core::{Bounds, Instance, Objective, Prefix, Solution};

use super::run::RunInfo;

/// One objective's best value on a front, and a value that no order can beat. Both are in ticks.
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
    /// The ends of a front that was found by this `run`. With jobs kept first, the bounds hold among such orders.
    pub fn both(instance: &Instance, front: &[Solution], run: &RunInfo) -> [Self; 2] {
        let first: Vec<usize> = run.first.iter().map(|number| number.wrapping_sub(1)).collect();
        let (mut head, rest) =
            (Prefix::new(instance), (0..instance.jobs()).filter(|job| !first.contains(job)));
        let is_possible =
            first.iter().collect::<HashSet<_>>().len() == first.len() && head.run(&first).is_ok();
        let bounds = if is_possible {
            Bounds::new(instance).after(&head, rest)
        } else {
            instance.lower_bounds()
        };
        let pair = instance.objective_pair();
        pair.both().map(|objective| {
            let bound = bounds.get(objective);
            let best = front.iter().map(|it| it.objectives().get(objective)).min().unwrap_or(bound);
            let is_proved = run.proved || run.first_end_proved && objective == pair.first();
            Self { objective, best, lower_bound: if is_proved { best } else { bound.min(best) } }
        })
    }

    /// How far the best value is above the optimum at most.
    pub fn gap(self) -> u64 {
        self.best - self.lower_bound
    }
}
