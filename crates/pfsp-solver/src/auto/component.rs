//! What the default strategy is made of, so that a benchmark can leave each out.

/// One of its searches, or a weight in the forward beams' guide.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[allow(missing_docs, reason = "hidden, and named as in the docs")]
pub enum Component {
    Construction,
    ForwardBeam,
    SegmentBeam,
    TwoEndedBeam,
    Greedy,
    Annealing,
    Tabu,
    LocalSearch,
    /// By its name in the guide. One that is left out is not tuned, and stays at a neutral value.
    Weight(&'static str),
}
