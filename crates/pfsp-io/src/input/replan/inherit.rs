//! The rules that today's shop takes from the earlier one.

use std::ops::Range;

use pfsp_core::ndarray::indices;
use pfsp_core::{Feature, Instance, Setups};
use pfsp_settings::{Doubt, DoubtKind, Error, Setting};
use pfsp_text::assemble::extras::{Extras, OptionalTicks, ticks_of};
use pfsp_text::names::NameIndex;
use pfsp_text::{Account, Amount, quoted};

use super::super::hours::stated_downtime;
use super::super::line::{is_none, machine_names};
use super::super::times::Times;
use super::Replan;

impl Replan<'_> {
    /// Adds each rule that today's file says nothing about. The settings come later, and have the last word.
    pub(in crate::input) fn inherit_rules(
        &self,
        today: Instance,
        account: &mut Account,
    ) -> Result<Instance, Error> {
        let (earlier, times) = (self.earlier, Times::new(&today, self.options, account.unit));
        let (mut extras, machines) = (Extras::of(&today)?, || 0..today.machines());
        // A shop from a result has a past of its own, which the earlier plan replaces.
        extras.past = None;
        if !today.has(Feature::Stations) {
            extras.stations = Some(machines().map(|it| earlier.stations(it)).collect());
        }
        if !today.has(Feature::Buffers) {
            extras.buffers = Some(machines().map(|it| earlier.buffer(it)).collect());
        }
        if !today.has(Feature::MaxWaits) {
            let waits = extras.max_waits.insert(OptionalTicks::new(&today));
            for wait in machines().map(|it| earlier.max_wait(it)) {
                waits.push_length(wait.map(|it| self.length(&times, it)).transpose()?)?;
            }
        }
        if earlier.has(Feature::Lags) {
            let mut old = vec![None; today.jobs()];
            self.jobs_in(&today)
                .into_iter()
                .zip(0..)
                .for_each(|(new, job)| new.into_iter().for_each(|it| old[it] = Some(job)));
            let longest = |shop: &Instance| -> Vec<u64> {
                machines()
                    .map(|it| (0..shop.jobs()).map(|job| shop.lag(job, it)).fold(0, u64::max))
                    .collect()
            };
            let (own, theirs) = (longest(&today), longest(earlier));
            let lag = |(job, machine): (usize, usize)| match old[job]
                .filter(|&it| earlier.visits(it, machine))
            {
                _ if own[machine] > 0 => {
                    Ok(Amount { digits: today.lag(job, machine), unit: today.unit() })
                }
                old => {
                    self.length(&times, old.map_or(theirs[machine], |it| earlier.lag(it, machine)))
                }
            };
            let lags: Vec<Amount> =
                indices(today.times().dim()).into_iter().map(lag).collect::<Result<_, _>>()?;
            extras.lags = Some(ticks_of(&today, "the lags", lags.into_iter())?);
        }
        if earlier.setups().depends_on_sequence() || today.setups().depends_on_sequence() {
            self.inherit_changeovers(&times, &mut extras, account)?;
        }
        extras.add_to(&today)
    }

    /// Today's families gain those of the earlier shop, since one of them may have run last on a
    /// machine. Their changeovers are the earlier ones, and so are all if today's file has none.
    fn inherit_changeovers(
        &self,
        times: &Times<'_>,
        extras: &mut Extras,
        account: &mut Account,
    ) -> Result<(), Error> {
        let (earlier, today) = (self.earlier, times.instance());
        let (mut names, theirs) = (today.family_labels(), earlier.family_labels());
        let [own_index, their_index] =
            [&names, &theirs].map(|all| NameIndex::new(all.iter().cloned()));
        let (own_count, has_own) = (names.len(), today.setups().depends_on_sequence());
        names.extend(theirs.iter().filter(|name| own_index.find(name).is_none()).cloned());
        let (count, machines) = (names.len(), today.machines());
        if has_own && count == own_count {
            return Ok(());
        }
        Setups::check_size(count, machines).map_err(Error::model)?;
        let old: Vec<Option<usize>> = names.iter().map(|name| their_index.find(name)).collect();
        let in_use =
            |family: &usize| (0..today.jobs()).any(|job| today.setups().family(job) == *family);
        if let Some(new) = (0..own_count).filter(|&it| old[it].is_none()).find(in_use) {
            let (new, file) = (quoted(&names[new]), self.file.name());
            if !has_own {
                let doubt = Doubt::new(
                    DoubtKind::Changeovers,
                    format!("it has no changeovers, and {file} has none for {new}."),
                );
                let mut doubt = doubt.offer("give them", Setting::Setups);
                if today.setups().families().is_none() {
                    doubt = doubt.offer("name the column of families", Setting::Family);
                }
                return Err(doubt.invalid());
            }
            account.replanning.push(format!("from a family that only {file} has, the changeover to a new one such as {new} is its longest"));
        }

        let own = |digits: u32| Ok(Amount { digits: digits.into(), unit: today.unit() });
        let inherited = |digits: Option<u32>| self.length(times, digits.unwrap_or(0).into());
        let changeover = |(machine, from, to): (usize, usize, usize)| match (
            today.setups().changeovers(),
            old[from].zip(old[to]),
        ) {
            (Some(all), _) if from.max(to) < own_count => own(all[(machine, from, to)]),
            (_, Some((from, to))) => {
                inherited(earlier.setups().changeovers().map(|all| all[(machine, from, to)]))
            }
            (Some(all), None) if to < own_count => {
                own((0..own_count).map(|from| all[(machine, from, to)]).fold(0, u32::max))
            }
            _ => own(0),
        };
        let initial = |(machine, to): (usize, usize)| match today.setups().initial() {
            Some(all) if to < own_count => own(all[(machine, to)]),
            _ if has_own => own(0),
            _ => inherited(
                earlier.setups().initial().zip(old[to]).map(|(all, to)| all[(machine, to)]),
            ),
        };
        let between: Vec<Amount> = indices((machines, count, count))
            .into_iter()
            .map(changeover)
            .collect::<Result<_, _>>()?;
        let initial: Vec<Amount> =
            indices((machines, count)).into_iter().map(initial).collect::<Result<_, _>>()?;
        extras.changeovers = Some(ticks_of(today, "the changeovers", between.into_iter())?);
        extras.initial_setups = Some(ticks_of(today, "the changeovers", initial.into_iter())?);
        extras.families = Some((0..today.jobs()).map(|job| today.setups().family(job)).collect());
        (extras.family_count, extras.family_names) = (count, Some(names));
        Ok(())
    }

    /// Adds the earlier downtime, unless a window that is given anew overlaps it, or the settings
    /// call off what is still to come. A machine that is said to come free later is down until then.
    pub(in crate::input) fn inherit_downtime(
        &self,
        today: Instance,
        account: &Account,
    ) -> Result<Instance, Error> {
        let (earlier, times) = (self.earlier, Times::new(&today, self.options, account.unit));
        let (mut extras, now) = (Extras::of(&today)?, self.now(&times)?);
        let own = |digits| Amount { digits, unit: today.unit() };
        let called_off = machine_names(&today).values(
            Setting::Down,
            &self.options.settings.line.down,
            |it| Ok(is_none(it)),
        )?;
        let mut ready = Vec::new();
        for (machine, ends) in extras.downtime.iter_mut().flatten().enumerate() {
            let is_given_anew = |[from, to]: &[Amount; 2]| {
                let overlaps = |it: &Range<u64>| {
                    own(it.start).size() < to.size() && from.size() < own(it.end).size()
                };
                today.downtime(machine).iter().any(overlaps)
            };
            let mut windows = self.stated_windows(&times, machine)?;
            windows.retain(|window| !is_given_anew(window));
            if called_off.contains(&(machine, true)) {
                windows.retain(|[from, _]| from.size() < now.size());
                windows
                    .iter_mut()
                    .filter(|[_, to]| to.size() > now.size())
                    .for_each(|it| it[1] = now);
            }
            let (before, anew) = (
                self.moment(&times, earlier.ready_time(machine), false)?,
                own(today.ready_time(machine)),
            );
            let is_postponed = anew.size() > before.size() && before.size() < now.size();
            windows.extend((is_postponed && anew.size() > now.size()).then_some([now, anew]));
            ready.push(if is_postponed || anew.digits == 0 { before } else { anew });
            windows.into_iter().flatten().try_for_each(|end| ends.push(end))?;
        }
        extras.machine_ready = Some(ticks_of(&today, "the ready times", ready.into_iter())?);
        extras.add_to(&today)
    }

    /// A machine's earlier downtime, without what came from its own hours.
    fn stated_windows(&self, times: &Times<'_>, machine: usize) -> Result<Vec<[Amount; 2]>, Error> {
        let by_seconds = |it: &Range<u64>| {
            Ok([self.at_second(times, it.start, false)?, self.at_second(times, it.end, true)?])
        };
        let by_ticks = |it: &Range<u64>| {
            Ok([self.moment(times, it.start, false)?, self.moment(times, it.end, true)?])
        };
        match stated_downtime(self.earlier, machine)? {
            Some(windows) => windows.iter().map(by_seconds).collect(),
            None => self.earlier.downtime(machine).iter().map(by_ticks).collect(),
        }
    }
}
