//! Another job in each lane, with what the step asks about it fetched from tables.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::u16x32;
use pfsp_backend::internal;
use pfsp_step::internal::{Job, Number};

use crate::auto::coarse::Coarse;
use crate::auto::vectors::{GROUP, Lanes, Times, Which, each, which};

/// A row reaches so far, so that no job's number needs a check.
const REACH: usize = 1 << 16;
/// The time on a machine that the job skips.
const SKIPPED: u16 = u16::MAX;

/// In the units of a [`Coarse`] line.
pub(super) struct Tables<'a> {
    pub(super) coarse: &'a Coarse<'a>,
    /// By machine and job: its time, its lag, its trace (its family, from 1) and its first machine.
    records: Vec<[u16; 4]>,
    /// By machine, unless it has none: its changeovers, by the last job's trace and then by this one's.
    changeovers: Vec<Vec<u16>>,
    traces: usize,
}

impl<'a> Tables<'a> {
    pub(super) fn new(coarse: &'a Coarse<'a>) -> Self {
        let (instance, setups) = (coarse.instance, coarse.instance.setups());
        let (jobs, traces) = (
            || (0..instance.jobs()).map(|job| coarse.job(job, 0_u32, true)),
            setups.family_count() + 1,
        );
        let mut records = Vec::with_capacity(instance.times().len() + REACH);
        for machine in 0..instance.machines() {
            records.extend(jobs().enumerate().map(|(index, job)| {
                let time = if job.may_visit(machine) { job.time(machine) as u16 } else { SKIPPED };
                let trace = setups.family(index) as u16 + 1;
                [time, job.lag(machine) as u16, trace, job.first_machine() as u16]
            }));
        }
        records.resize(records.len() + REACH, [0; 4]);
        let changeovers = |machine| {
            let time = |(last, next): (usize, usize)| match next.checked_sub(1) {
                Some(family) => {
                    coarse.units(setups.between_families(machine, last.checked_sub(1), family))
                }
                None => 0,
            };
            let rows = if setups.depends_on_sequence() { traces } else { 1 };
            let all: Vec<u16> = (0..rows)
                .flat_map(|last| (0..traces).map(move |next| (last, next)))
                .map(time)
                .collect();
            if all.iter().any(|&time| time > 0) { all } else { Vec::new() }
        };
        Self {
            coarse,
            records,
            changeovers: (0..instance.machines()).map(changeovers).collect(),
            traces,
        }
    }

    /// Each lane's one of the `jobs` on these `machines`, with `columns` as room for their records. Those
    /// that have not begun come at their release, and not at their `arrivals`.
    #[inline(always)]
    pub(super) fn gather<'b, S: Simd>(
        &'b self,
        simd: S,
        jobs: &'b Lanes,
        arrivals: Times<S>,
        machines: Range<usize>,
        columns: &'b mut [[Lanes; 4]],
    ) -> Gathered<'b, S> {
        let first = machines.start;
        for (machine, columns) in machines.zip(&mut *columns) {
            let row = &self.records[machine * self.coarse.instance.jobs()..][..REACH];
            let mut records = [[0; 4]; GROUP];
            for (record, &job) in records.iter_mut().zip(&jobs.0) {
                *record = row[usize::from(job)];
            }
            let (quarters, _) = records.as_flattened().as_chunks::<GROUP>();
            let front = u16x32::load_array_ref(simd, &quarters[0])
                .deinterleave(u16x32::load_array_ref(simd, &quarters[1]));
            let back = u16x32::load_array_ref(simd, &quarters[2])
                .deinterleave(u16x32::load_array_ref(simd, &quarters[3]));
            let ((times, traces), (lags, firsts)) =
                (front.0.deinterleave(back.0), front.1.deinterleave(back.1));
            *columns = [
                Lanes(times.to_array()),
                Lanes(lags.to_array()),
                Lanes(traces.to_array()),
                Lanes(firsts.to_array()),
            ];
        }
        let mut releases = each(simd, 0);
        let has_begun = columns[0][3].times(simd).is_before(each(simd, first as u16));
        if self.coarse.instance.release_dates().is_some() {
            let release = |job| self.coarse.job(job as usize, 0_u32, true).release().into();
            releases = jobs.times(simd).map_alike(!has_begun, release);
        }
        let arrivals = Times::select(has_begun, arrivals, releases);
        Gathered { simd, tables: self, jobs, arrivals, first, columns }
    }
}

/// It is placed on a section of the line, to which it comes at its `arrivals`.
pub(super) struct Gathered<'a, S: Simd> {
    simd: S,
    tables: &'a Tables<'a>,
    jobs: &'a Lanes,
    arrivals: Times<S>,
    /// The records, by machine from the `first` on.
    first: usize,
    columns: &'a [[Lanes; 4]],
}

impl<S: Simd> Job<Times<S>> for Gathered<'_, S> {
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
        !self.time(machine).is(each(self.simd, SKIPPED))
    }

    #[inline(always)]
    fn first_machine(&self) -> Times<S> {
        self.columns[0][3].times(self.simd)
    }

    #[inline(always)]
    fn release(&self) -> Times<S> {
        self.arrivals
    }

    #[inline(always)]
    fn time(&self, machine: usize) -> Times<S> {
        self.columns[machine - self.first][0].times(self.simd)
    }

    #[inline(always)]
    fn time_on(&self, machine: usize, station: usize) -> Times<S> {
        let coarse = self.tables.coarse;
        let time = |job| coarse.job(job as usize, 0_u32, true).time_on(machine, station).into();
        self.jobs.times(self.simd).map_alike(self.runs(), time)
    }

    #[inline(always)]
    fn lag(&self, machine: usize) -> Times<S> {
        self.columns[machine - self.first][1].times(self.simd)
    }

    #[inline(always)]
    fn trace(&self) -> Times<S> {
        self.columns[0][2].times(self.simd)
    }

    #[inline(always)]
    fn setup(&self, machine: usize, last: Times<S>) -> Times<S> {
        let (coarse, changeovers) = (self.tables.coarse, &self.tables.changeovers[machine]);
        let (mut setups, lasts) = ([0; GROUP], last.0.to_array());
        if !changeovers.is_empty() {
            for lane in 0..GROUP {
                let index = usize::from(lasts[lane]) * self.tables.traces
                    + usize::from(self.columns[0][2].0[lane]);
                setups[lane] = changeovers.get(index).copied().unwrap_or(0);
            }
        }
        let setups = internal::Times(u16x32::load_array(self.simd, setups));
        let Some(by_job) = coarse.instance.setups().by_job() else { return setups };
        let own = |job| coarse.units(by_job[(job as usize, machine)].into()).into();
        setups + self.jobs.times(self.simd).map_alike(self.runs(), own)
    }
}
