//! One machine with changeovers, which is what a no-wait shop comes to. Its order is the tour of an
//! asymmetric travelling salesman, and carrying a block of any length changes three arcs. So the
//! makespan and the flow time of such a move take O(1).
//!
//! Each job has ten promising successors: the cheapest at the dual prices of the assignment problem.
//! The set-up time alone is such a tour too, if there are no stations or skips.

use std::ops::Range;
use std::sync::OnceLock;

use pfsp_core::internal::assign;
use pfsp_core::{Feature, Instance, Objective};
use rand::RngExt;

use super::neighbourhood::{Change, Draw, Neighbourhood, in_turn};
use crate::auto::context::Random;
use crate::auto::score::Score;

/// The table of lengths then takes 16 MB.
const MOST_JOBS: usize = 2_000;

/// The promising ones of each node.
const SUCCESSORS: usize = 10;
/// Of a walk, in units of [`ArcLengths::regret`].
const TEMPERATURES: Range<f32> = 0.8..0.15;

/// What all threads share. It is worked out when it is first needed.
#[derive(Default)]
pub(in crate::auto) struct Arcs(OnceLock<ArcLengths>);

/// The last node is the beginning and the end of the order, and the others are the jobs.
struct ArcLengths {
    nodes: usize,
    /// By node and next node: the time from the one's end to the other's.
    lengths: Vec<u32>,
    /// By node: the most promising next nodes. They are the cheapest at the prices of the assignment
    /// problem, under which no node is everybody's favourite.
    successors: Vec<Vec<usize>>,
    /// By how much a node's third choice is dearer than its first, on average.
    regret: f32,
}

impl ArcLengths {
    fn new(instance: &Instance, must_stop: impl Fn() -> bool) -> Self {
        let (jobs, nodes) = (instance.jobs(), instance.jobs() + 1);
        let length = |arc: usize| match (Some(arc / nodes).filter(|&job| job < jobs), arc % nodes) {
            (_, next) if next == arc / nodes => u32::MAX,
            (_, next) if next == jobs => 0,
            (before, job) => {
                u32::try_from(instance.setups().time(0, before, job) + instance.job_total(job))
                    .unwrap_or(u32::MAX)
            }
        };
        let lengths: Vec<u32> = (0..nodes * nodes).map(length).collect();
        let cost = |node: usize, next: usize| i64::from(lengths[node * nodes + next]);
        let mut prices = vec![0; nodes];
        assign(&mut prices, cost, must_stop);
        let mut regret = 0.0;
        let best = |node: usize| {
            let priced =
                |next: usize| (cost(node, next) + prices[next], (next + nodes - node) % nodes);
            let mut all: Vec<usize> = (0..nodes).filter(|&next| next != node).collect();
            let count = SUCCESSORS.min(all.len());
            all.select_nth_unstable_by_key(count - 1, |&next| priced(next));
            all.truncate(count);
            all.sort_by_key(|&next| priced(next));
            regret += (priced(all[2.min(count - 1)]).0 - priced(all[0]).0) as f32 / nodes as f32;
            all.to_vec()
        };
        let successors = (0..nodes).map(best).collect();
        Self { nodes, lengths, successors, regret }
    }

    #[inline(always)]
    fn length(&self, node: usize, next: usize) -> i64 {
        self.lengths[node * self.nodes + next].into()
    }
}

pub(super) struct Tour<'a> {
    table: &'a ArcLengths,
    objectives: [Objective; 2],
    /// Of the makespan and the flow time.
    weights: [f32; 2],
    /// The order between the two visits to the last node, and when each of those ends.
    path: Vec<usize>,
    ends: Vec<i64>,
    /// By node: its place in the path. The last node's is at the end.
    places: Vec<usize>,
    total: i64,
}

impl<'a> Tour<'a> {
    pub(super) fn suits(instance: &Instance) -> bool {
        let known = [Feature::SetupTimes, Feature::MachineReadyTimes];
        instance.requires_only(&[&known, Feature::OF_OBJECTIVES])
            && instance.setups().depends_on_sequence()
            && instance.machines() == 1
            && instance.jobs() <= MOST_JOBS
    }

    pub(super) fn knows(objective: Objective) -> bool {
        matches!(objective, Objective::Makespan | Objective::Flowtime)
    }

    pub(super) fn new(instance: &Instance, arcs: &'a Arcs, must_stop: impl Fn() -> bool) -> Self {
        let (table, jobs) =
            (arcs.0.get_or_init(|| ArcLengths::new(instance, must_stop)), instance.jobs());
        let ready = instance.ready_time(0) as i64;
        Self {
            table,
            objectives: instance.objective_pair().both(),
            weights: [0.0; 2],
            path: vec![jobs; jobs + 2],
            ends: vec![ready; jobs + 2],
            places: vec![0; jobs + 1],
            total: 0,
        }
    }

    /// Takes the order anew from `position` on.
    fn follow(&mut self, order: &[usize], position: usize) -> (f32, Score) {
        self.path[position + 1..=order.len()].copy_from_slice(&order[position..]);
        for place in position + 1..self.path.len() {
            self.ends[place] =
                self.ends[place - 1] + self.table.length(self.path[place - 1], self.path[place]);
            self.places[self.path[place]] = place;
        }
        self.total = self.ends[1..=order.len()].iter().sum();
        let score = self.objectives.map(|objective| match objective {
            Objective::Makespan => self.ends[order.len()] as f32,
            Objective::Flowtime => self.total as f32,
            _ => f32::INFINITY,
        });
        (self.cost(0, 0), score)
    }

    #[inline(always)]
    fn cost(&self, later: i64, more_flowtime: i64) -> f32 {
        let makespan = self.ends[self.ends.len() - 1] + later;
        makespan as f32 * self.weights[0] + (self.total + more_flowtime) as f32 * self.weights[1]
    }

    /// The cost if the block from `middle` to `end` comes before that from `start`. These are places.
    #[inline(always)]
    fn cost_of(&self, [start, middle, end]: [usize; 3]) -> f32 {
        // How much later the node at a place ends, if it follows another that is so much later.
        let shift = |before: usize, later: i64, place: usize| {
            self.ends[before] + later + self.table.length(self.path[before], self.path[place])
                - self.ends[place]
        };
        let second = shift(start - 1, 0, middle);
        let first = shift(end - 1, second, start);
        let rest = shift(middle - 1, first, end);
        let counts =
            [end - middle, middle - start, self.path.len() - 1 - end].map(|count| count as i64);
        self.cost(rest, second * counts[0] + first * counts[1] + rest * counts[2])
    }
}

impl Neighbourhood for Tour<'_> {
    fn begin(&mut self, order: &[usize], weights: [f32; 2]) -> f32 {
        self.weights = [Objective::Makespan, Objective::Flowtime].map(|objective| {
            (0..2)
                .filter(|&axis| self.objectives[axis] == objective)
                .map(|axis| weights[axis])
                .sum()
        });
        self.follow(order, 0).0
    }

    /// Cuts the path before three places. Two of the three new arcs lead to promising successors.
    fn draw(&mut self, order: &mut [usize], threshold: f32, random: &mut Random) -> Draw {
        let (successors, one) = (&self.table.successors, random.random_range(1..self.path.len()));
        let mut effort = 60;
        let options = &successors[self.path[one - 1]];
        let turn = random.random_range(0..options.len());
        for two in options[turn..].iter().chain(&options[..turn]).map(|&node| self.places[node]) {
            for three in successors[self.path[two - 1]].iter().map(|&node| self.places[node]) {
                effort += 8;
                let Some(cuts) = in_turn([one, two, three]) else { continue };
                if self.cost_of(cuts) < threshold {
                    Change::Pass(cuts.map(|place| place - 1)).apply(order);
                    let after = Some(self.follow(order, cuts[0] - 1));
                    return Draw { after, effort: effort + 4 * order.len() as u64 };
                }
            }
        }
        Draw { after: None, effort }
    }

    fn temperatures(&self) -> Range<f32> {
        let scale = self.table.regret.max(0.5);
        TEMPERATURES.start * scale..TEMPERATURES.end * scale
    }
}
