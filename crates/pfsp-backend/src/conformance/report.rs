use std::fmt;

use pfsp_core::{Feature, Instance};

use crate::Backend;

/// What the suite has checked, and what it has skipped. Display it for a sentence or two.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Report {
    shops: usize,
    /// Each feature, whether the backend supports it, and how many shops required it.
    features: Vec<(Feature, bool, usize)>,
}

impl Report {
    pub(super) fn new(backend: &(impl Backend + ?Sized), shops: &[Instance]) -> Self {
        let row = |&feature: &Feature| {
            let requires = |shop: &&Instance| shop.required_features().any(|own| own == feature);
            (feature, backend.supports(feature), shops.iter().filter(requires).count())
        };
        Self { shops: shops.len(), features: Feature::ALL.iter().map(row).collect() }
    }

    /// On how many shops with this feature the backend was right.
    pub fn shops_with(&self, feature: Feature) -> usize {
        self.features.iter().find(|row| row.0 == feature).map_or(0, |&(.., shops)| shops)
    }

    /// The features that no shop had: the backend does not support them, or others that they come with.
    pub fn skipped(&self) -> Vec<Feature> {
        Feature::ALL.iter().copied().filter(|&feature| self.shops_with(feature) == 0).collect()
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "The backend is right on {} shops.", self.shops)?;
        let reasons =
            [(false, "as unsupported"), (true, "since they come only with unsupported ones")];
        for (is_supported, why) in reasons {
            let skipped = self.features.iter().filter(|row| (row.1, row.2) == (is_supported, 0));
            let names: Vec<String> = skipped.map(|(feature, ..)| format!("{feature:?}")).collect();
            if !names.is_empty() {
                write!(formatter, " Skipped {why}: {}.", names.join(", "))?;
            }
        }
        Ok(())
    }
}
