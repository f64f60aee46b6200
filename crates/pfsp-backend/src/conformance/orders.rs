//! Checks populations and exchanges.

use pfsp_core::{Instance, Prefix};
use pfsp_pareto::Point;
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use super::{Failure, expect};
use crate::{BackendError, Evaluator, Exchanges, Population};

/// More than two vectors of any width, and not whole ones.
const MOST_ORDERS: usize = 67;

pub(super) fn check(
    evaluator: &mut dyn Evaluator,
    instance: &Instance,
    order: &[usize],
    random: &mut Random,
) -> Result<(), Failure> {
    for size in [MOST_ORDERS, random.random_range(0..4)] {
        let (mut population, mut jobs) = (Population::new(instance), order.to_vec());
        for _ in 0..size {
            jobs.shuffle(random);
            population.push(&jobs)?;
        }
        check_population(evaluator, &population)?;
    }
    let (mut table, cut) = (Exchanges::new(instance), random.random_range(0..=order.len()));
    for firsts in [cut..order.len(), 0..cut] {
        evaluator.exchanges(order, firsts.clone(), &mut table)?;
        for first in firsts {
            for second in first + 1..order.len() {
                let mut neighbour = order.to_vec();
                neighbour.swap(first, second);
                let (found, expected) = (table.get(first, second), point(instance, &neighbour)?);
                expect(
                    format_args!("the exchange of {first} and {second}"),
                    found,
                    Some(expected),
                )?;
            }
        }
    }
    Ok(())
}

fn check_population(
    evaluator: &mut dyn Evaluator,
    population: &Population<'_>,
) -> Result<(), Failure> {
    let (instance, orders) = (population.instance(), population.len());
    let (points, ends) = (evaluator.points(population)?, evaluator.ends(population)?);
    let sizes = (points.len(), ends.dim());
    expect(format_args!("a population's size"), sizes, (orders, (orders, instance.jobs())))?;
    for (row, order) in population.iter().enumerate() {
        expect(format_args!("the point of {order:?}"), points[row], point(instance, order)?)?;
        let mut prefix = Prefix::new(instance);
        for &job in order {
            let end = prefix.push(job).map_err(BackendError::from)?;
            expect(format_args!("the end of job {job} in {order:?}"), ends[(row, job)], end)?;
        }
    }
    Ok(())
}

fn point(instance: &Instance, order: &[usize]) -> Result<Point, BackendError> {
    Ok(instance.objective_pair().point(instance.evaluate_partial(order)?))
}
