//! The forward beam for any rule. It runs the shared step, with a waiting job in each lane.
//!
//! It has no bound on the makespan, and needs none of idle time either: the machines' free times,
//! less the work that is placed, are that. The work is a part of each job's price.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use pfsp_step::compiled_for;
use pfsp_step::internal::{Job, Line, List, Number, Tally, step};

use super::appending::Appending;
use super::children::Children;
use super::goal::Goal;
use super::guide::{Placed, Plan};
use super::history::Side;
use super::shop::Shop;
use super::slots::{Slots, TableIndex};
use super::tree::{Expansion, Node, NodeCost, placing};
use super::waiting::Waiting;
use crate::auto::coarse::Coarse;
use crate::auto::score::Score;
use crate::auto::vectors::{Lanes, Lines, Times, Which, apart, each, floats, spread, which};

/// So many jobs of a fixed end are run, to see how well a finished node fits it.
const LOOK_AHEAD: usize = 6;

/// A node's times are the lasting part of the step's state.
pub(super) struct Stepped<'a> {
    coarse: &'a Coarse<'a>,
    waiting: Waiting<'a>,
    root: (Vec<u32>, Placed),
    tables: Tables,
    /// By machine: the weight of a unit by which one of its stations is free later.
    station_weights: Vec<f32>,
    /// By machine: the time that the next job is taken to need at least.
    next_times: Vec<u16>,
    /// The first jobs of the fixed end, whether it has more, and what their delay adds to the sums.
    next_jobs: Vec<usize>,
    has_more: bool,
    end_weights: [f32; 2],
    /// Whole states to work in.
    state: Vec<u32>,
    lanes: Vec<Lanes>,
}

/// Of the slots. The last three have one row.
#[derive(Default)]
struct Tables {
    /// By station, if any machine's are unlike.
    station_times: Vec<TableIndex>,
    lags: TableIndex,
    skips: TableIndex,
    releases: TableIndex,
    first_machines: TableIndex,
    traces: TableIndex,
}

impl<'a> Appending<'a> for Stepped<'a> {
    fn cost(shop: &Shop<'_>) -> NodeCost {
        let (line, machines) = (shop.instance.line(), shop.instance.machines());
        let (bytes, step) =
            (4 * line.layout().lasting() + size_of::<Placed>(), line.work() * machines);
        NodeCost { bytes, group_effort: 6 * step + 30, own_effort: 6 * step + 300 }
    }

    fn new(shop: &'a Shop<'a>, goal: &Goal, plan: Plan<'a>) -> (Self, Slots) {
        let (order, segment, coarse) = (goal.known.order(), goal.segment.clone(), shop.coarse());
        let (instance, layout, after) = (shop.instance, coarse.layout(), &order[segment.end..]);
        let next_jobs = &after[..after.len().min(LOOK_AHEAD)];
        let weight = |machine| {
            coarse.unit * plan.machine_shares[machine] / instance.stations(machine) as f32
        };
        let mut beam = Self {
            coarse,
            root: Default::default(),
            tables: Tables::default(),
            station_weights: (0..instance.machines()).map(weight).collect(),
            next_times: plan.next_times().map(|time| coarse.units(time as u64)).collect(),
            next_jobs: next_jobs.to_vec(),
            has_more: after.len() > next_jobs.len(),
            end_weights: plan.delay_from(order, segment.end + next_jobs.len()),
            state: coarse.first_state.clone(),
            lanes: vec![Lanes::default(); layout.size()],
            waiting: Waiting::new(plan, segment.len()),
        };
        let empty = (coarse.first_state[..layout.lasting()].to_vec(), Placed::default());
        let (state, placed) =
            placing(&mut beam, empty, order[..segment.start].iter().copied(), Side::Front);
        let earlier: Vec<usize> =
            state[layout.start(List::Last)..].iter().map(|&last| last as usize).collect();
        // Only differences count in the sums, and small numbers round less.
        let kept = |axis: usize| f32::from(coarse.scorer.tallies[axis] == Tally::Greatest);
        let score = [placed.score[0] * kept(0), placed.score[1] * kept(1)];
        beam.root = (state, Placed { score, cost: 0.0 });

        let mut slots =
            Slots::new(instance, &order[segment], &earlier, |ticks| coarse.units(ticks));
        let (coarse_job, machines) =
            (|job| coarse.job(job, 0_u32, true), || 0..instance.machines());
        let unlike = machines().filter(|&machine| coarse.machine(machine).is_unlike);
        let stations = unlike.map(|machine| instance.stations(machine)).max().unwrap_or(0);
        let on_station = |station| {
            slots.add_table(|job| {
                machines().map(move |machine| coarse_job(job).time_on(machine, station) as u16)
            })
        };
        beam.tables = Tables {
            station_times: (0..stations).map(on_station).collect(),
            lags: slots.add_table(|job| {
                machines().map(move |machine| coarse.units(instance.lag(job, machine)))
            }),
            skips: slots.add_table(|job| {
                machines().map(move |machine| u16::from(!instance.visits(job, machine)))
            }),
            releases: slots.add_table(|job| [coarse_job(job).release() as u16]),
            first_machines: slots.add_table(|job| [coarse_job(job).first_machine() as u16]),
            traces: slots.add_table(|job| [coarse_job(job).trace() as u16]),
        };
        (beam, slots)
    }

    /// The jobs after those of the look-ahead are taken to be as late as the machines are on average.
    fn outlook(&mut self, leaf: Node<'_, Self>) -> Score {
        let mut score = leaf.summary.score;
        self.state[..leaf.times.len()].copy_from_slice(leaf.times);
        for &job in &self.next_jobs {
            score = self.coarse.scorer.add(score, job, self.coarse.place(&mut self.state, job));
        }
        let mean_free = self.weighted_free(&self.state);
        let makespan = if self.has_more { mean_free } else { score[0] };
        self.waiting.plan.outlook(score, makespan, self.end_weights, mean_free)
    }
}

impl Stepped<'_> {
    #[inline(always)]
    fn weighted_free(&self, state: &[u32]) -> f32 {
        let of_machine = |(machine, weight): (usize, &f32)| {
            let stations = self.coarse.machine(machine).stations;
            state[stations.first..][..stations.count].iter().sum::<u32>() as f32 * weight
        };
        self.station_weights.iter().enumerate().map(of_machine).sum()
    }

    /// ```text
    /// for each group of waiting jobs: give every lane the node's line, and run the step
    ///     guide = the node's + weighted free times + makespan so far + the job's cost - its price
    /// ```
    #[inline(always)]
    fn expand_for<S: Simd, const RULES: u16>(
        &mut self,
        simd: S,
        node: Node<'_, Self>,
        slots: &Slots,
        children: &mut Children,
    ) {
        let (coarse, depth) = (self.coarse, self.waiting.depth);
        let base = self.waiting.of_node(simd, node.summary.cost, node.waiting)
            + depth.idle * self.weighted_free(node.times);
        let setup_weight = depth.cost * self.waiting.plan.setups * coarse.unit;
        for (group, &lanes) in node.waiting.iter().enumerate() {
            if lanes == 0 {
                continue;
            }
            spread(simd, node.times, &mut self.lanes);
            let mut lines = Lines(simd, coarse.layout().slices::<RULES, _>(&mut self.lanes));
            let jobs = Group::of(simd, slots, &self.tables, group);
            let done = step::<RULES, _>(coarse, &jobs, &mut lines);
            let ends = floats(done.end.0);
            let mut guides = [f32x16::splat(simd, 0.0); 2];
            let mut reach = each(simd, 0);
            for (machine, (&weight, &usual)) in
                self.station_weights.iter().zip(&self.next_times).enumerate()
            {
                let (stations, mut later) = (coarse.machine(machine).stations, each(simd, 0));
                let mut first = each(simd, u16::MAX);
                for station in stations.first..stations.first + stations.count {
                    let free = self.lanes[station].times(simd).later(reach);
                    later = later + free.minus(each(simd, node.times[station] as u16));
                    first = first.earlier(free);
                }
                reach = first + each(simd, usual);
                let later = floats(later.0);
                guides = [guides[0] + later[0] * weight, guides[1] + later[1] * weight];
            }
            for half in 0..2 {
                let end = ends[half] * coarse.unit;
                guides[half] = guides[half] * depth.idle
                    + end.max(node.summary.score[0]) * depth.bound
                    + self.waiting.of_children(simd, group, half, end)
                    + base;
                if setup_weight > 0.0 {
                    guides[half] += floats(done.setup.0)[half] * setup_weight;
                }
            }
            children.offer(guides, group, lanes, Side::Front);
        }
    }
}

impl Expansion for Stepped<'_> {
    type Time = u32;
    type Summary = Placed;
    const MERGES: bool = true;

    fn root(&self) -> (Vec<u32>, Placed) {
        self.root.clone()
    }

    fn enter(&mut self, placed: usize, slots: &Slots) {
        self.waiting.enter(placed, slots.jobs());
    }

    #[inline(always)]
    fn expand<S: Simd>(
        &mut self,
        simd: S,
        node: Node<'_, Self>,
        slots: &Slots,
        children: &mut Children,
    ) {
        compiled_for!(self.coarse.rules(), RULES => {
            apart(simd, #[inline(always)] || self.expand_for::<S, RULES>(simd, node, slots, children))
        });
    }

    #[inline(always)]
    fn place<S: Simd>(
        &mut self,
        _: S,
        parent: Node<'_, Self>,
        job: usize,
        _: Side,
        times: &mut [u32],
    ) -> Placed {
        self.state[..times.len()].copy_from_slice(parent.times);
        let finished = self.coarse.place(&mut self.state, job);
        times.copy_from_slice(&self.state[..times.len()]);
        self.waiting.plan.add(parent.summary, job, finished)
    }
}

/// A job in each lane.
struct Group<'a, S> {
    simd: S,
    slots: &'a Slots,
    tables: &'a Tables,
    index: usize,
    times: &'a [Lanes],
}

impl<'a, S: Simd> Group<'a, S> {
    #[inline(always)]
    fn of(simd: S, slots: &'a Slots, tables: &'a Tables, index: usize) -> Self {
        Self { simd, slots, tables, index, times: slots.times(index) }
    }

    #[inline(always)]
    fn get(&self, table: TableIndex, row: usize) -> Times<S> {
        self.slots.get(table, self.index)[row].times(self.simd)
    }
}

impl<S: Simd> Job<Times<S>> for Group<'_, S> {
    #[inline(always)]
    fn runs(&self) -> Which<S> {
        which(self.simd, u32::MAX)
    }

    #[inline(always)]
    fn may_visit(&self, _: usize) -> bool {
        true
    }

    #[inline(always)]
    fn visits(&self, machine: usize) -> Which<S> {
        self.get(self.tables.skips, machine).is(each(self.simd, 0))
    }

    #[inline(always)]
    fn first_machine(&self) -> Times<S> {
        self.get(self.tables.first_machines, 0)
    }

    #[inline(always)]
    fn release(&self) -> Times<S> {
        self.get(self.tables.releases, 0)
    }

    #[inline(always)]
    fn time(&self, machine: usize) -> Times<S> {
        self.times[machine].times(self.simd)
    }

    #[inline(always)]
    fn time_on(&self, machine: usize, station: usize) -> Times<S> {
        self.get(self.tables.station_times[station], machine)
    }

    #[inline(always)]
    fn lag(&self, machine: usize) -> Times<S> {
        self.get(self.tables.lags, machine)
    }

    #[inline(always)]
    fn trace(&self) -> Times<S> {
        self.get(self.tables.traces, 0)
    }

    /// All lanes come from one node, and so have the same `last` job on a station.
    #[inline(always)]
    fn setup(&self, machine: usize, last: Times<S>) -> Times<S> {
        self.slots.setups(last.0[0].into(), self.index)[machine].times(self.simd)
    }
}
