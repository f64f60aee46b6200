use pfsp_core::ObjectivePair;
use pfsp_settings::{Doubt, DoubtKind, Flags, Place, Setting, Wording};

/// Why fronts cannot be compared. It is displayed with the flags of the `pfsp` command.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    #[error(transparent)]
    File(#[from] pfsp_results::Error),
    #[error("{folder}: {why}")]
    Folder { folder: String, why: String },
    #[error("{front}: it belongs to another instance than {other}")]
    OtherInstance { front: String, other: String },
    #[error("{}", self.worded(&Flags))]
    OtherObjectives { front: String, own: ObjectivePair, other: String, others: ObjectivePair },
    #[error("{}", self.worded(&Flags))]
    Swapped { front: String, pair: ObjectivePair },
    #[error("{}", self.worded(&Flags))]
    Unit { front: String },
    #[error("{}", self.worded(&Flags))]
    TooFine { front: String },
    #[error("the ideal point must be below the nadir point in both objectives")]
    Bounds,
    #[error("no instance has fronts in all of the folders")]
    NoSharedInstance,
}

impl Error {
    /// For an error that a setting can mend, the same as data.
    pub fn doubt(&self) -> Option<Doubt> {
        let (front, doubt) = match self {
            Self::File(error) => return error.doubts().first().cloned(),
            Self::OtherObjectives { front, own, other, others } => {
                let problem =
                    format!("its objectives are {own}, but those of {other} are {others}.");
                let pairs = [own, others].map(ObjectivePair::to_string);
                (
                    front,
                    Doubt::new(DoubtKind::Contradiction, problem).offer_each(
                        "say which to use",
                        Setting::Objectives,
                        pairs,
                    ),
                )
            }
            Self::Swapped { front, pair } => {
                let ([first, second], keys) = (
                    pair.both().map(|objective| objective.label()),
                    pair.both().map(|objective| objective.key()),
                );
                let problem = format!(
                    "its columns seem to be the wrong way round, since the {first} comes first and the {second} second."
                );
                let doubt = Doubt::new(DoubtKind::Contradiction, problem)
                    .offer("turn them", Setting::Swap.to(front));
                (
                    front,
                    doubt.remark(format!(
                        "If they are right, put the line \"{}\" above them.",
                        keys.join(" ")
                    )),
                )
            }
            Self::Unit { front } => (
                front,
                ask_unit(
                    "it has plain numbers, and the other fronts have both minutes and seconds."
                        .into(),
                ),
            ),
            _ => return None,
        };
        Some(doubt.at(Place::of_file(front)))
    }

    /// The message, with each setting as `wording` spells it.
    pub fn worded(&self, wording: &dyn Wording) -> String {
        self.doubt().map_or_else(|| self.to_string(), |doubt| doubt.phrase().worded(wording))
    }
}

pub(crate) fn ask_unit(problem: String) -> Doubt {
    let units = ["minutes", "hours", "seconds"];
    Doubt::new(DoubtKind::Unit, problem).offer_each("say what they count", Setting::Unit, units)
}
