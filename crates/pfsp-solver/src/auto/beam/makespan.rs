//! Runs the two-ended beams, which look for a shorter makespan: on all jobs, and on segments.
//!
//! A beam must stay under a limit. The next asks for more after a success, and for less after a failure.

use pfsp_backend::BackendError;
use pfsp_core::{Feature, Instance, Objective, Solution};
use rand::RngExt;

use super::goal::any_segment;
use super::series::{Series, segment_width, thread_memory};
use super::shop::Shop;
use super::slots::Slots;
use super::target::Target;
use super::tree::Tree;
use super::two_ended::{self, KNOBS, TwoEnded};
use crate::auto::budget::Allowance;
use crate::auto::context::Context;

/// One of the last beams may take one part in so many of the effort that the series has had. They
/// need a few tries to find the right limit.
const PARTS: f64 = 3.0;
/// The same for a segment, and how far its guide lies from the best, as a share of the race's spread.
const SEGMENTS: (f64, f32) = (80.0, 1.0);
const SEGMENTS_ALONE: (f64, f32) = (30.0, 0.5);
/// The finished nodes of a beam that are evaluated. They differ in the second objective.
const LEAVES: usize = 8;

pub(in crate::auto) struct MakespanBeams<'a> {
    shop: &'a Shop<'a>,
    memory: usize,
    series: Series<{ two_ended::COUNT }>,
    target: Target,
    /// The segments drift among the many orders of the best makespan, of which the front has only one.
    incumbent: Option<Solution>,
}

impl<'a> MakespanBeams<'a> {
    pub(in crate::auto) fn new(shop: &'a Shop<'a>, threads: usize) -> Self {
        let memory = thread_memory(shop, threads);
        Self {
            shop,
            memory,
            series: Series::new(KNOBS, TwoEnded::cost(shop), shop, memory),
            target: Target::new(shop.lower_bounds.makespan),
            incumbent: None,
        }
    }

    /// They build an order from its end too, so they know no set-ups and no release dates.
    pub(in crate::auto) fn suit(instance: &Instance) -> bool {
        instance.objective_pair().first() == Objective::Makespan
            && instance.requires_only(&[&[Feature::MachineReadyTimes], Feature::OF_OBJECTIVES])
    }

    /// The beams of a generation share a limit, and the last ones must beat the front.
    pub(in crate::auto) fn whole(
        &mut self,
        context: &mut Context<'_, '_>,
        allowance: Allowance,
    ) -> Result<(), BackendError> {
        let Some(shortest) = self.to_beat(context) else { return Ok(()) };
        let series = &mut self.series;
        let is_new_generation = series.race.is_between_generations();
        let (knobs, is_racing) = series.next(context, allowance, PARTS);
        if is_new_generation {
            self.target.advance(if is_racing { shortest + shortest / 10 } else { shortest });
        }
        let (jobs, began): (Vec<usize>, _) =
            ((0..context.instance.jobs()).collect(), context.clock());
        let slots = Slots::new(context.instance, &jobs, &[], |ticks| self.shop.scale.units(ticks));
        let mut beam = TwoEnded::new(self.shop, self.target.limit, knobs.into());
        let tree =
            Tree::grow(&mut beam, slots, (series.pace.width, TwoEnded::cost(self.shop)), context);
        let mut best = None;
        for leaf in 0..tree.leaves().count().min(LEAVES) {
            let makespan = context.offer(tree.sequence(leaf))?.makespan();
            best = Some(makespan.min(best.unwrap_or(makespan)));
        }
        match best {
            Some(makespan) => self.target.record(makespan),
            None if tree.is_complete => self.target.rule_out(),
            None => {}
        }
        if 4 * tree.unplaced < jobs.len() {
            series.pace.measure(context.clock() - began);
        }
        if is_racing {
            series.race.finish((tree.unplaced, best.unwrap_or(0).into()));
        }
        Ok(())
    }

    /// Orders a segment of a best order afresh, to a makespan that is shorter or the same.
    pub(in crate::auto) fn segment(
        &mut self,
        context: &mut Context<'_, '_>,
        allowance: Allowance,
    ) -> Result<(), BackendError> {
        let Some(shortest) = self.to_beat(context) else { return Ok(()) };
        let incumbent = self.incumbent.take().filter(|own| own.makespan() <= shortest);
        let known = incumbent.unwrap_or_else(|| context.front.items()[0].clone());
        let (order, segment) = (known.order(), any_segment(context));
        let (before, after) = (&order[..segment.start], &order[segment.end..]);
        let limit = shortest - context.random.random_range(0..2);
        let is_alone = context.instance.objective_pair().is_alone();
        let (parts, spread) = if is_alone { SEGMENTS_ALONE } else { SEGMENTS };
        let knobs = self.series.race.favourite(spread, &mut context.random);
        let effort = allowance.spent / parts;
        let cost = TwoEnded::cost(self.shop);
        let width = segment_width(cost, self.memory, [segment.len(), order.len()], effort);
        let slots = Slots::new(context.instance, &order[segment], &[], |ticks| {
            self.shop.scale.units(ticks)
        });
        let mut beam = TwoEnded::new(self.shop, limit, knobs.into()).between(before, after);
        let tree = Tree::grow(&mut beam, slots, (width, cost), context);
        self.incumbent = Some(match tree.leaves().count() {
            0 => known,
            leaves => {
                context.offer([before, &tree.sequence(0), after].concat())?;
                let any = context.random.random_range(0..leaves);
                context.offer([before, &tree.sequence(any), after].concat())?
            }
        });
        Ok(())
    }

    /// The front's shortest makespan, unless there is no shorter one.
    fn to_beat(&self, context: &mut Context<'_, '_>) -> Option<u64> {
        let shortest = context.front.points()[0][0];
        context.is_makespan_settled = self.target.is_settled_at(shortest);
        (!context.is_makespan_settled).then_some(shortest)
    }
}
