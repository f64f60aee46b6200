//! The choice of the best children at one depth.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::history::{Link, Side};
use crate::auto::vectors::{GROUP, below};

/// In a wide beam, one in so many parents is expanded first, to see how good a child must be.
const SAMPLE: usize = 16;
/// With fewer children wanted, a sample says too little, and an exact sort is quick.
const MANY: usize = 256;

#[derive(Clone, Copy, Default)]
struct Child {
    guide: f32,
    link: Link,
}

impl Child {
    /// The bits of a float sort as it does once the negative ones are turned round.
    #[inline(always)]
    fn rank(&self) -> u64 {
        let bits = self.guide.to_bits();
        u64::from(bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)) << 32 | u64::from(self.link.0)
    }
}

/// The children with the lowest guides so far.
#[derive(Default)]
pub(super) struct Children {
    best: Vec<Child>,
    wanted: usize,
    /// Children with a guide from here up are dropped.
    threshold: f32,
    pub(super) parent: usize,
    /// The working space of [`Children::sort_roughly`].
    sorted: Vec<Child>,
    starts: Vec<u32>,
}

impl Children {
    /// Begins a depth. Returns the `parents` that are the sample, and the others.
    pub(super) fn begin(
        &mut self,
        wanted: usize,
        parents: usize,
    ) -> [impl Iterator<Item = usize> + use<>; 2] {
        self.best.clear();
        (self.wanted, self.threshold) = (wanted, f32::INFINITY);
        let has_sample = wanted.min(2 * parents) >= MANY;
        if has_sample {
            // Two standard deviations more, so that the others seldom give too few.
            let share = (wanted / SAMPLE) as f32;
            self.wanted = (share + 2.0 * share.sqrt()) as usize;
        }
        [true, false].map(|is_sample| {
            let (first, step) = if is_sample && has_sample { (SAMPLE / 2, SAMPLE) } else { (0, 1) };
            let is_left = move |parent: &usize| is_sample || parent % SAMPLE != SAMPLE / 2;
            (first..if is_sample || has_sample { parents } else { 0 }).step_by(step).filter(is_left)
        })
    }

    /// Comes between the two.
    pub(super) fn end_sample(&mut self, wanted: usize) {
        self.trim();
        self.wanted = wanted;
    }

    /// Takes those children of one group that are in `lanes`.
    #[inline(always)]
    pub(super) fn offer<S: Simd>(
        &mut self,
        guides: [f32x16<S>; 2],
        group: usize,
        lanes: u32,
        side: Side,
    ) {
        let mut lanes = below(guides, self.threshold) & lanes;
        if lanes == 0 {
            return;
        }
        let guides = [guides[0].to_array(), guides[1].to_array()];
        while lanes != 0 {
            let lane = lanes.trailing_zeros() as usize;
            lanes &= lanes - 1;
            let link = Link::new(self.parent, side, group * GROUP + lane);
            self.best.push(Child { guide: guides.as_flattened()[lane], link });
        }
        if self.best.len() > 2 * self.wanted {
            self.trim();
        }
    }

    #[inline(never)]
    fn trim(&mut self) {
        if self.best.len() > self.wanted {
            self.threshold = self.best.select_nth_unstable_by_key(self.wanted, Child::rank).1.guide;
            self.best.truncate(self.wanted);
        }
    }

    /// Whether no child was dropped.
    pub(super) fn has_all(&self) -> bool {
        self.threshold == f32::INFINITY
    }

    /// In a wide beam, those whose guides hardly differ come in any order.
    pub(super) fn best_first(&mut self) -> impl Iterator<Item = Link> {
        if self.best.len() < MANY || self.has_all() {
            self.best.sort_unstable_by_key(Child::rank);
        } else {
            self.sort_roughly();
        }
        self.best.iter().map(|child| child.link)
    }

    /// A counting sort, with as many equal ranges of guides as there are children.
    fn sort_roughly(&mut self) {
        let count = self.best.len();
        let least = self.best.iter().fold(self.threshold, |least, child| {
            if child.guide < least { child.guide } else { least }
        });
        let scale = count as f32 / (self.threshold - least);
        let range =
            |child: &Child| (((child.guide - least) * scale) as u32 as usize).min(count - 1);
        self.starts.clear();
        self.starts.resize(count + 1, 0);
        self.best.iter().for_each(|child| self.starts[range(child) + 1] += 1);
        self.starts.iter_mut().fold(0, |before, start| {
            *start += before;
            *start
        });
        self.sorted.resize(count, Child::default());
        for child in &self.best {
            let start = &mut self.starts[range(child)];
            self.sorted[*start as usize] = *child;
            *start += 1;
        }
        std::mem::swap(&mut self.best, &mut self.sorted);
    }
}

#[cfg(test)]
mod tests {
    use fearless_simd::{Level, dispatch};
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::auto::context::Random;

    #[test]
    fn the_first_children_are_those_that_a_plain_sort_gives() {
        let mut random = Random::seed_from_u64(1);
        for (wanted, parents, most_misses) in [(1, 1, 0), (50, 40, 0), (4000, 3000, 10)] {
            let guides: Vec<[f32; GROUP]> = (0..parents)
                .map(|_| [(); GROUP].map(|()| random.random_range(-1.0..1.0)))
                .collect();
            let mut children = Children::default();
            for (part, is_sample) in children.begin(wanted, parents).into_iter().zip([true, false])
            {
                for parent in part {
                    children.parent = parent;
                    let (low, high) = guides[parent].split_at(GROUP / 2);
                    dispatch!(Level::new(), simd => {
                        let halves = [f32x16::from_slice(simd, low), f32x16::from_slice(simd, high)];
                        children.offer(halves, 0, u32::MAX, Side::Front);
                    });
                }
                if is_sample {
                    children.end_sample(wanted);
                }
            }
            let mut all = guides.concat();
            all.sort_by(f32::total_cmp);
            let found: Vec<f32> = children
                .best_first()
                .take(wanted)
                .map(|child| guides[child.parent()][child.item()])
                .collect();
            let misses = found.iter().filter(|&&guide| guide > all[wanted - 1]).count();
            assert!(found.len() == wanted && misses <= most_misses, "{} {misses}", found.len());
        }
    }
}
