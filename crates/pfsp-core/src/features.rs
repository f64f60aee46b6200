//! What an instance has beyond the plain flow shop, and which objectives follow from that.

use crate::{Error, Instance, Objective, ObjectivePair};

/// An addition to the plain flow shop that changes how an order is evaluated.
///
/// Backends are asked about each of [`Instance::required_features`], so one that was written before
/// a feature refuses it instead of returning wrong numbers.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Feature {
    /// Machines need time before jobs, in any of the forms of [`Setups`](crate::Setups).
    SetupTimes,
    /// Jobs cannot start before a given time.
    ReleaseDates,
    /// Jobs should end by a given time.
    DueDates,
    /// Machines are not free before a given time.
    MachineReadyTimes,
    /// Some jobs' tardiness counts more than that of others.
    JobWeights,
}

impl Instance {
    /// Chooses the two objectives that searches trade and fronts show. Tardiness needs the due
    /// dates to be given first.
    pub fn with_objectives(mut self, pair: ObjectivePair) -> Result<Self, Error> {
        self.pair = pair;
        self.checked()
    }

    /// The two objectives of its fronts; by default makespan and flow time.
    #[inline]
    pub fn objective_pair(&self) -> ObjectivePair {
        self.pair
    }

    /// The objectives worth reporting: tardiness if there are due dates, and weighted tardiness if
    /// there are weights too or it is one of the pair.
    pub fn objectives(&self) -> impl Iterator<Item = Objective> + Clone {
        Objective::ALL.iter().copied().filter(|&objective| match objective {
            Objective::Makespan | Objective::Flowtime => true,
            Objective::Tardiness => self.due_dates().is_some(),
            Objective::WeightedTardiness => {
                self.pair.second() == objective || self.due_dates().and(self.weights()).is_some()
            }
        })
    }

    /// The additions to the plain flow shop that this instance has.
    pub fn features(&self) -> impl Iterator<Item = Feature> {
        let features = [
            (Feature::SetupTimes, !self.setups().is_empty()),
            (Feature::ReleaseDates, self.release_dates().is_some()),
            (Feature::MachineReadyTimes, self.machine_ready().is_some()),
            (Feature::DueDates, self.due_dates().is_some()),
            (Feature::JobWeights, self.weights().is_some()),
        ];
        features.into_iter().filter_map(|(feature, present)| present.then_some(feature))
    }

    /// Those of its features that bear on its pair of objectives.
    pub fn required_features(&self) -> impl Iterator<Item = Feature> {
        self.features().filter(|feature| match feature {
            Feature::DueDates => self.pair.second().needs_due_dates(),
            Feature::JobWeights => self.pair.second() == Objective::WeightedTardiness,
            _ => true,
        })
    }

    /// Whether the makespans and flow times of its orders are those of its times alone.
    pub fn has_plain_timing(&self) -> bool {
        self.features().all(|feature| matches!(feature, Feature::DueDates | Feature::JobWeights))
    }
}
