//! One thread's work: from the labels along some edges to the groups that they lead to.

use fearless_simd::prelude::*;
use fearless_simd::{Level as VectorLevel, dispatch};
use pfsp_core::{Error, Feature, Objective};
use pfsp_search::Run;

use super::edges::Edge;
use super::labels::{Block, Chunk, Key, Level};
use super::rules::Stepper;
use super::sieve::Sieve;
use super::staircase::Staircase;
use super::subsets::{self, Subsets};
use super::tables::{Row, Tables};
use super::terms::{JobTerms, Terms};
use super::width::{Column, Vector, Width, members};
use crate::auto::vectors::first_lanes;

/// What all threads read while they make one level.
pub(super) struct Growth<'a, 'r, W: Width> {
    pub(super) parents: &'a Level<W>,
    pub(super) staircase: Staircase<W>,
    /// Whether the second objective counts. If not, it is 0 in every label.
    pub(super) has_second: bool,
    pub(super) run: &'a Run<'r>,
}

pub(super) struct Grower<'a, W: Width> {
    terms: &'a Terms<'a, W>,
    tables: Option<&'a Tables<W>>,
    stepper: Option<Stepper<'a>>,
    /// The block of children in hand.
    children: Vec<Column<W>>,
    /// The least of the waiting jobs' leads.
    leads: Vec<W>,
    sieve: Sieve<W>,
    subsets: Subsets<W>,
    chunk: Chunk<W>,
    /// In estimated processor cycles.
    effort: usize,
}

impl<'a, W: Width> Grower<'a, W> {
    pub(super) fn new(terms: &'a Terms<'a, W>, tables: Option<&'a Tables<W>>) -> Self {
        let (instance, shape) = (terms.instance, terms.shape);
        Self {
            terms,
            tables,
            stepper: instance.has_rules().then(|| Stepper::new(instance, shape)),
            children: vec![Column::default(); shape.columns],
            leads: Vec::new(),
            sieve: Sieve::default(),
            subsets: Subsets::default(),
            chunk: Chunk::default(),
            effort: 0,
        }
    }

    /// The groups that the edges lead to, and the effort. If the run ends, some are missing.
    pub(super) fn grow(
        &mut self,
        growth: &Growth<'_, '_, W>,
        edges: &[Edge],
    ) -> Result<(Chunk<W>, u64), Error> {
        let level = VectorLevel::new();
        for edges in edges.chunk_by(|one, other| one.to == other.to) {
            if !dispatch!(level, simd => self.gather(simd, growth, edges))? {
                continue;
            }
            let (key, shape) = (edges[0].to, self.terms.shape);
            let offered = dispatch!(level, simd => self.sieve.sift(simd, shape));
            let comparisons = std::mem::take(&mut self.sieve.comparisons) as usize;
            self.effort += offered * (90 + 5 * shape.columns) + comparisons * shape.columns;
            dispatch!(level, simd => self.look_closer(simd, growth, key));
            let code = |&[edge, label]: &[u32; 2]| {
                let Edge { from, job, .. } = &edges[edge as usize];
                growth.parents.codes(from)[label as usize].then(*job, from.key.waiting)
            };
            self.chunk.push(
                key,
                shape.columns,
                self.sieve.kept.iter().map(code),
                &self.sieve.blocks,
            );
        }
        Ok((self.chunk.take(), std::mem::take(&mut self.effort) as u64))
    }

    /// Offers the sieve each child along the edges to one group, if the front admits its bounds.
    /// Returns whether there was any.
    #[inline(always)]
    fn gather<S: Simd>(
        &mut self,
        simd: S,
        growth: &Growth<'_, '_, W>,
        edges: &[Edge],
    ) -> Result<bool, Error> {
        let (terms, key, mut is_any) = (self.terms, edges[0].to, false);
        let (shape, waiting) = (terms.shape, key.waiting.count_ones());
        let outlook = Outlook::new(terms, self.tables, key);
        for (edge, number) in edges.iter().zip(0..) {
            let job = &terms.jobs[edge.job];
            for label in (0..edge.from.count as usize).step_by(W::LANES) {
                let parents = growth.parents.block(&edge.from, label, shape.columns);
                match &mut self.stepper {
                    None => append(simd, terms, parents, job, edge.from.key, &mut self.children),
                    Some(_) if growth.run.is_over() => break,
                    Some(stepper) => {
                        self.effort += parents.count * 25 * shape.columns;
                        stepper.append(parents, edge.job, &mut self.children)?;
                    }
                }
                if !growth.has_second {
                    self.children[shape.objectives[1]] = Column::default();
                }
                self.effort += 60 + 8 * shape.columns + 2 * growth.staircase.len();
                let bounds = outlook.bounds(simd, terms, &self.children);
                let admitted = growth.staircase.admits(simd, bounds) & first_lanes(parents.count);
                if admitted == 0 {
                    continue;
                }
                if self.stepper.is_none() && waiting > 0 {
                    if !is_any {
                        self.find_leads(key);
                    }
                    self.raise(simd);
                }
                is_any = true;
                self.sieve.offer(
                    simd,
                    shape,
                    (&self.children, admitted),
                    waiting,
                    [number, label as u32],
                );
            }
        }
        Ok(is_any)
    }

    #[inline(always)]
    fn find_leads(&mut self, key: Key) {
        self.leads.clear();
        self.leads.resize(self.terms.shape.state, W::of(u64::MAX));
        for job in members(key.waiting) {
            let own = &self.terms.jobs[job].leads[key.kind as usize];
            self.leads.iter_mut().zip(own).for_each(|(least, &own)| *least = own.min(*least));
        }
    }

    /// A machine that is free before any job can reach it might as well be free only then. That
    /// changes no end, but lets more labels beat this one.
    #[inline(always)]
    fn raise<S: Simd>(&mut self, simd: S) {
        let mut before = W::of(0).splat(simd);
        for (free, &lead) in self.children.iter_mut().zip(&self.leads) {
            before = free.load(simd).max((before + lead).saturating_sub(self.terms.bias));
            *free = Column::of::<S>(before);
        }
    }

    /// Tries the dearer bounds on the labels that the sieve has kept.
    #[inline(always)]
    fn look_closer<S: Simd>(&mut self, simd: S, growth: &Growth<'_, '_, W>, key: Key) {
        let (terms, waiting, count) = (self.terms, key.waiting.count_ones(), self.sieve.kept.len());
        let (instance, columns) = (terms.instance, terms.shape.columns);
        let counted = &terms.objectives()[..1 + usize::from(growth.has_second)];
        let has_dates = instance.release_dates().is_some()
            || counted.iter().any(|objective| objective.needs_due_dates());
        let tables = self
            .tables
            .filter(|_| has_dates && waiting <= subsets::most_waiting(count.min(W::LANES)));
        let needs_queues =
            self.stepper.is_some() && (self.tables.is_none() || instance.has(Feature::Downtime));
        if tables.is_none() && !needs_queues {
            return;
        }
        let mut kept = 0;
        for first in (0..count).step_by(W::LANES).take_while(|_| !growth.run.is_over()) {
            let block = &self.sieve.blocks[first / W::LANES * columns..][..columns];
            let (mut admitted, mut bounds) =
                (first_lanes(W::LANES.min(count - first)), [W::of(0).splat(simd); 2]);
            if let Some(tables) = tables {
                self.effort += (2 * instance.machines() + 5 * waiting as usize + 20) << waiting;
                bounds = self.subsets.bounds(simd, (terms, tables), key, block);
                admitted &= growth.staircase.admits(simd, bounds);
            }
            if let Some(stepper) = self.stepper.as_mut().filter(|_| needs_queues) {
                for lane in members(admitted) {
                    self.effort += instance.machines() * (150 + 50 * waiting as usize);
                    for (bounds, queued) in
                        bounds.iter_mut().zip(stepper.bounds(block, lane, key.waiting))
                    {
                        bounds[lane] = bounds[lane].max(W::of(queued));
                    }
                }
                admitted &= growth.staircase.admits(simd, bounds);
            }
            for lane in members(admitted) {
                self.sieve.copy(first + lane, kept, columns);
                kept += 1;
            }
        }
        self.sieve.kept.truncate(kept);
    }
}

/// Lets `job` follow each of the `parents`, on a line without rules.
#[inline(always)]
fn append<S: Simd, W: Width>(
    simd: S,
    terms: &Terms<'_, W>,
    parents: Block<'_, W>,
    job: &JobTerms<W>,
    before: Key,
    children: &mut [Column<W>],
) {
    let mut end = job.release.splat(simd);
    let work = job.times.iter().zip(&job.setups[before.kind as usize]);
    for (machine, (child, (&time, &setup))) in children.iter_mut().zip(work).enumerate() {
        end = end.max(W::load(simd, parents.column(machine)) + setup) + time;
        *child = Column::of::<S>(end);
    }
    let setup = job.setup_totals[before.kind as usize];
    for (axis, column) in terms.axes().into_iter().zip(terms.shape.objectives) {
        let value = W::load(simd, parents.column(column));
        children[column] = Column::of::<S>(job.add::<S>(axis, value, end, setup));
    }
}

/// What is known about the waiting jobs of a group.
struct Outlook<'a, W> {
    row: Row<'a, W>,
    count: W,
    /// The sum of their release dates, and the earliest end that those allow.
    releases: W,
    released_end: W,
    /// Where those count: the least that their set-ups take, and the last of their due dates.
    setups: W,
    last_due_date: W,
}

impl<'a, W: Width> Outlook<'a, W> {
    #[inline(always)]
    fn new(
        terms: &Terms<'_, W>,
        tables: Option<&'a Tables<W>>,
        Key { waiting, kind }: Key,
    ) -> Self {
        let (dates, pair) = (terms.instance.release_dates(), terms.instance.objective_pair());
        let jobs_for = |objective| members(if pair.has(objective) { waiting } else { 0 });
        let last_due_date = jobs_for(Objective::MaxTardiness)
            .map(|job| terms.instance.stake(Objective::MaxTardiness, job).from);
        // With skips or stations, a job may need less than after any one job.
        let setups = jobs_for(Objective::SetupTime).filter(|_| tables.is_some());
        Self {
            setups: W::of(setups.map(|job| terms.jobs[job].least_setup.into()).sum()),
            last_due_date: W::of(last_due_date.max().unwrap_or(u64::MAX)),
            row: tables.map_or(Row::default(), |tables| tables.row(waiting, kind as usize)),
            count: W::of(waiting.count_ones().into()),
            releases: W::of(dates.map_or(0, |dates| members(waiting).map(|job| dates[job]).sum())),
            released_end: tables.map_or(W::of(0), |tables| tables.released_end(waiting)),
        }
    }

    /// The bounds of a block of labels, in O(m).
    #[inline(always)]
    fn bounds<S: Simd>(
        &self,
        simd: S,
        terms: &Terms<'_, W>,
        block: &[Column<W>],
    ) -> [Vector<S, W>; 2] {
        let (mut end, mut total) = (self.released_end.splat(simd), W::of(0).splat(simd));
        let count = self.count.splat(simd);
        for ((free, &own_span), &own_total) in block.iter().zip(self.row.spans).zip(self.row.totals)
        {
            let free = free.load(simd);
            (end, total) = (end.max(free + own_span), total.max(free * count + own_total));
        }
        let mut bounds = [end; 2];
        for ((bound, objective), column) in
            bounds.iter_mut().zip(terms.objectives()).zip(terms.shape.objectives)
        {
            let so_far = block[column].load(simd);
            *bound = match objective {
                Objective::Makespan => so_far.max(end),
                Objective::Flowtime => so_far + total.saturating_sub(self.releases),
                Objective::MaxTardiness => so_far.max(end.saturating_sub(self.last_due_date)),
                Objective::SetupTime => so_far + self.setups,
                _ => so_far,
            };
        }
        bounds
    }
}
