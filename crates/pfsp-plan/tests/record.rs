//! Random shops that are planned again day after day, while their hours, rules, stations and jobs change.

use std::collections::{BTreeMap, BTreeSet};

use pfsp_core::{Instance, Operation};
use pfsp_plan::{FrontFile, InputFile, Inputs, Output, Plan, Planned, Setting, Settings};
use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

const SHOPS: u64 = 300;
const MACHINES: [&str; 4] = ["Cut", "Weld", "Paint", "Pack"];
const FAMILIES: [&str; 3] = ["red", "white", "blue"];
const HOURS: [&str; 4] = [
    "Mon-Fri 08:00-11:00",
    "Mon-Fri 08:00-09:30,10:00-13:00",
    "daily 09:00-10:30",
    "Mon-Sat 22:00-02:00",
];
const OBJECTIVES: [&str; 4] =
    ["makespan,flowtime", "makespan,tardiness", "flowtime,setup-time", "max-tardiness"];

#[derive(Clone)]
struct Job {
    name: String,
    family: &'static str,
    /// By machine; `None` is a skip.
    times: Vec<Option<u64>>,
    lag: u64,
    due: u64,
    status: &'static str,
}

struct Shop {
    random: Random,
    machines: usize,
    /// Short times make many ties.
    longest: u64,
    has_calendar: bool,
    has_waits: bool,
    changeovers: Option<String>,
    jobs: Vec<Job>,
    jobs_so_far: usize,
    /// What is said today.
    flags: Vec<(Setting, String)>,
}

/// What the day's changes allow to happen to the record.
#[derive(Default)]
struct Statements {
    named: BTreeSet<String>,
    may_hold_up: bool,
}

impl Shop {
    fn new(seed: u64) -> Self {
        let mut random = Random::seed_from_u64(seed);
        let mut shop = Self {
            machines: random.random_range(2..=4),
            longest: *[3, 60, 60].choose(&mut random).unwrap(),
            has_calendar: random.random(),
            has_waits: random.random_bool(0.3),
            changeovers: None,
            jobs: Vec::new(),
            jobs_so_far: 0,
            flags: Vec::new(),
            random,
        };
        let objectives = OBJECTIVES[seed as usize % 4];
        if objectives.contains("setup") || shop.random.random() {
            shop.change_changeovers();
        }
        (0..shop.random.random_range(4..10)).for_each(|_| shop.add_job());
        shop.say(Setting::Objectives, objectives);
        if shop.has_calendar {
            shop.say(Setting::Start, "2027-01-08 09:00");
            shop.say(Setting::Timing, ["working", "clock"][seed as usize / 4 % 2]);
            shop.change_hours();
        }
        (0..shop.random.random_range(0..7)).for_each(|_| shop.change_rule(0));
        shop
    }

    fn say(&mut self, setting: Setting, value: impl ToString) {
        self.flags.push((setting, value.to_string()));
    }

    fn time(&mut self) -> u64 {
        self.random.random_range(0..=self.longest)
    }

    fn machine(&mut self, first: usize) -> &'static str {
        MACHINES[self.random.random_range(first..self.machines)]
    }

    fn times(&mut self) -> Vec<Option<u64>> {
        let mut times: Vec<_> = (0..self.machines)
            .map(|_| Some(self.time()).filter(|_| self.random.random_bool(0.85)))
            .collect();
        times[self.random.random_range(0..self.machines)] = Some(1 + self.time());
        times
    }

    fn add_job(&mut self) {
        self.jobs_so_far += 1;
        let job = Job {
            name: format!("Order {}", self.jobs_so_far),
            family: FAMILIES.choose(&mut self.random).unwrap(),
            times: self.times(),
            lag: self.time() * self.random.random_range(0..2),
            due: 8 * self.time(),
            status: "",
        };
        self.jobs.push(job);
    }

    fn change_changeovers(&mut self) {
        let mut text = String::new();
        for machine in [MACHINES[0], MACHINES[self.machines - 1]] {
            text += &format!("{machine} (min),red,white,blue\n");
            for from in FAMILIES {
                text += &format!("{from},{},{},{}\n", self.time(), 1 + self.time(), self.time());
            }
            text += "\n";
        }
        self.changeovers = Some(text);
    }

    fn change_hours(&mut self) {
        let hours = *HOURS.choose(&mut self.random).unwrap();
        self.flags.retain(|(setting, _)| *setting != Setting::Hours);
        self.say(Setting::Hours, hours);
        if self.random.random() {
            let own = ["daily 08:20-10:10,10:25-01:00", "daily 09:15-23:30"]
                .choose(&mut self.random)
                .unwrap();
            self.say(Setting::Hours, format!("Weld={own}"));
        }
    }

    fn change_rule(&mut self, now: u64) {
        let (any, later, time) = (self.machine(0), self.machine(1), self.time());
        let count = self.random.random_range(0..3);
        match self.random.random_range(0..11) {
            0 | 1 => self.say(Setting::Stations, format!("{any}={}", 1 + count)),
            2 | 3 => self.say(
                Setting::Buffers,
                format!("{later}={}", ["0", "1", "2", "unlimited"][time as usize % 4]),
            ),
            4 => self.say(Setting::Lag, format!("{later}={time}")),
            5 | 6 => self.say(Setting::Overtaking, if count > 0 { "yes" } else { "no" }),
            // The shortest openings are too short for unbroken work.
            7 if !self.has_calendar => self.say(Setting::Unbroken, any),
            8 | 9 if self.has_waits => {
                self.say(Setting::MaxWait, format!("{later}={}", time * count / 2))
            }
            _ => {
                let (station, from) = (["", "/1"][count as usize % 2], now + time * count);
                let to = from + 1 + self.time();
                self.say(Setting::Down, format!("{any}{station}={from}..{to}"));
            }
        }
    }

    /// Nothing here speaks of the past.
    fn change(&mut self, now: u64, finished: &BTreeSet<String>) {
        let job = self.random.random_range(0..self.jobs.len());
        match self.random.random_range(0..10) {
            0 if self.has_calendar => self.change_hours(),
            1 if self.changeovers.is_some() => self.change_changeovers(),
            2 => self.add_job(),
            3 => self.jobs.retain(|job| !finished.contains(&job.name)),
            4 => (self.jobs[job].times, self.jobs[job].lag) = (self.times(), self.time()),
            5 => drop(self.jobs.remove(job)),
            _ => self.change_rule(now),
        }
        if self.jobs.len() < 3 {
            self.add_job();
        }
    }

    fn correct(&mut self, now: u64, said: &mut Statements) {
        let (job, machine, time) =
            (self.random.random_range(0..self.jobs.len()), self.machine(0), self.time());
        let name = self.jobs[job].name.clone();
        if !said.named.insert(name.clone()) {
            return;
        }
        match self.random.random_range(0..7) {
            0 => self.say(Setting::Done, name),
            1 => self.jobs[job].status = ["cancelled", "on hold", "", ""][time as usize % 4],
            2 | 3 => self.say(Setting::Passed, format!("{name}={machine}")),
            4 => {
                self.say(
                    Setting::Down,
                    format!("{machine}={}..{}", now.saturating_sub(2 * time), now + time / 2),
                );
                said.may_hold_up = true;
            }
            _ => {
                self.say(Setting::Remaining, format!("{name}@{machine}={time}"));
                said.may_hold_up = true;
            }
        }
        self.add_job();
    }

    fn sheet(&self) -> String {
        let family = if self.changeovers.is_some() { "Family" } else { "Customer" };
        let machines: Vec<String> =
            MACHINES[..self.machines].iter().map(|name| format!("{name} (min)")).collect();
        let mut text =
            format!("Order,{family},{},Cut lag (min),Due (min),Status\n", machines.join(","));
        for Job { name, family, times, lag, due, status } in &self.jobs {
            let times: Vec<String> = times
                .iter()
                .map(|time| time.map_or(String::new(), |time| time.to_string()))
                .collect();
            text += &format!("{name},{family},{},{lag},{due},{status}\n", times.join(","));
        }
        text
    }

    fn plan(&mut self, earlier: Option<FrontFile>, story: &mut String) -> Planned {
        self.jobs.shuffle(&mut self.random);
        *story += &format!(
            "\n{}{}{:?}\n",
            self.sheet(),
            self.changeovers.as_deref().unwrap_or(""),
            self.flags
        );
        let mut settings = Settings::default();
        (settings.search.iterations, settings.search.threads) = (Some(1), Some(1));
        self.say(Setting::Skip, "empty");
        self.say(Setting::Machines, MACHINES[..self.machines].join(","));
        self.flags.drain(..).for_each(|(setting, value)| settings.set(setting, &value).unwrap());
        let mut inputs = Inputs::from(InputFile::new("sheet.csv", self.sheet()));
        if let Some(text) = &self.changeovers {
            inputs = inputs.setups(InputFile::new("changeovers.csv", text.clone()));
        }
        if let Some(result) = earlier {
            inputs = inputs.replan(result);
        }
        Plan::read(inputs, &settings)
            .and_then(|plan| plan.solve())
            .unwrap_or_else(|error| panic!("{error}\n{story}"))
    }
}

/// By the job's name and the machine. It has passed the checker.
#[track_caller]
fn timetable(planned: &Planned, story: &str) -> BTreeMap<(String, usize), Operation> {
    let schedule = planned.schedule().unwrap_or_else(|error| panic!("{error}\n{story}"));
    let entry = |own: &Operation| ((planned.plan.instance().job_label(own.job), own.machine), *own);
    schedule.operations().iter().map(entry).collect()
}

/// All that had happened to an operation by `now`, on the clock too.
fn facts(shop: &Instance, own: &Operation, now: u64) -> String {
    let until_now = |ticks: u64| {
        let clock = shop.clock().filter(|_| ticks < now);
        (
            ticks.min(now),
            clock.map(|clock| (clock.start_at(ticks), clock.end_at(ticks).filter(|_| ticks > 0))),
        )
    };
    let times = [own.setup_start, own.start, own.end, own.leave].map(until_now);
    format!("{:?}", (own.station, own.setup, times, (own.end < now).then_some(own.done)))
}

fn assert_keeps_the_record(
    old: &Planned,
    new: &Planned,
    now: u64,
    said: &Statements,
    story: &str,
) -> usize {
    let (before, after, mut compared) = (timetable(old, story), timetable(new, story), 0);
    let names: BTreeSet<&String> = after.keys().map(|(name, _)| name).collect();
    for (key @ (name, _), own) in &after {
        let was = before
            .get(key)
            .filter(|was| was.setup_start <= own.setup_start && was.start.min(now) <= own.start);
        assert!(own.setup_start >= now || was.is_some(), "{name} has gained {own:?}\n{story}");
    }
    let is_unnamed =
        |name: &String| names.contains(name) && !said.named.contains(name) && !said.may_hold_up;
    for (key, was) in before.iter().filter(|((name, _), was)| is_unnamed(name) && was.start < now) {
        let own = after.get(key).unwrap_or_else(|| panic!("{key:?} is lost\n{story}"));
        assert_eq!(
            facts(new.plan.instance(), own, now),
            facts(old.plan.instance(), was, now),
            "{key:?}\n{story}"
        );
        compared += 1;
    }
    compared
}

fn stored(planned: &Planned, story: &str) -> FrontFile {
    let file = FrontFile::parse("earlier", &planned.output(Output::ResultJson).unwrap());
    let files = [file.unwrap_or_else(|error| panic!("{error}\n{story}"))];
    let (shop, [file]) =
        (Plan::read(Inputs::held_by(&files).unwrap(), &Settings::default()).unwrap(), &files);
    let solutions =
        file.solutions(shop.instance()).unwrap_or_else(|error| panic!("{error}\n{story}"));
    assert_eq!(solutions, planned.front.items(), "{story}");
    let plans = solutions.iter().map(|own| (own.order().clone(), own.sections().to_vec()));
    let opened = shop.gather_in_sections(plans, file.run().unwrap().clone()).unwrap();
    assert_eq!(
        opened.output(Output::TimetableCsv).unwrap(),
        planned.output(Output::TimetableCsv).unwrap(),
        "{story}"
    );
    file.clone()
}

#[test]
fn the_record_stays_through_five_days_of_changes() {
    let (mut compared, mut overtaken) = (0, 0);
    for seed in 0..SHOPS {
        let (mut shop, mut story, mut now) = (Shop::new(seed), format!("seed {seed}"), 0);
        let mut old = shop.plan(None, &mut story);
        for day in 0..5 {
            let (before, mut said) = (timetable(&old, &story), Statements::default());
            let moments = before.values().flat_map(|own| [own.setup_start + 1, own.start, own.end]);
            let mut moments: Vec<u64> =
                moments.filter(|&moment| moment > now).chain([now]).collect();
            moments.sort_unstable();
            now = moments[shop.random.random_range(0..moments.len().div_ceil(2))];
            let mut finished: BTreeSet<String> =
                before.keys().map(|(name, _)| name.clone()).collect();
            before
                .iter()
                .filter(|(_, own)| own.done >= now)
                .for_each(|((name, _), _)| _ = finished.remove(name));

            let changes = shop.random.random_range(0..4);
            (0..changes).for_each(|_| shop.change(now, &finished));
            while changes > 0 && shop.random.random_bool(0.3) {
                shop.correct(now, &mut said);
            }
            shop.say(Setting::At, now);
            let new = shop.plan(Some(stored(&old, &story)), &mut story);
            compared += assert_keeps_the_record(&old, &new, now, &said, &story);
            let (today, point) = (new.plan.instance(), old.solution().unwrap().point());
            if changes == 0 {
                assert!(new.front.covers(point), "{point:?} is lost\n{story}");
                assert!(timetable(&new, &story).keys().eq(before.keys()), "{story}");
            }
            for (objective, solution) in today.objectives().zip(new.front.items().iter().cycle()) {
                assert!(
                    today.lower_bounds().get(objective) <= solution.objectives().get(objective),
                    "{story}"
                );
            }
            if (seed + day) % 25 == 0 {
                for output in [Output::Gantt, Output::Report, Output::TimetableXlsx] {
                    new.output(output).unwrap();
                }
            }
            overtaken += usize::from(today.has_waiting_jobs());
            old = new;
        }
        stored(&old, &story);
    }
    assert!(compared > 10_000 && overtaken > 100, "{compared}, {overtaken}");
}
