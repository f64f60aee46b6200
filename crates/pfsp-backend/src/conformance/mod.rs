//! Checks that a backend gives exactly the answers that the contract defines.
//!
//! The expected values come from [`Instance::evaluate_partial`] on each neighbour, and from the
//! rules of [`Query`] applied by brute force.
//!
//! ```
//! let report = pfsp_backend::conformance::report(&pfsp_backend::Simd::new())?;
//! assert_eq!(report.skipped(), [pfsp_core::Feature::Past]);
//! # Ok::<(), pfsp_backend::conformance::Failure>(())
//! ```

mod cases;
mod lines;
mod oracle;
mod orders;
mod progress;
mod report;
mod rules;

use pfsp_core::Instance;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::{Backend, BackendError, Evaluator, Exchanges, Query, Scan, Table, Weights, open};
use cases::Question;
pub use lines::Lines;
use oracle::Oracle;
pub use report::Report;

/// The first thing that a backend got wrong.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// It returned an error for a valid request.
    #[error(transparent)]
    Backend(#[from] BackendError),
    /// It returned a wrong answer, or accepted an invalid request.
    #[error("{0}")]
    Wrong(String),
}

/// Runs the whole suite: 1 to 67 jobs, 1 to 70 machines, zeros, ties, and times on both sides of
/// what 16 and 32 bits hold. Then comes every [`Feature`](pfsp_core::Feature) that the backend says it
/// supports, by itself and with others. The report says which were skipped.
pub fn report(backend: &(impl Backend + ?Sized)) -> Result<Report, Failure> {
    let mut instances = cases::instances().map_err(BackendError::from)?;
    instances.extend(cases::lines(backend).map_err(BackendError::from)?);
    for (instance, seed) in instances.iter().zip(0..) {
        check_instance(backend, instance, seed)?;
    }
    Ok(Report::new(backend, &instances))
}

/// The same without the [`report`].
pub fn check(backend: &(impl Backend + ?Sized)) -> Result<(), Failure> {
    report(backend).map(drop)
}

/// Checks the tables, scans, populations and exchanges of one instance, in O(n³m).
pub fn check_instance(
    backend: &(impl Backend + ?Sized),
    instance: &Instance,
    seed: u64,
) -> Result<(), Failure> {
    let mut random = Random::seed_from_u64(seed);
    let mut evaluator = open(backend, instance)?;
    let mut jobs: Vec<usize> = (0..instance.jobs()).collect();
    check_refusals(&mut *evaluator, &jobs, instance)?;
    let about = |jobs: &[usize], failure| {
        let Failure::Wrong(what) = failure else { return failure };
        let (name, size) = (instance.name(), instance.times().dim());
        Failure::Wrong(format!("{what}, for {jobs:?} on {size:?} {name}, seed {seed}"))
    };
    // One evaluator serves a full order, a part of one and a full one again: nothing may linger.
    for length in [jobs.len(), random.random_range(0..=jobs.len()), jobs.len()] {
        jobs.shuffle(&mut random);
        check_sequence(&mut *evaluator, instance, &jobs[..length], &mut random)
            .map_err(|failure| about(&jobs[..length], failure))?;
    }
    orders::check(&mut *evaluator, instance, &jobs, &mut random)
        .map_err(|failure| about(&jobs, failure))
}

fn check_refusals(
    evaluator: &mut dyn Evaluator,
    jobs: &[usize],
    instance: &Instance,
) -> Result<(), Failure> {
    let (query, count) = (Query::new(Weights::first_of(instance.objective_pair())), jobs.len());
    let (table, scan) = (&mut Table::new(), &mut Scan::new());
    let exchanges = &mut Exchanges::new(instance);
    let answers = [
        ("a table of an unknown job", evaluator.table(&[count], 0..1, table)),
        ("a scan of an unknown job", evaluator.scan(&[count], 0..1, &query, scan)),
        ("a table past the last source", evaluator.table(jobs, 0..count + 1, table)),
        ("a scan past the last source", evaluator.scan(jobs, 0..count + 1, &query, scan)),
        ("a table with a job twice", evaluator.table(&[0, 0], 0..1, table)),
        ("exchanges in a part of an order", evaluator.exchanges(&jobs[1..], 0..0, exchanges)),
        ("exchanges past the last position", evaluator.exchanges(jobs, 0..count + 1, exchanges)),
        ("too few targets", evaluator.scan(jobs, 0..count, &query.with_targets(&[]), scan)),
    ];
    let accepted = answers.iter().find(|(_, answer)| answer.is_ok());
    accepted.map_or(Ok(()), |(request, _)| Err(Failure::Wrong(format!("{request} was accepted"))))
}

fn check_sequence(
    evaluator: &mut dyn Evaluator,
    instance: &Instance,
    jobs: &[usize],
    random: &mut Random,
) -> Result<(), Failure> {
    const QUERIES: usize = 3;
    let oracle = Oracle::new(instance, jobs).map_err(BackendError::from)?;
    let mut table = Table::new();
    let cut = random.random_range(0..=jobs.len());
    for sources in [0..cut, cut..jobs.len()] {
        evaluator.table(jobs, sources.clone(), &mut table)?;
        for &(step, expected) in
            oracle.moves().iter().filter(|(step, _)| sources.contains(&step.from))
        {
            expect(format_args!("the table's {step:?}"), table.get(step), Some(expected))?;
        }
    }
    for _ in 0..QUERIES {
        let question =
            Question::random(oracle.moves(), instance.objective_pair(), jobs.len(), random)?;
        let (query, mut scan) = (question.query(), Scan::new());
        let cut = random.random_range(0..=jobs.len()) * usize::from(random.random_bool(0.5));
        evaluator.scan(jobs, cut..jobs.len(), &query, &mut scan)?;
        evaluator.scan(jobs, 0..cut, &query, &mut scan)?;
        expect(format_args!("the best move of {query:?}"), scan.best(), oracle.best(&query))?;
        expect(
            format_args!("the entrants of {query:?}"),
            scan.entrants(),
            &oracle.entrants(&query),
        )?;
    }
    Ok(())
}

fn expect<T: PartialEq + std::fmt::Debug>(
    what: std::fmt::Arguments<'_>,
    found: T,
    expected: T,
) -> Result<(), Failure> {
    if found == expected {
        return Ok(());
    }
    Err(Failure::Wrong(format!("{what}: found {found:?}, expected {expected:?}")))
}
