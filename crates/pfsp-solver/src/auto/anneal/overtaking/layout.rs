//! The sections that a search gives orders of their own, and the jobs that must lead them.

use std::ops::Range;

use pfsp_core::{Error, Instance, Order, Section, Solution};

/// The orders of one plan list at most about so many jobs, so a huge shop gets longer sections.
const MOST_PLACES: usize = 1 << 17;

pub(super) struct Layout {
    pub(super) sections: Vec<Range<usize>>,
    /// By section: how many of the jobs that are to be first lead it.
    pub(super) leading: Vec<usize>,
}

impl Layout {
    pub(super) fn new(shop: &Instance, first: &[usize]) -> Self {
        let starts = shop.section_starts();
        let step = (starts.len() * shop.jobs()).div_ceil(MOST_PLACES);
        let starts = || starts.iter().copied().step_by(step);
        let ends = starts().skip(1).chain([shop.machines()]);
        Self {
            sections: starts().zip(ends).map(|(start, end)| start..end).collect(),
            leading: starts().map(|start| leading_at(shop, first, start)).collect(),
        }
    }

    /// A solution's order for each section.
    pub(super) fn orders_of(&self, solution: &Solution) -> Vec<Vec<usize>> {
        let order = |machines: &Range<usize>| {
            let own = solution.sections().iter().rfind(|own| own.machine <= machines.start);
            own.map_or_else(|| solution.order().to_vec(), |own| own.jobs.clone())
        };
        self.sections.iter().map(order).collect()
    }

    pub(super) fn with_orders(&self, orders: &[Vec<usize>]) -> Vec<Section> {
        let section =
            |(machines, jobs): (&Range<usize>, _)| Section { machine: machines.start, jobs };
        self.sections.iter().zip(orders.iter().cloned()).map(section).collect()
    }
}

/// The `first` jobs lead until the last of them has begun.
fn leading_at(shop: &Instance, first: &[usize], machine: usize) -> usize {
    let has_begun = |job| (0..machine).any(|before| shop.visits(job, before));
    first.iter().rposition(|&job| !has_begun(job)).map_or(0, |last| last + 1)
}

/// The solution of these `sections`, once the `first` jobs are put where they must lead.
pub(crate) fn led_by(
    shop: &Instance,
    first: &[usize],
    mut sections: Vec<Section>,
) -> Result<Solution, Error> {
    if first.is_empty() {
        return Solution::overtaking(shop, sections);
    }
    let behind = |leaders: &[usize], jobs: &[usize]| -> Vec<usize> {
        let mut leads = vec![false; shop.jobs()];
        leaders.iter().for_each(|&job| leads[job] = true);
        leaders.iter().chain(jobs.iter().filter(|&&job| !leads[job])).copied().collect()
    };
    for Section { machine, jobs } in &mut sections {
        *jobs = behind(&first[..leading_at(shop, first, *machine)], jobs);
    }
    let solution = Solution::overtaking(shop, sections)?;
    Solution::restore(shop, Order::new(behind(first, solution.order()))?, solution.sections())
}
