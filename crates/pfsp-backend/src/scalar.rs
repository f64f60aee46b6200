use std::ops::Range;

use pfsp_core::{Instance, Move, Objectives};

use crate::{Backend, BackendError, Evaluator, Supported, Table};

/// The baseline: it recomputes each neighbour from scratch in O(nm), as the paper's CPU version does.
#[derive(Debug, Clone, Copy, Default)]
pub struct Scalar;

impl Backend for Scalar {
    fn name(&self) -> &str {
        "scalar"
    }

    fn evaluator<'a>(
        &self,
        instance: Supported<'a>,
    ) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        let instance = instance.get();
        let neighbour = Vec::with_capacity(instance.jobs());
        Ok(Box::new(ScalarEvaluator { instance, neighbour, free: vec![0; instance.machines()] }))
    }
}

struct ScalarEvaluator<'a> {
    instance: &'a Instance,
    /// Each job's times, in the sequence of the neighbour.
    neighbour: Vec<&'a [u32]>,
    free: Vec<u64>,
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
            self.neighbour.clear();
            self.neighbour.extend(jobs.iter().map(|&job| self.instance.job_times(job)));
            Move::new(from, 0).apply_to(&mut self.neighbour)?;
            for to in 0..jobs.len() {
                self.neighbour.swap(to.saturating_sub(1), to);
                let objectives = evaluate(self.neighbour.iter().copied(), &mut self.free);
                table.set(Move::new(from, to), objectives);
            }
        }
        Ok(())
    }

    fn batch_size(&self, jobs: usize) -> usize {
        const CELLS_IN_A_CALL: usize = 1 << 24;
        CELLS_IN_A_CALL / jobs.saturating_mul(jobs).saturating_mul(self.free.len()).max(1) + 1
    }
}

/// The paper's equations (4) to (6). `free` has room for one time on each machine.
pub(crate) fn evaluate<'a>(jobs: impl Iterator<Item = &'a [u32]>, free: &mut [u64]) -> Objectives {
    free.fill(0);
    let mut objectives = Objectives::default();
    for times in jobs {
        let mut done = 0;
        for (free, &time) in free.iter_mut().zip(times) {
            done = done.max(*free) + u64::from(time);
            *free = done;
        }
        objectives = Objectives::new(done, objectives.flowtime + done);
    }
    objectives
}
