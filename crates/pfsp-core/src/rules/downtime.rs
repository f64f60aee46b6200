//! When machines, and single stations, stand still.

use std::ops::Range;

use crate::dates::list;
use crate::{Error, Instance, MAX_DATE};

/// The most windows of downtime of a station, once those that overlap are joined.
pub const MAX_WINDOWS: usize = 4_096;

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
    if let Some(window) = windows.iter().position(|it| it.end < it.start || it.end > MAX_DATE) {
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
