use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::ops::Range;

use jiff::civil::Date;

use crate::{ClosedDays, DAY, DateOrder, Error, Hours, Moment, Timing};

type Periods = Vec<Range<i64>>;

/// When a plan starts, and when the line is open. Working time counts the open seconds from the
/// start, and is negative before it. With [`Timing::Clock`], it counts all seconds.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Calendar {
    start: Moment,
    hours: Vec<Hours>,
    closed: Vec<ClosedDays>,
    timing: Timing,
    /// The shifts that begin on each weekday.
    shifts: [Periods; 7],
    /// The shifts of the days that are closed, or have hours of their own.
    other_days: BTreeMap<i64, Periods>,
    /// The open time of a usual week before each weekday, and then in all.
    usual: [i64; 8],
    /// The days that lose or gain time by one of those, each with all that is lost up to its end.
    losses: Vec<(i64, i64)>,
    /// The open time from day 0 to the start.
    origin: i64,
    /// The calendars that held before these hours, each until its moment. They have none of their own.
    earlier: Vec<(Self, Moment)>,
}

impl Calendar {
    /// Without `hours`, the line is always open but on the `closed` days. A `start` without a time
    /// is the beginning of that day's first shift, and not what is left of the night before.
    pub fn new(
        start: Moment,
        hours: impl IntoIterator<Item = Hours>,
        closed: impl IntoIterator<Item = ClosedDays>,
    ) -> Self {
        let hours: Vec<Hours> = hours.into_iter().collect();
        let weekly =
            || hours.iter().filter(|entry| entry.machine().is_none() && entry.dated().is_none());
        let shifts = std::array::from_fn(|weekday| match weekly().next() {
            None => std::iter::once(0..DAY).collect(),
            Some(_) => weekly().flat_map(|hours| hours.shifts(weekday)).cloned().collect(),
        });
        let mut calendar = Self {
            start,
            hours,
            closed: closed.into_iter().collect(),
            timing: Timing::Working,
            shifts,
            other_days: BTreeMap::new(),
            usual: [0; 8],
            losses: Vec::new(),
            origin: 0,
            earlier: Vec::new(),
        };
        for weekday in 0..7 {
            calendar.usual[weekday + 1] = calendar.usual[weekday] + calendar.open(weekday as i64);
        }
        let closed = calendar.closed.iter().flat_map(|days| days.day_numbers());
        calendar.other_days = closed.map(|day| (day, Periods::new())).collect();
        for (day, shifts) in
            calendar.hours.iter().filter(|entry| entry.machine().is_none()).filter_map(Hours::dated)
        {
            calendar.other_days.entry(day).or_default().extend_from_slice(shifts);
        }
        let affected: BTreeSet<i64> =
            calendar.other_days.keys().flat_map(|&day| [day, day + 1]).collect();
        let mut lost = 0;
        for day in affected {
            lost += calendar.usual[weekday(day) + 1] - calendar.usual[weekday(day)];
            lost -= calendar.open(day);
            calendar.losses.push((day, lost));
        }
        calendar.start = calendar.after_the_night_before().unwrap_or(start);
        calendar.origin = calendar.seconds_to(calendar.start);
        calendar
    }

    /// The same hours, with this timing. In clock time, a start without a time becomes the line's first opening.
    /// Give this before [`Calendar::after`].
    ///
    /// ```
    /// use pfsp_calendar::{Calendar, Timing};
    ///
    /// let calendar = Calendar::new("2027-01-11".parse()?, ["Mon-Fri 8-16".parse()?], []);
    /// let tuesday = "2027-01-12 08:00".parse()?;
    /// assert_eq!(calendar.seconds_to(tuesday), 8 * 3_600);
    /// assert_eq!(calendar.with_timing(Timing::Clock).seconds_to(tuesday), 24 * 3_600);
    /// # Ok::<(), pfsp_calendar::Error>(())
    /// ```
    #[must_use]
    pub fn with_timing(mut self, timing: Timing) -> Self {
        if timing != self.timing {
            let opening = self.start_at(0).filter(|_| self.start.time().is_none());
            (self.start, self.timing) = (opening.unwrap_or(self.start), timing);
            self.earlier.clear();
            self.origin += self.seconds_to(self.start);
        }
        self
    }

    /// What its lengths of time count.
    pub fn timing(&self) -> Timing {
        self.timing
    }

    /// Whether it counts the clock, or has done so earlier.
    #[doc(hidden)]
    pub fn has_clock_time(&self) -> bool {
        self.eras().any(|(calendar, ..)| calendar.timing == Timing::Clock)
    }

    /// For a start without a time, on a day into which a shift reaches: when its own first shift
    /// begins or, if it has none, when that one ends.
    fn after_the_night_before(&self) -> Option<Moment> {
        let (day, _) = self.start.day_and_second();
        let night_ends = Some(self.close(day - 1) - DAY)
            .filter(|&end| end > 0 && self.start.time().is_none())?;
        let first_shift = self.shifts_of(day).iter().map(|shift| shift.start).min();
        Moment::from_day_and_second(day, first_shift.unwrap_or(night_ends))
    }

    /// The same from texts, whose dates may have any spelling that [`Moment::parse`] takes.
    pub fn parse(
        start: &str,
        hours: &[impl AsRef<str>],
        closed: &[impl AsRef<str>],
        order: Option<DateOrder>,
    ) -> Result<Self, Error> {
        let start = Moment::parse(start, order, None)?;
        let hours: Result<Vec<_>, _> = hours.iter().map(|text| text.as_ref().parse()).collect();
        let days = |text: &str| ClosedDays::parse(text, order, Some(start.date()));
        let closed: Result<Vec<_>, _> = closed.iter().map(|text| days(text.as_ref())).collect();
        Ok(Self::new(start, hours?, closed?))
    }

    /// These hours and closed days from a `moment` on, and until then those of `before`, whose start it
    /// keeps. No working time before that moment changes.
    ///
    /// ```
    /// use pfsp_calendar::Calendar;
    ///
    /// let (monday, tuesday) = ("2027-01-11".parse()?, "2027-01-12".parse()?);
    /// let [one_shift, two] = ["6-14", "6-22"].map(|hours| Calendar::new(monday, hours.parse(), []));
    /// assert_eq!(two.after(one_shift, tuesday).seconds_by(tuesday), (8 + 16) * 3_600);
    /// # Ok::<(), pfsp_calendar::Error>(())
    /// ```
    #[must_use]
    pub fn after(mut self, mut before: Self, moment: Moment) -> Self {
        let (start, mut earlier) = (before.start, std::mem::take(&mut before.earlier));
        earlier.push((before, moment));
        let last_end = |earlier: &[(Self, Moment)]| earlier.last().map_or(start, |(_, end)| *end);
        // Hours that were to begin only later have never held, and like hours need no change.
        while let Some((last, _)) = earlier.pop() {
            if last_end(&earlier).to_datetime() < moment.to_datetime() {
                earlier.extend((!last.has_hours_of(&self)).then_some((last, moment)));
                break;
            }
        }
        let since = last_end(&earlier);
        let so_far = earlier.last().map_or(0, |(last, _)| last.seconds_to(since));
        self.earlier.clear();
        self.origin += self.seconds_to(since) - so_far;
        Self { start, earlier, ..self }
    }

    /// The calendars that it came [after](Calendar::after), each with the moment until which it held.
    pub fn earlier(&self) -> &[(Self, Moment)] {
        &self.earlier
    }

    /// Whether both have the same hours, closed days and timing, whatever held before those.
    #[doc(hidden)]
    pub fn has_hours_of(&self, other: &Self) -> bool {
        (&self.hours, &self.closed, self.timing) == (&other.hours, &other.closed, other.timing)
    }

    /// Its hours, and those that held earlier.
    #[doc(hidden)]
    pub fn all_hours(&self) -> impl Iterator<Item = &Hours> {
        self.eras().flat_map(|(calendar, ..)| &calendar.hours)
    }

    /// Each earlier calendar and then this one, with when it begins and ends.
    fn eras(&self) -> impl Iterator<Item = (&Self, Moment, Option<Moment>)> {
        let beginnings = [self.start].into_iter().chain(self.earlier.iter().map(|(_, end)| *end));
        let ends = self.earlier.iter().map(|(calendar, end)| (calendar, Some(*end)));
        ends.chain([(self, None)]).zip(beginnings).map(|((own, end), from)| (own, from, end))
    }

    /// The one whose hours hold at that time.
    fn in_force(&self, day: i64, second: i64) -> &Self {
        let era = self.earlier.partition_point(|(_, end)| end.day_and_second() <= (day, second));
        self.earlier.get(era).map_or(self, |(calendar, _)| calendar)
    }

    /// When the plan starts.
    pub fn start(&self) -> Moment {
        self.start
    }

    /// The working hours, with those of single dates and machines; none if the line is always open.
    pub fn hours(&self) -> &[Hours] {
        &self.hours
    }

    /// The closed days.
    pub fn closed(&self) -> &[ClosedDays] {
        &self.closed
    }

    /// The working time up to a moment. A bare date means the beginning of that day, as it does for
    /// a release date.
    pub fn seconds_to(&self, moment: Moment) -> i64 {
        let (day, second) = moment.day_and_second();
        self.working_time(day, second)
    }

    /// The same, but a bare date means that day's close, as it does for a due date. That is the end
    /// of the last shift that begins on the day.
    pub fn seconds_by(&self, moment: Moment) -> i64 {
        let (day, _) = moment.day_and_second();
        let shifts = self.in_force(day, DAY - 1).shifts_of(day).iter();
        match shifts.map(|shift| shift.end).max().filter(|_| moment.time().is_none()) {
            Some(close) if self.timing == Timing::Clock => {
                self.working_time(day + close / DAY, close % DAY)
            }
            _ => self.seconds_through(moment),
        }
    }

    /// The same, but a bare date lasts at least until midnight, as it does for downtime.
    #[doc(hidden)]
    pub fn seconds_through(&self, moment: Moment) -> i64 {
        if moment.time().is_some() {
            return self.seconds_to(moment);
        }
        let (day, _) = moment.day_and_second();
        let close = self.in_force(day, DAY - 1).close(day);
        self.working_time(day + close / DAY, close % DAY)
    }

    /// The moment that a time of day, in seconds from midnight, means on the plan's first day. One
    /// before the start is the next morning's if a shift runs through that night, and else `None`.
    pub fn first_day_at(&self, seconds: u32) -> Option<Moment> {
        let ((day, start), second) = (self.start.day_and_second(), i64::from(seconds));
        let is_next_morning = second < start && self.close(day) > DAY;
        let day = day + i64::from(is_next_morning);
        Moment::from_day_and_second(day, second)
            .filter(|_| is_next_morning || (start..=DAY).contains(&second))
    }

    /// When work begins that starts at this working time: at a break, after it. `None` past the
    /// year 9999.
    pub fn start_at(&self, seconds: u64) -> Option<Moment> {
        let (day, second) = self.locate(i64::try_from(seconds).ok()?)?;
        Moment::from_day_and_second(day, second)
    }

    /// When work is done that ends at this working time: at a break, before it.
    pub fn end_at(&self, seconds: u64) -> Option<Moment> {
        if seconds == 0 { self.start_at(0) } else { self.deadline(i64::try_from(seconds).ok()?) }
    }

    /// The same for a due date, which may lie before the start.
    pub fn deadline(&self, seconds: i64) -> Option<Moment> {
        let (day, second) = self.locate(seconds.checked_sub(1)?)?;
        Moment::from_day_and_second(day, second + 1)
    }

    /// The working time and the moment at which the line opens on each day from the start, and after
    /// each break. A line that works through midnight opens then too, and so does any in clock time.
    pub fn openings(&self) -> impl Iterator<Item = (u64, Moment)> {
        self.eras().flat_map(|(calendar, from, end)| {
            let is_within = move |(_, moment): &(u64, Moment)| {
                end.is_none_or(|end| moment.to_datetime() < end.to_datetime())
            };
            calendar.openings_from(from).take_while(is_within)
        })
    }

    fn openings_from(&self, first: Moment) -> impl Iterator<Item = (u64, Moment)> {
        let (first_day, first_second) = first.day_and_second();
        let opening = move |day: i64, period: Range<i64>| {
            let second = period.start.max(if day == first_day { first_second } else { 0 });
            let moment =
                Moment::from_day_and_second(day, second).filter(|_| second < period.end)?;
            Some((self.working_time(day, second).unsigned_abs(), moment))
        };
        (first_day..day_range().end).flat_map(move |day| {
            self.counted(day).into_iter().filter_map(move |period| opening(day, period))
        })
    }

    /// When a machine stands still, in working time and up to at least `until`: the line is open,
    /// but the machine's own hours are not. `is_own` says which hours are that machine's. Where it has
    /// none for a week or a date, the line's hold. In clock time, it is whenever those are closed.
    pub fn standstills(&self, is_own: impl Fn(&Hours) -> bool, until: u64) -> Vec<Range<u64>> {
        let mut windows = Vec::<Range<u64>>::new();
        let working = |moment| self.seconds_to(moment).max(0).unsigned_abs();
        for (line, from, end) in self.eras() {
            let own = line.of_machine(&is_own);
            let Some(machine) = own.as_ref().or((line.timing == Timing::Clock).then_some(line))
            else {
                continue;
            };
            let (first, last) = (working(from), end.map_or(u64::MAX, working));
            let at = |day, second| {
                self.working_time(day, second).max(0).unsigned_abs().max(first).min(last)
            };
            let is_needed = |&day: &i64| at(day, 0) <= until && at(day, 0) < last;
            for day in (from.day_and_second().0..day_range().end).take_while(is_needed) {
                let mut closes = 0;
                for open in machine.periods(day).into_iter().chain([DAY..DAY]) {
                    let window =
                        at(day, std::mem::replace(&mut closes, open.end))..at(day, open.start);
                    match windows.last_mut() {
                        Some(last) if last.end == window.start => last.end = window.end,
                        _ if !window.is_empty() => windows.push(window),
                        _ => {}
                    }
                }
            }
        }
        windows
    }

    /// That of a machine, if it has hours of its own.
    fn of_machine(&self, is_own: impl Fn(&Hours) -> bool) -> Option<Self> {
        let own: Vec<&Hours> =
            self.hours.iter().filter(|hours| hours.machine().is_some() && is_own(hours)).collect();
        let has_week = own.iter().any(|hours| hours.dated().is_none());
        let is_replaced =
            |hours: &Hours| has_week || own.iter().any(|other| other.date() == hours.date());
        let lines = self.hours.iter().filter(|line| line.machine().is_none() && !is_replaced(line));
        let hours = lines.chain(own.iter().copied()).map(Hours::for_the_line);
        (!own.is_empty()).then(|| Self::new(self.start, hours, self.closed.clone()))
    }

    /// The longest time, in seconds, of which its start and the ends of all shifts are multiples.
    #[doc(hidden)]
    pub fn grain(&self) -> i64 {
        let ends = self.all_hours().flat_map(Hours::shift_ends);
        ends.chain(self.eras().map(|(_, from, _)| from.day_and_second().1))
            .fold(DAY, greatest_common_divisor)
    }

    /// Whether the line works through every day of a usual week.
    #[doc(hidden)]
    pub fn is_always_open(&self) -> bool {
        self.usual[7] == 7 * DAY
    }

    /// From the day's midnight to the end of its last shift, or to the next midnight.
    fn close(&self, day: i64) -> i64 {
        self.shifts_of(day).iter().map(|shift| shift.end).fold(DAY, i64::max)
    }

    fn shifts_of(&self, day: i64) -> &[Range<i64>] {
        self.other_days.get(&day).unwrap_or(&self.shifts[weekday(day)])
    }

    /// When the line is open from one midnight to the next, in order and without overlaps.
    fn periods(&self, day: i64) -> Periods {
        let overnight = self.shifts_of(day - 1).iter().map(|s| (s.start - DAY).max(0)..s.end - DAY);
        let own = self.shifts_of(day).iter().map(|shift| shift.start..shift.end.min(DAY));
        let mut periods: Periods = overnight.chain(own).filter(|part| !part.is_empty()).collect();
        periods.sort_by_key(|period| period.start);
        periods.dedup_by(|later, earlier| {
            let joins = later.start <= earlier.end;
            if joins {
                earlier.end = earlier.end.max(later.end);
            }
            joins
        });
        periods
    }

    /// Those parts of a day that count as time.
    fn counted(&self, day: i64) -> Periods {
        match self.timing {
            Timing::Working => self.periods(day),
            Timing::Clock => std::iter::once(0..DAY).collect(),
        }
    }

    fn open(&self, day: i64) -> i64 {
        self.open_before(day, DAY)
    }

    fn open_before(&self, day: i64, second: i64) -> i64 {
        self.counted(day).iter().map(|period| (period.end.min(second) - period.start).max(0)).sum()
    }

    fn working_time_at_midnight(&self, day: i64) -> i64 {
        if self.timing == Timing::Clock {
            return day * DAY - self.origin;
        }
        let earlier = self.losses.partition_point(|&(affected, _)| affected < day);
        let lost = self.losses[..earlier].last().map_or(0, |&(_, lost)| lost);
        day.div_euclid(7) * self.usual[7] + self.usual[weekday(day)] - lost - self.origin
    }

    fn working_time(&self, day: i64, second: i64) -> i64 {
        let calendar = self.in_force(day, second);
        calendar.working_time_at_midnight(day) + calendar.open_before(day, second)
    }

    /// The day and the second of it in which the line works its second number `seconds`.
    fn locate(&self, seconds: i64) -> Option<(i64, i64)> {
        let era = self.earlier.partition_point(|(own, end)| own.seconds_to(*end) <= seconds);
        if let Some((calendar, _)) = self.earlier.get(era) {
            return calendar.locate(seconds);
        }
        let Range { start: mut day, end: mut too_late } = day_range();
        while too_late - day > 1 {
            let middle = day.midpoint(too_late);
            match self.working_time_at_midnight(middle) <= seconds {
                true => day = middle,
                false => too_late = middle,
            }
        }
        let mut left = seconds.checked_sub(self.working_time_at_midnight(day))?;
        for period in self.counted(day) {
            if (0..period.end - period.start).contains(&left) {
                return Some((day, period.start + left));
            }
            left = left.saturating_sub(period.end - period.start);
        }
        None
    }
}

/// As in `from 2027-01-08 09:00; open Mon-Fri 08:00-16:00; closed 2027-01-11`.
impl fmt::Display for Calendar {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "from {}", self.start)?;
        if let Some((before, end)) = self.earlier.last() {
            let how = match before.timing {
                own if own == self.timing => "with other hours",
                Timing::Working => "in working time",
                Timing::Clock => "in clock time",
            };
            write!(formatter, ", {how} until {end}")?;
        }
        let is_always_open =
            self.hours.iter().all(|entry| entry.machine().is_some() || entry.dated().is_some());
        if is_always_open {
            formatter.write_str("; open day and night")?;
        }
        for (index, hours) in self.hours.iter().enumerate() {
            write!(
                formatter,
                "{} {hours}",
                if index > 0 {
                    " and"
                } else if is_always_open {
                    ", but"
                } else {
                    "; open"
                }
            )?;
        }
        for (index, days) in self.closed.iter().enumerate() {
            write!(formatter, "{} {days}", if index == 0 { "; closed" } else { "," })?;
        }
        if self.timing == Timing::Clock {
            formatter.write_str("; in clock time")?;
        }
        Ok(())
    }
}

fn greatest_common_divisor(one: i64, other: i64) -> i64 {
    if other == 0 { one } else { greatest_common_divisor(other, one % other) }
}

fn weekday(day: i64) -> usize {
    day.rem_euclid(7) as usize
}

fn day_range() -> Range<i64> {
    let number = |date: Date| Moment::from(date).day_and_second().0;
    number(Date::ZERO)..number(Date::MAX) + 1
}
