use pfsp_settings::{Doubt, DoubtKind, Flags, Setting, Wording};
use pfsp_solver::SearchError;

/// Why there is no plan. It is displayed with the flags of the `pfsp` command.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input or a setting was refused, or an output could not be made.
    #[error(transparent)]
    Input(#[from] pfsp_settings::Error),
    /// Result files do not belong together.
    #[error(transparent)]
    Results(#[from] pfsp_compare::Error),
    /// An order does not fit the instance.
    #[error(transparent)]
    Model(#[from] pfsp_core::Error),
    /// The checker has refused a timetable, which is a fault of pfsp's.
    #[error("pfsp has made a timetable that is wrong, so please report this: {0}")]
    WrongTimetable(String),
    /// The search could not begin.
    #[error("{}", self.worded(&Flags))]
    Search(#[from] SearchError),
    /// The instance must be given beside the results.
    #[error("no file holds the instance's times, which are needed to evaluate the orders")]
    NoInstance,
}

impl Error {
    /// The same as data, if an input or a setting is the cause or the remedy.
    pub fn doubts(&self) -> Vec<Doubt> {
        match self {
            Self::Input(error) => error.doubts().into(),
            Self::Results(error) => error.doubt().into_iter().collect(),
            Self::Search(error) => with_remedies(error).into_iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The message, with each setting as `wording` spells it.
    pub fn worded(&self, wording: &dyn Wording) -> String {
        match self {
            Self::Input(error) => error.worded(wording),
            Self::Results(error) => error.worded(wording),
            Self::Search(error) => with_remedies(error)
                .map_or_else(|| error.to_string(), |doubt| doubt.phrase().worded(wording)),
            _ => self.to_string(),
        }
    }
}

/// Says which settings get round a refusal.
fn with_remedies(error: &SearchError) -> Option<Doubt> {
    let SearchError::TooLargeToProve { memory, .. } = error else { return None };
    let mut doubt = Doubt::new(DoubtKind::Fault, format!("{error}."));
    if memory.is_some() {
        doubt = doubt.offer("allow more", Setting::MemoryLimit);
    }
    Some(doubt.offer("keep some jobs at the head", Setting::First))
}
