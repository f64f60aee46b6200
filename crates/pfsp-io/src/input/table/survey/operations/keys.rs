//! Whether a table has a row for each operation. Headings help, but the pattern is enough: two
//! columns whose values recur, and which together tell all rows apart.

use std::collections::{HashMap, HashSet};

use pfsp_core::{MAX_JOBS, MAX_MACHINES};

use crate::input::grid::{Grid, MOST_LIST_ROWS};
use crate::input::table::line::Role;
use crate::input::table::survey::Survey;
use crate::input::table::survey::fields::has_meaning;
use crate::input::table::survey::patterns::counting_step;
use crate::input::table::words::{
    self, FILLER, ID, JOB, MACHINE, NOT_A_TIME, PROCESS, REMARK, RUN, SETUP, STEP,
};
use crate::input::units::looks_like_time;
use crate::text::{folded, quoted, same_name};
use crate::{Error, Rows};

/// Only so many columns from the left are tried.
const MOST_KEYS: usize = 24;
/// With fewer rows, numbers could form the pattern by chance.
const ENOUGH_ROWS: usize = 6;

/// A column as a way to group the rows.
#[derive(Clone)]
pub(in super::super) struct Key<'a> {
    pub(super) field: usize,
    /// Its different values, in the order of their first rows.
    pub(super) names: Vec<&'a str>,
    /// By row, the place of its value among them.
    ids: Vec<u32>,
    is_text: bool,
}

pub(in super::super) struct Keys<'a> {
    /// Those that are operations.
    pub(super) records: Vec<usize>,
    pub(super) job: Key<'a>,
    pub(super) machine: Key<'a>,
    /// The field that numbers each job's operations.
    pub(super) step: Option<usize>,
}

impl Keys<'_> {
    /// The job and the machine of each record.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + Clone {
        self.job
            .ids
            .iter()
            .zip(&self.machine.ids)
            .map(|(&job, &machine)| (job as usize, machine as usize))
    }
}

impl<'a> Key<'a> {
    /// Names are compared without regard to case.
    fn new(field: usize, texts: impl Iterator<Item = &'a str>) -> Self {
        let (mut names, mut known) = (Vec::new(), HashMap::new());
        let id = |text: &'a str| {
            *known.entry(folded(text)).or_insert_with(|| {
                names.push(text);
                names.len() as u32 - 1
            })
        };
        let ids = texts.map(id).collect();
        let is_text = names.iter().any(|name| !looks_like_time(name));
        Self { field, names, ids, is_text }
    }

    fn repeats(&self) -> bool {
        self.names.len() < self.ids.len()
    }

    fn different_pairs(&self, other: &Self) -> usize {
        self.ids.iter().zip(&other.ids).collect::<HashSet<_>>().len()
    }

    /// Whether each value of `other` always has the same value here.
    fn follows(&self, other: &Self) -> bool {
        self.different_pairs(other) == other.names.len()
    }

    /// Whether the rows are all pairs of the two, once each. Among names, some may be missing.
    fn crosses(&self, other: &Self) -> bool {
        let (rows, all) = (self.ids.len(), self.names.len() * other.names.len());
        let is_dense =
            all == rows || (self.is_text && other.is_text && all > rows && 3 * rows >= 2 * all);
        self.repeats() && other.repeats() && is_dense && self.different_pairs(other) == rows
    }

    /// Whether its values are long numbers of one length, as those of work centres are.
    fn has_codes(&self) -> bool {
        let length = self.names.first().map_or(0, |name| name.len());
        let is_code = |name: &&str| length > 3 && name.len() == length;
        !self.is_text && self.names.iter().all(is_code) && !self.counts()
    }

    /// Whether its values are 1, 2, 3… or 10, 20, 30…, in any order.
    pub(super) fn counts(&self) -> bool {
        let Some(mut values) =
            self.names.iter().map(|name| name.parse().ok()).collect::<Option<Vec<u64>>>()
        else {
            return false;
        };
        values.sort_unstable();
        counting_step(&values.into_iter().map(|value| value as f64).collect::<Vec<_>>()).is_some()
    }
}

/// Whether the first rows of a long text show the pattern, so that it is worth reading on.
pub(in crate::input) fn may_list_operations(grid: &Grid) -> bool {
    let key = |column| {
        Key::new(column, filled_down((0..grid.height()).map(|row| grid.text(row, column))))
    };
    let keys: Vec<Key<'_>> = (0..grid.width().min(MOST_KEYS)).map(key).collect();
    let has_text = (0..grid.height()).any(|row| grid.numeric_cells(row) < grid.filled(row).count());
    let sizes = |job: &Key<'_>, machine: &Key<'_>| {
        // A title and a header add values of their own.
        let (jobs, machines) = (job.names.len().saturating_sub(10), machine.names.len());
        jobs <= MAX_JOBS && machines <= MAX_MACHINES && jobs * machines <= MOST_LIST_ROWS
    };
    let is_pair = |job: &Key<'_>, machine: &Key<'_>| {
        sizes(job, machine) && 100 * job.different_pairs(machine) >= 99 * grid.height()
    };
    (has_text || keys.len() == 3)
        && keys.iter().any(|job| keys.iter().any(|machine| is_pair(job, machine)))
}

/// An empty cell means "as above", as in a pivot table.
fn filled_down<'a>(texts: impl Iterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
    texts.scan("", |above, text| {
        *above = if text.is_empty() { above } else { text };
        Some(*above)
    })
}

impl<'a> Survey<'a, '_> {
    pub(in super::super) fn find_operation_keys(&mut self) -> Result<Option<Keys<'a>>, Error> {
        let is_stated = self.options.rows == Some(Rows::Operations);
        if self.options.rows.is_some() && !is_stated {
            return Ok(None);
        }
        let records = self.operation_records();
        let keys: Vec<Key<'a>> = (0..self.fields.len().min(MOST_KEYS))
            .filter_map(|field| self.key(field, &records))
            .collect();
        let headed = self.headed_keys(&keys);
        let Some((job, machine)) = headed.or_else(|| self.crossing_keys(&keys)) else {
            let message = "no two columns name the job and the machine of each operation. Name them with --names and --machines.";
            return if is_stated { Err(Error::invalid(message)) } else { Ok(None) };
        };
        let step = self.step_key(&keys, job, machine).map(|step| step.field);
        let found = Keys { records, job: job.clone(), machine: machine.clone(), step };
        let is_meant = is_stated
            || !self.options.machines.is_empty()
            || self.confirm(&found, headed.is_some())?;
        Ok(is_meant.then_some(found))
    }

    /// Without the headings of groups and their totals.
    fn operation_records(&self) -> Vec<usize> {
        let filled = |record: usize| self.grid.filled(self.records[record].index);
        let fullest =
            self.jobs().into_iter().map(|record| filled(record).count()).max().unwrap_or(0);
        let is_total = |record: usize| {
            filled(record).any(|(_, text)| {
                text.starts_with(|c: char| !c.is_ascii_digit())
                    && words::is_total(text)
                    && (filled(record).count() < fullest || words::sums_up(text, words::TOTAL))
            })
        };
        let is_operation = |&record: &usize| filled(record).nth(1).is_some() && !is_total(record);
        self.jobs().into_iter().filter(is_operation).collect()
    }

    fn key(&self, field: usize, records: &[usize]) -> Option<Key<'a>> {
        let line = &self.fields[field];
        let says_otherwise = has_meaning(line.name())
            || REMARK.is_in(line.name())
            || self.heads_times(field)
            || SETUP.is_in(line.name());
        if line.role != Role::Names && (!line.is_open() || says_otherwise) {
            return None;
        }
        // A job's name may stand in a row of its own, above its operations.
        let is_above = |record: usize| {
            records.binary_search(&record).is_ok()
                || self.grid.numeric_cells(self.records[record].index) <= 1
                    && self.grid.filled(self.records[record].index).count() == 1
        };
        let used: Vec<usize> = (0..self.records.len())
            .filter(|&record| {
                is_above(record) || self.records[record].role == Role::Unused("hidden")
            })
            .collect();
        let texts = filled_down(used.iter().map(|&record| self.cell(record, field).text()));
        let texts =
            used.iter().zip(texts).filter(|(record, _)| records.binary_search(record).is_ok());
        let key = Key::new(field, texts.map(|(_, text)| text));
        let is_whole = |name: &&str| name.bytes().all(|byte| byte.is_ascii_digit());
        (key.names.first().is_some_and(|first| !first.is_empty())
            && (key.is_text || key.names.iter().all(is_whole)))
        .then_some(key)
    }

    pub(super) fn heads_times(&self, field: usize) -> bool {
        let heading = &self.fields[field].heading;
        (heading.unit.unit().is_some() || RUN.is_in(&heading.name))
            && !SETUP.is_in(&heading.name)
            && !words::has_digit(&heading.name)
    }

    fn headed_as(&self, key: &Key<'_>, kinds: &[words::Words]) -> bool {
        let heading = self.fields[key.field].name();
        !words::has_digit(heading)
            && kinds.iter().any(|kind| kind.is_all_of(heading, &[ID, FILLER, STEP, MACHINE]))
    }

    /// The columns that options or headings name as those of the job and the machine.
    fn headed_keys<'k>(&self, keys: &'k [Key<'a>]) -> Option<(&'k Key<'a>, &'k Key<'a>)> {
        let stated = self.machine_arguments();
        let is_listed = |key: &&Key<'_>| {
            key.repeats()
                && stated.iter().all(|name| key.names.iter().any(|own| same_name(own, name)))
        };
        let machine = match &stated[..] {
            [] => {
                let headed = keys.iter().filter(|key| {
                    self.headed_as(key, &[MACHINE, STEP, PROCESS]) && key.names.len() > 1
                });
                headed.rev().max_by_key(|key| (!self.headed_as(key, &[STEP]), key.is_text))?
            }
            [column] if !self.columns_called(column).is_empty() => {
                let is_key = |key: &&Key<'_>| {
                    key.is_text
                        || self.headed_as(key, &[MACHINE, STEP])
                        || self.options.rows.is_some()
                };
                keys.iter()
                    .filter(is_key)
                    .find(|key| self.columns_called(column).contains(&key.field))?
            }
            _ => keys
                .iter()
                .rev()
                .filter(|key| {
                    key.is_text
                        || self.columns_called(&stated[0]).is_empty()
                        || self.headed_as(key, &[MACHINE, STEP])
                })
                .find(is_listed)?,
        };
        let is_named = |key: &Key<'_>| self.fields[key.field].role == Role::Names;
        let is_headed = |key: &Key<'_>| {
            JOB.begins(self.fields[key.field].name())
                && words::heads_ids(self.fields[key.field].name())
        };
        let others = keys.iter().filter(|key| key.field != machine.field);
        let jobs = others.filter(|key| {
            is_named(key) || is_headed(key) || (key.crosses(machine) && !key.follows(machine))
        });
        let rank = |key: &&Key<'_>| {
            (
                is_named(key),
                key.different_pairs(machine) == key.ids.len() && key.repeats(),
                is_headed(key),
                key.is_text,
            )
        };
        let job = jobs.rev().max_by_key(rank)?;
        // Times under a heading such as "J" repeat too, but at random.
        let is_key = job.is_text
            || (machine.repeats() && 10 * job.different_pairs(machine) >= 9 * job.ids.len());
        (is_key && (job.repeats() || machine.is_text && machine.repeats()))
            .then_some((job, machine))
    }

    /// The columns that show the pattern, whatever they are called.
    fn crossing_keys<'k>(&self, keys: &'k [Key<'a>]) -> Option<(&'k Key<'a>, &'k Key<'a>)> {
        let is_job = |key: &Key<'_>| {
            self.fields[key.field].role == Role::Names || JOB.begins(self.fields[key.field].name())
        };
        let may_be_machine =
            |key: &Key<'_>| !is_job(key) && !NOT_A_TIME.is_in(self.fields[key.field].name());
        let is_numbered = |key: &Key<'_>| words::has_digit(self.fields[key.field].name());
        let pairs = keys.iter().flat_map(|job| keys.iter().map(move |machine| (job, machine)));
        let fitting = pairs.filter(|&(job, machine)| {
            job.crosses(machine)
                && may_be_machine(machine)
                && !is_numbered(job)
                && (job.is_text && machine.is_text || job.ids.len() >= ENOUGH_ROWS)
        });
        let rank = |&(job, machine): &(&'k Key<'a>, &'k Key<'a>)| {
            let has_steps = keys.iter().any(|step| {
                step.field != machine.field
                    && step.counts()
                    && step.follows(machine)
                    && machine.follows(step)
            });
            (
                is_job(job),
                has_steps && machine.is_text,
                job.field < machine.field,
                machine.is_text,
                job.is_text,
                machine.has_codes() && self.machines().len() > 3,
            )
        };
        fitting.rev().max_by_key(rank).filter(|_| self.options.machines.is_empty())
    }

    fn step_key<'k>(
        &self,
        keys: &'k [Key<'a>],
        job: &Key<'_>,
        machine: &Key<'_>,
    ) -> Option<&'k Key<'a>> {
        let numbers = keys
            .iter()
            .filter(|key| !key.is_text && ![job.field, machine.field].contains(&key.field));
        let mut numbers =
            numbers.filter(|key| job.repeats() && key.different_pairs(job) == key.ids.len());
        let headed = numbers.clone().find(|key| self.headed_as(key, &[STEP]));
        // Times that count 10, 20, 30 in every job are no steps if nothing else can be the times.
        let has_other_numbers = |key: &Key<'_>| {
            self.machines().into_iter().any(|field| {
                ![job.field, machine.field, key.field].contains(&field)
                    && self.census(field).numbers > 0
            })
        };
        headed.or_else(|| {
            numbers.find(|key| {
                key.counts() && key.names.len() <= machine.names.len() + 1 && has_other_numbers(key)
            })
        })
    }

    /// The fields that could hold the operations' times.
    pub(super) fn time_candidates(&self, keys: &Keys<'_>) -> Vec<usize> {
        let is_free = |&field: &usize| {
            let (line, census) = (&self.fields[field], self.census(field));
            let says_otherwise = has_meaning(line.name())
                || SETUP.is_in(line.name())
                || words::heads_ids(line.name())
                || words::is_total(line.name());
            ![Some(keys.job.field), Some(keys.machine.field), keys.step].contains(&Some(field))
                && 2 * census.numbers > census.filled
                && (line.is_stated || !says_otherwise)
        };
        let free: Vec<usize> = self.machines().into_iter().filter(is_free).collect();
        // What is the same in all rows of a job, or of a machine, describes that.
        let varies = |&field: &usize| {
            let own =
                Key::new(field, keys.records.iter().map(|&record| self.cell(record, field).text()));
            self.fields[field].is_stated
                || self.heads_times(field)
                || !(own.follows(&keys.job) || own.follows(&keys.machine))
        };
        let varying: Vec<usize> = free.iter().copied().filter(varies).collect();
        if varying.is_empty() { free } else { varying }
    }

    /// Whether the other columns bear the pattern out. A table with a row for each job has several of times.
    fn confirm(&mut self, keys: &Keys<'_>, is_headed: bool) -> Result<bool, Error> {
        let candidates = self.time_candidates(keys);
        let has_time_heading = candidates
            .iter()
            .filter(|&&field| {
                self.fields[field].heading.says_only_time() || self.fields[field].is_stated
            })
            .count()
            > 0;
        let [job, machine] =
            [&keys.job, &keys.machine].map(|key| self.fields[key.field].title(self.grid));
        if candidates.len() != 1 && !has_time_heading {
            if keys.job.crosses(&keys.machine) && !candidates.is_empty() {
                self.account.warn(format!(
                    "each row was taken as a job, but {job} and {machine} recur as in a list of operations. Say which with --rows jobs or --rows operations."
                ));
            }
            return Ok(false);
        }
        if !keys.job.repeats() && candidates.len() > 1 {
            return Ok(false);
        }
        if let [only] = keys.job.names[..] {
            return Err(Error::ambiguous(format_args!(
                "it seems to have a row for each operation, but of one job only, {}, which leaves nothing to put in order. Say what the rows are with --rows operations or --rows jobs.",
                quoted(only)
            )));
        }
        if !self.has_header && !keys.job.is_text && !keys.machine.is_text {
            return Err(Error::ambiguous(format_args!(
                "{job} and {machine} recur as in a list with a row for each operation. Say what the rows are with --rows operations or --rows jobs."
            )));
        }
        let is_told = JOB.begins(self.fields[keys.job.field].name())
            || self.options.names.is_some()
            || keys.step.is_some();
        if !is_headed && !is_told && keys.job.names.len() < keys.machine.names.len() {
            let [one, other] =
                [&keys.job, &keys.machine].map(|key| self.fields[key.field].argument(self.grid));
            self.account.warn(format!(
                "{job} was taken as the jobs and {machine} as the machines, but it may be the other way round. Say which has the jobs with --names {one} or --names {other}."
            ));
        }
        Ok(true)
    }
}
