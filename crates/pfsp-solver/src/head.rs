//! Jobs that must come first. What follows them is a smaller shop whose machines are free later, so
//! no search or backend has to know of them.

use std::time::Duration;

use pfsp_core::ndarray::{Array3, Axis};
use pfsp_core::{Error, Instance, Order, Prefix, Setups, Solution};
use pfsp_search::{Front, Observer, Progress};

pub(crate) struct Head<'a> {
    whole: &'a Instance,
    first: &'a [usize],
    /// The jobs of the smaller shop, by their number in the whole.
    others: Vec<usize>,
    pub(crate) rest: Instance,
}

impl<'a> Head<'a> {
    pub(crate) fn new(whole: &'a Instance, first: &'a [usize]) -> Result<Self, Error> {
        let others = jobs_not_in(whole, first)?;
        // A shop needs a job, and the last one has only one place anyway.
        let (first, others) = match first.split_last() {
            Some((&last, before)) if others.is_empty() => (before, vec![last]),
            _ => (first, others),
        };
        let mut prefix = Prefix::new(whole);
        prefix.run(first)?;
        let each = || others.iter().copied();
        let mut rest = Instance::new(whole.times().select(Axis(0), &others))?
            .with_setups(setups(whole, &others, prefix.last()))?
            .with_machine_ready(prefix.free().iter().copied())?
            .with_release_dates(each().map(|job| whole.release_date(job)))?
            .with_due_dates(each().map(|job| whole.due_date(job)))?;
        if rest.due_dates().is_none() && whole.objective_pair().second().needs_due_dates() {
            // Only the first jobs have due dates. One that cannot be missed keeps tardiness defined.
            let never = rest.makespan_ceiling().min(pfsp_core::MAX_DATE) as i64;
            rest = rest.with_due_dates(each().map(|_| never))?;
        }
        if whole.weights().is_some() {
            rest = rest.with_weights(each().map(|job| whole.weight(job)))?;
        }
        Ok(Self { whole, first, rest: rest.with_objectives(whole.objective_pair())?, others })
    }

    /// An order of the whole shop, without the first jobs.
    pub(crate) fn shorten(&self, order: &Order) -> Result<Order, Error> {
        self.whole.evaluate(order)?;
        Order::new(order.iter().filter_map(|job| self.others.binary_search(job).ok()).collect())
    }

    /// The first jobs add the same to every order, so no point is lost or gained.
    pub(crate) fn widen(&self, front: &Front) -> Front {
        let widen = |solution: &Solution| {
            let later = solution.order().iter().map(|&job| self.others[job]);
            let order = Order::new(self.first.iter().copied().chain(later).collect()).ok()?;
            Solution::new(self.whole, order).ok()
        };
        front.items().iter().filter_map(widen).map(|whole| (whole.point(), whole)).collect()
    }
}

/// Shows an observer the fronts of the whole shop.
pub(crate) struct Widening<'a> {
    pub(crate) head: &'a Head<'a>,
    pub(crate) observer: &'a mut dyn Observer,
}

impl Observer for Widening<'_> {
    fn progress(&mut self, progress: &Progress<'_>) {
        let (front, mut whole) = (self.head.widen(progress.front), *progress);
        whole.front = &front;
        self.observer.progress(&whole);
    }

    fn pause(&self, elapsed: Duration) -> Duration {
        self.observer.pause(elapsed)
    }
}

/// In order. It is an error if `jobs` has an unknown job, or one twice.
pub(crate) fn jobs_not_in(instance: &Instance, jobs: &[usize]) -> Result<Vec<usize>, Error> {
    let mut is_in = vec![false; instance.jobs()];
    for &job in jobs {
        let seen = is_in.get_mut(job).ok_or(Error::UnknownJob { job, jobs: instance.jobs() })?;
        if std::mem::replace(seen, true) {
            return Err(Error::RepeatedJob { job });
        }
    }
    Ok((0..instance.jobs()).filter(|&job| !is_in[job]).collect())
}

/// Those of `jobs`, which begin with a changeover from the job `before`.
fn setups(whole: &Instance, jobs: &[usize], before: Option<usize>) -> Setups {
    let (table, mut setups) = (whole.setups(), Setups::new());
    if let Some(by_job) = table.by_job() {
        setups = setups.by_job(by_job.select(Axis(0), jobs));
    }
    // Without families, each job stays its own, as the kernels are quickest with.
    let families: Vec<usize> = match table.families() {
        Some(_) => (0..table.family_count()).collect(),
        None => jobs.to_vec(),
    };
    let from = |job| Some(table.changeovers()?.index_axis_move(Axis(1), table.family(job)));
    if let Some(initial) = before.map_or(table.initial(), from) {
        setups = setups.initial(initial.select(Axis(1), &families));
    }
    if let Some(all) = table.changeovers() {
        let shape = (whole.machines(), families.len(), families.len());
        let time =
            |(machine, from, to): (_, usize, usize)| all[[machine, families[from], families[to]]];
        setups = setups.changeovers(Array3::from_shape_fn(shape, time));
    }
    if table.families().is_some() {
        setups = setups.families(jobs.iter().map(|&job| table.family(job)));
    }
    setups
}
