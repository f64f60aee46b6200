use pfsp_core::ObjectivePair;

/// Why fronts cannot be compared. Messages name options as the `pfsp` command spells them.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Error {
    #[error(transparent)]
    File(#[from] pfsp_io::Error),
    #[error("{folder}: {why}")]
    Folder { folder: String, why: String },
    #[error("{front}: it belongs to another instance than {other}")]
    OtherInstance { front: String, other: String },
    #[error(
        "{front}: its objectives are {own}, but those of {other} are {others}. Say which to use with --objectives."
    )]
    OtherObjectives { front: String, own: ObjectivePair, other: String, others: ObjectivePair },
    #[error(
        "{front}: its columns seem to be the wrong way round, since the {} comes first and the {} second. Turn them with --swap {front:?}; if they are right, put the line \"{} {}\" above them.",
        pair.first().label(), pair.second().label(), pair.first().key(), pair.second().key()
    )]
    Swapped { front: String, pair: ObjectivePair },
    #[error(
        "{front}: it has plain numbers, and the other fronts have both minutes and seconds. Say which it counts with --unit."
    )]
    Unit { front: String },
    #[error(
        "{front}: its values are finer than the instance's times, so it is not that instance's"
    )]
    TooFine { front: String },
    #[error("the ideal point must be below the nadir point in both objectives")]
    Bounds,
    #[error("no instance has fronts in all of the folders")]
    NoSharedInstance,
}
