use pfsp_plan::Doubt;

use crate::words::{Labels, bare, sentence};

/// Why a request has no answer. It is displayed in the page's words.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file or a setting was refused, or a search could not begin.
    #[error("{}", sentence(&.0.worded(&Labels)))]
    Plan(pfsp_plan::Error),
    /// The request itself is at fault.
    #[error("The page made a request that pfsp does not understand: {0}")]
    Request(#[from] serde_json::Error),
    /// It needs a sheet.
    #[error("Choose a sheet of orders first.")]
    NoSheet,
    /// The page itself has a reason, which is a whole sentence.
    #[error("{0}")]
    Refused(String),
}

impl Error {
    pub(crate) fn doubts(&self) -> Vec<Doubt> {
        if let Self::Plan(error) = self { error.doubts() } else { Vec::new() }
    }

    /// Only its first cause, for where no button offers a remedy.
    pub(crate) fn without_remedies(self) -> Self {
        self.doubts().first().map_or(self, |doubt| Self::Refused(bare(doubt)))
    }
}

impl From<pfsp_plan::Error> for Error {
    fn from(error: pfsp_plan::Error) -> Self {
        Self::Plan(error)
    }
}

impl From<pfsp_io::Error> for Error {
    fn from(error: pfsp_io::Error) -> Self {
        Self::Plan(error.into())
    }
}

impl From<pfsp_core::Error> for Error {
    fn from(error: pfsp_core::Error) -> Self {
        Self::Plan(error.into())
    }
}
