//! The close bound on flow time against the optima, on shops with every feature and rule.

use pfsp_backend::conformance::Lines;
use pfsp_core::taillard::Benchmark;
use pfsp_core::{Bounds, Prefix};

/// The least flow time of the orders in which the `rest` follow `prefix`.
fn optimum(prefix: &Prefix<'_>, rest: &[usize]) -> u64 {
    let after = |&job: &usize| {
        let mut longer = prefix.clone();
        longer.push(job).unwrap();
        optimum(&longer, &Vec::from_iter(rest.iter().copied().filter(|&other| other != job)))
    };
    rest.iter().map(after).min().unwrap_or(prefix.objectives().flowtime)
}

#[test]
fn no_order_beats_it() {
    let sizes = [
        Lines::new(6, 4),
        Lines::new(6, 2).longest(2, 2),
        Lines::new(5, 3).longest(9, 30),
        Lines::new(5, 1),
    ];
    let shops = sizes
        .into_iter()
        .flat_map(|lines| lines.each_with_rules(1).chain(lines.each(2).step_by(5)));
    let mut closer = 0;
    for shop in shops.map(Result::unwrap) {
        let (mut prefix, mut bounds) = (Prefix::new(&shop), Bounds::new(&shop));
        for first in 0..3 {
            let rest = first..shop.jobs();
            let bound = bounds.flowtime_after(&prefix, rest.clone());
            assert!(bound <= optimum(&prefix, &Vec::from_iter(rest.clone())), "{first} {shop:?}");
            closer += usize::from(bound > bounds.after(&prefix, rest).flowtime);
            prefix.push(first).unwrap();
        }
    }
    assert!(closer > 100, "{closer}");
}

#[test]
fn the_best_known_flow_times_lie_within_a_tenth_of_it() {
    let excess = |name: &str| {
        let benchmark = Benchmark::named(name).unwrap();
        let shop = benchmark.instance();
        let bound = Bounds::new(&shop).flowtime_after(&Prefix::new(&shop), 0..shop.jobs());
        (benchmark.best_known().flowtime.checked_sub(bound).unwrap()) as f64 / bound as f64
    };
    let all = ["ta035", "ta045", "ta055", "ta065", "ta075"].map(excess);
    assert!(all.iter().sum::<f64>() / 5.0 < 0.1, "{all:?}");
}
