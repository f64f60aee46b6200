use crate::{Instance, Objectives};

impl Instance {
    /// Values that no order can beat.
    ///
    /// Each machine in turn is taken as the only one at which jobs queue. It cannot start before
    /// the quickest job reaches it; shortest-first is then best for flow time; and the jobs still
    /// have to pass the machines after it. The makespan bound is Taillard's (1993).
    pub fn lower_bounds(&self) -> Objectives {
        let mut heads = vec![0; self.jobs()];
        let mut tails: Vec<u64> = (0..self.jobs()).map(|job| self.job_total(job)).collect();
        let mut bounds =
            Objectives::new(tails.iter().copied().max().unwrap_or(0), tails.iter().sum());
        let least = |values: &[u64]| values.iter().copied().min().unwrap_or(0);
        for column in self.times().columns() {
            let mut times: Vec<u64> = column.iter().copied().map(u64::from).collect();
            let mut clock = least(&heads);
            for ((head, tail), time) in heads.iter_mut().zip(&mut tails).zip(&times) {
                *head += time;
                *tail -= time;
            }
            times.sort_unstable();
            let mut flowtime: u64 = tails.iter().sum();
            for time in times {
                clock += time;
                flowtime += clock;
            }
            bounds.makespan = bounds.makespan.max(clock + least(&tails));
            bounds.flowtime = bounds.flowtime.max(flowtime);
        }
        bounds
    }

    /// A makespan that no order exceeds.
    ///
    /// A critical path has one operation for each job and one more for each change of machine, so
    /// it is no longer than the jobs' longest operations plus the machines' longest operations.
    pub fn makespan_ceiling(&self) -> u64 {
        let times = self.times();
        let lines = times.rows().into_iter().chain(times.columns());
        lines.map(|line| u64::from(line.iter().copied().max().unwrap_or(0))).sum()
    }
}
