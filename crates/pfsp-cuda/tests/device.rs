//! The shipped PTX through cust, on a GPU or on the stand-in for its driver.

use pfsp_backend::conformance::{check, check_instance};
use pfsp_backend::{Table, open};
use pfsp_core::{Instance, Move, Order, taillard};
use pfsp_cuda::{Cuda, CudaError};

#[test]
fn the_backend_conforms() {
    check(&Cuda::new().unwrap()).unwrap();
}

/// Their completion times leave room for only a few threads in a block.
#[test]
fn a_thousand_machines_are_tiled_in_32_and_in_64_bits() {
    for (jobs, top) in [(13, 1000), (7, u32::MAX)] {
        let rows: Vec<Vec<u32>> = (0..jobs)
            .map(|job| (0..1000).map(|machine| top - job * machine % 977).collect())
            .collect();
        check_instance(&Cuda::new().unwrap(), &Instance::from_rows(&rows).unwrap(), 0).unwrap();
    }
}

#[test]
fn long_sequences_share_their_prefix() {
    check_instance(&Cuda::new().unwrap(), &taillard::generate(49, 3, 1).unwrap(), 0).unwrap();
}

#[test]
fn evaluators_of_two_instances_outlive_the_backend_and_change_threads() {
    let instances = [1, 2].map(|seed| taillard::generate(5, 3, seed).unwrap());
    let cuda = Cuda::new().unwrap();
    let evaluators = instances.each_ref().map(|instance| open(&cuda, instance).unwrap());
    drop(cuda);
    std::thread::scope(|scope| {
        for (mut evaluator, instance) in evaluators.into_iter().zip(&instances) {
            scope.spawn(move || {
                let (order, mut table) = (Order::identity(5), Table::new());
                evaluator.table(&order, 0..5, &mut table).unwrap();
                assert_eq!(table.get(Move::new(2, 2)), instance.evaluate(&order).ok());
            });
        }
    });
}

#[test]
fn a_missing_device_is_a_typed_error() {
    assert!(matches!(Cuda::on_device(999), Err(CudaError::NoDevice { .. })));
}
