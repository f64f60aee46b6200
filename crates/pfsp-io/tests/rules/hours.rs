//! Machines with hours of their own, against a clock that ticks by the minute.

use pfsp_core::calendar::jiff::ToSpan;
use pfsp_core::calendar::jiff::civil::{DateTime, date};
use pfsp_core::{Order, Schedule};
use pfsp_io::Reader;
use pfsp_io::settings::{Setting, Settings};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::{PLAN, reading, refuses};

/// A shift on the first so many weekdays, and another on one date. They are in minutes from midnight.
struct Week {
    days: i8,
    usual: [i64; 2],
    odd: (i64, [i64; 2]),
}

const MONDAY: DateTime = date(2027, 1, 4).at(0, 0, 0, 0);

impl Week {
    /// All such weeks share the hours from 10:00 to 12:00. Some shifts run past midnight.
    fn draw(random: &mut Random) -> Self {
        let mut shift = || {
            let from = random.random_range(5 * 60..10 * 60);
            [from, random.random_range(12 * 60..from + 18 * 60)]
        };
        let (usual, odd) = (shift(), shift());
        Self { days: random.random_range(3..=7), usual, odd: (random.random_range(0..9), odd) }
    }

    fn texts(&self) -> [String; 2] {
        let span =
            |both: [i64; 2]| both.map(|it| format!("{:02}:{:02}", it / 60 % 24, it % 60)).join("-");
        let last = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"][self.days as usize - 1];
        let odd = (MONDAY + self.odd.0.days()).date();
        [format!("Mon-{last} {}", span(self.usual)), format!("{odd} {}", span(self.odd.1))]
    }

    /// In this minute from Monday's midnight.
    fn is_open(&self, minute: i64) -> bool {
        [minute / 1440 - 1, minute / 1440].into_iter().any(|day| {
            let usual = (day.rem_euclid(7) < self.days.into()).then_some(self.usual);
            let shift = if day == self.odd.0 { Some(self.odd.1) } else { usual };
            shift.is_some_and(|[from, to]| (from..to).contains(&(minute - day * 1440)))
        })
    }
}

fn reader(changes: impl IntoIterator<Item = (Setting, impl AsRef<str>)>) -> Reader {
    let mut settings = Settings::default();
    changes.into_iter().for_each(|(it, text)| settings.set(it, text.as_ref()).unwrap());
    Reader::from_settings(&settings).unwrap()
}

#[test]
fn every_operation_starts_and_ends_when_it_does_in_a_simulation() {
    let mut random = Random::seed_from_u64(1);
    for case in 0..60 {
        let weeks: Vec<Week> = (0..4).map(|_| Week::draw(&mut random)).collect();
        let (line, own) = (&weeks[3], |machine: usize| {
            weeks.get(machine).filter(|_| !(case + machine).is_multiple_of(3))
        });
        let (start, longest) = (random.random_range(0..7 * 1440), [90, 900, 4000][case % 3]);
        let times: Vec<[i64; 3]> =
            (0..5).map(|_| [(); 3].map(|()| random.random_range(1..longest))).collect();
        let rows = times.iter().zip('A'..).map(|([a, b, c], name)| format!("{name},{a},{b},{c}\n"));
        let sheet = "Job,Cut (min),Weld (min),Paint (min)\n".to_owned() + &rows.collect::<String>();

        let at = |minute: i64| (MONDAY + minute.minutes()).strftime("%F %H:%M").to_string();
        let machines = ["Cut", "Weld", "Paint"].into_iter().enumerate();
        let hours = machines.flat_map(|(it, name)| {
            own(it).into_iter().flat_map(Week::texts).map(move |it| format!("{name}={it}"))
        });
        let hours = hours.chain(line.texts()).map(|text| (Setting::Hours, text));
        let shop =
            reading(reader(hours.chain([(Setting::Start, at(start))])), &sheet).into_instance();

        let (mut free, mut expected) = ([start; 3], Vec::new());
        for job in &times {
            let mut minute = start;
            for (machine, &time) in job.iter().enumerate() {
                let works =
                    |it: &i64| line.is_open(*it) && own(machine).is_none_or(|own| own.is_open(*it));
                let worked: Vec<i64> =
                    (minute.max(free[machine])..).filter(works).take(time as usize).collect();
                minute = worked[worked.len() - 1] + 1;
                free[machine] = minute;
                expected.push([at(worked[0]), at(minute)]);
            }
        }
        let (schedule, clock) =
            (Schedule::new(&shop, &Order::identity(5)).unwrap(), shop.clock().unwrap());
        let spans = schedule
            .operations()
            .iter()
            .map(|it| clock.span(it.start, it.end).unwrap().map(|it| it.to_string()));
        assert_eq!(spans.collect::<Vec<_>>(), expected, "{}", clock.calendar());
    }
}

#[test]
fn hours_that_cannot_be_meant_are_refused_or_doubted() {
    let with = |hours: &[&'static str]| {
        reader(hours.iter().map(|&it| (Setting::Hours, it)).chain([(Setting::Start, "2027-01-04")]))
    };
    refuses(with(&["Mon-Fri 8-16", "Paint=Sat 8-12"]), PLAN, "open too seldom");
    refuses(with(&["Pant=8-12"]), PLAN, "there is no such machine");
    let warnings = |hours| reading(with(&[hours]), PLAN).warnings().join("");
    assert!(warnings("9:00-5:00").contains("run through the night"));
    assert_eq!(["22:00-06:00", "06:00-06:00", "9am-5am", "08:00-02:00"].map(warnings), [""; 4]);
}
