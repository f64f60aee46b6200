//! An instance as the kernels read it.

use std::ops::Range;

use pfsp_core::{Feature, Instance};
use pfsp_step::internal::{Job, Line, List};

use crate::abi::{machine, rules, terms};
use crate::kernels::Kernels;

pub(crate) fn supports(feature: Feature) -> bool {
    Feature::OF_THE_STEP.concat().contains(&feature)
}

/// Where the shop's parts begin. First are the times by job, then the jobs' terms, then a row of
/// zeros, and then the header of the rules.
pub(crate) struct Layout {
    /// The length of a row of times.
    pub(crate) machines: usize,
    pub(crate) terms: usize,
    pub(crate) rules: usize,
}

impl Layout {
    pub(crate) fn of(instance: &Instance) -> Self {
        let machines = Kernels::of(instance).machines;
        let terms = (instance.jobs() * machines).next_multiple_of(4);
        Self { machines, terms, rules: terms + instance.jobs() * terms::WORDS as usize + machines }
    }
}

fn halves(value: u64) -> [u32; 2] {
    [value as u32, (value >> 32) as u32]
}

/// What [`Layout`] lists, and then the rows of set-ups and the tables of any rules.
pub(crate) fn words(instance: &Instance) -> Vec<u32> {
    let (layout, setups) = (Layout::of(instance), instance.setups());
    let (machines, zeros) = (layout.machines, layout.rules - layout.machines);
    let mut words = vec![0; layout.rules + rules::WORDS as usize];
    for (row, times) in words.chunks_mut(machines).zip(instance.times().rows()) {
        row.iter_mut().zip(times).for_each(|(word, &time)| *word = time);
    }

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
    let records = words[layout.terms..].chunks_exact_mut(terms::WORDS as usize);
    for (job, (record, [initial, own])) in records.zip(rows).enumerate() {
        let family = setups.family(job);
        let to = if setups.depends_on_sequence() { family * machines } else { 0 };
        let stakes =
            instance.objective_pair().both().map(|objective| instance.stake(objective, job));
        let dates = stakes.map(|stake| [stake.from, stake.overdue].map(halves));
        let fields: [(u32, &[u32]); 7] = [
            (terms::RELEASE, &halves(instance.release_date(job))),
            (terms::STAKES, dates.as_flattened().as_flattened()),
            (terms::WEIGHTS, &stakes.map(|stake| stake.weight as u32)),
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
        add_rules(instance, layout.rules, from[0], &mut words);
    }
    words
}

/// The header begins at `start`, and the changeovers from the first family at `changeovers`.
fn add_rules(instance: &Instance, start: usize, changeovers: u32, words: &mut Vec<u32>) {
    let (line, setups) = (instance.line(), instance.setups());
    let mut add = |table: &mut dyn Iterator<Item = u32>| {
        let start = words.len() as u32;
        words.extend(table);
        start
    };
    let record = |index: usize| {
        let own = line.machine(index);
        let mut add_windows = |all: &[Range<u64>]| {
            let ends = all.iter().flat_map(|window| [window.start, window.end]);
            [add(&mut ends.flat_map(halves)), all.len() as u32]
        };
        let (windows, mut unlike) = (add_windows(instance.downtime(index)), [0; 2]);
        if own.is_unlike {
            let stations = 0..own.stations.count;
            let lists = stations
                .clone()
                .flat_map(|station| add_windows(instance.downtime_on(index, station)));
            let lists: Vec<u32> = lists.collect();
            let times = (0..instance.jobs()).flat_map(|job| {
                stations
                    .clone()
                    .flat_map(move |station| halves(line.route(job).time_on(index, station)))
            });
            unlike = [add(&mut lists.into_iter()), add(&mut times.into_iter())];
        }
        let places = own
            .places
            .map_or([0, machine::NO_LIMIT], |span| [span.first as u32, span.count as u32]);
        let fields = [
            (machine::STATIONS, [own.stations.first as u32, own.stations.count as u32]),
            (machine::PLACES, places),
            (machine::MAX_WAIT, halves(own.max_wait)),
            (machine::WINDOWS, windows),
            (machine::UNLIKE, unlike),
            (machine::UNBROKEN, [own.is_unbroken.into(), 0]),
        ];
        let mut record = [0; machine::WORDS as usize];
        fields.iter().for_each(|(at, field)| record[*at as usize..][..2].copy_from_slice(field));
        record
    };
    let records: Vec<u32> = (0..instance.machines()).flat_map(record).collect();
    let routes = (0..instance.jobs()).map(|job| line.route(job));
    let [stations, lists] = [List::Places, List::Last].map(|list| line.layout().start(list) as u32);
    let header = [
        (rules::BITS, line.rules().into()),
        (rules::STATIONS, stations),
        (rules::PLACES, lists - stations),
        (rules::FAMILY_STRIDE, setups.changeovers_from(0).len() as u32),
        (rules::CHANGEOVERS, changeovers),
        (rules::MACHINES, add(&mut records.into_iter())),
        (
            rules::ROUTES,
            add(&mut routes.flat_map(|route| [route.first_machine() as u32, route.trace() as u32])),
        ),
        (rules::LAGS, add(&mut instance.lags().into_iter().flatten().copied())),
        (rules::SKIPS, add(&mut instance.skips().into_iter().flatten().map(|&skips| skips.into()))),
    ];
    for (index, word) in header {
        words[start + index as usize] = word;
    }
}
