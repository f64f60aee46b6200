//! The shipped kernels for a line, on a GPU or on the stand-in for its driver.

use pfsp_backend::conformance::{Lines, check_instance};
use pfsp_cuda::Cuda;

#[test]
fn every_combination_of_features_and_pair_conforms() {
    let cuda = Cuda::new().unwrap();
    for instance in Lines::new(4, 2).longest(9, 99).each(1) {
        check_instance(&cuda, &instance.unwrap(), 0).unwrap();
    }
}

/// Among these are shops with every feature at once.
#[test]
fn long_lines_share_their_prefix() {
    let cuda = Cuda::new().unwrap();
    for instance in Lines::new(49, 2).each(2).skip(47).step_by(95) {
        check_instance(&cuda, &instance.unwrap(), 0).unwrap();
    }
}

#[test]
fn every_combination_of_rules_conforms() {
    let cuda = Cuda::new().unwrap();
    let wide = Lines::new(3, 2).longest(u32::MAX, u32::MAX).each_with_rules(2).step_by(3);
    for instance in Lines::new(5, 3).longest(9, 9).each_with_rules(1).chain(wide) {
        check_instance(&cuda, &instance.unwrap(), 0).unwrap();
    }
}

#[test]
fn any_two_objectives_conform_and_each_alone() {
    let cuda = Cuda::new().unwrap();
    let long = Lines::new(49, 2).each_objective(2).skip(32).step_by(165);
    for instance in Lines::new(4, 2).longest(9, 99).each_objective(1).chain(long) {
        check_instance(&cuda, &instance.unwrap(), 0).unwrap();
    }
}
