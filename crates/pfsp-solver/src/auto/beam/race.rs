//! Finds a guide's weights during the run, by an evolution strategy.
//!
//! Beams run in generations. Those of a generation have the same width and goal, and guides drawn around a
//! mean. The mean then moves towards the winners. Early generations are narrow, cheap and spread wide, so
//! the wide beams at the end have a guide that suits the shop.

use rand::RngExt;

use crate::auto::context::Random;

/// The beams of a generation. They come in pairs that lie opposite each other about the mean.
const GENERATION: usize = 8;
/// How far the mean moves towards the first, the second and the third.
const PULLS: [f32; 3] = [0.4, 0.25, 0.1];
/// How far it moves back to the usual value, so that a weight which does not matter cannot drift.
const RETURN: f32 = 0.04;
/// Each generation narrows the spread by this factor, down to a share that still follows a change.
const NARROWING: f32 = 0.9;
const FIRST_SPREAD: f32 = 1.7;
const LEAST_SPREAD: f32 = 0.6;

/// The jobs that a beam could not place, and its cost.
pub(super) type Score = (usize, u128);

/// One weight of a guide.
#[derive(Clone, Copy)]
pub(super) struct Knob {
    pub(super) usual: f32,
    /// The factor by which its values differ, for each unit of a generation's spread.
    spread: f32,
    /// What it stays at if it is left out. At 0 its term is gone.
    neutral: f32,
}

impl Knob {
    pub(super) const fn new(usual: f32, spread: f32) -> Self {
        Self { usual, spread, neutral: 0.0 }
    }

    pub(super) const fn neutral_at(self, neutral: f32) -> Self {
        Self { neutral, ..self }
    }

    pub(super) fn leave_out(&mut self) {
        (self.usual, self.spread) = (self.neutral, 1.0);
    }
}

/// Declares each weight once: as a field of `Guide`, and as one of the `KNOBS` that a race turns.
macro_rules! guide {
    ($($(#[$doc:meta])* $name:ident: $knob:expr,)*) => {
        pub(super) const COUNT: usize = NAMES.len();
        const NAMES: &[&str] = &[$(stringify!($name)),*];
        pub(super) const KNOBS: [Knob; COUNT] = [$($knob),*];

        #[derive(Debug, Clone, Copy)]
        pub(super) struct Guide {
            $($(#[$doc])* $name: f32,)*
        }

        impl From<[f32; COUNT]> for Guide {
            fn from([$($name),*]: [f32; COUNT]) -> Self {
                Self { $($name),* }
            }
        }
    };
}

pub(super) use guide;

/// Guides are kept as powers of each knob's spread.
pub(super) struct Race<const KNOBS: usize> {
    knobs: [Knob; KNOBS],
    mean: [f32; KNOBS],
    spread: f32,
    /// The generation so far.
    results: Vec<(Score, [f32; KNOBS])>,
    running: [f32; KNOBS],
}

impl<const KNOBS: usize> Race<KNOBS> {
    pub(super) fn new(knobs: [Knob; KNOBS]) -> Self {
        Self {
            knobs,
            mean: [0.0; KNOBS],
            spread: FIRST_SPREAD,
            results: Vec::new(),
            running: [0.0; KNOBS],
        }
    }

    pub(super) fn is_between_generations(&self) -> bool {
        self.results.is_empty()
    }

    /// The guide of the generation's next beam.
    pub(super) fn entrant(&mut self, random: &mut Random) -> [f32; KNOBS] {
        self.running = match self.results.len() % 2 {
            0 => self.draw(self.spread, random),
            _ => std::array::from_fn(|knob| 2.0 * self.mean[knob] - self.running[knob]),
        };
        self.values(self.running)
    }

    /// Takes that beam's result; the lower, the better.
    pub(super) fn finish(&mut self, score: Score) {
        self.results.push((score, self.running));
        if self.results.len() < GENERATION {
            return;
        }
        self.results.sort_by_key(|&(score, _)| score);
        if self.results[0].0 < self.results[GENERATION - 1].0 {
            for (knob, mean) in self.mean.iter_mut().enumerate() {
                let pull = self
                    .results
                    .iter()
                    .zip(PULLS)
                    .map(|((_, guide), pull)| pull * (guide[knob] - *mean));
                *mean = ((*mean + pull.sum::<f32>()) * (1.0 - RETURN)).clamp(-3.0, 3.0);
            }
            self.spread = (self.spread * NARROWING).max(LEAST_SPREAD);
        }
        self.results.clear();
    }

    /// The best guide so far.
    pub(super) fn mean(&self) -> [f32; KNOBS] {
        self.values(self.mean)
    }

    /// A guide near the best so far, for a beam outside the generations: `share` of the spread from it.
    pub(super) fn favourite(&self, share: f32, random: &mut Random) -> [f32; KNOBS] {
        self.values(self.draw(share * self.spread, random))
    }

    fn draw(&self, spread: f32, random: &mut Random) -> [f32; KNOBS] {
        // The sum of three is near enough to a normal distribution, and has its variance of 1.
        self.mean
            .map(|mean| mean + spread * (0..3).map(|_| random.random_range(-1.0..1.0)).sum::<f32>())
    }

    fn values(&self, powers: [f32; KNOBS]) -> [f32; KNOBS] {
        std::array::from_fn(|knob| {
            self.knobs[knob].usual * libm::powf(self.knobs[knob].spread, powers[knob])
        })
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;

    #[test]
    fn a_weight_is_found_two_orders_of_magnitude_from_its_usual_value() {
        for best in [0.01_f32, 100.0] {
            let (mut race, mut random) =
                (Race::new([Knob::new(1.0, 8.0); 2]), Random::seed_from_u64(1));
            for _ in 0..20 * GENERATION {
                let [weight, _] = race.entrant(&mut random);
                race.finish((0, (libm::logf(weight / best).abs() * 1e3) as u128));
            }
            let [found, _] = race.favourite(0.0, &mut random);
            assert!((0.5..2.0).contains(&(found / best)), "{found}");
        }
    }
}
