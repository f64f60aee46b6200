//! The evaluator and the kernels' Rust source together, on the host.

mod launches;

use crate::abi::Kernel;
use std::cell::Cell;
use std::ops::Range;

use pfsp_backend::conformance::{Lines, check, check_instance};
use pfsp_backend::{Backend, BackendError, Evaluator, Query, Scan, Simd, Supported, Weights, open};
use pfsp_core::{Feature, Instance, Order, taillard};
use pfsp_kernels::abi::Kernel as HostKernel;
use pfsp_kernels::host;
use pfsp_pareto::Archive;

use crate::CudaError;
use crate::device::{Device, Launch, Limits};
use crate::evaluator::GpuEvaluator;

const USUAL: OnHost =
    OnHost { limits: Limits { threads: 1024, shared_bytes: 48 << 10 }, capacity: 1024 };

struct OnHost {
    limits: Limits,
    capacity: usize,
}

struct HostDevice {
    limits: Limits,
    memory: host::Memory,
    answer: Vec<u64>,
}

impl Backend for OnHost {
    fn name(&self) -> &str {
        "host"
    }

    fn supports(&self, feature: Feature) -> bool {
        crate::shop::supports(feature)
    }

    fn evaluator<'a>(
        &self,
        instance: Supported<'a>,
    ) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        Ok(Box::new(self.open(instance.get())?))
    }
}

impl OnHost {
    fn open<'a>(&self, instance: &'a Instance) -> Result<GpuEvaluator<'a, HostDevice>, CudaError> {
        let memory = host::Memory { shop: crate::shop::words(instance), ..Default::default() };
        let device = HostDevice { limits: self.limits, memory, answer: Vec::new() };
        let mut evaluator = GpuEvaluator::new(instance, device)?;
        evaluator.capacity = self.capacity;
        Ok(evaluator)
    }
}

impl Device for HostDevice {
    fn limits(&self) -> Limits {
        self.limits
    }

    /// Exactly the sizes asked for, and full of rubbish.
    fn reserve(&mut self, request: usize, work: usize, answer: usize) -> Result<(), CudaError> {
        self.memory.buffers =
            [request, work, answer].map(|words| vec![Cell::new(0xdead_beef); words]);
        Ok(())
    }

    fn submit(
        &mut self,
        request: &[u64],
        launches: &mut dyn Iterator<Item = Launch>,
    ) -> Result<(), CudaError> {
        self.memory.buffers[0].iter().zip(request).for_each(|(cell, &word)| cell.set(word));
        for Launch { kernel, blocks, threads, shared_bytes } in launches {
            assert!(threads <= self.limits.threads && shared_bytes <= self.limits.shared_bytes);
            let (_, name) = Kernel::ALL[kernel as usize];
            let (kernel, _) = HostKernel::ALL.into_iter().find(|own| own.1 == name).unwrap();
            host::launch(kernel, &self.memory, blocks as u32, threads as u32, shared_bytes as u32);
        }
        Ok(())
    }

    fn answer(&mut self, words: Range<usize>) -> Result<&[u64], CudaError> {
        self.answer = self.memory.buffers[2][words].iter().map(Cell::get).collect();
        Ok(&self.answer)
    }
}

#[test]
fn the_kernels_conform() {
    check(&USUAL).unwrap();
}

#[test]
fn small_tiles_and_an_overflowing_candidate_buffer_lose_nothing() {
    check(&OnHost { limits: Limits { threads: 7, shared_bytes: 1200 }, capacity: 2 }).unwrap();
}

#[test]
fn a_thousand_machines_fit_in_64_bits() {
    let rows: Vec<Vec<u32>> = (0..9)
        .map(|job| (0..1000).map(|machine| u32::MAX - job * machine % 977).collect())
        .collect();
    check_instance(&USUAL, &Instance::from_rows(&rows).unwrap(), 0).unwrap();
}

#[test]
fn heads_are_right_with_more_machines_than_threads() {
    let narrow = OnHost { limits: Limits { threads: 4, ..USUAL.limits }, ..USUAL };
    check_instance(&narrow, &taillard::generate(50, 9, 3).unwrap(), 0).unwrap();
}

#[test]
fn a_scan_of_more_blocks_than_one_launch_takes_is_split() {
    let (instance, order, front) =
        (taillard::generate(260, 1, 3).unwrap(), Order::identity(260), Archive::<()>::new());
    let answer = |backend: &dyn Backend| {
        let (query, mut scan) = (Query::new(Weights::FLOWTIME).with_front(&front), Scan::new());
        open(backend, &instance).unwrap().scan(&order, 0..260, &query, &mut scan).unwrap();
        (scan.best(), scan.entrants().clone())
    };
    assert_eq!(
        answer(&OnHost { limits: Limits { threads: 1, ..USUAL.limits }, ..USUAL }),
        answer(&Simd::new())
    );
}

#[test]
fn too_little_shared_memory_is_an_error() {
    let tiny = OnHost { limits: Limits { threads: 32, shared_bytes: 40 }, ..USUAL };
    let error = open(&tiny, &taillard::generate(20, 65, 1).unwrap()).err().unwrap();
    assert!(error.to_string().starts_with("a thread needs 284 bytes"));
}

#[test]
fn every_combination_of_features_and_pair_conforms() {
    let sizes =
        [(Lines::new(6, 3), 1), (Lines::new(6, 2).longest(1, 900), 1), (Lines::new(49, 2), 17)];
    for (lines, step) in sizes {
        for instance in lines.each(1).step_by(step) {
            check_instance(&USUAL, &instance.unwrap(), 0).unwrap();
        }
    }
}

#[test]
fn any_two_objectives_conform_and_each_alone() {
    let wide = Lines::new(4, 2).longest(u32::MAX, u32::MAX);
    for (lines, step) in [(Lines::new(6, 3), 1), (wide, 3), (Lines::new(49, 2), 37)] {
        for instance in lines.each_objective(1).step_by(step) {
            check_instance(&USUAL, &instance.unwrap(), 0).unwrap();
        }
    }
}

#[test]
fn every_combination_of_rules_conforms() {
    let sizes = [
        Lines::new(6, 3),
        Lines::new(5, 2).longest(u32::MAX, u32::MAX),
        Lines::new(7, 3).longest(2, 2),
    ];
    for shop in sizes.into_iter().flat_map(|lines| lines.each_with_rules(1)).map(Result::unwrap) {
        check_instance(&USUAL, &shop, 0).unwrap();
        check_instance(&USUAL, &shop.after(&[3, 0], &[1, 2, 4]).unwrap(), 0).unwrap();
    }
    for shop in Lines::new(49, 2).each_with_rules(2).step_by(47) {
        check_instance(&Bounded(100_000), &shop.unwrap(), 0).unwrap();
    }
}

/// Allows a launch only this many cell updates, so that small shops are split as the largest are.
struct Bounded(usize);

impl Backend for Bounded {
    fn name(&self) -> &str {
        "bounded"
    }

    fn supports(&self, feature: Feature) -> bool {
        USUAL.supports(feature)
    }

    fn evaluator<'a>(
        &self,
        instance: Supported<'a>,
    ) -> Result<Box<dyn Evaluator + 'a>, BackendError> {
        let mut evaluator = USUAL.open(instance.get())?;
        evaluator.splitter.most_cells = self.0;
        Ok(Box::new(evaluator))
    }
}

#[test]
fn launches_that_are_split_by_target_lose_nothing() {
    check(&Bounded(700)).unwrap();
    for instance in Lines::new(49, 2).each(1).step_by(47) {
        check_instance(&Bounded(20_000), &instance.unwrap(), 0).unwrap();
    }
}
