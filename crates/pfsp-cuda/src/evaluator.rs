//! Turns each operation of an evaluator into requests and launches.
//!
//! The host works out the heads at up to 48 positions. It uploads the front as a staircase, and moves
//! that lie below it go to a buffer of 1,024 candidates. If that overflows, the stored moves join the
//! staircase, and the pass is made again.
//!
//! Each start of the tabu search has its own stream, and a thread that sleeps while it waits. By default
//! the driver has eight queues, so ten streams need not all overlap.

use std::ops::Range;

use pfsp_backend::{
    BackendError, Evaluator, Exchanges, Population, Query, Scalar, Scan, Table, check_scan, open,
};
use pfsp_core::ndarray::Array2;
use pfsp_core::{Instance, Move};
use pfsp_pareto::{Archive, Point};

use crate::CudaError;
use crate::abi::{Kernel, NO_MOVE, RECORD, answer, flag};
use crate::device::{Device, Launch};
use crate::heads::Heads;
use crate::kernels::Kernels;
use crate::request::{Request, pack, unpack};
use crate::tiles::{MOST_CELLS, Splitter, Tile, WARP};

/// Larger blocks would share less of the prefix and take longer to reduce.
const MOST_THREADS: usize = 128;
/// Candidates that come with the first download. Most scans have fewer.
const EAGER_CANDIDATES: usize = 16;
const RECORD_WORDS: usize = RECORD as usize;
const RECORD_BYTES: usize = 8 * RECORD_WORDS;

pub(crate) struct GpuEvaluator<'a, D> {
    instance: &'a Instance,
    device: D,
    kernels: Kernels,
    pub(crate) splitter: Splitter,
    /// The candidates for the front that one pass can return.
    pub(crate) capacity: usize,
    request: Request,
    heads: Heads<'a>,
    staircase: Archive<u64>,
}

impl<'a, D: Device> GpuEvaluator<'a, D> {
    pub(crate) fn new(instance: &'a Instance, device: D) -> Result<Self, CudaError> {
        let (kernels, limits) = (Kernels::of(instance), device.limits());
        let (needed, available) = (RECORD_BYTES + kernels.state_bytes, limits.shared_bytes);
        let most_threads = match MOST_THREADS.min(limits.threads).min(available / needed) {
            0 => return Err(CudaError::SharedMemory { needed, available }),
            few @ 1..WARP => few,
            many => many / WARP * WARP,
        };
        let work = if instance.has_rules() { instance.line().work() } else { 1 };
        let most_cells = if device.has_watchdog() { MOST_CELLS } else { usize::MAX };
        Ok(Self {
            instance,
            device,
            kernels,
            splitter: Splitter { machines: kernels.machines * work, most_threads, most_cells },
            capacity: 1024,
            request: Request::new(instance),
            heads: Heads::new(instance, kernels.machines),
            staircase: Archive::new(),
        })
    }

    /// Finishes the request, and returns the launch with a thread for each source and target of `tile`.
    fn prepare(&mut self, kernel: Kernel, tile: &Tile) -> Launch {
        let threads = self.splitter.most_threads.min(tile.sources.len().next_multiple_of(WARP));
        let blocks = tile.targets.len() * tile.sources.len().div_ceil(threads);
        self.request.finish(tile, blocks, &self.heads);
        let shared_bytes = threads * (RECORD_BYTES + self.kernels.state_bytes);
        Launch { kernel, blocks, threads, shared_bytes }
    }

    /// Runs the request, and downloads so many `words` for each thread, by target and then by source.
    fn run(&mut self, kernel: Kernel, tile: &Tile, words: usize) -> Result<&[u64], CudaError> {
        let (launch, words) = (self.prepare(kernel, tile), words * tile.moves());
        self.device.reserve(self.request.words.len(), 0, words)?;
        self.device.submit(&self.request.words, &mut [launch].into_iter())?;
        self.device.answer(0..words)
    }

    /// Runs the request, and gives each source and target with its two objectives.
    fn tabulate(
        &mut self,
        kernel: Kernel,
        tile: &Tile,
    ) -> Result<impl Iterator<Item = (Move, Point)>, CudaError> {
        let points = self.run(kernel, tile, 2)?.as_chunks().0.iter().copied();
        let moves = tile
            .targets
            .clone()
            .flat_map(|to| tile.sources.clone().map(move |from| Move::new(from, to)));
        Ok(moves.zip(points))
    }

    /// The answer for all orders, with so many `words` for each.
    fn run_population(
        &mut self,
        population: &Population<'_>,
        flags: u64,
        words: usize,
    ) -> Result<Vec<u64>, BackendError> {
        let (jobs, mut answer) =
            (self.instance.jobs(), Vec::with_capacity(words * population.len()));
        self.heads.follow(&[])?;
        for orders in population.as_flat().chunks(jobs * self.splitter.orders(jobs)) {
            self.request.orders(orders, jobs, flags);
            let tile = Tile { sources: 0..orders.len() / jobs, targets: 0..1 };
            answer.extend(self.run(self.kernels.orders, &tile, words)?);
        }
        Ok(answer)
    }

    /// Orders of another instance get plain code, as they do by default.
    fn is_for(&self, asked: &Instance) -> bool {
        std::ptr::eq(asked, self.instance) || asked == self.instance
    }

    /// Starts a scan with `self.staircase`.
    fn submit_scan(
        &mut self,
        jobs: &[usize],
        tile: &Tile,
        query: &Query<'_>,
    ) -> Result<(), CudaError> {
        self.request.scan(jobs, query, &self.staircase, self.capacity);
        let moves = self.prepare(self.kernels.moves, tile);
        let threads = self.splitter.most_threads.min(moves.blocks.next_multiple_of(WARP));
        let choose = Launch {
            kernel: Kernel::Choose,
            blocks: 1,
            threads,
            shared_bytes: threads * RECORD_BYTES,
        };
        let answer = answer::CANDIDATES as usize + self.capacity * RECORD_WORDS;
        self.device.reserve(self.request.words.len(), moves.blocks * RECORD_WORDS, answer)?;
        self.device.submit(&self.request.words, &mut [moves, choose].into_iter())
    }

    /// Offers the best move and the stored candidates. Returns whether all candidates were stored.
    fn collect(
        &mut self,
        jobs: usize,
        query: &Query<'_>,
        scan: &mut Scan,
    ) -> Result<bool, CudaError> {
        let mut offer = |words: &[u64]| {
            for &[first, second, step] in
                words.as_chunks::<RECORD_WORDS>().0.iter().filter(|record| record[2] != NO_MOVE)
            {
                let step = unpack(step);
                if step.from.max(step.to) >= jobs {
                    return Err(CudaError::BadAnswer);
                }
                scan.offer(query, step, query.weights().pair().values([first, second]));
            }
            Ok(())
        };
        let end_of = |candidates: usize| answer::CANDIDATES as usize + candidates * RECORD_WORDS;
        let eager = EAGER_CANDIDATES.min(self.capacity);
        let words = self.device.answer(0..end_of(eager))?;
        let count = words[answer::COUNT as usize];
        let stored = count.min(self.capacity as u64) as usize;
        offer(&words[answer::BEST as usize..][..RECORD_WORDS])?;
        offer(&words[end_of(0)..end_of(stored.min(eager))])?;
        if stored > eager {
            offer(self.device.answer(end_of(eager)..end_of(stored))?)?;
        }
        Ok(stored as u64 == count)
    }
}

impl<D: Device> Evaluator for GpuEvaluator<'_, D> {
    fn table(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        table: &mut Table,
    ) -> Result<(), BackendError> {
        table.reset(self.instance, jobs, sources.clone())?;
        self.heads.follow(jobs)?;
        let pair = self.instance.objective_pair();
        for tile in self.splitter.tiles(jobs.len(), sources) {
            self.request.table(jobs);
            for (step, point) in self.tabulate(self.kernels.moves, &tile)? {
                table.set(step, pair.values(point));
            }
        }
        Ok(())
    }

    /// If the candidates overflow, those that were stored join the staircase and the pass is made
    /// again. They cannot pass it twice, so the passes end, and no entrant is lost.
    fn scan(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        query: &Query<'_>,
        scan: &mut Scan,
    ) -> Result<(), BackendError> {
        check_scan(self.instance, jobs, &sources, query)?;
        self.heads.follow(jobs)?;
        for tile in self.splitter.tiles(jobs.len(), sources) {
            loop {
                self.staircase.clear();
                // No move is lower than 0, so none that equals a point of the front passes it.
                self.staircase
                    .extend(query.front().unwrap_or_default().iter().map(|&point| (point, 0)));
                self.staircase
                    .extend(scan.entrants().iter().map(|(point, step)| (point, pack(*step))));
                self.submit_scan(jobs, &tile, query)?;
                if self.collect(jobs.len(), query, scan)? {
                    break;
                }
                let is_known = |(point, step): (_, &Move)| {
                    let corner = self.staircase.points().binary_search(&point);
                    corner.is_ok_and(|index| self.staircase.items()[index] == pack(*step))
                };
                if scan.entrants().iter().all(is_known) {
                    return Err(CudaError::BadAnswer.into());
                }
            }
        }
        Ok(())
    }

    fn points(&mut self, population: &Population<'_>) -> Result<Vec<Point>, BackendError> {
        if !self.is_for(population.instance()) {
            return open(&Scalar, population.instance())?.points(population);
        }
        Ok(self.run_population(population, 0, 2)?.as_chunks().0.to_vec())
    }

    fn ends(&mut self, population: &Population<'_>) -> Result<Array2<u64>, BackendError> {
        if !self.is_for(population.instance()) {
            return open(&Scalar, population.instance())?.ends(population);
        }
        let jobs = self.instance.jobs();
        let ends = self.run_population(population, flag::ENDS, jobs)?;
        Ok(Array2::from_shape_vec((population.len(), jobs), ends).or(Err(CudaError::BadAnswer))?)
    }

    fn exchanges(
        &mut self,
        order: &[usize],
        firsts: Range<usize>,
        table: &mut Exchanges<'_>,
    ) -> Result<(), BackendError> {
        if !self.is_for(table.instance()) {
            return open(&Scalar, table.instance())?.exchanges(order, firsts, table);
        }
        table.reset(order, firsts.clone())?;
        self.heads.follow(order)?;
        for tile in self.splitter.tiles(order.len(), firsts) {
            self.request.orders(order, order.len(), flag::EXCHANGES);
            let entries = self.tabulate(self.kernels.orders, &tile)?;
            for (Move { from, to }, point) in entries.filter(|(step, _)| step.from < step.to) {
                table.set(from, to, point);
            }
        }
        Ok(())
    }

    fn batch_size(&self, jobs: usize) -> usize {
        self.splitter.between_clock_readings(self.kernels.state_bytes == 0).batch(jobs)
    }
}
