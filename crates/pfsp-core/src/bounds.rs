use crate::{Instance, Objectives};

impl Instance {
    /// Values that no order can beat.
    ///
    /// Each machine in turn is taken as the only one at which jobs queue. It cannot start before
    /// the quickest job reaches it; shortest-first, with the shortest set-ups, then gives the
    /// earliest time for each place in the order; and the jobs still have to pass the machines
    /// after it. The makespan bound is Taillard's (1993). For tardiness, the earliest of those
    /// times are matched with the earliest due dates.
    pub fn lower_bounds(&self) -> Objectives {
        let (jobs, setups) = (|| 0..self.jobs(), self.setups());
        let mut heads: Vec<u64> = jobs().map(|job| self.release_date(job)).collect();
        let mut tails: Vec<u64> = jobs().map(|job| self.job_total(job)).collect();
        let (mut makespan, mut total_of_ends) = (0, 0);
        // For each place in the order, the earliest end of the job there.
        let mut ends_by_place = vec![0; self.jobs()];
        for (machine, column) in self.times().columns().into_iter().enumerate() {
            let times: Vec<u64> = column.iter().copied().map(u64::from).collect();
            for job in jobs() {
                heads[job] =
                    heads[job].max(self.ready_time(machine) + setups.range(machine, job).0);
                tails[job] -= times[job];
            }
            let changeovers = jobs().map(|job| setups.range_after_another(machine, job).0);
            let changeovers = std::iter::once(0).chain(sorted(changeovers));
            let (mut clock, least_tail) = (least(&heads), least(&tails));
            let mut total: u64 = tails.iter().sum();
            for ((time, setup), end) in
                sorted(times.clone()).zip(changeovers).zip(&mut ends_by_place)
            {
                clock += setup + time;
                total += clock;
                *end = (clock + least_tail).max(*end);
            }
            total_of_ends = total_of_ends.max(total);
            makespan =
                makespan.max(clock + least_tail).max(self.late_load(&heads, &times) + least_tail);
            heads.iter_mut().zip(times).for_each(|(head, time)| *head += time);
        }
        // The heads are now each job's own earliest end.
        let releases: u64 = jobs().map(|job| self.release_date(job)).sum();
        let flowtime = total_of_ends.max(heads.iter().sum()) - releases;
        let bounds = Objectives::new(heads.iter().copied().fold(makespan, u64::max), flowtime);
        self.with_tardiness_bounds(bounds, &heads, &ends_by_place)
    }

    /// When a machine has done its work at the earliest, since jobs that are released late cannot
    /// be run early.
    fn late_load(&self, heads: &[u64], times: &[u64]) -> u64 {
        let Some(releases) = self.release_dates() else { return 0 };
        let mut latest_first: Vec<usize> = (0..self.jobs()).collect();
        latest_first.sort_by_key(|&job| std::cmp::Reverse(releases[job]));
        let (mut start, mut load, mut end) = (u64::MAX, 0, 0);
        for job in latest_first {
            (start, load) = (start.min(heads[job]), load + times[job]);
            end = end.max(start + load);
        }
        end
    }

    fn with_tardiness_bounds(
        &self,
        bounds: Objectives,
        ends_by_job: &[u64],
        ends_by_place: &[u64],
    ) -> Objectives {
        let mut due: Vec<usize> =
            (0..self.jobs()).filter(|&job| self.due_date(job).is_some()).collect();
        due.sort_by_key(|&job| self.due_date(job));
        let own = |&job: &usize| self.tardiness(job, ends_by_job[job]);
        let matched = due.iter().zip(ends_by_place).map(|(&job, &end)| self.tardiness(job, end));
        let unavoidable: u64 = due.iter().map(own).sum();
        let tardiness = unavoidable.max(matched.sum());
        // What queueing adds may all fall on the lightest job.
        let weight = |&job: &usize| u64::from(self.weight(job));
        let queueing = (tardiness - unavoidable) * due.iter().map(weight).min().unwrap_or(0);
        let weighted: u64 = due.iter().map(|job| weight(job) * own(job)).sum();
        Objectives { tardiness, weighted_tardiness: weighted + queueing, ..bounds }
    }

    /// A makespan that no order exceeds.
    ///
    /// A critical path begins at a release date or a ready time. It has a set-up and an operation
    /// for each job and one more operation for each change of machine, so it is no longer than the
    /// jobs' longest of those plus the machines' longest operations.
    pub fn makespan_ceiling(&self) -> u64 {
        let (times, setups) = (self.times(), self.setups());
        let lines = times.rows().into_iter().chain(times.columns());
        let work: u64 = lines.map(|line| u64::from(line.iter().copied().max().unwrap_or(0))).sum();
        let longest_setup =
            |job| (0..self.machines()).map(|machine| setups.range(machine, job).1).max();
        let setups: u64 =
            (0..self.jobs()).filter(|_| !setups.is_empty()).filter_map(longest_setup).sum();
        let starts = self.release_dates().into_iter().chain(self.machine_ready()).flatten();
        starts.copied().max().unwrap_or(0) + setups + work
    }
}

fn least(values: &[u64]) -> u64 {
    values.iter().copied().min().unwrap_or(0)
}

fn sorted(values: impl IntoIterator<Item = u64>) -> impl Iterator<Item = u64> {
    let mut values: Vec<u64> = values.into_iter().collect();
    values.sort_unstable();
    values.into_iter()
}
