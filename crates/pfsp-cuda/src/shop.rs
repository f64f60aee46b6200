//! An instance as the kernels read it.

use pfsp_core::{Feature, Instance};
use pfsp_step::{Job, Line, Part, Stake};

use crate::abi::{machine, rules, terms};

pub(crate) fn supports(feature: Feature) -> bool {
    Feature::OF_THE_STEP.concat().contains(&feature)
}

/// Whether the instance needs the kernels for a line.
pub(crate) fn is_line(instance: &Instance) -> bool {
    instance.required_features().next().is_some()
}

/// Where the jobs' terms begin: after the times and the ready times.
pub(crate) fn terms_start(instance: &Instance) -> usize {
    instance.times().len() + 2 * instance.machines()
}

/// Where the header of the rules begins: after the terms and a row of zeros.
pub(crate) fn rules_start(instance: &Instance) -> usize {
    terms_start(instance) + instance.jobs() * terms::WORDS as usize + instance.machines()
}

fn halves(value: u64) -> [u32; 2] {
    [value as u32, (value >> 32) as u32]
}

/// The times; and for a line, the ready times, the jobs' terms, the rows of set-ups and any rules.
pub(crate) fn words(instance: &Instance) -> Vec<u32> {
    let mut words: Vec<u32> = instance.times().iter().copied().collect();
    if !is_line(instance) {
        return words;
    }
    let (machines, setups) = (instance.machines(), instance.setups());
    words.extend((0..machines).flat_map(|machine| halves(instance.ready_time(machine))));
    let zeros = rules_start(instance) - machines;
    words.resize(rules_start(instance) + rules::WORDS as usize, 0);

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
        let stakes = instance.objective_pair().both().map(|objective| {
            let Stake { from, overdue, weight } = instance.stake(objective, job);
            let [low, high] = halves(from.min(i64::MAX as u64).wrapping_sub(overdue));
            [low, high, weight as u32]
        });
        let fields: [(u32, &[u32]); 6] = [
            (terms::RELEASE, &halves(instance.release_date(job))),
            (terms::STAKES, stakes.as_flattened()),
            (terms::OWN_SETUPS, &[own]),
            (terms::INITIAL_SETUPS, &[initial]),
            (terms::CHANGE_FROM, &[from[family]]),
            (terms::CHANGE_TO, &[to as u32]),
        ];
        for (index, field) in fields {
            record[index as usize..][..field.len()].copy_from_slice(field);
        }
    }
    if instance.has_rules() {
        add_rules(instance, from[0], &mut words);
    }
    words
}

/// `changeovers` is where those from the first family begin.
fn add_rules(instance: &Instance, changeovers: u32, words: &mut Vec<u32>) {
    let (line, setups) = (instance.line(), instance.setups());
    let mut add = |table: &mut dyn Iterator<Item = u32>| {
        let start = words.len() as u32;
        words.extend(table);
        start
    };
    let record = |index: usize| {
        let own = line.machine(index);
        let windows = instance.downtime(index).iter().flat_map(|it| [it.start, it.end]);
        let places =
            own.places.map_or([0, machine::NO_LIMIT], |it| [it.first as u32, it.count as u32]);
        let fields = [
            (machine::STATIONS, [own.stations.first as u32, own.stations.count as u32]),
            (machine::PLACES, places),
            (machine::MAX_WAIT, halves(own.max_wait)),
            (machine::WINDOWS, [add(&mut windows.flat_map(halves)), own.windows as u32]),
        ];
        let mut record = [0; machine::WORDS as usize];
        fields.iter().for_each(|(at, field)| record[*at as usize..][..2].copy_from_slice(field));
        record
    };
    let records: Vec<u32> = (0..instance.machines()).flat_map(record).collect();
    let routes = (0..instance.jobs()).map(|job| line.route(job));
    let [stations, lists] = [Part::Places, Part::Last].map(|part| line.layout().start(part) as u32);
    let header = [
        (rules::BITS, line.rules().into()),
        (rules::STATIONS, stations),
        (rules::PLACES, lists - stations),
        (rules::FAMILY_STRIDE, setups.changeovers_from(0).len() as u32),
        (rules::CHANGEOVERS, changeovers),
        (rules::STATE, add(&mut line.first_state().into_iter().flat_map(halves))),
        (rules::MACHINES, add(&mut records.into_iter())),
        (
            rules::ROUTES,
            add(&mut routes.flat_map(|it| [it.first_machine() as u32, it.trace() as u32])),
        ),
        (rules::LAGS, add(&mut instance.lags().into_iter().flatten().copied())),
        (rules::SKIPS, add(&mut instance.skips().into_iter().flatten().map(|&it| it.into()))),
    ];
    for (index, word) in header {
        words[rules_start(instance) + index as usize] = word;
    }
}
