//! Due dates and release dates: lengths of time from the start, times of day, or dates.

use pfsp_core::calendar::jiff::SignedDuration;
use pfsp_core::calendar::{Calendar, DateOrder, Moment};

use super::scale::{Amounts, Scale};
use crate::input::account::Account;
use crate::input::table::cell::{Cell, Form, Measure, median};
use crate::input::table::layout::{Layout, Series};
use crate::input::table::line::Role;
use crate::input::units::Unit;
use crate::text::quoted;
use crate::{Error, Reader};

const DAY: f64 = 86_400.0;
/// Nothing is due at a time of day before this.
const EARLY_MORNING: f64 = 6.0 * 3600.0;
/// Due dates that are all this many times the whole plan's work are something else, such as date serials.
const FAR_AWAY: f64 = 20.0;

pub(super) struct Dates<'s, 'a> {
    series: &'s Series<'a>,
    /// 0 for a job that has none.
    pub(super) amounts: Amounts,
    pub(super) given: Vec<bool>,
    /// As they were stated, where they were dates or times of day.
    pub(super) moments: Vec<Option<Moment>>,
}

/// That time of the plan's first day, unless the plan starts later.
pub(in crate::input) fn time_of_day(calendar: &Calendar, seconds: f64) -> Option<Moment> {
    let midnight = Moment::from(calendar.start().date()).to_datetime();
    let moment = midnight.checked_add(SignedDuration::from_secs(seconds as i64)).ok()?;
    (seconds <= DAY && moment >= calendar.start().to_datetime()).then(|| moment.into())
}

impl<'s, 'a> Dates<'s, 'a> {
    pub(super) fn read(
        series: &'s Series<'a>,
        layout: &Layout<'_>,
        options: &Reader,
        account: &mut Account,
    ) -> Result<Self, Error> {
        let is_due = series.line.role == Role::Due;
        let mut moments = read_moments(series, options)?;
        let mut pending = moments.iter();
        let mut amounts = Amounts::read(series, |cell| {
            let overdue = cell.text().strip_prefix(['-', '\u{2212}']).filter(|_| is_due);
            if pending.next().is_some_and(Option::is_some) || cell.is_blank() {
                return Ok(Measure::ZERO);
            }
            let measure = cell.measure_text(
                overdue.unwrap_or(cell.text()),
                layout.mark,
                series.stated(cell),
            )?;
            Ok(Measure {
                value: if overdue.is_some() { -measure.value } else { measure.value },
                ..measure
            })
        })?;
        let reading = read_times_of_day(series, &amounts, &mut moments, options, account);
        let what = if is_due { "due dates" } else { "release dates" };
        account.sources.push(format!("{what} from {}{reading}", series.title()));

        for (measure, moment) in amounts.measures.iter_mut().zip(&moments) {
            if let Some((calendar, &moment)) = options.calendar.as_ref().zip(moment.as_ref()) {
                let seconds = if is_due {
                    calendar.seconds_by(moment)
                } else {
                    calendar.seconds_to(moment).max(0)
                };
                *measure = Measure { value: seconds as f64, form: Form::Dated };
            }
        }
        let is_in_days =
            |it: &Measure| matches!(it.form, Form::In(Unit::Days) | Form::Worded(Unit::Days));
        let times_are_days =
            layout.machines.iter().all(|it| it.times.line.heading.unit.unit() == Some(Unit::Days));
        if amounts.measures.iter().any(is_in_days) && !times_are_days && !series.line.is_stated {
            let (title, name, flag) = (series.title(), series.argument(), flag(series));
            return Err(Error::ambiguous(format_args!(
                "{title} is in days, and a working day has no one length. Write dates and give --start, or leave it out with --ignore {name}. For days of 24 working hours, use {flag} {name}."
            )));
        }
        let given = series.cells().map(|cell| !cell.is_blank()).collect();
        Ok(Self { series, amounts, given, moments })
    }

    /// Stops at due dates that cannot be in the unit of the times, such as days or week numbers.
    pub(super) fn check_size(&self, times: &[Amounts], scale: &Scale) -> Result<(), Error> {
        let jobs = (0..self.given.len()).filter(|&job| self.given[job]);
        let work = |job: usize| {
            times.iter().map(|machine| scale.value(machine.measures[job])).sum::<f64>()
        };
        let dates = || jobs.clone().map(|job| scale.value(self.amounts.measures[job]));
        let all_work: f64 = (0..self.given.len()).map(work).sum();
        let why = if self.series.line.is_stated || !self.amounts.was_plain {
            return Ok(());
        } else if median(jobs.clone().map(work))
            .is_some_and(|work| dates().all(|date| (0.0..work / 3.0).contains(&date)))
        {
            "far shorter than the jobs' work"
        } else if dates().all(|date| date > FAR_AWAY * all_work && date > 10_000.0) {
            "far longer than all the work"
        } else {
            return Ok(());
        };
        let (title, name) = (self.series.title(), self.series.argument());
        Err(Error::ambiguous(format_args!(
            "the due dates in {title} are {why}, so they may be in another unit. Put it in the heading, as in \"Due (h)\", or write dates and give --start. If they are in the unit of the times, use --due {name}; to leave them out, --ignore {name}."
        )))
    }
}

fn flag(series: &Series<'_>) -> &'static str {
    if series.line.role == Role::Due { "--due" } else { "--release" }
}

/// The cells that are dates. One that can be read only one way settles the others.
fn read_moments(series: &Series<'_>, options: &Reader) -> Result<Vec<Option<Moment>>, Error> {
    let near = options.calendar.as_ref().map(|calendar| calendar.start().date());
    let is_compact = |cell: &Cell<'_>| {
        let moment = cell.text().parse::<Moment>().ok().zip(near);
        moment.is_some_and(|(moment, near)| moment.date().year().abs_diff(near.year()) < 10)
    };
    let is_date = |cell: &Cell<'_>| !cell.is_blank() && (!cell.is_numeric() || is_compact(cell));
    let order = options.dates.or_else(|| {
        series.cells().filter(is_date).find_map(|cell| DateOrder::implied_by(cell.text()))
    });
    let mut moments = series.read(|cell| {
        let Some(text) = is_date(&cell).then(|| cell.text()) else { return Ok(None) };
        match (Moment::parse(text, order, near), near) {
            (moment, Some(_)) => moment.map(Some).map_err(Error::date),
            _ => Err(Error::ambiguous(format_args!(
                "{} is not a time. For dates, say when the plan begins with --start.",
                quoted(text)
            ))),
        }
    })?;
    // Exports write bare dates with the time 00:00.
    let has_time = |moment: &Moment| moment.time().is_some_and(|time| time != Default::default());
    if !moments.iter().flatten().any(has_time)
        && !series.cells().any(|cell| cell.text().contains("24:00"))
    {
        moments.iter_mut().flatten().for_each(|moment| *moment = moment.date().into());
    }
    Ok(moments)
}

/// `14:00` is a time of the first day if the plan has a start, and all such cells lie after it.
/// Returns what to say about it.
fn read_times_of_day(
    series: &Series<'_>,
    amounts: &Amounts,
    moments: &mut [Option<Moment>],
    options: &Reader,
    account: &mut Account,
) -> &'static str {
    let is_clock =
        |measure: &Measure| matches!(measure.form, Form::Clock { .. }) && measure.value != 0.0;
    let seconds = || amounts.measures.iter().filter(|it| is_clock(it)).map(|measure| measure.value);
    if seconds().next().is_none() || !seconds().all(|seconds| (0.0..=DAY).contains(&seconds)) {
        return "";
    }
    let calendar = options.calendar.as_ref();
    if let Some(calendar) =
        calendar.filter(|it| seconds().all(|seconds| time_of_day(it, seconds).is_some()))
    {
        for (moment, measure) in
            moments.iter_mut().zip(&amounts.measures).filter(|(_, it)| is_clock(it))
        {
            *moment = time_of_day(calendar, measure.value);
        }
        return ", as times of the first day";
    }
    if seconds().all(|seconds| seconds >= EARLY_MORNING) && !series.line.is_stated {
        let advice = if calendar.is_some() {
            "Some lie before the start, so write their dates too"
        } else {
            "If they are, say when the plan begins with --start"
        };
        account.warn(format!(
            "{} was taken as working time from the start of the plan, but may have times of day. {advice}; if not, confirm it with {} {}.",
            series.title(),
            flag(series),
            series.argument()
        ));
    }
    ", as working time from the start"
}
