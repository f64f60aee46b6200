//! Random lines, written in each layout and read back; and damaged sheets, which must not panic.

use pfsp_core::Instance;
use pfsp_io::Reader;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use crate::dates::on_the_clock;
use crate::workbooks::xlsx;
use crate::{read_with, times};

const STAGES: [&str; 6] = ["Saw", "Drill", "Weld", "Coat", "Bake", "Pack"];
const COLOURS: [&str; 3] = ["white", "red", "black"];

#[derive(Debug, Clone)]
struct Job {
    name: String,
    times: Vec<u32>,
    setups: Vec<u32>,
    release: u64,
    due: Option<i64>,
    weight: u32,
    family: usize,
}

#[derive(Debug, Clone)]
struct Line {
    jobs: Vec<Job>,
    /// By machine, family before and family after.
    changeovers: Vec<Vec<Vec<u32>>>,
}

fn line() -> impl Strategy<Value = Line> {
    (2..=STAGES.len()).prop_flat_map(|machines| {
        let dates =
            (0..200_u64, proptest::option::weighted(0.8, 200..900_i64), 1..9_u32, 0..3_usize);
        let job = (vec(10..100_u32, machines), vec(0..20_u32, machines), dates);
        (vec(job, 3..12), vec(vec(vec(0..60_u32, 3), 3), machines)).prop_map(
            |(jobs, changeovers)| {
                let job =
                    |((times, setups, (release, due, weight, family)), number): (_, usize)| Job {
                        name: format!("WO-{number}"),
                        times,
                        setups,
                        release,
                        due,
                        weight,
                        family,
                    };
                Line { jobs: jobs.into_iter().zip(1001..).map(job).collect(), changeovers }
            },
        )
    })
}

fn join<T: ToString>(cells: impl IntoIterator<Item = T>) -> String {
    cells.into_iter().map(|cell| cell.to_string()).collect::<Vec<_>>().join(",")
}

impl Job {
    fn extras(&self) -> String {
        let due = self.due.map_or(String::new(), |due| due.to_string());
        format!("{},{due},{},{}", self.release, self.weight, COLOURS[self.family])
    }

    fn row(&self, time: impl Fn(usize, u32) -> String) -> String {
        let pair = |machine: usize| {
            format!("{},{}", self.setups[machine], time(machine, self.times[machine]))
        };
        format!("{},{},{}", self.name, join((0..self.times.len()).map(pair)), self.extras())
    }
}

impl Line {
    fn stages(&self) -> &'static [&'static str] {
        &STAGES[..self.changeovers.len()]
    }

    fn header(&self, pair: impl Fn(usize, &str) -> String) -> String {
        let pairs = self.stages().iter().enumerate().map(|(machine, stage)| pair(machine, stage));
        format!("Order,{},Release,Due,Weight,Family", join(pairs))
    }

    /// The plan in each layout. `shuffle` orders the rows of the list.
    fn plans(&self, shuffle: &[u32]) -> Vec<String> {
        let rows = |time: &dyn Fn(usize, u32) -> String| {
            self.jobs.iter().map(|job| job.row(time) + "\n").collect::<String>()
        };
        let plain = rows(&|_, time| time.to_string());
        let header = self.header(|_, stage| format!("{stage} setup,{stage}"));
        let beside = format!("{header}\n{plain}");
        let cells: Vec<Vec<&str>> = beside.lines().map(|line| line.split(',').collect()).collect();
        let turned =
            (0..cells[0].len()).map(|column| join(cells.iter().map(|row| row[column])) + "\n");

        let hours =
            |machine: usize, time: u32| (f64::from(time) / [60.0, 1.0][machine % 2]).to_string();
        let units = join((0..self.stages().len()).map(|machine| ["min,h", "min,min"][machine % 2]));
        let totals =
            |jobs: &[Job]| {
                let sum = |part: &dyn Fn(&Job) -> u32| jobs.iter().map(part).sum::<u32>();
                join((0..self.stages().len()).map(|at| {
                    format!("{},{}", sum(&|job| job.setups[at]), sum(&|job| job.times[at]))
                }))
            };
        let groups = self.jobs.chunks(3).zip(1..).map(|(jobs, day)| {
            let rows: String =
                jobs.iter().map(|job| job.row(|_, time| time.to_string()) + "\n").collect();
            format!("Day {day}\n{rows}Day {day} total,{}\n", totals(jobs))
        });
        let mut operations = Vec::new();
        for (job, (machine, stage)) in self
            .jobs
            .iter()
            .flat_map(|job| self.stages().iter().enumerate().map(move |stage| (job, stage)))
        {
            let row = format!(
                "{stage},{}0,{},{},{},{}\n",
                machine + 1,
                job.name,
                job.setups[machine],
                job.times[machine],
                job.extras()
            );
            operations.push((shuffle[operations.len()], row));
        }
        operations.sort();
        vec![
            beside.clone(),
            turned.collect::<String>().replacen("Order", "Work centre", 1),
            format!(
                "{}\n,{}\n{plain}",
                self.header(|_, stage| format!("{stage},")),
                join(self.stages().iter().map(|_| "Setup,Run"))
            ),
            format!("Times in minutes\n{header}\n,{units},min,min\n{}", rows(&hours)),
            format!("{header}\n{}", rows(&|_, time| format!("{}h {}m", time / 60, time % 60))),
            format!("{header}\n{}", groups.collect::<String>()),
            format!(
                "Work centre,Op,Order,Setup,Run time,Release,Due,Weight,Family\n{}",
                operations.into_iter().map(|(_, row)| row).collect::<String>()
            ),
        ]
    }

    /// As matrices, and as a list.
    fn changeover_sheets(&self) -> [String; 2] {
        let (mut matrices, mut list) = (String::new(), String::from("Machine,From,To,Time\n"));
        for (stage, matrix) in self.stages().iter().zip(&self.changeovers) {
            matrices += &format!("{stage},{}\n", join(COLOURS));
            for (from, row) in COLOURS.iter().zip(matrix) {
                matrices += &format!("{from},{}\n", join(row));
                list.extend(
                    COLOURS
                        .iter()
                        .zip(row)
                        .map(|(to, time)| format!("{stage},{from},{to},{time}\n")),
                );
            }
        }
        [matrices, list]
    }

    fn assert_is(&self, instance: &Instance, text: &str) {
        assert_eq!(instance.machine_names().unwrap(), self.stages(), "{text}");
        assert_eq!(instance.jobs(), self.jobs.len(), "{text}");
        let place = |job: &Job| {
            instance.job_names().unwrap().iter().position(|name| *name == job.name).unwrap()
        };
        for (job, at) in self.jobs.iter().map(|job| (job, place(job))) {
            let found = (
                &times(instance)[at],
                instance.release_date(at),
                instance.due_date(at),
                instance.weight(at),
            );
            assert_eq!(found, (&job.times, job.release, job.due, job.weight), "{text}");
            for (before, machine) in self
                .jobs
                .iter()
                .flat_map(|before| (0..job.times.len()).map(move |machine| (before, machine)))
            {
                let expected =
                    job.setups[machine] + self.changeovers[machine][before.family][job.family];
                assert_eq!(
                    instance.setups().time(machine, Some(place(before)), at),
                    u64::from(expected),
                    "{text}"
                );
            }
        }
    }
}

proptest! {
    #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(12), failure_persistence: None, max_shrink_iters: 0, ..Config::default() })]

    #[test]
    fn every_layout_gives_the_line_back(line in line(), shuffle in vec(any::<u32>(), 72)) {
        let file = tempfile::NamedTempFile::new().unwrap();
        for (plan, changeovers) in line.plans(&shuffle).iter().zip(line.changeover_sheets().iter().cycle()) {
            let workbook = xlsx(&[("Plan", plan), ("Changeovers", changeovers)], |sheet| Ok(sheet));
            line.assert_is(&read_with(Reader::new(), workbook), plan);
            std::fs::write(&file, changeovers).unwrap();
            line.assert_is(&read_with(Reader::new().setups(file.path()), plan), plan);
        }
    }

    #[test]
    fn damaged_sheets_give_an_instance_or_an_error(
        line in line(),
        edits in vec((any::<Index>(), select(&["", "-", "Total", "Max", "Setup", "1:30", "2 h", "é", "1e300", "8 Jan", "Due", "0", "\n", ",,", "min"][..])), 1..30),
    ) {
        let damaged = |text: &str| {
            let mut cells: Vec<&str> = text.split(',').collect();
            edits.iter().for_each(|(place, new)| *place.get_mut(&mut cells) = new);
            cells.join(",")
        };
        let file = tempfile::NamedTempFile::new().unwrap();
        for (plan, changeovers) in line.plans(&[0; 72]).iter().zip(line.changeover_sheets().iter().cycle()) {
            std::fs::write(&file, damaged(changeovers)).unwrap();
            let readers = [Reader::new(), on_the_clock().empty_as_zero(true), Reader::new().machines("2..4").due("5")];
            let attempts = readers.map(|reader| (reader, damaged(plan))).into_iter();
            for (reader, text) in attempts.chain([(Reader::new().setups(file.path()), plan.clone())]) {
                let said = reader.parse("plan", text.as_bytes()).map_or_else(|error| error.to_string(), |reading| reading.summary().concat());
                prop_assert!(said.starts_with("plan") || said.starts_with("read as"), "{said}");
            }
        }
    }
}
