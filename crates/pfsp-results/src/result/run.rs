use serde::{Deserialize, Serialize};

/// How a front was found: the `run` of a result file. Start from the default, and set the fields.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct RunInfo {
    /// `auto`, `tabu` or `merge`.
    pub algorithm: String,
    /// The backend's name.
    pub backend: String,
    /// The seed.
    pub seed: u64,
    /// The number of threads.
    pub threads: usize,
    /// The iterations made.
    pub iterations: u64,
    /// The wall time.
    pub seconds: f64,
    /// Why the search ended, or `running` in a file saved on the way.
    pub stopped_by: String,
    /// Whether the front is proved to be the exact one.
    pub proved: bool,
    /// Whether a proof that did not end got as far as the first objective's optimum.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub first_end_proved: bool,
    /// Whether it kept to single orders, though the instance allows overtaking.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub single_orders: bool,
    /// What was said to mean in the sheet that a job skips a machine: `empty`, `zero` or both.
    /// Planning again reads the next sheet alike.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub skip: Vec<String>,
    /// The jobs that were kept at the head of every order, counted from 1. A proof holds among such orders.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub first: Vec<usize>,
    /// The point of the front that was chosen, counted from 1. Planning again takes it as followed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub chosen: Option<usize>,
    /// For a run of a benchmark campaign, the settings that all its runs share.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub campaign: Option<String>,
}
