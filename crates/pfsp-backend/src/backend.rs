use std::ops::Range;
use std::sync::Arc;

use pfsp_core::ndarray::Array2;
use pfsp_core::{Feature, Instance, Prefix};
use pfsp_pareto::Point;

use crate::{BackendError, Exchanges, Population, Query, Scan, Table};

/// A way to evaluate many moves or orders at once. Callers reach it through [`open`].
pub trait Backend: Send + Sync {
    /// A short lower-case name for reports, such as `simd`.
    fn name(&self) -> &str;

    /// Makes an evaluator for one instance.
    fn evaluator<'a>(
        &self,
        instance: Supported<'a>,
    ) -> Result<Box<dyn Evaluator + 'a>, BackendError>;

    /// Whether the evaluators take `feature` into account.
    fn supports(&self, feature: Feature) -> bool {
        let _ = feature;
        false
    }

    /// Whether the work is done elsewhere while the calling thread waits. Independent searches
    /// then get an evaluator each, however few the cores, so that their work overlaps.
    fn is_offloaded(&self) -> bool {
        false
    }
}

macro_rules! backend_behind {
    ($($Pointer:ident),+) => {$(
        impl<B: Backend + ?Sized> Backend for $Pointer<B> {
            fn name(&self) -> &str {
                (**self).name()
            }

            fn evaluator<'a>(
                &self,
                instance: Supported<'a>,
            ) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
                (**self).evaluator(instance)
            }

            fn supports(&self, feature: Feature) -> bool {
                (**self).supports(feature)
            }

            fn is_offloaded(&self) -> bool {
                (**self).is_offloaded()
            }
        }
    )+};
}

backend_behind!(Box, Arc);

/// An instance whose every required feature the backend supports. Only [`open`] makes one.
#[derive(Debug, Clone, Copy)]
pub struct Supported<'a>(&'a Instance);

impl<'a> Supported<'a> {
    /// The instance.
    pub fn get(self) -> &'a Instance {
        self.0
    }
}

/// Opens an evaluator, unless the instance [requires a feature](Instance::required_features) that
/// the backend does not support.
pub fn open<'a>(
    backend: &(impl Backend + ?Sized),
    instance: &'a Instance,
) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
    check_features(backend, instance.required_features())?;
    backend.evaluator(Supported(instance))
}

fn check_features(
    backend: &(impl Backend + ?Sized),
    mut features: impl Iterator<Item = Feature>,
) -> Result<(), BackendError> {
    features.find(|&feature| !backend.supports(feature)).map_or(Ok(()), |feature| {
        Err(BackendError::Unsupported { backend: backend.name().to_owned(), feature })
    })
}

/// Evaluates moves and orders on one instance, for one search. It owns its buffers, and reuses them.
///
/// `jobs` is an order, or some of the jobs while an order is being built. `sources` are the
/// positions from which a job is moved; each goes to every position of `jobs`.
pub trait Evaluator: Send {
    /// Fills `table` with the objectives of every move. An implementation begins with
    /// [`Table::reset`], which also checks the arguments.
    fn table(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        table: &mut Table,
    ) -> Result<(), BackendError>;

    /// Leaves `scan` as if every move had been given to [`Scan::offer`].
    ///
    /// It adds to what `scan` holds, so a neighbourhood can be scanned in parts. An implementation
    /// begins with [`check_scan`](crate::check_scan), and may skip moves that cannot matter.
    fn scan(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        query: &Query<'_>,
        scan: &mut Scan,
    ) -> Result<(), BackendError> {
        query.check(jobs)?;
        let mut table = std::mem::take(&mut scan.scratch);
        let filled = self
            .table(jobs, sources, &mut table)
            .and_then(|()| query.weights().check(table.pair()));
        if filled.is_ok() {
            scan.offer_table(query, &table);
        }
        scan.scratch = table;
        filled
    }

    /// The instance's two objectives for each order. By default, plain code works them out.
    fn points(&mut self, population: &Population<'_>) -> Result<Vec<Point>, BackendError> {
        let instance = population.instance();
        let (pair, mut prefix) = (instance.objective_pair(), Prefix::new(instance));
        population.iter().map(|order| Ok(pair.point(prefix.run(order)?))).collect()
    }

    /// When each job ends: for each order a row, which is by job. By default, plain code works them out.
    fn ends(&mut self, population: &Population<'_>) -> Result<Array2<u64>, BackendError> {
        let instance = population.instance();
        let mut ends = Array2::zeros((population.len(), instance.jobs()));
        let mut prefix = Prefix::new(instance);
        for (row, order) in population.iter().enumerate() {
            prefix.clear();
            for &job in order {
                ends[(row, job)] = prefix.push(job)?;
            }
        }
        Ok(ends)
    }

    /// Fills `table` with the objectives after each exchange of a job at one of the positions `firsts`
    /// with a later one. By default, it asks for their [points](Evaluator::points).
    ///
    /// An implementation begins with [`Exchanges::reset`], which also checks the arguments.
    fn exchanges(
        &mut self,
        order: &[usize],
        firsts: Range<usize>,
        table: &mut Exchanges<'_>,
    ) -> Result<(), BackendError> {
        table.reset(order, firsts.clone())?;
        let mut neighbours = Population::new(table.instance());
        for first in firsts {
            neighbours.clear();
            (first + 1..order.len())
                .for_each(|second| neighbours.push_exchanged(order, first, second));
            for (point, second) in self.points(&neighbours)?.into_iter().zip(first + 1..) {
                table.set(first, second, point);
            }
        }
        Ok(())
    }

    /// How many sources of a sequence of `jobs` jobs to give to one call, so that it returns
    /// within some tens of milliseconds. Searches look at the clock between calls.
    fn batch_size(&self, jobs: usize) -> usize {
        (1 << 20) / jobs.saturating_mul(jobs).max(1) + 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The scalar backend without its answer to `supports`.
    struct Unaware;

    impl Backend for Unaware {
        fn name(&self) -> &str {
            "scalar"
        }

        fn evaluator<'a>(
            &self,
            instance: Supported<'a>,
        ) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
            crate::Scalar.evaluator(instance)
        }
    }

    #[test]
    fn a_backend_refuses_features_that_it_has_not_heard_of() {
        let error = check_features(&Unaware, [Feature::SetupTimes].into_iter()).unwrap_err();
        assert_eq!(error.to_string(), "SetupTimes are unsupported by the scalar backend");
    }
}
