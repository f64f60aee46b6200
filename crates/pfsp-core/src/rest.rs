//! The shop that is left once some jobs have run.

use std::sync::Arc;

use ndarray::{Array2, Array3, Axis};
use pfsp_step::internal::{Line, List, rule};

use crate::rules::InProgress;
use crate::{Error, Feature, Instance, MAX_DATE, Objective, Prefix, Setups};

impl Instance {
    /// Each family's name; or its job's label where each job is its own; or its number.
    #[doc(hidden)]
    pub fn family_labels(&self) -> Vec<String> {
        let table = self.setups();
        let label = |family: usize| {
            table.families().map_or_else(|| self.job_label(family), |_| family.to_string())
        };
        table
            .family_names()
            .map_or_else(|| (0..table.family_count()).map(label).collect(), Vec::from)
    }

    /// The shop of the `others`, on the line as the `first` jobs leave it. Each of its jobs ends
    /// when it would in this shop. One that has begun has just the work that is left.
    #[doc(hidden)]
    pub fn after(&self, first: &[usize], others: &[usize]) -> Result<Self, Error> {
        self.check_sequence(others)?;
        let mut prefix = Prefix::new(self);
        prefix.run(first)?;
        let (line, each) = (self.line(), || others.iter().copied());
        let is_in_progress = self.features().any(|feature| match feature {
            Feature::Stations | Feature::JobsInProgress => true,
            Feature::Buffers => line.rules() & rule::PLACES != 0,
            // A ready time and an initial set-up for each machine say all that these leave behind.
            Feature::SetupTimes | Feature::MachineReadyTimes | Feature::Skips => false,
            Feature::Lags | Feature::MaxWaits | Feature::Downtime => false,
            Feature::WaitsWithDowntime | Feature::UnbrokenWork => false,
            Feature::UnlikeStations | Feature::StationDowntime => false,
            Feature::ReleaseDates | Feature::DueDates | Feature::JobWeights => false,
            Feature::Past | Feature::ExtendedObjectives => false,
        });
        let mut rules = self.rules.of_jobs(others);
        rules.in_progress = is_in_progress.then(|| InProgress {
            state: prefix.state().into(),
            has_setups: line.layout().lasting() > line.layout().start(List::Last),
            makespan_ceiling: self.makespan_ceiling(),
        });
        let ready = |machine| {
            let stations = line.machine(machine).stations;
            prefix.free()[stations.first..][..stations.count].iter().copied().min().unwrap_or(0)
        };
        let mut rest = Self::new(self.times().select(Axis(0), others))?;
        (rest.rules, rest.overtaking) = (Arc::new(rules), self.overtaking);
        let waiting = |job| self.past()?.so_far(job).filter(|_| !self.is_fixed(job));
        if self.has_waiting_jobs() {
            let is_skipped = |(job, machine): (usize, usize)| {
                let job = others[job];
                !self.visits(job, machine) || waiting(job).is_some_and(|(first, _)| machine < first)
            };
            let skips = Array2::from_shape_fn(rest.times().dim(), is_skipped);
            rest = rest.with_skips(skips)?;
        }
        let release = |job| waiting(job).map_or(self.release_date(job), |(_, so_far)| so_far.end);
        rest = rest
            .with_setups(
                self.setups_after(if is_in_progress { None } else { Some(first) }, others),
            )?
            .with_machine_ready((0..self.machines()).map(ready))?
            .with_release_dates(each().map(release))?
            .with_due_dates(each().map(|job| self.due_date(job)))?;
        if rest.due_dates().is_none() && self.pair.each().any(Objective::needs_due_dates) {
            // Only the first jobs have due dates. One that cannot be missed keeps the objectives defined.
            let never = rest.makespan_ceiling().min(MAX_DATE) as i64;
            rest = rest.with_due_dates(each().map(|_| never))?;
        }
        if self.weights().is_some() {
            rest = rest.with_weights(each().map(|job| self.weight(job)))?;
        }
        rest.with_objectives(self.pair)
    }

    /// Those of `jobs`. Each machine begins with a changeover from its last of the `first` jobs. With
    /// `None`, the stations remember those jobs' families, so all families stay.
    fn setups_after(&self, first: Option<&[usize]>, jobs: &[usize]) -> Setups {
        let (table, machines, mut setups) = (self.setups(), self.machines(), Setups::new());
        if let Some(by_job) = table.by_job() {
            setups = setups.by_job(by_job.select(Axis(0), jobs));
        }
        // Where it can, each job stays its own family, as the kernels are quickest with.
        let mut families = jobs.to_vec();
        if table.families().is_some() || first.is_none() {
            families = (0..table.family_count()).collect();
            setups = setups.families(jobs.iter().map(|&job| table.family(job)));
        }
        let earlier = self.past().map_or(Vec::new(), |past| past.final_families(self));
        let last_on = |machine| {
            let job = first?.iter().rfind(|&&job| self.is_open(job, machine));
            job.map(|&job| table.family(job)).or_else(|| *earlier.get(machine)?)
        };
        let lasts: Vec<Option<usize>> = (0..machines).map(last_on).collect();
        let (initial, changeovers) = (table.initial(), table.changeovers());
        let begin = |(machine, to): (usize, usize)| match lasts[machine] {
            Some(last) => changeovers.map_or(0, |all| all[[machine, last, families[to]]]),
            None => initial.map_or(0, |all| all[[machine, families[to]]]),
        };
        setups = setups.initial(Array2::from_shape_fn((machines, families.len()), begin));
        if let Some(all) = changeovers {
            let time = |(machine, from, to): (_, usize, usize)| {
                all[[machine, families[from], families[to]]]
            };
            let shape = (machines, families.len(), families.len());
            setups = setups.changeovers(Array3::from_shape_fn(shape, time));
        }
        setups
    }
}
