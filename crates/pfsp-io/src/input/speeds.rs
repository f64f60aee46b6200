//! The speeds of stations, which become a time for each job on each of them.

use pfsp_core::TimeUnit;
use pfsp_core::internal::Speeds;
use pfsp_core::internal::parts::Part;
use pfsp_settings::{Cause, Doubt, DoubtKind, Error, Setting, Settings, phrase};
use pfsp_text::internal::number::{self, usual_mark};
use pfsp_text::internal::{Account, Amount, Draft, Value, quoted};

use super::line::machine_names;

/// The share of a time that rounding may change, before a finer tick is taken.
const MOST_ROUNDING: f64 = 0.01;
/// A tick gets up to so many more decimal places, if that makes all times exact.
const PLACES_TO_BE_EXACT: u32 = 2;

/// The settings have the last word over the `speeds` of an earlier plan.
pub(super) fn add_speeds(
    draft: &mut Draft,
    mut speeds: Speeds,
    settings: &Settings,
    account: &mut Account,
) -> Result<(), Error> {
    let (names, stations) = (machine_names(draft), |machine| draft.stations(machine));
    for ((machine, only), speed) in
        names.station_values(Setting::Speed, &settings.line.speed, stations, speed)?
    {
        let meant = only.map_or(0..stations(machine), |station| station..station + 1);
        speeds.extend(meant.map(|station| ((machine, station), speed)));
    }
    speeds.retain(|_, speed| *speed != 1.0);
    let listed = draft.station_times();
    let time = |index @ [job, machine, _]: [usize; 3]| {
        listed.get(&index).copied().unwrap_or_else(|| draft.get(Part::Times, &[job, machine]))
    };
    for (machine, differ) in have_own_times(draft).into_iter().enumerate() {
        if differ && speeds.keys().any(|&(own, _)| own == machine) {
            speeds.retain(|&(own, _), _| own != machine);
            let why = format!(
                " has no effect on {}, whose stations have times of their own.",
                quoted(&draft.machine_label(machine))
            );
            account.warn(Doubt::new(DoubtKind::LeftOut, phrase![Setting::Speed, why]));
        }
    }

    let mut work = Vec::new();
    for (&(machine, station), &speed) in &speeds {
        for index in (0..draft.size.jobs).map(|job| [job, machine, station]) {
            if let Value::Time(time @ Amount { digits: 1.., .. }) = time(index) {
                work.push((index, time, speed));
            }
        }
    }
    draft.speeds_used.extend(speeds);
    let Some(tick) = work.first().map(|(_, time, _)| tick_for(time.unit, &work, account)) else {
        return Ok(());
    };
    work.into_iter().try_for_each(|(index, time, speed)| {
        draft
            .set_station_time(index, at_speed(time, speed, tick))
            .map_err(|error| error.in_setting(Setting::Speed))
    })
}

/// By machine: whether some job takes another time on one of its stations than on another.
pub(super) fn have_own_times(draft: &Draft) -> Vec<bool> {
    let mut differ = vec![false; draft.size.machines];
    for ([job, machine, _], time) in draft.station_times() {
        let first = draft.get(Part::Times, &[job, machine]).time();
        differ[machine] |= time != Value::Blank && time.time().size() != first.size();
    }
    differ
}

/// Work takes at least a tick.
pub(super) fn at_speed(time: Amount, speed: f64, tick: TimeUnit) -> Amount {
    let digits = ticks(time, speed, tick).round() as u64;
    Amount { digits: digits.max(time.digits.min(1)), unit: tick }
}

fn speed(text: &str) -> Result<f64, Error> {
    let (digits, scale) =
        text.strip_suffix('%').map_or((text, 1.0), |digits| (digits.trim(), 0.01));
    match number::value(digits, usual_mark(digits)) {
        Ok(speed) if speed > 0.0 => Ok(speed * scale),
        _ => {
            let problem =
                "a speed is a number above 0, such as 1.5. For a station that does not work, use ";
            Err(Error::invalid(phrase![problem, Setting::Down, "."]).because(Cause::Value))
        }
    }
}

fn ticks(time: Amount, speed: f64, tick: TimeUnit) -> f64 {
    time.size() / speed / Amount { digits: 1, unit: tick }.size()
}

/// The coarsest in which the times are exact, or else nearly so. It is no coarser than their `own`.
fn tick_for(own: TimeUnit, work: &[([usize; 3], Amount, f64)], account: &mut Account) -> TimeUnit {
    let finer = |more: u32| match own.clock_unit() {
        Some(_) => (more < 2).then_some(if more == 0 { own } else { TimeUnit::SECONDS }),
        None => TimeUnit::decimal(own.places() + more).ok(),
    };
    let fits = |tick: TimeUnit, share: f64| {
        let mut exact = work.iter().map(|&(_, time, speed)| ticks(time, speed, tick));
        exact.all(|ticks| (ticks - ticks.round()).abs() <= share * ticks)
    };
    if let Some(tick) = (0..=PLACES_TO_BE_EXACT).map_while(finer).find(|&tick| fits(tick, 1e-12)) {
        return tick;
    }
    let all = || (0..=2 * PLACES_TO_BE_EXACT).map_while(finer);
    let tick = all().find(|&tick| fits(tick, MOST_ROUNDING)).or(all().last()).unwrap_or(own);
    account.conversions.push(format!("times at other speeds rounded to {}", tick.format(1)));
    tick
}
