//! A backend of your own needs one operation, the table. Check it, then search with it.

use std::ops::Range;

use pfsp_core::{Instance, Move, taillard};
use pfsp_solver::backend::{Backend, BackendError, Evaluator, Supported, Table, conformance};
use pfsp_solver::{Algorithm, Solver};

struct Plain;

impl Backend for Plain {
    fn name(&self) -> &str {
        "plain"
    }

    fn evaluator<'a>(
        &self,
        instance: Supported<'a>,
    ) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        Ok(Box::new(PlainEvaluator { instance: instance.get(), neighbour: Vec::new() }))
    }
}

struct PlainEvaluator<'a> {
    instance: &'a Instance,
    neighbour: Vec<usize>,
}

impl Evaluator for PlainEvaluator<'_> {
    fn table(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        table: &mut Table,
    ) -> Result<(), BackendError> {
        table.reset(self.instance, jobs, sources.clone())?;
        for from in sources {
            for to in 0..jobs.len() {
                let step = Move::new(from, to);
                jobs.clone_into(&mut self.neighbour);
                step.apply_to(&mut self.neighbour)?;
                table.set(step, self.instance.evaluate_partial(&self.neighbour)?);
            }
        }
        Ok(())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("{}", conformance::report(&Plain)?);
    let solver = Solver::new().backend(Plain).algorithm(Algorithm::Tabu).iterations(100);
    let outcome = solver.solve(&taillard::instance("ta001")?)?;
    println!("It finds {:?}", outcome.front().points());
    Ok(())
}
