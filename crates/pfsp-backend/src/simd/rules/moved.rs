//! In each lane a job of its own: the one that it moves, or the next of its order.

use fearless_simd::prelude::*;
use pfsp_core::{Instance, SetupTable};
use pfsp_step::{Job, Number, Stake};

use super::jobs::Jobs;
use super::times::{Times, Which};
use crate::simd::axis::Axis;
use crate::simd::lane::{Lane, MAX_LANES, Vector, lanes, mask, row, zero};
use crate::simd::transpose::transpose_all;
use crate::simd::values::Terms;

/// All that the step asks about each job, side by side, so that a few transpositions fetch it.
struct Records {
    numbers: Vec<u32>,
    length: usize,
    /// Where those parts begin that the shop has. The times come first, and all but the last are by machine.
    lags: Option<usize>,
    visits: Option<usize>,
    own_setups: Option<usize>,
    terms: Option<usize>,
}

/// The first machine, the trace, the release date, and three numbers for each stake.
const TERMS: usize = 9;

impl Records {
    fn new<L: Lane>(all: &Jobs<'_, L>, shortest: usize) -> Self {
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
        let length = length.max(shortest);
        let mut numbers = Vec::with_capacity(instance.jobs() * length);
        let narrow = |value: u64| L::saturating(value).into() as u32;
        for (job, own) in all.terms.iter().enumerate() {
            let (route, each) = (line.route(job), || 0..machines);
            numbers.extend(each().map(|machine| narrow(route.time(machine))));
            if lags.is_some() {
                numbers.extend(each().map(|machine| narrow(route.lag(machine))));
            }
            if visits.is_some() {
                numbers.extend(each().map(|machine| u32::from(route.may_visit(machine))));
            }
            numbers.extend(
                instance.setups().parts(None, job)[1].iter().map(|&time| narrow(time.into())),
            );
            if has_terms {
                numbers
                    .extend([route.first_machine(), route.trace(), own.release.into()].map(narrow));
                for Stake { from, overdue, weight } in own.stakes {
                    numbers.extend([from, overdue, weight].map(|value| narrow(value.into())));
                }
            }
            numbers.resize((job + 1) * length, 0);
        }
        Self { numbers, length, lags, visits, own_setups, terms }
    }
}

pub(super) struct Moved<'a, S: Simd, L: Lane> {
    simd: S,
    table: &'a SetupTable,
    records: Records,
    /// By lane.
    jobs: [usize; MAX_LANES],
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
    pub(super) fn new(simd: S, all: &Jobs<'a, L>) -> Self {
        let (none, records) = (zero::<S, L>(simd), Records::new(all, lanes::<S, u32>()));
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
    pub(super) fn load(&mut self, all: &Jobs<'a, L>, jobs: &[usize]) {
        self.jobs[..jobs.len()].copy_from_slice(jobs);
        self.fetch(all, (1 << jobs.len()) - 1);
    }

    /// Gives each lane the job at one `position` of its order. The `orders` stand one after another.
    /// With `in_rows`, the shop [has such changeovers](has_changeovers_in_rows), and they fit a lane.
    #[inline(always)]
    pub(super) fn load_position(
        &mut self,
        all: &Jobs<'a, L>,
        orders: &[usize],
        position: usize,
        in_rows: bool,
    ) {
        let (before, mut count) = (self.jobs, 0);
        for (job, order) in
            self.jobs[..lanes::<S, L>()].iter_mut().zip(orders.chunks(all.terms.len()))
        {
            (*job, count) = (order[position], count + 1);
        }
        self.fetch(all, (1 << count) - 1);
        if in_rows && position > 0 {
            self.fetch_changeovers(&before);
        }
    }

    #[inline(never)]
    fn fetch(&mut self, all: &Jobs<'a, L>, running: u64) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let Records { numbers, length, terms, .. } = &self.records;
                let mut rows = [&[][..]; MAX_LANES];
                for (own, &job) in rows[..lanes::<S, L>()].iter_mut().zip(&self.jobs) {
                    *own = row(numbers, job, *length);
                }
                transpose_all::<S, L>(self.simd, &rows, &mut self.columns[..*length]);
                (self.runs, self.knows_changeovers) =
                    (Which(mask::<S, L>(self.simd, running)), false);
                let Some(terms) = terms.map(|start| &self.columns[start..][..TERMS]) else {
                    return;
                };
                (self.first_machine, self.trace) = (Times(terms[0]), Times(terms[1]));
                self.terms.release = terms[2];
                for (stake, numbers) in self.terms.stakes.iter_mut().zip(terms[3..].chunks(3)) {
                    *stake = Stake { from: numbers[0], overdue: numbers[1], weight: numbers[2] };
                }
                // A record has only 32 bits of a date.
                if size_of::<L>() > size_of::<u32>() {
                    for (lane, &job) in self.jobs[..lanes::<S, L>()].iter().enumerate() {
                        self.terms.set_lane::<S, L>(all.axes, lane, &all.terms[job]);
                    }
                }
            },
        );
    }

    #[inline(never)]
    fn fetch_changeovers(&mut self, before: &[usize; MAX_LANES]) {
        self.simd.vectorize(
            #[inline(always)]
            || {
                let mut rows = [&[][..]; MAX_LANES];
                for lane in 0..lanes::<S, L>() {
                    rows[lane] = self.table.parts(Some(before[lane]), self.jobs[lane])[0];
                }
                transpose_all::<S, L>(self.simd, &rows, &mut self.changeovers);
                self.knows_changeovers = true;
            },
        );
    }

    /// One machine's entry of a part, or 0 if the shop has no such part.
    #[inline(always)]
    fn column(&self, part: Option<usize>, machine: usize) -> Times<S, L> {
        Times(match part {
            Some(start) => self.columns[start + machine],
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
                false => self.table.family(self.jobs[lane]),
            };
            changeovers.0[lane] =
                L::saturating(self.table.between_families(machine, before, family));
        }
        own + changeovers
    }
}
