//! When machines, and single stations, stand still.

use std::ops::Range;

use pfsp_step::internal::work;

use crate::dates::list;
use crate::{Error, Instance, MAX_DATE, MAX_WINDOWS};

/// That of one machine.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(super) struct Downtime {
    whole: Vec<Range<u64>>,
    /// By station: its own windows, and those joined with the whole machine's. Both are empty if no
    /// station has any.
    own: Vec<Vec<Range<u64>>>,
    joined: Vec<Vec<Range<u64>>>,
}

impl Downtime {
    fn new(
        machine: usize,
        whole: Vec<Range<u64>>,
        mut own: Vec<Vec<Range<u64>>>,
    ) -> Result<Self, Error> {
        if own.iter().all(Vec::is_empty) {
            own.clear();
        }
        let both = own.iter().map(|own| joined(machine, own.iter().chain(&whole).cloned()));
        Ok(Self { joined: both.collect::<Result<_, _>>()?, whole, own })
    }

    pub(super) fn differs(&self) -> bool {
        !self.own.is_empty()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.whole.is_empty() && self.own.is_empty()
    }

    #[inline(always)]
    pub(super) fn of(&self, station: Option<usize>) -> &[Range<u64>] {
        station.and_then(|station| self.joined.get(station)).unwrap_or(&self.whole)
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &Range<u64>> {
        self.whole.iter().chain(self.own.iter().flatten())
    }
}

impl Instance {
    /// Says when each machine is down, with all its stations. Work and set-ups pause, and then go on.
    /// Windows that overlap or touch are joined, and empty ones are dropped.
    ///
    /// ```
    /// use pfsp_core::{Instance, Order};
    ///
    /// let shop = Instance::from_rows(&[[5]])?.with_downtime([[3..10, 8..20]])?;
    /// assert_eq!(shop.evaluate(&Order::identity(1))?.makespan, 22);
    /// # Ok::<(), pfsp_core::Error>(())
    /// ```
    pub fn with_downtime(
        self,
        windows: impl IntoIterator<Item: IntoIterator<Item = Range<u64>>>,
    ) -> Result<Self, Error> {
        let windows = list("lists of downtime", self.machines(), windows)?;
        let of_machine = |(machine, windows): (usize, _)| {
            let own = self.rules.downtime[machine].own.clone();
            Downtime::new(machine, joined(machine, windows)?, own)
        };
        let downtime = windows.into_iter().enumerate().map(of_machine).collect::<Result<_, _>>()?;
        self.with_rules(|rules| rules.downtime = downtime)
    }

    /// Says when one station is down, while the machine's others work on.
    ///
    /// ```
    /// use pfsp_core::{Instance, Order};
    ///
    /// let shop = Instance::from_rows(&[[5], [5]])?.with_stations([2])?;
    /// let shop = shop.with_station_downtime(0, 1, [0..3])?;
    /// assert_eq!(shop.evaluate(&Order::identity(2))?.makespan, 8);
    /// # Ok::<(), pfsp_core::Error>(())
    /// ```
    pub fn with_station_downtime(
        self,
        machine: usize,
        station: usize,
        windows: impl IntoIterator<Item = Range<u64>>,
    ) -> Result<Self, Error> {
        self.check_station(machine, station)?;
        let Downtime { whole, mut own, .. } = self.rules.downtime[machine].clone();
        own.resize(self.stations(machine), Vec::new());
        own[station] = joined(machine, windows)?;
        let downtime = Downtime::new(machine, whole, own)?;
        self.with_rules(|rules| rules.downtime[machine] = downtime)
    }

    /// Says on which machines work cannot pause. It then waits until it fits between two windows of
    /// downtime. Set-ups can still pause.
    ///
    /// ```
    /// use pfsp_core::{Instance, Order};
    ///
    /// let oven = Instance::from_rows(&[[5]])?.with_downtime([[3..10]])?.with_unbroken([true])?;
    /// assert_eq!(oven.evaluate(&Order::identity(1))?.makespan, 15);
    /// # Ok::<(), pfsp_core::Error>(())
    /// ```
    pub fn with_unbroken(self, machines: impl IntoIterator<Item = bool>) -> Result<Self, Error> {
        let given = list("entries for unbroken work", self.machines(), machines)?;
        self.with_rules(|rules| {
            rules.machines.iter_mut().zip(given).for_each(|(own, given)| own.is_unbroken = given);
        })
    }

    /// Whether a machine's work cannot pause; by default it can.
    pub fn is_unbroken(&self, machine: usize) -> bool {
        self.rules.machines.get(machine).is_some_and(|own| own.is_unbroken)
    }

    /// When the first window begins that work can still meet.
    #[doc(hidden)]
    pub fn first_window(&self) -> Option<u64> {
        self.rules.downtime.iter().find(|own| !own.is_empty())?;
        let free = self.line().first_state();
        let ahead = |machine: usize, station: usize| {
            let free = free[self.station_index(machine, station)];
            let windows = self.downtime_on(machine, station);
            windows.get(windows.partition_point(|own| own.end <= free)).map(|own| own.start)
        };
        let of_machine =
            |machine| (0..self.stations(machine)).filter_map(move |own| ahead(machine, own));
        Some((0..self.machines()).flat_map(of_machine).min().unwrap_or(u64::MAX))
    }

    /// The same shop without downtime, if all its orders then have the same timetables: each window is
    /// over before work begins, or begins after any order has ended. One in which a machine comes
    /// free is a later ready time.
    #[doc(hidden)]
    pub fn without_idle_downtime(&self) -> Option<Self> {
        self.first_window().filter(|_| self.past().is_none())?;
        let mut shop = self.clone();
        if self.rules.in_progress.is_none() {
            let ready = |machine| match self.stations(machine) {
                1 => work(self.downtime_on(machine, 0), self.ready_time(machine), 0).0,
                _ => self.ready_time(machine),
            };
            shop = shop.with_machine_ready((0..self.machines()).map(ready)).ok()?;
        }
        let first_window = shop.first_window()?;
        let shop = shop.with_rules(|rules| rules.downtime.fill(Downtime::default())).ok()?;
        (shop.makespan_ceiling() < first_window).then_some(shop)
    }

    /// When a machine is down with all its stations, in order.
    pub fn downtime(&self, machine: usize) -> &[Range<u64>] {
        self.rules.downtime.get(machine).map_or(&[], |own| own.of(None))
    }

    /// The windows of [`Instance::with_station_downtime`].
    pub fn station_downtime(&self, machine: usize, station: usize) -> &[Range<u64>] {
        let windows = self.rules.downtime.get(machine).and_then(|all| all.own.get(station));
        windows.map_or(&[], Vec::as_slice)
    }

    /// When a station is down, alone or with its machine, in order.
    pub fn downtime_on(&self, machine: usize, station: usize) -> &[Range<u64>] {
        self.rules.downtime.get(machine).map_or(&[], |own| own.of(Some(station)))
    }

    /// Those of all machines and stations, in no order.
    pub(crate) fn all_downtime(&self) -> impl Iterator<Item = &Range<u64>> {
        self.rules.downtime.iter().flat_map(Downtime::all)
    }
}

fn joined(
    machine: usize,
    windows: impl IntoIterator<Item = Range<u64>>,
) -> Result<Vec<Range<u64>>, Error> {
    let mut windows: Vec<Range<u64>> = windows.into_iter().collect();
    if let Some(window) =
        windows.iter().position(|window| window.end < window.start || window.end > MAX_DATE)
    {
        let Range { start: from, end: to } = windows[window];
        return Err(Error::Window { machine, window, from, to });
    }
    windows.retain(|window| !window.is_empty());
    windows.sort_by_key(|window| window.start);
    windows.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        kept.end = if touches { kept.end.max(next.end) } else { kept.end };
        touches
    });
    match windows.len() {
        0..=MAX_WINDOWS => Ok(windows),
        windows => Err(Error::WindowCount { machine, windows }),
    }
}
