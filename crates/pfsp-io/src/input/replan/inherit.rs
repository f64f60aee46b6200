//! The rules that today's shop takes from the earlier one.

use std::collections::BTreeSet;

use pfsp_core::internal::Speeds;
use pfsp_core::internal::parts::{Part, Topic};
use pfsp_core::ndarray::{ArrayView2, Axis, indices};
use pfsp_core::{Feature, Setups};
use pfsp_settings::{Doubt, DoubtKind, Error, Setting, Settings, Skip};
use pfsp_table::internal::{NO_FAMILY, heading_name};
use pfsp_text::internal::names::NameIndex;
use pfsp_text::internal::{Account, Amount, Draft, Value, quoted};

use super::super::line::{lag_of, operations};
use super::super::speeds::have_own_times;
use super::Replan;

impl Replan<'_> {
    /// Adds each rule that today's file says nothing about. The settings come later, and have the last word.
    pub(in crate::input) fn inherit_rules(
        &self,
        today: &mut Draft,
        settings: &mut Settings,
        account: &mut Account,
    ) -> Result<(), Error> {
        let earlier = self.earlier;
        // A shop from a result has a past of its own, which the earlier plan replaces.
        Part::of(Topic::Past).for_each(|part| today.remove(part));
        for part in [Part::Stations, Part::Buffers, Part::MaxWaits, Part::Unbroken] {
            // A table says how many stations a machine has only where each has a column.
            let is_stated = today.lists(part) && !account.is_table;
            let Some(numbers) = earlier.part(part).filter(|_| !is_stated) else { continue };
            for (machine, number) in numbers.enumerate() {
                if today.get(part, &[machine]).whole().is_some_and(|stations| stations > 1) {
                    continue;
                }
                match Value::of(part.form().fields[0], number, earlier.unit()) {
                    Value::Time(length) => today.set(part, &[machine], self.length(length.digits)?),
                    other => today.set(part, &[machine], other),
                }?;
            }
        }
        if self.has_zeros_for_skips(today) && !settings.reading.skip.contains(&Skip::Zero) {
            settings.reading.skip.push(Skip::Zero);
        }
        today.overtaking = today.overtaking.or(earlier.overtaking());
        if earlier.has(Feature::Lags) {
            self.inherit_lags(today)?;
        }
        if earlier.setups().depends_on_sequence() || today.has(Part::Changeovers) {
            self.inherit_changeovers(today, account)?;
        } else if earlier.setups().family_names().is_some_and(|names| names.len() == 1)
            && today.family_names.as_ref().is_some_and(|names| names.len() > 1)
        {
            let problem = format!(
                "{} has only one family, and so no changeovers. None are planned between today's.",
                self.file.name()
            );
            account.warn(
                Doubt::new(DoubtKind::Changeovers, problem).offer("give them", Setting::Setups),
            );
        }
        Ok(())
    }

    /// For a result that does not say: whether today's sheet has a 0 wherever a job skipped a machine.
    fn has_zeros_for_skips(&self, today: &Draft) -> bool {
        let (earlier, machines) = (self.earlier, 0..today.size.machines);
        let passed = |old| earlier.past().map_or(0, |past| past.machines_passed(old));
        let mut skipped = self.pairs().flat_map(|(old, new)| {
            let own =
                machines.clone().skip(passed(old)).filter(move |&own| !earlier.visits(old, own));
            own.map(move |machine| today.get(Part::Times, &[new, machine]))
        });
        let is_zero = |time: Value| time != Value::Blank && time.time().digits == 0;
        let has_no_visit_of_0 = |skips: ArrayView2<bool>| {
            earlier.times().iter().zip(skips).all(|(&time, &is_skipped)| time > 0 || is_skipped)
        };
        self.file.run().is_none_or(|run| run.skip.is_empty())
            && earlier.skips().is_some_and(has_no_visit_of_0)
            && skipped.next().is_some_and(is_zero)
            && skipped.all(is_zero)
    }

    /// The earlier speeds, where today's stations have no times of their own.
    pub(in crate::input) fn speeds(&self, today: &Draft, account: &mut Account) -> Speeds {
        let (earlier_speeds, have_own) = (self.earlier.speeds_used(), have_own_times(today));
        let mut speeds = earlier_speeds.clone();
        speeds.retain(|&(machine, station), speed| {
            have_own.get(machine) == Some(&false)
                && station < today.stations(machine)
                && *speed > 0.0
        });
        let label = |machine| heading_name(&today.machine_label(machine));
        let kept = speeds.iter().map(|(&(machine, station), speed)| {
            format!("{}/{}={speed}", label(machine), station + 1)
        });
        let kept = pfsp_text::internal::listed(kept);
        account.replanning.extend((!kept.is_empty()).then(|| format!("it had the speeds {kept}")));

        let listed: BTreeSet<usize> = today.station_times().keys().map(|index| index[1]).collect();
        for machine in (0..today.size.machines).filter(|machine| !listed.contains(machine)) {
            let Some(times) = self.earlier.station_times(machine) else { continue };
            let had_speeds = earlier_speeds.keys().any(|own| own.0 == machine);
            if !had_speeds || times.iter().any(Option::is_none) {
                let problem = format!(
                    "the stations of {} had times of their own in {}, and have none today. To keep those, give each a column.",
                    quoted(&label(machine)),
                    self.file.name()
                );
                account.warn(Doubt::new(DoubtKind::LeftOut, problem));
            }
        }
        speeds
    }

    /// On a machine whose lags today's file does not list, each job keeps its lag, and a new one gets the longest.
    fn inherit_lags(&self, today: &mut Draft) -> Result<(), Error> {
        let (earlier, size) = (self.earlier, today.size);
        let has_own = today
            .lags_listed
            .clone()
            .unwrap_or_else(|| vec![today.lists(Part::Lags); size.machines]);
        let longest =
            |machine| (0..earlier.jobs()).map(|job| earlier.lag(job, machine)).fold(0, u64::max);
        let longest: Vec<u64> = (0..size.machines).map(longest).collect();
        let mut old = vec![None; size.jobs];
        self.pairs().for_each(|(job, new)| old[new] = Some(job));
        for index @ [job, machine] in operations(today) {
            let lag = match old[job].filter(|&old| earlier.visits(old, machine)) {
                _ if has_own[machine] => lag_of(today, index),
                old => {
                    self.length(old.map_or(longest[machine], |old| earlier.lag(old, machine)))?
                }
            };
            today.set(Part::Lags, &index, lag).map_err(|error| error.at("the lags"))?;
        }
        Ok(())
    }

    /// Today's families gain those of the earlier shop, since one of them may have run last on a
    /// machine. Their changeovers are the earlier ones, and so are all if today's file has none.
    fn inherit_changeovers(&self, today: &mut Draft, account: &mut Account) -> Result<(), Error> {
        let (earlier, has_families) = (self.earlier, today.lists(Part::Families));
        let family =
            |job| today.get(Part::Families, &[job]).whole().filter(|_| has_families).unwrap_or(job);
        let families: Vec<usize> = (0..today.size.jobs).map(family).collect();
        let label =
            |family: usize| if has_families { family.to_string() } else { today.job_label(family) };
        let labels = || (0..today.size.families).map(label).collect();
        let (mut names, theirs) =
            (today.family_names.clone().unwrap_or_else(labels), earlier.family_labels());
        let [own_index, their_index] =
            [&names, &theirs].map(|all| NameIndex::new(all.iter().cloned()));
        let (own_count, has_own) = (names.len(), today.lists(Part::Changeovers));
        names.extend(theirs.iter().filter(|name| own_index.find(name).is_none()).cloned());
        let (count, machines) = (names.len(), today.size.machines);
        if has_own && count == own_count {
            return Ok(());
        }
        Setups::check_size(count, machines).map_err(Error::model)?;
        let old: Vec<Option<usize>> = names.iter().map(|name| their_index.find(name)).collect();
        // A job needs no family where it skips every machine that has changeovers.
        let changes_over = |machine| {
            let all = earlier.setups().changeovers();
            all.is_some_and(|all| all.index_axis(Axis(0), machine).iter().any(|&time| time > 0))
        };
        let visits = |job, machine| today.get(Part::Times, &[job, machine]) != Value::Blank;
        let is_new = |&(job, family): &(usize, &usize)| match names[*family] == NO_FAMILY {
            true => {
                !has_own
                    && (0..machines).any(|machine| visits(job, machine) && changes_over(machine))
            }
            false => old[*family].is_none(),
        };
        if let Some(&new) =
            families.iter().enumerate().filter(is_new).map(|(_, family)| family).min()
        {
            let (new, file) = (quoted(&names[new]), self.file.name());
            if !has_own {
                let problem = format!("it has no changeovers, and {file} has none for {new}.");
                let mut doubt =
                    Doubt::new(DoubtKind::Changeovers, problem).offer("give them", Setting::Setups);
                if !has_families {
                    doubt = doubt.offer("name the column of families", Setting::Family);
                }
                return Err(doubt.invalid());
            }
            account.replanning.push(format!("from a family that only {file} has, the changeover to a new one such as {new} is its longest"));
        }

        let (setups, has_initial) = (earlier.setups(), today.has(Part::InitialSetups));
        let own = |machine, from, to| today.get(Part::Changeovers, &[machine, from, to]).time();
        let inherited = |ticks: Option<u32>| self.length(ticks.unwrap_or(0).into());
        let changeover = |(machine, from, to): (usize, usize, usize)| match old[from].zip(old[to]) {
            _ if has_own && from.max(to) < own_count => Ok(own(machine, from, to)),
            Some((from, to)) => inherited(setups.changeovers().map(|all| all[(machine, from, to)])),
            None if has_own && to < own_count => {
                let all = (0..own_count).map(|from| own(machine, from, to));
                Ok(all.max_by_key(|time| time.digits).unwrap_or(Amount::ZERO))
            }
            None => Ok(Amount::ZERO),
        };
        let initial = |(machine, to): (usize, usize)| match old[to] {
            _ if has_initial && to < own_count => {
                Ok(today.get(Part::InitialSetups, &[machine, to]).time())
            }
            Some(to) if !has_own => inherited(setups.initial().map(|all| all[(machine, to)])),
            _ => Ok(Amount::ZERO),
        };
        let between: Result<Vec<_>, _> =
            indices((machines, count, count)).into_iter().map(changeover).collect();
        let initial: Result<Vec<_>, _> =
            indices((machines, count)).into_iter().map(initial).collect();
        for (part, times) in [(Part::Changeovers, between?), (Part::InitialSetups, initial?)] {
            today.fill(part, times).map_err(|error| error.at("the changeovers"))?;
        }
        (today.size.families, today.family_names) = (count, Some(names));
        today.fill(Part::Families, families)
    }
}
