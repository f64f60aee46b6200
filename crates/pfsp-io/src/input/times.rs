//! Times as the settings give them: lengths, moments and windows.

use pfsp_core::calendar::internal::time_of_day;
use pfsp_core::calendar::jiff::ToSpan;
use pfsp_core::calendar::{Calendar, DateOrder, Moment};
use pfsp_core::{Instance, TimeUnit};
use pfsp_settings::{Error, Setting, Settings, phrase};
use pfsp_text::internal::Draft;
use pfsp_text::internal::assemble::rounding::{TYPED_PLACES, places_of};
use pfsp_text::internal::number::{self, Amount, usual_mark};
use pfsp_text::internal::units::{Unit, Worded, clock_unit, is_length};

const DAY: u32 = 86_400;
/// Before this, `1:30` is far more often a length than a time of day.
const EARLY_MORNING: u32 = 5 * 3_600;

/// Reads them as amounts that go with a file's: durations, or numbers in its unit. Nothing here
/// depends on the tick, which is not known yet.
pub(super) struct Times {
    pub(super) calendar: Option<Calendar>,
    /// The same from the moment of planning again, on whose day times of day then lie.
    later: Option<Calendar>,
    order: Option<DateOrder>,
    /// Whether the calendar writes its times of day as `8.30`.
    has_dots: bool,
    /// What a plain number counts.
    pub(super) unit: Option<Unit>,
    pub(super) are_durations: bool,
}

impl Times {
    pub(super) fn new(draft: &Draft, settings: &Settings) -> Self {
        let is_dotted = |text: &str| {
            !text.contains(':') && text.split([' ', '-', ',', '=']).any(is_dotted_time)
        };
        let hours = draft.calendar.iter().flat_map(Calendar::hours).map(ToString::to_string);
        let mut times = Self {
            has_dots: hours.chain(settings.calendar.start.clone()).any(|text| is_dotted(&text)),
            calendar: draft.calendar.clone(),
            later: None,
            order: settings.reading.dates,
            unit: draft.unit.or(draft.durations()),
            are_durations: draft.durations().is_some(),
        };
        let now = settings.replanning.at.as_deref().and_then(|text| times.date(text).ok()?);
        if let Some((now, own)) = now.zip(times.calendar.as_ref()) {
            times.later = Some(Calendar::new(now, own.hours().to_vec(), own.closed().to_vec()));
        }
        times
    }

    /// As the sheet of a shop has them, without its calendar.
    pub(super) fn of_shop(shop: &Instance) -> Self {
        Self {
            calendar: None,
            later: None,
            order: None,
            has_dots: false,
            unit: shop.clock_unit().and_then(Unit::of),
            are_durations: Amount { digits: 0, unit: shop.unit() }.is_duration(),
        }
    }

    /// A length of the `other`'s, in a unit that goes with its own.
    pub(super) fn converted(&self, length: Amount, other: &Self) -> Result<Amount, Error> {
        let Some(theirs) = other.unit else { return Ok(length) };
        if length.is_duration() {
            return if self.are_durations { Ok(length) } else { self.of_seconds(length.size()) };
        }
        if !self.are_durations && self.unit.is_none_or(|own| own == theirs) {
            return Ok(length);
        }
        // A third of an hour with four places was meant to the second.
        let tick = Amount { digits: 1, ..length }.size();
        let seconds = length.size() * theirs.seconds();
        let is_rounded =
            tick <= 1e-4 && (seconds - seconds.round()).abs() <= tick * theirs.seconds() / 2.0;
        self.of_seconds(if is_rounded { seconds.round() } else { seconds })
    }

    /// The date of a moment in a `calendar`, before any file is read.
    pub(super) fn date_in(calendar: &Calendar, settings: &Settings, text: &str) -> Option<Moment> {
        let mut draft = Draft::default();
        (draft.calendar, draft.unit) =
            (Some(calendar.clone()), settings.reading.unit.and_then(Unit::of));
        let times = Self { are_durations: true, ..Self::new(&draft, settings) };
        let after_a_length = || calendar.end_at(times.length(text).ok()?.size() as u64);
        times.on_the_clock(text).ok()?.or_else(after_a_length)
    }

    /// A moment of `other`, at the same date and time in its own calendar.
    pub(super) fn moved(
        &self,
        other: &Calendar,
        seconds: u64,
        is_end: bool,
    ) -> Result<Amount, Error> {
        let moment = if is_end { other.end_at(seconds) } else { other.start_at(seconds) };
        let moved = self.calendar.as_ref().zip(moment).map(|(own, moment)| own.seconds_to(moment));
        self.of_seconds(moved.map_or(seconds as f64, |seconds| seconds as f64))
    }

    /// Whether a window begins at a time of day without a date.
    pub(super) fn is_undated(&self, window: &str) -> bool {
        let begins = self.ends_of(window).and_then(|[from, _]| self.time_of_day(from, true));
        begins.is_ok_and(|seconds| seconds.is_some())
    }

    fn first_day(&self) -> Option<&Calendar> {
        self.later.as_ref().or(self.calendar.as_ref())
    }

    /// A length whose plain number is in this `unit`, if it has one.
    pub(super) fn length_in(&self, text: &str, unit: Option<Unit>) -> Result<Amount, Error> {
        let seconds = match (Worded::split(text), unit.or(self.unit.filter(|_| self.are_durations)))
        {
            (Some(worded), _) => worded.seconds(usual_mark(text))?,
            _ if text.contains(':') => number::clock_seconds(text)?,
            (_, Some(unit)) => number::value(text, usual_mark(text))? * unit.seconds(),
            (_, None) => return number::parse(text, usual_mark(text)),
        };
        self.of_seconds(seconds)
    }

    /// Such as `1:30` or `1h 30m`. A plain number is in the file's unit.
    pub(super) fn length(&self, text: &str) -> Result<Amount, Error> {
        match text.contains(|letter: char| letter.is_ascii_digit()) {
            true => self.length_in(text, None),
            false => self.length_in(text, None).map_err(|_| {
                let problem = format!(
                    "{} is not a time. Write one as 45, 1:30 or 45 min.",
                    pfsp_text::internal::quoted(text)
                );
                Error::invalid(problem).because(pfsp_settings::Cause::Value)
            }),
        }
    }

    /// A length from the start, or a moment on the clock.
    pub(super) fn moment(&self, text: &str) -> Result<Amount, Error> {
        match self.on_the_clock(text)?.zip(self.calendar.as_ref()) {
            Some((moment, calendar)) => self.of_seconds(calendar.seconds_to(moment) as f64),
            None => self.length(text),
        }
    }

    /// A date. With a calendar, `10:30` is that time of the first day too, or with a night shift of
    /// the next morning, unless the plan starts later.
    pub(super) fn on_the_clock(&self, text: &str) -> Result<Option<Moment>, Error> {
        match self.time_of_day(text, false)? {
            Some(seconds) => {
                Ok(self.first_day().and_then(|calendar| calendar.first_day_at(seconds)))
            }
            None => self.date(text),
        }
    }

    /// Whether a text that is read as a length looks like a time of day.
    pub(super) fn may_be_time_of_day(&self, text: &str) -> bool {
        // A spreadsheet makes 8.3 of 8.30.
        let mut spellings =
            [text.to_owned()].into_iter().chain(self.has_dots.then(|| format!("{text}0")));
        spellings
            .any(|text| self.time_of_day(&text, true).is_ok_and(|own| own >= Some(EARLY_MORNING)))
    }

    /// Two moments, or one date. A bare date at the end means that day's close. What lies before the
    /// plan's start is cut off.
    pub(super) fn window(&self, text: &str) -> Result<[Amount; 2], Error> {
        let ([from, to], [first, last]) = (self.ends_of(text)?, self.dates_of(text)?);
        let amount = |text, date: Option<Moment>, seconds: fn(&Calendar, Moment) -> i64| {
            let seconds =
                self.calendar.as_ref().zip(date).map(|(calendar, date)| seconds(calendar, date));
            seconds.map_or_else(|| self.moment(text), |seconds| self.of_seconds(seconds as f64))
        };
        Ok([
            amount(from, first, Calendar::seconds_to)?,
            amount(to, last, Calendar::seconds_through)?,
        ])
    }

    fn ends_of<'t>(&self, window: &'t str) -> Result<[&'t str; 2], Error> {
        // The first dot of three is a date's.
        match window.rsplit_once("..") {
            Some((from, to)) => Ok([from.trim(), to.trim()]),
            None if window.matches(':').count() > 1 && self.date(window).is_err() => {
                Err(Error::invalid(
                    "write two dots between its beginning and its end, as in 11:00..13:30.",
                ))
            }
            None if self
                .date(window)
                .is_ok_and(|date| date.is_none_or(|day| day.time().is_some())) =>
            {
                Err(Error::invalid("it needs a beginning and an end, as in 60..90."))
            }
            None => Ok([window, window]),
        }
    }

    /// Those of a window's ends that are not lengths. A time of day at the end is on the date of the
    /// beginning or, from an afternoon to a morning, on the next.
    pub(super) fn dates_of(&self, window: &str) -> Result<[Option<Moment>; 2], Error> {
        let [from, to] = self.ends_of(window)?;
        let on = |day: Moment, seconds: u32| {
            let later = day.date().at(0, 0, 0, 0).checked_add(i64::from(seconds).seconds());
            later.map(Moment::from).map_err(Error::refused)
        };
        let undated =
            self.first_day().zip(self.time_of_day(from, self.time_of_day(to, false)?.is_some())?);
        let first = match undated {
            Some((calendar, seconds)) => Some(
                calendar.first_day_at(seconds).map_or_else(|| on(calendar.start(), seconds), Ok)?,
            ),
            None => self.date(from)?,
        };
        let last = match first.zip(self.time_of_day(to, true)?) {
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
        if undated
            .and(self.calendar.as_ref())
            .is_some_and(|calendar| calendar.seconds_through(ends) <= 0)
        {
            return Err(Error::invalid(format_args!(
                "it ends at {ends}, before the line starts. Give its date, or lengths from the start, as in 1h..2h."
            )));
        }
        Ok([first, last])
    }

    /// The seconds from midnight of a text such as `10:30`, if there is a calendar. `8.15` may be a
    /// number too, so it counts only if it `is_expected`, or if no number would be written so.
    fn time_of_day(&self, text: &str, is_expected: bool) -> Result<Option<u32>, Error> {
        let is_no_number = || {
            self.has_dots
                || text.starts_with('0') && text.len() > 4
                || text.ends_with('0') && self.unit != Some(Unit::Hours)
        };
        let seconds = match text {
            // `12.01.` is a date.
            _ if self.calendar.is_none()
                || text.ends_with('.') && !text.contains(char::is_alphabetic) =>
            {
                None
            }
            _ if is_dotted_time(text) => {
                time_of_day(text).filter(|_| is_expected || is_no_number())
            }
            _ if !is_length(text) => time_of_day(text),
            _ if text.contains(':') && number::looks_numeric(text) => {
                Some(number::clock_seconds(text)? as i64)
            }
            _ => None,
        };
        Ok(seconds.filter(|&seconds| seconds <= DAY.into()).map(|seconds| seconds as u32))
    }

    /// `None` for a length.
    pub(super) fn date(&self, text: &str) -> Result<Option<Moment>, Error> {
        if is_length(text) {
            return Ok(None);
        }
        let near = self.calendar.as_ref().map(|calendar| calendar.start().date());
        let moment = Moment::parse(text, self.order, near).map_err(Error::date)?;
        let needs_start = || Error::invalid(phrase!["a date needs ", Setting::Start, "."]);
        near.map(|_| Some(moment)).ok_or_else(needs_start)
    }

    /// What lies before the start is 0.
    pub(super) fn of_seconds(&self, seconds: f64) -> Result<Amount, Error> {
        let seconds = seconds.max(0.0);
        if self.are_durations {
            let (count, unit) = match places_of(seconds / 60.0) {
                0 => (seconds / 60.0, TimeUnit::MINUTES),
                _ => (seconds, TimeUnit::SECONDS),
            };
            return Ok(Amount { digits: count.round() as u64, unit });
        }
        let count = seconds / f64::from(clock_unit(self.unit)?.seconds());
        // Four places keep a third of an hour to the second.
        let places = Some(places_of(count)).filter(|&places| places <= TYPED_PLACES).unwrap_or(4);
        let digits = (count * 10_f64.powi(places as i32)).round() as u64;
        Ok(Amount { digits, unit: TimeUnit::decimal(places).map_err(Error::model)? })
    }
}

fn is_dotted_time(text: &str) -> bool {
    number::looks_numeric(text)
        && matches!(text.as_bytes(), [.., b'.', _, _])
        && time_of_day(text).is_some()
}
