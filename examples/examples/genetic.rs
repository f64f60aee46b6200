//! A genetic algorithm on any backend, and a test of it against pfsp's own search.

use std::error::Error;

use pfsp::prelude::*;
use pfsp::search::offer_order;

const CHILDREN: usize = 128;

/// Breeds from the front so far: a child has a block of one parent, and the other jobs in the order of another.
fn evolve(
    shop: &Instance,
    backend: &dyn Backend,
    stop: &Stop,
    seed: u64,
) -> Result<Front, Box<dyn Error>> {
    let (mut evaluator, mut observer) = (open(backend, shop)?, |_: &Progress| {});
    let run = Run::begin(shop, stop, 1, &[], &mut observer)?;
    let (mut front, mut children, mut state) = (run.front(), Population::new(shop), seed);
    let mut below = |count: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % count
    };
    while !run.is_over() {
        children.clear();
        for _ in 0..CHILDREN {
            let [mother, father] = [(); 2].map(|()| front.items()[below(front.len())].order());
            let start = below(shop.jobs());
            let block = &mother[start..=start + below(shop.jobs() - start)];
            let mut child: Vec<usize> =
                father.iter().copied().filter(|job| !block.contains(job)).collect();
            child.splice(start..start, block.iter().copied());
            Move::new(below(shop.jobs()), below(shop.jobs())).apply_to(&mut child)?;
            children.push(&child)?;
        }
        for (child, point) in children.iter().zip(evaluator.points(&children)?) {
            if !front.covers(point) {
                offer_order(shop, Order::new(child.to_vec())?, &mut front)?;
            }
        }
        run.report(&front, 1);
    }
    Ok(run.finish(front).into_front())
}

fn main() -> Result<(), Box<dyn Error>> {
    let (shop, time) = (taillard::instance("ta041")?, std::time::Duration::from_millis(100));
    let (mut genetic, mut built_in) = (Vec::new(), Vec::new());
    for seed in 0..5 {
        genetic.push(evolve(&shop, &Simd::new(), &Stop::new().time_limit(time), seed)?);
        built_in
            .push(Solver::new().threads(1).seed(seed).time_limit(time).solve(&shop)?.into_front());
    }
    let Rivals { hypervolumes: [genetic, built_in], test, .. } = Rivals::new(&genetic, &built_in);
    println!("hypervolumes: genetic {genetic:.2?}, built in {built_in:.2?}");
    println!(
        "a genetic run is the better one with the chance {:.2} (p = {:.3})",
        test.effect_size, test.p_value
    );
    Ok(())
}
