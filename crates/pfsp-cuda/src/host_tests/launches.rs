//! Which kernels are launched, and how often.

use pfsp_backend::{Exchanges, Population, Scalar};

use super::*;
use crate::kernels::Kernels;

/// Counts the requests to a device, with or without a watchdog, and runs none.
struct Counting<'a> {
    has_watchdog: bool,
    requests: &'a mut usize,
    answer: Vec<u64>,
}

impl Device for Counting<'_> {
    fn limits(&self) -> Limits {
        USUAL.limits
    }

    fn has_watchdog(&self) -> bool {
        self.has_watchdog
    }

    fn reserve(&mut self, _: usize, _: usize, answer: usize) -> Result<(), CudaError> {
        self.answer.resize(answer, 0);
        Ok(())
    }

    fn submit(&mut self, _: &[u64], _: &mut dyn Iterator<Item = Launch>) -> Result<(), CudaError> {
        *self.requests += 1;
        Ok(())
    }

    fn answer(&mut self, words: Range<usize>) -> Result<&[u64], CudaError> {
        Ok(&self.answer[words])
    }
}

#[test]
fn the_edges_reach_every_kernel_and_conform() {
    let mut reached = vec![Kernel::Choose];
    for shop in crate::edges::edge_shops().unwrap() {
        check_instance(&USUAL, &shop, 0).unwrap();
        let Kernels { moves, orders, .. } = Kernels::of(&shop);
        reached.extend([moves, orders]);
    }
    for (kernel, name) in Kernel::ALL {
        assert!(reached.contains(&kernel), "{name}");
    }
}

#[test]
fn an_iteration_on_800x60_is_split_only_where_there_is_a_watchdog() {
    let (shop, order) = (taillard::generate(800, 60, 1).unwrap(), Order::identity(800));
    for (has_watchdog, expected) in [(false, (1, true)), (true, (50, false))] {
        let mut requests = 0;
        let device = Counting { has_watchdog, requests: &mut requests, answer: Vec::new() };
        let mut evaluator = GpuEvaluator::new(&shop, device).unwrap();
        evaluator.scan(&order, 0..800, &Query::new(Weights::FLOWTIME), &mut Scan::new()).unwrap();
        let is_one_call = evaluator.batch_size(800) >= 800;
        assert!(evaluator.batch_size(5000) < 100, "a search must get to read the clock");
        assert_eq!((requests, is_one_call), expected);
    }
}

#[test]
fn orders_of_another_instance_get_its_own_values() {
    let (own, other) = (taillard::generate(4, 3, 1).unwrap(), taillard::generate(5, 2, 2).unwrap());
    let (order, backends) = ([4, 2, 0, 1, 3], [&USUAL as &dyn Backend, &Scalar]);
    let population = Population::of(&other, [order]).unwrap();
    let [found, expected] = backends.map(|backend| {
        let (mut evaluator, mut table) = (open(backend, &own).unwrap(), Exchanges::new(&other));
        evaluator.exchanges(&order, 0..5, &mut table).unwrap();
        let exchanges: Vec<_> = table.iter().collect();
        (evaluator.points(&population).unwrap(), evaluator.ends(&population).unwrap(), exchanges)
    });
    assert_eq!(found, expected);
}
