//! Splits a neighbourhood into launches of bounded work and memory.

use std::ops::Range;

pub(crate) const WARP: usize = 32;
/// The cell updates of one launch on a GPU with a watchdog, which resets it if a launch takes seconds.
pub(crate) const MOST_CELLS: usize = 1 << 30;
/// These bound the work space and the table that one launch needs.
const MOST_BLOCKS: usize = 65_535;
const MOST_MOVES: usize = 1 << 20;
/// This bounds the orders of one launch, and their ends.
const MOST_POSITIONS: usize = 1 << 22;
/// A search looks at the clock after at most so many cell updates: all those of 800x60.
const CELLS_IN_A_CALL: u64 = 1 << 36;
/// Fewer where the free times are in shared memory, which may leave room for only a few threads.
const CELLS_IN_A_SLOW_CALL: u64 = 1 << 32;

/// The moves of one launch: each of these sources to each of these targets.
#[derive(Debug)]
pub(crate) struct Tile {
    pub(crate) sources: Range<usize>,
    pub(crate) targets: Range<usize>,
}

impl Tile {
    pub(crate) fn moves(&self) -> usize {
        self.sources.len() * self.targets.len()
    }
}

#[derive(Debug, Clone, Copy)]
pub(crate) struct Splitter {
    /// With rules, a machine counts as several.
    pub(crate) machines: usize,
    /// Of a block.
    pub(crate) most_threads: usize,
    pub(crate) most_cells: usize,
}

impl Splitter {
    /// The sources whose moves fit in a launch. Fewer than a warp's would take no less time, so on the
    /// largest shops the targets are split too.
    pub(crate) fn batch(self, jobs: usize) -> usize {
        let cells_of_a_source = jobs.saturating_mul(jobs).saturating_mul(self.machines);
        let warp = self.most_threads.min(WARP);
        (self.most_cells / cells_of_a_source.max(1) / warp).max(1) * warp
    }

    /// Without a watchdog a launch may be long, but a search must still keep its time limit.
    pub(crate) fn between_clock_readings(self, is_in_registers: bool) -> Self {
        let most = if is_in_registers { CELLS_IN_A_CALL } else { CELLS_IN_A_SLOW_CALL };
        Self { most_cells: (self.most_cells as u64).min(most) as usize, ..self }
    }

    /// How many whole orders fit in a launch.
    pub(crate) fn orders(self, jobs: usize) -> usize {
        (MOST_POSITIONS.min(self.most_cells / self.machines) / jobs).max(1)
    }

    pub(crate) fn tiles(self, jobs: usize, sources: Range<usize>) -> impl Iterator<Item = Tile> {
        let length = jobs.max(1);
        let fitting = (MOST_BLOCKS / length * self.most_threads).min(MOST_MOVES / length);
        runs(sources, fitting.min(self.batch(jobs))).flat_map(move |sources| {
            let cells_of_a_target = sources.len() * length * self.machines;
            runs(0..jobs, (self.most_cells / cells_of_a_target).clamp(1, length))
                .map(move |targets| Tile { sources: sources.clone(), targets })
        })
    }
}

fn runs(all: Range<usize>, length: usize) -> impl Iterator<Item = Range<usize>> {
    all.clone().step_by(length).map(move |start| start..all.end.min(start + length))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_launch_passes_the_bound_and_all_moves_are_made() {
        let shops = [(5000, 1000, 12), (5000, 1000, 6), (5000, 20, 128), (500, 20, 128), (1, 1, 1)];
        for (jobs, machines, most_threads) in shops {
            let splitter = Splitter { machines, most_threads, most_cells: MOST_CELLS };
            let moves = || splitter.tiles(jobs, 0..jobs).map(|tile| tile.moves());
            assert!(moves().all(|moves| moves * jobs * machines <= 1 << 30), "{jobs}x{machines}");
            assert_eq!(moves().sum::<usize>(), jobs * jobs);
        }
    }

    #[test]
    fn the_papers_largest_neighbourhood_takes_one_launch() {
        let splitter = Splitter { machines: 20, most_threads: 128, most_cells: MOST_CELLS };
        assert_eq!(splitter.tiles(100, 0..100).count(), 1);
    }
}
