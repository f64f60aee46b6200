//! What ties a result to its instance.

use pfsp_core::Instance;
use pfsp_core::internal::parts::{Part, Topic};
use sha2::{Digest, Sha256};

use super::parts::PartText;

/// Identifies a shop by all that decides its schedules: times, set-ups, release dates, ready
/// times and rules. Names, due dates and weights play no part.
///
/// It is `sha256:` and the first 32 hex digits of the hash of `"n m"` followed, job by job, by a
/// space and each time as [`TimeUnit::number`](pfsp_core::TimeUnit::number) writes it. The rest
/// follow in the same way, each after a space and its JSON key: see `docs/formats.md`.
pub fn fingerprint(instance: &Instance) -> String {
    let setups = instance.setups();
    let families_matter = setups.depends_on_sequence() || setups.initial().is_some();
    let matters = |part: &Part| match part {
        Part::Families => families_matter,
        _ => part.form().topic != Topic::Lateness,
    };
    hash(instance, Part::ALL.into_iter().filter(matters))
}

/// Identifies the due dates and weights in the same way, if there are due dates.
pub fn due_fingerprint(instance: &Instance) -> Option<String> {
    instance.due_dates().map(|_| hash(instance, Part::of(Topic::Lateness)))
}

fn hash(instance: &Instance, parts: impl Iterator<Item = Part>) -> String {
    let (mut hash, size) = (Sha256::new(), format!("{} {}", instance.jobs(), instance.machines()));
    let texts = parts.filter_map(|part| Some((part, PartText::of(instance, part)?)));
    for (index, (part, text)) in texts.enumerate() {
        hash.update(if index == 0 { "" } else { " " });
        hash.update(if part == Part::Times { &size } else { part.key() });
        text.for_each_row(|values| [" ", values].iter().for_each(|text| hash.update(text)));
    }
    hash.finalize()[..16].iter().fold("sha256:".into(), |text, byte| format!("{text}{byte:02x}"))
}
