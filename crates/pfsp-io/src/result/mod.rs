//! Result files: a front, with what ties it to its instance.

mod read;
mod write;

use pfsp_core::Instance;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

pub use read::FrontFile;
pub use write::{result_csv, result_json};

/// The `format_version` that this release writes. It reads this one and all before it.
pub const FORMAT_VERSION: u32 = 1;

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
    /// For a run of a benchmark campaign, the settings that all its runs share.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub campaign: Option<String>,
}

/// Identifies an instance by its size and the values of its times; names play no part.
///
/// It is `sha256:` and the first 32 hex digits of the hash of `"n m"` followed, job by job, by a
/// space and each time as [`TimeUnit::number`](pfsp_core::TimeUnit::number) writes it.
pub fn fingerprint(instance: &Instance) -> String {
    let mut hash = Sha256::new();
    hash.update(format!("{} {}", instance.jobs(), instance.machines()));
    for &time in instance.times() {
        hash.update(" ");
        hash.update(instance.unit().number(time.into()));
    }
    hash.finalize()[..16].iter().fold("sha256:".into(), |text, byte| format!("{text}{byte:02x}"))
}
