//! Random rules for a shop, at the scale of its times.

use std::ops::Range;

use pfsp_core::ndarray::Array2;
use pfsp_core::{Error, Feature, Instance, MAX_DATE, Order};
use rand::RngExt;
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// The bit of longest waits in a combination.
const MAX_WAITS: u8 = 0b1_0000;

/// A bit for each of [`Feature::RULES`]. [`make_hard_to_fit`] brings the last two together.
pub(super) fn combinations() -> impl Iterator<Item = u8> {
    1..0b11_0000
}

pub(super) fn add(
    mut shop: Instance,
    combination: u8,
    random: &mut Random,
) -> Result<Instance, Error> {
    let (jobs, machines) = shop.times().dim();
    let longest = shop.times().iter().copied().max().unwrap_or(0).max(1);
    for (_, rule) in
        Feature::RULES.iter().enumerate().filter(|(bit, _)| combination >> bit & 1 == 1)
    {
        // Blocking and no waits at all are shops of their own, so each rule is often at its tightest.
        let most = [0, 1, 3][random.random_range(0..3)];
        let mut limit = |most: u64| random.random_bool(0.8).then(|| random.random_range(0..=most));
        shop = match rule {
            Feature::Skips => {
                let kept: Vec<usize> =
                    (0..jobs).map(|_| random.random_range(0..machines)).collect();
                let skips = |(job, machine): (usize, usize)| {
                    machine != kept[job] && random.random_bool(0.35)
                };
                shop.with_skips(Array2::from_shape_fn((jobs, machines), skips))
            }
            Feature::Stations => shop
                .with_stations((0..machines).map(|_| random.random_range(1..=2 + most as usize))),
            Feature::Lags => {
                let lag = || random.random_range(0..=longest) * u32::from(random.random_bool(0.7));
                shop.with_lags(Array2::from_shape_simple_fn((jobs, machines), lag))
            }
            Feature::Buffers => {
                shop.with_buffers((0..machines).map(|_| limit(most).map(|places| places as usize)))
            }
            Feature::MaxWaits => {
                shop.with_max_waits((0..machines).map(|_| limit(most * u64::from(longest) / 2)))
            }
            _ => {
                let horizon = shop.evaluate(&Order::identity(jobs))?.makespan.min(MAX_DATE / 2);
                let mut window = |_| window(horizon, longest.into(), random);
                let windows = |_| (0..2 + 2 * most).map(&mut window).collect::<Vec<_>>();
                shop.with_downtime((0..machines).map(windows))
            }
        }?;
    }
    Ok(shop)
}

/// Lets the stations differ in their `times`, in their `downtime`, or in both. The shop must have some.
pub(super) fn make_unlike(
    mut shop: Instance,
    [times, downtime]: [bool; 2],
    random: &mut Random,
) -> Result<Instance, Error> {
    let longest = shop.times().iter().copied().max().unwrap_or(0).max(1);
    let horizon = shop.evaluate(&Order::identity(shop.jobs()))?.makespan.min(MAX_DATE / 2);
    let sure = (0..shop.machines()).max_by_key(|&machine| shop.stations(machine));
    for machine in 0..shop.machines() {
        let (jobs, stations) = (shop.jobs(), shop.stations(machine));
        if times && (Some(machine) == sure || random.random_bool(0.6)) {
            let kept: Vec<usize> = (0..jobs).map(|_| random.random_range(0..stations)).collect();
            let time = |(job, station): (usize, usize)| {
                (station == kept[job] || random.random_bool(0.7))
                    .then(|| random.random_range(0..=longest))
            };
            shop =
                shop.with_station_times(machine, Array2::from_shape_fn((jobs, stations), time))?;
        }
        if downtime && !shop.has(Feature::MaxWaits) {
            for _ in 0..random.random_range(usize::from(Some(machine) == sure)..=stations) {
                let station = random.random_range(0..stations);
                let windows = (0..3).map(|_| window(horizon, 2 * u64::from(longest), random));
                shop = shop.with_station_downtime(machine, station, windows)?;
            }
        }
    }
    Ok(shop)
}

/// Gives a shop with downtime longest `waits`, `unbroken` work, or both.
pub(super) fn make_hard_to_fit(
    mut shop: Instance,
    [waits, unbroken]: [bool; 2],
    random: &mut Random,
) -> Result<Instance, Error> {
    if waits {
        shop = add(shop, MAX_WAITS, random)?;
    }
    let is_down = |&machine: &usize| !shop.downtime(machine).is_empty();
    let sure = (0..shop.machines()).find(is_down);
    let machines = (0..shop.machines()).map(|machine| Some(machine) == sure || random.random());
    if unbroken { shop.with_unbroken(machines) } else { Ok(shop) }
}

fn window(horizon: u64, longest: u64, random: &mut Random) -> Range<u64> {
    let from = random.random_range(0..=horizon);
    from..from + random.random_range(0..=longest)
}
