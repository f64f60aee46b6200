//! What the shop says about one job. With `LINE` false, it has only times, and the rest compiles
//! to nothing.

use pfsp_step::internal::{Finished, Stake, Tally};

use crate::Block;
use crate::abi::head::NO_JOB;
use crate::abi::request::TERMS;
use crate::abi::terms;
use crate::request::Request;

/// A job in its place after another.
pub(crate) struct Job<'a, B, const LINE: bool> {
    block: &'a B,
    times: u32,
    record: u32,
    setups: [u32; 2],
}

impl<'a, B: Block, const LINE: bool> Job<'a, B, LINE> {
    #[inline(always)]
    pub(crate) fn after(request: &Request<'a, B>, before: u32, job: u32) -> Self {
        let (block, times) = (request.block, job * request.machines);
        if !LINE {
            return Self { block, times, record: 0, setups: [0; 2] };
        }
        let records = request.word(TERMS) as u32;
        let record = records + job * terms::WORDS;
        let by_family = if before == NO_JOB {
            block.shop(record + terms::INITIAL_SETUPS)
        } else {
            block.shop(records + before * terms::WORDS + terms::CHANGE_FROM)
                + block.shop(record + terms::CHANGE_TO)
        };
        Self { block, times, record, setups: [by_family, block.shop(record + terms::OWN_SETUPS)] }
    }

    #[inline(always)]
    pub(crate) fn time(&self, machine: u32) -> u32 {
        self.block.shop(self.times + machine)
    }

    /// Those from this machine on. Both it and the number of machines are multiples of 4.
    #[inline(always)]
    pub(crate) fn four_times(&self, machine: usize) -> [u32; 4] {
        self.block.shop_quad(self.times, machine)
    }

    #[inline(always)]
    pub(crate) fn setup(&self, machine: u32) -> u64 {
        if !LINE {
            return 0;
        }
        u64::from(self.block.shop(self.setups[0] + machine))
            + u64::from(self.block.shop(self.setups[1] + machine))
    }

    #[inline(always)]
    pub(crate) fn release(&self) -> u64 {
        if !LINE {
            return 0;
        }
        let [low, high, ..] = self.block.shop_quad(self.record, terms::RELEASE as usize);
        joined(low, high)
    }

    /// On a line: its set-up on a station whose changeovers to all families begin at `from`.
    #[inline(always)]
    pub(crate) fn setup_from(&self, machine: u32, from: Option<u32>) -> u64 {
        let by_family = from
            .map_or(self.setups[0], |row| row + self.block.shop(self.record + terms::CHANGE_TO));
        Self { setups: [by_family, self.setups[1]], ..*self }.setup(machine)
    }

    /// The two objectives with this job too.
    #[inline(always)]
    pub(crate) fn add_to(
        &self,
        values: [u64; 2],
        tallies: [Tally; 2],
        job: Finished<u64>,
    ) -> [u64; 2] {
        if !LINE {
            return [job.end, values[1] + job.end];
        }
        [
            tallies[0].add(values[0], job, &self.stake(0)),
            tallies[1].add(values[1], job, &self.stake(1)),
        ]
    }

    #[inline(always)]
    fn stake(&self, axis: usize) -> Stake<u64> {
        let dates = self.block.shop_quad(self.record, terms::STAKES as usize + 4 * axis);
        Stake {
            from: joined(dates[0], dates[1]),
            overdue: joined(dates[2], dates[3]),
            weight: self.block.shop_quad(self.record, terms::WEIGHTS as usize)[axis].into(),
        }
    }
}

#[inline(always)]
pub(crate) fn date<B: Block>(block: &B, index: u32) -> u64 {
    joined(block.shop(index), block.shop(index + 1))
}

#[inline(always)]
fn joined(low: u32, high: u32) -> u64 {
    u64::from(low) | u64::from(high) << 32
}
