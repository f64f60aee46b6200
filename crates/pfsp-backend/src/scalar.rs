use std::ops::Range;

use pfsp_core::{Feature, Instance, Move, Prefix};

use crate::{Backend, BackendError, Evaluator, Supported, Table};

/// The baseline: it recomputes each neighbour from scratch in O(nm), as the paper's CPU version does.
#[derive(Debug, Clone, Copy, Default)]
pub struct Scalar;

impl Backend for Scalar {
    fn name(&self) -> &str {
        "scalar"
    }

    /// It evaluates through the model itself, which knows them all.
    fn supports(&self, _: Feature) -> bool {
        true
    }

    fn evaluator<'a>(
        &self,
        instance: Supported<'a>,
    ) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        let instance = instance.get();
        let neighbour = Vec::with_capacity(instance.jobs());
        Ok(Box::new(ScalarEvaluator { instance, neighbour, prefix: Prefix::new(instance) }))
    }
}

struct ScalarEvaluator<'a> {
    instance: &'a Instance,
    neighbour: Vec<usize>,
    prefix: Prefix<'a>,
}

impl Evaluator for ScalarEvaluator<'_> {
    fn table(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        table: &mut Table,
    ) -> Result<(), BackendError> {
        table.reset(self.instance, jobs, sources.clone())?;
        for from in sources {
            jobs.clone_into(&mut self.neighbour);
            Move::new(from, 0).apply_to(&mut self.neighbour)?;
            for to in 0..jobs.len() {
                self.neighbour.swap(to.saturating_sub(1), to);
                table.set(Move::new(from, to), self.prefix.run(&self.neighbour)?);
            }
        }
        Ok(())
    }

    fn batch_size(&self, jobs: usize) -> usize {
        const CELLS_IN_A_CALL: usize = 1 << 24;
        let work = if self.instance.has_rules() { self.instance.line().work() } else { 1 };
        let cells = jobs.saturating_mul(jobs).saturating_mul(self.instance.machines() * work);
        CELLS_IN_A_CALL / cells.max(1) + 1
    }
}
