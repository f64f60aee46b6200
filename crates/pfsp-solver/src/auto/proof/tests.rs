//! Proofs against plain enumeration. With no search before them, they have to find every point.

use pfsp_backend::conformance::Lines;
use pfsp_core::{Order, taillard};
use pfsp_pareto::{Archive, Point};
use pfsp_search::{Progress, Stop, offer_order};
use rand::{RngExt, SeedableRng};

use super::*;
use crate::auto::context::Random;

const AMPLE: usize = 1 << 30;

fn enumerated(instance: &Instance) -> Vec<Point> {
    fn extend(instance: &Instance, jobs: &mut [usize], fixed: usize, front: &mut Archive<()>) {
        if fixed == jobs.len() {
            let values = instance.evaluate_partial(jobs).unwrap();
            front.insert(instance.objective_pair().point(values), ());
        }
        for next in fixed..jobs.len() {
            jobs.swap(fixed, next);
            extend(instance, jobs, fixed + 1, front);
            jobs.swap(fixed, next);
        }
    }
    let mut front = Archive::new();
    extend(instance, &mut (0..instance.jobs()).collect::<Vec<_>>(), 0, &mut front);
    front.points().to_vec()
}

/// The points of `front` after a `proof`, which must succeed.
fn after(
    instance: &Instance,
    mut front: Front,
    proof: impl FnOnce(&mut Front, &Run<'_>),
) -> Vec<Point> {
    let mut observer = |_: &Progress<'_>| {};
    let run = Run::begin(instance, &Stop::new().iterations(1), 1, &[], &mut observer).unwrap();
    proof(&mut front, &run);
    let outcome = run.finish(front);
    assert_eq!(outcome.stopped_by(), StopReason::Proved);
    outcome.front().points().to_vec()
}

fn proved(instance: &Instance, front: Front, memory: usize) -> Vec<Point> {
    let proof = Proof::new(instance, 2, memory, true);
    assert!(proof.is_worth(0.0));
    after(instance, front, |front, run| _ = proof.complete(front, u64::MAX, run).unwrap())
}

fn poor_front(instance: &Instance) -> Front {
    let mut front = Front::new();
    offer_order(instance, Order::identity(instance.jobs()), &mut front).unwrap();
    front
}

/// The tables leave a few labels' room, and have just one row for changeovers.
fn least_memory(instance: &Instance) -> usize {
    Shape::of(instance).table_bytes(instance.jobs(), 1) as usize / 3 * 4 + 8
}

fn assert_exact(instance: &Instance) {
    let expected = enumerated(instance);
    assert_eq!(proved(instance, Front::new(), AMPLE), expected, "{instance:?}");
    assert_eq!(
        proved(instance, poor_front(instance), least_memory(instance)),
        expected,
        "{instance:?}"
    );
}

#[test]
fn a_plain_shops_front_is_that_of_enumeration_in_every_width() {
    let (mut random, mut widths) = (Random::seed_from_u64(1), Vec::new());
    for case in 0..240 {
        let jobs = 1 + case % 8;
        // More machines than lanes take several vectors of the tables.
        let machines = if case % 7 == 0 && jobs < 7 { 9..70 } else { 1..7 };
        let (machines, longest) =
            (random.random_range(machines), [1, 9, 99, 99_999, u32::MAX][case % 5]);
        let rows: Vec<Vec<u32>> = (0..jobs)
            .map(|_| (0..machines).map(|_| random.random_range(0..=longest)).collect())
            .collect();
        let instance = Instance::from_rows(&rows).unwrap();
        widths.push(Shape::of(&instance).width);
        assert_exact(&instance);
    }
    assert!([2, 4, 8].iter().all(|width| widths.contains(width)));
}

#[test]
fn so_it_is_where_the_sums_just_fit_their_lanes_and_where_they_just_do_not() {
    let mut widths = Vec::new();
    for time in 1_670..1_700 {
        let rows: Vec<_> =
            (0..6).map(|job| [time - job, time - job * 5 % 6, time - job % 4]).collect();
        let instance = Instance::from_rows(&rows).unwrap();
        widths.push(Shape::of(&instance).width);
        assert_exact(&instance);
    }
    assert!(widths.contains(&2) && widths.contains(&4));
}

#[test]
fn so_it_is_for_every_combination_of_features_and_pair() {
    let scales = [
        Lines::new(6, 3),
        Lines::new(6, 2).longest(1, 1).heaviest(2),
        Lines::new(6, 2).longest(2, 300),
        Lines::new(5, 1),
        Lines::new(4, 4).longest(u32::MAX, u32::MAX).heaviest(1_000_000),
        Lines::new(1, 2),
    ];
    for (lines, seed) in scales.into_iter().zip(0..) {
        lines.each(seed).for_each(|instance| assert_exact(&instance.unwrap()));
    }
    Lines::new(8, 3).each(9).step_by(13).for_each(|instance| assert_exact(&instance.unwrap()));
}

#[test]
fn so_it_is_for_any_two_objectives_and_for_each_alone() {
    let scales = [
        Lines::new(6, 3),
        Lines::new(6, 2).longest(1, 1).heaviest(2),
        Lines::new(5, 4).longest(2, 4_000),
        Lines::new(4, 3).longest(u32::MAX, u32::MAX).heaviest(1_000_000),
    ];
    for (lines, seed) in scales.into_iter().zip(0..) {
        for instance in lines.each_objective(seed).map(Result::unwrap) {
            assert_exact(&instance);
            assert_exact(&instance.after(&[2], &[3, 0, 1]).unwrap());
        }
    }
}

#[test]
fn so_it_is_for_every_combination_of_rules() {
    let scales = [
        Lines::new(6, 3),
        Lines::new(6, 2).longest(1, 1).heaviest(2),
        Lines::new(6, 3).longest(4, 2),
        Lines::new(6, 2).longest(2, 300),
        Lines::new(5, 1),
        Lines::new(4, 4).longest(u32::MAX, u32::MAX),
    ];
    for (lines, seed) in scales.into_iter().zip(0..) {
        for instance in lines.each_with_rules(seed).map(Result::unwrap) {
            assert_exact(&instance);
            assert_exact(&instance.after(&[2], &[3, 0, 1]).unwrap());
        }
    }
}

/// Here the groups have many blocks, the tables many shelves, and the levels many tasks.
#[test]
fn so_it_is_for_ten_jobs_in_any_memory() {
    let instance = taillard::generate(10, 20, 5).unwrap();
    let expected = enumerated(&instance);
    for memory in [AMPLE, 1 << 20, least_memory(&instance)] {
        assert_eq!(proved(&instance, poor_front(&instance), memory), expected);
    }
}

#[test]
fn bounds_that_are_too_high_are_caught() {
    let wrong = (1..=20).filter(|&seed| {
        let instance = taillard::generate(7, 4, seed * 7_919_000).unwrap();
        let slower = Instance::new(instance.times().mapv(|time| time + 1)).unwrap();
        // In one part, an empty front would drop nothing.
        let proof = Proof::new(&instance, 1, least_memory(&instance), true);
        let found = after(&instance, Front::new(), |front, run| {
            let tables = Tables::<u16>::new(&slower, &proof.shape, 1, 1, run).unwrap();
            proof.passes(Some(&tables), front, &mut Ledger::new(run, u64::MAX, 1, true)).unwrap();
        });
        found != enumerated(&instance)
    });
    assert!(wrong.count() >= 5);
}
