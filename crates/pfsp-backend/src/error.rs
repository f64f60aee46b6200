use std::ops::Range;
use std::sync::Arc;

use pfsp_core::{Feature, ObjectivePair};

/// Why a backend could not answer.
#[derive(Debug, Clone, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum BackendError {
    #[error("{feature:?} are unsupported by the {backend} backend")]
    Unsupported { backend: String, feature: Feature },
    #[error(transparent)]
    Model(#[from] pfsp_core::Error),
    #[error("the source positions {sources:?} do not lie in a sequence of {jobs} jobs")]
    Sources { sources: Range<usize>, jobs: usize },
    #[error("the query has allowed targets for {found} positions, but the sequence has {expected}")]
    Targets { expected: usize, found: usize },
    #[error("at least one of the two weights must be above zero")]
    ZeroWeights,
    #[error("the weights are for the objectives {found}, but the instance's are {expected}")]
    Objectives { expected: ObjectivePair, found: ObjectivePair },
    #[error("the order in row {row}, counted from 0, is wrong: {fault}")]
    Order {
        row: usize,
        #[source]
        fault: pfsp_core::Error,
    },
    /// A failure of the backend's own, such as a lost device. Downcast it for the details.
    #[error("{0}")]
    Device(Arc<dyn std::error::Error + Send + Sync>),
}

impl BackendError {
    /// Wraps a backend's own error.
    pub fn device(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Device(Arc::from(error.into()))
    }
}
