//! How a plan differs from the one that was handed out before it.

use pfsp_io::EarlierPlan;
use pfsp_text::{listed, quoted};

use crate::error::Error;
use crate::planned::Planned;

impl Planned {
    /// For a plan that was made again: which jobs of the chosen point have moved, and which are now
    /// late, in a few lines that can hold text from the files. Otherwise there are none.
    pub fn changes(&self) -> Result<Vec<String>, Error> {
        let (instance, Some(earlier)) = (self.plan.instance(), self.plan.earlier()) else {
            return Ok(Vec::new());
        };
        let schedule = self.solution()?.schedule(instance)?;
        let ends: Vec<(usize, u64)> =
            schedule.by_job().filter_map(<[_]>::last).map(|it| (it.job, it.done)).collect();
        let order: Vec<usize> = ends.iter().map(|it| it.0).collect();
        let (name, lengths) = (|job| quoted(&instance.job_label(job)), instance.lengths());
        let place = |job| {
            format!(
                "{} to place {}",
                name(job),
                1 + order.iter().position(|&it| it == job).unwrap_or(0)
            )
        };
        let lateness = |&(job, end): &(usize, u64)| instance.tardiness(job, end);
        let now_late = ends.iter().filter(|it| lateness(it) > 0 && !earlier.was_late[it.0]);
        let in_time = ends.iter().filter(|it| lateness(it) == 0 && earlier.was_late[it.0]);
        let still_late = ends.iter().filter(|it| lateness(it) > 0 && earlier.was_late[it.0]);
        let by =
            |it: &(usize, u64)| format!("{} by {}", name(it.0), lengths.with_unit(lateness(it)));
        let shift = |&(job, end): &(usize, u64)| {
            let before = earlier.ends[job].filter(|&before| before != end)?;
            Some(format!(
                "{} {} {}",
                name(job),
                lengths.with_unit(end.abs_diff(before)),
                if end > before { "later" } else { "earlier" }
            ))
        };
        let lists = [
            ("moved", listed(moved(earlier, &order).map(place))),
            (
                "new",
                listed(order.iter().copied().filter(|&job| earlier.ends[job].is_none()).map(place)),
            ),
            ("other ends", listed(ends.iter().filter_map(shift))),
            ("now late", listed(now_late.map(by))),
            ("still late", listed(still_late.map(by))),
            ("no longer late", listed(in_time.map(|it| name(it.0)))),
        ];
        let lines = lists
            .into_iter()
            .filter(|it| !it.1.is_empty())
            .map(|(what, jobs)| format!("{what}: {jobs}"));
        let lines: Vec<String> = lines.collect();
        Ok(if lines.is_empty() {
            vec!["every job keeps its place and its end".into()]
        } else {
            lines
        })
    }
}

/// The fewest jobs that must be taken out of the earlier order and put in elsewhere, to give `order`.
fn moved(earlier: &EarlierPlan, order: &[usize]) -> impl Iterator<Item = usize> {
    let mut places = vec![None; earlier.ends.len()];
    earlier.order.iter().enumerate().for_each(|(place, &job)| places[job] = Some(place));
    // The others are a longest run whose earlier places rise. For each length, one such run's last job.
    let (mut lasts, mut before) = (Vec::<usize>::new(), vec![None; places.len()]);
    for &job in order.iter().filter(|&&job| places[job].is_some()) {
        let length = lasts.partition_point(|&last| places[last] < places[job]);
        before[job] = length.checked_sub(1).map(|it| lasts[it]);
        lasts.splice(length..lasts.len().min(length + 1), [job]);
    }
    std::iter::successors(lasts.last().copied(), |&job| before[job])
        .for_each(|job| places[job] = None);
    order.iter().copied().filter(move |&job| places[job].is_some())
}
