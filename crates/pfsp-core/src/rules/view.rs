//! An instance as the step reads it.

use ndarray::Array2;
use pfsp_step::internal::{Job, Layout, Line, List, Machine, Windows, rule};

use super::Downtime;
use crate::{Instance, SetupTable};

/// The machines of an instance.
#[derive(Debug, Clone, Copy)]
pub struct LineView<'a> {
    instance: &'a Instance,
    machines: &'a [Machine],
    downtime: &'a [Downtime],
    rules: u16,
    layout: Layout,
}

/// One job of an instance.
#[derive(Debug, Clone, Copy)]
pub struct Route<'a> {
    instance: &'a Instance,
    setups: &'a SetupTable,
    job: usize,
    release: u64,
    times: &'a [u32],
    /// These two are empty if the line does not have their rule.
    lags: &'a [u32],
    skips: &'a [bool],
}

impl Instance {
    /// For the backends that run the step.
    #[doc(hidden)]
    pub fn line(&self) -> LineView<'_> {
        let in_progress = self.rules.in_progress.as_ref();
        let has_setups =
            in_progress.map_or(!self.setups().is_empty(), |progress| progress.has_setups);
        self.line_with(if has_setups { rule::SETUPS } else { 0 })
    }

    /// The step takes the line to have these `rules` too.
    pub(crate) fn line_with(&self, rules: u16) -> LineView<'_> {
        let (machines, rules) = (&self.rules.machines[..], self.rules.bits | rules);
        let stations =
            machines.last().map_or(0, |machine| machine.stations.first + machine.stations.count);
        let places = match rules & rule::PLACES {
            0 => 0,
            _ => machines.iter().filter_map(|machine| Some(machine.places?.count)).sum(),
        };
        let layout = Layout::new(rules, machines.len(), stations, places);
        LineView { instance: self, machines, downtime: &self.rules.downtime, rules, layout }
    }
}

impl<'a> LineView<'a> {
    /// That of its state.
    #[inline(always)]
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// As it is until its [first window](Instance::first_window).
    pub fn without_downtime(self) -> Self {
        Self { rules: self.rules & !(rule::DOWNTIME | rule::UNBROKEN), ..self }
    }

    /// With all these `RULES`, so that the step need not ask. It must have their parts of the state.
    #[inline(always)]
    pub fn known_to_have<const RULES: u16>(self) -> Self {
        Self { rules: RULES, ..self }
    }

    /// Whether a step that is compiled for [`rule::LINEAR`] can run it.
    #[inline]
    pub fn is_linear(&self) -> bool {
        self.rules & !rule::LINEAR == 0
    }

    /// Whether the room or the wait in front of a machine is limited.
    pub(crate) fn limits_waiting(&self, machine: usize) -> bool {
        self.machines[machine].places.is_some() || self.machines[machine].max_wait != u64::MAX
    }

    /// About how many times as long as a plain shop's its step takes.
    pub fn work(&self) -> usize {
        if self.rules & !rule::QUEUES == 0 {
            return self.layout.lasting().div_ceil(2 * self.machines.len());
        }
        let has = |rules: u16| usize::from(self.rules & rules != 0);
        let of_a_station = 1 + 2 * has(rule::SETUPS) + 3 * has(rule::DOWNTIME) + has(rule::UNLIKE);
        let [stations, both] = [List::Places, List::Last].map(|list| self.layout.start(list));
        let lists = (stations * of_a_station + both).div_ceil(self.machines.len());
        lists + 2 * has(rule::BUFFERS | rule::MAX_WAITS)
    }

    /// The state before any job that is not fixed.
    pub fn first_state(&self) -> Vec<u64> {
        let ready = |machine| {
            std::iter::repeat_n(self.instance.ready_time(machine), self.instance.stations(machine))
        };
        let mut state = match &self.instance.rules.in_progress {
            Some(in_progress) => in_progress.state.clone(),
            None => (0..self.machines.len()).flat_map(ready).collect(),
        };
        state.resize(self.layout.size(), 0);
        self.instance.past().inspect(|past| past.leave_behind(self.instance, self, &mut state));
        self.sort_alike_stations(&mut state, rule::QUEUES);
        state
    }

    /// Sorts each machine's stations by when they are free, if the line has no rule but these.
    pub(crate) fn sort_alike_stations(&self, state: &mut [u64], rules: u16) {
        if self.rules & rule::STATIONS != 0 && self.rules & !rules == 0 {
            self.machines.iter().for_each(|machine| {
                state[machine.stations.first..][..machine.stations.count].sort_unstable()
            });
        }
    }

    /// The job must exist.
    #[inline(always)]
    pub fn route(&self, job: usize) -> Route<'a> {
        let (instance, machines) = (self.instance, self.machines.len());
        Route {
            instance,
            setups: instance.setups(),
            job,
            release: instance.release_date(job),
            times: &instance.all_times()[job * machines..][..machines],
            lags: row(&instance.rules.lags, job, machines),
            skips: row(&instance.rules.skips, job, machines),
        }
    }
}

#[inline(always)]
fn row<T>(table: &Option<Array2<T>>, job: usize, machines: usize) -> &[T] {
    match table.as_ref().and_then(|all| all.as_slice()) {
        Some(all) => &all[job * machines..][..machines],
        None => &[],
    }
}

impl Line for LineView<'_> {
    #[inline(always)]
    fn rules(&self) -> u16 {
        self.rules
    }

    #[inline(always)]
    fn machines(&self) -> usize {
        self.machines.len()
    }

    #[inline(always)]
    fn machine(&self, machine: usize) -> Machine {
        self.machines[machine]
    }

    #[inline(always)]
    fn downtime(&self, machine: usize, station: Option<usize>) -> impl Windows {
        self.downtime[machine].of(station)
    }
}

impl Route<'_> {
    /// As it comes to a later section of the line.
    pub(crate) fn arriving_at(self, release: u64) -> Self {
        Self { release, ..self }
    }
}

impl Job<u64> for Route<'_> {
    #[inline(always)]
    fn runs(&self) -> bool {
        true
    }

    #[inline(always)]
    fn may_visit(&self, machine: usize) -> bool {
        self.skips.get(machine) != Some(&true)
    }

    #[inline(always)]
    fn visits(&self, _: usize) -> bool {
        true
    }

    #[inline(always)]
    fn first_machine(&self) -> u64 {
        self.skips.iter().take_while(|&&is_skipped| is_skipped).count() as u64
    }

    #[inline(always)]
    fn release(&self) -> u64 {
        self.release
    }

    #[inline(always)]
    fn time(&self, machine: usize) -> u64 {
        self.times[machine].into()
    }

    #[inline]
    fn time_on(&self, machine: usize, station: usize) -> u64 {
        self.instance.time_on(self.job, machine, station).map_or(u64::MAX, u64::from)
    }

    #[inline(always)]
    fn lag(&self, machine: usize) -> u64 {
        self.lags.get(machine).map_or(0, |&lag| lag.into())
    }

    #[inline(always)]
    fn trace(&self) -> u64 {
        self.setups.trace(Some(self.setups.family(self.job)))
    }

    #[inline(always)]
    fn setup(&self, machine: usize, last: u64) -> u64 {
        self.setups.time_after_family(machine, (last as usize).checked_sub(1), self.job)
    }
}
