//! A plan as Python keeps it.

use pfsp_core::{Section, Solution};

/// The first machine and the order of each section; none unless jobs overtake.
pub(crate) type Sections = Vec<(usize, Vec<usize>)>;
/// With the order in which the jobs begin.
pub(crate) type Orders = (Vec<usize>, Sections);

pub(crate) fn orders_of(solution: &Solution) -> Orders {
    (solution.order().to_vec(), to_pairs(solution.sections()))
}

pub(crate) fn to_pairs(sections: &[Section]) -> Sections {
    sections.iter().map(|section| (section.machine, section.jobs.clone())).collect()
}

pub(crate) fn from_pairs(sections: Sections) -> Vec<Section> {
    sections.into_iter().map(|(machine, jobs)| Section { machine, jobs }).collect()
}
