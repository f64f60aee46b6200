//! The generator and the 120 instances of E. Taillard, "Benchmarks for basic scheduling problems",
//! European Journal of Operational Research 64 (1993).
//!
//! ```
//! use pfsp_core::taillard::Benchmark;
//!
//! let benchmark = Benchmark::named("ta041")?;
//! assert_eq!(benchmark.instance().jobs(), 50);
//! assert_eq!(benchmark.best_known().makespan, 2991);
//! # Ok::<(), pfsp_core::Error>(())
//! ```

mod published;

use ndarray::Array2;

use crate::{Error, Instance, Objectives};
use published::{SEEDS_AND_BESTS, SIZES};

const MODULUS: u64 = (1 << 31) - 1;
const MULTIPLIER: u64 = 16_807;
const PER_SIZE: usize = 10;

/// Times from 1 to 99, drawn as Taillard drew them.
pub fn generate(jobs: usize, machines: usize, seed: u32) -> Result<Instance, Error> {
    Instance::check_size(jobs, machines)?;
    let mut state = u64::from(seed);
    if !(1..MODULUS).contains(&state) {
        return Err(Error::Seed { seed });
    }
    let by_machine = Array2::from_shape_simple_fn((machines, jobs), || {
        state = state * MULTIPLIER % MODULUS;
        1 + (99 * state / MODULUS) as u32
    });
    Instance::new(by_machine.reversed_axes())
}

/// The instance called `name`, from `ta001` to `ta120`.
pub fn instance(name: &str) -> Result<Instance, Error> {
    Benchmark::named(name).map(Benchmark::instance)
}

/// One of `ta001` to `ta120`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Benchmark(usize);

impl Benchmark {
    /// All 120, in order.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..SEEDS_AND_BESTS.len()).map(Self)
    }

    /// Looks a name up. Case and leading zeros do not matter.
    pub fn named(name: &str) -> Result<Self, Error> {
        name.to_ascii_lowercase()
            .strip_prefix("ta")
            .filter(|digits| digits.bytes().all(|digit| digit.is_ascii_digit()))
            .and_then(|digits| Self::all().nth(digits.parse::<usize>().ok()?.checked_sub(1)?))
            .ok_or_else(|| Error::UnknownBenchmark { name: name.to_owned() })
    }

    /// The benchmark with the same times as `instance`, whatever that is called. An instance with
    /// set-ups, release dates, ready times or rules is another shop.
    pub fn matching(instance: &Instance) -> Option<Self> {
        Self::all()
            .filter(|benchmark| {
                benchmark.size() == instance.times().dim() && instance.has_plain_timing()
            })
            .find(|benchmark| benchmark.instance().times() == instance.times())
    }

    /// The name, such as `ta007`.
    pub fn name(self) -> String {
        format!("ta{:03}", self.0 + 1)
    }

    /// The numbers of jobs and machines.
    pub fn size(self) -> (usize, usize) {
        SIZES[self.0 / PER_SIZE]
    }

    /// Generates the instance.
    pub fn instance(self) -> Instance {
        let (jobs, machines) = self.size();
        let instance = generate(jobs, machines, SEEDS_AND_BESTS[self.0].0);
        instance.expect("the published sizes and seeds are valid").with_name(self.name())
    }

    /// The best-known value of each objective on its own.
    ///
    /// Makespans are from version 9 of the table begun by J. Gmys (INFORMS Journal on Computing,
    /// 2022). Flow times are the lowest in the `dogs-pfsp` repository of L. Libralesso et al.
    pub fn best_known(self) -> Objectives {
        let (_, makespan, flowtime) = SEEDS_AND_BESTS[self.0];
        Objectives::new(makespan, flowtime)
    }
}
