//! An instance as the kernels read it.

use pfsp_core::{Feature, Instance};

use crate::abi::terms;

pub(crate) fn supports(feature: Feature) -> bool {
    use Feature::{DueDates, JobWeights, MachineReadyTimes, ReleaseDates, SetupTimes};
    matches!(feature, SetupTimes | ReleaseDates | MachineReadyTimes | DueDates | JobWeights)
}

/// Whether the instance needs the kernels for a line.
pub(crate) fn is_line(instance: &Instance) -> bool {
    instance.required_features().next().is_some()
}

/// Where the jobs' terms begin: after the times and the ready times.
pub(crate) fn terms_start(instance: &Instance) -> usize {
    instance.times().len() + 2 * instance.machines()
}

/// The times; and for a line, the ready times, the jobs' terms and the rows of set-ups.
pub(crate) fn words(instance: &Instance) -> Vec<u32> {
    let mut words: Vec<u32> = instance.times().iter().copied().collect();
    if !is_line(instance) {
        return words;
    }
    let (machines, setups) = (instance.machines(), instance.setups());
    let halves = |value: u64| [value as u32, (value >> 32) as u32];
    words.extend((0..machines).flat_map(|machine| halves(instance.ready_time(machine))));
    let zeros = terms_start(instance) + instance.jobs() * terms::WORDS as usize;
    words.resize(zeros + machines, 0);

    let mut add_rows = |rows: &[u32]| {
        let start = if rows.is_empty() { zeros } else { words.len() };
        words.extend_from_slice(rows);
        start as u32
    };
    let from: Vec<u32> = (0..setups.family_count())
        .map(|family| add_rows(setups.changeovers_from(family)))
        .collect();
    let rows: Vec<[u32; 2]> =
        (0..instance.jobs()).map(|job| setups.parts(None, job).map(&mut add_rows)).collect();
    let records = words[terms_start(instance)..].chunks_exact_mut(terms::WORDS as usize);
    for (job, (record, [initial, own])) in records.zip(rows).enumerate() {
        let family = setups.family(job);
        let to = if setups.depends_on_sequence() { family * machines } else { 0 };
        let fields: [(u32, &[u32]); 7] = [
            (terms::RELEASE, &halves(instance.release_date(job))),
            (terms::DUE, &halves(instance.due_date(job).unwrap_or(0) as u64)),
            (terms::WEIGHT, &[instance.tardiness_weight(job)]),
            (terms::OWN_SETUPS, &[own]),
            (terms::INITIAL_SETUPS, &[initial]),
            (terms::CHANGE_FROM, &[from[family]]),
            (terms::CHANGE_TO, &[to as u32]),
        ];
        for (index, field) in fields {
            record[index as usize..][..field.len()].copy_from_slice(field);
        }
    }
    words
}
