//! An instance's calendar, as JSON and result files hold it.

use pfsp_core::Instance;
use pfsp_core::calendar::{self, Calendar, ClockUnit, Moment};
use pfsp_settings::{Error, Place};
use pfsp_text::{Draft, Unit};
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
    /// The due dates as they were stated.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) due: Option<Vec<Option<String>>>,
}

impl StoredCalendar {
    pub(crate) fn of(instance: &Instance) -> Option<Self> {
        let clock = instance.clock()?;
        let calendar = clock.calendar();
        let stated = |moment: &Option<Moment>| moment.map(|moment| moment.to_string());
        Some(Self {
            start: calendar.start().to_string(),
            hours: calendar.hours().iter().map(ToString::to_string).collect(),
            closed: calendar.closed().iter().map(ToString::to_string).collect(),
            unit: clock.unit().to_string(),
            due: instance.due_moments().map(|moments| moments.iter().map(stated).collect()),
        })
    }

    pub(crate) fn parse(&self) -> Result<(Calendar, ClockUnit), Error> {
        let with =
            |start: &str| Calendar::parse(start, &self.hours, &self.closed, None).map_err(refused);
        let (start, mut calendar) =
            (self.start.parse::<Moment>().map_err(refused)?, with(&self.start)?);
        // A stored plan that begins later than midnight says so. One that does not was made from midnight.
        if calendar.start() != start {
            calendar = with(&Moment::from(start.to_datetime()).to_string())?;
        }
        Ok((calendar, self.unit.parse().map_err(refused)?))
    }

    pub(super) fn add_to(&self, draft: &mut Draft) -> Result<(), Error> {
        let (calendar, unit) = self.parse()?;
        draft.calendar = Some(calendar);
        if draft.durations().is_none() {
            draft.unit = Unit::of(unit);
        }
        let moment = |text: &Option<String>| text.as_deref().map(str::parse).transpose();
        let moments = self.due.as_ref().map(|due| due.iter().map(moment).collect());
        draft.due_moments = moments.transpose().map_err(refused)?;
        Ok(())
    }
}

fn refused(error: calendar::Error) -> Error {
    Error::refused(error).at(Place::of_key("calendar"))
}
