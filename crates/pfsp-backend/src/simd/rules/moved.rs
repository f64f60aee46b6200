//! In each lane a job of its own: the one that it moves, or the next of its order.

use fearless_simd::prelude::*;
use pfsp_core::{Instance, SetupTable};
use pfsp_step::internal::{Job, Line, Number, Stake};

use super::jobs::Jobs;
use super::times::{Times, Which};
use crate::simd::axis::Axis;
use crate::simd::lane::{Lane, MAX_LANES, Vector, lanes, mask, row, zero};
use crate::simd::transpose::{Block, per_block, transpose_all, transpose_block};
use crate::simd::values::Terms;

/// A job for each lane.
pub(super) type ByLane = [u16; MAX_LANES];

/// All that the step asks about each job, side by side, so that a few transpositions fetch it.
struct Records<S: Simd, L: Lane> {
    /// A row of `length` numbers for each job.
    blocks: Vec<Block<S, L>>,
    length: usize,
    /// Where those parts begin that the shop has. The times come first, and all but the last are by machine.
    lags: Option<usize>,
    visits: Option<usize>,
    own_setups: Option<usize>,
    terms: Option<usize>,
    /// By machine: where the times on its stations begin, if those are unlike.
    station_times: Vec<Option<usize>>,
}

/// The first machine, the trace, the release date, and three numbers for each stake.
const TERMS: usize = 9;

impl<S: Simd, L: Lane> Records<S, L> {
    fn new(simd: S, all: &Jobs<'_, L>) -> Self {
        let (instance, machines, line) = (all.instance, all.machines, all.instance.line());
        let has_terms = instance.has_rules()
            || !instance.setups().is_empty()
            || instance.release_dates().is_some()
            || all.axes.iter().any(|axis| matches!(axis, Axis::Tallied(_)));
        let mut length = machines;
        let mut part = |is_there: bool, size: usize| {
            let start = is_there.then_some(length);
            length += if is_there { size } else { 0 };
            start
        };
        let lags = part(instance.lags().is_some(), machines);
        let visits = part(instance.skips().is_some(), machines);
        let own_setups = part(instance.setups().by_job().is_some(), machines);
        let terms = part(has_terms, TERMS);
        let of_stations =
            |machine| part(line.machine(machine).is_unlike, instance.stations(machine));
        let station_times: Vec<Option<usize>> = (0..machines).map(of_stations).collect();
        let (length, mut numbers) = (length.next_multiple_of(per_block::<L>()), Vec::new());
        for (job, own) in all.terms.iter().enumerate() {
            let (route, each) = (line.route(job), || 0..machines);
            numbers.extend(each().map(|machine| L::saturating(route.time(machine))));
            if lags.is_some() {
                numbers.extend(each().map(|machine| L::saturating(route.lag(machine))));
            }
            if visits.is_some() {
                numbers.extend(each().map(|machine| L::from(route.may_visit(machine))));
            }
            let [_, setups] = instance.setups().parts(None, job);
            numbers.extend(setups.iter().map(|&time| L::saturating(time.into())));
            if has_terms {
                numbers.extend([route.first_machine(), route.trace()].map(L::saturating));
                numbers.push(own.release);
                for Stake { from, overdue, weight } in own.stakes {
                    numbers.extend([from, overdue, weight]);
                }
            }
            for machine in each().filter(|&machine| station_times[machine].is_some()) {
                let time = |station| L::saturating(route.time_on(machine, station));
                numbers.extend((0..instance.stations(machine)).map(time));
            }
            numbers.resize((job + 1) * length, L::default());
        }
        let blocks = numbers.chunks(per_block::<L>()).map(|own| SimdBase::from_slice(simd, own));
        Self { blocks: blocks.collect(), length, lags, visits, own_setups, terms, station_times }
    }
}

pub(super) struct Moved<'a, S: Simd, L: Lane> {
    simd: S,
    table: &'a SetupTable,
    records: Records<S, L>,
    jobs: ByLane,
    runs: Which<S, L>,
    /// The jobs' records, transposed.
    columns: Vec<Vector<S, L>>,
    /// By machine: the changeovers, if the job before is known.
    changeovers: Vec<Vector<S, L>>,
    knows_changeovers: bool,
    first_machine: Times<S, L>,
    trace: Times<S, L>,
    pub(super) terms: Terms<Vector<S, L>>,
}

/// Whether all machines have the same job before a job, and its changeovers depend on that.
pub(super) fn has_changeovers_in_rows(instance: &Instance) -> bool {
    let has_one_station = |machine| instance.stations(machine) == 1;
    instance.setups().depends_on_sequence()
        && instance.skips().is_none()
        && (0..instance.machines()).all(has_one_station)
}

impl<'a, S: Simd, L: Lane> Moved<'a, S, L> {
    #[inline(never)]
    pub(super) fn new(simd: S, all: &Jobs<'a, L>) -> Self {
        let (none, records) = (zero::<S, L>(simd), Records::new(simd, all));
        Self {
            simd,
            table: all.instance.setups(),
            jobs: [0; MAX_LANES],
            runs: Which(mask::<S, L>(simd, 0)),
            columns: vec![none; records.length],
            changeovers: vec![none; all.machines],
            knows_changeovers: false,
            first_machine: Times(none),
            trace: Times(none),
            terms: all.terms[0].splat(simd),
            records,
        }
    }

    /// Lanes past the last of the `jobs` have a blank.
    pub(super) fn load(&mut self, jobs: &[usize]) {
        let mut by_lane = [0; MAX_LANES];
        by_lane.iter_mut().zip(jobs).for_each(|(own, &job)| *own = job as u16);
        self.load_lanes(&by_lane, jobs.len());
    }

    /// The first `count` lanes run their job.
    #[inline(never)]
    pub(super) fn load_lanes(&mut self, jobs: &ByLane, count: usize) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                (self.jobs, self.knows_changeovers) = (*jobs, false);
                self.runs = Which(mask::<S, L>(self.simd, (1 << count) - 1));
                let (mut rows, blocks) =
                    ([&[][..]; MAX_LANES], self.columns.len() / per_block::<L>());
                for lane in 0..lanes::<S, L>() {
                    rows[lane] = row(&self.records.blocks, jobs[lane].into(), blocks);
                }
                for (index, out) in (0..blocks).zip(self.columns.chunks_exact_mut(per_block::<L>()))
                {
                    transpose_block::<S, L>(self.simd, &rows, index, out);
                }
                if let Some(start) = self.records.terms {
                    self.take_terms(start);
                }
            },
        );
    }

    #[inline(always)]
    fn take_terms(&mut self, start: usize) {
        let terms = &self.columns[start..][..TERMS];
        (self.first_machine, self.trace) = (Times(terms[0]), Times(terms[1]));
        self.terms.release = terms[2];
        for (stake, numbers) in self.terms.stakes.iter_mut().zip(terms[3..].chunks(3)) {
            *stake = Stake { from: numbers[0], overdue: numbers[1], weight: numbers[2] };
        }
    }

    /// Says which job ran `before` each lane's. The shop must [have such changeovers](has_changeovers_in_rows),
    /// and they must fit a lane.
    #[inline(never)]
    pub(super) fn follow(&mut self, before: &ByLane) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let (mut rows, machines) = ([&[][..]; MAX_LANES], self.changeovers.len());
                let (all, families) = (self.table.all_changeovers(), self.table.family_count());
                for lane in 0..lanes::<S, L>() {
                    let from = self.table.family(before[lane].into());
                    rows[lane] = row(
                        all,
                        from * families + self.table.family(self.jobs[lane].into()),
                        machines,
                    );
                }
                transpose_all::<S, L>(self.simd, &rows, &mut self.changeovers);
                self.knows_changeovers = true;
            },
        );
    }

    /// One entry of a part, or 0 if the shop has no such part.
    #[inline(always)]
    fn column(&self, part: Option<usize>, index: usize) -> Times<S, L> {
        Times(match part {
            Some(start) => self.columns[start + index],
            None => zero::<S, L>(self.simd),
        })
    }
}

impl<S: Simd, L: Lane> Job<Times<S, L>> for Moved<'_, S, L> {
    #[inline(always)]
    fn runs(&self) -> Which<S, L> {
        self.runs
    }

    #[inline(always)]
    fn may_visit(&self, _: usize) -> bool {
        true
    }

    #[inline(always)]
    fn visits(&self, machine: usize) -> Which<S, L> {
        let visits = self.column(self.records.visits, machine);
        self.runs & visits.is(visits.constant(self.records.visits.is_some().into()))
    }

    #[inline(always)]
    fn first_machine(&self) -> Times<S, L> {
        self.first_machine
    }

    #[inline(always)]
    fn release(&self) -> Times<S, L> {
        Times(self.terms.release)
    }

    #[inline(always)]
    fn time(&self, machine: usize) -> Times<S, L> {
        Times(self.columns[machine])
    }

    #[inline(always)]
    fn time_on(&self, machine: usize, station: usize) -> Times<S, L> {
        self.column(self.records.station_times[machine], station)
    }

    #[inline(always)]
    fn lag(&self, machine: usize) -> Times<S, L> {
        self.column(self.records.lags, machine)
    }

    #[inline(always)]
    fn trace(&self) -> Times<S, L> {
        self.trace
    }

    #[inline(always)]
    fn setup(&self, machine: usize, last: Times<S, L>) -> Times<S, L> {
        let own = self.column(self.records.own_setups, machine);
        if self.knows_changeovers {
            return own + Times(self.changeovers[machine]);
        }
        let (mut changeovers, families) = (last, self.trace.0);
        if !self.table.depends_on_sequence() && last.0.simd_gt(L::default()).all_true() {
            return own;
        }
        for lane in 0..lanes::<S, L>() {
            let before = (last.0[lane].into() as usize).checked_sub(1);
            let family = match self.table.depends_on_sequence() {
                true => families[lane].into() as usize - 1,
                false => self.table.family(self.jobs[lane].into()),
            };
            changeovers.0[lane] =
                L::saturating(self.table.between_families(machine, before, family));
        }
        own + changeovers
    }
}
