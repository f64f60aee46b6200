//! Times as the settings give them: lengths, moments and windows.

use pfsp_core::calendar::jiff::ToSpan;
use pfsp_core::calendar::{Calendar, Moment};
use pfsp_core::{Instance, TimeUnit};
use pfsp_settings::{Error, Setting, phrase};
use pfsp_text::assemble::rounding::{TYPED_PLACES, places_of};
use pfsp_text::number::{self, Amount, usual_mark};
use pfsp_text::units::{Unit, Worded, clock_unit, is_length};

use super::options::Reader;

const DAY: u32 = 86_400;

/// Reads them in the unit of an instance, or in a finer one.
pub(super) struct Times<'a> {
    instance: &'a Instance,
    options: &'a Reader,
    calendar: Option<&'a Calendar>,
    /// The same from the moment of planning again, on whose day times of day then lie.
    later: Option<Calendar>,
    /// What a time of 1 stands for.
    unit: Option<Unit>,
}

impl<'a> Times<'a> {
    pub(super) fn new(instance: &'a Instance, options: &'a Reader, unit: Option<Unit>) -> Self {
        Self {
            instance,
            options,
            calendar: instance.clock().map(|it| it.calendar()),
            later: None,
            unit,
        }
    }

    /// Takes times of day as those of the day from which the shop is planned again, if it is.
    pub(super) fn on_the_day_of_replanning(self) -> Self {
        let at =
            self.options.settings.replanning.at.as_deref().and_then(|text| self.date(text).ok()?);
        let from = |(at, own): (Moment, &Calendar)| {
            Calendar::new(at, own.hours().to_vec(), own.closed().to_vec())
        };
        Self { later: at.zip(self.calendar).map(from), ..self }
    }

    pub(super) fn instance(&self) -> &'a Instance {
        self.instance
    }

    fn first_day(&self) -> Option<&Calendar> {
        self.later.as_ref().or(self.calendar)
    }

    /// A length whose plain number is in this `unit`, if it has one.
    pub(super) fn length_in(&self, text: &str, unit: Option<Unit>) -> Result<Amount, Error> {
        match unit.filter(|_| number::looks_numeric(text) && !text.contains(':')) {
            Some(unit) => self.of_seconds(number::value(text, usual_mark(text))? * unit.seconds()),
            None => self.length(text),
        }
    }

    /// Such as `1:30` or `1h 30m`. A plain number is in the instance's unit.
    pub(super) fn length(&self, text: &str) -> Result<Amount, Error> {
        let seconds = if let Some(worded) = Worded::split(text) {
            worded.seconds(usual_mark(text))?
        } else if text.contains(':') {
            number::clock_seconds(text)?
        } else if self.instance.unit().clock_unit().is_none() {
            return number::parse(text, usual_mark(text));
        } else {
            let unit =
                clock_unit(self.options.settings.reading.unit.and_then(Unit::of).or(self.unit))?;
            number::value(text, usual_mark(text))? * f64::from(unit.seconds())
        };
        self.of_seconds(seconds)
    }

    /// A length from the start, or a date. With a calendar, `10:30` is that time of the first day,
    /// or with a night shift of the next morning, unless the plan starts later.
    pub(super) fn moment(&self, text: &str) -> Result<Amount, Error> {
        let on_the_clock = match self.time_of_day(text)? {
            Some(seconds) => self.first_day().and_then(|it| it.first_day_at(seconds)),
            None => self.date(text)?,
        };
        match on_the_clock.zip(self.calendar) {
            Some((moment, calendar)) => self.of_seconds(calendar.seconds_to(moment) as f64),
            None => self.length(text),
        }
    }

    /// Two moments, or one date. A bare date at the end means that day's close. What lies before the
    /// plan's start is cut off.
    pub(super) fn window(&self, text: &str) -> Result<[Amount; 2], Error> {
        let (from, to) = match text.split_once("..") {
            Some((from, to)) => (from.trim(), to.trim()),
            None if self.date(text).is_ok_and(|it| it.is_none_or(|day| day.time().is_some())) => {
                return Err(Error::invalid("it needs a beginning and an end, as in 60..90."));
            }
            None => (text, text),
        };
        let [first, last] = self.dates_of(from, to)?;
        let amount = |text, date: Option<Moment>, seconds: fn(&Calendar, Moment) -> i64| {
            let seconds = self.calendar.zip(date).map(|(calendar, date)| seconds(calendar, date));
            seconds.map_or_else(|| self.moment(text), |seconds| self.of_seconds(seconds as f64))
        };
        Ok([amount(from, first, Calendar::seconds_to)?, amount(to, last, Calendar::seconds_by)?])
    }

    /// Those of a window's ends that are not lengths. A time of day at the end is on the date of the
    /// beginning or, from an afternoon to a morning, on the next.
    fn dates_of(&self, from: &str, to: &str) -> Result<[Option<Moment>; 2], Error> {
        let on = |day: Moment, seconds: u32| {
            let later = day.date().at(0, 0, 0, 0).checked_add(i64::from(seconds).seconds());
            later.map(Moment::from).map_err(Error::refused)
        };
        let undated = self.first_day().zip(self.time_of_day(from)?);
        let first = match undated {
            Some((calendar, seconds)) => Some(
                calendar.first_day_at(seconds).map_or_else(|| on(calendar.start(), seconds), Ok)?,
            ),
            None => self.date(from)?,
        };
        let last = match first.zip(self.time_of_day(to)?) {
            Some((first, seconds)) => {
                let is_overnight = first.to_datetime().hour() >= 12 && seconds < DAY / 2;
                Some(on(first, seconds + if is_overnight { DAY } else { 0 })?)
            }
            None => self.date(to)?,
        };
        let Some((begins, ends)) = first.zip(last) else { return Ok([first, last]) };
        if ends.date() < begins.date()
            || ends.time().is_some() && ends.to_datetime() < begins.to_datetime()
        {
            return Err(Error::invalid(format_args!("it ends at {ends}, before it begins.")));
        }
        if undated.and(self.calendar).is_some_and(|calendar| calendar.seconds_by(ends) <= 0) {
            return Err(Error::invalid(format_args!(
                "it ends at {ends}, before the line starts. Give its date, or lengths from the start, as in 1h..2h."
            )));
        }
        Ok([first, last])
    }

    /// The seconds from midnight of a text such as `10:30`, if there is a calendar.
    fn time_of_day(&self, text: &str) -> Result<Option<u32>, Error> {
        let is_clock = self.calendar.is_some() && number::looks_numeric(text) && text.contains(':');
        let seconds = is_clock.then(|| number::clock_seconds(text)).transpose()?;
        Ok(seconds.filter(|&seconds| seconds <= DAY.into()).map(|seconds| seconds as u32))
    }

    /// `None` for a length.
    fn date(&self, text: &str) -> Result<Option<Moment>, Error> {
        if is_length(text) {
            return Ok(None);
        }
        let near = self.calendar.map(|calendar| calendar.start().date());
        let moment =
            Moment::parse(text, self.options.settings.reading.dates, near).map_err(Error::date)?;
        let needs_start = || Error::invalid(phrase!["a date needs ", Setting::Start, "."]);
        near.map(|_| Some(moment)).ok_or_else(needs_start)
    }

    /// What lies before the start is 0.
    pub(super) fn of_seconds(&self, seconds: f64) -> Result<Amount, Error> {
        let (seconds, unit) = (seconds.max(0.0), self.instance.unit());
        let count = seconds / f64::from(clock_unit(self.unit)?.seconds());
        if unit.clock_unit().is_some() {
            let (count, unit) = match places_of(count) {
                0 => (count, unit),
                _ => (seconds, TimeUnit::SECONDS),
            };
            return Ok(Amount { digits: count.round() as u64, unit });
        }
        // Four places keep a third of an hour to the second.
        let places = Some(places_of(count)).filter(|&places| places <= TYPED_PLACES).unwrap_or(4);
        let digits = (count * 10_f64.powi(places as i32)).round() as u64;
        Ok(Amount { digits, unit: TimeUnit::decimal(places).map_err(Error::model)? })
    }
}
