//! Searches and proofs on shops whose work must fit between windows of downtime.

use pfsp_backend::conformance::Lines;
use pfsp_core::{Instance, Order, taillard};
use pfsp_pareto::Archive;
use pfsp_solver::{Solver, StopReason};

fn all_orders(jobs: usize) -> Vec<Vec<usize>> {
    let with_job = |orders: Vec<Vec<usize>>, job: usize| {
        let put = |order: &Vec<usize>, place| [&order[..place], &[job], &order[place..]].concat();
        orders.iter().flat_map(|order| (0..=job).map(move |place| put(order, place))).collect()
    };
    (0..jobs).fold(vec![Vec::new()], with_job)
}

#[test]
fn a_proved_front_is_that_of_all_orders() {
    let orders = all_orders(6);
    for shop in Lines::new(6, 3).each_with_work_to_fit(7).map(Result::unwrap) {
        let mut all = Archive::new();
        for order in &orders {
            let values = shop.evaluate(&Order::new(order.clone()).unwrap()).unwrap();
            all.insert(shop.objective_pair().point(values), ());
        }
        let outcome = Solver::new().prove().threads(1).solve(&shop).unwrap();
        assert_eq!(outcome.stopped_by(), StopReason::Proved);
        assert_eq!(outcome.front().points(), all.points(), "{shop:?}");
    }
}

#[test]
fn downtime_that_no_order_can_meet_leaves_the_search_as_it_was() {
    let shop = taillard::generate(40, 3, 1).unwrap();
    let front = |shop: &Instance| {
        Solver::new().iterations(8).threads(1).solve(shop).unwrap().front().points().to_vec()
    };
    let ready = shop.clone().with_machine_ready([50, 80, 0]).unwrap();
    let shop = shop.with_machine_ready([50, 30, 0]).unwrap();
    let down = shop.with_downtime([[10..20], [20..80], [90_000..90_060]]).unwrap();
    assert_eq!(front(&down), front(&ready));
}
