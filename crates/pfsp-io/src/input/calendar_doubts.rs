//! Working hours and closed days that hardly do what they were meant to.

use pfsp_core::calendar::jiff::civil::Date;
use pfsp_core::calendar::{Calendar, Hours, Moment, Timing};
use pfsp_core::internal::parts::Part;
use pfsp_core::{Feature, Instance, Order};
use pfsp_settings::{Doubt, DoubtKind, Error, Setting, phrase};
use pfsp_text::internal::{Account, Draft, quoted, same_name};

use super::options::Reader;

/// A list of holidays has those that are over. One that is this many days old has the wrong year.
const LAST_YEAR: i64 = 300;

pub(super) fn check(draft: &Draft, account: &mut Account) {
    let Some(calendar) = &draft.calendar else { return };
    for hours in calendar.hours() {
        let problem = fault_of(hours, calendar);
        let problem =
            problem.map(|fault| format!("the hours {} {fault}", quoted(&hours.to_string())));
        account.warnings.extend(problem.map(|problem| Doubt::new(DoubtKind::Dates, problem)));
    }
    let closed =
        calendar.closed().iter().map(|days| (days.last(), format!("the closing on {days}")));
    let dated = calendar.hours().iter().filter_map(|hours| {
        Some((hours.date()?, format!("the opening on {}", quoted(&hours.to_string()))))
    });
    for (day, what) in closed.chain(dated) {
        match days_before_the_start(day, calendar) {
            ..=0 => {}
            1..LAST_YEAR => account.note(format!("{what} lies before the start")),
            _ => {
                let problem = format!(
                    "{what} lies long before the start, {}. Its year may be wrong.",
                    calendar.start()
                );
                account.warn(Doubt::new(DoubtKind::Dates, problem));
            }
        }
    }
}

/// A timing goes with the start that the settings give.
pub(super) fn check_timing(
    draft: &Draft,
    given: Option<Timing>,
    account: &mut Account,
) -> Result<(), Error> {
    match (given, &draft.calendar) {
        (Some(_), None) => account.note(phrase!["the timing matters only with ", Setting::Start]),
        (Some(timing), Some(own)) if timing != own.timing() => {
            let problem = format!(
                "its times count in a calendar of its own ({own}). Change the timing there."
            );
            return Err(Error::invalid(problem).in_setting(Setting::Timing));
        }
        _ => {}
    }
    Ok(())
}

/// Whether the user has given hours and rules, and not said which time they count.
pub(super) fn is_timing_unsaid(options: &Reader) -> bool {
    let line = &options.settings.line;
    let has_new_rules =
        !(line.lag.is_empty() && line.max_wait.is_empty() && line.unbroken.is_empty());
    options.settings.calendar.timing.is_none()
        && options.calendar.as_ref().is_some_and(|own| own.timing() == Timing::Working)
        && (options.earlier.is_none() || has_new_rules)
}

/// What working time gets wrong, if the line closes before the listed order has ended.
pub(super) fn stopped_time(shop: &Instance) -> Option<Doubt> {
    let effects = [
        (shop.has(Feature::Lags), "a lag does not run on"),
        (shop.has(Feature::MaxWaits), "a job can wait longer than allowed"),
        (shop.part(Part::Unbroken).is_some(), "unbroken work can be cut"),
    ];
    let effects: Vec<&str> = effects.iter().filter(|own| own.0).map(|own| own.1).collect();
    effects.first()?;
    let (clock, makespan) =
        (shop.clock()?, shop.evaluate(&Order::identity(shop.jobs())).ok()?.makespan);
    let from = shop.past().map_or(0, |past| past.now());
    let [start, end] = clock.span(from, makespan.max(from))?.map(Moment::to_datetime);
    let working = clock.seconds(makespan).saturating_sub(clock.seconds(from));
    (end.duration_since(start).as_secs().unsigned_abs() > working).then(|| {
        let problem =
            format!("time stops while the line is closed, so then {}.", effects.join(", and "));
        let doubt = Doubt::new(DoubtKind::Dates, problem)
            .offer("count the clock", Setting::Timing.to("clock"));
        doubt.offer("confirm it", Setting::Timing.to("working"))
    })
}

pub(super) fn days_before_the_start(day: Date, calendar: &Calendar) -> i64 {
    calendar.start().date().duration_since(day).as_hours() / 24
}

fn fault_of(hours: &Hours, calendar: &Calendar) -> Option<String> {
    let is_alike = |other: &&Hours| match (hours.machine(), other.machine()) {
        (Some(own), Some(theirs)) => same_name(own, theirs),
        (own, theirs) => own == theirs,
    };
    let others = calendar.hours().iter().filter(is_alike).filter(|&other| other != hours);
    let with_days =
        others.clone().filter(|other| other.date().is_none() && !other.leaves_days_unsaid());
    let is_unsaid = |weekday| !with_days.clone().any(|other| other.holds_on(weekday));
    if hours.may_lack_pm() {
        Some(
            "run through the night. Write an afternoon as 17:00 or 5pm, and a morning as 5am."
                .into(),
        )
    } else if hours.has_shift_within_another() {
        Some(
            "have a shift within another. For a break, write the hours before it and after it."
                .into(),
        )
    } else if let Some(other) = others.clone().find(|other| hours.is_swallowed_by(other)) {
        let other = quoted(&other.to_string());
        Some(format!(
            "do not take the place of {other}, since hours add up. Give each day its hours only once."
        ))
    } else {
        let other = with_days
            .clone()
            .next()
            .filter(|_| hours.leaves_days_unsaid() && (0..7).any(is_unsaid))?;
        let other = quoted(&other.to_string());
        Some(format!(
            "name no days, and so hold on all seven, unlike {other}. Write their days, or \"daily\"."
        ))
    }
}
