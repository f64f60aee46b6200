//! Writes the words that a launch reads.

use pfsp_backend::Query;
use pfsp_core::{Instance, Move};
use pfsp_pareto::Archive;

use crate::abi::flag;
use crate::abi::request::{self as word, FIELD_BITS, FIELDS};
use crate::heads::Heads;
use crate::shop;
use crate::tiles::Tile;

pub(crate) struct Request {
    pub(crate) words: Vec<u64>,
    tallies: u64,
}

impl Request {
    /// With the words that stay the same for an instance.
    pub(crate) fn new(instance: &Instance) -> Self {
        let [first, second] = instance.objective_pair().both().map(|one| one.tally() as u64);
        let tallies = (first | second << 2) << flag::TALLIES_AT;
        let mut request = Self { words: vec![0; word::POSITIONS as usize], tallies };
        let layout = shop::Layout::of(instance);
        request.set([
            (word::MACHINES, layout.machines as u64),
            (word::TERMS, layout.terms as u64 | (layout.rules as u64) << 32),
        ]);
        request
    }

    /// For the table of the moves in `jobs`.
    pub(crate) fn table(&mut self, jobs: &[usize]) {
        self.begin(jobs.len(), flag::TABLE);
        self.words.extend(jobs.iter().map(|&job| job as u64));
    }

    /// For a scan of them. The answer has room for `capacity` moves that pass the `staircase`.
    pub(crate) fn scan(
        &mut self,
        jobs: &[usize],
        query: &Query<'_>,
        staircase: &Archive<u64>,
        capacity: usize,
    ) {
        let staying = if query.counts_staying() { flag::STAYING } else { 0 };
        self.begin(jobs.len(), staying | query.front().map_or(0, |_| flag::ENTRANTS));
        let ([first, second], aspiration) = (query.weights().both(), query.aspiration());
        self.set([
            (word::FIRST_WEIGHT, first.into()),
            (word::SECOND_WEIGHT, second.into()),
            (word::ASPIRATION_HIGH, u64::try_from(aspiration >> 32).unwrap_or(u64::MAX)),
            (word::ASPIRATION_LOW, (aspiration as u32).into()),
            (word::STAIRS, staircase.len() as u64),
            (word::CAPACITY, capacity as u64),
        ]);
        self.words.extend(jobs.iter().enumerate().map(|(position, &job)| {
            let targets = query.targets(position);
            fields(&[job, targets.start.min(jobs.len()), targets.end.min(jobs.len())])
        }));
        self.words
            .extend(staircase.iter().flat_map(|([first, second], &step)| [first, second, step]));
    }

    /// For `orders` of `jobs` jobs each, one after another.
    pub(crate) fn orders(&mut self, orders: &[usize], jobs: usize, flags: u64) {
        self.begin(jobs, flags);
        for order in orders.chunks(jobs) {
            self.words.extend(order.chunks(FIELDS as usize).map(fields));
        }
    }

    /// Ends any of those with what the launch's `blocks` evaluate, and where they begin.
    pub(crate) fn finish(&mut self, tile: &Tile, blocks: usize, heads: &Heads<'_>) {
        let counts = [
            (word::FIRST_SOURCE, tile.sources.start),
            (word::SOURCES, tile.sources.len()),
            (word::FIRST_TARGET, tile.targets.start),
            (word::TARGETS, tile.targets.len()),
            (word::BLOCKS, blocks),
            (word::HEADS, self.words.len()),
            (word::HEAD_WORDS, heads.row_words),
            (word::HEAD_STRIDE, heads.stride()),
        ];
        self.set(counts.map(|(index, count)| (index, count as u64)));
        self.words.extend(&heads.rows);
    }

    fn begin(&mut self, jobs: usize, flags: u64) {
        self.words.truncate(word::POSITIONS as usize);
        self.set([
            (word::JOBS, jobs as u64),
            (word::FLAGS, flags | self.tallies),
            (word::CANDIDATES, 0),
        ]);
    }

    fn set<const COUNT: usize>(&mut self, words: [(u32, u64); COUNT]) {
        for (index, value) in words {
            self.words[index as usize] = value;
        }
    }
}

/// The first is the lowest.
fn fields(values: &[usize]) -> u64 {
    values.iter().rfold(0, |word, &value| word << FIELD_BITS | value as u64)
}

/// A move as a record holds it. The words sort as the moves do.
pub(crate) fn pack(step: Move) -> u64 {
    fields(&[step.to, step.from])
}

pub(crate) fn unpack(word: u64) -> Move {
    Move::new((word >> FIELD_BITS) as usize, (word % (1 << FIELD_BITS)) as usize)
}
