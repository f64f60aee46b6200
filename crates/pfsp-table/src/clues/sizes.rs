//! Lines of another size than the rest. This is what catches headings and labels that no list knows.

use pfsp_text::internal::Unit;
use pfsp_text::internal::assemble::rounding::places_of;

use crate::language::Stated;
use crate::language::words::{self, DELIVERY, MACHINE, READY};
use crate::model::{Clue, Form, Measure, Role, SAMPLE, Table, TableLine, Weight, median};

/// A record's size is judged beside at least this many others.
const ENOUGH_JOBS: usize = 3;
/// It stands out if on every machine it is this many times the longest job, or that share of the shortest.
const OUTLYING: f64 = 4.0;
/// A field this many times the size of the others is hardly a machine. An oven may be a fifth of that.
const FAR_LARGER: f64 = 100.0;
const MUCH_LARGER: f64 = 25.0;
/// A last field this many times the others, and longer than each job's work, looks like due dates.
const LIKE_DUE_DATES: f64 = 5.0;
/// Hours among minutes are at least this much smaller.
const LIKE_HOURS: f64 = 12.0;

/// Rows such as the minutes available stand first or last, and often apart.
pub(super) fn outlying_records(table: &Table) -> Vec<Clue> {
    let (jobs, machines) = (table.jobs(), table.machines());
    let [first, .., before_last, last] = jobs[..] else { return Vec::new() };
    let is_past_gap = |job: &TableLine| {
        job.is_row
            && (table.body.start + 1..=job.index).any(|row| !table.grid.follows_directly(row))
    };
    let clue = |(job, is_apart): (&TableLine, bool)| {
        let ratios = |field: &&TableLine| {
            let own = table.size(job, field).filter(|&size| size > 0.0)?;
            let others = jobs.iter().take(SAMPLE).filter(|other| other.index != job.index);
            let others =
                others.filter_map(|other| table.size(other, field)).filter(|&size| size > 0.0);
            Some([own / others.clone().reduce(f64::max)?, others.reduce(f64::min)? / own])
        };
        let ratios: Vec<[f64; 2]> = machines.iter().map(ratios).collect::<Option<_>>()?;
        let factor = if is_apart { OUTLYING / 2.0 } else { OUTLYING };
        let stands_out = job.is_open()
            && jobs.len() > ENOUGH_JOBS
            && ratios.len() + usize::from(is_past_gap(job)) > 2
            && [0, 1].iter().any(|&side| ratios.iter().all(|ratio| ratio[side] >= factor));
        let (why, apart) = ("it is of another size than all jobs", Role::LeftOut("not a job"));
        stands_out.then(|| match is_apart {
            true => Clue::likely(job, apart, why, &[Role::Times]),
            false => Clue::odd(job, why),
        })
    };
    let is_last_apart = is_past_gap(last) && !is_past_gap(before_last);
    [(first, false), (last, is_last_apart)].into_iter().filter_map(clue).collect()
}

/// A field's times in the sampled jobs, but those of 0.
struct Sample<'t> {
    line: &'t TableLine<'t>,
    measures: Vec<Measure>,
    /// Its median as a number, with durations in minutes; and in seconds, with plain numbers as minutes.
    medians: [f64; 2],
    is_plain: bool,
    /// Plain, and whole.
    is_count: bool,
}

pub(super) fn outlying_fields(table: &Table) -> Vec<Clue> {
    let jobs = table.sample();
    let sample = |line| {
        let measures = jobs.iter().filter_map(|job| table.measure(job, line));
        let measures: Vec<Measure> = measures.filter(|measure| measure.value > 0.0).collect();
        let as_number = |measure: &Measure| match measure.form {
            Form::Plain | Form::In(_) => measure.value,
            _ => measure.value / Unit::Minutes.seconds(),
        };
        let seconds = median(measures.iter().map(|measure| measure.seconds(Unit::Minutes)))?;
        let medians = [median(measures.iter().map(as_number))?, seconds];
        let is_plain = measures.iter().all(|measure| measure.form == Form::Plain);
        let is_count = is_plain && measures.iter().all(|measure| places_of(measure.value) == 0);
        Some(Sample { line, measures, medians, is_plain, is_count })
    };
    let all: Vec<Sample> = table.machines().into_iter().filter_map(sample).collect();
    let open = all.iter().filter(|own| own.line.is_open() && !MACHINE.begins(own.line.name()));
    open.filter_map(|own| outlier(table, own, &all, &jobs)).collect()
}

fn outlier(table: &Table, own: &Sample, all: &[Sample], jobs: &[&TableLine]) -> Option<Clue> {
    let (line, heading) = (own.line, &own.line.heading);
    let others = || all.iter().filter(|other| other.line.index != line.index);
    // The lower middle, so that a second stray field does not hide this one.
    let usual = |axis: usize| median(others().map(|other| -other.medians[axis])).map(f64::abs);
    let ratio = (own.medians[0] / usual(0)?).min(own.medians[1] / usual(1)?);
    let values = || own.measures.iter().map(|measure| measure.value);
    let outlasts_work = || {
        let work = |job| others().filter_map(|other| table.size(job, other.line)).sum::<f64>();
        let later =
            jobs.iter().filter(|job| table.size(job, line).is_some_and(|size| size > work(job)));
        5 * later.count() >= 4 * jobs.len()
    };
    let is_hinted =
        (DELIVERY.is_in(line.name()) || READY.is_in(line.name())) && ratio >= LIKE_DUE_DATES / 2.0;
    let varies = values().fold(0.0, f64::max) >= 1.3 * values().fold(f64::MAX, f64::min);
    let is_outermost =
        [all.first(), all.last()].iter().flatten().any(|end| end.line.index == line.index);
    // Beside two machines, a third outlasts them more easily.
    let far = LIKE_DUE_DATES * if all.len() > 3 { 1.0 } else { 1.5 };
    let like_dates =
        is_hinted || (ratio >= far && is_outermost && varies && all.len() > 2 && jobs.len() > 2);
    let like_codes = own.is_count && values().all(|value| value >= 1000.0);
    let alone_has_decimals = own.is_plain && !own.is_count && others().all(|other| other.is_count);
    let with_units = others().filter(|other| other.line.heading.unit != Stated::Nothing).count();

    let why = if heading.says_only_time()
        && !others().any(|other| other.line.heading.says_only_time())
    {
        "its heading names no machine"
    } else if heading.unit_letter() == Some('m')
        && others().all(|other| other.line.heading.unit_letter().is_none())
    {
        "its \"m\" may be metres"
    } else if own
        .measures
        .iter()
        .all(|measure| matches!(measure.form, Form::In(_) | Form::Worded(_)))
    {
        return None;
    } else if ratio >= FAR_LARGER && jobs.len() > 2 && table.has_header && like_codes {
        let why = "has numbers far larger than the times, such as those of articles";
        return Some(Clue::ask(line, why, &[]).weighing(Weight::Word));
    } else if like_dates && outlasts_work() {
        let why = "each value is longer than its job's other work, as due dates are";
        return Some(Clue::likely(line, Role::Times, why, &[Role::Due, Role::IGNORED]));
    } else if ratio >= MUCH_LARGER && words::stem(line.name()).is_none() {
        "its numbers are much larger than the others"
    } else if own.is_plain && with_units > 1 && 2 * with_units > all.len() {
        "it has no unit, unlike the others"
    } else if 1.0 / ratio >= LIKE_HOURS && alone_has_decimals {
        "its numbers are small and have decimals, as hours among minutes would. A unit in the heading, as in \"Dry (h)\", is converted"
    } else {
        return None;
    };
    Some(Clue::odd(line, why))
}
