//! The downtime and the ready times that today's shop takes from the earlier one.

use std::ops::Range;

use pfsp_core::calendar::jiff::ToSpan;
use pfsp_core::calendar::{Calendar, Hours, Moment};
use pfsp_core::internal::parts::Part;
use pfsp_settings::{Doubt, DoubtKind, Error, LineSettings, PerMachine, Setting, phrase};
use pfsp_table::internal::heading_name;
use pfsp_text::internal::machines::Subject;
use pfsp_text::internal::{Account, Amount, Draft, quoted, same_name};

use super::super::hours::stated_downtime;
use super::super::line::{is_none, machine_names};
use super::Replan;

/// A time of day is looked for on so many days before.
const MOST_DAYS_BACK: i64 = 3_660;

impl Replan<'_> {
    /// A time of day that is still `standing` in a workbook means the day on which it was first read.
    pub(in crate::input) fn drop_repeats(
        &self,
        today: &Draft,
        standing: &LineSettings,
        line: &mut LineSettings,
        account: &mut Account,
    ) {
        let mut stays = |setting: Setting, own: &PerMachine, window: String| {
            let is_repeat = (1..=MOST_DAYS_BACK)
                .map_while(|days| self.had(today, own, &window, days))
                .any(|was_down| was_down);
            if is_repeat {
                account.note(phrase![setting.to(own.to_string()), " is that of an earlier day"]);
            }
            !is_repeat
        };
        line.down.retain(|own| {
            !standing.down.contains(own) || stays(Setting::Down, own, own.value.clone())
        });
        line.ready.retain(|pair @ (machine, time)| {
            let own = PerMachine { machine: Some(machine.clone()), value: time.clone() };
            !standing.ready.contains(pair) || stays(Setting::Ready, &own, format!("{time}..{time}"))
        });
    }

    /// Whether the earlier plan had a `window` without a date so many `days` before, or for one without
    /// a length, a machine that came free then. It is `None` before the plan's start.
    fn had(&self, today: &Draft, own: &PerMachine, window: &str, days: i64) -> Option<bool> {
        let (earlier, clock) = (self.earlier, self.earlier.clock()?);
        let [from, to] =
            self.times.dates_of(window).ok().filter(|_| self.times.is_undated(window))?;
        let seconds = |moment: Moment| {
            let before = moment.to_datetime().checked_sub(days.days()).ok()?;
            Some(clock.calendar().seconds_to(before.into()))
        };
        let (is_ready_time, to) = (from == to, u64::try_from(seconds(to?)?).ok()?);
        let from = seconds(from?)?.max(0).unsigned_abs();
        let had = |((machine, station), ()): (Subject, ())| {
            let windows =
                station.map_or(earlier.downtime(machine), |own| earlier.downtime_on(machine, own));
            let mut windows =
                windows.iter().map(|own| clock.seconds(own.start)..clock.seconds(own.end));
            match is_ready_time {
                true => {
                    windows.any(|own| own.end == to)
                        || clock.seconds(earlier.ready_time(machine)) == to
                }
                false => from < to && windows.any(|own| own.start <= from && to <= own.end),
            }
        };
        let (given, stations) = (std::slice::from_ref(own), |machine| earlier.stations(machine));
        let subjects =
            machine_names(today).station_values(Setting::Down, given, stations, |_| Ok(()));
        Some(to > 0 && subjects.ok()?.into_iter().all(had))
    }

    /// Adds the earlier downtime, unless a window that is given anew overlaps it, or the settings
    /// call off what is still to come. A machine that is said to come free later is down until then.
    pub(in crate::input) fn inherit_downtime(
        &self,
        today: &mut Draft,
        down: &[PerMachine],
        account: &mut Account,
    ) -> Result<(), Error> {
        account.warnings.extend(down.iter().filter_map(|own| self.doubt_day(today, own)));
        let (given, now) = (today.windows(), self.now);
        let (names, stations) = (machine_names(today), |machine| today.stations(machine));
        let called_off =
            names.station_values(Setting::Down, down, stations, |text| Ok(is_none(text)))?;
        for machine in 0..today.size.machines {
            for station in [None].into_iter().chain((0..today.stations(machine)).map(Some)) {
                let is_called_off =
                    [None, station].iter().any(|&own| called_off.contains(&((machine, own), true)));
                let given = given.iter().filter(|(own, _)| *own == (machine, station));
                for [from, to] in self.stated_windows(machine, station)? {
                    let overlaps = |[start, end]: &[Amount; 2]| {
                        start.size().max(from.size()) < end.size().min(to.size())
                    };
                    let anew = given
                        .clone()
                        .map(|(_, ends)| *ends)
                        .filter(overlaps)
                        .map(|[start, _]| start);
                    let ends = anew.clone().chain(is_called_off.then_some(now));
                    // What has been stays, unless a new window reaches back into it.
                    let kept = match ends.min_by(|one, other| one.size().total_cmp(&other.size())) {
                        None => to,
                        Some(end) if from.size() >= now.size() || end.size() < now.size() => {
                            continue;
                        }
                        Some(end) => {
                            if end.size() < to.size() {
                                end
                            } else {
                                to
                            }
                        }
                    };
                    today.add_window((machine, station), [from, kept])?;
                }
            }
            if !called_off.iter().any(|((own, _), _)| *own == machine) {
                account.warnings.extend(self.doubt_new_hours(machine));
            }
            let before = self.moment(self.earlier.ready_time(machine), false)?;
            let anew = today.get(Part::MachineReady, &[machine]).time();
            let is_postponed = anew.size() > before.size() && before.size() < now.size();
            if is_postponed && anew.size() > now.size() {
                today.add_window((machine, None), [now, anew])?;
            }
            if is_postponed || anew.digits == 0 {
                today.set(Part::MachineReady, &[machine], before)?;
            }
        }
        Ok(())
    }

    /// A breakdown without a date that is over by the moment may well be tomorrow's.
    fn doubt_day(&self, today: &Draft, own: &PerMachine) -> Option<Doubt> {
        let [from, to] = self.times.window(&own.value).ok()?;
        let is_over = from.size() < to.size() && to.size() <= self.now.size();
        if !is_over || self.had(today, own, &own.value, 0) != Some(false) {
            return None;
        }
        let begins = self.times.dates_of(&own.value).ok()?[0]?.date();
        let on = |day| {
            Setting::Down
                .to(PerMachine { value: format!("{day} {}", own.value), ..own.clone() }.to_string())
        };
        let taken = format!(
            " was taken as downtime on {begins} that is over, and holds up the work of that time."
        );
        let doubt = Doubt::new(DoubtKind::Dates, phrase![Setting::Down.to(own.to_string()), taken]);
        Some(
            doubt
                .offer("confirm it", on(begins))
                .offer("put it on the next day", on(begins.tomorrow().ok()?)),
        )
    }

    /// Downtime is kept in working time, so nothing says how far it reached into hours that were closed.
    fn doubt_new_hours(&self, machine: usize) -> Option<Doubt> {
        let (earlier, clock) = (self.earlier, self.earlier.clock()?);
        let (before, today) = (clock.calendar(), self.times.calendar.as_ref()?);
        if today.has_hours_of(before) {
            return None;
        }
        let (name, all) =
            (heading_name(&earlier.machine_label(machine)), earlier.downtime(machine));
        let own_hours = |calendar: &Calendar| {
            let is_own = |hours: &&Hours| hours.machine().is_some_and(|own| same_name(own, &name));
            calendar.hours().iter().filter(is_own).cloned().collect::<Vec<_>>()
        };
        let in_seconds = |own: &Range<u64>| clock.seconds(own.start)..clock.seconds(own.end);
        let has_other_hours = own_hours(before) != own_hours(today) || before.has_clock_time();
        let may_go_on = |edge: u64| {
            let [close, opening] = [true, false]
                .map(|is_end| self.at_second(edge, is_end).map_or(0.0, |moment| moment.size()));
            let is_in_standstill =
                all.iter().map(in_seconds).any(|own| own.start < edge && edge < own.end);
            opening >= self.now.size() && (close < opening || has_other_hours && is_in_standstill)
        };
        let stated = stated_downtime(earlier, machine).ok()?;
        let mut windows = stated.unwrap_or_else(|| all.iter().map(in_seconds).collect());
        for station in 0..earlier.stations(machine) {
            windows.extend(earlier.station_downtime(machine, station).iter().map(in_seconds));
        }
        let window = windows.iter().find(|own| may_go_on(own.start) || may_go_on(own.end))?;
        let (from, to) = (before.start_at(window.start)?, before.end_at(window.end)?);
        let problem = format!(
            "{} is down from {from} to {to}, as far as the earlier hours reached, and is taken to work in the new hours beside that.",
            quoted(&name)
        );
        Some(Doubt::new(DoubtKind::Dates, problem).offer("give its downtime again", Setting::Down))
    }

    /// The earlier downtime of a machine or of one station, without what came from its own hours.
    fn stated_windows(
        &self,
        machine: usize,
        station: Option<usize>,
    ) -> Result<Vec<[Amount; 2]>, Error> {
        let by_seconds = |own: &Range<u64>| {
            Ok([self.at_second(own.start, false)?, self.at_second(own.end, true)?])
        };
        let by_ticks =
            |own: &Range<u64>| Ok([self.moment(own.start, false)?, self.moment(own.end, true)?]);
        if let Some(station) = station {
            return self.earlier.station_downtime(machine, station).iter().map(by_ticks).collect();
        }
        match stated_downtime(self.earlier, machine)? {
            Some(windows) => windows.iter().map(by_seconds).collect(),
            None => self.earlier.downtime(machine).iter().map(by_ticks).collect(),
        }
    }
}
