//! What ties a result to its instance.

use pfsp_core::Instance;
use sha2::{Digest, Sha256};

use super::parts::{self, Part};

/// Identifies a shop by all that decides its schedules: times, set-ups, release dates, ready
/// times and rules. Names, due dates and weights play no part.
///
/// It is `sha256:` and the first 32 hex digits of the hash of `"n m"` followed, job by job, by a
/// space and each time as [`TimeUnit::number`](pfsp_core::TimeUnit::number) writes it. The rest
/// follow in the same way, each after a space and its JSON key: see `docs/formats.md`.
pub fn fingerprint(instance: &Instance) -> String {
    let size = format!("{} {}", instance.jobs(), instance.machines());
    let mut parts = vec![(size.as_str(), parts::times(instance))];
    let setups = instance.setups();
    let families_matter = setups.depends_on_sequence() || setups.initial().is_some();
    parts.extend(
        parts::timing(instance)
            .into_iter()
            .filter(|(key, _)| *key != "families" || families_matter),
    );
    hash(instance, &parts)
}

/// Identifies the due dates and weights in the same way, if there are due dates.
pub fn due_fingerprint(instance: &Instance) -> Option<String> {
    instance.due_dates().map(|_| hash(instance, &parts::lateness(instance)))
}

fn hash(instance: &Instance, parts: &[(&str, Part<'_>)]) -> String {
    let mut hash = Sha256::new();
    for (index, (key, part)) in parts.iter().enumerate() {
        hash.update(if index == 0 { "" } else { " " });
        hash.update(key);
        part.for_each_row(instance.unit(), " ", |values| {
            [" ", values].iter().for_each(|text| hash.update(text))
        });
    }
    hash.finalize()[..16].iter().fold("sha256:".into(), |text, byte| format!("{text}{byte:02x}"))
}
