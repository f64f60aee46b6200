//! What an instance has only for the people who read its plans.

use std::collections::BTreeMap;
use std::fmt;

use pfsp_calendar::{ClockUnit, Moment};

use crate::dates::list;
use crate::{Error, Instance, TimeUnit};

/// A column of text about the jobs, such as their customers. It plays no part in a search.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// What it says about each job.
    pub heading: String,
    /// By job.
    pub texts: Vec<String>,
}

/// A job of the sheet that is done, cancelled or on hold, and so is not in the shop.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SetAside {
    /// Its label.
    pub name: String,
    /// As the sheet has them, by which a job without a name of its own is known again.
    pub times: Vec<String>,
    /// How many machines it has finished.
    pub passed: usize,
}

/// By machine and station.
pub type Speeds = BTreeMap<(usize, usize), f64>;

/// How to show ticks as a length of time: in hours and minutes, if it is known how long a tick is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lengths {
    /// The unit in which they are shown.
    pub unit: TimeUnit,
    /// How many of that unit's ticks one of the instance's is.
    pub factor: u64,
    /// What the numbers count, such as `h:mm`; empty if that is not known.
    pub symbol: &'static str,
}

impl Lengths {
    /// For numbers that count jobs, and not ticks.
    pub(crate) const COUNT: Self = Self { unit: TimeUnit::WHOLE, factor: 1, symbol: "" };

    /// Such as `51:05`.
    pub fn format(self, ticks: u64) -> String {
        self.unit.format(ticks.saturating_mul(self.factor))
    }

    /// The same with its unit, such as `51:05 h`.
    pub fn with_unit(self, ticks: u64) -> String {
        let symbol = self.symbol.split(':').next().unwrap_or_default();
        format!("{} {symbol}", self.format(ticks)).trim_end().into()
    }
}

/// A schedule in a few figures. It is displayed as a sentence.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Summary {
    /// When the last job is done, if the shop has a calendar.
    pub end: Option<Moment>,
    /// How many jobs are late, if it has due dates.
    pub late_jobs: Option<usize>,
    /// All set-ups together, in ticks, if it has any.
    pub setup_time: Option<u64>,
    pub(crate) makespan: u64,
    pub(crate) jobs: usize,
    pub(crate) lengths: Lengths,
}

impl fmt::Display for Summary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.end {
            Some(end) => write!(formatter, "The plan ends on {} {end}", end.date().strftime("%a")),
            None => {
                write!(formatter, "The plan ends after {}", self.lengths.with_unit(self.makespan))
            }
        }?;
        match self.late_jobs {
            Some(0) => write!(formatter, "; no job is late"),
            Some(late) => write!(
                formatter,
                "; {late} of {} jobs {} late",
                self.jobs,
                if late == 1 { "is" } else { "are" }
            ),
            None => Ok(()),
        }?;
        let setups = self
            .setup_time
            .map(|time| format!("; set-ups take {} in all", self.lengths.with_unit(time)));
        write!(formatter, "{}.", setups.unwrap_or_default())
    }
}

impl Instance {
    /// Adds a column of text, with an entry for each job. Timetables and reports show it.
    pub fn with_note(
        mut self,
        heading: impl Into<String>,
        texts: impl IntoIterator<Item: Into<String>>,
    ) -> Result<Self, Error> {
        let texts = list("notes", self.jobs(), texts.into_iter().map(Into::into))?;
        self.notes.push(Note { heading: heading.into(), texts });
        Ok(self)
    }

    /// Its columns of text.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Says what a time of 1 stands for, on a shop that has neither durations nor a calendar.
    #[must_use]
    pub fn with_clock_unit(mut self, unit: ClockUnit) -> Self {
        self.clock_unit =
            Some(unit).filter(|_| self.unit().clock_unit().is_none() && self.calendar.is_none());
        self
    }

    /// What a time of 1 stands for, if that is known.
    pub fn clock_unit(&self) -> Option<ClockUnit> {
        self.clock().map(|clock| clock.unit()).or(self.unit().clock_unit()).or(self.clock_unit)
    }

    /// Says what the plain numbers counted that became its durations. A setting's count the same.
    #[doc(hidden)]
    #[must_use]
    pub fn with_plain_unit(mut self, unit: ClockUnit) -> Self {
        self.plain_unit = self.unit().clock_unit().filter(|&tick| tick != unit).and(Some(unit));
        self
    }

    /// That unit, unless it is the tick.
    #[doc(hidden)]
    pub fn plain_unit(&self) -> Option<ClockUnit> {
        self.plain_unit
    }

    /// Says from which speeds its stations got their times, so that a later plan can use them again.
    #[doc(hidden)]
    #[must_use]
    pub fn with_speeds_used(mut self, speeds: &Speeds) -> Self {
        self.speeds_used = speeds.iter().map(|(&own, speed)| (own, speed.to_bits())).collect();
        self
    }

    /// Those speeds.
    #[doc(hidden)]
    pub fn speeds_used(&self) -> Speeds {
        self.speeds_used.iter().map(|(&own, &bits)| (own, f64::from_bits(bits))).collect()
    }

    /// Says which jobs were left out of it, so that a later plan knows how far they had come.
    #[doc(hidden)]
    #[must_use]
    pub fn with_set_aside(mut self, jobs: Vec<SetAside>) -> Self {
        self.set_aside = jobs;
        self
    }

    /// Those jobs.
    #[doc(hidden)]
    pub fn set_aside(&self) -> &[SetAside] {
        &self.set_aside
    }

    /// With the names, notes, units and calendar of `whole`, of which it has these `jobs`.
    pub(crate) fn shown_as(self, whole: &Self, jobs: &[usize]) -> Result<Self, Error> {
        let mut shop = self.with_name(whole.name()).with_unit(whole.unit());
        shop.machine_names.clone_from(&whole.machine_names);
        shop.calendar.clone_from(&whole.calendar);
        shop.overtaking = whole.overtaking;
        shop.speeds_used.clone_from(&whole.speeds_used);
        shop.set_aside.clone_from(&whole.set_aside);
        (shop.clock_unit, shop.plain_unit) = (whole.clock_unit, whole.plain_unit);
        for Note { heading, texts } in whole.notes() {
            shop = shop.with_note(heading, jobs.iter().map(|&job| &texts[job]))?;
        }
        if let Some(moments) = whole.due_moments() {
            shop = shop.with_due_moments(jobs.iter().map(|&job| moments[job]))?;
        }
        shop.with_job_names(jobs.iter().map(|&job| whole.job_label(job)))
    }

    /// How to show its lengths of time.
    pub fn lengths(&self) -> Lengths {
        let plain = |symbol| Lengths { unit: self.unit(), factor: 1, symbol };
        let Some(one) = self.clock_unit() else { return plain("") };
        let (seconds, ticks) = (u64::from(one.seconds()), 10_u64.pow(self.unit().places()));
        match one {
            _ if seconds % (60 * ticks) == 0 => {
                Lengths { unit: TimeUnit::MINUTES, factor: seconds / (60 * ticks), symbol: "h:mm" }
            }
            _ if seconds % ticks == 0 => {
                Lengths { unit: TimeUnit::SECONDS, factor: seconds / ticks, symbol: "h:mm:ss" }
            }
            ClockUnit::Hours => plain("h"),
            ClockUnit::Minutes => plain("min"),
            _ => plain("s"),
        }
    }

    /// The machines' labels as charts show them: `Laser` for `Laser (min)`, unless two would then be alike.
    pub fn machine_titles(&self) -> Vec<String> {
        let labels: Vec<String> =
            (0..self.machines()).map(|machine| self.machine_label(machine)).collect();
        let bare: Vec<&str> =
            labels.iter().map(|label| without_unit(label).unwrap_or(label)).collect();
        let is_unique = |name: &&str| bare.iter().filter(|other| *other == name).count() == 1;
        labels
            .iter()
            .zip(&bare)
            .map(|(label, name)| if is_unique(name) { name } else { &**label }.into())
            .collect()
    }
}

fn without_unit(label: &str) -> Option<&str> {
    let (name, unit) = match label.strip_suffix([')', ']']) {
        Some(rest) => rest.rsplit_once(['(', '['])?,
        // "Line M" and "Bay HR" are names.
        None => label
            .rsplit_once([' ', '_', '/', '\n'])
            .filter(|(_, unit)| unit.len() > 2 || *unit == "h")?,
    };
    let word = unit.trim().trim_start_matches("in ").split('/').next()?;
    let is_unit = word.trim_end_matches('.').parse::<ClockUnit>().is_ok()
        || word.ends_with(":mm")
        || word.ends_with("mm:ss");
    let name = name.trim_end_matches([' ', ',', '/', '\n']);
    Some(name.strip_suffix(" in").unwrap_or(name)).filter(|name| is_unit && !name.is_empty())
}
