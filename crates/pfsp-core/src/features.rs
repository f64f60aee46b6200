//! What an instance has beyond the plain flow shop, and which objectives follow from that.

use crate::{Error, Instance, Objective, ObjectivePair};

/// Declares the enum together with its list, so that no feature can be missing there.
macro_rules! listed {
    ($(#[$about:meta])* pub enum Feature { $($(#[$doc:meta])* $name:ident,)+ }) => {
        $(#[$about])*
        pub enum Feature { $($(#[$doc])* $name,)+ }

        impl Feature {
            /// Every feature. The list grows with new releases.
            pub const ALL: &'static [Self] = &[$(Self::$name),+];
        }
    };
}

listed! {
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
        /// Some jobs do not visit some machines.
        Skips,
        /// Some machines have several stations side by side.
        Stations,
        /// Time passes after some operations, for which no machine is needed.
        Lags,
        /// There is limited room in front of some machines.
        Buffers,
        /// Jobs may wait only so long in front of some machines.
        MaxWaits,
        /// Some machines are down at times.
        Downtime,
        /// Stations and buffers begin as earlier jobs have left them. A search that keeps some jobs first
        /// gives its backend such an instance, which only [`Prefix`](crate::Prefix) can evaluate.
        JobsInProgress,
        /// Some jobs have a fixed timetable: see [`Past`](crate::Past). No backend needs to know this,
        /// since a search gives it only the other jobs.
        Past,
        /// The objectives are none of [`ObjectivePair::BASIC`]: any two of the eight, in either order, or one
        /// alone. It is no part of the shop, and so only among the [required](Instance::required_features) features.
        ExtendedObjectives,
        /// A job's time depends on the station, or it cannot use them all.
        UnlikeStations,
        /// Some stations are down while others of their machine work on.
        StationDowntime,
        /// There are both longest waits and downtime, so work that is put off can run into a window.
        WaitsWithDowntime,
        /// Work on some machine that is down at times cannot pause.
        UnbrokenWork,
    }
}

impl Feature {
    /// Set-ups, dates and weights.
    pub const SETUPS_AND_DATES: &'static [Self] = &[
        Self::SetupTimes,
        Self::ReleaseDates,
        Self::MachineReadyTimes,
        Self::DueDates,
        Self::JobWeights,
    ];
    /// The six rules of a real line. This list will not grow, so a backend can say that it knows them.
    pub const RULES: &'static [Self] =
        &[Self::Skips, Self::Stations, Self::Lags, Self::Buffers, Self::MaxWaits, Self::Downtime];
    /// The two ways in which a machine's stations can differ.
    #[doc(hidden)]
    pub const OF_STATIONS: &'static [Self] = &[Self::UnlikeStations, Self::StationDowntime];
    /// The two ways in which work can have to wait for a time between windows that suits it.
    #[doc(hidden)]
    pub const OF_FITTING: &'static [Self] = &[Self::WaitsWithDowntime, Self::UnbrokenWork];
    /// Those that change the objectives, and not when a job ends.
    #[doc(hidden)]
    pub const OF_OBJECTIVES: &'static [Self] =
        &[Self::DueDates, Self::JobWeights, Self::ExtendedObjectives];
    /// All that the shared step and the tally take into account.
    #[doc(hidden)]
    pub const OF_THE_STEP: [&'static [Self]; 5] = [
        Self::SETUPS_AND_DATES,
        Self::RULES,
        Self::OF_STATIONS,
        Self::OF_FITTING,
        &[Self::JobsInProgress, Self::ExtendedObjectives],
    ];
}

impl Instance {
    /// Chooses the two objectives that searches trade and fronts show. Those about late jobs
    /// need the due dates to be given first.
    pub fn with_objectives(mut self, pair: ObjectivePair) -> Result<Self, Error> {
        self.pair = pair;
        self.checked()
    }

    /// The two objectives of its fronts; by default makespan and flow time.
    #[inline]
    pub fn objective_pair(&self) -> ObjectivePair {
        self.pair
    }

    /// The objectives that outputs list: the makespan, the flow time, those of its pair, tardiness if
    /// there are due dates, and weighted tardiness if there are weights too.
    pub fn objectives(&self) -> impl Iterator<Item = Objective> + Clone {
        Objective::ALL.iter().copied().filter(|&objective| match objective {
            _ if self.pair.has(objective) => true,
            Objective::Makespan | Objective::Flowtime => true,
            Objective::Tardiness | Objective::WeightedTardiness => self.gives_meaning_to(objective),
            _ => false,
        })
    }

    /// Whether it has the due dates, weights or set-ups that an objective is about.
    pub fn gives_meaning_to(&self, objective: Objective) -> bool {
        (!objective.needs_due_dates() || self.due_dates().is_some())
            && (!objective.is_weighted() || self.weights().is_some())
            && (objective != Objective::SetupTime || !self.setups().is_empty())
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
        features
            .into_iter()
            .chain(self.rules.features())
            .filter_map(|(feature, present)| present.then_some(feature))
    }

    /// Those of its features that bear on its pair of objectives, and what that pair asks for itself.
    pub fn required_features(&self) -> impl Iterator<Item = Feature> {
        let of_the_shop = self.features().filter(|feature| match feature {
            Feature::DueDates => self.pair.each().any(Objective::needs_due_dates),
            Feature::JobWeights => self.pair.each().any(Objective::is_weighted),
            _ => true,
        });
        of_the_shop.chain((!self.pair.is_basic()).then_some(Feature::ExtendedObjectives))
    }

    /// Whether it has this feature.
    pub fn has(&self, feature: Feature) -> bool {
        self.features().any(|own| own == feature)
    }

    /// Whether work can have to wait for a time between windows of downtime that suits it.
    #[doc(hidden)]
    pub fn has_work_to_fit(&self) -> bool {
        self.features().any(|feature| Feature::OF_FITTING.contains(&feature))
    }

    /// Whether it requires no feature but those in the `known` lists. A method that is right only for
    /// some shops asks this, and so is not misled by a feature that is added later.
    pub fn requires_only(&self, known: &[&[Feature]]) -> bool {
        self.required_features().all(|feature| known.iter().any(|list| list.contains(&feature)))
    }

    /// Whether the makespans and flow times of its orders are those of its times alone.
    pub fn has_plain_timing(&self) -> bool {
        self.features().all(|feature| matches!(feature, Feature::DueDates | Feature::JobWeights))
    }
}
