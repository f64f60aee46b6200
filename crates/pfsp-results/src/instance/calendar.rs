//! An instance's calendar, as JSON and result files hold it.

use std::collections::BTreeMap;

use pfsp_core::Instance;
use pfsp_core::calendar::{self, Calendar, ClockUnit, DateOrder, Moment, Timing};
use pfsp_settings::{Doubt, DoubtKind, Error, Place};
use pfsp_text::internal::{Account, Draft, Unit, quoted};
use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

/// Each part is spelled as its flag takes it.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct StoredCalendar {
    pub(crate) start: String,
    #[serde(default)]
    pub(crate) hours: Vec<String>,
    #[serde(default)]
    pub(crate) closed: Vec<String>,
    pub(crate) unit: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) timing: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) earlier: Vec<EarlierHours>,
    /// The due dates as they were stated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) due: Option<Vec<Option<String>>>,
    #[serde(flatten, skip_serializing)]
    pub(crate) unknown: BTreeMap<String, IgnoredAny>,
}

/// Those that held before the plan was made again.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct EarlierHours {
    until: String,
    hours: Vec<String>,
    closed: Vec<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    timing: Option<String>,
}

/// Working time goes without saying.
fn timing_word(calendar: &Calendar) -> Option<String> {
    (calendar.timing() == Timing::Clock).then(|| "clock".into())
}

fn timing_of(word: Option<&str>) -> Result<Timing, Error> {
    match word {
        None | Some("working") => Ok(Timing::Working),
        Some("clock") => Ok(Timing::Clock),
        Some(other) => {
            let problem = format!("its timing must be working or clock, not {}.", quoted(other));
            Err(Error::invalid(problem).at(Place::of_key("calendar")))
        }
    }
}

fn texts(all: &[impl ToString]) -> Vec<String> {
    all.iter().map(ToString::to_string).collect()
}

impl StoredCalendar {
    pub(crate) fn of(instance: &Instance) -> Option<Self> {
        let clock = instance.clock()?;
        let calendar = clock.calendar();
        let stated = |moment: &Option<Moment>| moment.map(|moment| moment.to_string());
        let earlier = |(own, until): &(Calendar, Moment)| EarlierHours {
            until: until.to_string(),
            hours: texts(own.hours()),
            closed: texts(own.closed()),
            timing: timing_word(own),
        };
        Some(Self {
            start: calendar.start().to_string(),
            hours: texts(calendar.hours()),
            closed: texts(calendar.closed()),
            timing: timing_word(calendar),
            earlier: calendar.earlier().iter().map(earlier).collect(),
            unit: clock.unit().to_string(),
            due: instance.due_moments().map(|moments| moments.iter().map(stated).collect()),
            unknown: BTreeMap::new(),
        })
    }

    pub(crate) fn parse(&self, order: Option<DateOrder>) -> Result<(Calendar, ClockUnit), Error> {
        let start = Moment::parse(&self.start, order, None).map_err(refused)?;
        let with = |hours: &[String], closed: &[String], timing: &Option<String>| {
            let timing = timing_of(timing.as_deref())?;
            let from = |start: &str| Calendar::parse(start, hours, closed, order).map_err(refused);
            // A stored plan that begins later than midnight says so. One that does not was made from midnight.
            let calendar = match from(&self.start)? {
                calendar if calendar.start() == start => calendar,
                _ => from(&Moment::from(start.to_datetime()).to_string())?,
            };
            Ok::<_, Error>(calendar.with_timing(timing))
        };
        let mut before: Option<(Calendar, Moment)> = None;
        let follow = |calendar: Calendar, before: Option<(Calendar, Moment)>| match before {
            Some((before, until)) => calendar.after(before, until),
            None => calendar,
        };
        for EarlierHours { until, hours, closed, timing } in &self.earlier {
            let until = Moment::parse(until, order, None).map_err(refused)?;
            before = Some((follow(with(hours, closed, timing)?, before), until));
        }
        Ok((
            follow(with(&self.hours, &self.closed, &self.timing)?, before),
            self.unit.parse().map_err(refused)?,
        ))
    }

    pub(super) fn add_to(
        &self,
        draft: &mut Draft,
        order: Option<DateOrder>,
        account: &mut Account,
    ) -> Result<(), Error> {
        for key in self.unknown.keys() {
            let problem = format!(
                "{} was left out. The keys are start, hours, closed and unit.",
                quoted(key)
            );
            account.warn(Doubt::new(DoubtKind::LeftOut, problem).at(Place::of_key("calendar")));
        }
        let (calendar, unit) = self.parse(order)?;
        draft.calendar = Some(calendar);
        if draft.durations().is_none() {
            draft.unit = Unit::of(unit);
        }
        let moment = |text: &Option<String>| {
            text.as_deref().map(|text| Moment::parse(text, order, None)).transpose()
        };
        let moments = self.due.as_ref().map(|due| due.iter().map(moment).collect());
        draft.due_moments = moments.transpose().map_err(refused)?;
        Ok(())
    }
}

fn refused(error: calendar::Error) -> Error {
    Error::date(error).at(Place::of_key("calendar"))
}
