//! From 32 plans to their objectives, in lock step. It takes the sections one after another, and runs the
//! step on each with another order in each lane.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch};
use pfsp_core::Objective;
use pfsp_step::compiled_for;
use pfsp_step::internal::{
    Finished, Job, Line, List, Mask, Near, Number, State, WithWindows, step_through,
};

use super::gathered::Tables;
use super::layout::Layout;
use crate::auto::anneal::neighbourhood::Change;
use crate::auto::anneal::tallies::{Scores, Tallies};
use crate::auto::coarse::Coarse;
use crate::auto::vectors::{GROUP, Lanes, Lines, Times, apart, each, spread, which};

pub(super) struct Decoder<'a> {
    tables: Tables<'a>,
    /// By section and position: each lane's job.
    lineups: Vec<Vec<Lanes>>,
    /// So many sections have their orders given. Each later one serves the jobs as they come.
    given: usize,
    /// By position: when the jobs come to the section in hand, and to the next.
    arrivals: [Vec<Lanes>; 2],
    /// By job: when it has left the last section, and its set-ups so far.
    ends: Vec<Lanes>,
    setups: Vec<Lanes>,
    state: Vec<Lanes>,
    records: Vec<[Lanes; 4]>,
}

impl<'a> Decoder<'a> {
    pub(super) fn new(coarse: &'a Coarse<'a>, layout: &Layout) -> Self {
        let by_job = || vec![Lanes::default(); coarse.instance.jobs()];
        Self {
            tables: Tables::new(coarse),
            lineups: vec![by_job(); layout.sections.len()],
            given: 0,
            arrivals: [by_job(), by_job()],
            ends: by_job(),
            setups: by_job(),
            state: vec![Lanes::default(); coarse.layout().size()],
            records: vec![Default::default(); coarse.machines()],
        }
    }

    /// Gives every lane these `orders` for its first sections.
    pub(super) fn load(&mut self, orders: &[Vec<usize>]) {
        self.given = orders.len();
        for (lineup, order) in self.lineups.iter_mut().zip(orders) {
            lineup.iter_mut().zip(order).for_each(|(jobs, &job)| jobs.0 = [job as u16; GROUP]);
        }
    }

    /// Changes the `order` that a lane has for one section.
    pub(super) fn change(&mut self, lane: usize, section: usize, order: &[usize], change: &Change) {
        let lineup = &mut self.lineups[section];
        match *change {
            Change::Exchange(one, other) => {
                (lineup[one].0[lane], lineup[other].0[lane]) =
                    (order[other] as u16, order[one] as u16);
            }
            Change::Pass([start, middle, end]) => {
                let jobs = order[middle..end].iter().chain(&order[start..middle]);
                lineup[start..end]
                    .iter_mut()
                    .zip(jobs)
                    .for_each(|(all, &job)| all.0[lane] = job as u16);
            }
        }
    }

    /// After a run: one lane's order for every section.
    pub(super) fn orders(&self, lane: usize) -> Vec<Vec<usize>> {
        let order = |lineup: &Vec<Lanes>| lineup.iter().map(|jobs| jobs.0[lane].into()).collect();
        self.lineups.iter().map(order).collect()
    }

    pub(super) fn run(&mut self, layout: &Layout, weights: [f32; 2]) -> Scores {
        dispatch!(Level::new(), simd => self.run_on(simd, layout, weights))
    }

    #[inline(always)]
    fn run_on<S: Simd>(&mut self, simd: S, layout: &Layout, weights: [f32; 2]) -> Scores {
        let coarse = self.tables.coarse;
        spread(simd, &coarse.first_state[..coarse.layout().lasting()], &mut self.state);
        self.setups.fill(Lanes::default());
        for (section, machines) in layout.sections.iter().enumerate() {
            let leading = layout.leading.get(section + 1).copied();
            let leading = leading.filter(|_| section + 1 >= self.given);
            compiled_for!(coarse.rules(), RULES => {
                apart(simd, #[inline(always)] || self.pass::<S, RULES>(simd, section, machines.clone(), leading))
            });
        }
        let mut tallies = Tallies::new(simd, coarse, [0.0; 2], [0.0; 2]);
        for (job, (end, setup)) in self.ends.iter().zip(&self.setups).enumerate() {
            let done = Finished { end: end.times(simd), setup: setup.times(simd) };
            tallies.add(job, which(simd, u32::MAX), done);
        }
        tallies.finish(weights, 0.0).1
    }

    /// Takes all jobs through one section. With `leading`, it lines them up for the next as they arrive,
    /// behind so many that keep their places.
    #[inline(always)]
    fn pass<S: Simd, const RULES: u16>(
        &mut self,
        simd: S,
        section: usize,
        machines: Range<usize>,
        leading: Option<usize>,
    ) {
        let (coarse, tables, ends) = (self.tables.coarse, &self.tables, &mut self.ends[..]);
        let counts_setups = coarse.instance.objective_pair().has(Objective::SetupTime);
        let mut windows = vec![Near::none(each(simd, 0)); coarse.layout().windows()];
        let lines = Lines(simd, coarse.layout().slices::<RULES, _>(&mut self.state));
        let mut lines = WithWindows(lines, &mut windows);
        let (lineup, later) = self.lineups[section..].split_at_mut(1);
        self.arrivals.swap(0, 1);
        let [arrivals, next_arrivals] = &mut self.arrivals;
        if (1..self.given).contains(&section) {
            for (arrivals, jobs) in arrivals.iter_mut().zip(&lineup[0]) {
                for lane in 0..GROUP {
                    arrivals.0[lane] = ends[usize::from(jobs.0[lane])].0[lane];
                }
            }
        }
        let last_station = coarse.machine(machines.end - 1).stations.first;
        for (position, (jobs, arrival)) in lineup[0].iter().zip(&*arrivals).enumerate() {
            let job =
                tables.gather(simd, jobs, arrival.times(simd), machines.clone(), &mut self.records);
            let done = step_through::<RULES, _>(coarse, machines.clone(), &job, &mut lines);
            if counts_setups {
                for (lane, setup) in done.setup.0.to_array().into_iter().enumerate() {
                    let total = &mut self.setups[usize::from(jobs.0[lane])].0[lane];
                    *total = total.saturating_add(setup);
                }
            }
            let Some(leading) = leading else {
                for (lane, end) in done.end.0.to_array().into_iter().enumerate() {
                    ends[usize::from(jobs.0[lane])].0[lane] = end;
                }
                continue;
            };
            // A job that has yet to begin comes in its turn, or all such jobs would be first.
            let has_begun = job.first_machine().is_before(each(simd, machines.end as u16));
            let in_turn = done.end.later(lines.get(List::Free, last_station));
            let queue = leading.min(position)..position + 1;
            let newest = [Times::select(has_begun, done.end, in_turn), jobs.times(simd)];
            join_queue(simd, [&mut next_arrivals[queue.clone()], &mut later[0][queue]], newest);
        }
    }
}

/// Puts each lane's job behind the last that arrives no later. The last place of the queue is free.
#[inline(always)]
fn join_queue<S: Simd>(
    simd: S,
    [arrivals, jobs]: [&mut [Lanes]; 2],
    [arrival, job]: [Times<S>; 2],
) {
    let (mut place, jobs) = (arrivals.len() - 1, &mut jobs[..arrivals.len()]);
    let (mut held_arrival, mut held_job) = (arrival, job);
    while place > 0 {
        let (before, other) = (arrivals[place - 1].times(simd), jobs[place - 1].times(simd));
        let passes = arrival.is_before(before);
        if !passes.any() {
            break;
        }
        arrivals[place] = Lanes::of(before.later(held_arrival));
        jobs[place] = Lanes::of(Times::select(passes, other, held_job));
        (held_arrival, held_job) = (arrival.earlier(before), Times::select(passes, job, other));
        place -= 1;
    }
    (arrivals[place], jobs[place]) = (Lanes::of(held_arrival), Lanes::of(held_job));
}
