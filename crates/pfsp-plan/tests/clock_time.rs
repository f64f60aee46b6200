//! Random calendars in clock time, beside a simulation that goes through them minute by minute.

use pfsp_core::calendar::jiff::ToSpan;
use pfsp_core::calendar::jiff::civil::date;
use pfsp_core::{Order, Schedule};
use pfsp_plan::{InputFile, Inputs, Plan, Setting, Settings};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

const MACHINES: [&str; 3] = ["Mould", "Oven", "Pack"];
const DAYS: [&str; 7] = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
const DAY: usize = 24 * 60;
/// Minutes count from Monday, 4 January 2027, and no plan here lasts so many days.
const HORIZON: usize = 120;

/// Shifts on the first few days of each week, each a beginning and a length in minutes.
struct Week {
    days: usize,
    shifts: Vec<(usize, usize)>,
}

impl Week {
    fn any(random: &mut Random) -> Self {
        let first = (30 * random.random_range(8..40), 30 * random.random_range(8..16));
        let second = (first.0 + first.1 + 45, 180);
        let has_two = second.0 < DAY && random.random();
        Self {
            days: random.random_range(3..=7),
            shifts: [first, second][..1 + usize::from(has_two)].into(),
        }
    }

    fn text(&self) -> String {
        let clock = |minute: usize| format!("{:02}:{:02}", minute / 60 % 24, minute % 60);
        let shifts = self
            .shifts
            .iter()
            .map(|&(from, length)| format!("{}-{}", clock(from), clock(from + length)));
        format!("Mon-{} {}", DAYS[self.days - 1], Vec::from_iter(shifts).join(","))
    }

    fn open_minutes(&self, closed_day: usize) -> Vec<bool> {
        let mut is_open = vec![false; (HORIZON + 2) * DAY];
        for day in (0..HORIZON).filter(|&day| day % 7 < self.days && day != closed_day) {
            for &(from, length) in &self.shifts {
                is_open[day * DAY + from..][..length].fill(true);
            }
        }
        is_open
    }
}

fn moment(minute: usize) -> String {
    let moment = date(2027, 1, 4).at(0, 0, 0, 0) + (minute as i64).minutes();
    moment.strftime("%F %R").to_string()
}

/// The start and the end of work that is ready at a minute.
fn simulate(is_open: &[bool], ready: usize, time: usize, is_unbroken: bool) -> [usize; 2] {
    let fits = |&start: &usize| {
        is_open[start..][..if is_unbroken { time } else { 1 }].iter().all(|&own| own)
    };
    let start = (ready..).find(fits).unwrap();
    [start, 1 + (start..).filter(|&minute| is_open[minute]).nth(time - 1).unwrap()]
}

#[test]
fn each_operation_is_where_the_simulation_has_it() {
    for seed in 0..150 {
        let (mut random, mut settings) = (Random::seed_from_u64(seed), Settings::default());
        let (start, closed_day) =
            (DAY + 5 * random.random_range(0..1_500), random.random_range(7..12));
        let (line, oven) = (Week::any(&mut random), Week::any(&mut random));
        let (lag, is_unbroken) = (random.random_range(0..1_500), random.random());
        let from = start + random.random_range(0..3 * DAY);
        let down = from..from + random.random_range(1..DAY);
        for (setting, value) in [
            (Setting::Start, moment(start)),
            (Setting::Timing, "clock".into()),
            (Setting::Hours, line.text()),
            (Setting::Hours, format!("Oven={}", oven.text())),
            (Setting::Closed, moment(closed_day * DAY)[..10].into()),
            (Setting::Lag, format!("Oven={lag}")),
            (Setting::Down, format!("Pack={}..{}", moment(down.start), moment(down.end))),
            (Setting::Unbroken, if is_unbroken { "Oven" } else { "none" }.into()),
            (Setting::Machines, MACHINES.join(",")),
        ] {
            settings.set(setting, &value).unwrap();
        }
        let times: Vec<[usize; 3]> =
            (0..8).map(|_| [0; 3].map(|_| random.random_range(1..=240))).collect();
        let rows = times
            .iter()
            .zip('A'..)
            .map(|([one, two, three], name)| format!("{name},{one},{two},{three}\n"));
        let sheet = format!("Order,Mould (min),Oven (min),Pack (min)\n{}", String::from_iter(rows));
        let plan = Plan::read(Inputs::from(InputFile::new("sheet.csv", sheet)), &settings).unwrap();
        let (shop, clock) = (plan.instance(), plan.instance().clock().unwrap());

        let mut is_open = [&line, &oven, &line].map(|week| week.open_minutes(closed_day));
        is_open[2][down].fill(false);
        let mut free = [start; 3];
        for route in Schedule::new(shop, &Order::identity(8)).unwrap().by_job() {
            let mut arrival = start;
            for own in route {
                let (machine, time) = (own.machine, times[own.job][own.machine]);
                let span = simulate(
                    &is_open[machine],
                    arrival.max(free[machine]),
                    time,
                    is_unbroken && machine == 1,
                );
                let planned = clock.span(own.start, own.end).unwrap().map(|own| own.to_string());
                assert_eq!(planned, span.map(moment), "seed {seed}: {own:?}");
                (free[machine], arrival) = (span[1], span[1] + if machine == 1 { lag } else { 0 });
            }
        }
    }
}
