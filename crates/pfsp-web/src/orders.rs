//! A plan as the page keeps it.

use pfsp_core::{Error, Instance, Order, Section, Solution};
use serde::{Deserialize, Serialize};

/// Its jobs from first to last; or where they overtake, with the first machine and the order of each section.
#[derive(Clone, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum Orders {
    Single(Vec<usize>),
    Overtaking { order: Vec<usize>, sections: Vec<(usize, Vec<usize>)> },
}

impl Orders {
    pub(crate) fn of(solution: &Solution) -> Self {
        let (order, all) = (solution.order().to_vec(), solution.sections());
        let sections = all.iter().map(|section| (section.machine, section.jobs.clone())).collect();
        if all.is_empty() { Self::Single(order) } else { Self::Overtaking { order, sections } }
    }

    pub(crate) fn on(self, instance: &Instance) -> Result<Solution, Error> {
        let (order, sections) = self.into_parts();
        Solution::restore(instance, Order::new(order)?, &sections)
    }

    pub(crate) fn into_parts(self) -> (Vec<usize>, Vec<Section>) {
        match self {
            Self::Single(order) => (order, Vec::new()),
            Self::Overtaking { order, sections } => (
                order,
                sections.into_iter().map(|(machine, jobs)| Section { machine, jobs }).collect(),
            ),
        }
    }
}
