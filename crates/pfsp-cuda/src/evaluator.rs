//! Turns tables and scans into requests and launches.

use std::ops::Range;

use pfsp_backend::{BackendError, Evaluator, Query, Scan, Table, check_scan};
use pfsp_core::{Instance, Move};
use pfsp_pareto::Archive;

use crate::abi::request::{self, FIELD_BITS};
use crate::abi::{Kernel, NO_MOVE, RECORD, answer, block_bests, flag};
use crate::device::{Device, Launch};
use crate::parts::{MOST_CELLS, Part, Splitter, WARP};
use crate::{CudaError, shop};

/// Larger blocks would share less of the prefix and take longer to reduce.
const MOST_THREADS: usize = 128;
/// The heads spare a third of the work, but take a launch of their own.
const HEADS_FROM_JOBS: usize = 48;
/// Candidates that come with the first download. Most scans have fewer.
const EAGER_CANDIDATES: usize = 16;
const RECORD_WORDS: usize = RECORD as usize;

pub(crate) struct GpuEvaluator<'a, D> {
    instance: &'a Instance,
    device: D,
    heads_kernel: Option<Kernel>,
    kernel: Kernel,
    /// A thread's record, and its state of the line.
    thread_bytes: usize,
    pub(crate) splitter: Splitter,
    /// The candidates for the front that one pass can return.
    pub(crate) capacity: usize,
    request: Vec<u64>,
    staircase: Archive<u64>,
}

impl<'a, D: Device> GpuEvaluator<'a, D> {
    pub(crate) fn new(instance: &'a Instance, device: D) -> Result<Self, CudaError> {
        let is_narrow = instance.makespan_ceiling() <= u32::MAX.into();
        let (heads_kernel, kernels) = match (instance.has_rules(), shop::is_line(instance)) {
            (true, _) => (None, [Kernel::RuleMoves32, Kernel::RuleMoves64]),
            (_, true) => (Some(Kernel::LineHeads), [Kernel::LineMoves32, Kernel::LineMoves64]),
            _ => (Some(Kernel::Heads), [Kernel::Moves32, Kernel::Moves64]),
        };
        let (kernel, time_bytes) = if is_narrow { (kernels[0], 4) } else { (kernels[1], 8) };
        let (line, machines) = (instance.line(), instance.machines());
        let (times, cells) = match instance.has_rules() {
            true => (line.layout().size(), machines * line.work()),
            false => (machines, machines),
        };
        let (limits, thread_bytes) = (device.limits(), 8 * RECORD_WORDS + time_bytes * times);
        let most_threads =
            match MOST_THREADS.min(limits.threads).min(limits.shared_bytes / thread_bytes) {
                0 => {
                    return Err(CudaError::SharedMemory {
                        needed: thread_bytes,
                        available: limits.shared_bytes,
                    });
                }
                few @ 1..WARP => few,
                many => many / WARP * WARP,
            };
        Ok(Self {
            instance,
            device,
            heads_kernel,
            kernel,
            thread_bytes,
            splitter: Splitter { machines: cells, most_threads, most_cells: MOST_CELLS },
            capacity: 1024,
            request: Vec::new(),
            staircase: Archive::new(),
        })
    }

    /// Starts a scan of `query`, with `self.staircase`; or a table if there is no query.
    fn submit(
        &mut self,
        jobs: &[usize],
        part: &Part,
        query: Option<&Query<'_>>,
    ) -> Result<(), CudaError> {
        let (limits, machines) = (self.device.limits(), self.instance.machines());
        let threads = self.splitter.most_threads.min(part.sources.len().next_multiple_of(WARP));
        let blocks = part.targets.len() * part.sources.len().div_ceil(threads);
        let heads = self.heads_kernel.filter(|_| jobs.len() >= HEADS_FROM_JOBS);
        self.write_request(jobs, part, query, blocks, heads.is_some());

        let work = block_bests(jobs.len() as u32, machines as u32) as usize + blocks * RECORD_WORDS;
        let scan_words = answer::CANDIDATES as usize + self.capacity * RECORD_WORDS;
        self.device.reserve(
            self.request.len(),
            work,
            query.map_or(2 * part.moves(), |_| scan_words),
        )?;

        let single = |kernel, threads: usize, thread_bytes: usize| Launch {
            kernel,
            blocks: 1,
            threads,
            shared_bytes: threads * thread_bytes,
        };
        let launches = [
            heads.map(|kernel| {
                single(kernel, machines.next_multiple_of(WARP).min(limits.threads), 0)
            }),
            Some(Launch { blocks, ..single(self.kernel, threads, self.thread_bytes) }),
            query.map(|_| {
                single(
                    Kernel::Choose,
                    self.splitter.most_threads.min(blocks.next_multiple_of(WARP)),
                    8 * RECORD_WORDS,
                )
            }),
        ];
        self.device.submit(&self.request, &mut launches.into_iter().flatten())
    }

    fn write_request(
        &mut self,
        jobs: &[usize],
        part: &Part,
        query: Option<&Query<'_>>,
        blocks: usize,
        shares_heads: bool,
    ) {
        let pair = self.instance.objective_pair();
        let weights = query.map_or([0; 2], |query| query.weights().both());
        let flags = [
            (flag::TABLE, query.is_none()),
            (flag::HEADS, shares_heads),
            (flag::STAYING, query.is_some_and(Query::counts_staying)),
            (flag::ENTRANTS, query.is_some_and(|query| query.front().is_some())),
        ];
        let flags: u64 = flags.iter().filter(|(_, set)| *set).map(|(flag, _)| flag).sum();
        let tallies = pair.first().tally() as u64 | (pair.second().tally() as u64) << 2;
        let aspiration = query.map_or(0, Query::aspiration);
        let (terms, rules) = (shop::terms_start(self.instance), shop::rules_start(self.instance));
        let header = [
            (request::JOBS, jobs.len() as u64),
            (request::MACHINES, self.instance.machines() as u64),
            (request::FIRST_SOURCE, part.sources.start as u64),
            (request::SOURCES, part.sources.len() as u64),
            (request::FIRST_TARGET, part.targets.start as u64),
            (request::TARGETS, part.targets.len() as u64),
            (request::FLAGS, flags | tallies << flag::TALLIES_AT),
            (request::FIRST_WEIGHT, weights[0].into()),
            (request::SECOND_WEIGHT, weights[1].into()),
            (request::ASPIRATION_HIGH, u64::try_from(aspiration >> 32).unwrap_or(u64::MAX)),
            (request::ASPIRATION_LOW, (aspiration as u32).into()),
            (request::STAIRS, self.staircase.len() as u64),
            (request::CAPACITY, self.capacity as u64),
            (request::BLOCKS, blocks as u64),
            (request::CANDIDATES, 0),
            (request::TERMS, terms as u64 | (rules as u64) << 32),
        ];
        self.request.resize(request::POSITIONS as usize, 0);
        for (index, word) in header {
            self.request[index as usize] = word;
        }
        self.request.extend(jobs.iter().enumerate().map(|(position, &job)| {
            let targets = query.map_or(0..0, |query| query.targets(position));
            let [start, end] =
                [targets.start, targets.end].map(|target| target.min(jobs.len()) as u64);
            job as u64 | start << FIELD_BITS | end << (2 * FIELD_BITS)
        }));
        self.request.extend(
            self.staircase.iter().flat_map(|([first, second], &step)| [first, second, step]),
        );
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

/// A move as a record holds it. The words sort as the moves do.
fn pack(step: Move) -> u64 {
    (step.from << FIELD_BITS | step.to) as u64
}

fn unpack(word: u64) -> Move {
    Move::new((word >> FIELD_BITS) as usize, (word % (1 << FIELD_BITS)) as usize)
}

impl<D: Device> Evaluator for GpuEvaluator<'_, D> {
    fn table(
        &mut self,
        jobs: &[usize],
        sources: Range<usize>,
        table: &mut Table,
    ) -> Result<(), BackendError> {
        table.reset(self.instance, jobs, sources.clone())?;
        self.staircase.clear();
        for part in self.splitter.parts(jobs.len(), sources) {
            self.submit(jobs, &part, None)?;
            let words = self.device.answer(0..2 * part.moves())?;
            let moves = part
                .targets
                .flat_map(|to| part.sources.clone().map(move |from| Move::new(from, to)));
            for (step, &point) in moves.zip(words.as_chunks().0) {
                table.set(step, self.instance.objective_pair().values(point));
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
        for part in self.splitter.parts(jobs.len(), sources) {
            loop {
                self.staircase.clear();
                // No move is lower than 0, so none that equals a point of the front passes it.
                self.staircase
                    .extend(query.front().unwrap_or_default().iter().map(|&point| (point, 0)));
                self.staircase
                    .extend(scan.entrants().iter().map(|(point, step)| (point, pack(*step))));
                self.submit(jobs, &part, Some(query))?;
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

    fn batch_size(&self, jobs: usize) -> usize {
        self.splitter.batch(jobs)
    }
}
