//! How a plan differs from the one that was handed out before it.

use pfsp_core::{Operation, Solution};
use pfsp_io::EarlierPlan;
use pfsp_text::internal::{listed, quoted};

use crate::error::Error;
use crate::planned::Planned;

/// What has happened, and the name of each job to which it has, with any words that follow that.
type Change = (&'static str, Vec<(String, String)>);

impl Planned {
    /// For a plan that was made again: which jobs of the chosen point have moved, which are now
    /// late, and which are cancelled, in a few lines that can hold text from the files. Otherwise there
    /// are none. A long list names its first jobs, and counts the rest.
    pub fn changes(&self) -> Result<Vec<String>, Error> {
        match self.plan.earlier() {
            Some(_) => self.change_lines(self.solution()?, quoted, listed),
            None => Ok(Vec::new()),
        }
    }

    /// The same with every job named in full.
    pub fn changes_in_full(&self) -> Result<Vec<String>, Error> {
        self.plan.earlier().map_or(Ok(Vec::new()), |_| self.changes_in_full_of(self.solution()?))
    }

    /// Those of each point, unless that would make a report unwieldy.
    pub(crate) fn changes_by_point(&self) -> Vec<Vec<String>> {
        const MOST_JOBS_IN_ALL: usize = 50_000;
        let fits = self.front.len() * self.plan.instance().jobs() <= MOST_JOBS_IN_ALL;
        let points = self.front.items().iter().filter(|_| fits && self.plan.earlier().is_some());
        points.map(|point| self.changes_in_full_of(point).unwrap_or_default()).collect()
    }

    fn changes_in_full_of(&self, point: &Solution) -> Result<Vec<String>, Error> {
        self.change_lines(point, |name| format!("\"{name}\""), |jobs| jobs.join(", "))
    }

    fn change_lines(
        &self,
        point: &Solution,
        quote: fn(&str) -> String,
        list: fn(Vec<String>) -> String,
    ) -> Result<Vec<String>, Error> {
        let line = |(what, jobs): Change| {
            let jobs = jobs.into_iter().map(|(name, how)| quote(&name) + &how);
            format!("{what}: {}", list(jobs.collect()))
        };
        let mut lines: Vec<String> = self.change_lists(point)?.into_iter().map(line).collect();
        if lines.is_empty() {
            lines.push("every job keeps its place and its end".into());
        }
        Ok(lines)
    }

    /// None of them is empty.
    pub(crate) fn change_lists(&self, point: &Solution) -> Result<Vec<Change>, Error> {
        let (instance, Some(earlier)) = (self.plan.instance(), self.plan.earlier()) else {
            return Ok(Vec::new());
        };
        let (schedule, lengths) = (point.schedule(instance)?, instance.lengths());
        let lasts: Vec<&Operation> = schedule.by_job().filter_map(<[_]>::last).collect();
        let each = |how: &dyn Fn(&Operation) -> Option<String>| {
            lasts
                .iter()
                .filter_map(|last| Some((instance.job_label(last.job), how(last)?)))
                .collect()
        };
        let has_moved = moved(earlier, &Vec::from_iter(lasts.iter().map(|last| last.job)));
        let place = |last: &Operation| format!(" to place {}", last.position + 1);
        let shift = |last: &Operation| {
            let before = earlier.ends[last.job].filter(|&before| before != last.done)?;
            let way = if last.done > before { "later" } else { "earlier" };
            Some(format!(" {} {way}", lengths.with_unit(last.done.abs_diff(before))))
        };
        let late = |last: &Operation, was_late: bool| {
            let lateness = instance.tardiness(last.job, last.done);
            (lateness > 0 && earlier.was_late[last.job] == was_late)
                .then(|| format!(" by {}", lengths.with_unit(lateness)))
        };
        let is_saved = |last: &Operation| earlier.was_late[last.job] && late(last, true).is_none();
        let gone =
            |names: &[String]| names.iter().map(|name| (name.clone(), String::new())).collect();
        let mut lists: Vec<Change> = vec![
            ("moved", each(&|last| has_moved[last.job].then(|| place(last)))),
            ("new", each(&|last| earlier.ends[last.job].is_none().then(|| place(last)))),
            ("cancelled", gone(&earlier.cancelled)),
            ("on hold", gone(&earlier.on_hold)),
            ("other ends", each(&shift)),
            ("now late", each(&|last| late(last, false))),
            ("still late", each(&|last| late(last, true))),
            ("no longer late", each(&|last| is_saved(last).then(String::new))),
        ];
        lists.retain(|(_, jobs)| !jobs.is_empty());
        Ok(lists)
    }
}

/// By job, whether it is among the fewest that must be taken out of the earlier order and put in elsewhere, to give `order`.
fn moved(earlier: &EarlierPlan, order: &[usize]) -> Vec<bool> {
    let mut places = vec![None; earlier.ends.len()];
    earlier.order.iter().enumerate().for_each(|(place, &job)| places[job] = Some(place));
    // The others are a longest run whose earlier places rise. For each length, one such run's last job.
    let (mut lasts, mut before) = (Vec::<usize>::new(), vec![None; places.len()]);
    for &job in order.iter().filter(|&&job| places[job].is_some()) {
        let length = lasts.partition_point(|&last| places[last] < places[job]);
        before[job] = length.checked_sub(1).map(|index| lasts[index]);
        lasts.splice(length..lasts.len().min(length + 1), [job]);
    }
    std::iter::successors(lasts.last().copied(), |&job| before[job])
        .for_each(|job| places[job] = None);
    places.iter().map(Option::is_some).collect()
}
