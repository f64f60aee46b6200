//! Changing the settings, and what can go wrong with that.

use pfsp_core::calendar::{Calendar, Hours, Moment};

use crate::{
    Arity, CalendarSettings, Change, Doubt, DoubtKind, Error, ErrorKind, Setting, Settings,
};

impl Settings {
    /// Sets one from its text. One that takes several values gains this one.
    pub fn set(&mut self, setting: Setting, text: &str) -> Result<(), Error> {
        self.put(setting, text).map_err(|why| Error::invalid(why).in_setting(setting))
    }

    /// Makes a change, such as a doubt's remedy. It must have its value, unless it is a switch.
    pub fn apply(&mut self, change: &Change) -> Result<(), Error> {
        match (&change.value, change.setting.takes()) {
            (Some(text), _) => self.set(change.setting, text),
            (None, (Arity::Switch, _)) => self.set(change.setting, "yes"),
            (None, _) => Err(Error::invalid("it needs a value.").in_setting(change.setting)),
        }
    }

    /// The calendar that they describe; none without a start.
    pub fn to_calendar(&self) -> Result<Option<Calendar>, Error> {
        let (CalendarSettings { start, hours, closed, timing }, order) =
            (&self.calendar, self.reading.dates);
        let Some(start) = start else {
            let doubt = Doubt::new(DoubtKind::Dates, "working hours and closed days need a start.");
            let error = Error::of(ErrorKind::Invalid, doubt.offer("give it", Setting::Start));
            return if hours.is_empty() && closed.is_empty() { Ok(None) } else { Err(error) };
        };
        Moment::parse(start, order, None)
            .map_err(|why| Error::date(why).in_setting(Setting::Start))?;
        let hours: Vec<String> = hours.iter().map(Hours::to_string).collect();
        let calendar = Calendar::parse(start, &hours, closed, order);
        let calendar = calendar.map(|own| own.with_timing(timing.unwrap_or_default()));
        calendar.map(Some).map_err(|why| Error::date(why).in_setting(Setting::Closed))
    }
}
