//! The tabu list, in the meaning of Nowicki and Smutnicki (1996).

use std::collections::VecDeque;
use std::ops::Range;

use pfsp_core::Move;

/// The pairs of jobs that recent moves have put in order.
#[derive(Debug, Clone)]
pub struct TabuList {
    tenure: usize,
    /// Oldest first. `(a, b)`: a move put b before a, and none may put a back before b.
    pairs: VecDeque<(usize, usize)>,
    positions: Vec<Option<usize>>,
    targets: Vec<Range<usize>>,
}

impl TabuList {
    /// An empty list for orders of `jobs` jobs, which keeps `tenure` pairs.
    pub fn new(jobs: usize, tenure: usize) -> Self {
        Self {
            tenure,
            pairs: VecDeque::new(),
            positions: vec![None; jobs],
            targets: Vec::with_capacity(jobs),
        }
    }

    /// `order` is the one before the move. A move that changes nothing in it is ignored.
    pub fn forbid_undoing(&mut self, step: Move, order: &[usize]) {
        if step.from == step.to || step.from.max(step.to) >= order.len() {
            return;
        }
        let first = if step.from < step.to { step.from } else { step.from - 1 };
        self.pairs.push_back((order[first], order[first + 1]));
        if self.pairs.len() > self.tenure {
            self.release_oldest();
        }
    }

    /// For when every move is tabu.
    pub fn release_oldest(&mut self) {
        self.pairs.pop_front();
    }

    /// For each position, the targets that are not tabu.
    pub fn targets(&mut self, order: &[usize]) -> &[Range<usize>] {
        self.positions.fill(None);
        for (position, &job) in order.iter().enumerate() {
            if let Some(slot) = self.positions.get_mut(job) {
                *slot = Some(position);
            }
        }
        self.targets.clear();
        self.targets.resize(order.len(), 0..order.len());
        let position = |job: usize| *self.positions.get(job)?;
        for (at_a, at_b) in self.pairs.iter().filter_map(|&(a, b)| position(a).zip(position(b))) {
            // An aspiring move may have put a before b already: then there is nothing to protect.
            if at_b < at_a {
                self.targets[at_a].start = self.targets[at_a].start.max(at_b + 1);
                self.targets[at_b].end = self.targets[at_b].end.min(at_a);
            }
        }
        &self.targets
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_cannot_go_back_past_the_first_job_that_it_passed() {
        let mut list = TabuList::new(5, 2);
        list.forbid_undoing(Move::new(1, 3), &[0, 1, 2, 3, 4]);
        // Job 1 must stay behind job 2.
        assert_eq!(list.targets(&[0, 2, 3, 1, 4]), [0..5, 0..3, 0..5, 2..5, 0..5]);
        list.forbid_undoing(Move::new(4, 0), &[0, 2, 3, 1, 4]);
        // And job 4 must stay before job 1.
        assert_eq!(list.targets(&[4, 0, 2, 3, 1]), [0..4, 0..5, 0..4, 0..5, 3..5]);
        list.forbid_undoing(Move::new(0, 1), &[4, 0, 2, 3, 1]);
        // The tenure is 2, so the first pair has gone.
        assert_eq!(list.targets(&[0, 4, 2, 3, 1]), [0..1, 1..4, 0..5, 0..5, 2..5]);
    }
}
