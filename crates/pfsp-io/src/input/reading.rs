//! An instance, with the account of its reading in words.

use std::ops::Range;

use pfsp_core::{Instance, Objective, TimeUnit};
use pfsp_settings::{Doubt, Error, Phrase, Setting, Settings, phrase};
use pfsp_table::RoleTable;
use pfsp_text::internal::names::{count, quoted, shortened};
use pfsp_text::internal::{Account, Unit, listed};

use super::hours::stated_downtime;
use super::replan::EarlierPlan;

/// An instance, and how its file was read. All the texts can hold text from the file.
#[derive(Debug, Clone)]
pub struct Reading {
    instance: Instance,
    notes: Vec<String>,
    summary: Vec<String>,
    warnings: Vec<String>,
    account: Vec<Phrase>,
    doubts: Vec<Doubt>,
    settings: Box<Settings>,
    earlier: Option<EarlierPlan>,
}

/// What [`Reader::preview`](crate::Reader::preview) finds: enough to show a file, ask about it, and read it again.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Preview {
    /// The table with its roles, if the file has one.
    pub table: Option<RoleTable>,
    /// The questions that stop the reading, and then the warnings.
    pub doubts: Vec<Doubt>,
    /// The instance, or the first reason why there is none yet.
    pub reading: Result<Reading, Error>,
}

impl Reading {
    pub(super) fn new(
        instance: Instance,
        unit: Option<Unit>,
        settings: Settings,
        earlier: Option<EarlierPlan>,
        account: &Account,
    ) -> Self {
        let lines = summary(&instance, unit, account);
        Self {
            notes: notes(&instance, account),
            summary: lines.iter().map(Phrase::to_string).collect(),
            warnings: account.warnings.iter().map(Doubt::to_string).collect(),
            account: lines,
            doubts: account.warnings.clone(),
            settings: settings.into(),
            earlier,
            instance,
        }
    }

    /// The instance.
    pub fn instance(&self) -> &Instance {
        &self.instance
    }

    /// Takes the instance.
    pub fn into_instance(self) -> Instance {
        self.instance
    }

    /// The size, then each choice that was made and each thing that was left out, as short phrases.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What was understood, in a few lines such as `machines: Cut, Weld, Paint`: the jobs, the
    /// machines, the unit, the extras, and what was left out. Show them to the user.
    pub fn summary(&self) -> &[String] {
        &self.summary
    }

    /// Where the reading may be wrong, each with the option that settles it. Show them to the user.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// The lines of the [summary](Reading::summary), for a front end to word.
    pub fn summary_phrases(&self) -> &[Phrase] {
        &self.account
    }

    /// The settings that it was read with: the reader's own, a workbook's and an earlier result's.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The plan that was handed out, if the reader [plans again](crate::Reader::replan).
    pub fn earlier(&self) -> Option<&EarlierPlan> {
        self.earlier.as_ref()
    }

    /// The [warnings](Reading::warnings) as data.
    pub fn doubts(&self) -> &[Doubt] {
        &self.doubts
    }
}

fn notes(instance: &Instance, account: &Account) -> Vec<String> {
    let mut notes = vec![format!("{} jobs x {} machines", instance.jobs(), instance.machines())];
    notes.extend(account.layout.iter().map(Phrase::to_string).chain(account.conversions.clone()));
    notes.extend(account.left_out().map(|(what, why)| match why {
        "" => format!("{what} left out"),
        _ => format!("{what}, {why}, left out"),
    }));
    notes.extend(extras(instance, account).map(|extras| format!("with {extras}")));
    notes.extend(rules(instance));
    notes.extend(objectives_note(instance).map(|note| note.to_string()));
    notes
}

fn summary(instance: &Instance, plain: Option<Unit>, account: &Account) -> Vec<Phrase> {
    let names = |names: Option<&[String]>, count: usize| match names {
        Some(names) => listed(names.iter().map(|name| shortened(name))),
        None => format!("{count}, without names"),
    };
    let left_out = account.left_out().map(|(what, why)| match why {
        "" => what,
        _ => format!("{what} ({why})"),
    });
    let unit = [unit(instance, plain)].into_iter().chain(account.conversions.iter().cloned());
    let calendar = instance.clock().map(|clock| clock.calendar().to_string());
    let lines = [
        ("read as", Phrase::join(account.layout.clone(), "; ")),
        ("jobs", names(instance.job_names(), instance.jobs()).into()),
        ("machines", names(instance.machine_names(), instance.machines()).into()),
        ("unit", Phrase::join(unit, "; ")),
        ("extras", extras(instance, account).unwrap_or_default()),
        ("line", Phrase::join(rules(instance), "; ")),
        ("calendar", calendar.unwrap_or_default().into()),
        ("planned again", account.replanning.join("; ").into()),
        ("left out", Phrase::join(left_out, "; ")),
        ("note", objectives_note(instance).unwrap_or_default()),
        ("hint", overtaking_hint(instance).unwrap_or_default()),
    ];
    let said = lines.into_iter().filter(|(_, text)| !text.is_empty());
    said.map(|(topic, text)| phrase![topic, ": ", text]).collect()
}

fn unit(instance: &Instance, plain: Option<Unit>) -> String {
    match (instance.unit(), instance.clock(), plain) {
        (TimeUnit::MINUTES, ..) => "durations in hours and minutes".into(),
        (TimeUnit::SECONDS, ..) => "durations in hours, minutes and seconds".into(),
        (_, Some(clock), _) => clock.unit().to_string(),
        (.., Some(unit)) => unit.name().into(),
        _ => "not stated".into(),
    }
}

/// What the instance has beside its times. A table's reader says where each part came from.
fn extras(instance: &Instance, account: &Account) -> Option<Phrase> {
    let setups = instance.setups();
    let changeovers = match setups.families() {
        Some(_) => format!("set-ups between {} families", setups.family_count()),
        None => "set-ups between jobs".into(),
    };
    let parts = [
        (setups.depends_on_sequence(), changeovers.as_str()),
        (setups.initial().is_some(), "initial set-ups"),
        (setups.by_job().is_some(), "set-ups of each job"),
        (instance.release_dates().is_some(), "release dates"),
        (instance.due_dates().is_some(), "due dates"),
        (instance.weights().is_some(), "weights"),
    ];
    let mut extras = account.sources.clone();
    if extras.is_empty() {
        extras.extend(parts.iter().filter(|(present, _)| *present).map(|&(_, title)| title.into()));
    }
    extras.extend(instance.machine_ready().map(|times| {
        let late = times.iter().enumerate().filter(|&(_, &time)| time > 0);
        listed(late.map(|(machine, &time)| {
            format!(
                "{} ready at {}",
                shortened(&instance.machine_label(machine)),
                when(instance, time)
            )
        }))
        .into()
    }));
    (!extras.is_empty()).then(|| Phrase::join(extras, "; "))
}

pub(super) fn when(instance: &Instance, time: u64) -> String {
    let moment = instance.clock().and_then(|clock| clock.start_at(time));
    moment.map_or_else(|| instance.unit().format(time), |moment| moment.to_string())
}

/// Each rule of the line, with the machines that have it.
fn rules(instance: &Instance) -> Vec<String> {
    let starts = if instance.allows_overtaking() { instance.section_starts() } else { Vec::new() };
    let overtaking = (starts.len() > 1).then(|| {
        let names = starts[1..].iter().map(|&machine| shortened(&instance.machine_label(machine)));
        format!("jobs may overtake in front of {}", listed(names))
    });
    if !instance.has_rules() {
        return overtaking.into_iter().collect();
    }
    let (unit, jobs) = (instance.unit(), || 0..instance.jobs());
    let rule = |title: &str, value: &dyn Fn(usize) -> Option<String>| {
        let all: Vec<Option<String>> = (0..instance.machines()).map(value).collect();
        let own = all.iter().enumerate().filter_map(|(machine, value)| {
            Some(format!("{} {}", shortened(&instance.machine_label(machine)), value.as_ref()?))
        });
        match &all[..] {
            _ if all.iter().all(Option::is_none) => None,
            [Some(first), _, ..] if all.iter().all(|value| *value == all[0]) => {
                Some(format!("{title} {first} everywhere"))
            }
            _ => Some(format!("{title} {}", listed(own))),
        }
    };
    let skips = |machine| {
        let has_passed =
            |job| instance.past().is_some_and(|past| machine < past.machines_passed(job));
        let skipping =
            jobs().filter(|&job| !instance.visits(job, machine) && !has_passed(job)).count();
        (skipping > 0).then(|| format!("by {}", count(skipping, "job")))
    };
    let lags = |machine| {
        let all = jobs()
            .filter(|&job| instance.visits(job, machine))
            .map(|job| instance.lag(job, machine));
        let most = all.clone().max().filter(|&most| most > 0)?;
        Some(format!(
            "{}{}",
            if all.min() == Some(most) { "" } else { "up to " },
            unit.format(most)
        ))
    };
    let during = |windows: &[Range<u64>]| match windows {
        [] => None,
        [only] => {
            let dates = instance.clock().and_then(|clock| clock.span(only.start, only.end));
            let lengths = || [only.start, only.end].map(|time| unit.format(time));
            let [from, to] =
                dates.map_or_else(lengths, |both| both.map(|moment| moment.to_string()));
            Some(format!("from {from} to {to}"))
        }
        all => Some(format!("in {} windows", all.len())),
    };
    let downtime = |machine| {
        let of_station = |station: usize| {
            Some(format!(
                "station {} {}",
                station + 1,
                during(instance.station_downtime(machine, station))?
            ))
        };
        let stations = (0..instance.stations(machine)).filter_map(of_station);
        let all: Vec<String> =
            during(&breakdowns(instance, machine)).into_iter().chain(stations).collect();
        (!all.is_empty()).then(|| all.join(" and "))
    };
    let stations = |machine| {
        let (count, is_unlike) =
            (instance.stations(machine), instance.station_times(machine).is_some());
        (count > 1).then(|| format!("{count}{}", if is_unlike { " (unlike)" } else { "" }))
    };
    let unbroken = (0..instance.machines()).filter(|&machine| instance.is_unbroken(machine));
    let unbroken = listed(unbroken.map(|machine| instance.machine_label(machine)));
    let all = [
        rule("skipped", &skips),
        rule("stations", &stations),
        rule("lags", &lags),
        rule("buffers", &|machine| instance.buffer(machine).map(|places| places.to_string())),
        rule("longest waits", &|machine| instance.max_wait(machine).map(|wait| unit.format(wait))),
        rule("down", &downtime),
        (!unbroken.is_empty()).then(|| format!("unbroken work on {unbroken}")),
        overtaking,
    ];
    all.into_iter().flatten().collect()
}

/// A machine's downtime, without the windows that only its own hours make, which the calendar tells.
pub fn breakdowns(instance: &Instance, machine: usize) -> Vec<Range<u64>> {
    let mut windows = instance.downtime(machine).to_vec();
    if let (Ok(Some(stated)), Some(clock)) = (stated_downtime(instance, machine), instance.clock())
    {
        if clock.calendar().has_clock_time() {
            let mut own: Vec<_> =
                stated.iter().map(|own| clock.ticks(own.start)..clock.ticks(own.end)).collect();
            // One that closed hours part is still one.
            let window_of =
                |own: &Range<u64>| windows.partition_point(|window| window.end < own.end);
            own.dedup_by(|next, kept| {
                let is_same = window_of(next) == window_of(kept);
                kept.end = if is_same { next.end } else { kept.end };
                is_same
            });
            return own;
        }
        windows.retain(|window| {
            let [from, to] = [window.start, window.end].map(|ticks| clock.seconds(ticks));
            stated.iter().any(|own| own.start < to && from < own.end)
        });
    }
    windows
}

/// The jobs of the past that have yet to begin on some machine, and that no other job can pass there.
pub fn staying_ahead(instance: &Instance) -> Vec<usize> {
    let Some(past) = instance.past() else { return Vec::new() };
    let is_waiting = |&job: &usize| past.route(job).iter().any(|own| own.setup_start >= past.now());
    past.begun().filter(is_waiting).collect()
}

fn overtaking_hint(instance: &Instance) -> Option<Phrase> {
    let ahead =
        listed(staying_ahead(instance).into_iter().map(|job| quoted(&instance.job_label(job))));
    let is_one_order = !instance.allows_overtaking() && instance.section_starts().len() > 1;
    if is_one_order && !ahead.is_empty() && (0..instance.jobs()).any(|job| !instance.is_fixed(job))
    {
        let why = format!(
            "the line keeps one order, so no job can pass {ahead}. If jobs can pass those that wait, "
        );
        return Some(phrase![why, Setting::Overtaking.to("yes"), " lets a rush order do so"]);
    }
    (instance.overtaking().is_none() && instance.invites_overtaking()).then(|| {
        let advice =
            "a search keeps one order on the whole line. If jobs can pass each other while they wait, ";
        phrase![advice, Setting::Overtaking.to("yes"), " is likely to give better plans"]
    })
}

/// Says what the file has that the objectives pass over, or the other way round.
pub fn objectives_note(instance: &Instance) -> Option<Phrase> {
    let has = (instance.due_dates().is_some(), instance.weights().is_some());
    let unused = || {
        let pair = Setting::Objectives.to("makespan,tardiness");
        phrase!["due dates are not used in a search, unless you add ", pair]
    };
    let pair = instance.objective_pair();
    let (on_due_dates, on_weights) =
        (pair.each().find(|one| one.needs_due_dates()), pair.each().any(Objective::is_weighted));
    Some(match (on_due_dates, has) {
        (None, (true, false)) => unused(),
        (None, (true, true)) => unused().and(" or makespan,weighted-tardiness"),
        (_, (false, true)) => "weights are not used without due dates".into(),
        (Some(objective), (_, true)) if !on_weights => {
            let weighted = if objective.is_count() {
                Objective::WeightedLateJobs
            } else {
                Objective::WeightedTardiness
            };
            phrase![
                "weights are not used in a search, unless ",
                Setting::Objectives,
                format!(" names {weighted}")
            ]
        }
        (_, (_, false)) if on_weights => "it has no weights, so every job has the weight 1".into(),
        _ => return None,
    })
}
