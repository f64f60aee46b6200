//! The ways from one level to the next, in the order of the groups that they lead to.

use super::labels::{Group, Key};
use super::shape::Shape;

/// A group of a level, with one more job.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) to: Key,
    pub(super) from: Group,
    pub(super) job: usize,
}

/// The sets that have a job stay in order when it is taken out, so the edges come by merging one
/// list for each job.
#[derive(Clone)]
pub(super) struct Edges<'a> {
    groups: &'a [Group],
    kinds: &'a [usize],
    /// By job: the next group that it is waiting in.
    cursors: Vec<usize>,
    /// By job: where that edge leads, as a number that sorts by set, kind and job.
    heads: Vec<u64>,
    /// The weight of the edges that are left.
    left: u64,
}

impl<'a> Edges<'a> {
    pub(super) fn new(groups: &'a [Group], shape: &'a Shape) -> Self {
        let (kinds, jobs) = (&shape.kinds[..], shape.kinds.len());
        let along = |group: &Group| group.weight() * u64::from(group.key.waiting.count_ones());
        let (cursors, heads, left) = (vec![0; jobs], vec![0; jobs], groups.iter().map(along).sum());
        let mut edges = Self { groups, kinds, cursors, heads, left };
        (0..jobs).for_each(|job| edges.seek(job, 0));
        edges
    }

    fn seek(&mut self, job: usize, from: usize) {
        let found = self.groups[from..].iter().position(|group| group.key.waiting >> job & 1 != 0);
        self.cursors[job] = from + found.unwrap_or(0);
        self.heads[job] = found.map_or(u64::MAX, |_| {
            let waiting = self.groups[self.cursors[job]].key.waiting ^ 1 << job;
            u64::from(waiting) << 16 | (self.kinds[job] << 8 | job) as u64
        });
    }

    fn peek(&self) -> Option<Edge> {
        let head = self.heads.iter().copied().min().filter(|&head| head != u64::MAX)?;
        let (to, job) =
            (Key { waiting: (head >> 16) as u32, kind: (head as u32 >> 8) & 255 }, head as u8);
        Some(Edge { to, from: self.groups[self.cursors[usize::from(job)]], job: job.into() })
    }

    /// Takes edges of about the `usual` weight, and all that lead to the same group. Only to stay
    /// within `most` labels is a group left for the next call to make more of.
    pub(super) fn take(&mut self, usual: u64, most: usize, task: &mut Vec<Edge>) {
        task.clear();
        let (mut labels, before) = (0, self.left);
        while let Some(edge) = self.peek() {
            let (count, weight) = (edge.from.count as usize, before - self.left);
            let is_enough =
                |last: &Edge| labels + count > most || weight >= usual && last.to != edge.to;
            if task.last().is_some_and(is_enough) {
                break;
            }
            task.push(edge);
            (labels, self.left) = (labels + count, self.left - edge.from.weight());
            self.seek(edge.job, self.cursors[edge.job] + 1);
        }
    }

    pub(super) fn left(&self) -> u64 {
        self.left
    }
}
