//! Records that are no jobs: headings of groups, set-ups, statistics, and what is said of the machines.

use super::Survey;
use crate::Error;
use crate::input::table::cell::median;
use crate::input::table::line::Role;
use crate::input::table::words::{self, FILLER, MACHINE, RESOURCES, RUN, SETUP, STATISTIC};

/// A record's size is judged beside at least this many others.
const ENOUGH_JOBS: usize = 3;
/// It stands out if on every machine it is this many times the longest job, or that share of the shortest.
const OUTLYING: f64 = 4.0;

impl Survey<'_, '_> {
    pub(super) fn sort_records(&mut self) -> Result<(), Error> {
        self.find_group_headings()?;
        for record in self.jobs() {
            let line = &self.records[record];
            let is_setups = SETUP.is_all_of(line.name(), &[RUN, FILLER, MACHINE])
                && !words::has_digit(line.name());
            if line.is_open() && is_setups && !self.records.iter().any(|it| it.role == Role::Setups)
            {
                self.records[record].role = Role::Setups;
            }
        }
        if self.options.totals != Some(false) {
            self.find_statistics();
            self.find_total_records()?;
            self.question_last_records();
        }
        self.find_strangers();
        Ok(())
    }

    /// A label without times heads a group, or is a job whose times were forgotten.
    fn find_group_headings(&mut self) -> Result<(), Error> {
        let (jobs, machines) = (self.jobs(), self.machines());
        let has_names = self.records.iter().any(|record| !record.name().is_empty());
        let filled = |record: usize| {
            (0..self.fields.len())
                .filter(|&field| !self.cell(record, field).text().is_empty())
                .count()
        };
        let has_no_times = |record: usize| {
            machines.iter().all(|&field| self.cell(record, field).text().is_empty())
        };
        let open = || jobs.iter().copied().filter(|&record| self.records[record].is_open());
        let labels: Vec<usize> = open()
            .filter(|&record| {
                !self.grid.spaced
                    && self.records[record].is_row
                    && filled(record) == 1
                    && has_no_times(record)
            })
            .collect();
        // Formulas that were filled down past the last job.
        let blanks: Vec<usize> = open()
            .filter(|&record| {
                has_names && self.records[record].name().is_empty() && !labels.contains(&record)
            })
            .filter(|&record| machines.iter().all(|&field| self.size(record, field) == Some(0.0)))
            .collect();
        let is_summed_up = |&label: &usize| {
            let name = self.records[label].name();
            !name.is_empty()
                && self
                    .records
                    .iter()
                    .any(|other| words::is_total(other.name()) && other.name().contains(name))
        };
        let are_headings = labels.first().is_some_and(|first| jobs.first() == Some(first))
            || labels.iter().any(is_summed_up);
        if let (Some(&lone), false, false) =
            (labels.first(), are_headings, self.options.empty_as_zero)
        {
            let (title, name) =
                (self.records[lone].title(self.grid), self.records[lone].argument(self.grid));
            return Err(Error::ambiguous(format_args!(
                "{title} has no times. If it is a heading or a note, leave it out with --ignore {name}. If it is a job, give it times, or use --empty-as-zero."
            ))
            .at(self.grid.place(self.records[lone].index)));
        }
        for record in labels.into_iter().filter(|_| are_headings) {
            self.records[record].role = Role::GroupHeading;
        }
        for record in blanks {
            self.records[record].role = Role::Unused("no name and no work");
        }
        Ok(())
    }

    /// `Max` is a statistic if its values bear that out, and otherwise somebody's name.
    fn find_statistics(&mut self) {
        let is_summary = |record: usize, kind| words::sums_up(self.records[record].name(), kind);
        let (labelled, others): (Vec<usize>, Vec<usize>) =
            self.jobs().into_iter().partition(|&record| {
                self.records[record].is_open()
                    && (is_summary(record, STATISTIC) || is_summary(record, words::TOTAL))
            });
        let labelled: Vec<usize> =
            labelled.into_iter().filter(|&record| !is_summary(record, words::TOTAL)).collect();
        for record in labelled.into_iter().filter(|_| !others.is_empty()) {
            let label = self.records[record].name().to_lowercase();
            let is_extreme = |pick: fn(f64, f64) -> f64| {
                self.machines().into_iter().all(|field| {
                    let sizes = others.iter().filter(|&&other| !self.cell(other, field).is_blank());
                    sizes.filter_map(|&other| self.size(other, field)).reduce(pick)
                        == self.size(record, field)
                })
            };
            let is_statistic = match label.as_str() {
                "max" => others.len() > 1 && is_extreme(f64::max),
                "min" => others.len() > 1 && is_extreme(f64::min),
                _ => true,
            };
            if is_statistic {
                self.records[record].role = Role::Total;
            }
        }
    }

    /// Rows such as the number of operators or the minutes available stand first or last.
    fn find_strangers(&mut self) {
        let jobs = self.jobs();
        let is_worded = |record: usize| {
            RESOURCES.is_all_of(self.records[record].name(), &[RUN, FILLER, MACHINE, words::ID])
        };
        let (worded, jobs): (Vec<usize>, Vec<usize>) =
            jobs.iter().partition(|&&record| self.records[record].is_open() && is_worded(record));
        let mut found: Vec<_> = worded
            .into_iter()
            .filter(|_| !jobs.is_empty())
            .map(|record| (record, true, "seems to describe the machines"))
            .collect();
        if let [first, .., before_last, last] = jobs[..] {
            let stands_alone = self.records[last].is_apart && !self.records[before_last].is_apart;
            for (record, is_apart) in [(first, false), (last, stands_alone)] {
                let factor = if is_apart { OUTLYING / 2.0 } else { OUTLYING };
                if self.records[record].is_open() && self.stands_out(record, &jobs, factor) {
                    found.push((record, is_apart, "is of another size than all jobs"));
                }
            }
        }
        for (record, is_left_out, why) in found {
            if is_left_out {
                self.records[record].role = Role::Unused("not a job");
            }
            let doubt = self.doubt(&self.records[record], why);
            self.account.warn(doubt);
        }
    }

    fn stands_out(&self, record: usize, jobs: &[usize], factor: f64) -> bool {
        let ratios = |field: usize| {
            let own = self.size(record, field).filter(|&size| size > 0.0)?;
            let others = jobs.iter().take(super::SAMPLE).filter(|&&other| other != record);
            let others =
                others.filter_map(|&other| self.size(other, field)).filter(|&size| size > 0.0);
            median(others.clone())?;
            Some([own / others.clone().fold(0.0, f64::max), others.fold(f64::MAX, f64::min) / own])
        };
        let ratios: Option<Vec<[f64; 2]>> = self.machines().into_iter().map(ratios).collect();
        ratios.is_some_and(|ratios| {
            jobs.len() > ENOUGH_JOBS
                && (ratios.len() > 2 || self.records[record].is_apart && ratios.len() > 1)
                && [0, 1].iter().any(|&side| ratios.iter().all(|ratio| ratio[side] >= factor))
        })
    }
}
