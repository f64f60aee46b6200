//! The generated shops that the benchmarks share.

use anyhow::Result;
use pfsp_core::ndarray::{Array2, Array3};
use pfsp_core::{Instance, ObjectivePair, Setups, taillard};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// What a generated shop has beside Taillard's times.
#[derive(Debug, Clone, Copy)]
pub struct Line {
    /// What the tables call it.
    pub name: &'static str,
    /// The longest changeover between two jobs; 0 for none.
    longest_setup: u32,
    /// Due dates lie this share of the makespan's lower bound before it on average, in a range of
    /// 0.6 times that bound.
    tightness: Option<f64>,
    /// Initial set-ups, those of each job, release dates, ready times and weights.
    has_the_rest: bool,
    /// Its objectives.
    pub pair: ObjectivePair,
}

const fn due(name: &'static str, tightness: f64, pair: ObjectivePair) -> Line {
    Line { name, longest_setup: 0, tightness: Some(tightness), has_the_rest: false, pair }
}

const fn setups(name: &'static str, longest_setup: u32) -> Line {
    Line {
        name,
        longest_setup,
        tightness: None,
        has_the_rest: false,
        pair: ObjectivePair::MAKESPAN_FLOWTIME,
    }
}

const fn everything(name: &'static str, pair: ObjectivePair) -> Line {
    Line { name, longest_setup: 49, tightness: Some(0.4), has_the_rest: true, pair }
}

/// One of each kind.
pub const LINES: [Line; 8] = [
    due("Due dates, many late", 0.4, ObjectivePair::MAKESPAN_TARDINESS),
    due("Due dates, few late", 0.2, ObjectivePair::MAKESPAN_TARDINESS),
    setups("Set-ups to 49", 49),
    setups("Set-ups to 124", 124),
    everything("Everything", ObjectivePair::MAKESPAN_WEIGHTED_TARDINESS),
    due("Due dates, many late", 0.4, ObjectivePair::FLOWTIME_TARDINESS),
    due("Due dates, few late", 0.2, ObjectivePair::FLOWTIME_TARDINESS),
    everything("Everything", ObjectivePair::FLOWTIME_WEIGHTED_TARDINESS),
];

impl Line {
    /// A shop of this kind.
    pub fn generate(&self, jobs: usize, machines: usize, seed: u32) -> Result<Instance> {
        let mut random = Random::seed_from_u64(seed.into());
        let mut setups = Setups::new();
        let mut setup = || random.random_range(1..=self.longest_setup);
        if self.longest_setup > 0 {
            setups = setups
                .changeovers(Array3::from_shape_simple_fn((machines, jobs, jobs), &mut setup));
        }
        if self.has_the_rest {
            setups = setups.initial(Array2::from_shape_simple_fn((machines, jobs), &mut setup));
            setups = setups.by_job(Array2::from_shape_simple_fn((jobs, machines), &mut setup));
        }
        let mut instance = taillard::generate(jobs, machines, seed)?.with_setups(setups)?;
        let bound = instance.lower_bounds().makespan;
        if self.has_the_rest {
            instance = instance
                .with_release_dates((0..jobs).map(|_| random.random_range(0..bound / 2)))?
                .with_machine_ready((0..machines).map(|_| random.random_range(0..200)))?
                .with_weights((0..jobs).map(|_| random.random_range(1..=10)))?;
        }
        if let Some(tightness) = self.tightness {
            let date =
                |_| (bound as f64 * (1.0 - tightness + random.random_range(-0.3..0.3))) as i64;
            instance = instance.with_due_dates((0..jobs).map(date))?;
        }
        Ok(instance.with_objectives(self.pair)?)
    }
}
